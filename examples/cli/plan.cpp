#include <optional>
#include <vector>

#include <kinopath/core/budget.hpp>
#include <kinopath/io/moving_ai.hpp>

#include "console.hpp"
#include "driver.hpp"
#include "grid_bounds.hpp"
#include "maps.hpp"
#include "report.hpp"
#include "solvers.hpp"

namespace cli {
namespace {

/// What the picture shows.
struct Outcome {
  std::string summary;
  std::vector<kp::PlanePath> paths;
  std::function<void(kp::Picture&)> draw_search;
  std::optional<kp::Run> run;
};

void draw(const World& world, const std::vector<kp::Query>& queries, const Outcome& outcome, const std::string& file) {
  const bool is_single = queries.size() == 1;
  kp::Picture picture = world.picture(is_single ? outcome.summary
                                                : std::to_string(outcome.paths.size()) + " of " +
                                                      std::to_string(queries.size()) + " queries solved");
  if (is_single && outcome.draw_search) outcome.draw_search(picture);
  for (const auto& path : outcome.paths) picture.add_path(path);
  if (outcome.run) picture.add_run(*outcome.run);
  for (const kp::Query& query : queries) {
    world.draw_robot(picture, start_of(query), kp::styles::start());
    world.draw_robot(picture, goal_of(query), kp::styles::goal());
  }
  picture.save(file);
}

void explain_blocked_end(const World& world, const kp::Query& query, kp::Status status) {
  if (status == kp::Status::start_blocked) warn("the start " + world.obstruction_at(query.start));
  if (status == kp::Status::goal_blocked) warn("the goal " + world.obstruction_at(query.goal));
}

std::vector<kp::Query> in_plane(const World& world, std::vector<kp::Query> queries) {
  if (const Geography* geography = world.geography()) {
    for (kp::Query& query : queries) query = geography->to_plane(query);
  }
  return queries;
}

std::vector<kp::Query> queries_on(const World& world, const EndArguments& ends) {
  if (extension_of(ends.queries) != ".scen") return in_plane(world, queries_of(ends));
  if (!world.is_moving_ai()) kp::detail::refuse_file(ends.queries, "is a scenario, which needs a Moving AI .map");
  const kp::GridLayout& layout = world.grid().layout();
  std::vector<kp::Query> queries;
  for (const auto& query : kp::read_moving_ai_queries(ends.queries, layout)) {
    queries.push_back({layout.centre_of(query.start), layout.centre_of(query.goal)});
  }
  return queries;
}

Solver solver_for(const World& world, const std::vector<kp::Query>& queries, PlanArguments arguments,
                  const CommonArguments& common) {
  const std::string& planner = arguments.planner;
  const bool is_car = world.robot().turn_radius > 0;
  const bool is_plain_disc = !is_car && world.robot().footprint.empty();
  const auto is_among = [&](std::initializer_list<std::string_view> names) {
    return std::ranges::count(names, planner) > 0;
  };
  if (planner.empty() && is_plain_disc && arguments.via.empty() && arguments.clearance == 0) {
    arguments.planner = world.is_moving_ai() ? "jps" : world.has_polygons() ? "shortest" : "";
  }
  if (is_car && arguments.smoother == "chomp") throw kp::InputError{"--smooth chomp is for a holonomic robot"};

  if (planner.empty()) {  // It shortens its own paths.
    const Solver solver = default_solver(world, arguments, common);
    return arguments.smoother == "chomp" ? smoothed(solver, world, "chomp", common) : solver;
  }
  if (is_among({"rrt", "rrt-connect", "rrt-star", "prm", "hybrid-astar"})) {
    if (is_car) require_headings(queries, arguments.ends);
    return space_solver(world, arguments, common);
  }
  if (!is_plain_disc) throw kp::InputError{"--planner " + planner + " is for a round holonomic robot"};
  const bool is_on_cells = is_among({"dijkstra", "astar", "jps"});
  const bool is_jagged = (is_on_cells && !world.is_moving_ai()) || is_among({"trapezoids", "quadtree"});
  if (arguments.smoother.empty()) arguments.smoother = is_jagged ? "shortcut" : "none";
  return smoothed(
      is_on_cells ? grid_solver(world, arguments, common) : polygon_solver(world, planner, queries.size() > 1, common),
      world, arguments.smoother, common);
}

/// As `solver_for`, but what it claims is also true where --bounds cut through cells.
Solver solver_within_bounds(const World& world, const std::vector<kp::Query>& queries, const PlanArguments& arguments,
                            const CommonArguments& common) {
  Solver solver = solver_for(world, queries, arguments, common);
  const auto& cut = world.cut_bounds();
  if (!cut) return solver;
  return [solver, robot = world.robot(), box = cut->box,
          open_solver = solver_for(*cut->open_world, queries, arguments, common)](const kp::Query& query) {
    Answer answer = solver(query);
    if (!claims_proof(answer.result.status)) return answer;
    answer.result = second_opinion(robot, box, query.start, query.goal, [&] {
      Answer second = open_solver(query);
      answer.draw_search = second.draw_search;
      return second.result;
    });
    return answer;
  };
}

void write_geojson(const World& world, const std::string& file, const std::vector<kp::PlanePath>& paths) {
  if (const Geography* geography = world.geography()) return geography->write_paths(file, paths);
  write_paths(file, paths);
}

}  // namespace

bool plan(const PlanArguments& arguments, const CommonArguments& common) {
  const Driver driver{arguments.drive};
  World world{arguments.world, vehicle_of(arguments.vehicle), common.threads};
  const auto queries = queries_on(world, arguments.ends);
  if (queries.size() > 1 && !arguments.drive.track.empty()) throw kp::InputError{"--track takes a single query"};
  kp::Box<2> ends = kp::Box<2>::around(queries[0].start);
  for (const kp::Query& query : queries) ends = ends.including(query.start).including(query.goal);
  world.reach(ends);
  const Solver solve = solver_within_bounds(world, queries, arguments, common);

  Outcome outcome;
  bool is_all_solved = true;
  for (const kp::Query& query : queries) {
    const kp::detail::Stopwatch stopwatch;
    const auto [result, draw_search] = solve(query);
    Report report{result.status, stopwatch.seconds()};
    if (result) report.add_path(*result);
    if (const Geography* geography = world.geography())
      report.add_json("origin", json_array(geography->origin(), json_number));
    outcome.summary = report.summary();
    outcome.draw_search = draw_search;
    if (result) outcome.run = driver.drive(*result, world, report);
    if (result && !(common.svg.empty() && arguments.geojson.empty())) outcome.paths.push_back(*result);
    report.print(common);
    if (queries.size() == 1) explain_blocked_end(world, query, result.status);
    is_all_solved &= result.status == kp::Status::solved;
  }
  if (!arguments.geojson.empty()) write_geojson(world, arguments.geojson, outcome.paths);
  if (!common.svg.empty()) draw(world, queries, outcome, common.svg);
  return is_all_solved;
}

}  // namespace cli
