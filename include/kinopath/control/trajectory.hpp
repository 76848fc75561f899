#pragma once

#include <algorithm>
#include <iterator>
#include <utility>
#include <vector>

#include <kinopath/control/unicycle.hpp>
#include <kinopath/core/detail/access.hpp>

namespace kinopath {

/// Where a robot should be at some moment, and how it should be moving.
struct Setpoint {
  Pose pose{};
  Twist twist{};
};

namespace detail {

/// A stretch of time with one curvature and one acceleration. Its progress is in metres, or in radians for a spin.
struct Phase {
  double begin;  ///< In seconds from the start of the trajectory.
  Pose start;
  Twist per_unit;       ///< The travel and the turn that one unit of progress makes.
  double rate;          ///< Of progress, at first.
  double acceleration;  ///< Of progress.

  [[nodiscard]] Setpoint at(double time) const {
    const double elapsed = time - begin;
    const double now = rate + acceleration * elapsed;
    return {drive(start, per_unit, (rate + now) / 2 * elapsed), {now * per_unit.speed, now * per_unit.turn_rate}};
  }
};

}  // namespace detail

/// A path in the plane with a time for each of its poses. `time_path` makes one.
class Trajectory {
 public:
  /// In seconds.
  [[nodiscard]] double duration() const { return duration_; }

  /// The setpoint `time` seconds from the start. Before the start and after the end, the robot stands still there.
  /// @throws InputError unless the time is finite.
  [[nodiscard]] Setpoint at(double time) const {
    if (detail::require_finite(time, "time") >= duration_ || phases_.empty()) return {goal_, {}};
    if (time <= 0) return {phases_.front().start, {}};
    return std::prev(std::ranges::upper_bound(phases_, time, {}, &detail::Phase::begin))->at(time);
  }

 private:
  friend detail::Access;

  Trajectory(std::vector<detail::Phase> phases, double duration, const Pose& goal)
      : phases_{std::move(phases)}, duration_{duration}, goal_{goal} {}

  std::vector<detail::Phase> phases_;
  double duration_;
  Pose goal_;
};

}  // namespace kinopath
