#pragma once

// The time-optimal speed along a fixed path (Bobrow, Dubowsky and Gibson, 1985), by a backward and a forward pass over
// its cells. Invariant: from the speed at any join, every later limit can be kept. A plain move gets a trapezoidal
// profile in closed form, and a spiral is cut into short cells.

#include <cmath>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/control/detail/timing_cell.hpp>
#include <kinopath/control/speed_limit.hpp>
#include <kinopath/control/trajectory.hpp>
#include <kinopath/spaces/detail/path_moves.hpp>

namespace kinopath::detail {

/// Whether one of two moves is the other, done faster.
[[nodiscard]] inline bool have_one_twist(const BodyMove& a, const BodyMove& b) {
  constexpr double tolerance = 1e-7;
  return std::abs(a.travel * b.turn - a.turn * b.travel) < tolerance * (a.travel * b.travel + a.turn * b.turn);
}

/// Whether the reference point goes on in the same direction.
[[nodiscard]] inline bool is_smooth_join(const BodyMove& before, double heading, const BodyMove& after) {
  if (before.travel == 0 || after.travel == 0) return false;
  const double arrival = before.bearing.value_or(heading) + (before.travel < 0 ? pi : 0);
  const double departure = after.bearing.value_or(heading) + (after.travel < 0 ? pi : 0);
  return corner_between(arrival, departure) == 0;
}

/// Whether a move ever has a part against the body's heading.
[[nodiscard]] inline bool goes_backwards(const BodyMove& move) {
  if (!move.bearing) return move.travel < 0;
  constexpr double abeam = pi / 2 + 1e-9;
  const double slip = wrap_angle(*move.bearing + (move.travel < 0 ? pi : 0) - move.start.heading);
  return std::abs(slip) > abeam || std::abs(slip - move.turn) > abeam;
}

template <class = void>
class PathTiming {
 public:
  /// The moves are spirals or plain ones, and there is at least one. The speed limit may be null.
  template <class Move>
  PathTiming(const std::vector<Move>& moves, const TimingOptions& limits, const SpeedLimit* speed_limit)
      : limits_{limits}, speed_limit_{speed_limit}, goal_{moves.back().end()} {
    for (const Move& move : moves) add_cells(Spiral{move});
    pass_backward();
  }

  /// Whether the robot can follow the path from the speed and the steering that it starts with.
  [[nodiscard]] bool can_start() const {
    constexpr double spare = 1 + 1e-8;
    if (limits_.start_speed == 0) return true;
    if (cells_.empty()) return false;
    const double entry = first_entry();
    return entry > 0 && entry <= spare * cells_.front().top_entry;
  }

  /// The forward pass.
  /// @throws InputError unless the robot can start.
  [[nodiscard]] Trajectory fastest() {
    if (!can_start()) {
      throw InputError{"from a start_speed of " + to_text(limits_.start_speed) +
                       " m/s the robot cannot stop or turn in time to follow this path"};
    }
    double exit = 0;
    for (std::size_t i = 0; i < cells_.size(); ++i) {
      const TimingCell& cell = cells_[i];
      const double entry = i == 0 ? first_entry() : exit * cell.carry;
      if (entry == 0) steer_at_rest(i);
      exit = cell.is_plain() ? add_trapezoid(cell, entry) : add_ramp(cell, entry);
    }
    const Twist start{limits_.start_speed, limits_.start_speed * limits_.start_curvature.value_or(0)};
    return {std::move(phases_), require_finite(time_, "the trajectory's duration"), goal_, limits_.wheelbase, start};
  }

 private:
  void add_cells(const Spiral& move) {
    const double length = progress_in(move);
    if (length == 0) return;
    require_drivable(move, limits_);
    const double count = cells_in(move, length);
    const double speed = top_speed(limits_, goes_backwards(move.arc_to(1)) ? -1 : 1);
    double limit_before = limit_at(move.held.start);
    Spiral per_unit = unit_of(move, 0, length);
    for (int i = 0; i < count; ++i) {
      const Spiral next = unit_of(move, (i + 1) / count, length);
      const double limit_after = limit_at(next.held.start);
      const double limit = std::fmin(speed, std::fmin(limit_before, limit_after));
      const double entry_ceiling = square_of(top_rate(per_unit, limits_, limit));
      const double ceiling = std::fmin(entry_ceiling, square_of(top_rate(next, limits_, limit)));
      if (cells_.empty()) first_ceiling_ = entry_ceiling;
      if (i > 0 && move.sweep == 0 && ceiling == cells_.back().ceiling) {
        cells_.back().length += length / count;
      } else {
        const TimingCell cell{per_unit, length / count, ceiling, i > 0 ? 1 : carry_into(per_unit.held)};
        cells_.push_back(cell);
      }
      limit_before = limit_after;
      per_unit = next;
    }
  }

  /// Progress is in metres of the reference point, in radians for a spin, and in metres of a spiral's front wheel.
  [[nodiscard]] static double progress_in(const Spiral& move) {
    if (move.sweep != 0) return move.front_distance();
    return std::abs(move.held.travel != 0 ? move.held.travel : move.held.turn);
  }

  /// The unit of progress that starts at a share of a move.
  [[nodiscard, gnu::noinline]] static Spiral unit_of(const Spiral& move, double share, double length) {
    const BodyMove rates = move.rates_at(share);
    return {{move.after(share), rates.travel / length, rates.turn / length, rates.bearing},
            move.sweep / length,
            move.wheelbase};
  }

