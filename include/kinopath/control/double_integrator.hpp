#pragma once

// Optimal control of a mass on a line, whose acceleration is the control. Both laws follow from Pontryagin's principle.

#include <algorithm>
#include <cmath>

#include <kinopath/core/error.hpp>

namespace kinopath {

/// A mass on a line.
struct LineState {
  double position = 0;
  double speed = 0;
};

namespace detail {

[[nodiscard]] inline LineState accelerated(const LineState& state, double acceleration, double seconds) {
  return {state.position + (state.speed + acceleration * seconds / 2) * seconds, state.speed + acceleration * seconds};
}

}  // namespace detail

/// The fastest way to a target, by default rest at position 0: full acceleration one way up to the switching curve, and
/// then the other way. The curve has the states from which one push leads to the target. For rest at 0 it is
/// position = -speed |speed| / (2 max_acceleration).
///
/// With a target that moves, the time jumps at the curve: a mass that has too little room to reach the target's speed
/// must back away first. One that is on the curve but for rounding does not.
class BangBang {
 public:
  /// @throws InputError unless the states are finite and the limit is positive.
  BangBang(const LineState& start, double max_acceleration, const LineState& target = {})
      : start_{start}, target_{target} {
    constexpr double rounding = 1e-14;  // Of the terms that place the start against the curve.
    const double limit = detail::require_positive(max_acceleration, "max_acceleration");
    const double position = detail::require_finite(start.position, "position");
    const double speed = detail::require_finite(start.speed, "speed");
    const double offset = position - detail::require_finite(target.position, "the target's position");
    const double last_speed = detail::require_finite(target.speed, "the target's speed");
    const double mean_square = (speed * speed + last_speed * last_speed) / 2;

    const double past_curve = offset + std::abs(speed - last_speed) * (speed + last_speed) / (2 * limit);
    if (std::abs(past_curve) <= rounding * (std::abs(position) + std::abs(target.position) + mean_square / limit)) {
      first_ = std::copysign(limit, last_speed - speed);
      switch_time_ = duration_ = std::abs(last_speed - speed) / limit;
      return;
    }
    const double side = std::copysign(1.0, past_curve);
    const double top_speed = std::sqrt(std::max(side * limit * offset + mean_square, 0.0));
    first_ = -side * limit;
    switch_time_ = std::max(side * speed + top_speed, 0.0) / limit;
    duration_ = switch_time_ + std::max(side * last_speed + top_speed, 0.0) / limit;
  }

  /// When the acceleration changes its sign. From a start on the switching curve it never does: this is the duration.
  [[nodiscard]] double switch_time() const { return switch_time_; }
  [[nodiscard]] double duration() const { return duration_; }

  /// At time 0, this is the feedback law.
  [[nodiscard]] double acceleration(double time = 0) const {
    if (time >= duration_) return 0;
    return time < switch_time_ ? first_ : -first_;
  }

  /// The time is clamped to the motion.
  [[nodiscard]] LineState at(double time) const {
    if (time < switch_time_) return detail::accelerated(start_, first_, std::max(time, 0.0));
    return detail::accelerated(target_, -first_, std::min(time - duration_, 0.0));
  }

 private:
  LineState start_;
  LineState target_;
  double first_ = 0;
  double switch_time_ = 0;
  double duration_ = 0;
};

/// The push from rest that maximises the position at `duration`, less `weight` / 2 times the integral of the squared
/// acceleration. The acceleration falls evenly to 0.
class FarthestPush {
 public:
  /// @throws InputError unless both are positive.
  FarthestPush(double duration, double weight)
      : duration_{detail::require_positive(duration, "duration")},
        weight_{detail::require_positive(weight, "weight")} {}

  [[nodiscard]] double acceleration(double time) const { return (duration_ - within(time)) / weight_; }

  /// The time is clamped to the push.
  [[nodiscard]] LineState at(double time) const {
    const double t = within(time);
    return {t * t * (3 * duration_ - t) / (6 * weight_), t * (2 * duration_ - t) / (2 * weight_)};
  }

  /// The maximised value.
  [[nodiscard]] double payoff() const { return at(duration_).position / 2; }

 private:
  [[nodiscard]] double within(double time) const { return std::clamp(time, 0.0, duration_); }

  double duration_;
  double weight_;
};

}  // namespace kinopath
