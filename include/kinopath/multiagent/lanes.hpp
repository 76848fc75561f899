#pragma once

// One-way lanes, drawn on a grid. On any other graph, a one-way lane is an edge with no edge back.

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include <kinopath/worlds/occupancy_grid.hpp>

namespace kinopath {

/// Which way the traffic runs in a cell, along the axes of the grid.
enum class Lane : std::uint8_t { two_way, plus_x, minus_x, plus_y, minus_y };

/// A lane for each cell of a grid. No motion in a cell may have a part against its lane. A lane may be crossed.
class LaneMask {
 public:
  /// With every cell two-way.
  explicit LaneMask(const GridLayout& layout) : layout_{layout}, lanes_(layout.size(), Lane::two_way) {}

  [[nodiscard]] const GridLayout& layout() const { return layout_; }

  /// @throws InputError if the cell is off the grid.
  [[nodiscard]] Lane at(Cell cell) const { return lanes_[layout_.checked_index(cell)]; }
  void set(Cell cell, Lane lane) { lanes_[layout_.checked_index(cell)] = lane; }

  /// Whether a robot in a cell may move by `dx` and `dy`, along the axes of the grid.
  /// @throws InputError if the cell is off the grid.
  [[nodiscard]] bool allows(Cell cell, double dx, double dy) const {
    switch (at(cell)) {
      case Lane::plus_x:
        return dx >= 0;
      case Lane::minus_x:
        return dx <= 0;
      case Lane::plus_y:
        return dy >= 0;
      case Lane::minus_y:
        return dy <= 0;
      case Lane::two_way:
        break;
    }
    return true;
  }

  /// Whether a step to a neighbouring cell keeps to the lanes of both.
  /// @throws InputError if either is off the grid.
  [[nodiscard]] bool allows(Cell from, Cell to) const {
    const double dx = static_cast<double>(to.x) - from.x;
    const double dy = static_cast<double>(to.y) - from.y;
    return allows(from, dx, dy) && allows(to, dx, dy);
  }

 private:
  GridLayout layout_;
  std::vector<Lane> lanes_;
};

}  // namespace kinopath
