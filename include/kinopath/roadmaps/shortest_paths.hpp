#pragma once

#include <kinopath/roadmaps/detail/polygon_planner.hpp>
#include <kinopath/roadmaps/detail/tangent_graph.hpp>

namespace kinopath {

/// The shortest paths among polygons: `ShortestPaths{map, radius}.plan(start, goal)`. For a point they are exactly
/// shortest. A disc goes round corners on polygons that are at most 0.5% wider than it.
///
/// Its `roadmap()` is the shortest-path roadmap: the reflex vertices, and the bitangents between them.
class ShortestPaths : public detail::PolygonPlanner<detail::TangentGraph<>> {
 public:
  using PolygonPlanner::PolygonPlanner;

  /// Queries find the bitangents that they need, and keep them. This finds all now, and prepares a sharper heuristic.
  /// An iteration is one vertex. `solved` unless the budget ended first.
  template <class = void>
  Status prepare(const Budget& budget = {}) {
    detail::BudgetMeter meter{budget, detail::unlimited_iterations};
    return method().prepare(meter) ? Status::solved : meter.reason();
  }
};

}  // namespace kinopath
