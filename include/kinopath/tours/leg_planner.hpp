#pragma once

#include <functional>
#include <vector>

#include <kinopath/core/budget.hpp>
#include <kinopath/curves/waypoint.hpp>
#include <kinopath/spaces/path.hpp>

namespace kinopath {

/// Plans a robot's path on a map, through some points in order. It answers as `Planner::plan` does.
using LegPlanner = std::function<Result<PlanePath>(const Waypoint& start, const Waypoint& goal,
                                                   const std::vector<Waypoint>& via, const Budget& budget)>;

/// From a `Planner`, which must outlive what is returned.
template <class Planner>
[[nodiscard]] LegPlanner legs_by(Planner& planner) {
  return [&planner](const Waypoint& start, const Waypoint& goal, const std::vector<Waypoint>& via,
                    const Budget& budget) { return planner.plan(start, goal, {.budget = budget, .via = via}); };
}

}  // namespace kinopath
