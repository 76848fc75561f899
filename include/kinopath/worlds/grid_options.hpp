#pragma once

#include <cstdint>

namespace kinopath {

/// What a planner takes unknown cells to be.
enum class Unknown : std::uint8_t { blocked, free };

/// How an occupancy grid is prepared for checking.
struct GridOptions {
  Unknown unknown = Unknown::blocked;
  int threads = 1;

  /// Cells of this value and above are blocked, from 1 to 100. Lower ones are free, and may have a cost.
  int occupied_from = 1;
};

}  // namespace kinopath
