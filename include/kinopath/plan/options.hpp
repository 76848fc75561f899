#pragma once

#include <cstdint>
#include <vector>

#include <kinopath/core/budget.hpp>
#include <kinopath/core/random.hpp>
#include <kinopath/curves/waypoint.hpp>
#include <kinopath/worlds/grid_options.hpp>

namespace kinopath {

/// How a map is prepared, by a `Planner` or by `plan`.
struct PlannerOptions {
  /// The room, in metres, that paths keep round the whole body where that costs no great detour. Where there is less,
  /// they keep to the middle.
  double preferred_clearance = 0;
  GridOptions grid{};

  /// For a costmap: a metre over a cell of value v, below `grid.occupied_from`, costs 1 + `cost_weight` * v / 100.
  double cost_weight = 0;
};

/// How far from its goal a path may end, where the goal is blocked or to reach it exactly would take a manoeuvre.
struct GoalTolerance {
  double distance = 0;  ///< In metres.
  double heading = 0;   ///< In radians.
};

/// For one query, to `plan` or to a `Planner`.
struct PlanOptions {
  /// Most queries need no search that counts. Where one does, an iteration checks one move of hybrid A*. Unless you
  /// set them, the search for each leg gives up after at most 180,000, even with time left.
  Budget budget{};
  std::uint64_t seed = default_seed;
  std::vector<Waypoint> via{};  ///< Points to pass in order.
  GoalTolerance goal_tolerance{};

  /// The depth, in metres, to which the robot may overlap an obstacle at its start. It is then led out, and
  /// `Result::escape` is the length of that stretch.
  double start_tolerance = 0;
};

}  // namespace kinopath
