#pragma once

// Multi-robot motion planning for round robots on a map, in continuous space and time. The stages are in
// `detail/floor`: a roadmap, routes on it with no conflicts, smooth paths, and speeds that keep the routes' order.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/multiagent/detail/floor/conflict_repair.hpp>
#include <kinopath/multiagent/detail/floor/delay_reduction.hpp>
#include <kinopath/multiagent/detail/floor/dispatcher.hpp>
#include <kinopath/multiagent/detail/floor/refusals.hpp>
#include <kinopath/multiagent/detail/floor/track_smoother.hpp>
#include <kinopath/multiagent/floor_problem.hpp>
#include <kinopath/worlds/disc_checker.hpp>
#include <kinopath/worlds/polygon_checker.hpp>

namespace kinopath {
namespace detail::floors {

template <class = void>
[[nodiscard]] BudgetMeter checked_meter(const std::vector<FloorTask>& tasks, const FloorFleetOptions& options) {
  require_positive(options.radius, "radius");
  const auto require_in_range = [](double limit, const char* name) {  // So that no square or quotient leaves a double.
    if (!(limit >= 1e-12 && limit <= 1e12)) refuse(name, "from 1e-12 to 1e12", limit);
  };
  require_in_range(options.max_speed, "max_speed");
  require_in_range(options.max_acceleration, "max_acceleration");
  if (options.max_turn_rate != infinity) require_in_range(options.max_turn_rate, "max_turn_rate");
  require_threads(options.threads);
  if (!options.priorities.empty()) require_size(options.priorities.size(), tasks.size(), "priorities");
  for (std::size_t robot = 0; robot < tasks.size(); ++robot) {
    require_finite(tasks[robot].start, "the start of robot " + std::to_string(robot));
    require_finite(tasks[robot].goal, "the goal of robot " + std::to_string(robot));
  }
  constexpr std::int64_t default_iterations = 2000;
  constexpr std::int64_t for_each_robot = 20;
  return {options.budget, default_iterations + for_each_robot * static_cast<std::int64_t>(tasks.size())};
}

/// A diameter and a margin for rounding. Where robots touch at their ends, it is less by that margin.
template <class = void>
[[nodiscard]] double separation_for(const Floor<>& floor, const std::vector<FloorTask>& tasks) {
  const double margin = 64 * floor.rounding();
  if (floor.radius < 1000 * margin)
    refuse("radius", "at least " + to_text(1000 * margin) + " on this map", floor.radius);
  return require_apart(tasks, 2 * floor.radius - margin, 2 * floor.radius + 2 * margin) - margin;
}

/// The length of the steps of the tracks: short beside a robot, unless that makes too many.
template <class = void>
[[nodiscard]] double step_for(const Traffic<>& traffic) {
  constexpr double in_radii = 0.6;
  constexpr double most_steps = 100'000;
  return std::max(in_radii * traffic.floor().radius, traffic.length() / most_steps);
}

/// Improves the routes with the budget that is left, but for the time that `plan_from` will need.
template <class = void>
void reduce_delays(Traffic<>& traffic, const std::vector<int>& priorities, Random& random, BudgetMeter& meter) {
  constexpr double seconds_for_a_step = 1.5e-5;  // On a slow core, in a crowd.
  Budget rest = meter.rest(meter.left());
  if (rest.seconds)
    rest.seconds = std::max(*rest.seconds - seconds_for_a_step * traffic.length() / step_for(traffic), 0.0);
  BudgetMeter own_meter{rest, 0};
  DelayReduction<>{traffic, priorities, random}.run(own_meter);
  meter.charge(own_meter.statistics(0).iterations);
}

/// Smooths routes that have no conflict, and times them.
template <class = void>
[[nodiscard]] FloorFleetPlan plan_from(const Traffic<>& traffic, const FloorFleetOptions& options, BudgetMeter& meter) {
  std::vector<Track> tracks(traffic.robots());
  for (RobotId robot = 0; robot < tracks.size(); ++robot) {
    for (const Stop& stop : traffic.route(robot))
      tracks[robot].push_back({traffic.roadmap().graph().point(stop.node), stop.arrival, stop.departure});
  }
  const double step = step_for(traffic);
  const Limits limits{options.max_speed, options.max_acceleration, options.max_turn_rate};
  // However slow the robots are, a turn should look like one.
  TrackSmoother<>::smooth(tracks, traffic.floor(), step, std::max(limits.turn_radius(), 2 * options.radius), meter);
  const Dispatcher<> dispatcher{tracks, traffic.floor(), limits, step};

  FloorFleetPlan plan;
  for (RobotId robot = 0; robot < tracks.size(); ++robot) {
    plan.paths.push_back(dispatcher.driver(robot).path());
    const double arrival = plan.trajectories.emplace_back(dispatcher.driver(robot).trajectory()).duration();
    plan.sum_of_costs += arrival;
    plan.makespan = std::max(plan.makespan, arrival);
  }
  plan.passing_order = dispatcher.passing_order();
  return plan;
}

template <class = void>
[[nodiscard]] FloorFleetResult route_fleet(const Floor<>& floor, FleetRoadmap<>& roadmap,
                                           const FloorFleetOptions& options, BudgetMeter& meter) {
  if (const auto cut_off = roadmap.connect(); !cut_off.empty()) return refuse_cut_off(cut_off, meter.reason());
  if (meter.was_spent()) return refuse_unfinished(meter.reason());

  std::vector<int> priorities = options.priorities;
  priorities.resize(roadmap.robots());
  Random random{options.seed};
  Traffic<> traffic{floor, roadmap, meter};
  ConflictRepair<> repair{traffic, priorities, random, meter};
  if (!repair.plan_all()) return refuse_unfinished(meter.reason());
  if (!repair.repair_all()) return refuse_conflicts(traffic, meter.reason());

  reduce_delays(traffic, priorities, random, meter);
  if (traffic.colliding_pairs() > 0) throw std::logic_error{"a fleet of round robots was left with a conflict"};
  return {{Status::solved, plan_from(traffic, options, meter), true}};
}

template <class = void>
[[nodiscard]] FloorFleetResult plan_on(Floor<> floor, const std::vector<FloorTask>& tasks,
                                       const FloorFleetOptions& options, BudgetMeter& meter) {
  if (options.lanes) floor.lanes = &*options.lanes;
  floor.separation = separation_for(floor, tasks);
  std::optional<FloorFleetResult> result = refuse_blocked_ends(floor, tasks);
  std::size_t nodes = 0;
  if (!result) {
    std::vector<Point> ends;
    for (const FloorTask& task : tasks) ends.insert(ends.end(), {task.start, task.goal});
    FleetRoadmap<> roadmap{floor, std::move(ends), options.threads, meter};
    result = route_fleet(floor, roadmap, options, meter);
    nodes = roadmap.graph().size();
  }
  result->statistics = meter.statistics(nodes);
  return std::move(*result);
}

}  // namespace detail::floors

/// Smooth trajectories that take round robots to their goals, with a small sum of arrival times. They keep the limits,
/// and are proved free of the map and of each other in continuous time. Robots may touch only if some do at their ends.
///
/// It says `no_path` where it proves that a robot is walled off from its goal. Robots that cannot get past each other
/// end in `budget_exhausted`. Either way, the result names them and the places. Robots count from 0.
/// @throws InputError if an option is out of range, or, naming them, if robots overlap at their starts or their goals.
template <class = void>
[[nodiscard]] FloorFleetResult plan_floor_fleet(const OccupancyGrid& map, const std::vector<FloorTask>& tasks,
                                                const FloorFleetOptions& options = {}) {
  namespace floors = detail::floors;
  detail::BudgetMeter meter = floors::checked_meter(tasks, options);
  DistanceField field{map, {.unknown = options.unknown, .threads = options.threads}, meter};
  if (meter.was_spent()) return floors::refuse_unfinished(meter.reason());
  const AnyPlaneChecker checker{std::make_shared<DiscChecker>(std::move(field), options.radius)};
  return floors::plan_on({.checker = checker, .bounds = map.bounds(), .radius = options.radius, .cells = &map.layout()},
                         tasks, options, meter);
}

/// The same among polygons. In an open plane, the robots may go round the outside of them.
template <class = void>
[[nodiscard]] FloorFleetResult plan_floor_fleet(const PolygonMap& map, const std::vector<FloorTask>& tasks,
                                                const FloorFleetOptions& options = {}) {
  namespace floors = detail::floors;
  detail::BudgetMeter meter = floors::checked_meter(tasks, options);
  Box<2> reach = map.bounds();
  for (const FloorTask& task : tasks) reach = reach.including(task.start).including(task.goal);
  constexpr double room_outside = 6;  // In radii: for three robots abreast.
  const PolygonMap wide_map = map.reaching(reach.grown(room_outside * options.radius), meter);
  const AnyPlaneChecker checker{std::make_shared<PolygonChecker>(wide_map, options.radius, meter)};
  if (meter.was_spent()) return floors::refuse_unfinished(meter.reason());
  return floors::plan_on({.checker = checker, .bounds = wide_map.bounds(), .radius = options.radius}, tasks, options,
                         meter);
}

}  // namespace kinopath
