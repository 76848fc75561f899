#pragma once

#include <kinopath/geometry/piece.hpp>

namespace kinopath {

/// The velocity of a wheeled robot, as in a ROS `cmd_vel`.
struct Twist {
  double speed = 0;      ///< In m/s along the heading. Negative is in reverse.
  double turn_rate = 0;  ///< In rad/s, counter-clockwise.

  friend bool operator==(const Twist&, const Twist&) = default;
};

/// Where a unicycle is after it has held a twist for `seconds`. Exact: there is no integration step.
/// @throws InputError unless every value is finite.
[[nodiscard]] inline Pose drive(const Pose& pose, const Twist& twist, double seconds) {
  detail::require_finite(pose, "pose");
  return detail::advance(pose, detail::require_finite(twist.speed * seconds, "the distance driven"),
                         detail::require_finite(twist.turn_rate * seconds, "the angle turned"));
}

}  // namespace kinopath
