#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>

#include <kinopath/control/detail/actuators.hpp>
#include <kinopath/control/tracker.hpp>

namespace kinopath {

/// What a `Follower` knows of its robot and of its control loop.
struct FollowerOptions {
  std::optional<TimingOptions> limits{};  ///< Of the robot. With a `wheelbase` it is an Ackermann car.
  double period = 0.01;                   ///< The seconds between two calls.
  double delay = 0;                       ///< The seconds before a command acts, to the nearest period.
  double filter_time = 0;                 ///< The seconds over which measured poses are averaged. 0 trusts each one.
};

namespace detail {

/// The share of its own pace that the setpoint keeps while it waits for a robot, so that every run ends.
inline constexpr double slowest_pace = 0.25;

/// The twist that leads from one pose to the next in a period. Holding the twist of the moment instead would overshoot
/// every change of speed or curvature.
template <class = void>
[[nodiscard]] SlidingTwist mean_twist(const Pose& now, const Pose& next, double period) {
  const double turn = wrap_angle(next.heading - now.heading);
  const Point chord = Frame{{now.x, now.y, now.heading + turn / 2}}.to_local(next.position());
  return {chord.x() / sinc(turn / 2) / period, chord.y() / sinc(turn / 2) / period, turn / period};
}

/// How a robot moves and steers as a trajectory starts.
[[nodiscard]] inline BaseCommand first_motion_of(const Trajectory& trajectory,
                                                 const std::optional<TimingOptions>& limits) {
  const auto [speed, turn_rate] = trajectory.at(0).twist;
  const bool steers = limits && limits->wheelbase > 0;
  return {{speed, 0, turn_rate}, steers ? std::atan(limits->wheelbase * trajectory.curvature_at(0)) : 0};
}

}  // namespace detail

/// The control loop round a `LyapunovTracker`, for a real base. It keeps its commands within the limits, and so knows
/// how the robot will move. From that it filters the measured poses, and tells the tracker where the robot will be when
/// a command acts, as a Smith predictor does. Far from the trajectory it lowers the gains to what the limits can serve,
/// and it holds the setpoint back for a robot that is behind.
template <class = void>
class Follower {
 public:
  /// @throws InputError if an option is out of range, or a car is to follow a trajectory that slides.
  Follower(Trajectory trajectory, const LyapunovTracker& tracker, const FollowerOptions& options = {})
      : trajectory_{std::move(trajectory)},
        gains_{tracker.options()},
        options_{checked(options)},
        actuators_{options.limits, detail::first_motion_of(trajectory_, options.limits)},
        on_their_way_{delay_periods(), actuators_.motion()},
        odometry_ahead_{
            detail::moved({}, actuators_.motion().twist, static_cast<double>(delay_periods()) * options.period)} {
    if (is_sliding_ && options.limits && detail::is_car(*options.limits))
      throw InputError{"the trajectory slides, which a car with a wheelbase or a min_turn_radius cannot"};
  }

  /// The time on the trajectory at which the next command aims. It is 0 at first, and grows by a period a call, less
  /// the `lag()`.
  [[nodiscard]] double time() const { return calls_ * options_.period - lag_; }

  /// The seconds by which the setpoint is held back, because the robot is behind. It is made up as the limits allow.
  [[nodiscard]] double lag() const { return lag_; }

  /// Call it once in each period, with the latest pose.
  /// @throws InputError unless the pose is finite.
  [[nodiscard]] BaseCommand command(const Pose& measured) {
    detail::require_finite(measured, "pose");
    correct_estimate(measured);
    const Pose pose = predicted_pose();
    const Pose target = trajectory_.at(time()).pose;
    const SlidingTwist held =
        detail::mean_twist(target, trajectory_.at(time() + options_.period).pose, options_.period);
    const BaseCommand command = actuators_.follow(feedback(pose, target, held), options_.period);
    if (options_.limits) wait_for_robot(pose, target, held);
    const SlidingTwist acting = on_their_way_.exchange(command).twist;
    estimate_ = detail::moved(estimate_, acting, options_.period);
    odometry_ = detail::moved(odometry_, acting, options_.period);
    odometry_ahead_ = detail::moved(odometry_ahead_, command.twist, options_.period);
    ++calls_;
    return command;
  }

 private:
  [[nodiscard]] static const FollowerOptions& checked(const FollowerOptions& options) {
    if (options.limits) detail::require_limits(*options.limits);
    detail::require_positive(options.period, "period");
    detail::require_non_negative(options.filter_time, "filter_time");
    return options;
  }

  [[nodiscard]] std::size_t delay_periods() const {
    return detail::periods_in(options_.delay, options_.period, "delay");
  }

  /// A complementary filter. At first it is the mean of all the measurements so far.
  void correct_estimate(const Pose& measured) {
    const double trust = std::max(1 / (calls_ + 1), options_.period / std::max(options_.filter_time, options_.period));
    estimate_ = {std::lerp(estimate_.x, measured.x, trust), std::lerp(estimate_.y, measured.y, trust),
                 measured.heading + (1 - trust) * wrap_angle(estimate_.heading - measured.heading)};
  }

