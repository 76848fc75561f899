#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/plan/detail/car_mission.hpp>
#include <kinopath/plan/detail/polygon_guide.hpp>
#include <kinopath/plan/detail/terrain.hpp>
#include <kinopath/spaces/first_collision.hpp>

namespace kinopath {

struct PlanOptions {
  /// Most queries need no search that counts. Where one does, an iteration is a step of hybrid A* or RRT-Connect, and
  /// the default is 1,000,000.
  Budget budget{};
  std::vector<Waypoint> via{};  ///< Points to pass in order.
  std::uint64_t seed = default_seed;
};

/// `plan` as an object, which prepares a map once for many queries. The map is an `OccupancyGrid` or a
/// `PolygonMap`, and it keeps no reference to it.
template <class Map>
class Planner {
 public:
  /// @throws InputError if a size is negative or not finite, or the footprint is not a simple polygon.
  Planner(const Map& map, const Robot& robot, const PlannerOptions& options = {})
      : turn_radius_{detail::require_non_negative(robot.turn_radius, "turn_radius")},
        can_reverse_{robot.can_reverse},
        terrain_{std::make_unique<detail::Terrain<Map>>(map, robot, options)} {}

  /// See `plan`.
  [[nodiscard]] Result<PlanePath> plan(const Waypoint& start, const Waypoint& goal, const PlanOptions& options = {}) {
    detail::BudgetMeter meter{options.budget, 1'000'000};
    const auto failure = [&](Status status) {
      return Result<PlanePath>{.status = status, .statistics = meter.statistics(0)};
    };
    detail::require_waypoint(start, [] { return std::string{"the start"}; });
    detail::require_waypoint(goal, [] { return std::string{"the goal"}; });
    detail::Mission mission = terrain_->mission(options.seed);
    mission.stops.push_back(start);
    for (const Waypoint& point : options.via) {
      const auto name = [&] { return "via point " + std::to_string(mission.stops.size() - 1); };
      detail::require_waypoint(point, name);
      if (!has_room(point))
        throw InputError{name() + " at " + detail::to_text(point.position) + " has no room for the robot"};
      mission.stops.push_back(point);
    }
    mission.stops.push_back(goal);
    if (!has_room(start)) return failure(Status::start_blocked);
    if (!has_room(goal)) return failure(Status::goal_blocked);

    for (std::size_t stop = 1; stop < mission.stops.size(); ++stop) {
      auto guide = terrain_->guide(mission.stops[stop - 1].position, mission.stops[stop].position, meter);
      if (guide.status == Status::no_path) return failure(Status::no_path);
      mission.guides.push_back(std::move(guide.value).value_or(std::vector<Point>{}));
    }
    for (const Waypoint& stop : mission.stops) mission.bounds = terrain_->bounds_with(mission.bounds, stop.position);
    auto path = turn_radius_ == 0 ? detail::plan_holonomic(mission, meter)
                : can_reverse_    ? detail::CarMission<ReedsSheppSpace>{mission, turn_radius_, meter}.plan()
                                  : detail::CarMission<DubinsSpace>{mission, turn_radius_, meter}.plan();
    if (!path) return failure(meter.reason());
    return {Status::solved, std::move(path), true, meter.statistics(0)};
  }

  /// Changes cells of a grid. Only what they affect is prepared again.
  /// @throws InputError, with nothing changed, if a cell is off the grid.
  void update(std::span<const CellChange> changes)
    requires std::same_as<Map, OccupancyGrid>
  {
    terrain_->update(changes);
  }

  /// How far along a path the robot first collides, or nothing if the path is still free.
  [[nodiscard]] std::optional<double> first_collision(const PlanePath& path) const {
    if (turn_radius_ > 0) return kinopath::first_collision(checker(), path);
    std::vector<Point> corners;
    for (const Pose& pose : path.waypoints()) corners.push_back(pose.position());
    const bool is_straight =
        std::ranges::all_of(path.motions(), [](const Piece& piece) { return piece.curvature == 0; });
    return is_straight ? kinopath::first_collision(checker(), path_through(EuclideanSpace{bounds_of(corners)}, corners))
                       : kinopath::first_collision(checker(), path);
  }

  /// The robot's `CollisionChecker` on the map, for other planners and for `simulate`. It lasts as long as the planner.
  [[nodiscard]] const auto& checker() const { return terrain_->checker(); }

 private:
  /// With a range of headings, whether it has room at one of those that are tried.
  [[nodiscard]] bool has_room(const Waypoint& point) const {
    if (turn_radius_ == 0) return checker().is_free(point.position);
    const auto fits = [&](double heading) {
      return point.headings.contains(heading) &&
             checker().is_free(Pose{point.position.x(), point.position.y(), heading});
    };
    for (int step = 0; step < 16; ++step) {
      if (fits(step * pi / 8)) return true;
    }
    return fits(point.headings.least) || fits(point.headings.greatest);
  }

  double turn_radius_;
  bool can_reverse_;
  std::unique_ptr<detail::Terrain<Map>> terrain_;
};

/// A short path for a robot on a map, proved free, with nothing to tune. An end is `{x, y, heading}`, or `{x, y}` to
/// leave a car's heading free. It says `no_path` at once where the ends are in regions that the robot surely cannot
/// pass between.
/// @throws InputError for a bad robot or end, or for a via point in an obstacle, which it names by its number from 0.
template <class Map>
[[nodiscard]] Result<PlanePath> plan(const Map& map, const Robot& robot, const Waypoint& start, const Waypoint& goal,
                                     const PlanOptions& options = {}) {
  return Planner<Map>{map, robot}.plan(start, goal, options);
}

}  // namespace kinopath
