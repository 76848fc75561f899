#pragma once

// A base's motors and steering. The simulated robot has them, and the follower has a model of them.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include <kinopath/control/unicycle.hpp>
#include <kinopath/spaces/timing_options.hpp>

namespace kinopath::detail {

/// Where a base is after it has held a twist. One that stands keeps its pose to the last digit.
[[nodiscard]] inline Pose moved(const Pose& pose, const SlidingTwist& twist, double seconds) {
  if (twist.sideways_speed != 0) return slide(pose, twist, seconds);
  return drive(pose, {twist.speed, twist.turn_rate}, seconds);
}

/// The seconds in which a base comes to rest from any motion.
[[nodiscard]] inline double longest_stop(const std::optional<TimingOptions>& limits) {
  if (!limits) return 0;
  const bool must_unwind = limits->max_turn_rate < infinity;
  return limits->max_speed / limits->max_acceleration +
         (must_unwind ? limits->max_turn_rate / limits->max_turn_acceleration : 0);
}

/// They hold one twist through each period, and change it from one to the next by no more than the limits allow.
class Actuators {
 public:
  /// With no limits they do as they are told.
  Actuators(const std::optional<TimingOptions>& limits, const BaseCommand& motion) : limits_{limits}, motion_{motion} {}

  [[nodiscard]] const BaseCommand& motion() const { return motion_; }

  /// Gives the motion of the next period.
  const BaseCommand& follow(const BaseCommand& command, double period) {
    if (!limits_) return motion_ = command;
    accelerate(command.twist, period);
    if (limits_->wheelbase > 0) {
      steer(command.steering, period);
    } else {
      const double top = top_turn_rate();
      motion_.twist.turn_rate = towards(motion_.twist.turn_rate, std::clamp(command.twist.turn_rate, -top, top),
                                        limits_->max_turn_acceleration * period);
    }
    return motion_;
  }

 private:
  [[nodiscard]] static double towards(double value, double target, double most_change) {
    return std::clamp(target, value - most_change, value + most_change);
  }

  void accelerate(const SlidingTwist& command, double period) {
    const double overload = std::max(std::hypot(command.speed, command.sideways_speed) / limits_->max_speed,
                                     -command.speed / limits_->max_reverse_speed);
    const double share = 1 / std::max(overload, 1.0);
    const double most_change = limits_->max_acceleration * period;
    SlidingTwist& twist = motion_.twist;
    if (command.sideways_speed == 0 && twist.sideways_speed == 0) {
      twist.speed = towards(twist.speed, share * command.speed, most_change);
      return;
    }
    // A base that slides keeps its velocity in the world while its body turns.
    const double turn = twist.turn_rate * period;
    const double ahead = std::cos(turn) * twist.speed + std::sin(turn) * twist.sideways_speed;
    const double aside = std::cos(turn) * twist.sideways_speed - std::sin(turn) * twist.speed;
    const double change = std::hypot(share * command.speed - ahead, share * command.sideways_speed - aside);
    const double part = change > most_change ? most_change / change : 1;
    twist.speed = std::lerp(ahead, share * command.speed, part);
    twist.sideways_speed = std::lerp(aside, share * command.sideways_speed, part);
  }

  /// At the present speed.
  [[nodiscard]] double top_turn_rate() const {
    const double speed = std::abs(motion_.twist.speed);
    double top = limits_->max_turn_rate;
    if (motion_.twist.sideways_speed == 0) top = std::min(top, limits_->max_lateral_acceleration / speed);
    if (limits_->min_turn_radius > 0) top = std::min(top, speed / limits_->min_turn_radius);
    return top;
  }

  /// The car turns as its wheels stand halfway through the period.
  void steer(double angle, double period) {
    constexpr double widest_angle = 1.5;  // Of a car with no turning radius: short of a quarter turn.
    const double wheelbase = limits_->wheelbase;
    const double speed = motion_.twist.speed;
    const auto angle_for = [&](double turn_rate) { return std::atan(wheelbase * turn_rate / speed); };
    double lock = limits_->min_turn_radius > 0 ? std::atan(wheelbase / limits_->min_turn_radius) : widest_angle;
    if (speed != 0) {
      const double most_change = limits_->max_turn_acceleration * period;
      const double one_end = angle_for(motion_.twist.turn_rate - most_change);
      const double other_end = angle_for(motion_.twist.turn_rate + most_change);
      angle = std::clamp(angle, std::min(one_end, other_end), std::max(one_end, other_end));
      lock = std::min(lock, std::abs(angle_for(top_turn_rate())));
    }
    const double before = motion_.steering;
    motion_.steering = towards(before, std::clamp(angle, -lock, lock), limits_->max_steering_rate * period);
    const double held = limits_->max_steering_rate < infinity ? (before + motion_.steering) / 2 : motion_.steering;
    motion_.twist.turn_rate = speed * std::tan(held) / wheelbase;
  }

  std::optional<TimingOptions> limits_;
  BaseCommand motion_;
};

/// The nearest whole number of periods.
[[nodiscard]] inline std::size_t periods_in(double delay, double period, std::string_view name) {
  constexpr double most_periods = 1e6;
  const double periods = std::round(require_non_negative(delay, name) / period);
  if (periods > most_periods) refuse(name, "at most a million periods", delay);
  return static_cast<std::size_t>(periods);
}

/// Gives each command back some periods later.
template <class = void>
class DelayLine {
 public:
  DelayLine(std::size_t periods, const BaseCommand& earlier) : commands_(periods, earlier) {}

  [[nodiscard]] BaseCommand exchange(const BaseCommand& command) {
    if (commands_.empty()) return command;
    oldest_ = (oldest_ + 1) % commands_.size();
    return std::exchange(commands_[oldest_], command);
  }

 private:
  std::vector<BaseCommand> commands_;
  std::size_t oldest_ = 0;
};

}  // namespace kinopath::detail
