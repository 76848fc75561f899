#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <optional>
#include <vector>

#include <kinopath/control/tracker.hpp>
#include <kinopath/spaces/concepts.hpp>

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
  std::vector<double> sideways_speeds{};  ///< For a trajectory that slides: the rest of each step's command, in m/s.
};

namespace detail {

/// The twist that leads from one pose to the next in a period. Holding the twist of the moment instead would overshoot
/// every change of speed or curvature.
template <class = void>
[[nodiscard]] SlidingTwist mean_twist(const Pose& now, const Pose& next, double period) {
  const double turn = wrap_angle(next.heading - now.heading);
  const Point chord = Frame{{now.x, now.y, now.heading + turn / 2}}.to_local(next.position());
  return {chord.x() / sinc(turn / 2) / period, chord.y() / sinc(turn / 2) / period, turn / period};
}

/// Whether the body stays free from one step of a run until the next.
template <class Checker>
[[nodiscard]] bool is_step_free(const Checker& checker, const Run& run, std::size_t step, double period) {
  constexpr double least_travel = 1e-12;
  const auto& [time, pose, command] = run.steps[step];
  if constexpr (MoveChecker<Checker>) {
    if (run.sideways_speeds.empty() || step + 1 == run.steps.size())
      return checker.is_free(BodyMove{pose, command.speed * period, command.turn_rate * period});
    return checker.is_free(BodyMove::sliding(pose, run.steps[step + 1].pose));
  } else {
    if (!run.sideways_speeds.empty()) throw InputError{"a trajectory that slides needs a checker of a BodyMove"};
    const double travel = command.speed * period;
    return checker.is_free(
        Piece{pose, std::abs(travel) > least_travel ? command.turn_rate / command.speed : 0, travel});
  }
}

}  // namespace detail

/// Drives a robot along a trajectory under a tracker, in the open. The robot is a unicycle, or an omnidirectional base
/// if the trajectory slides.
/// @throws InputError if an option is out of range, or the run would take over ten million steps.
template <class = void>
[[nodiscard]] Run simulate(const Trajectory& trajectory, const LyapunovTracker& tracker,
                           const SimulationOptions& options = {}) {
  constexpr double at_rest = 1e-4;  // In m/s and rad/s.
  const double period = detail::require_positive(options.period, "period");
  const double end = trajectory.duration() + detail::require_non_negative(options.settling_time, "settling_time");
  if (end / period > 1e7) detail::refuse("the number of steps of a run", "at most 1e7", std::ceil(end / period));
  const bool is_sliding = trajectory.slides();
  const auto command_at = [&](const Pose& pose, const Pose& target, double time) -> SlidingTwist {
    const SlidingTwist held = detail::mean_twist(target, trajectory.at(time + period).pose, period);
    const Setpoint setpoint{target, {held.speed, held.turn_rate}};
    if (is_sliding) return tracker.sliding_command(pose, setpoint, held.sideways_speed);
    const Twist twist = tracker.command(pose, setpoint);
    return {twist.speed, 0, twist.turn_rate};
  };

  Run run;
  Pose pose = options.start.value_or(trajectory.at(0).pose);
  for (std::size_t step = 0;; ++step) {
    const double time = static_cast<double>(step) * period;
    const Pose target = trajectory.at(time).pose;
    SlidingTwist command = command_at(pose, target, time);
    run.final_error = (pose.position() - target.position()).norm();
    run.greatest_error = std::max(run.greatest_error, run.final_error);
    const bool is_still = std::hypot(command.speed, command.sideways_speed, command.turn_rate) < at_rest;
    const bool is_over = (time >= trajectory.duration() && is_still) || time >= end;
    if (is_over) command = {};
    run.steps.push_back({time, pose, {command.speed, command.turn_rate}});
    if (is_sliding) run.sideways_speeds.push_back(command.sideways_speed);
    if (is_over) return run;
    pose = is_sliding ? slide(pose, command, period) : drive(pose, run.steps.back().command, period);
  }
}

/// The same among obstacles. The robot drives on through any that it meets, so look at `first_contact`: a path that
/// grazes a wall leaves no room for a tracking error. The checker is asked about the whole motion of every step.
template <class Checker>
  requires requires(const Checker& checker, const Piece& piece) {
    { checker.is_free(piece) } -> std::convertible_to<bool>;
    { checker.clearance(piece.start) } -> std::convertible_to<double>;
  }
[[nodiscard]] Run simulate(const Trajectory& trajectory, const LyapunovTracker& tracker, const Checker& checker,
                           const SimulationOptions& options = {}) {
  Run run = simulate(trajectory, tracker, options);
  for (std::size_t step = 0; step < run.steps.size(); ++step) {
    const double clearance = checker.clearance(run.steps[step].pose);
    run.least_clearance = std::min(run.least_clearance, clearance);
    if (!run.first_contact && (clearance < 0 || !detail::is_step_free(checker, run, step, options.period)))
      run.first_contact = run.steps[step].time;
  }
  return run;
}

}  // namespace kinopath
