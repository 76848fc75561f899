#include <algorithm>
#include <cstddef>
#include <string>
#include <variant>
#include <vector>

#include "arm_loading.hpp"
#include "arm_solver.hpp"
#include "console.hpp"
#include "report.hpp"

namespace cli {
namespace {

/// Names from a file must neither steer the terminal nor end a string of JSON.
std::string plain(std::string text) {
  for (char& c : text) {
    if (static_cast<unsigned char>(c) < ' ' || c == '\x7F' || c == '\\' || c == '"') c = '?';
  }
  return text;
}

void require_options(const ArmArguments& arguments, const CommonArguments& common) {
  const auto& [max_acceleration, max_speed, max_deviation, period] = arguments.timing;
  if (max_acceleration) require_positive(*max_acceleration, "--max-acceleration");
  if (max_speed) require_limit(*max_speed, "--max-speed");
  if (max_deviation) require_non_negative(*max_deviation, "--max-deviation");
  if (period) require_positive(*period, "--period");
  if (period && !common.is_json) warn("the trajectory of --period is printed only with --json");
  if (!arguments.view.empty()) static_cast<void>(numbers_of(arguments.view, "--view", "AZIMUTH[,ELEVATION]"));
  if (arguments.planner == "straight" && !arguments.smoother.empty() && arguments.smoother != "none")
    throw kp::InputError{"--smooth " + arguments.smoother + " would bend the line of --planner straight"};
}

/// The arm with all that it holds in a task.
kp::Arm arm_for(kp::Arm robot, const kp::ArmTask& task, const std::string& name) {
  try {
    for (const kp::HeldObject& object : task.held_objects) robot = robot.holding(object);
  } catch (const kp::InputError& error) {
    throw kp::InputError{plain(name + ".held_objects: " + error.what())};
  }
  return robot;
}

void require_task(const kp::Arm& robot, const kp::ArmTask& task, const ArmArguments& arguments,
                  const std::string& name) {
  robot.validate(task.start, name + ".start");
  if (const auto* goal = std::get_if<Eigen::VectorXd>(&task.goal)) {
    robot.validate(*goal, name + ".goal");
    if (arguments.planner == "straight") throw kp::InputError{name + " needs a goal_pose for --planner straight"};
    return;
  }
  const std::string& link = std::get<kp::PoseGoal>(task.goal).link;
  if (std::ranges::count(robot.links(), link) == 0)
    throw kp::InputError{plain(name + ".goal_pose.link: the arm has no link named " + link)};
  if (task.approach.norm() == 0) return;
  if (!arguments.planner.empty() && arguments.planner != "rrt-connect")
    throw kp::InputError{name + ".goal_pose.approach needs the default planner, and not --planner " +
                         arguments.planner};
  if (arguments.smoother == "chomp") throw kp::InputError{name + ".goal_pose.approach would be bent by --smooth chomp"};
}

/// Joined by straight lines, so an angle that wraps runs on past pi.
std::vector<Eigen::VectorXd> unwrapped(const kp::JointSpace& space, const JointPath& path) {
  std::vector waypoints{path.start()};
  for (const auto& motion : path.motions()) waypoints.push_back(space.connect(waypoints.back(), motion.to).to);
  return waypoints;
}

std::string json_of(const Eigen::VectorXd& state) { return json_array(state, json_number); }

Report report_of(const kp::Arm& robot, const ArmAnswer& answer, const ArmTimingArguments& timing) {
  Report report{answer.path.status, answer.seconds};
  if (!answer.path.reason.text.empty()) report.add_reason({plain(answer.path.reason.text)});
  if (!answer.path) return report;
  report.add_number("length", answer.path->length());
  report.add_json("waypoints", json_array(unwrapped(robot.space(), *answer.path), json_of));
  if (!answer.trajectory) return report;
  report.add_number("duration", answer.trajectory->duration());
  if (timing.period) {
    const auto row_at = [&](double time) { return json_of(answer.trajectory->at(time).position); };
    report.add_json("trajectory", json_array(answer.trajectory->sample_times(*timing.period), row_at));
  }
  return report;
}

/// Says so, and returns true, if a path goes where a safety controller would push a joint back.
bool warn_of_soft_limits(const kp::Arm& robot, const JointPath& path, const std::string& name) {
  for (const Eigen::VectorXd& state : unwrapped(robot.space(), path)) {
    for (Eigen::Index i = 0; const kp::Joint& joint : robot.joints()) {
      const double value = state[i++];
      if (value >= joint.soft_lower && value <= joint.soft_upper) continue;
      warn(name + ": joint " + joint.name +
           " passes a soft limit of its <safety_controller>, as later paths may too: only <limit> is kept");
      return true;
    }
  }
  return false;
}

}  // namespace

bool arm(const ArmArguments& arguments, const CommonArguments& common) {
  require_options(arguments, common);
  const kp::ArmTasks all = kp::read_arm_tasks(arguments.problems, load_mesh, warn);
  const ArmSource source{arguments.robot, arguments.srdf, arguments.contacts, arguments.packages, arguments.tolerance};
  const kp::Arm bare = load_arm(source, all.joints, all.held_joints);
  const auto name = [&](std::size_t i) { return arguments.problems + ": problems[" + std::to_string(i) + "]"; };
  std::vector<kp::Arm> robots;
  for (std::size_t i = 0; i < all.tasks.size(); ++i) {
    robots.push_back(arm_for(bare, all.tasks[i], name(i)));
    require_task(robots[i], all.tasks[i], arguments, name(i));
  }

  bool is_all_solved = true;
  bool has_warned_of_soft_limits = false;
  for (std::size_t i = 0; i < all.tasks.size(); ++i) {
    const ArmAnswer answer = solve_task(robots[i], all.tasks[i], arguments, common);
    if (answer.path && !has_warned_of_soft_limits)
      has_warned_of_soft_limits = warn_of_soft_limits(robots[i], *answer.path, name(i));
    if (!answer.contact.empty())
      warn(name(i) + (answer.path.status == kp::Status::start_blocked ? ".start: " : ".goal: ") + answer.contact);
    const Report report = report_of(robots[i], answer, arguments.timing);
    report.print(common);
    is_all_solved &= answer.path.status == kp::Status::solved;
    if (i == 0 && !common.svg.empty())
      draw_answer(robots[i], all.tasks[i], answer, name_of(arguments.robot) + ": " + report.summary(), arguments,
                  common);
  }
  return is_all_solved;
}

}  // namespace cli
