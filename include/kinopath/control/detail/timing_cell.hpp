#pragma once

// What a robot's limits allow on a short stretch of its path. As in reachability analysis (Pham and Pham, 2018), the
// unknowns are the square x of the rate of progress, and its acceleration u. Every limit is linear in those.

#include <array>
#include <cmath>

#include <kinopath/geometry/spiral.hpp>
#include <kinopath/spaces/timing_options.hpp>

namespace kinopath::detail {

[[nodiscard]] inline double square_of(double value) { return value * value; }

/// The greatest rate of progress at the start of a spiral that is one unit of it.
[[nodiscard]] inline double top_rate(const Spiral& spiral, const TimingOptions& limits, double speed_limit) {
  const BodyMove& rates = spiral.held;
  const double travel = std::abs(rates.travel);
  const double turn = std::abs(rates.turn);
  const double by_speed = speed_limit / travel;
  if (rates.bearing || (travel == 0 && spiral.sweep == 0))
    return std::fmin(by_speed, std::fmin(limits.spin_rate, limits.max_turn_rate) / turn);
  const double by_turn = (spiral.sweep == 0 ? limits.max_turn_rate : turn_rate_on_spirals(limits)) / turn;
  const double by_grip = std::sqrt(limits.max_lateral_acceleration / (travel * turn));
  const double rate = std::fmin(by_speed, std::fmin(by_turn, by_grip));
  if (spiral.sweep == 0 || limits.wheelbase == 0) return rate;
  // The car's wheelbase need not be the spiral's.
  const double steering = std::abs(spiral.sweep) * limits.wheelbase / spiral.wheelbase *
                          square_of(spiral.front_distance() / std::hypot(travel, limits.wheelbase * turn));
  return std::fmin(rate, limits.max_steering_rate / steering);
}

/// A plain move, along which the limits are constant, or a short part of a spiral, with one acceleration.
struct TimingCell {
  Spiral per_unit;       ///< What one unit of progress does, from the start of the cell.
  double length;         ///< In units of progress.
  double ceiling;        ///< Of x.
  double carry;          ///< x at the start, over x at the end of the cell before. It is 0 where the robot must stop.
  double top_entry = 0;  ///< The greatest x at the start from which every later limit can be kept.
  double top_exit = 0;   ///< The same at the end.

  [[nodiscard]] bool is_plain() const { return per_unit.sweep == 0; }

  /// The greatest u, either way, on a plain move.
  [[nodiscard]] double plain_acceleration(const TimingOptions& limits) const {
    return std::fmin(limits.max_acceleration / std::abs(per_unit.held.travel),
                     limits.max_turn_acceleration / std::abs(per_unit.held.turn));
  }
};

/// The accelerations u that a part of a spiral allows for each x at its start.
template <class = void>
class AccelerationBands {
 public:
  AccelerationBands(const TimingCell& cell, const TimingOptions& limits) : length_{cell.length}, cruise_{cell.ceiling} {
    const Spiral& spiral = cell.per_unit;
    for (const double progress : {0.0, cell.length}) {
      const BodyMove rates = spiral.rates_at(progress);
      add(rates.travel, -spiral.sweep * spiral.wheelbase * rates.turn, progress, limits.max_acceleration);
      add(rates.turn, spiral.sweep * rates.travel / spiral.wheelbase, progress, limits.max_turn_acceleration);
    }
  }

  /// The greatest x at the start that leads to at most `top_exit`, by Fourier-Motzkin elimination of u.
  [[nodiscard]] double top_entry(double top_exit) const {
    // Without a floor, the fastest entry could force a standstill at the exit. Half of a steady rate is always open.
    const double floor = std::fmin(top_exit, cruise_) / 2;
    const Band exit{floor / (2 * length_), top_exit / (2 * length_), 1 / (2 * length_)};
    double top = infinity;
    for (int i = 0; i < count_; ++i) {
      top = std::fmin(top, last_overlap(band(i), exit));
      for (int j = 0; j < i; ++j) top = std::fmin(top, last_overlap(band(i), band(j)));
    }
    return std::fmax(top, 0);
  }

  /// The greatest x at the end, from `entry` at the start.
  [[nodiscard]] double top_exit(double entry) const {
    double acceleration = infinity;
    for (int i = 0; i < count_; ++i) acceleration = std::fmin(acceleration, band(i).high - band(i).slope * entry);
    return std::fmax(entry + 2 * length_ * acceleration, 0);
  }

 private:
  /// low <= u + slope x <= high.
  struct Band {
    double low;
    double high;
    double slope;
  };

  [[nodiscard]] static double last_overlap(const Band& a, const Band& b) {
    if (a.slope > b.slope) return (a.high - b.low) / (a.slope - b.slope);
    if (b.slope > a.slope) return (b.high - a.low) / (b.slope - a.slope);
    return infinity;
  }

  [[nodiscard]] const Band& band(int i) const { return bands_[static_cast<unsigned>(i)]; }

  /// Limits the acceleration of a coordinate with these derivatives by progress, at a place in the cell.
  void add(double first, double second, double progress, double limit) {
    constexpr double least_weight = 1e-7;  // Where u has no say, the band is all but a bound on x.
    if (limit == infinity) return;
    double weight = first + 2 * progress * second;
    if (std::abs(weight) < least_weight) weight = least_weight;
    bands_[static_cast<unsigned>(count_++)] = {-limit / std::abs(weight), limit / std::abs(weight), second / weight};
    cruise_ = std::fmin(cruise_, limit / std::abs(second));
  }

  double length_;
  double cruise_;  // The greatest x that can be held.
  std::array<Band, 4> bands_{};
  int count_ = 0;
};

}  // namespace kinopath::detail
