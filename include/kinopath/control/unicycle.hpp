#pragma once

#include <cmath>

#include <kinopath/geometry/piece.hpp>

namespace kinopath {

/// The velocity of a wheeled robot, as in a ROS `cmd_vel`.
struct Twist {
  double speed = 0;      ///< In m/s along the heading. Negative is in reverse.
  double turn_rate = 0;  ///< In rad/s, counter-clockwise.

  friend bool operator==(const Twist&, const Twist&) = default;
};

/// The velocity of an omnidirectional base, in its own frame.
struct SlidingTwist {
  double speed = 0;           ///< In m/s along the heading.
  double sideways_speed = 0;  ///< In m/s to the left.
  double turn_rate = 0;       ///< In rad/s, counter-clockwise.

  friend bool operator==(const SlidingTwist&, const SlidingTwist&) = default;
};

/// What any base may be told. A differential one takes the speed and the turn rate, an omnidirectional one the whole
/// twist, and a car the speed and the steering.
struct BaseCommand {
  SlidingTwist twist{};
  double steering = 0;  ///< In radians: the angle of a car's wheels by the end of the period.
};

/// Where a unicycle is after it has held a twist for `seconds`. Exact: there is no integration step.
/// @throws InputError unless every value is finite.
[[nodiscard]] inline Pose drive(const Pose& pose, const Twist& twist, double seconds) {
  detail::require_finite(pose, "pose");
  return detail::advance(pose, detail::require_finite(twist.speed * seconds, "the distance driven"),
                         detail::require_finite(twist.turn_rate * seconds, "the angle turned"));
}

/// The same for an omnidirectional base.
[[nodiscard]] inline Pose slide(const Pose& pose, const SlidingTwist& twist, double seconds) {
  const double slip = std::atan2(twist.sideways_speed, twist.speed);
  const Twist along_track{std::hypot(twist.speed, twist.sideways_speed), twist.turn_rate};
  const Pose track = drive({pose.x, pose.y, pose.heading + slip}, along_track, seconds);
  return {track.x, track.y, wrap_angle(track.heading - slip)};
}

}  // namespace kinopath
