#include "arm_solver.hpp"

#include <variant>

#include <kinopath/plan/arm.hpp>
#include <kinopath/smoothing/chomp.hpp>
#include <kinopath/worlds/inverse_kinematics.hpp>

#include "console.hpp"
#include "stopwatch.hpp"

namespace cli {
namespace {

kp::Result<JointPath> plan_by_default(const kp::ArmChecker& checker, const kp::ArmTask& task,
                                      const ArmArguments& arguments, const CommonArguments& common) {
  kp::ArmPlanOptions options{.budget = budget_of(common), .seed = common.seed, .approach = task.approach};
  if (arguments.smoother == "none") options.smoothing = kp::ArmSmoothing::none;
  if (const auto* pose = std::get_if<kp::PoseGoal>(&task.goal))
    return kp::plan_arm_to_pose(checker, task.start, *pose, options);
  return kp::plan_arm(checker, task.start, std::get<Eigen::VectorXd>(task.goal), options);
}

/// These planners take one goal, so for a pose they get the first free solution.
kp::Result<JointPath> plan_by_name(const kp::ArmChecker& checker, const kp::ArmTask& task,
                                   const ArmArguments& arguments, const CommonArguments& common) {
  const kp::Budget budget = budget_of(common);
  Eigen::VectorXd goal;
  if (const auto* pose = std::get_if<kp::PoseGoal>(&task.goal)) {
    const auto solution = kp::inverse_kinematics(checker, *pose, task.start, {budget, common.seed});
    if (!solution) return {.status = solution.status, .reason = solution.reason};
    goal = *solution;
  } else {
    goal = std::get<Eigen::VectorXd>(task.goal);
  }
  auto result = sample_path(arguments.planner, {&checker}, task.start, goal, common);
  if (result && arguments.smoother != "none")
    result.value = shortcut(checker.arm().space(), checker, *result,
                            kp::ShortcutOptions::for_arms({.cancel = budget.cancel}, common.seed));
  return result;
}

kp::Result<JointPath> plan_motion(const kp::ArmChecker& checker, const kp::ArmTask& task, const ArmArguments& arguments,
                                  const CommonArguments& common) {
  if (arguments.planner == "straight")
    return kp::straight_move(checker, task.start, std::get<kp::PoseGoal>(task.goal), {budget_of(common)});
  const bool is_default = arguments.planner.empty() || arguments.planner == "rrt-connect";
  auto result =
      is_default ? plan_by_default(checker, task, arguments, common) : plan_by_name(checker, task, arguments, common);
  if (!result || arguments.smoother != "chomp") return result;
  // Less than the defaults: the path is already free and short, and an arm works close to things.
  return kp::chomp(checker.arm().space(), checker, *result,
                   {.budget = {.iterations = 200, .cancel = budget_of(common).cancel},
                    .seed = common.seed,
                    .waypoints = 50,
                    .preferred_clearance = 0.05});
}

kp::JointTimingOptions limits_of(const kp::Arm& robot, const ArmTimingArguments& timing) {
  auto limits = kp::JointTimingOptions::for_joints(robot.joints(), timing.max_acceleration.value());
  limits.max_speeds = limits.max_speeds.cwiseMin(timing.max_speed.value_or(kp::infinity));
  limits.max_deviation = timing.max_deviation.value_or(kp::infinity);
  return limits;
}

std::string contact_at_blocked_end(const kp::ArmChecker& checker, const kp::ArmTask& task, kp::Status status) {
  const Eigen::VectorXd* end = nullptr;
  if (status == kp::Status::start_blocked) end = &task.start;
  if (status == kp::Status::goal_blocked) end = std::get_if<Eigen::VectorXd>(&task.goal);
  return end == nullptr ? "" : checker.contact_at(*end).value_or("it grazes");
}

}  // namespace

bool CompiledChecker::is_free(const Eigen::VectorXd& state) const { return checker->is_free(state); }
bool CompiledChecker::is_free(const kp::JointSpace::Motion& motion) const { return checker->is_free(motion); }

ArmAnswer solve_task(const kp::Arm& robot, const kp::ArmTask& task, const ArmArguments& arguments,
                     const CommonArguments& common) {
  const kp::ArmChecker checker{robot, task.scene};
  const Stopwatch stopwatch;
  ArmAnswer answer{plan_motion(checker, task, arguments, common)};
  if (answer.path && arguments.timing.max_acceleration)
    answer.trajectory = kp::time_path(*answer.path, checker, limits_of(robot, arguments.timing));
  answer.seconds = stopwatch.seconds();
  answer.contact = contact_at_blocked_end(checker, task, answer.path.status);
  return answer;
}

}  // namespace cli
