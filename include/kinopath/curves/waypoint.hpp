#pragma once

#include <cmath>
#include <optional>
#include <string>

#include <kinopath/core/angles.hpp>
#include <kinopath/geometry/pose.hpp>

namespace kinopath {

/// The headings from `least` counter-clockwise to `greatest`. Neither needs wrapping: {3, 3.3} is a narrow range.
struct HeadingRange {
  double least = -pi;
  double greatest = pi;

  [[nodiscard]] static HeadingRange exactly(double heading) { return {heading, heading}; }

  [[nodiscard]] bool is_free() const { return greatest - least >= two_pi; }
  [[nodiscard]] bool is_fixed() const { return greatest == least; }

  [[nodiscard]] bool contains(double heading) const {
    constexpr double rounding = 1e-14;  // So that a range contains its own ends, wrapped.
    return is_free() || std::abs(wrap_angle(heading - (least + greatest) / 2)) <= (greatest - least) / 2 + rounding;
  }
};

/// A point to pass, and the headings allowed there: by default, all.
struct Waypoint {
  Point position;
  HeadingRange headings{};
  std::optional<double> guess{};  ///< A heading that is always tried.

  Waypoint(double x, double y, const HeadingRange& allowed = {}) : position{x, y}, headings{allowed} {}
  Waypoint(const Point& point, const HeadingRange& allowed = {}) : position{point}, headings{allowed} {}

  /// With that heading alone.
  Waypoint(double x, double y, double heading) : Waypoint{Pose{x, y, heading}} {}
  Waypoint(const Pose& pose) : position{pose.position()}, headings{HeadingRange::exactly(pose.heading)} {}
};

namespace detail {

/// `name()` says which waypoint it is.
template <class Name>
void require_waypoint(const Waypoint& waypoint, const Name& name) {
  const auto [least, greatest] = waypoint.headings;
  if (!waypoint.position.allFinite()) refuse_not_finite(waypoint.position, name());
  if (!std::isfinite(least + greatest + waypoint.guess.value_or(0)))
    throw InputError{name() + " has a heading that is not finite"};
  if (least > greatest) {
    throw InputError{name() + " has an empty range of headings, from " + to_text(least) + " down to " +
                     to_text(greatest)};
  }
}

}  // namespace detail
}  // namespace kinopath
