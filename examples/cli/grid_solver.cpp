#include <memory>
#include <string>

#include <kinopath/grids/grid_planner.hpp>
#include <kinopath/roadmaps/brushfire.hpp>

#include "console.hpp"
#include "solvers.hpp"

namespace cli {
namespace {

Solver cell_search_solver(const World& world, const std::string& name, const kp::Budget& budget) {
  using enum kp::GridMethod;
  const auto method = name == "dijkstra" ? dijkstra : name == "astar" ? astar : jump_points;
  const auto checker = std::make_shared<kp::DiscChecker>(world.grid(), world.robot().radius, world.grid_options());
  const auto planner = std::make_shared<kp::GridPlanner>(*checker, kp::GridPlannerOptions{.method = method});
  return [checker, planner, budget](const kp::Query& query) -> Answer {
    const auto draw = [&search = planner->search()](kp::Picture& picture) {
      picture.add_cells(search.graph().layout(), [&](kp::Cell cell) { return search.was_expanded(cell); },
                        {.label = "expanded", .fill = "#9fd0bb"});
    };
    return {in_pieces(planner->plan(query.start, query.goal, budget)), draw};
  };
}

Solver brushfire_solver(const World& world, const kp::Budget& budget) {
  const auto fire = std::make_shared<kp::BrushfireRoadmap>(world.grid(), world.robot().radius, world.grid_options());
  return [fire, budget](const kp::Query& query) -> Answer {
    return {in_pieces(fire->plan(query.start, query.goal, budget)),
            [fire](kp::Picture& picture) { picture.add_edges(fire->roadmap().edges(), kp::styles::roadmap()); }};
  };
}

}  // namespace

Solver grid_solver(const World& world, const PlanArguments& arguments, const CommonArguments& common) {
  const kp::Budget budget = budget_of(common);
  Solver solver = arguments.planner == "brushfire" ? brushfire_solver(world, budget)
                                                   : cell_search_solver(world, arguments.planner, budget);
  if (!world.has_polygons()) return solver;
  return [solver, exact = world.checker()](const kp::Query& query) {
    Answer answer = solver(query);
    kp::Status& status = answer.result.status;
    if (answer.result || status == kp::Status::cancelled) return answer;
    status = kp::Status::budget_exhausted;  // The grid has lost some of the free space.
    if (!exact.is_free(query.goal)) status = kp::Status::goal_blocked;
    if (!exact.is_free(query.start)) status = kp::Status::start_blocked;
    return answer;
  };
}

}  // namespace cli
