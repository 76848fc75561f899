#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/control/trajectory.hpp>
#include <kinopath/multiagent/detail/discs/extended_icts.hpp>
#include <kinopath/multiagent/problem.hpp>
#include <kinopath/search/searcher.hpp>
#include <kinopath/spaces/roadmap.hpp>

namespace kinopath {

/// What `plan_disc_fleet` takes.
struct DiscFleetOptions {
  Budget budget{};      ///< An iteration is one joint state. The default is 2,000,000.
  double radius = 0.5;  ///< Of every robot. The roadmap must be free for it.
  double max_speed = 1;
  double wait = 0.5;     ///< A robot waits at a node for a multiple of this many seconds.
  double tick = 0.05;    ///< Every duration is rounded up to a multiple of this, so a robot may go a little slower.
  double increment = 1;  ///< Seconds between the costs that an optimal search tries. It affects only its speed.
  double epsilon = 0;    ///< With either of these, the sum of costs is at most `suboptimality * lower_bound + epsilon`.
  double suboptimality = 1;
};

/// Timed routes on which no two discs overlap.
struct DiscFleetPlan {
  /// Each robot's, from time 0. It keeps one speed along an edge, and turns at a node in no time.
  std::vector<Trajectory> trajectories;
  double sum_of_costs = 0;  ///< In seconds.
  double makespan = 0;
  double lower_bound = 0;  ///< On the sum of costs of every plan with these waits and ticks.
};

namespace detail::mapf {

// These keep every sum of times below `forever`.
inline constexpr double most_ticks = 1e7;
inline constexpr double most_total_ticks = 1e8;

/// Rounds up, but for a billionth of a tick, so that 0.5 s is ten ticks of 0.05 s. A robot may exceed `max_speed` by
/// that share. The test for overlap takes the ticks as they are, so it does not depend on this.
[[nodiscard]] inline Time ticks_of(double seconds, const DiscFleetOptions& options) {
  constexpr double slack = 1e-9;
  const double ticks = std::max(std::ceil(seconds / options.tick - slack), 1.0);
  if (!(ticks < most_ticks)) refuse("every duration", "under 10,000,000 ticks", seconds);
  return static_cast<Time>(ticks);
}

inline void require_apart(const TimedFleet& fleet, const std::vector<Vertex>& ends, const char* role) {
  for (Agent b = 0; b < ends.size(); ++b) {
    for (Agent a = 0; a < b; ++a) {
      if (fleet.collide(Action{ends[a], ends[a], 0, forever}, Action{ends[b], ends[b], 0, forever}))
        throw InputError{"agents " + std::to_string(a) + " and " + std::to_string(b) + " overlap at their " + role};
    }
  }
}

template <class = void>
[[nodiscard]] TimedFleet timed_fleet(const PlaneRoadmap& roadmap, const std::vector<Task<>>& tasks,
                                     const DiscFleetOptions& options) {
  require_positive(options.max_speed, "max_speed");
  require_positive(options.tick, "tick");
  const Time wait = ticks_of(require_positive(options.wait, "wait"), options);
  std::vector<Edge<Time>> edges;
  for (Vertex from = 0; from < roadmap.size(); ++from) {
    edges.push_back({from, from, wait});
    roadmap.for_each_edge(from, [&](Vertex to, double length) {
      edges.push_back({from, to, ticks_of(length / options.max_speed, options)});
    });
  }
  TimedFleet fleet{
      roadmap.states(), {roadmap.size(), edges}, 2 * require_positive(options.radius, "radius"), {}, {}, {}};
  for (const Task<>& task : tasks) {
    if (!task.via.empty()) throw InputError{"a fleet of discs takes no stops on the way"};
    fleet.starts.push_back(static_cast<Vertex>(require_node(task.start, roadmap.size())));
    fleet.goals.push_back(static_cast<Vertex>(require_node(task.goal, roadmap.size())));
  }
  require_apart(fleet, fleet.starts, "starts");
  require_apart(fleet, fleet.goals, "goals");
  return fleet;
}

/// `no_path` if some agent cannot reach its goal.
template <class = void>
[[nodiscard]] Status find_distances(TimedFleet& fleet, const BudgetMeter& meter) {
  Searcher searcher{fleet.graph};
  double total = 0;
  for (Agent agent = 0; agent < fleet.goals.size(); ++agent) {
    if (searcher.explore(fleet.goals[agent], {.budget = meter.rest()}) != Status::solved) return meter.reason();
    auto& distances = fleet.distances.emplace_back(fleet.graph.size());
    for (Vertex at = 0; at < distances.size(); ++at)
      distances[at] = std::min(searcher.cost_to(at).value_or(forever), forever);
    if (!searcher.cost_to(fleet.starts[agent])) return Status::no_path;
    total += fleet.shortest(agent);
    if (total > most_total_ticks) refuse("the sum of costs", "under 100,000,000 ticks", total);
  }
  return Status::solved;
}

template <class = void>
[[nodiscard]] Trajectory trajectory_of(const TimedFleet& fleet, const Schedule& schedule, double tick) {
  std::vector<Phase> phases;
  double heading = 0;
  for (const auto& [from, to, begin, end] : schedule) {
    if (begin == end || end == forever) continue;
    const Point step = fleet.points[to] - fleet.points[from];
    if (from != to) heading = std::atan2(step.y(), step.x());
    const Pose start{fleet.points[from].x(), fleet.points[from].y(), heading};
    phases.push_back({begin * tick, {start, 1, 0}, step.norm() / ((end - begin) * tick), 0});
  }
  const Point& goal = fleet.points[schedule.back().to];
  return {std::move(phases), schedule.back().begin * tick, Pose{goal.x(), goal.y(), heading}};
}

[[nodiscard]] inline Acceptance acceptance_of(const DiscFleetOptions& options) {
  if (options.epsilon > 0 || options.suboptimality > 1) return Acceptance::first;
  return Acceptance::cheapest;
}

/// The ticks in each agent's intervals of cost. A bounded search makes them its share of the excess that is allowed.
template <class = void>
[[nodiscard]] std::vector<Time> interval_widths(const TimedFleet& fleet, const DiscFleetOptions& options) {
  std::vector<Time> widths(fleet.starts.size(), ticks_of(options.increment, options));
  if (acceptance_of(options) == Acceptance::cheapest) return widths;
  for (Agent agent = 0; agent < widths.size(); ++agent) {
    const double share = options.epsilon / options.tick / static_cast<double>(widths.size());
    const double excess = share + (options.suboptimality - 1) * fleet.shortest(agent);
    widths[agent] = 1 + static_cast<Time>(std::min(excess, most_ticks));
  }
  return widths;
}

}  // namespace detail::mapf

/// Trajectories on a roadmap along which no two discs ever overlap, with the least sum of costs: extended ICTS (Walker,
/// Sturtevant and Felner, 2018). It says `no_path` only for a goal that is out of reach. Discs may touch.
/// The test for overlap is exact; `Trajectory::at` then rounds each position as any sum of doubles does.
/// @throws InputError if an option or a node is out of range, or two robots overlap at their starts or goals.
template <class = void>
[[nodiscard]] Result<DiscFleetPlan> plan_disc_fleet(const PlaneRoadmap& roadmap, const std::vector<Task<>>& tasks,
                                                    const DiscFleetOptions& options = {}) {
  namespace mapf = detail::mapf;
  detail::require_non_negative(options.epsilon, "epsilon");
  detail::require_positive(options.increment, "increment");
  detail::require_factor(options.suboptimality, "suboptimality");
  constexpr std::int64_t default_iterations = 2'000'000;
  mapf::WorkMeter budget{options.budget, default_iterations};
  mapf::TimedFleet fleet = mapf::timed_fleet(roadmap, tasks, options);
  if (const Status status = mapf::find_distances(fleet, budget.meter); status != Status::solved)
    return {.status = status, .statistics = budget.meter.statistics(0)};

  mapf::ExtendedIcts search{fleet, budget, mapf::interval_widths(fleet, options), mapf::acceptance_of(options)};
  const auto schedules = search.solve();
  if (!schedules) return {.status = budget.meter.reason(), .statistics = budget.meter.statistics(0)};

  DiscFleetPlan plan;
  for (const mapf::Schedule& schedule : *schedules) {
    const double cost = plan.trajectories.emplace_back(mapf::trajectory_of(fleet, schedule, options.tick)).duration();
    plan.sum_of_costs += cost;
    plan.makespan = std::max(plan.makespan, cost);
  }
  plan.lower_bound = std::min(search.lower_bound() * options.tick, plan.sum_of_costs);
  return {Status::solved, std::move(plan), true, budget.meter.statistics(0)};
}

}  // namespace kinopath
