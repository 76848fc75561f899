#pragma once

#include <algorithm>
#include <cmath>

#include <kinopath/control/trajectory.hpp>
#include <kinopath/spaces/timing_options.hpp>

namespace kinopath {

/// The default gains damp a sideways error about critically at 1 m/s, and suit a control rate of 20 Hz or more.
/// `tracker_options_for` gives those that suit a robot's limits.
struct TrackerOptions {
  double position_gain = 4;     ///< In 1/s: how fast an error along the heading dies away.
  double heading_gain = 8;      ///< In 1/s: the same for an error in heading.
  double position_weight = 25;  ///< In 1/m^2: how hard a sideways error steers.
  double max_speed = infinity;
  double max_turn_rate = infinity;
  double min_turn_radius = 0;  ///< For a car, which cannot turn on the spot. Plan with a wider one, to leave it room.
};

namespace detail {

/// The highest wavenumber, in 1/m, of a swerve by `error` metres that leaves the path itself most of the steering.
/// At wavenumber k, the swerve changes the curvature by k^3 times the error in each metre.
[[nodiscard]] inline double steerable_wavenumber(const TimingOptions& limits, double error) {
  constexpr double share_of_steering = 0.25;
  const double speed = limits.max_speed;
  double sharpness = limits.max_turn_acceleration / (speed * speed);
  if (limits.wheelbase > 0) sharpness = std::min(sharpness, limits.max_steering_rate / (limits.wheelbase * speed));
  return std::cbrt(share_of_steering * sharpness / error);
}

}  // namespace detail

/// The gains and the limits of a tracker for a robot whose commands act `delay` seconds late. They damp a sideways
/// error about critically at top speed, as briskly as the steering can remove one of 5 cm.
/// @throws InputError unless the limits are positive and agree, and the delay is finite and not negative.
[[nodiscard]] inline TrackerOptions tracker_options_for(const TimingOptions& limits, double delay = 0) {
  constexpr double usual_error = 0.05;
  constexpr double top_wavenumber = 5;      // In 1/m.
  constexpr double top_bandwidth = 5;       // In rad/s. It suits a control rate of 20 Hz.
  constexpr double radians_in_delay = 0.4;  // So that the loop is stable even if nothing allows for the delay.
  constexpr double damping_ratio = 0.8;
  detail::require_limits(limits);
  const double bandwidth =
      radians_in_delay / std::max(detail::require_non_negative(delay, "delay"), radians_in_delay / top_bandwidth);
  const double wavenumber = std::min(std::min(top_wavenumber, bandwidth / limits.max_speed),
                                     detail::steerable_wavenumber(limits, usual_error));
  return {.position_gain = damping_ratio * bandwidth,
          .heading_gain = 2 * damping_ratio * wavenumber * limits.max_speed,
          .position_weight = wavenumber * wavenumber,
          .max_speed = limits.max_speed,
          .max_turn_rate = limits.max_turn_rate,
          .min_turn_radius = limits.min_turn_radius};
}

/// The limits for which to time a path, so that a tracker has some of the robot's own left to correct with: a
/// twentieth of its speeds, and a fifth of every other rate.
[[nodiscard]] inline TimingOptions with_tracking_reserve(TimingOptions limits) {
  constexpr double speed_share = 0.95;
  constexpr double share = 0.8;
  const double start_speed = std::abs(limits.start_speed);
  const double start_turn_rate = start_speed * std::abs(limits.start_curvature.value_or(0));
  const auto reduce = [](double& limit, double factor, double in_use) {
    limit = std::max(factor * limit, std::min(limit, in_use));
  };
  reduce(limits.max_speed, speed_share, start_speed);
  reduce(limits.max_reverse_speed, speed_share, -limits.start_speed);
  reduce(limits.max_turn_rate, share, start_turn_rate);
  reduce(limits.max_lateral_acceleration, share, start_speed * start_turn_rate);
  limits.max_acceleration *= share;
  limits.max_turn_acceleration *= share;
  limits.max_steering_rate *= share;
  return limits;
}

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

  [[nodiscard]] const TrackerOptions& options() const { return options_; }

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
