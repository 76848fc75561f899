#include "default_planner.hpp"

#include <memory>

#include <kinopath/plan.hpp>

#include "console.hpp"
#include "grid_bounds.hpp"
#include "solvers.hpp"

namespace cli {

namespace {

kp::LegPlanner planner_for(const World& world, const kp::Robot& robot, double clearance, std::uint64_t seed) {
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

std::vector<kp::Waypoint> via_points(const World& world, const std::string& file) {
  if (file.empty()) return {};
  std::vector<kp::Waypoint> via = kp::read_waypoints(file);
  if (const Geography* geography = world.geography()) {
    for (kp::Waypoint& point : via) point = geography->to_plane(point);
  }
  return via;
}

}  // namespace

kp::LegPlanner default_planner(const World& world, const kp::Robot& robot, double clearance, std::uint64_t seed) {
  kp::LegPlanner planner = planner_for(world, robot, clearance, seed);
  const auto& cut = world.cut_bounds();
  if (!cut) return planner;
  return [planner, robot, box = cut->box, open_planner = planner_for(*cut->open_world, robot, clearance, seed)](
             const kp::Waypoint& start, const kp::Waypoint& goal, const std::vector<kp::Waypoint>& via,
             const kp::Budget& budget) {
    kp::Result<kp::PlanePath> result = planner(start, goal, via, budget);
    if (!claims_proof(result.status)) return result;
    return second_opinion(robot, box, start.position, goal.position,
                          [&] { return open_planner(start, goal, via, budget); });
  };
}

Solver default_solver(const World& world, const PlanArguments& arguments, const CommonArguments& common) {
  const auto via = via_points(world, arguments.via);
  const double clearance = require_non_negative(arguments.clearance, "--clearance");
  return [=, plan = planner_for(world, world.robot(), clearance, common.seed)](const kp::Query& query) -> Answer {
    const auto draw_via = [via](kp::Picture& picture) {
      for (const kp::Waypoint& point : via) picture.add_disc(point.position, 0);
    };
    return {plan(waypoint_of(query.start, query.start_heading), waypoint_of(query.goal, query.goal_heading), via,
                 budget_of(common)),
            draw_via};
  };
}

}  // namespace cli
