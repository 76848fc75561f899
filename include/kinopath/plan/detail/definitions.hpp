#pragma once

// What planner.hpp declares. That header includes this one, unless it is compiled apart.

#include <algorithm>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include <kinopath/plan/detail/polygon_guide.hpp>
#include <kinopath/plan/detail/query.hpp>
#include <kinopath/spaces/first_collision.hpp>

namespace kinopath {

template <PlaneMap Map>
Planner<Map>::Planner(const Map& map, const Robot& robot, const PlannerOptions& options)
    : terrain_{std::make_unique<detail::Terrain<Map>>(map, robot, options)} {}

template <PlaneMap Map>
Planner<Map>::Planner(Planner&& other) noexcept = default;

template <PlaneMap Map>
Planner<Map>& Planner<Map>::operator=(Planner&& other) noexcept = default;

template <PlaneMap Map>
Planner<Map>::~Planner() = default;

template <PlaneMap Map>
Result<PlanePath> Planner<Map>::plan(const Waypoint& start, const Waypoint& goal, const PlanOptions& options) {
  detail::BudgetMeter meter{options.budget, detail::default_plan_iterations};
  return detail::plan_on(*terrain_, detail::stops_of(start, options.via, goal), options.seed, meter);
}

template <PlaneMap Map>
void Planner<Map>::update(std::span<const CellChange> changes)
  requires std::same_as<Map, OccupancyGrid>
{
  terrain_->update(changes);
}

template <PlaneMap Map>
std::optional<double> Planner<Map>::first_collision(const PlanePath& path) const {
  const auto is_line = [](const Piece& piece) { return piece.curvature == 0; };
  if (terrain_->robot().turn_radius > 0 || !std::ranges::all_of(path.motions(), is_line))
    return kinopath::first_collision(checker(), path);
  std::vector<Point> corners;  // A holonomic robot does not turn with its path.
  for (const Pose& pose : path.waypoints()) corners.push_back(pose.position());
  return kinopath::first_collision(checker(), path_through(EuclideanSpace{bounds_of(corners)}, corners));
}

template <PlaneMap Map>
const detail::AnyChecker& Planner<Map>::checker() const {
  return terrain_->checker();
}

template <PlaneMap Map>
Result<PlanePath> plan(const Map& map, const Robot& robot, const Waypoint& start, const Waypoint& goal,
                       const PlanOptions& options, const PlannerOptions& preparation) {
  detail::BudgetMeter meter{options.budget, detail::default_plan_iterations};
  const std::vector<Waypoint> stops = detail::stops_of(start, options.via, goal);
  std::optional<detail::Terrain<Map>> terrain;
  if (!detail::unless_spent(meter, [&] { terrain.emplace(map, robot, preparation); }))
    return {.status = meter.reason(), .statistics = meter.statistics(0)};
  return detail::plan_on(*terrain, stops, options.seed, meter);
}

}  // namespace kinopath
