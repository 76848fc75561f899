#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include <kinopath/control/follower.hpp>
#include <kinopath/core/random.hpp>
#include <kinopath/spaces/concepts.hpp>

namespace kinopath {

/// For `simulate`.
struct SimulationOptions {
  std::optional<Pose> start{};  ///< Where the robot really is. The default is the start of the trajectory.
  double period = 0.01;         ///< Seconds between commands.
  double settling_time = 2;     ///< The most seconds to go on after the trajectory's end, while the robot still moves.

  /// The robot keeps these, whatever it is told. With a `wheelbase` it is an Ackermann car. With no limits it can do
  /// anything at once.
  std::optional<TimingOptions> limits{};

  double noise = 0;  ///< The standard deviation of the pose that the tracker is told, in metres and in radians.
  double delay = 0;  ///< The seconds before a command acts, to the nearest period.
  std::optional<double> assumed_delay{};  ///< What the tracker allows for. The default is the true delay.
  std::uint64_t seed = default_seed;      ///< Of the noise.
};

/// The true pose at some moment, and the command that is in effect from then until the next step.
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
  std::vector<double> steering_angles{};  ///< For a robot with a wheelbase: the true angle at each step.
};

namespace detail {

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

/// The robot of a simulation: its sensor is noisy, its commands are late, and its motors have limits.
template <class = void>
class SimulatedRobot {
 public:
  SimulatedRobot(const Pose& pose, const BaseCommand& motion, const SimulationOptions& options)
      : pose_{pose},
        period_{options.period},
        noise_{require_non_negative(options.noise, "noise")},
        random_{options.seed},
        on_their_way_{periods_in(options.delay, options.period, "delay"), motion},
        actuators_{options.limits, motion} {}

  [[nodiscard]] const Pose& pose() const { return pose_; }
  [[nodiscard]] double steering() const { return actuators_.motion().steering; }

  [[nodiscard]] Pose measured_pose() {
    if (noise_ == 0) return pose_;
    return {pose_.x + noise_ * random_.normal(), pose_.y + noise_ * random_.normal(),
            pose_.heading + noise_ * random_.normal()};
  }

  /// Takes a command, and moves for a period. Gives what it did.
  BaseCommand step(const BaseCommand& command) {
    const BaseCommand motion = actuators_.follow(on_their_way_.exchange(command), period_);
    pose_ = moved(pose_, motion.twist, period_);
    return motion;
  }

 private:
  Pose pose_;
  double period_;
  double noise_;
  Random random_;
  DelayLine<> on_their_way_;
  Actuators actuators_;
};

[[nodiscard]] inline bool is_still(const SlidingTwist& twist) {
  constexpr double at_rest = 1e-4;  // In m/s and rad/s.
  return std::hypot(twist.speed, twist.sideways_speed, twist.turn_rate) < at_rest;
}

}  // namespace detail

/// Drives a robot along a trajectory, in the open, under a tracker in a `Follower`. The robot is a differential base,
/// an Ackermann car if its limits have a wheelbase, or an omnidirectional base if the trajectory slides. The follower
/// starts one delay early, so that the steps have the trajectory's times.
/// @throws InputError if an option is out of range, or the run would take over ten million steps.
template <class Void = void>
[[nodiscard]] Run simulate(const Trajectory& trajectory, const LyapunovTracker& tracker,
                           const SimulationOptions& options = {}) {
  constexpr double filter_time = 0.3;  // In seconds. At 100 Hz it leaves an eighth of the noise.
  const double period = detail::require_positive(options.period, "period");
  const double end = trajectory.duration() + detail::require_non_negative(options.settling_time, "settling_time");
  const double assumed_delay = options.assumed_delay.value_or(options.delay);
  const std::size_t early_steps =
      detail::periods_in(assumed_delay, period, options.assumed_delay ? "assumed_delay" : "delay");
  Follower<Void> follower{
      trajectory, tracker, {options.limits, period, assumed_delay, options.noise > 0 ? filter_time : 0}};
  const double last_time =
      (options.limits ? end / detail::slowest_pace : end) + options.delay + detail::longest_stop(options.limits);
  if (last_time / period > 1e7)
    detail::refuse("the number of steps of a run", "at most 1e7", std::ceil(last_time / period));

  const BaseCommand first_motion = detail::first_motion_of(trajectory, options.limits);
  const Pose start = options.start.value_or(trajectory.at(0).pose);
  const double head_start = static_cast<double>(early_steps) * period;
  detail::SimulatedRobot<Void> robot{detail::moved(start, first_motion.twist, -head_start), first_motion, options};
  for (std::size_t step = 0; step < early_steps; ++step) robot.step(follower.command(robot.measured_pose()));

  const bool is_sliding = trajectory.slides();
  Run run;
  for (std::size_t step = 0;; ++step) {
    const double time = static_cast<double>(step) * period;
    const Pose pose = robot.pose();
    const double steering = robot.steering();
    run.final_error = (pose.position() - trajectory.at(time).pose.position()).norm();
    run.greatest_error = std::max(run.greatest_error, run.final_error);
    const double progress = time - follower.lag();
    const BaseCommand command = progress < end ? follower.command(robot.measured_pose()) : BaseCommand{{}, steering};
    SlidingTwist twist = robot.step(command).twist;
    const bool is_over =
        progress >= trajectory.duration() && detail::is_still(command.twist) && detail::is_still(twist);
    if (is_over) twist = {};
    run.steps.push_back({time, pose, {twist.speed, twist.turn_rate}});
    if (is_sliding) run.sideways_speeds.push_back(twist.sideways_speed);
    if (options.limits && options.limits->wheelbase > 0) run.steering_angles.push_back(steering);
    if (is_over) return run;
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