  [[nodiscard]] double cells_in(const Spiral& move, double length) const {
    constexpr double metres_between_limits = 0.02;
    constexpr double most_limits = 1e7;
    constexpr double cell_sweep = 0.008;   // In radians. With the next, it loses under 0.5% of the time.
    constexpr double cell_seconds = 0.02;  // At top speed.
    constexpr double most_by_time = 1000;
    double count = 1;
    if (speed_limit_ != nullptr && (move.sweep != 0 || move.held.travel != 0)) count = length / metres_between_limits;
    if (count > most_limits) refuse("a move under a speed limit by place", "at most 200 km long", length);
    if (move.sweep == 0) return std::ceil(count);
    const double by_time = std::fmin(length / (cell_seconds * limits_.max_speed), most_by_time);
    return std::ceil(std::fmax(std::fmax(count, 2), std::fmax(by_time, std::abs(move.sweep) / cell_sweep)));
  }

  [[nodiscard]] double limit_at(const Pose& pose) const {
    if (speed_limit_ == nullptr) return infinity;
    const double limit = (*speed_limit_)(pose.position());
    if (!(limit > 0)) refuse("the speed limit at " + to_text(pose.position()), "positive", limit);
    return limit;
  }

  /// The rates at the end of a cell.
  [[nodiscard]] static BodyMove exit_of(const TimingCell& cell) { return cell.per_unit.rates_at(cell.length); }

  [[nodiscard]] double carry_into(const BodyMove& after) const {
    return cells_.empty() ? 0 : carry_between(exit_of(cells_.back()), after);
  }

  [[nodiscard]] double carry_between(const BodyMove& before, const BodyMove& after) const {
    const bool goes_on = is_smooth_join(before, after.start.heading, after);
    const bool rolls = !before.bearing && !after.bearing;
    if ((rolls || goes_on) && have_one_twist(before, after))
      return square_of(std::hypot(before.travel, before.turn) / std::hypot(after.travel, after.turn));
    return goes_on && !needs_continuous_curvature(limits_) ? square_of(before.travel / after.travel) : 0;
  }

  [[nodiscard]] double first_entry() const {
    const BodyMove& first = cells_.front().per_unit.held;
    const double speed = limits_.start_speed;
    return speed == 0 ? 0 : carry_between({first.start, speed, speed * limits_.start_curvature.value_or(0)}, first);
  }

  void pass_backward() {
    double top_exit = 0;
    for (std::size_t i = cells_.size(); i-- > 0;) {
      TimingCell& cell = cells_[i];
      cell.top_exit = std::fmin(top_exit, cell.ceiling);
      const double top_entry = cell.is_plain() ? cell.top_exit + 2 * cell.plain_acceleration(limits_) * cell.length
                                               : AccelerationBands<>{cell, limits_}.top_entry(cell.top_exit);
      cell.top_entry = std::fmin(top_entry, i == 0 ? first_ceiling_ : cell.ceiling);
      top_exit = cell.carry > 0 ? cell.top_entry / cell.carry : 0;
    }
  }

  /// A car that stands turns its wheels to the angle that a cell starts with.
  void steer_at_rest(std::size_t cell) {
    if (limits_.max_steering_rate == infinity || (cell == 0 && !limits_.start_curvature)) return;
    const BodyMove& after = cells_[cell].per_unit.held;
    const BodyMove before = cell == 0 ? BodyMove{{}, 1, *limits_.start_curvature} : exit_of(cells_[cell - 1]);
    const double change = std::atan(limits_.wheelbase * after.turn / after.travel) -
                          std::atan(limits_.wheelbase * before.turn / before.travel);
    const double rate = std::copysign(limits_.max_steering_rate, change);
    if (change == 0) return;
    phases_.push_back({time_, {after.start, before.travel, before.turn}, 0, 0, 0, limits_.wheelbase, rate});
    time_ += change / rate;
  }

  /// Speeds up from `entry`, holds the top rate, and slows down. Any of the three may take no time.
  [[nodiscard]] double add_trapezoid(const TimingCell& cell, double entry) {
    const double gain = 2 * cell.plain_acceleration(limits_);  // Of x, for each unit of progress.
    const double exit = std::fmin(cell.top_exit, entry + gain * cell.length);
    const double peak = (gain * cell.length + entry + exit) / 2;
    const double top = std::fmax(std::fmin(peak, cell.ceiling), std::fmax(entry, exit));
    const double rising = (top - entry) / gain;
    const double falling = std::fmin((top - exit) / gain, cell.length);
    add_phase(cell, 0, rising, entry, top);
    add_phase(cell, rising, cell.length - rising - falling, top, top);
    add_phase(cell, cell.length - falling, falling, top, exit);
    return exit;
  }

  [[nodiscard]] double add_ramp(const TimingCell& cell, double entry) {
    const double exit = std::fmin(cell.top_exit, AccelerationBands<>{cell, limits_}.top_exit(entry));
    add_phase(cell, 0, cell.length, entry, exit);
    return exit;
  }

  [[gnu::noinline]] void add_phase(const TimingCell& cell, double offset, double progress, double entry, double exit) {
    if (progress <= 0) return;
    const auto& [held, sweep, wheelbase] = cell.per_unit;
    const double first_rate = std::sqrt(entry);
    const double last_rate = std::sqrt(exit);
    const double duration = 2 * progress / (first_rate + last_rate);
    const BodyMove per_unit{held.after(offset), held.travel, held.turn, held.bearing};
    phases_.push_back({time_, per_unit, first_rate, (last_rate - first_rate) / duration, sweep, wheelbase});
    time_ += duration;
  }

  TimingOptions limits_;
  const SpeedLimit* speed_limit_;
  Pose goal_;
  std::vector<TimingCell> cells_;
  double first_ceiling_ = 0;  // At the very start. A robot may start at it, though its cell's may be a little lower.
  std::vector<Phase> phases_;
  double time_ = 0;
};

}  // namespace kinopath::detail
