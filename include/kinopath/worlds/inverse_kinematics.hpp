#pragma once

// Inverse kinematics (IK) for any serial chain of revolute, continuous, prismatic and mimic joints.

#include <cstdint>
#include <optional>

#include <kinopath/worlds/detail/kinematics/collisions.hpp>
#include <kinopath/worlds/detail/kinematics/restarts.hpp>

namespace kinopath {

/// What `inverse_kinematics` takes.
struct InverseKinematicsOptions {
  Budget budget{};  ///< An iteration is one guess: yours, and then random ones. The default is 1,000.
  std::uint64_t seed = default_seed;
};

/// A state that puts a link at its goal, or else how near the arm got.
struct InverseKinematicsResult : Result<Eigen::VectorXd> {
  Eigen::VectorXd nearest{};  ///< The answer if there is one, and else the state that came nearest, which may collide.
  PoseError error{};          ///< At that state.
};

/// How far a state leaves a link from its goal.
/// @throws InputError if there is no such link, or the state or the goal is not valid.
template <class = void>
[[nodiscard]] PoseError pose_error(const Arm& arm, const PoseGoal& goal, const Eigen::VectorXd& state) {
  detail::require_goal(goal);
  const Transform pose = arm.pose_of(goal.link, state);
  return {(goal.pose.translation - pose.translation).norm(),
          detail::turn_to(pose.rotation, goal.pose.rotation, goal.match).norm()};
}

namespace detail {

/// The first solution that `admits`. It asks `is_hopeless` before each guess.
template <class Admits, class IsHopeless, class Stream = Restarts<>>
[[nodiscard]] InverseKinematicsResult first_solution(const Arm& arm, const PoseGoal& goal, const Eigen::VectorXd& guess,
                                                     const InverseKinematicsOptions& options, const Admits& admits,
                                                     const IsHopeless& is_hopeless) {
  BudgetMeter meter{options.budget, default_max_guesses};
  arm.validate(guess, "the guess");
  Stream restarts{arm, goal, guess, options.seed};
  InverseKinematicsResult result;
  while (!restarts.has_given_up() && !is_hopeless() && meter.next()) {
    auto solution = restarts.next();
    if (!solution) continue;
    restarts.chain().unwind(*solution, guess);
    if (!admits(*solution)) continue;
    const PoseError error = pose_error(arm, goal, *solution);
    return {{Status::solved, solution, true, meter.statistics(0)}, *solution, error};
  }
  const auto [nearest, error] = restarts.nearest();
  result.nearest = nearest;
  result.error = error;
  result.status = restarts.failure(meter);
  result.reason = restarts.miss_in_words(result.error);
  result.statistics = meter.statistics(0);
  return result;
}

}  // namespace detail

/// A state within the joints' limits that puts a link at its goal, with no regard for collisions. It descends from
/// `guess` by damped least squares, so a guess that is near a solution gives that one, and then restarts at random.
/// Joints that do not move the link keep their values, and the others take the turn that is nearest to the guess.
///
/// A failure is `no_path` if the goal is farther than the links add up to. Its `reason` says how near the link got.
/// @throws InputError if there is no such link, or the goal or the guess is not valid.
template <class = void>
[[nodiscard]] InverseKinematicsResult inverse_kinematics(const Arm& arm, const PoseGoal& goal,
                                                         const Eigen::VectorXd& guess,
                                                         const InverseKinematicsOptions& options = {}) {
  return detail::first_solution(
      arm, goal, guess, options, [](const Eigen::VectorXd&) { return true; }, [] { return false; });
}

/// The same, for a state that is free of collision. It is `goal_blocked` if the pose puts the link, or what is rigidly
/// joined to it, inside an obstacle. Where solutions collide, the `reason` names what touches.
template <class = void>
[[nodiscard]] InverseKinematicsResult inverse_kinematics(const ArmChecker& checker, const PoseGoal& goal,
                                                         const Eigen::VectorXd& guess,
                                                         const InverseKinematicsOptions& options = {}) {
  detail::SolutionFilter<> filter{checker, goal};
  InverseKinematicsResult result = detail::first_solution(
      checker.arm(), goal, guess, options, [&](const Eigen::VectorXd& solution) { return filter.admits(solution); },
      [&] { return filter.is_goal_blocked(); });
  if (!result && filter.has_refused()) result.reason = filter.reason();
  if (filter.is_goal_blocked()) result.status = Status::goal_blocked;
  return result;
}

}  // namespace kinopath
