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
    require_finite(pose, setpoint);
    const auto [speed, turn_rate] = setpoint.twist;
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

  /// The same for an omnidirectional base, whose setpoint also moves to its left at `sideways_speed`. It corrects every
  /// error directly, so V falls at rest too.
  /// @throws InputError unless every value is finite.
  [[nodiscard]] SlidingTwist sliding_command(const Pose& pose, const Setpoint& setpoint, double sideways_speed) const {
    require_finite(pose, setpoint);
    detail::require_finite(sideways_speed, "sideways_speed");
    const detail::Frame body{pose};
    const double heading_error = wrap_angle(pose.heading - setpoint.pose.heading);
    const detail::Frame turned{{0, 0, heading_error}};
    const Point velocity = turned.to_local({setpoint.twist.speed, sideways_speed}) +
                           options_.position_gain * body.to_local(setpoint.pose.position());
    const double overload = std::max(velocity.norm() / options_.max_speed, 1.0);
    const double turn_rate = setpoint.twist.turn_rate - options_.heading_gain * heading_error;
    return {velocity.x() / overload, velocity.y() / overload,
            std::clamp(turn_rate, -options_.max_turn_rate, options_.max_turn_rate)};
  }

  /// The value of V.
  [[nodiscard]] double lyapunov(const Pose& pose, const Pose& target) const {
    const double heading_error = wrap_angle(pose.heading - target.heading);
    const double squared_error = (pose.position() - target.position()).squaredNorm();
    return (options_.position_weight * squared_error + heading_error * heading_error) / 2;
  }

 private:
  static void require_finite(const Pose& pose, const Setpoint& setpoint) {
    detail::require_finite(pose, "pose");
    detail::require_finite(setpoint.pose, "the setpoint");
    detail::require_finite(setpoint.twist.speed, "the setpoint's speed");
    detail::require_finite(setpoint.twist.turn_rate, "the setpoint's turn rate");
  }

  [[nodiscard]] Twist limited(const Twist& twist) const {
    const double speed = std::clamp(twist.speed, -options_.max_speed, options_.max_speed);
    const double by_radius = options_.min_turn_radius > 0 ? std::abs(speed) / options_.min_turn_radius : infinity;
    const double turn_limit = std::min(options_.max_turn_rate, by_radius);
    return {speed, std::clamp(twist.turn_rate, -turn_limit, turn_limit)};
  }

  TrackerOptions options_;
};

}  // namespace kinopath
