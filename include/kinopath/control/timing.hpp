#pragma once

// The time-optimal speed along a fixed path (Bobrow, Dubowsky and Gibson, 1985), by a forward and a backward pass.
// Invariant: from the speed at any join, every later limit can be kept. The limits are constant along each move, so
// nothing is integrated: each move gets a trapezoidal profile in closed form.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include <kinopath/control/trajectory.hpp>
#include <kinopath/spaces/path.hpp>

namespace kinopath {

/// The limits that `time_path` keeps in the plane.
struct TimingOptions {
  double max_speed = 1;                        ///< In m/s, forward and in reverse.
  double max_acceleration = 1;                 ///< In m/s^2 along the path, speeding up and slowing down.
  double max_lateral_acceleration = infinity;  ///< In m/s^2 towards the centre of an arc.
  double max_turn_rate = infinity;             ///< In rad/s.
  double spin_rate = 1;                        ///< In rad/s, when turning on the spot or while sliding.
};

namespace detail {

[[nodiscard]] inline double spin_limit(const TimingOptions& options) {
  return std::min(options.spin_rate, options.max_turn_rate);
}

/// Of the reference point, along a move that travels.
[[nodiscard]] inline double speed_limit(const BodyMove& move, const TimingOptions& options) {
  if (move.turn == 0) return options.max_speed;
  const double metres_a_radian = std::abs(move.travel / move.turn);
  if (move.bearing) return std::min(options.max_speed, spin_limit(options) * metres_a_radian);
  return std::min({options.max_speed, std::sqrt(options.max_lateral_acceleration * metres_a_radian),
                   options.max_turn_rate * metres_a_radian});
}

/// Whether the reference point goes on in the same direction, so that the robot need not stop.
[[nodiscard]] inline bool is_smooth_join(const BodyMove& before, const BodyMove& after) {
  if (before.travel == 0 || after.travel == 0) return false;
  const double arrival = before.track().end().heading + (before.travel < 0 ? pi : 0);
  const double departure = after.track().start.heading + (after.travel < 0 ? pi : 0);
  return corner_between(arrival, departure) == 0;
}

/// The greatest speed at the start of each move, and at the end of the last, from which every later limit can be kept.
template <class = void>
[[nodiscard]] std::vector<double> join_speeds(const std::vector<BodyMove>& moves, const TimingOptions& options) {
  const auto after = [&](double speed, const BodyMove& move) {
    return std::sqrt(speed * speed + 2 * options.max_acceleration * std::abs(move.travel));
  };
  std::vector<double> speeds(moves.size() + 1, 0.0);
  for (std::size_t i = 1; i < moves.size(); ++i) {
    const BodyMove& last = moves[i - 1];
    const BodyMove& next = moves[i];
    if (!is_smooth_join(last, next)) continue;
    speeds[i] = std::min({after(speeds[i - 1], last), speed_limit(last, options), speed_limit(next, options)});
  }
  for (std::size_t i = moves.size(); i-- > 0;) speeds[i] = std::min(speeds[i], after(speeds[i + 1], moves[i]));
  return speeds;
}

/// Lays phases end to end.
template <class = void>
class Schedule {
 public:
  [[nodiscard]] static Trajectory fastest_along(const std::vector<BodyMove>& moves, const TimingOptions& options) {
    const std::vector<double> speeds = join_speeds(moves, options);
    Schedule schedule;
    for (std::size_t i = 0; i < moves.size(); ++i) {
      if (moves[i].travel == 0) {
        schedule.add_spin(moves[i], spin_limit(options));
      } else {
        schedule.add_run(moves[i], speeds[i], speeds[i + 1], options);
      }
    }
    const double duration = require_finite(schedule.time_, "the trajectory's duration");
    return {std::move(schedule.phases_), duration, moves.back().end()};
  }

 private:
  void add_spin(const BodyMove& spin, double rate) {
    add({spin.start, 0, std::copysign(1.0, spin.turn)}, std::abs(spin.turn), rate, rate);
  }

  /// Speeds up from `entry`, holds the top speed, and slows to `exit`. Any of the three may take no time.
  void add_run(const BodyMove& move, double entry, double exit, const TimingOptions& options) {
    const double length = std::abs(move.travel);
    const double acceleration = options.max_acceleration;
    const double peak = std::sqrt(acceleration * length + (entry * entry + exit * exit) / 2);
    const double top = std::max({std::min(peak, speed_limit(move, options)), entry, exit});
    const double rising = (top * top - entry * entry) / (2 * acceleration);
    const double falling = (top * top - exit * exit) / (2 * acceleration);
    add(metre_of(move, 0), rising, entry, top);
    add(metre_of(move, rising), length - rising - falling, top, top);
    add(metre_of(move, length - falling), falling, top, exit);
  }

  /// The metre of a move that starts at a distance along it.
  [[nodiscard, gnu::noinline]] static BodyMove metre_of(const BodyMove& move, double distance) {
    const double length = std::abs(move.travel);
    return {move.after(distance / length), move.travel / length, move.turn / length, move.bearing};
  }

  [[gnu::noinline]] void add(const BodyMove& per_unit, double progress, double first_rate, double last_rate) {
    if (progress <= 0) return;
    const double duration = 2 * progress / (first_rate + last_rate);
    phases_.push_back({time_, per_unit, first_rate, (last_rate - first_rate) / duration});
    time_ += duration;
  }

  std::vector<Phase> phases_;
  double time_ = 0;
};

}  // namespace detail

/// The fastest way to drive a path from rest to rest within the limits. It times the path's `moves()`, and adds none.
/// The robot stops wherever it changes between forward and reverse, and at each corner.
/// @throws InputError unless the limits are positive and the pieces finite.
template <PlaneMotion M>
[[nodiscard]] Trajectory time_path(const Path<M>& path, const TimingOptions& options = {}) {
  detail::require_positive(options.max_speed, "max_speed");
  detail::require_positive(options.max_acceleration, "max_acceleration");
  detail::require_limit(options.max_lateral_acceleration, "max_lateral_acceleration");
  detail::require_positive(options.spin_rate, "spin_rate");
  detail::require_limit(options.max_turn_rate, "max_turn_rate");
  for (const Piece& piece : path.pieces()) detail::require_finite(piece);
  return detail::Schedule<>::fastest_along(path.moves(), options);
}

#ifdef KINOPATH_PRECOMPILED
/// The CMake target kinopath::precompiled compiles it once for the paths that `plan` gives.
extern template Trajectory time_path(const PlanePath&, const TimingOptions&);
#endif

}  // namespace kinopath
