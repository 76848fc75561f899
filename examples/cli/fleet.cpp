#include <algorithm>
#include <map>
#include <string>
#include <vector>

#include <kinopath/io/animation.hpp>
#include <kinopath/io/fleet_plan.hpp>
#include <kinopath/io/moving_ai.hpp>
#include <kinopath/multiagent/fleet.hpp>
#ifdef KINOPATH_HAS_MILP
#include <kinopath/multiagent/milp.hpp>
#endif

#include "console.hpp"
#include "fleet_arguments.hpp"
#include "report.hpp"
#include "values.hpp"

namespace cli {
namespace {

kp::FleetProblem<> fleet_problem(const kp::CellGraph& graph, const FleetArguments& arguments) {
  auto queries = kp::read_moving_ai_queries(arguments.scenario, graph.layout());
  if (arguments.agents) {
    if (*arguments.agents < 1 || static_cast<std::size_t>(*arguments.agents) > queries.size()) {
      throw kp::InputError{"--agents must be from 1 to the scenario's " + std::to_string(queries.size()) + ", but is " +
                           std::to_string(*arguments.agents)};
    }
    queries.resize(static_cast<std::size_t>(*arguments.agents));
  }
  std::vector<kp::Task<>> tasks;
  tasks.reserve(queries.size());
  for (const kp::GridQuery& query : queries) tasks.push_back({graph.node_of(query.start), graph.node_of(query.goal)});
  try {
    return {graph, tasks};
  } catch (const kp::InputError& error) {
    throw kp::InputError{arguments.scenario + ": " + error.what()};
  }
}

kp::Result<kp::FleetPlan<>> fleet_result(const kp::FleetProblem<>& problem, const FleetArguments& arguments,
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
      .seed = common.seed};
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
  constexpr double longest_step = 0.4;  // In seconds. Steps are shorter where the film would be too long.
  constexpr double longest_film = 30;
  constexpr double robot_radius = 0.35;  // In cells.
  const double step = std::min(longest_step, longest_film / static_cast<double>(plan.makespan + 1));
  std::vector<kp::Keyframes> robots;
  robots.reserve(plan.paths.size());
  for (const auto& path : plan.paths) robots.push_back(kp::keyframes_of(path, point_of, step));
  kp::add_animation(picture, robots, robot_radius);
}

}  // namespace

bool fleet(const FleetArguments& arguments, const CommonArguments& common) {
  const kp::OccupancyGrid grid = kp::read_moving_ai_map(arguments.map);
  const kp::CellGraph graph{grid, {.moves = kp::Moves::four}};
  const auto result = fleet_result(fleet_problem(graph, arguments), arguments, common);

  Report report{result.status, result.statistics.seconds};
  if (result) {
    const auto cell_json = [&](std::uint32_t node) {
      return '[' + std::to_string(graph.cell_of(node).x) + ',' + std::to_string(graph.cell_of(node).y) + ']';
    };
    report.add_number("sum_of_costs", static_cast<double>(result->sum_of_costs));
    report.add_number("makespan", static_cast<double>(result->makespan));
    report.add_number("lower_bound", static_cast<double>(result->lower_bound));
    report.add_flag("optimal", result->is_optimal);
    report.add_json("paths", json_array(result->paths, [&](const auto& path) { return json_array(path, cell_json); }));
  }
  report.print(common);
  if (result && !arguments.plan.empty()) kp::write_fleet_plan(arguments.plan, graph, *result);
  if (!common.svg.empty()) {
    kp::Picture picture{
        grid.bounds(), {.title = name_of(arguments.map) + ": " + report.summary(), .unit = "cells", .is_y_down = true}};
    picture.add_map(grid);
    if (result) animate_fleet(picture, *result, graph);
    picture.save(common.svg);
  }
  return result.status == kp::Status::solved;
}

}  // namespace cli
