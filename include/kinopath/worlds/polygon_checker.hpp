#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include <kinopath/geometry/distance.hpp>
#include <kinopath/worlds/detail/plane_checker.hpp>
#include <kinopath/worlds/polygon_map.hpp>

namespace kinopath {

/// What a box of places holds.
enum class Filling : std::uint8_t { empty, full, mixed };

/// Proves a point or a disc free among polygons, along whole lines, arcs, curves and paths. It may touch an obstacle,
/// but may not pass where two of them touch.
///
/// A line along a boundary strays to both sides of it by rounding. So the checker's walls stand `tolerance()` inside
/// the obstacles, and it is exact against those. Every question throws InputError unless its values are finite.
class PolygonChecker : public detail::PlaneChecker<PolygonChecker> {
 public:
  /// @throws InputError if the radius is negative or not finite.
  explicit PolygonChecker(PolygonMap map, double radius = 0)
      : map_{std::move(map)}, radius_{detail::require_non_negative(radius, "radius")} {
    const auto& corners = map_.triangles().corners();
    for (const auto& corner : corners) {
      if (map_.is_open() && !map_.bounds().grown(-tolerance_).contains(corner.vertex)) continue;
      const Segment<2> own = sunk(corner);
      if (own.from != own.to) walls_.push_back(own);
      walls_.push_back({own.to, sunk(corners[corner.next]).from});
    }
    std::vector<Box<2>> boxes;
    boxes.reserve(walls_.size());
    for (const auto& wall : walls_) boxes.push_back(Box<2>::around(wall.from).including(wall.to));
    tree_ = BoxTree<2>{boxes};
  }

  [[nodiscard]] const PolygonMap& map() const { return map_; }
  [[nodiscard]] double radius() const { return radius_; }

  /// In metres: 6e-14 of the largest coordinate.
  [[nodiscard]] double tolerance() const { return tolerance_; }

  /// The distance from the robot's rim to the nearest obstacle, negative where they overlap.
  [[nodiscard]] double clearance(const Point& point) const {
    detail::require_finite(point, "point");
    const double distance = tree_.least_distance(
        point, [&](std::size_t i) { return (detail::nearest_on(walls_[i], point) - point).norm(); });
    return (is_inside_walls(point) ? distance : -distance) - radius_;
  }
  [[nodiscard]] double clearance(const Pose& pose) const { return clearance(pose.position()); }

  [[nodiscard]] bool is_free(const Point& point) const {
    detail::require_finite(point, "point");
    return is_free(detail::Course{{point, {1, 0}}, 0, 0});
  }

  [[nodiscard]] bool is_free(const Pose& pose) const { return is_free(pose.position()); }

  [[nodiscard]] bool is_free(const Segment<2>& segment) const {
    detail::require_finite(segment);
    return is_free(detail::Course::of(segment));
  }

  [[nodiscard]] bool is_free(const Piece& piece) const {
    detail::require_finite(piece);
    return is_free(detail::Course::of(piece));
  }

  using PlaneChecker::is_free;

  /// Whether the robot is free at every place in a box, at none, or perhaps at some.
  [[nodiscard]] Filling filling(const Box<2>& box) const {
    const Point centre = (box.min + box.max) / 2;
    const Ring corners = ring_of(box);
    const bool is_touched = tree_.any_in(box.grown(reach()), [&](std::size_t i) {
      for (std::size_t side = 0; side < 4; ++side) {
        if (distance(detail::edge_of(corners, side), walls_[i]) <= reach()) return true;
      }
      return box.contains(walls_[i].from);
    });
    if (!is_touched) return is_inside_walls(centre) ? Filling::empty : Filling::full;
    return clearance(centre) < -box.size().norm() / 2 ? Filling::full : Filling::mixed;
  }

  /// @name For the library's footprints and planners. See `DiscChecker`.
  /// @{
  [[nodiscard]] bool is_free(const detail::Course& course) const {
    return course.length < infinity &&
           !detail::any_stretch(
               course, [&](const detail::Stretch& stretch) { return is_near_wall(stretch); }) &&
           is_inside_walls(course.start.point);
  }
  [[nodiscard]] double margin() const { return tolerance_ / 32; }
  [[nodiscard]] double rough_clearance(const Point& point) const { return clearance(point); }
  [[nodiscard]] double roughness() const { return tolerance_; }

  template <class Test>
  bool any_corner(const Box<2>& box, const Test& test) const {
    return tree_.any_in(box, [&](std::size_t i) { return test(walls_[i].from); });
  }
  /// @}

 private:
  [[nodiscard]] double reach() const { return radius_ + margin(); }

  /// Where the walls into and out of a corner end. A narrow wedge where obstacles touch is cut off short of its tip,
  /// which would else reach through into the wedge beyond.
  [[nodiscard]] Segment<2> sunk(const detail::FreeSpace::Corner& corner) const {
    const Point in = (corner.vertex - corner.before).normalized();
    const Point out = (corner.after - corner.vertex).normalized();
    if (corner.is_pinched && !corner.is_reflex) {
      return {corner.vertex - tolerance_ * (64 * in + detail::left_of(in)),
              corner.vertex + tolerance_ * (64 * out - detail::left_of(out))};
    }
    const Point inward = in.dot(out) > 0    ? Point{-detail::left_of(in + out)}
                         : corner.is_reflex ? Point{out - in}
                                            : Point{in - out};
    const Point mitre = corner.vertex + tolerance_ / std::max((in + out).norm() / 2, 1.0 / 32) * inward.normalized();
    return {mitre, mitre};
  }

  [[nodiscard]] bool is_near_wall(const detail::Stretch& stretch) const {
    const Box<2> window = stretch.bounds().grown(reach());
    // A long slanting line has a large box, so it is also kept to a band about its chord.
    const Point across = detail::left_of(stretch.last() - stretch.first()).normalized();
    const double width = stretch.bulge() + reach() + tolerance_;
    const auto may_touch = [&](const Box<2>& box) {
      return box.touches(window) && std::abs(across.dot((box.min + box.max) / 2 - stretch.first())) <=
                                        width + across.cwiseAbs().dot(box.size()) / 2;
    };
    return tree_.any_where(may_touch, [&](std::size_t i) { return stretch.distance_to(walls_[i]) <= reach(); });
  }

  /// The triangles answer at once, except in an obstacle, which may be between its boundary and its wall.
  [[nodiscard]] bool is_inside_walls(const Point& point) const {
    if (!map_.triangles().triangles_at(point).empty() || (map_.is_open() && !map_.bounds().contains(point)))
      return true;
    if (!tree_.any_in(Box<2>::around(point).grown(64 * tolerance_), [](std::size_t /*wall*/) { return true; }))
      return false;
    int winding = map_.is_open() ? 1 : 0;
    tree_.any_in({point, {infinity, point.y()}}, [&](std::size_t i) {
      const auto& [from, to] = walls_[i];
      const int side = orientation(from, to, point);
      if ((from.y() > point.y()) != (to.y() > point.y()) && (side > 0) == (to.y() > point.y())) winding += side;
      return false;
    });
    return winding > 0;
  }

  PolygonMap map_;
  double radius_;
  double tolerance_ = 256 * detail::rounding_in(map_.bounds());
  std::vector<Segment<2>> walls_;
  BoxTree<2> tree_;
};

}  // namespace kinopath
