#pragma once

#include <algorithm>
#include <cmath>

#include <kinopath/geometry/spiral.hpp>
#include <kinopath/spaces/timing_options.hpp>

namespace kinopath::detail {

/// A robot as the smoother sees it: a bicycle. A differential base is one that steers up to a quarter turn.
///
/// The unit of length is the spacing of the knots, and the unit of time is how long that takes at top speed. So the
/// optimiser's weights suit a robot of any size. All members but the first two are in those units.
struct Bicycle {
  double metres;   ///< In the unit of length.
  double seconds;  ///< In the unit of time.
  double wheelbase;
  double max_angle;
  double reverse_speed;
  double acceleration;
  double lateral_acceleration;
  double turn_rate;
  double turn_acceleration;
  double steering_rate;

  /// For a body of some `size` on a path of some `length`, both in metres.
  [[nodiscard]] static Bicycle of(const TimingOptions& limits, double size, double length) {
    constexpr double spacing_in_radii = 0.3;  // Closer knots gain about 0.5% of the duration, for a quarter more work.
    constexpr double least_seconds = 0.2;     // Between knots.
    constexpr double widest_bend_in_sizes = 4;
    constexpr double most_knots = 20'000;
    const double speed =
        std::min(limits.max_speed, std::max(std::sqrt(limits.max_acceleration * length), std::abs(limits.start_speed)));
    const double turn_rate = turn_rate_on_spirals(limits);
    // A base bends on the radius at which it is at top speed and at its top turn rate together.
    double bend = std::clamp(speed / turn_rate, size / 2, widest_bend_in_sizes * std::max(size, least_seconds * speed));
    if (is_car(limits)) bend = limits.min_turn_radius;
    const double wheelbase = limits.wheelbase > 0 ? limits.wheelbase : bend;
    const double metres =
        std::max({spacing_in_radii * std::max(bend, size / 2), least_seconds * speed, length / most_knots});
    const double seconds = metres / speed;
    return {.metres = metres,
            .seconds = seconds,
            .wheelbase = wheelbase / metres,
            .max_angle = std::atan2(wheelbase, limits.min_turn_radius),
            .reverse_speed = std::min(limits.max_reverse_speed / speed, 1.0),
            .acceleration = limits.max_acceleration * seconds / speed,
            .lateral_acceleration = limits.max_lateral_acceleration * seconds / speed,
            .turn_rate = turn_rate * seconds,
            .turn_acceleration = limits.max_turn_acceleration * seconds * seconds,
            .steering_rate = limits.max_steering_rate * seconds};
  }

  [[nodiscard]] double top_speed(double gear) const { return gear < 0 ? reverse_speed : 1; }

  /// The top speed of the front wheel at a steady angle.
  [[nodiscard]] double top_front_speed(double gear, double angle) const {
    const double travel = std::cos(angle);
    const double turn = std::abs(std::sin(angle)) / wheelbase;
    return std::min({top_speed(gear) / travel, turn_rate / turn, std::sqrt(lateral_acceleration / (travel * turn))});
  }
};

}  // namespace kinopath::detail
