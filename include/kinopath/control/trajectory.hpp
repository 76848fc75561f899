#pragma once

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include <kinopath/control/unicycle.hpp>
#include <kinopath/geometry/body_move.hpp>

namespace kinopath {

/// Where a robot should be at some moment, and how it should be moving.
struct Setpoint {
  Pose pose{};
  Twist twist{};
};

namespace detail {

/// A stretch of time with one move and one acceleration. Its progress is in metres, or in radians for a spin.
struct Phase {
  double begin;         ///< In seconds from the start of the trajectory.
  BodyMove per_unit;    ///< The move that one unit of progress makes.
  double rate;          ///< Of progress, at first.
  double acceleration;  ///< Of progress.

  [[nodiscard]] Pose pose_at(double time) const { return per_unit.after((rate + rate_at(time)) / 2 * (time - begin)); }

  [[nodiscard]] SlidingTwist twist_at(double time) const {
    const double speed = rate_at(time) * per_unit.travel;
    const double turn_rate = rate_at(time) * per_unit.turn;
    if (!per_unit.bearing) return {speed, 0, turn_rate};
    const double slip = *per_unit.bearing - pose_at(time).heading;
    return {speed * std::cos(slip), speed * std::sin(slip), turn_rate};
  }

 private:
  [[nodiscard]] double rate_at(double time) const { return rate + acceleration * (time - begin); }
};

}  // namespace detail

/// A path in the plane with a time for each of its poses. `time_path` makes one.
class Trajectory {
 public:
  /// For the library's own functions.
  Trajectory(std::vector<detail::Phase> phases, double duration, const Pose& goal)
      : phases_{std::move(phases)}, duration_{duration}, goal_{goal} {}

  /// In seconds.
  [[nodiscard]] double duration() const { return duration_; }

  /// The setpoint `time` seconds from the start. Before the start and after the end, the robot stands still there.
  /// @throws InputError unless the time is finite.
  [[nodiscard]] Setpoint at(double time) const {
    if (detail::require_finite(time, "time") >= duration_ || phases_.empty()) return {goal_, {}};
    if (time <= 0) return {phases_.front().per_unit.start, {}};
    const detail::Phase& phase = phase_at(time);
    const SlidingTwist twist = phase.twist_at(time);
    return {phase.pose_at(time), {twist.speed, twist.turn_rate}};
  }

  /// Whether the body ever moves other than along its heading, so that only an omnidirectional base can follow it.
  [[nodiscard]] bool slides() const {
    for (const detail::Phase& phase : phases_) {
      if (phase.per_unit.bearing) return true;
    }
    return false;
  }

  /// In m/s to the body's left: what the setpoint's twist leaves out.
  /// @throws InputError unless the time is finite.
  [[nodiscard]] double sideways_speed_at(double time) const {
    if (detail::require_finite(time, "time") >= duration_ || time <= 0) return 0;
    return phase_at(time).twist_at(time).sideways_speed;
  }

 private:
  [[nodiscard]] const detail::Phase& phase_at(double time) const {
    const auto is_before = [](double moment, const detail::Phase& phase) { return moment < phase.begin; };
    return *(std::upper_bound(phases_.begin(), phases_.end(), time, is_before) - 1);
  }

  std::vector<detail::Phase> phases_;
  double duration_;
  Pose goal_;
};

}  // namespace kinopath
