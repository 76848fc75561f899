#pragma once

// What every stage of planning a fleet of round robots asks of the map, of the lanes and of two robots.

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <vector>

#include <kinopath/geometry/detail/stretch.hpp>
#include <kinopath/multiagent/lanes.hpp>
#include <kinopath/worlds/any_plane_checker.hpp>

namespace kinopath::detail::floors {

using RobotId = std::uint32_t;

inline constexpr std::uint32_t none = std::numeric_limits<std::uint32_t>::max();

/// Whether two segments, or points, come nearer than `distance`.
[[nodiscard]] inline bool are_within(const Segment<2>& a, const Segment<2>& b, double distance) {
  const auto is_near = [&](const Point& point, const Segment<2>& segment) {
    return squared_distance(point, nearest_on(segment, point)) < distance * distance;
  };
  const auto straddles = [](const Segment<2>& segment, const Segment<2>& line) {
    return orientation(line.from, line.to, segment.from) * orientation(line.from, line.to, segment.to) < 0;
  };
  for (int axis = 0; axis < 2; ++axis) {
    if (std::min(a.from[axis], a.to[axis]) - std::max(b.from[axis], b.to[axis]) >= distance) return false;
    if (std::min(b.from[axis], b.to[axis]) - std::max(a.from[axis], a.to[axis]) >= distance) return false;
  }
  return is_near(a.from, b) || is_near(a.to, b) || is_near(b.from, a) || is_near(b.to, a) ||
         (straddles(a, b) && straddles(b, a));
}

template <class = void>
[[nodiscard]] Box<2> box_round(const Point& a, const Point& b, double margin = 0) {
  return {{std::min(a.x(), b.x()) - margin, std::min(a.y(), b.y()) - margin},
          {std::max(a.x(), b.x()) + margin, std::max(a.y(), b.y()) + margin}};
}

/// A map with its lanes, and the size of the robots on it.
template <class = void>
struct Floor {
  AnyPlaneChecker checker;
  Box<2> bounds;
  double radius;
  const LaneMask* lanes = nullptr;
  const GridLayout* cells = nullptr;  ///< Of the map, if it is a grid.
  double separation = 2 * radius;     ///< The least distance between two robots' centres.

  /// How far a computed point may be from where it should be.
  [[nodiscard]] double rounding() const {
    constexpr double roundings = 8;
    const double magnitude = std::max(std::max(std::abs(bounds.min.x()), std::abs(bounds.max.x())),
                                      std::max(std::abs(bounds.min.y()), std::abs(bounds.max.y())));
    return roundings * std::numeric_limits<double>::epsilon() * magnitude;
  }

  /// From the robot's rim to the nearest obstacle. The time grows with the distance.
  [[nodiscard]] double clearance(const Point& point) const { return checker.clearance({point.x(), point.y(), 0}); }

  /// The lesser of the clearance and `enough`, which is quick in the open.
  [[nodiscard]] double clearance_up_to(double enough, const Point& point) const {
    if (least_clearance_at(point) >= enough) return enough;
    return std::min(clearance(point), enough);
  }

  /// The same for the worst of some points in a row. The clearance at one vouches for those near it.
  [[nodiscard]] double clearance_up_to(double enough, const std::vector<Point>& points) const {
    Point last = points.front();
    double room = -infinity;
    for (const Point& point : points) {
      if (room - distance_between(last, point) >= enough) continue;
      last = point;
      room = least_clearance_at(point);
      if (room < enough) enough = std::min(enough, clearance(point));
    }
    return enough;
  }

  /// A quick bound from below.
  [[nodiscard]] double least_clearance_at(const Point& point) const {
    return checker.clearance_estimate(point) - checker.clearance_error();
  }

  [[nodiscard]] bool is_free(const Point& from, const Point& to) const { return checker.is_free(Segment<2>{from, to}); }

  /// Whether a robot may head along a unit vector at every point of a box.
  [[nodiscard]] bool lanes_allow(const Box<2>& box, const Point& direction) const {
    if (lanes == nullptr) return true;
    constexpr double epsilon = 1e-6;  // In cells, and radians. The line between two cells is in both.
    const GridLayout& layout = lanes->layout();
    Point along = rotated(direction, unit_vector(-layout.origin().heading));
    for (int axis = 0; axis < 2; ++axis) {
      if (std::abs(along[axis]) < epsilon) along[axis] = 0;
    }
    const Box<2> reach = layout.to_grid(box).grown(epsilon);
    const auto first = [](double low, int size) { return static_cast<int>(std::clamp<double>(low, 0, size)); };
    for (int y = first(reach.min.y(), layout.height()); y < layout.height() && y <= reach.max.y(); ++y) {
      for (int x = first(reach.min.x(), layout.width()); x < layout.width() && x <= reach.max.x(); ++x) {
        if (!lanes->allows({x, y}, along.x(), along.y())) return false;
      }
    }
    return true;
  }

  /// Whether a robot may drive straight from one point to another.
  [[nodiscard]] bool lanes_allow(const Point& from, const Point& to) const {
    if (lanes == nullptr || from == to) return true;
    const Point direction = direction_between(from, to);
    const double length = distance_between(from, to);
    const double stride = std::max(lanes->layout().resolution(), length / GridLayout::max_side);
    for (double done = 0; done < length; done += stride) {
      const Point next = ahead_of(from, direction, std::min(done + stride, length));
      if (!lanes_allow(box_round(ahead_of(from, direction, done), next), direction)) return false;
    }
    return true;
  }
};

}  // namespace kinopath::detail::floors
