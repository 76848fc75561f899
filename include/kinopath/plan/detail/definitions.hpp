#pragma once

// What planner.hpp declares. That header includes this one, unless it is compiled apart.

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include <kinopath/plan/detail/grid_guide.hpp>
#include <kinopath/plan/detail/polygon_guide.hpp>
#include <kinopath/plan/detail/query.hpp>
#include <kinopath/plan/detail/replanning.hpp>
#include <kinopath/spaces/first_collision.hpp>

namespace kinopath {

namespace detail {

template <PlaneMap Map>
[[nodiscard]] Result<PlanePath> prepare_and_plan(const Map& map, const Robot& robot, const std::vector<Waypoint>& stops,
                                                 const PlanOptions& options, const PlannerOptions& preparation,
                                                 BudgetMeter& meter) {
  PreparedMap<Map> prepared{map, robot, preparation, meter};
  if (meter.was_spent()) {
    return {.status = meter.reason(),
            .statistics = meter.statistics(0),
            .reason = {"the budget ended while the map was being prepared"}};
  }
  return PlanQuery{prepared, stops, options, meter}.solve();
}

}  // namespace detail

template <PlaneMap Map>
Planner<Map>::Planner(const Map& map, const Robot& robot, const PlannerOptions& options)
    : map_{std::make_unique<detail::PreparedMap<Map>>(map, robot, options, detail::unlimited_meter())} {}

template <PlaneMap Map>
Planner<Map>::Planner(Planner&& other) noexcept = default;

template <PlaneMap Map>
Planner<Map>& Planner<Map>::operator=(Planner&& other) noexcept = default;

template <PlaneMap Map>
Planner<Map>::~Planner() = default;

template <PlaneMap Map>
Result<PlanePath> Planner<Map>::plan(const Waypoint& start, const Waypoint& goal, const PlanOptions& options) {
  detail::BudgetMeter meter{options.budget, detail::unlimited_iterations};
  const std::vector<Waypoint> stops = detail::stops_of(start, options.via, goal);
  return detail::PlanQuery{*map_, stops, options, meter}.solve();
}

template <PlaneMap Map>
ReplanResult Planner<Map>::replan(const PlanePath& current, const Waypoint& start, const Waypoint& goal,
                                  const ReplanOptions& options) {
  detail::BudgetMeter meter{options.plan.budget, detail::unlimited_iterations};
  const std::vector<Waypoint> stops = detail::stops_of(start, options.plan.via, goal);
  detail::PlanQuery query{*map_, stops, options.plan, meter};
  return detail::Replanning{*map_, query, current, meter}.solve(options.switch_gain);
}

template <PlaneMap Map>
void Planner<Map>::update(const Map& map) {
  map_->update(map);
}

template <PlaneMap Map>
void Planner<Map>::keep_out(const OccupancyGrid& mask) {
  map_->keep_out(mask);
}

template <PlaneMap Map>
void Planner<Map>::keep_out(const PolygonMap& mask) {
  map_->keep_out(mask);
}

template <PlaneMap Map>
void Planner<Map>::prepare() {
  map_->prepare();
}

template <PlaneMap Map>
void Planner<Map>::update(std::span<const CellChange> changes)
  requires std::same_as<Map, OccupancyGrid>
{
  map_->update(changes);
}

template <PlaneMap Map>
std::optional<double> Planner<Map>::first_collision(const PlanePath& path) const {
  if (map_->robot().drive.has_heading()) return kinopath::first_collision(checker(), path);
  std::vector<BodyMove> slides;  // A holonomic robot does not turn with its path.
  for (const Piece& line : path.motions()) {
    if (line.curvature != 0) return kinopath::first_collision(checker(), path);
    slides.push_back({{line.start.x, line.start.y, 0}, line.travel, 0, line.start.heading});
  }
  return kinopath::first_collision(checker(), PlanePath{slides});
}

template <PlaneMap Map>
double Planner<Map>::cost_per_metre(const Pose& pose) const {
  detail::require_finite(pose, "pose");
  const detail::PlaceCosts* places = map_->place_costs();
  return places == nullptr ? 1 : 1 + places->at(pose);
}

template <PlaneMap Map>
const AnyPlaneChecker& Planner<Map>::checker() const {
  return map_->checker();
}

template <PlaneMap Map>
const Robot& Planner<Map>::robot() const {
  return map_->given_robot();
}

template <PlaneMap Map>
const PlannerOptions& Planner<Map>::options() const {
  return map_->options();
}

template <PlaneMap Map>
Result<PlanePath> plan(const Map& map, const Robot& robot, const Waypoint& start, const Waypoint& goal,
                       const PlanOptions& options, const PlannerOptions& preparation) {
  detail::BudgetMeter meter{options.budget, detail::unlimited_iterations};
  const std::vector<Waypoint> stops = detail::stops_of(start, options.via, goal);
  return detail::prepare_and_plan(map, robot, stops, options, preparation, meter);
}

}  // namespace kinopath
