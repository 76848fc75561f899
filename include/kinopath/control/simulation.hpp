#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <optional>
#include <vector>

#include <kinopath/control/tracker.hpp>

namespace kinopath {

/// For `simulate`.
struct SimulationOptions {
  std::optional<Pose> start{};  ///< Where the robot really is. The default is the start of the trajectory.
  double period = 0.01;         ///< Seconds between commands.
  double settling_time = 2;     ///< The most seconds to go on after the trajectory's end, while the robot still moves.
};

/// The true pose at some moment, and the command that is held from then until the next step.
struct RunStep {
  double time = 0;
  Pose pose{};
  Twist command{};
};

/// What a simulated robot did. Distances are in metres.
struct Run {
  std::vector<RunStep> steps{};           ///< The last is at rest.
  double greatest_error = 0;              ///< From the setpoint of the same moment.
  double final_error = 0;                 ///< From the goal.
  double least_clearance = infinity;      ///< Among the steps. Negative inside an obstacle.
  std::optional<double> first_contact{};  ///< The time of the first step at or after which it touches an obstacle.
};

namespace detail {

/// The setpoint at `time`, with the mean twist of the period that follows. Holding the twist of the moment instead
/// would overshoot every change of speed or curvature.
[[nodiscard]] inline Setpoint held_setpoint(const Trajectory& trajectory, double time, double period) {
  const Pose now = trajectory.at(time).pose;
  const Pose next = trajectory.at(time + period).pose;
  const double turn = wrap_angle(next.heading - now.heading);
  const Point chord{std::cos(now.heading + turn / 2), std::sin(now.heading + turn / 2)};
  return {now, {chord.dot(next.position() - now.position()) / sinc(turn / 2) / period, turn / period}};
}

}  // namespace detail

/// Drives a unicycle along a trajectory under a tracker, in the open.
/// @throws InputError if an option is out of range, or the run would take over ten million steps.
[[nodiscard]] inline Run simulate(const Trajectory& trajectory, const LyapunovTracker& tracker,
                                  const SimulationOptions& options = {}) {
  constexpr double at_rest = 1e-4;  // In m/s and rad/s.
  const double period = detail::require_positive(options.period, "period");
  const double end = trajectory.duration() + detail::require_non_negative(options.settling_time, "settling_time");
  if (end / period > 1e7) detail::refuse("the number of steps of a run", "at most 1e7", std::ceil(end / period));

  Run run;
  Pose pose = options.start.value_or(trajectory.at(0).pose);
  for (std::size_t step = 0;; ++step) {
    const double time = static_cast<double>(step) * period;
    const Setpoint setpoint = detail::held_setpoint(trajectory, time, period);
    const Twist command = tracker.command(pose, setpoint);
    run.final_error = (pose.position() - setpoint.pose.position()).norm();
    run.greatest_error = std::max(run.greatest_error, run.final_error);
    const bool has_settled = time >= trajectory.duration() && std::hypot(command.speed, command.turn_rate) < at_rest;
    if (has_settled || time >= end) {
      run.steps.push_back({time, pose, {}});
      return run;
    }
    run.steps.push_back({time, pose, command});
    pose = drive(pose, command, period);
  }
}

/// The same among obstacles. The robot drives on through any that it meets, so look at `first_contact`: a path that
/// grazes a wall leaves no room for a tracking error. The checker is asked about the whole arc of every step.
template <class Checker>
  requires requires(const Checker& checker, const Piece& piece) {
    { checker.is_free(piece) } -> std::convertible_to<bool>;
    { checker.clearance(piece.start) } -> std::convertible_to<double>;
  }
[[nodiscard]] Run simulate(const Trajectory& trajectory, const LyapunovTracker& tracker, const Checker& checker,
                           const SimulationOptions& options = {}) {
  Run run = simulate(trajectory, tracker, options);
  for (const auto& [time, pose, command] : run.steps) {
    const double clearance = checker.clearance(pose);
    run.least_clearance = std::min(run.least_clearance, clearance);
    const double travel = command.speed * options.period;
    const Piece arc{pose, std::abs(travel) > 1e-12 ? command.turn_rate / command.speed : 0, travel};
    if (!run.first_contact && (clearance < 0 || !checker.is_free(arc))) run.first_contact = time;
  }
  return run;
}

}  // namespace kinopath
