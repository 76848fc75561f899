#pragma once

// Among polygons a robot may touch an obstacle, and a line along a boundary strays to both sides of it by rounding. So
// contact begins a stated epsilon inside the obstacles. A *rounding* is 2.2e-16 of the map's largest coordinate, and
// each distance here is computed to within 8 of them.
// - A disc gives up 16 roundings of its radius, and a footprint as much of its outline.
// - A point has nothing to give up, so for it the walls are sunk 256 roundings into the obstacles.
// A motion that runs far outside the map is rounded more coarsely. For that it is padded, and so errs towards blocked.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <utility>
#include <vector>

#include <kinopath/geometry/distance.hpp>
#include <kinopath/worlds/polygon_map.hpp>

namespace kinopath::detail {

/// A disc among the walls of a polygon map. It is the core of a `RoundChecker`.
template <class = void>
class PolygonDiscs {
 public:
  static constexpr bool has_quick_estimates = false;
  static constexpr double exact_step = 4;

  PolygonDiscs(PolygonMap map, double radius, BudgetMeter& meter)
      : PolygonDiscs{std::move(map), radius, Shape::round, meter} {}

  [[nodiscard]] PolygonDiscs for_footprint(double /*reach*/, BudgetMeter& meter) && {
    if (has_radius()) return std::move(*this);
    return {map_, radius_, Shape::footprint, meter};
  }

  [[nodiscard]] const PolygonMap& map() const { return map_; }
  [[nodiscard]] double radius() const { return radius_; }
  [[nodiscard]] double tolerance() const { return wall_depth * rounding_; }
  [[nodiscard]] double margin() const { return evaluation_error * rounding_; }
  [[nodiscard]] double contact_distance() const { return has_radius() ? radius_ - 2 * margin() : radius_ + margin(); }
  [[nodiscard]] double allowed_overlap() const { return has_radius() ? 0 : 3 * margin(); }
  [[nodiscard]] double feature_size() const { return map_.bounds().size().norm() / 1000; }

  [[nodiscard]] double rounding_within(const Point& point, double distance) const {
    const double magnitude = std::max(std::abs(point.x()), std::abs(point.y())) + distance;
    const double beyond_the_map = std::numeric_limits<double>::epsilon() * magnitude - 4 * rounding_;
    return std::max(2 * evaluation_error * beyond_the_map, 0.0);
  }

  [[nodiscard]] double clearance(const Point& point) const {
    const double distance =
        tree_.least_distance(point, [&](std::size_t i) { return distance_between(point, walls_[i]); });
    return (is_inside_walls(point) ? distance : -distance) - radius_;
  }

  [[nodiscard]] double clearance_estimate(const Point& point) const { return clearance(point); }
  [[nodiscard]] double nearby_clearance(const Point& point) const { return clearance(point); }
  [[nodiscard]] double clearance_error() const { return tolerance(); }

  [[nodiscard]] bool is_free(const Point& point) const { return is_free(Course::at(point)); }

  [[nodiscard]] bool is_free(const Course& course) const {
    return stays_free(course, 0) && is_inside_walls(course.start.point);
  }

  [[nodiscard]] bool stays_free(const Course& course, double padding) const {
    constexpr double longest_course = 1e100;  // Beyond it, squares could overflow.
    if (!(course.length < longest_course)) return false;
    const double contact = contact_distance() + padding + rounding_within(course.start.point, course.length);
    return !any_stretch(course, [&](const Stretch& stretch) { return is_near_wall(stretch, contact); });
  }

  template <class Test>
  bool any_corner(const Box<2>& box, const Test& test) const {
    return tree_.any_in(box, [&](std::size_t i) { return test(walls_[i].from); });
  }

  /// Whether the disc touches a wall from some place in the box.
  [[nodiscard]] bool is_near_wall(const Box<2>& box) const {
    const Ring corners = ring_of(box);
    return tree_.any_in(box.grown(contact_distance()), [&](std::size_t i) {
      for (std::size_t side = 0; side < 4; ++side) {
        if (distance(edge_of(corners, side), walls_[i]) <= contact_distance()) return true;
      }
      return box.contains(walls_[i].from);
    });
  }

