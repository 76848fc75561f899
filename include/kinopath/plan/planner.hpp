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

/// For `Planner::replan`.
struct ReplanOptions {
  PlanOptions plan{};
  double switch_gain = 0.1;  ///< The share of the old path's cost that a new one must save, from 0 to 1.
};

/// The answer of `Planner::replan`.
struct ReplanResult : Result<PlanePath> {
  bool is_kept = false;  ///< The path joins the one that the robot was on, and is not a new one.
};

/// `plan` as an object, for many queries on a map that may change. It keeps no reference to the map. It prepares each
/// part of a grid when a query first needs it. No answer depends on the queries and updates before it, but only on the
/// map as it is.
template <PlaneMap Map>
class Planner {
 public:
  /// A `CollisionChecker` for every space in the plane, with a `clearance(pose)`.
  using Checker = AnyPlaneChecker;

  /// @throws InputError if a size is negative or not finite, if the footprint is not a simple polygon, if the robot
  /// has a member that its drive cannot honour, or if there is a `cost_weight` and no cell that it could apply to.
  Planner(const Map& map, const Robot& robot, const PlannerOptions& options = {});
  Planner(Planner&& other) noexcept;
  Planner& operator=(Planner&& other) noexcept;
  ~Planner();

  /// See `kinopath::plan`.
  [[nodiscard]] Result<PlanePath> plan(const Waypoint& start, const Waypoint& goal, const PlanOptions& options = {});

  /// Plans for a robot that is following `current`, and is now at `start`. So that it does not dither, the answer joins
  /// that path and keeps the rest of it, unless the rest is blocked, misses the via points or the goal, or a new path
  /// saves more than the share `switch_gain` of its cost.
  /// @throws InputError unless the share is from 0 to 1, and the path is one that the robot can drive.
  [[nodiscard]] ReplanResult replan(const PlanePath& current, const Waypoint& start, const Waypoint& goal,
                                    const ReplanOptions& options = {});

  /// Changes cells of a grid, in a time that does not grow with the grid.
  /// @throws InputError, with nothing changed, if a cell is off the grid.
  void update(std::span<const CellChange> changes)
    requires std::same_as<Map, OccupancyGrid>;

  /// Takes a whole new map. On a grid it finds the cells that have changed, and redoes only what they affect.
  /// @throws InputError, with nothing changed, if a grid has another layout.
  void update(const Map& map);

  /// Blocks what is blocked in a mask, as `with_keep_out` does, and keeps it so through every update. It takes the
  /// place of any mask before it.
  /// @throws InputError, with nothing changed, if the mask lies in another place than the map.
  void keep_out(const OccupancyGrid& mask);
  void keep_out(const PolygonMap& mask);

  /// Prepares now what would else wait for the first query that needs it, on `GridOptions::threads` threads.
  void prepare();

  /// How far along a path the robot first collides, or nothing if the path is still free.
  [[nodiscard]] std::optional<double> first_collision(const PlanePath& path) const;

  /// What a metre costs the robot at a pose: 1, and more over a cell with a cost, and where its body has less than its
  /// preferred clearance.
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
/// @throws InputError for a bad robot, end or tolerance, or for a via point in an obstacle, which it names by its
/// number from 0.
template <PlaneMap Map>
[[nodiscard]] Result<PlanePath> plan(const Map& map, const Robot& robot, const Waypoint& start, const Waypoint& goal,
                                     const PlanOptions& options = {}, const PlannerOptions& preparation = {});

}  // namespace kinopath

// The CMake target kinopath::precompiled compiles the definitions once, for every file of a project.
#ifndef KINOPATH_PRECOMPILED
#include <kinopath/plan/detail/definitions.hpp>
#endif
