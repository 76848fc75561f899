#pragma once

// One call from a map and a robot to a trajectory that its motors and its steering can follow.

#include <utility>

#include <kinopath/plan/planner.hpp>
#include <kinopath/plan/trajectory_along.hpp>

namespace kinopath {

/// For `plan_trajectory`.
struct TrajectoryOptions {
  PlanOptions plan{};        ///< The time of its budget covers the smoothing too.
  SpeedLimit speed_limit{};  ///< By place, such as a `SpeedMask`.
  Joins joins = Joins::smooth;
};

/// Plans a path, smooths it and times it: see `plan` and `trajectory_along`. The trajectory is proved free for the
/// whole footprint, passes the via points, and keeps the planner's clearance and costs.
/// @throws InputError for what those two refuse, and for a start at speed with no heading.
template <PlaneMap Map>
[[nodiscard]] Result<Trajectory> plan_trajectory(Planner<Map>& planner, const Waypoint& start, const Waypoint& goal,
                                                 const TimingOptions& limits, const TrajectoryOptions& options = {}) {
  detail::require_limits_of(planner.robot(), limits);
  if (limits.start_speed != 0 && !start.headings.is_fixed())
    throw InputError{"start_speed needs a start with a heading"};
  const detail::BudgetMeter meter{options.plan.budget, detail::unlimited_iterations};
  Statistics planning;
  const auto plan_from = [&](const Waypoint& from) {
    PlanOptions rest = options.plan;
    rest.budget = meter.rest(options.plan.budget.iterations);
    Result<PlanePath> path = planner.plan(from, goal, rest);
    planning.iterations += path.statistics.iterations;
    planning.nodes += path.statistics.nodes;
    return path;
  };
  const Result<PlanePath> path = plan_from(start);
  Result<Trajectory> result{.status = path.status, .reason = path.reason};
  if (path) {
    const CurvatureOptions smoothing{planner.options().preferred_clearance,
                                     [&](const Pose& pose) { return planner.cost_per_metre(pose); }, options.plan.via,
                                     meter.rest()};
    result = trajectory_along(*path, planner.checker(), planner.robot(), limits,
                              {options.speed_limit, options.joins, smoothing, plan_from});
    if (result && path.escape > 0) result.certified = path.certified;  // As for a path, that leaves out the escape.
    result.escape = path.escape;
  }
  result.statistics = {planning.iterations, planning.nodes, meter.statistics(0).seconds};
  return result;
}

/// The same for one query on a map.
template <PlaneMap Map>
[[nodiscard]] Result<Trajectory> plan_trajectory(const Map& map, const Robot& robot, const Waypoint& start,
                                                 const Waypoint& goal, const TimingOptions& limits,
                                                 const TrajectoryOptions& options = {},
                                                 const PlannerOptions& preparation = {}) {
  Planner<Map> planner{map, robot, preparation};
  return plan_trajectory(planner, start, goal, limits, options);
}

}  // namespace kinopath