  /// The triangles answer, except beside a wall: a point may be between an obstacle's boundary and its sunk wall, or in
  /// a tip of free space that a wall cuts off. There the walls' winding number decides. Exact.
  [[nodiscard]] bool is_inside_walls(const Point& point) const {
    if (map_.is_open() && !map_.bounds().contains(point)) return true;
    const bool is_in_free_triangle = !triangles_of(map_).triangles_at(point).empty();
    if (is_in_free_triangle && !has_cut_off_tips_) return true;
    const Box<2> nearby = Box<2>::around(point).grown(2 * cut_off_tip * tolerance());
    if (!tree_.any_in(nearby, [](std::size_t /*wall*/) { return true; })) return is_in_free_triangle;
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
  enum class Shape : std::uint8_t { round, footprint };

  static constexpr double evaluation_error = 8;  // In roundings.
  static constexpr double cut_off_tip = 64;      // In depths of the sunk walls, as is the next.
  static constexpr double longest_mitre = 32;

  PolygonDiscs(PolygonMap map, double radius, Shape shape, BudgetMeter& meter)
      : map_{std::move(map)}, radius_{require_non_negative(radius, "radius")} {
    const auto& corners = triangles_of(map_).corners();
    const bool is_point = shape == Shape::round && !has_radius();
    const Box<2> within_frame = map_.bounds().grown(-tolerance());
    for (const auto& corner : corners) {
      if (meter.is_spent_at(walls_.size())) return;
      if (map_.is_open() && !within_frame.contains(corner.vertex)) continue;
      if (!is_point) {
        walls_.push_back({corner.vertex, corner.after});
        continue;
      }
      const Segment<2> own = sunk(corner);
      if (own.from != own.to) {
        walls_.push_back(own);
        has_cut_off_tips_ = true;
      }
      walls_.push_back({own.to, sunk(corners[corner.next]).from});
    }
    std::vector<Box<2>> boxes;
    boxes.reserve(walls_.size());
    for (const auto& wall : walls_) boxes.push_back(Box<2>::around(wall.from).including(wall.to));
    tree_ = BoxTree<2>{boxes, meter};
  }

  [[nodiscard]] bool has_radius() const { return radius_ > tolerance(); }

  /// Where the sunk walls into and out of a corner end. A narrow wedge where obstacles touch is cut off short of its
  /// tip, which would else reach through into the wedge beyond.
  [[nodiscard]] Segment<2> sunk(const FreeSpace::Corner& corner) const {
    const Point in = direction_between(corner.before, corner.vertex);
    const Point out = direction_between(corner.vertex, corner.after);
    if (corner.is_pinched && !corner.is_reflex) {
      return {ahead_of(corner.vertex, ahead_of(left_of(in), in, cut_off_tip), -tolerance()),
              ahead_of(corner.vertex, ahead_of(left_of(out), out, -cut_off_tip), -tolerance())};
    }
    const Point onward = in + out;
    Point inward = -left_of(onward);
    if (in.dot(out) <= 0) inward = corner.is_reflex ? out - in : in - out;  // At a sharp corner, `onward` is too short.
    const double depth = tolerance() * std::min(2 / onward.norm(), longest_mitre);
    const Point mitre = ahead_of(corner.vertex, direction_between({0, 0}, inward), depth);
    return {mitre, mitre};
  }

  [[nodiscard]] bool is_near_wall(const Stretch& stretch, double contact) const {
    const Box<2> window = stretch.bounds().grown(contact);
    // A long slanting line has a large box, so it is also kept to a band about its chord.
    const Point across = left_of(direction_between(stretch.first(), stretch.last()));
    const double half_band = stretch.bulge() + 2 * contact - radius_ + tolerance();
    const auto may_touch = [&](const Box<2>& box) {
      if (!box.touches(window)) return false;
      const Point size = box.size();
      const Point offset = midpoint(box.min, box.max) - stretch.first();
      const double half_width = (std::abs(across.x()) * size.x() + std::abs(across.y()) * size.y()) / 2;
      return std::abs(across.dot(offset)) <= half_band + half_width;
    };
    return tree_.any_where(may_touch, [&](std::size_t i) { return stretch.distance_to(walls_[i]) <= contact; });
  }

  PolygonMap map_;
  double radius_;
  double rounding_ = rounding_in(map_.bounds());
  std::vector<Segment<2>> walls_;
  BoxTree<2> tree_;
  bool has_cut_off_tips_ = false;
};

}  // namespace kinopath::detail
