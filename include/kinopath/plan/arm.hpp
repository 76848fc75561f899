#pragma once

// One call that plans well for an arm, to a goal in joint space or to a pose: RRT-Connect, and then shortcuts.

#include <algorithm>
#include <cstdint>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include <kinopath/plan/detail/arm/pose_goals.hpp>
#include <kinopath/plan/detail/arm/tool_steps.hpp>
#include <kinopath/sampling/rrt_connect.hpp>
#include <kinopath/smoothing/shortcut.hpp>

namespace kinopath {

/// What is done to an arm's path once it is found.
enum class ArmSmoothing : std::uint8_t { shortcut, none };

/// What `plan_arm` and `plan_arm_to_pose` take.
struct ArmPlanOptions {
  /// An iteration is one sample, or one guess of inverse kinematics. The default is 1,000,000, of which at most 1,000
  /// go to finding a first solution.
  Budget budget{};
  std::uint64_t seed = default_seed;
  ArmSmoothing smoothing = ArmSmoothing::shortcut;

  /// For a pose: the path ends with a straight move of the link by this, in metres, in the link's own frame.
  /// {0, 0, 0.1} makes the last 10 cm along its z axis.
  Vector<3> approach{0, 0, 0};
};

namespace detail {

/// The steps that both kinds of goal share. What it is given must outlive it.
template <class Space = JointSpace>
class ArmQuery {
 public:
  using JointPath = Path<typename Space::Motion>;

  ArmQuery(const ArmChecker& checker, const Eigen::VectorXd& start, const ArmPlanOptions& options)
      : checker_{&checker},
        start_{&start},
        options_{&options},
        meter_{options.budget, default_max_samples},
        random_{options.seed},
        planner_{checker.arm().space()},
        tool_steps_{checker.arm()} {
    checker.arm().validate(start, "the start");
  }

  [[nodiscard]] Result<JointPath> to_state(const Eigen::VectorXd& goal) {
    checker_->arm().validate(goal, "the goal");
    if (options_->approach.norm() != 0)
      throw InputError{"an approach needs a goal that is a pose: use plan_arm_to_pose"};
    Result<JointPath> result = search({&goal, 1}, meter_.left());
    if (result.status == Status::goal_blocked) result.reason = {"at the goal, " + contact_in_words(*checker_, goal)};
    return finished(std::move(result));
  }

  /// Each round finds more solutions, and takes twice as long. The first takes only those that are near the start.
  [[nodiscard]] Result<JointPath> to_pose(const PoseGoal& goal) {
    constexpr double near_ratio = 1.3;  // A detour to the nearest solution is seldom longer than this.
    constexpr std::int64_t first_samples = 256;
    constexpr std::int64_t samples_for_a_guess = 16;  // They take about as long.
    Goals goals{*checker_, *start_, goal, options_->approach, options_->seed};
    if (!checker_->is_free(*start_)) return finished({.status = Status::start_blocked});
    Result<JointPath> result;
    find_first_goal(goals);
    if (goals.empty()) {
      std::tie(result.status, result.reason) = goals.failure(meter_);
      return finished(std::move(result));
    }

    std::int64_t samples = first_samples;
    add_goals(goals, Goals::Turns::nearest_to_start, samples / samples_for_a_guess);
    result = search(goals.states(near_ratio), samples);
    while (!result && may_go_on()) {
      add_goals(goals, Goals::Turns::nearest_to_start, samples / samples_for_a_guess);
      add_goals(goals, Goals::Turns::any, samples / samples_for_a_guess);
      samples = 2 * std::min(samples, unlimited_iterations / 2);
      result = search_together_and_apart(goals.states(infinity), samples);
    }
    if (result) result.value = goals.with_approach(*result);
    return finished(std::move(result));
  }

 private:
  using Goals = PoseGoals<Space>;

