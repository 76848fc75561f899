#pragma once

#include <concepts>
#include <memory>
#include <optional>
#include <span>

#include <kinopath/plan/options.hpp>
#include <kinopath/plan/robot.hpp>
#include <kinopath/worlds/any_plane_checker.hpp>
#include <kinopath/worlds/occupancy_grid.hpp>

namespace kinopath {

class PolygonMap;

/// The kinds of map that `plan` takes.
template <class Map>
concept PlaneMap = std::same_as<Map, OccupancyGrid> || std::same_as<Map, PolygonMap>;

namespace detail {

template <class Map>
class PreparedMap;

}  // namespace detail

/// `plan` as an object, which prepares a map once for many queries, and keeps no reference to it. No answer depends on
/// the queries before it.
template <PlaneMap Map>
class Planner {
 public:
  /// A `CollisionChecker` for every space in the plane, with a `clearance(pose)`.
  using Checker = AnyPlaneChecker;

  /// @throws InputError if a size is negative or not finite, if the footprint is not a simple polygon, or if the robot
  /// has a member that its drive cannot honour.
  Planner(const Map& map, const Robot& robot, const PlannerOptions& options = {});
  Planner(Planner&& other) noexcept;
  Planner& operator=(Planner&& other) noexcept;
  ~Planner();

  /// See `kinopath::plan`.
  [[nodiscard]] Result<PlanePath> plan(const Waypoint& start, const Waypoint& goal, const PlanOptions& options = {});

  /// Changes cells of a grid. Only what they affect is prepared again.
  /// @throws InputError, with nothing changed, if a cell is off the grid.
  void update(std::span<const CellChange> changes)
    requires std::same_as<Map, OccupancyGrid>;

  /// How far along a path the robot first collides, or nothing if the path is still free.
  [[nodiscard]] std::optional<double> first_collision(const PlanePath& path) const;

  /// What a metre costs the robot at a pose: 1, and more where it has less than its preferred clearance.
  [[nodiscard]] double cost_per_metre(const Pose& pose) const;

  /// The robot's checker on the map, for other planners and for `simulate`. A copy of it follows the planner's
  /// updates, and may outlive it.
  [[nodiscard]] const Checker& checker() const;

  /// As they were given.
  [[nodiscard]] const Robot& robot() const;
  [[nodiscard]] const PlannerOptions& options() const;

 private:
  std::unique_ptr<detail::PreparedMap<Map>> map_;
};

/// A short path for a robot on a map, proved free, with nothing to tune. An end is `{x, y, heading}`, or `{x, y}` to
/// leave the heading free. It says `no_path` at once where the largest disc inside the robot cannot pass between the
/// ends, and every failure has a `reason`. Preparing the map counts against the budget's time.
/// @throws InputError for a bad robot or end, or for a via point in an obstacle, which it names by its number from 0.
template <PlaneMap Map>
[[nodiscard]] Result<PlanePath> plan(const Map& map, const Robot& robot, const Waypoint& start, const Waypoint& goal,
                                     const PlanOptions& options = {}, const PlannerOptions& preparation = {});

}  // namespace kinopath

// The CMake target kinopath::precompiled compiles the definitions once, for every file of a project.
#ifndef KINOPATH_PRECOMPILED
#include <kinopath/plan/detail/definitions.hpp>
#endif