  /// The estimate, moved on by the commands that are still on their way.
  [[nodiscard]] Pose predicted_pose() const {
    const Point place =
        detail::Frame{estimate_}.to_world(detail::Frame{odometry_}.to_local(odometry_ahead_.position()));
    return {place.x(), place.y(), estimate_.heading + wrap_angle(odometry_ahead_.heading - odometry_.heading)};
  }

  /// A robot that chases a setpoint far ahead cuts corners. So the setpoint slows down when it gains on the robot.
  void wait_for_robot(const Pose& pose, const Pose& target, const SlidingTwist& held) {
    constexpr double lead_seconds = 0.05;  // At top speed. With this lead, the setpoint keeps its own pace.
    constexpr double least_lead = 0.05;    // In metres.
    const double speed = std::hypot(held.speed, held.sideways_speed);
    const Point error = detail::Frame{target}.to_local(pose.position());
    const double lead = speed > 0 ? -(error.x() * held.speed + error.y() * held.sideways_speed) / speed : 0;
    const double usual_lead = std::max(least_lead, lead_seconds * options_.limits->max_speed);
    const double pace = std::clamp(2 - lead / usual_lead, detail::slowest_pace, 1.25);
    lag_ = std::max(lag_ + (1 - pace) * options_.period, 0.0);
  }

  /// `held` is the twist of the setpoint through the next period.
  [[nodiscard]] BaseCommand feedback(const Pose& pose, const Pose& target, const SlidingTwist& held) {
    const Setpoint setpoint{target, {held.speed, held.turn_rate}};
    const TrackerOptions gains = gains_at(pose, target);
    if (is_sliding_) return {LyapunovTracker{gains}.sliding_command(pose, setpoint, held.sideways_speed)};
    const auto [speed, turn_rate] = LyapunovTracker{gains}.command(pose, setpoint);
    const bool steers = options_.limits && options_.limits->wheelbase > 0;
    return {{speed, 0, turn_rate}, steers ? steering_for(pose, setpoint, gains) : 0};
  }

  /// A car steers as the control law would at top speed, so that it has an angle at rest and in a cusp too.
  [[nodiscard]] double steering_for(const Pose& pose, const Setpoint& setpoint, const TrackerOptions& gains) {
    constexpr double at_rest = 1e-6;  // In m/s.
    const TimingOptions& limits = *options_.limits;
    if (std::abs(setpoint.twist.speed) > at_rest) gear_ = std::copysign(1.0, setpoint.twist.speed);
    const double speed = gear_ * limits.max_speed;
    const LyapunovTracker unlimited{{gains.position_gain, gains.heading_gain, gains.position_weight}};
    const double correction = unlimited.command(pose, {setpoint.pose, {speed, 0}}).turn_rate / speed;
    const double lead = limits.max_steering_rate < infinity ? options_.period : options_.period / 2;
    return std::atan(limits.wheelbase * (trajectory_.curvature_at(time() + lead) + correction));
  }

  /// The gains at which the limits can remove the present error with no overshoot.
  [[nodiscard]] TrackerOptions gains_at(const Pose& pose, const Pose& target) const {
    if (!options_.limits) return gains_;
    const TimingOptions& limits = *options_.limits;
    const Point error = detail::Frame{target}.to_local(pose.position());
    const double heading_error = std::abs(wrap_angle(pose.heading - target.heading));
    TrackerOptions gains = gains_;
    if (!is_sliding_) {
      const double wavenumber = std::sqrt(gains.position_weight);
      const double swerve = std::abs(error.y()) + heading_error / wavenumber;
      const double softening = std::min(detail::steerable_wavenumber(limits, swerve) / wavenumber, 1.0);
      gains.position_weight *= softening * softening;
      gains.heading_gain *= softening;
    }
    // From a speed of sqrt(a e / 2), a quarter of an acceleration a stops within the error e.
    const double distance = is_sliding_ ? error.norm() : std::abs(error.x());
    gains.position_gain = std::min(gains.position_gain, std::sqrt(limits.max_acceleration / distance / 2));
    gains.heading_gain = std::min(gains.heading_gain, std::sqrt(limits.max_turn_acceleration / heading_error / 2));
    return gains;
  }

  Trajectory trajectory_;
  bool is_sliding_ = trajectory_.slides();
  TrackerOptions gains_;
  FollowerOptions options_;
  detail::Actuators actuators_;
  detail::DelayLine<> on_their_way_;
  Pose estimate_{};
  Pose odometry_{};      // Where the commands that have acted would lead from the origin,
  Pose odometry_ahead_;  // and where all that were sent would.
  double gear_ = 1;
  double calls_ = 0;
  double lag_ = 0;
};

}  // namespace kinopath
