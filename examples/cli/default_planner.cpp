#include "default_planner.hpp"

#include <memory>

#include <kinopath/plan.hpp>

#include "console.hpp"
#include "solvers.hpp"

namespace cli {

kp::LegPlanner default_planner(const World& world, const kp::Robot& robot, double clearance, std::uint64_t seed) {
  const auto planner_on = [&]<class Map>(const Map& map) -> kp::LegPlanner {
    const kp::PlannerOptions options{.preferred_clearance = clearance, .grid = world.grid_options()};
    return [=, planner = std::make_shared<kp::Planner<Map>>(map, robot, options)](
               const kp::Waypoint& start, const kp::Waypoint& goal, const std::vector<kp::Waypoint>& via,
               const kp::Budget& budget) {
      return planner->plan(start, goal, {.budget = budget, .seed = seed, .via = via});
    };
  };
  return world.has_polygons() ? planner_on(world.polygons()) : planner_on(world.grid());
}

Solver default_solver(const World& world, const PlanArguments& arguments, const CommonArguments& common) {
  const auto via = arguments.via.empty() ? std::vector<kp::Waypoint>{} : kp::read_waypoints(arguments.via);
  const double clearance = kp::detail::require_non_negative(arguments.clearance, "--clearance");
  return [=, plan = default_planner(world, world.robot(), clearance, common.seed)](const kp::Query& query) -> Answer {
    const auto draw_via = [via](kp::Picture& picture) {
      for (const kp::Waypoint& point : via) picture.add_disc(point.position, 0);
    };
    return {plan(waypoint_of(query.start, query.start_heading), waypoint_of(query.goal, query.goal_heading), via,
                 budget_of(common)),
            draw_via};
  };
}

}  // namespace cli