  void find_first_goal(Goals& goals) {
    const bool has_budget = options_->budget.seconds || options_->budget.iterations;
    const std::int64_t max_guesses = has_budget ? unlimited_iterations : default_max_guesses;
    for (std::int64_t i = 0; i < max_guesses && goals.empty() && !goals.is_hopeless() && meter_.next(); ++i)
      goals.guess(Goals::Turns::nearest_to_start, meter_);
  }

  void add_goals(Goals& goals, Goals::Turns turns, std::int64_t guesses) {
    for (std::int64_t i = 0; i < guesses && meter_.next(); ++i) goals.guess(turns, meter_);
  }

  [[nodiscard]] bool may_go_on() { return meter_.left() > 0 && !meter_.is_spent(); }

  /// Together, a goal in a tight place gets few samples if another lies in a wide space that the start cannot reach.
  [[nodiscard]] Result<JointPath> search_together_and_apart(std::span<const Eigen::VectorXd> goals,
                                                            std::int64_t samples) {
    constexpr std::int64_t tries_apart = 8;
    Result<JointPath> result = search(goals, samples);
    for (std::int64_t i = 0; i < tries_apart && !result && may_go_on(); ++i)
      result = search(goals.subspan(random_.index(goals.size()), 1), samples / tries_apart);
    return result;
  }

  [[nodiscard]] Result<JointPath> search(std::span<const Eigen::VectorXd> goals, std::int64_t samples) {
    const std::uint64_t seed = random_.bits();
    Result<JointPath> result =
        planner_.reach(*checker_, *start_, goals, {meter_.rest(std::min(samples, meter_.left())), seed}, tool_steps_);
    meter_.charge(result.statistics.iterations);
    nodes_ += static_cast<std::size_t>(result.statistics.nodes);
    if (result && options_->smoothing == ArmSmoothing::shortcut)
      result.value = shortcut(checker_->arm().space(), *checker_, std::move(*result.value),
                              ShortcutOptions::for_arms(meter_.rest(), seed));
    return result;
  }

  [[nodiscard]] Result<JointPath> finished(Result<JointPath> result) const {
    if (result.status == Status::start_blocked)
      result.reason = {"at the start, " + contact_in_words(*checker_, *start_)};
    if (!result && result.reason.text.empty()) {
      result.status = meter_.reason();
      result.reason = {"both ends are free, but the search ended before it found a way between them"};
    }
    result.statistics = meter_.statistics(nodes_);
    return result;
  }

  const ArmChecker* checker_;
  const Eigen::VectorXd* start_;
  const ArmPlanOptions* options_;
  BudgetMeter meter_;
  Random random_;
  RrtConnect<Space> planner_;
  ToolSteps<> tool_steps_;
  std::size_t nodes_ = 0;
};

}  // namespace detail

/// A short path for an arm between two states, proved free. Every failure has a `reason`.
/// @throws InputError if an end is not a state within the arm's limits, or an option is out of range.
template <class Query = detail::ArmQuery<>>
[[nodiscard]] Result<Path<JointSpace::Motion>> plan_arm(const ArmChecker& checker, const Eigen::VectorXd& start,
                                                        const Eigen::VectorXd& goal,
                                                        const ArmPlanOptions& options = {}) {
  return Query{checker, start, options}.to_state(goal);
}

/// The same to a pose of a link. It searches towards several free solutions of inverse kinematics at once, and prefers
/// those that are near the start. Where there is none, the status and the `reason` are those of `inverse_kinematics`.
/// @throws InputError also if there is no such link, or the goal is not valid.
template <class Query = detail::ArmQuery<>>
[[nodiscard]] Result<Path<JointSpace::Motion>> plan_arm_to_pose(const ArmChecker& checker, const Eigen::VectorXd& start,
                                                                const PoseGoal& goal,
                                                                const ArmPlanOptions& options = {}) {
  return Query{checker, start, options}.to_pose(goal);
}

}  // namespace kinopath
