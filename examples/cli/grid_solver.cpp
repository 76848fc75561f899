#include <memory>

#include <kinopath/grids/grid_planner.hpp>

#include "console.hpp"
#include "solvers.hpp"

namespace cli {

Solver grid_solver(const World& world, const PlanArguments& arguments, const CommonArguments& common) {
  using enum kp::GridMethod;
  const auto method = arguments.planner == "dijkstra" ? dijkstra : arguments.planner == "astar" ? astar : jump_points;
  const auto checker = std::make_shared<kp::DiscChecker>(world.grid(), world.robot().radius, world.grid_options());
  const auto planner = std::make_shared<kp::GridPlanner>(*checker, kp::GridPlannerOptions{.method = method});
  const auto exact = world.has_polygons() ? std::optional{world.checker()} : std::nullopt;
  return [checker, planner, exact, budget = budget_of(common)](const kp::Query& query) -> Answer {
    const auto draw = [&search = planner->search()](kp::Picture& picture) {
      picture.add_cells(search.graph().layout(), [&](kp::Cell cell) { return search.was_expanded(cell); },
                        {.label = "expanded", .fill = "#9fd0bb"});
    };
    auto result = in_pieces(planner->plan(query.start, query.goal, budget));
    if (!result && result.status != kp::Status::cancelled && exact) {  // The grid has lost some of the free space.
      result.status = !exact->is_free(query.start)  ? kp::Status::start_blocked
                      : !exact->is_free(query.goal) ? kp::Status::goal_blocked
                                                    : kp::Status::budget_exhausted;
    }
    return {std::move(result), draw};
  };
}

}  // namespace cli
