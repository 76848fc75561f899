#pragma once

#include <array>

#include <kinopath/worlds/occupancy_grid.hpp>

namespace kinopath::detail {

/// The eight moves, counter-clockwise from +x. The odd ones are diagonal.
inline constexpr std::array<Cell, 8> cell_steps{{{1, 0}, {1, 1}, {0, 1}, {-1, 1}, {-1, 0}, {-1, -1}, {0, -1}, {1, -1}}};

/// With a bit for each of them.
inline constexpr unsigned every_move = 0xFF;

[[nodiscard]] constexpr Cell stepped(Cell cell, unsigned move, int count = 1) {
  return {cell.x + count * cell_steps[move].x, cell.y + count * cell_steps[move].y};
}

}  // namespace kinopath::detail
