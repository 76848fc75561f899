#include <algorithm>
#include <map>
#include <string>
#include <vector>

#include <kinopath/io/animation.hpp>
#include <kinopath/multiagent/fleet.hpp>
#ifdef KINOPATH_HAS_MILP
#include <kinopath/multiagent/milp.hpp>
#endif

#include "console.hpp"
#include "fleet_grid.hpp"
#include "report.hpp"
#include "values.hpp"

namespace cli {
namespace {

kp::FleetProblem<> fleet_problem(const FleetGrid& grid, const FleetArguments& arguments) {
  try {
    return {grid.graph, grid.tasks};
  } catch (const kp::InputError& error) {
    throw kp::InputError{arguments.scenario + ": " + error.what()};
  }
}

kp::Result<kp::FleetPlan<>> fleet_result(const FleetGrid& grid, const FleetArguments& arguments,
                                         const CommonArguments& common) {
  using enum kp::FleetSolver;
  static const std::map<std::string, kp::FleetSolver> solvers{{"anytime", anytime},
                                                              {"cbs", cbs},
                                                              {"eecbs", eecbs},
                                                              {"ecbs", ecbs},
                                                              {"icts", icts},
                                                              {"joint-astar", joint_astar},
                                                              {"prioritized", prioritized},
                                                              {"lns", lns},
                                                              {"xstar", xstar}};
  kp::FleetOptions options{
      .budget = budget_of(common),
      .objective = arguments.objective == "makespan" ? kp::Objective::makespan : kp::Objective::sum_of_costs,
      .suboptimality = arguments.suboptimality,
      .seed = common.seed,
      .priorities = grid.priorities,
      .threads = common.threads};
  const kp::FleetProblem<> problem = fleet_problem(grid, arguments);
  constexpr double default_seconds = 10;
  if (!common.seconds && !common.iterations) options.budget.seconds = default_seconds;
  if (arguments.solver != "milp") {
    options.solver = solvers.at(arguments.solver);
    return kp::plan_fleet(problem, options);
  }
#ifdef KINOPATH_HAS_MILP
  return kp::plan_fleet_milp(problem, options);
#else
  throw kp::InputError{"--solver milp needs a build with COIN-OR CBC"};
#endif
}

void animate_fleet(kp::Picture& picture, const kp::FleetPlan<>& plan, const kp::CellGraph& graph) {
  const auto point_of = [&](std::uint32_t node) { return graph.layout().centre_of(graph.cell_of(node)); };
  constexpr double robot_radius = 0.35;  // In cells.
  std::vector<kp::Keyframes> robots;
  robots.reserve(plan.paths.size());
  for (const auto& path : plan.paths) robots.push_back(kp::keyframes_of(path, point_of, animation_step(plan)));
  kp::add_animation(picture, robots, robot_radius);
}

bool has_option(const std::vector<std::string>& given, const std::string& name) {
  return std::ranges::find(given, name) != given.end();
}

bool one_shot_fleet(const FleetArguments& arguments, const CommonArguments& common) {
  if (has_option(arguments.grid_options, "--suboptimality") && !arguments.solver.ends_with("ecbs"))
    warn("--suboptimality is for the solvers ecbs and eecbs, and has no effect on " + arguments.solver);
  const FleetGrid grid{arguments};
  const auto result = fleet_result(grid, arguments, common);

  Report report{result.status, result.statistics.seconds};
  if (result) {
    report.add_number("sum_of_costs", static_cast<double>(result->sum_of_costs));
    report.add_number("makespan", static_cast<double>(result->makespan));
    report.add_number("lower_bound", static_cast<double>(result->lower_bound));
    report.add_flag("optimal", result->is_optimal);
    grid.publish(report, *result, common);
  } else {
    report.add_reason(result.reason);
    report.print(common);
  }
  if (!common.svg.empty()) {
    kp::Picture picture = grid.picture(report);
    if (result) animate_fleet(picture, *result, grid.graph.cells());
    if (const auto& place = result.reason.place) picture.add_cross({(*place)[0], (*place)[1]});
    picture.save(common.svg);
  }
  return result.status == kp::Status::solved;
}

/// A scenario may be saved as a CSV too, so that alone tells only on a map that is no Moving AI grid.
bool is_for_round_robots(const FleetArguments& arguments) {
  const std::string extension = extension_of(arguments.scenario);
  if (extension == ".scen") return false;
  return !arguments.floor_options.empty() || (extension == ".csv" && extension_of(arguments.map) != ".map");
}

}  // namespace

bool fleet(const FleetArguments& arguments, const CommonArguments& common) {
  if (is_for_round_robots(arguments)) {
    if (!arguments.grid_options.empty())
      throw kp::InputError{arguments.grid_options[0] +
                           " is for agents on a grid, with a scenario (.scen), and not for round robots"};
    return floor_fleet(arguments.map, arguments.scenario, arguments.agents, arguments.floor, arguments.traffic, common);
  }
  if (!arguments.floor_options.empty())
    throw kp::InputError{arguments.floor_options[0] +
                         " is for round robots, whose tasks are a CSV with x0,y0,x1,y1, and not a scenario"};
  if (!arguments.goals.empty()) return lifelong_fleet(arguments, common);
  return one_shot_fleet(arguments, common);
}

}  // namespace cli
