#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/control/unicycle.hpp>
#include <kinopath/geometry/spiral.hpp>

namespace kinopath {

/// Where a robot should be at some moment, and how it should be moving.
struct Setpoint {
  Pose pose{};
  Twist twist{};
};

namespace detail {

/// A stretch of time with one move and one acceleration. Its progress is in metres, or in radians for a spin.
struct Phase {
  double begin;              ///< In seconds from the start of the trajectory.
  BodyMove per_unit;         ///< The move that one unit of progress makes, at the first steering angle.
  double rate;               ///< Of progress, at first.
  double acceleration;       ///< Of progress.
  double sweep = 0;          ///< Of the steering angle, for each unit of progress. See `Spiral`.
  double wheelbase = 1;      ///< Of that spiral.
  double steering_rate = 0;  ///< In rad/s, of a car that stands while it steers.

  [[nodiscard]] Pose pose_at(double time) const { return Spiral{per_unit, sweep, wheelbase}.after(progress_at(time)); }

  [[nodiscard]] SlidingTwist twist_at(double time) const {
    const BodyMove rates = rates_at(time);
    const double speed = rate_at(time) * rates.travel;
    const double turn_rate = rate_at(time) * rates.turn;
    if (!per_unit.bearing) return {speed, 0, turn_rate};
    const double slip = *per_unit.bearing - pose_at(time).heading;
    return {speed * std::cos(slip), speed * std::sin(slip), turn_rate};
  }

  [[nodiscard]] double curvature_at(double time) const {
    const BodyMove rates = rates_at(time);
    return per_unit.bearing || rates.turn == 0 ? 0 : rates.turn / rates.travel;
  }

 private:
  [[nodiscard]] double rate_at(double time) const { return rate + acceleration * (time - begin); }
  [[nodiscard]] double progress_at(double time) const { return (rate + rate_at(time)) / 2 * (time - begin); }

  [[nodiscard]] BodyMove rates_at(double time) const {
    return Spiral{per_unit, sweep * progress_at(time) + steering_rate * (time - begin), wheelbase}.rates_at(1);
  }
};

}  // namespace detail

/// A path in the plane with a time for each of its poses. `time_path` and `plan_trajectory` make one.
class Trajectory {
 public:
  /// For the library's own functions.
  Trajectory(std::vector<detail::Phase> phases, double duration, const Pose& goal, double wheelbase = 0,
             const Twist& start_twist = {})
      : phases_{std::move(phases)},
        duration_{duration},
        goal_{goal},
        wheelbase_{wheelbase},
        start_twist_{start_twist} {}

  /// In seconds.
  [[nodiscard]] double duration() const { return duration_; }

  /// The setpoint `time` seconds from the start. Before the start and after the end, the robot stands still there.
  /// @throws InputError unless the time is finite.
  [[nodiscard]] Setpoint at(double time) const {
    if (detail::require_finite(time, "time") >= duration_ || phases_.empty()) return {goal_, {}};
    if (time <= 0) return {phases_.front().per_unit.start, time == 0 ? start_twist_ : Twist{}};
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

  /// In 1/m, as the robot is steered, even while it stands. It is infinite in a turn on the spot, and 0 in a slide.
  /// @throws InputError unless the time is finite.
  [[nodiscard]] double curvature_at(double time) const {
    const double moment = std::min(std::max(detail::require_finite(time, "time"), 0.0), duration_);
    return phases_.empty() ? 0 : phase_at(moment).curvature_at(moment);
  }

  /// That of the `TimingOptions`, in metres. It is 0 unless the robot is a car.
  [[nodiscard]] double wheelbase() const { return wheelbase_; }

  /// A car's steering angle, whose tangent is its wheelbase times the curvature. With no wheelbase it is 0.
  /// @throws InputError unless the time is finite.
  [[nodiscard]] double steering_at(double time) const {
    const double curvature = curvature_at(time);
    return wheelbase_ > 0 ? std::atan(wheelbase_ * curvature) : 0;
  }

 private:
  [[nodiscard]] const detail::Phase& phase_at(double time) const {
    const auto is_before = [](double moment, const detail::Phase& phase) { return moment < phase.begin; };
    return *(std::upper_bound(phases_.begin() + 1, phases_.end(), time, is_before) - 1);
  }

  std::vector<detail::Phase> phases_;
  double duration_;
  Pose goal_;
  double wheelbase_;
  Twist start_twist_;
};

/// All that a trajectory says of one moment.
struct TrajectoryRow {
  double time = 0;  ///< In seconds from the start.
  Pose pose{};
  Twist twist{};
  double sideways_speed = 0;  ///< In m/s to the left, of a base that slides.
  double steering = 0;        ///< In radians, of a car with a wheelbase.
};

/// A row every `period` seconds from 0. The last is the first at or past the end.
/// @throws InputError unless the period is positive, and gives at most ten million rows.
template <class = void>
[[nodiscard]] std::vector<TrajectoryRow> trajectory_rows(const Trajectory& trajectory, double period) {
  constexpr double most_rows = 1e7;
  const double count = std::ceil(trajectory.duration() / detail::require_positive(period, "period")) + 1;
  if (count > most_rows) {
    throw InputError{"a period of " + detail::to_text(period) + " s would give " + detail::to_text(count) +
                     " rows, and at most ten million are allowed"};
  }
  std::vector<TrajectoryRow> rows;
  rows.reserve(static_cast<std::size_t>(count));
  while (rows.empty() || rows.back().time < trajectory.duration()) {
    const double time = static_cast<double>(rows.size()) * period;
    const auto [pose, twist] = trajectory.at(time);
    rows.push_back({time, pose, twist, trajectory.sideways_speed_at(time), trajectory.steering_at(time)});
  }
  return rows;
}

}  // namespace kinopath
