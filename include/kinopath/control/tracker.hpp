#pragma once

#include <algorithm>
#include <cmath>

#include <kinopath/control/trajectory.hpp>

namespace kinopath {

/// The default gains damp a sideways error about critically at 1 m/s, and suit a control rate of 20 Hz or more.
struct TrackerOptions {
  double position_gain = 4;     ///< In 1/s: how fast an error along the heading dies away.
  double heading_gain = 8;      ///< In 1/s: the same for an error in heading.
  double position_weight = 25;  ///< In 1/m^2: how hard a sideways error steers.
  double max_speed = infinity;
  double max_turn_rate = infinity;
  double min_turn_radius = 0;  ///< For a car, which cannot turn on the spot. Plan with a wider one, to leave it room.
};

/// Steers a unicycle onto a moving setpoint, forward or in reverse, so that the Lyapunov function
///
///     V = (position_weight |position error|^2 + heading error^2) / 2
///
/// never rises while no limit is met. A sideways error shrinks only while the setpoint moves.
class LyapunovTracker {
 public:
  /// @throws InputError unless the gains, the weight and the limits are positive.
  explicit LyapunovTracker(const TrackerOptions& options = {}) : options_{options} {
    detail::require_positive(options.position_gain, "position_gain");
    detail::require_positive(options.heading_gain, "heading_gain");
    detail::require_positive(options.position_weight, "position_weight");
    detail::require_limit(options.max_speed, "max_speed");
    detail::require_limit(options.max_turn_rate, "max_turn_rate");
    detail::require_non_negative(options.min_turn_radius, "min_turn_radius");
  }

  /// The twist to send to a robot that is at `pose`.
  /// @throws InputError unless every value is finite.
  [[nodiscard]] Twist command(const Pose& pose, const Setpoint& setpoint) const {
    detail::require_finite(pose, "pose");
    detail::require_finite(setpoint.pose, "the setpoint");
    const double speed = detail::require_finite(setpoint.twist.speed, "the setpoint's speed");
    const double turn_rate = detail::require_finite(setpoint.twist.turn_rate, "the setpoint's turn rate");

    const Point error = pose.position() - setpoint.pose.position();
    const double heading_error = wrap_angle(pose.heading - setpoint.pose.heading);
    const double between = setpoint.pose.heading + heading_error / 2;
    const double ahead = error.x() * std::cos(pose.heading) + error.y() * std::sin(pose.heading);
    const double aside = error.y() * std::cos(between) - error.x() * std::sin(between);
    // The first correction to the turn rate cancels the one term of dV/dt whose sign is not known.
    const double steering = options_.position_weight * speed * detail::sinc(heading_error / 2) * aside;
    return limited(
        {speed - options_.position_gain * ahead, turn_rate - steering - options_.heading_gain * heading_error});
  }

  /// The value of V.
  [[nodiscard]] double lyapunov(const Pose& pose, const Pose& target) const {
    const double heading_error = wrap_angle(pose.heading - target.heading);
    const double squared_error = (pose.position() - target.position()).squaredNorm();
    return (options_.position_weight * squared_error + heading_error * heading_error) / 2;
  }

 private:
  [[nodiscard]] Twist limited(const Twist& twist) const {
    const double speed = std::clamp(twist.speed, -options_.max_speed, options_.max_speed);
    const double by_radius = options_.min_turn_radius > 0 ? std::abs(speed) / options_.min_turn_radius : infinity;
    const double turn_limit = std::min(options_.max_turn_rate, by_radius);
    return {speed, std::clamp(twist.turn_rate, -turn_limit, turn_limit)};
  }

  TrackerOptions options_;
};

}  // namespace kinopath
