// `fleet` with round robots on any map.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

#include <kinopath/io/animation.hpp>
#include <kinopath/io/fleet_tables.hpp>
#include <kinopath/io/lane_mask.hpp>
#include <kinopath/multiagent/floor_fleet.hpp>

#include "console.hpp"
#include "fleet_arguments.hpp"
#include "floor_arguments.hpp"
#include "report.hpp"
#include "world.hpp"

namespace cli {
namespace {

std::vector<kp::FloorTask> floor_tasks(const std::string& file, std::optional<int> agents) {
  std::vector<kp::Query> queries = kp::read_queries(file);
  if (agents) {
    if (*agents < 1 || static_cast<std::size_t>(*agents) > queries.size()) {
      throw kp::InputError{"--agents must be from 1 to the file's " + std::to_string(queries.size()) + ", but is " +
                           std::to_string(*agents)};
    }
    queries.resize(static_cast<std::size_t>(*agents));
  }
  if (std::ranges::any_of(queries, [](const kp::Query& query) { return query.start_heading || query.goal_heading; }))
    warn(file + ": round robots in a fleet start and end with any heading, so its headings are not used");
  std::vector<kp::FloorTask> tasks;
  tasks.reserve(queries.size());
  for (const kp::Query& query : queries) tasks.push_back({query.start, query.goal});
  return tasks;
}

kp::LaneMask floor_lanes(const std::string& file, const World& world) {
  if (world.is_moving_ai()) return kp::read_lane_mask(file, world.grid().layout(), kp::MaskFit::cell_for_cell);
  if (!world.has_polygons()) return kp::read_lane_mask(file, world.grid().layout(), kp::MaskFit::stretched);
  const kp::Box<2> box = world.bounds();
  constexpr double cells_along = 1000;
  const double cell = box.size().maxCoeff() / cells_along;
  const auto count = [&](double length) { return std::max(static_cast<int>(std::round(length / cell)), 1); };
  const kp::GridLayout layout{count(box.size().x()), count(box.size().y()), cell, {box.min.x(), box.min.y(), 0}};
  return kp::read_lane_mask(file, layout, kp::MaskFit::stretched);
}

kp::FloorFleetOptions floor_options(const World& world, std::size_t robots, const FloorArguments& arguments,
                                    const TrafficArguments& traffic, const CommonArguments& common) {
  kp::FloorFleetOptions options{
      .radius = world.robot().radius,
      .max_speed = require_positive(arguments.max_speed, "--max-speed"),
      .max_acceleration = require_positive(arguments.max_acceleration, "--max-acceleration"),
      .max_turn_rate = require_limit(arguments.max_turn_rate.value_or(kp::infinity), "--max-turn-rate"),
      .unknown = world.grid_options().unknown,
      .threads = common.threads,
      .seed = common.seed};
  if (!traffic.priorities.empty()) options.priorities = kp::read_priorities(traffic.priorities, robots);
  if (!traffic.lanes.empty()) options.lanes = floor_lanes(traffic.lanes, world);
  options.budget = budget_of(common);
  constexpr double default_seconds = 10;
  if (!common.seconds && !common.iterations) options.budget.seconds = default_seconds;
  return options;
}

/// Rows every `period` from 0, the last being the first at or past the end.
std::string timed_rows_json(const kp::Trajectory& trajectory, double period) {
  std::string json = "[";
  for (double row = 0;; ++row) {
    const auto [pose, twist] = trajectory.at(row * period);
    json += R"({"t":)" + json_number(row * period) + R"(,"x":)" + json_number(pose.x) + R"(,"y":)" +
            json_number(pose.y) + R"(,"heading":)" + json_number(pose.heading) + R"(,"v":)" + json_number(twist.speed) +
            R"(,"omega":)" + json_number(twist.turn_rate);
    if (row * period >= trajectory.duration()) return json + "}]";
    json += "},";
  }
}

void add_floor_plan(Report& report, const kp::FloorFleetPlan& plan, double period, const CommonArguments& common) {
  report.add_number("sum_of_costs", plan.sum_of_costs);
  report.add_number("makespan", plan.makespan);
  if (!common.is_json) return;
  constexpr double most_rows = 1e7;
  if (plan.sum_of_costs / period > most_rows)
    throw kp::InputError{"--period " + text_of(period) + " would make over 10,000,000 rows"};
  const auto arrival_json = [](const kp::Trajectory& trajectory) { return json_number(trajectory.duration()); };
  const auto rows_json = [&](const kp::Trajectory& trajectory) { return timed_rows_json(trajectory, period); };
  report.add_json("arrivals", json_array(plan.trajectories, arrival_json));
  report.add_json("trajectories", json_array(plan.trajectories, rows_json));
}

std::string stuck_json(const kp::StuckRobot& stuck) {
  const auto number = [](std::size_t robot) { return std::to_string(robot); };
  return R"({"robot":)" + number(stuck.robot) + R"(,"place":)" +
         json_array(std::array{stuck.place.x(), stuck.place.y()}, json_number) + R"(,"blocked_by":)" +
         json_array(stuck.blocked_by, number) + '}';
}

void animate_floor(kp::Picture& picture, const kp::FloorFleetPlan& plan, double radius) {
  constexpr double longest_film = 40;  // In seconds. A longer plan plays faster.
  constexpr double frame_time = 0.1;
  const double speed_up = std::max(plan.makespan / longest_film, 1.0);
  std::vector<kp::Keyframes> robots;
  for (const kp::Trajectory& trajectory : plan.trajectories) {
    for (kp::Keyframe& keyframe : robots.emplace_back(kp::keyframes_of(trajectory, frame_time * speed_up)))
      keyframe.time /= speed_up;
  }
  kp::add_animation(picture, robots, radius);
}

void draw_stuck(kp::Picture& picture, const kp::FloorFleetResult& result, const std::vector<kp::FloorTask>& tasks,
                double radius) {
  for (const kp::StuckRobot& stuck : result.stuck) {
    picture.add_disc(tasks[stuck.robot].start, radius, kp::styles::start());
    picture.add_disc(tasks[stuck.robot].goal, radius, kp::styles::goal());
    picture.add_cross(stuck.place);
  }
}

}  // namespace

bool floor_fleet(const std::string& map, const std::string& tasks_file, std::optional<int> agents,
                 const FloorArguments& arguments, const TrafficArguments& traffic, const CommonArguments& common) {
  if (arguments.world.radius == 0) throw kp::InputError{"a fleet of round robots needs a --radius above 0"};
  require_positive(arguments.period, "--period");
  WorldArguments world_arguments = arguments.world;
  world_arguments.map = map;
  World world{world_arguments, {Vehicle::Kind::holonomic}, common.threads};
  const std::vector<kp::FloorTask> tasks = floor_tasks(tasks_file, agents);
  const kp::FloorFleetOptions options = floor_options(world, tasks.size(), arguments, traffic, common);

  const kp::FloorFleetResult result = [&] {
    try {
      if (world.has_polygons()) return kp::plan_floor_fleet(world.polygons(), tasks, options);
      return kp::plan_floor_fleet(world.grid(), tasks, options);
    } catch (const kp::InputError& error) {
      throw kp::InputError{tasks_file + ": " + error.what()};
    }
  }();

  Report report{result.status, result.statistics.seconds};
  if (result) add_floor_plan(report, *result, arguments.period, common);
  const std::string title = report.summary();
  if (!result) {
    report.add_reason(result.reason);
    report.add_json("stuck", json_array(result.stuck, stuck_json));
  }
  report.print(common);
  if (!result && common.is_json) warn(result.reason.text);
  if (result && !traffic.passing_order.empty()) kp::write_passing_order(traffic.passing_order, result->passing_order);
  if (!common.svg.empty()) {
    kp::Box<2> ends = kp::Box<2>::around(tasks.front().start);
    for (const kp::FloorTask& task : tasks) ends = ends.including(task.start).including(task.goal);
    world.reach(ends);
    kp::Picture picture = world.picture(title);
    if (result) animate_floor(picture, *result, arguments.world.radius);
    draw_stuck(picture, result, tasks, arguments.world.radius);
    picture.save(common.svg);
  }
  return result.status == kp::Status::solved;
}

}  // namespace cli
