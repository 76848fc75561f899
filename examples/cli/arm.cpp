#include <algorithm>
#include <string>
#include <vector>

#include <kinopath/geometry/detail/stretch.hpp>
#include <kinopath/geometry/hull.hpp>
#include <kinopath/io/arm_problems.hpp>
#include <kinopath/io/picture.hpp>
#include <kinopath/io/urdf.hpp>
#include <kinopath/sampling.hpp>
#include <kinopath/smoothing.hpp>
#include <kinopath/worlds/arm_checker.hpp>

#include "console.hpp"
#include "report.hpp"
#include "values.hpp"

namespace cli {
namespace {

using JointPath = kp::Path<kp::JointSpace::Motion>;

kp::Arm read_arm(const ArmArguments& arguments, const kp::ArmProblems& problems) {
  kp::ArmDescription description = kp::read_urdf(arguments.robot, arguments.srdf);
  for (const std::string& pair : arguments.contacts) {
    if (std::ranges::count(pair, ',') != 1)
      throw kp::InputError{"--allow-contact must be LINK,LINK, but is " + kp::detail::in_quotes(pair)};
    description.allowed_contacts.emplace_back(pair.substr(0, pair.find(',')), pair.substr(pair.find(',') + 1));
  }
  description.moving_joints = problems.joints;
  try {
    return kp::Arm{description};
  } catch (const kp::InputError& error) {
    kp::detail::refuse_file(arguments.robot, error.what());
  }
}

kp::Result<JointPath> plan_motion(const kp::ArmChecker& checker, const kp::ArmProblem& problem,
                                  const ArmArguments& arguments, const CommonArguments& common) {
  constexpr double step = 1.3;  // In radians. An arm's checks are so quick that long steps pay.
  const kp::JointSpace& space = checker.arm().space();
  const kp::Budget budget = budget_of(common);
  const auto& [start, goal, scene] = problem;
  const std::string& name = arguments.planner;
  auto result = name == "rrt"        ? kp::rrt(space, checker, start, goal, {budget, common.seed, step})
                : name == "rrt-star" ? kp::rrt_star(space, checker, start, goal, {budget, common.seed, step})
                : name == "prm"
                    ? kp::Prm{space, checker, {.is_lazy = true, .seed = common.seed}}.plan(start, goal, budget)
                    : kp::rrt_connect(space, checker, start, goal, {budget, common.seed});
  if (!result || arguments.smoother == "none") return result;
  result.value =
      shortcut(space, checker, *result, kp::ShortcutOptions::for_arms({.cancel = budget.cancel}, common.seed));
  if (arguments.smoother != "chomp") return result;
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

/// From above, with the obstacles cut at every height.
void draw_from_above(const kp::ArmChecker& checker, const kp::ArmProblem& problem, const kp::Result<JointPath>& path,
                     const std::string& title, const std::string& file) {
  const kp::detail::ArmModel& model = *kp::detail::core_of(checker.arm());
  double reach = 0.1;
  for (const auto& cluster : model.bounds.clusters)
    reach = std::max(reach, cluster.range.centre.head<2>().norm() + cluster.range.radius);
  kp::Picture picture{kp::Box<2>::around({0, 0}).grown(reach), {.title = title}};
  for (const kp::Obstacle& obstacle : problem.scene) {
    const auto& [to_local, half_size, rounding, is_cylinder] = kp::detail::core_of(obstacle);
    std::vector<kp::Point> shadow;
    for (int i = 0; i < 64; ++i) {
      const kp::Point round = kp::detail::unit_vector((i + 0.5) * kp::pi / 15.5);
      const kp::Point side = is_cylinder ? round : kp::Point{round.cwiseSign()};
      const kp::Vector<3> corner = half_size.cwiseProduct(kp::Vector<3>{side.x(), side.y(), i < 32 ? 1.0 : -1.0});
      shadow.emplace_back((to_local.inverse() * corner).head<2>() + rounding * round);
    }
    picture.add_polygon({kp::convex_hull(shadow)}, {.fill = "#2f3742", .opacity = 0.3});
  }
  const auto draw = [&](const Eigen::VectorXd& state, const kp::Style& style) {
    for (std::size_t i = 0; const auto& sphere : checker.spheres(state))
      picture.add_disc(sphere.centre.head<2>(), model.linkage.spheres[i++].radius, style);
  };
  draw(problem.start, kp::styles::start());
  draw(problem.goal, kp::styles::goal());
  std::vector<kp::Point> tip;
  for (int i = 0; path && i <= 200 && !model.linkage.spheres.empty(); ++i) {
    tip.emplace_back(checker.spheres(path->at(path->length() * i / 200)).back().centre.head<2>());
  }
  picture.add_line(tip, kp::styles::path());
  picture.save(file);
}

}  // namespace

bool arm(const ArmArguments& arguments, const CommonArguments& common) {
  const kp::ArmProblems all = kp::read_arm_problems(arguments.problems);
  const kp::Arm robot = read_arm(arguments, all);
  const auto name = [&](std::size_t i) { return arguments.problems + ": problems[" + std::to_string(i) + "]"; };
  for (std::size_t i = 0; i < all.problems.size(); ++i) {
    robot.validate(all.problems[i].start, name(i) + ".start");
    robot.validate(all.problems[i].goal, name(i) + ".goal");
  }

  bool is_all_solved = true;
  for (std::size_t i = 0; i < all.problems.size(); ++i) {
    const kp::ArmProblem& problem = all.problems[i];
    const kp::ArmChecker checker{robot, problem.scene};
    const kp::detail::Stopwatch stopwatch;
    const auto path = plan_motion(checker, problem, arguments, common);
    Report report{path.status, stopwatch.seconds()};
    if (path) {
      report.add_number("length", path->length());
      report.add_json("waypoints", json_array(unwrapped(robot.space(), *path),
                                              [](const auto& state) { return json_array(state, json_number); }));
    } else if (const bool is_start = path.status == kp::Status::start_blocked;
               is_start || path.status == kp::Status::goal_blocked) {
      warn(name(i) + (is_start ? ".start: " : ".goal: ") +
           checker.contact_at(is_start ? problem.start : problem.goal).value_or("it grazes"));
    }
    report.print(common);
    is_all_solved &= path.status == kp::Status::solved;
    if (i == 0 && !common.svg.empty())
      draw_from_above(checker, problem, path, name_of(arguments.robot) + " from above: " + report.summary(),
                      common.svg);
  }
  return is_all_solved;
}

}  // namespace cli
