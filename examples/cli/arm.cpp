#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include <kinopath/geometry/hull.hpp>
#include <kinopath/io/arm_problems.hpp>
#include <kinopath/io/picture.hpp>
#include <kinopath/io/urdf.hpp>
#include <kinopath/sampling.hpp>
#include <kinopath/smoothing.hpp>
#include <kinopath/worlds/arm_checker.hpp>

#include "arm_arguments.hpp"
#include "console.hpp"
#include "report.hpp"
#include "stopwatch.hpp"
#include "values.hpp"

namespace cli {
namespace {

using JointPath = kp::Path<kp::JointSpace::Motion>;

/// Names from a file must not steer the terminal.
std::string without_controls(std::string text) {
  for (char& c : text) {
    if (static_cast<unsigned char>(c) < ' ' || c == '\x7F') c = '?';
  }
  return text;
}

kp::Arm read_arm(const ArmArguments& arguments, const kp::ArmProblems& problems) {
  kp::ArmDescription description = kp::read_urdf(arguments.robot, arguments.srdf, warn);
  for (const std::string& pair : arguments.contacts) {
    if (std::count(pair.begin(), pair.end(), ',') != 1)
      throw kp::InputError{without_controls("--allow-contact must be LINK,LINK, but is '" + pair + "'")};
    description.allowed_contacts.emplace_back(pair.substr(0, pair.find(',')), pair.substr(pair.find(',') + 1));
  }
  description.moving_joints = problems.joints;
  try {
    return kp::Arm{description};
  } catch (const kp::InputError& error) {
    throw kp::InputError{without_controls(arguments.robot + ": " + error.what())};
  }
}

kp::Result<JointPath> find_path(const kp::ArmChecker& checker, const kp::ArmProblem& problem,
                                const std::string& planner, const kp::Budget& budget, const CommonArguments& common) {
  constexpr double step = 1.3;  // In radians. An arm's checks are so quick that long steps pay.
  const kp::JointSpace& space = checker.arm().space();
  const auto& [start, goal, scene] = problem;
  if (planner == "rrt") return kp::rrt(space, checker, start, goal, {budget, common.seed, step});
  if (planner == "rrt-star") return kp::rrt_star(space, checker, start, goal, {budget, common.seed, step});
  if (planner == "prm")
    return kp::Prm{space, checker, {.is_lazy = true, .seed = common.seed}}.plan(start, goal, budget);
  return kp::rrt_connect(space, checker, start, goal, {budget, common.seed});
}

kp::Result<JointPath> plan_motion(const kp::ArmChecker& checker, const kp::ArmProblem& problem,
                                  const ArmArguments& arguments, const CommonArguments& common) {
  const kp::JointSpace& space = checker.arm().space();
  const kp::Budget budget = budget_of(common);
  auto result = find_path(checker, problem, arguments.planner, budget, common);
  if (!result || arguments.smoother == "none") return result;
  result.value =
      shortcut(space, checker, *result, kp::ShortcutOptions::for_arms({.cancel = budget.cancel}, common.seed));
  if (arguments.smoother != "chomp") return result;
  // Less than the defaults: the path is already free and short, and an arm works close to things.
  return kp::chomp(space, checker, *result,
                   {.budget = {.iterations = 200, .cancel = budget.cancel},
                    .seed = common.seed,
                    .waypoints = 50,
                    .preferred_clearance = 0.05});
}

/// Joined by straight lines, so an angle that wraps runs on past pi.
std::vector<Eigen::VectorXd> unwrapped(const kp::JointSpace& space, const JointPath& path) {
  std::vector waypoints{path.start()};
  for (const auto& motion : path.motions()) waypoints.push_back(space.connect(waypoints.back(), motion.to).to);
  return waypoints;
}

/// The outline of an obstacle from above: the hull of its farthest points in many directions.
kp::Polygon shadow_of(const kp::Obstacle& obstacle) {
  constexpr int directions = 64;
  const kp::Vector<3>& half = obstacle.half_size();
  std::vector<kp::Point> points;
  for (int i = 0; i < directions; ++i) {
    const double angle = kp::two_pi * (i + 0.5) / directions;
    const kp::Vector<3> outward{std::cos(angle), std::sin(angle), 0};
    const kp::Vector<3> local = obstacle.pose().rotation.transpose() * outward;
    kp::Vector<3> farthest;
    for (int axis = 0; axis < 3; ++axis) farthest[axis] = std::copysign(half[axis], local[axis]);
    if (obstacle.shape() == kp::Obstacle::Shape::cylinder) farthest.head<2>() = half.x() * local.head<2>().normalized();
    points.emplace_back((obstacle.pose() * farthest + obstacle.rounding() * outward).head<2>());
  }
  return {kp::convex_hull(points)};
}

/// The way of the arm's last sphere, from above.
std::vector<kp::Point> trace_of_tip(const kp::Arm& robot, const JointPath& path) {
  constexpr int steps = 200;
  std::vector<kp::Point> trace;
  for (int i = 0; i <= steps; ++i) {
    const std::vector<kp::Sphere> spheres = robot.spheres(path.at(path.length() * i / steps));
    if (!spheres.empty()) trace.emplace_back(spheres.back().centre.head<2>());
  }
  return trace;
}

void draw_from_above(const kp::Arm& robot, const kp::ArmProblem& problem, const kp::Result<JointPath>& path,
                     const std::string& title, const std::string& file) {
  constexpr double border = 0.1;  // In metres. An arm with no body still gets a picture.
  const kp::Box<3> workspace = robot.workspace().grown(border);
  kp::Picture picture{kp::Box<2>{workspace.min.head<2>(), workspace.max.head<2>()}, {.title = title}};
  for (const kp::Obstacle& obstacle : problem.scene)
    picture.add_polygon(shadow_of(obstacle), {.fill = "#2f3742", .opacity = 0.3});
  for (const auto& [centre, radius] : robot.spheres(problem.start))
    picture.add_disc(centre.head<2>(), radius, kp::styles::start());
  for (const auto& [centre, radius] : robot.spheres(problem.goal))
    picture.add_disc(centre.head<2>(), radius, kp::styles::goal());
  if (path) picture.add_line(trace_of_tip(robot, *path), kp::styles::path());
  picture.save(file);
}

/// Says what touches at an end that is blocked.
void explain_blocked_end(const kp::ArmChecker& checker, const kp::ArmProblem& problem, kp::Status status,
                         const std::string& name) {
  if (status == kp::Status::start_blocked)
    warn(name + ".start: " + checker.contact_at(problem.start).value_or("it grazes"));
  if (status == kp::Status::goal_blocked)
    warn(name + ".goal: " + checker.contact_at(problem.goal).value_or("it grazes"));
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
  const kp::ArmProblems all = kp::read_arm_problems(arguments.problems, warn);
  const kp::Arm robot = read_arm(arguments, all);
  const auto name = [&](std::size_t i) { return arguments.problems + ": problems[" + std::to_string(i) + "]"; };
  for (std::size_t i = 0; i < all.problems.size(); ++i) {
    robot.validate(all.problems[i].start, name(i) + ".start");
    robot.validate(all.problems[i].goal, name(i) + ".goal");
  }

  bool is_all_solved = true;
  bool has_warned_of_soft_limits = false;
  for (std::size_t i = 0; i < all.problems.size(); ++i) {
    const kp::ArmProblem& problem = all.problems[i];
    const kp::ArmChecker checker{robot, problem.scene};
    const Stopwatch stopwatch;
    const auto path = plan_motion(checker, problem, arguments, common);
    const double taken = stopwatch.seconds();
    Report report{path.status, taken};
    if (path) {
      report.add_number("length", path->length());
      report.add_json("waypoints", json_array(unwrapped(robot.space(), *path),
                                              [](const auto& state) { return json_array(state, json_number); }));
      if (!has_warned_of_soft_limits) has_warned_of_soft_limits = warn_of_soft_limits(robot, *path, name(i));
    }
    explain_blocked_end(checker, problem, path.status, name(i));
    report.print(common);
    is_all_solved &= path.status == kp::Status::solved;
    if (i == 0 && !common.svg.empty())
      draw_from_above(robot, problem, path, name_of(arguments.robot) + " from above: " + report.summary(), common.svg);
  }
  return is_all_solved;
}

}  // namespace cli
