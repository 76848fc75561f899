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
  /// The room, in metres, that paths keep round the robot where that costs no great detour. Where there is less, they
  /// keep to the middle. With a footprint, it is measured from the largest disc inside that.
  double preferred_clearance = 0;
  GridOptions grid{};
};

/// For one query, to `plan` or to a `Planner`.
struct PlanOptions {
  /// Most queries need no search that counts. Where one does, an iteration checks one move of hybrid A*. Unless you
  /// set them, the search for each leg gives up after at most 180,000, even with time left.
  Budget budget{};
  std::uint64_t seed = default_seed;
  std::vector<Waypoint> via{};  ///< Points to pass in order.
};

}  // namespace kinopath
