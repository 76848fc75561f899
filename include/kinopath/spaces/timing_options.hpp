#pragma once

#include <cmath>
#include <optional>

#include <kinopath/geometry/spiral.hpp>

namespace kinopath {

/// The limits of a robot in the plane, and how it moves at the start. `smooth_curvature` shapes a path for them,
/// `time_path` keeps them, and `simulate` can hold its robot to them.
struct TimingOptions {
  double max_speed = 1;                        ///< In m/s, forward and in reverse.
  double max_acceleration = 1;                 ///< In m/s^2 along the path, speeding up and slowing down.
  double max_lateral_acceleration = infinity;  ///< In m/s^2 towards the centre of an arc.
  double max_turn_rate = infinity;             ///< In rad/s.
  double spin_rate = 1;                        ///< In rad/s, when turning on the spot or while sliding.
  double max_turn_acceleration = infinity;     ///< In rad/s^2.
  double max_reverse_speed = infinity;         ///< In m/s, where that is below `max_speed`.
  double min_turn_radius = 0;                  ///< Of a car, in metres.
  double wheelbase = 0;                        ///< Of a car, in metres. It gives a curvature its steering angle.
  double max_steering_rate = infinity;         ///< Of that angle, in rad/s.
  double start_speed = 0;                      ///< In m/s along the heading. Negative is in reverse.

  /// In 1/m: how the robot is steered at the start. By default one that moves goes straight, and one that stands has
  /// its wheels as the path needs them.
  std::optional<double> start_curvature{};
};

namespace detail {

[[nodiscard]] inline bool is_car(const TimingOptions& limits) {
  return limits.wheelbase > 0 || limits.min_turn_radius > 0;
}

/// Whether the robot must stand still wherever the curvature jumps.
[[nodiscard]] inline bool needs_continuous_curvature(const TimingOptions& limits) {
  return limits.max_steering_rate < infinity || limits.max_turn_acceleration < infinity;
}

/// In the gear that has the sign of `travel`.
[[nodiscard]] inline double top_speed(const TimingOptions& limits, double travel) {
  return travel < 0 ? std::fmin(limits.max_speed, limits.max_reverse_speed) : limits.max_speed;
}

/// A base can turn all but on the spot along a spiral, so there it keeps its `spin_rate` if it has no other limit.
[[nodiscard]] inline double turn_rate_on_spirals(const TimingOptions& limits) {
  return limits.max_turn_rate < infinity || is_car(limits) ? limits.max_turn_rate : limits.spin_rate;
}

inline void require_limits(const TimingOptions& limits) {
  require_positive(limits.max_speed, "max_speed");
  require_positive(limits.max_acceleration, "max_acceleration");
  require_limit(limits.max_lateral_acceleration, "max_lateral_acceleration");
  require_positive(limits.spin_rate, "spin_rate");
  require_limit(limits.max_turn_rate, "max_turn_rate");
  require_limit(limits.max_turn_acceleration, "max_turn_acceleration");
  require_limit(limits.max_reverse_speed, "max_reverse_speed");
  require_non_negative(limits.min_turn_radius, "min_turn_radius");
  require_non_negative(limits.wheelbase, "wheelbase");
  if (require_limit(limits.max_steering_rate, "max_steering_rate") < infinity && limits.wheelbase == 0)
    throw InputError{"max_steering_rate needs a wheelbase, which gives the steering angle"};

  const double speed = std::abs(require_finite(limits.start_speed, "start_speed"));
  const double curvature = std::abs(require_finite(limits.start_curvature.value_or(0), "start_curvature"));
  constexpr double spare = 1 + 1e-9;  // A state that is read from a trajectory may be over a limit by its rounding.
  if (speed > spare * limits.max_speed) refuse("start_speed", "within max_speed", limits.start_speed);
  if (speed > spare * top_speed(limits, limits.start_speed))
    refuse("start_speed", "within max_reverse_speed", limits.start_speed);
  if (curvature * limits.min_turn_radius > spare) refuse("start_curvature", "within 1 / min_turn_radius", curvature);
  if (speed * curvature > spare * limits.max_turn_rate)
    refuse("start_speed times start_curvature", "within max_turn_rate", speed * curvature);
  if (speed * speed * curvature > spare * limits.max_lateral_acceleration)
    refuse("start_speed squared times start_curvature", "within max_lateral_acceleration", speed * speed * curvature);
}

inline void require_drivable(const Spiral& move, const TimingOptions& limits) {
  constexpr double spare = 1 + 1e-6;
  if (!is_car(limits)) return;
  if (move.held.bearing) throw InputError{"the path slides, which a car with a wheelbase or a min_turn_radius cannot"};
  for (const BodyMove& rates : {move.held, move.rates_at(1)}) {
    if (rates.travel * move.held.travel <= 0)
      throw InputError{"the path turns on the spot, which a car with a wheelbase or a min_turn_radius cannot"};
    const double radius = std::abs(rates.travel / rates.turn);
    if (spare * radius < limits.min_turn_radius) refuse("the radius of a turn", "at least min_turn_radius", radius);
  }
}

}  // namespace detail
}  // namespace kinopath
