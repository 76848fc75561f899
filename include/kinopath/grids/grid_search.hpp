#pragma once

#include <utility>
#include <vector>

#include <kinopath/grids/detail/cells/cell_search.hpp>

namespace kinopath {

/// Its nodes are the ends and the cells where it turns, joined by straight or diagonal runs. Its cost is in cells.
using CellRoute = Route<Cell, double>;

/// The cheapest routes between cells, by searches tuned for grids. It keeps 9.1 bytes a cell, and 14.6 once it has used
/// jump points, and clears nothing between queries.
///
/// An iteration of a budget expands a cell, and the default is no limit. `no_path` means that the graph has no route.
class GridSearch {
 public:
  explicit GridSearch(CellGraph graph) : search_{std::move(graph), detail::unlimited_meter()} {}

  [[nodiscard]] const CellGraph& graph() const { return search_.graph(); }

  /// Expands every cell that is nearer to the start than the goal is.
  Result<CellRoute> dijkstra(Cell start, Cell goal, const Budget& budget = {}) {
    return search_.dijkstra(start, goal, budget);
  }

  /// Guided by what the moves to the goal would cost on open ground.
  Result<CellRoute> astar(Cell start, Cell goal, const Budget& budget = {}) {
    return search_.astar(start, goal, budget);
  }

  /// Much faster than A* wherever there is open ground. The first call prepares the grid, unless `prepare_jumps` has.
  /// @throws InputError unless the graph has `Moves::eight` and no costs.
  Result<CellRoute> jump_points(Cell start, Cell goal, const Budget& budget = {}) {
    return search_.jump_points(start, goal, budget);
  }

  /// @throws InputError as `jump_points` does.
  void prepare_jumps() { search_.prepare_jumps(detail::unlimited_meter()); }

  /// The cost from every cell to the nearest goal, row by row. It is infinite where there is no route.
  /// @throws InputError if a goal is off the grid.
  Result<std::vector<double>> wavefront(const Nodes<Cell>& goals, const Budget& budget = {}) {
    return search_.wavefront(goals, budget);
  }

  /// By the last search.
  [[nodiscard]] bool was_expanded(Cell cell) const { return search_.was_expanded(cell); }

 private:
  detail::CellSearch<> search_;
};

}  // namespace kinopath
