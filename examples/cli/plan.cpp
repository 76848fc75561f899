#include <optional>
#include <utility>
#include <vector>

#include <kinopath/core/budget.hpp>
#include <kinopath/io/moving_ai.hpp>

#include "console.hpp"
#include "driver.hpp"
#include "explanation.hpp"
#include "maps.hpp"
#include "report.hpp"
#include "solvers.hpp"
#include "stopwatch.hpp"

namespace cli {
namespace {

/// What the picture shows.
struct Outcome {
  std::string summary;
  std::vector<kp::PlanePath> paths;
  std::function<void(kp::Picture&)> draw_search;
  std::optional<Journey> journey;
  std::vector<kp::Point> obstructions;
};

void draw(const World& world, const std::vector<kp::Query>& queries, const Outcome& outcome, const Driver& driver,
          const std::string& file) {
  const bool is_single = queries.size() == 1;
  kp::Picture picture = world.picture(is_single ? outcome.summary
                                                : std::to_string(outcome.paths.size()) + " of " +
                                                      std::to_string(queries.size()) + " queries solved");
  if (is_single && outcome.draw_search) outcome.draw_search(picture);
  const bool shows_journey = is_single && outcome.journey;
  for (const auto& path : outcome.paths) {
    if (shows_journey) {
      picture.add_path(path, kp::styles::planned());
    } else {
      world.draw_path(picture, path);
    }
  }
  for (const kp::Query& query : queries) {
    world.draw_robot(picture, start_of(query), kp::styles::start());
    world.draw_robot(picture, goal_of(query), kp::styles::goal());
  }
  if (shows_journey) driver.draw(picture, *outcome.journey);
  for (const kp::Point& place : outcome.obstructions) picture.add_cross(place);
  picture.save(file);
}

std::vector<kp::Query> in_plane(const World& world, std::vector<kp::Query> queries) {
  if (const Geography* geography = world.geography()) {
    for (kp::Query& query : queries) query = geography->to_plane(query);
  }
  return queries;
}

std::vector<kp::Query> queries_on(const World& world, const EndArguments& ends) {
  if (extension_of(ends.queries) != ".scen") return in_plane(world, queries_of(ends));
  if (!world.is_moving_ai()) refuse_file(ends.queries, "is a scenario, which needs a Moving AI .map");
  const kp::GridLayout& layout = world.grid().layout();
  std::vector<kp::Query> queries;
  for (const auto& query : kp::read_moving_ai_queries(ends.queries, layout)) {
    queries.push_back({layout.centre_of(query.start), layout.centre_of(query.goal)});
  }
  return queries;
}

/// Gives a map with no bounds of its own room for every end.
void widen_for(const std::vector<kp::Query>& queries, const EndArguments& ends, World& world) {
  kp::Box<2> box = kp::Box<2>::around(queries[0].start);
  std::size_t farthest = 0;
  const auto magnitude = [&](std::size_t i) { return std::max(queries[i].start.norm(), queries[i].goal.norm()); };
  for (std::size_t i = 0; i < queries.size(); ++i) {
    box = box.including(queries[i].start).including(queries[i].goal);
    if (magnitude(i) > magnitude(farthest)) farthest = i;
  }
  try {
    world.reach(box);
  } catch (const kp::InputError& error) {
    if (ends.queries.empty()) throw;
    refuse_file(ends.queries, "query " + std::to_string(farthest + 1) + " is too far away: " + error.what());
  }
}

void write_geojson(const World& world, const std::string& file, const std::vector<kp::PlanePath>& paths) {
  if (const Geography* geography = world.geography()) return geography->write_paths(file, paths);
  write_paths(file, paths);
}

void require_options_that_suit(const std::vector<kp::Query>& queries, const PlanArguments& arguments) {
  const DriveArguments& drive = arguments.drive;
  if (queries.size() > 1 && !drive.track.empty()) throw kp::InputError{"--track takes a single query"};
  if (queries.size() > 1 && !drive.trajectory.empty()) throw kp::InputError{"--trajectory takes a single query"};
  if (arguments.pose_step) require_positive(*arguments.pose_step, "--poses");
  for (const kp::Query& query : queries) {
    if (drive.start_speed.value_or(0) != 0 && !query.start_heading)
      throw kp::InputError{"--start-speed needs a start with a heading"};
  }
}

/// What smoothing must keep of every path.
kp::CurvatureOptions smoothing_of(const World& world, const PlanArguments& arguments) {
  kp::CurvatureOptions smoothing{.clearance = arguments.clearance};
  if (!arguments.via.empty()) smoothing.via = kp::read_waypoints(arguments.via, {});
  if (const Geography* geography = world.geography()) {
    for (kp::Waypoint& point : smoothing.via) point = geography->to_plane(point);
  }
  return smoothing;
}

/// The trajectory of a solved query. If there is none, the answer becomes that failure. If the robot must brake first,
/// its path becomes the one that brakes.
std::optional<kp::Trajectory> trajectory_for(const kp::Query& query, const Solver& solve, const Driver& driver,
                                             kp::CurvatureOptions smoothing, Answer& answer) {
  const kp::PlanePath path = *answer.result;
  const auto replan = [&](const kp::Pose& stop) {
    answer = solve({stop.position(), query.goal, stop.heading, query.goal_heading});
    kp::Result<kp::PlanePath> rest = answer.result;
    if (rest) answer.result.value = driver.braking_before(path.start(), *rest);
    return rest;
  };
  smoothing.cost_per_metre = answer.cost_per_metre;
  kp::Result<kp::Trajectory> trajectory = driver.trajectory_along(path, smoothing, replan);
  if (!trajectory) answer.result = {.status = trajectory.status, .reason = trajectory.reason};
  return std::move(trajectory.value);
}

}  // namespace

bool plan(const PlanArguments& arguments, const CommonArguments& common) {
  const Vehicle vehicle = vehicle_of(arguments.vehicle);
  Driver driver{arguments.drive, vehicle, common};
  World world{arguments.world, vehicle, common.threads};
  const auto queries = queries_on(world, arguments.ends);
  require_options_that_suit(queries, arguments);
  widen_for(queries, arguments.ends, world);
  const Solver solve = solver_within_bounds(world, queries, arguments, common);
  kp::CurvatureOptions smoothing = smoothing_of(world, arguments);
  driver.prepare(world);

  Explainer explainer{world};
  Outcome outcome;
  bool is_all_solved = true;
  for (const kp::Query& query : queries) {
    const Stopwatch stopwatch;
    Answer answer = solve(query);
    std::optional<kp::Trajectory> trajectory;
    if (answer.result && driver.is_needed()) {
      smoothing.budget = stopwatch.rest_of(budget_of(common));
      trajectory = trajectory_for(query, solve, driver, smoothing, answer);
    }
    const kp::Result<kp::PlanePath>& result = answer.result;
    Report report{result.status, stopwatch.seconds()};
    if (result) report.add_path(*result);
    if (result && answer.add_figures) answer.add_figures(report);
    if (const Geography* geography = world.geography())
      report.add_json("origin", json_array(geography->origin(), json_number));
    outcome.summary = report.summary();
    outcome.draw_search = answer.draw_search;
    const kp::Reason reason = result ? kp::Reason{} : explainer.reason_for(query, result);
    if (!result) report.add_reason(reason);
    if (reason.place) outcome.obstructions.emplace_back((*reason.place)[0], (*reason.place)[1]);
    if (result && arguments.pose_step) report.add_poses(*result, *arguments.pose_step);
    if (trajectory) outcome.journey = driver.drive(std::move(*trajectory), report);
    if (result && !(common.svg.empty() && arguments.geojson.empty())) outcome.paths.push_back(*result);
    report.print(common);
    if (!result && common.is_json && queries.size() == 1) warn(reason.text);
    is_all_solved &= result.status == kp::Status::solved;
  }
  if (!arguments.geojson.empty()) write_geojson(world, arguments.geojson, outcome.paths);
  if (!common.svg.empty()) draw(world, queries, outcome, driver, common.svg);
  return is_all_solved;
}

}  // namespace cli
