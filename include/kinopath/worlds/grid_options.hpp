#pragma once

#include <cstdint>

namespace kinopath {

/// What a planner takes unknown cells to be.
enum class Unknown : std::uint8_t { blocked, free };

/// How an occupancy grid is prepared for checking.
struct GridOptions {
  Unknown unknown = Unknown::blocked;
  int threads = 1;
};

}  // namespace kinopath
