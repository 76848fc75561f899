#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include "console.hpp"
#include "grid_bounds.hpp"
#include "solvers.hpp"

namespace cli {
namespace {

/// Only the default planner and hybrid A* weigh reversing, and shortcuts would undo what they chose.
void refuse_what_cannot_be_honoured(const kp::Robot& robot, const PlanArguments& arguments) {
  if (robot.has_heading() && arguments.smoother == "chomp")
    throw kp::InputError{"--smooth chomp is for a holonomic robot"};
  if (arguments.planner.empty() || (!robot.reverse_cost && !robot.cusp_cost)) return;
  const std::string option = robot.reverse_cost ? "--reverse-cost" : "--cusp-cost";
  if (arguments.planner != "hybrid-astar")
    throw kp::InputError{"--planner " + arguments.planner + " cannot honour " + option};
  if (arguments.smoother == "shortcut") throw kp::InputError{"--smooth shortcut cannot honour " + option};
}

Solver solver_for(const World& world, const std::vector<kp::Query>& queries, PlanArguments arguments,
                  const CommonArguments& common) {
  const kp::Robot& robot = world.robot();
  const std::string& planner = arguments.planner;
  const bool is_plain_disc = !robot.has_heading() && robot.footprint.empty();
  const auto is_among = [&](std::initializer_list<std::string_view> names) {
    return std::ranges::count(names, planner) > 0;
  };
  refuse_what_cannot_be_honoured(robot, arguments);
  const bool needs_default_planner = !arguments.via.empty() || arguments.clearance != 0 || arguments.live.has_any();
  if (planner.empty() && is_plain_disc && !needs_default_planner) {
    if (world.is_moving_ai()) arguments.planner = "jps";
    if (world.has_polygons()) arguments.planner = "shortest";
  }

  if (planner.empty()) {  // It shortens its own paths.
    const Solver solver = default_solver(world, arguments, common);
    return arguments.smoother == "chomp" ? smoothed(solver, world, "chomp", common) : solver;
  }
  if (is_among({"rrt", "rrt-connect", "rrt-star", "rrt-star-textbook", "prm", "hybrid-astar"})) {
    if (robot.has_heading()) require_headings(queries, arguments.ends);
    if (planner == "hybrid-astar") return hybrid_solver(world, arguments, common);
    if (!robot.has_heading()) return plane_solver(world, arguments, common);
    if (robot.turn_radius > 0) return car_solver(world, arguments, common);
    return base_solver(world, arguments, common);
  }
  if (!is_plain_disc) throw kp::InputError{"--planner " + planner + " is for a round holonomic robot"};
  const bool is_on_cells = is_among({"dijkstra", "astar", "jps", "brushfire"});
  const bool is_jagged = (is_on_cells && planner != "brushfire" && !world.is_moving_ai()) ||
                         is_among({"trapezoids", "cylindrical", "boustrophedon", "quadtree"});
  if (arguments.smoother.empty()) arguments.smoother = is_jagged ? "shortcut" : "none";
  return smoothed(
      is_on_cells ? grid_solver(world, arguments, common) : polygon_solver(world, planner, queries.size() > 1, common),
      world, arguments.smoother, common);
}

}  // namespace

Solver solver_within_bounds(const World& world, const std::vector<kp::Query>& queries, const PlanArguments& arguments,
                            const CommonArguments& common) {
  Solver solver = solver_for(world, queries, arguments, common);
  const auto& cut = world.cut_bounds();
  if (!cut) return solver;
  return
      [solver, &world, open_solver = solver_for(*cut->open_world, queries, arguments, common)](const kp::Query& query) {
        Answer answer = solver(query);
        answer.result = true_within_bounds(world, query.start, query.goal, answer.result, [&] {
          answer = open_solver(query);
          return answer.result;
        });
        return answer;
      };
}

}  // namespace cli
