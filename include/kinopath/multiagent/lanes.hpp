#pragma once

// One-way lanes, drawn on a grid. On any other graph, a one-way lane is an edge with no edge back.

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include <kinopath/grids/cell_graph.hpp>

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

/// A `CellGraph` without the moves that go against a mask. It is a `Graph` with the same nodes, for any search or
/// fleet.
class LaneGraph {
 public:
  using Node = CellGraph::Node;
  using Cost = CellGraph::Cost;

  /// @throws InputError unless the two have as many columns and rows.
  LaneGraph(CellGraph cells, LaneMask lanes) : cells_{std::move(cells)}, lanes_{std::move(lanes)} {
    if (lanes_.layout().width() != layout().width() || lanes_.layout().height() != layout().height())
      throw InputError{"the mask of lanes must have the size of the grid"};
  }

  [[nodiscard]] const CellGraph& cells() const { return cells_; }
  [[nodiscard]] const LaneMask& lanes() const { return lanes_; }
  [[nodiscard]] const GridLayout& layout() const { return cells_.layout(); }
  [[nodiscard]] std::size_t size() const { return cells_.size(); }
  [[nodiscard]] bool is_passable(Cell cell) const { return cells_.is_passable(cell); }
  [[nodiscard]] Cell cell_of(Node node) const { return cells_.cell_of(node); }

  /// @throws InputError if the cell is off the grid.
  [[nodiscard]] Node node_of(Cell cell) const { return cells_.node_of(cell); }

  /// Calls `visit(next, cost)` for each move out of a node.
  template <class Visit>
  void for_each_edge(Node node, const Visit& visit) const {
    cells_.for_each_edge(node, [&](Node next, Cost cost) {
      if (lanes_.allows(cell_of(node), cell_of(next))) visit(next, cost);
    });
  }

 private:
  CellGraph cells_;
  LaneMask lanes_;
};

}  // namespace kinopath
