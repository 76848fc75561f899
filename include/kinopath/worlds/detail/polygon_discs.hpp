#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include <kinopath/geometry/distance.hpp>
#include <kinopath/worlds/polygon_map.hpp>

namespace kinopath::detail {

/// A disc among walls that are sunk a little into the obstacles of a polygon map. It is the core of a `RoundChecker`.
class PolygonDiscs {
 public:
  PolygonDiscs(PolygonMap map, double radius) : map_{std::move(map)}, radius_{require_non_negative(radius, "radius")} {
    const auto& corners = triangles_of(map_).corners();
    for (const auto& corner : corners) {
      checkpoint(walls_.size());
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
  [[nodiscard]] double tolerance() const { return tolerance_; }
  [[nodiscard]] double margin() const { return tolerance_ / 32; }

  [[nodiscard]] double clearance(const Point& point) const {
    const double distance =
        tree_.least_distance(point, [&](std::size_t i) { return (nearest_on(walls_[i], point) - point).norm(); });
    return (is_inside_walls(point) ? distance : -distance) - radius_;
  }

  [[nodiscard]] double rough_clearance(const Point& point) const { return clearance(point); }
  [[nodiscard]] double roughness() const { return tolerance_; }

  [[nodiscard]] bool is_free(const Point& point) const { return is_free(Course{{point, {1, 0}}, 0, 0}); }

  [[nodiscard]] bool is_free(const Course& course) const {
    return course.length < infinity &&
           !any_stretch(
               course, [&](const Stretch& stretch) { return is_near_wall(stretch); }) &&
           is_inside_walls(course.start.point);
  }

  template <class Test>
  bool any_corner(const Box<2>& box, const Test& test) const {
    return tree_.any_in(box, [&](std::size_t i) { return test(walls_[i].from); });
  }

  /// Whether the disc touches a wall from some place in the box.
  [[nodiscard]] bool is_near_wall(const Box<2>& box) const {
    const Ring corners = ring_of(box);
    return tree_.any_in(box.grown(reach()), [&](std::size_t i) {
      for (std::size_t side = 0; side < 4; ++side) {
        if (distance(edge_of(corners, side), walls_[i]) <= reach()) return true;
      }
      return box.contains(walls_[i].from);
    });
  }

  /// The triangles answer at once, except in an obstacle, which may be between its boundary and its wall.
  [[nodiscard]] bool is_inside_walls(const Point& point) const {
    if (!triangles_of(map_).triangles_at(point).empty() || (map_.is_open() && !map_.bounds().contains(point)))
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

 private:
  [[nodiscard]] double reach() const { return radius_ + margin(); }

  /// Where the walls into and out of a corner end. A narrow wedge where obstacles touch is cut off short of its tip,
  /// which would else reach through into the wedge beyond.
  [[nodiscard]] Segment<2> sunk(const FreeSpace::Corner& corner) const {
    const Point in = (corner.vertex - corner.before).normalized();
    const Point out = (corner.after - corner.vertex).normalized();
    if (corner.is_pinched && !corner.is_reflex) {
      return {corner.vertex - tolerance_ * (64 * in + left_of(in)),
              corner.vertex + tolerance_ * (64 * out - left_of(out))};
    }
    const Point inward = in.dot(out) > 0    ? Point{-left_of(in + out)}
                         : corner.is_reflex ? Point{out - in}
                                            : Point{in - out};
    const Point mitre = corner.vertex + tolerance_ / std::max((in + out).norm() / 2, 1.0 / 32) * inward.normalized();
    return {mitre, mitre};
  }

  [[nodiscard]] bool is_near_wall(const Stretch& stretch) const {
    const Box<2> window = stretch.bounds().grown(reach());
    // A long slanting line has a large box, so it is also kept to a band about its chord.
    const Point across = left_of(stretch.last() - stretch.first()).normalized();
    const double width = stretch.bulge() + reach() + tolerance_;
    const auto may_touch = [&](const Box<2>& box) {
      return box.touches(window) && std::abs(across.dot((box.min + box.max) / 2 - stretch.first())) <=
                                        width + across.cwiseAbs().dot(box.size()) / 2;
    };
    return tree_.any_where(may_touch, [&](std::size_t i) { return stretch.distance_to(walls_[i]) <= reach(); });
  }

  PolygonMap map_;
  double radius_;
  double tolerance_ = 256 * rounding_in(map_.bounds());
  std::vector<Segment<2>> walls_;
  BoxTree<2> tree_;
};

}  // namespace kinopath::detail
