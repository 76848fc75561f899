#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <utility>
#include <vector>

#include <kinopath/grids/detail/cells/cell_moves.hpp>
#include <kinopath/search/graph.hpp>
#include <kinopath/worlds/disc_checker.hpp>

namespace kinopath {

namespace detail {

template <class = void>
class CellSearch;

}  // namespace detail

/// How a route may go from cell to cell.
enum class Moves : std::uint8_t {
  four,                   ///< Along the rows and columns.
  eight,                  ///< Also diagonally, where both cells beside the move are passable.
  eight_cutting_corners,  ///< Also diagonally, whatever is beside the move.
};

/// For `CellGraph`.
struct CellGraphOptions {
  Moves moves = Moves::eight;
  Unknown unknown = Unknown::blocked;

  /// Empty, or for each cell, row by row, what a unit of length costs there: 1 to 255. A move is half in each cell.
  std::vector<std::uint8_t> costs{};
};

/// The passable cells of a grid as a `Graph`, in 1.1 bytes a cell. A node is a cell's index, and lengths are in cells.
class CellGraph {
 public:
  using Node = std::uint32_t;
  using Cost = double;

  /// The free cells.
  /// @throws InputError unless the costs are empty, or one for each cell and none 0.
  template <class = void>
  explicit CellGraph(const OccupancyGrid& grid, CellGraphOptions options = {})
      : CellGraph{grid.layout(),
                  detail::BlockingRule{{options.unknown}}.blocked_cells(grid, detail::unlimited_meter()).inverted(),
                  std::move(options), detail::unlimited_meter()} {}

  /// The cells at whose centres the checker's disc is free. Unless corners are cut, every move is free for it too.
  template <class = void>
  explicit CellGraph(const DiscChecker& checker, CellGraphOptions options = {})
      : CellGraph{checker.field().layout(), detail::cells_fitting(checker.field(), checker.radius() + checker.margin()),
                  std::move(options), detail::unlimited_meter()} {}

  [[nodiscard]] const GridLayout& layout() const { return core_.layout(); }
  [[nodiscard]] std::size_t size() const { return layout().size(); }
  [[nodiscard]] Moves moves() const { return moves_; }
  [[nodiscard]] bool has_costs() const { return core_.has_costs(); }
  [[nodiscard]] bool is_passable(Cell cell) const { return core_.is_passable(cell); }

  /// @throws InputError if the cell is off the grid.
  [[nodiscard]] Node node_of(Cell cell) const { return static_cast<Node>(layout().checked_index(cell)); }

  [[nodiscard]] Cell cell_of(Node node) const {
    const auto width = static_cast<Node>(layout().width());
    return {static_cast<int>(node % width), static_cast<int>(node / width)};
  }

  /// Calls `visit(next, cost)` for each move out of a node.
  template <class Visit>
  void for_each_edge(Node node, const Visit& visit) const {
    detail::require_node(node, size());
    for (unsigned rest = core_.move_bits(node); rest != 0; rest &= rest - 1) {
      const auto move = static_cast<unsigned>(std::countr_zero(rest));
      const Node next = core_.neighbour(node, move);
      visit(next, (move % 2 == 0 ? 0.5 : std::numbers::sqrt2 / 2) * core_.cost_sum(node, next));
    }
  }

 private:
  friend detail::CellSearch<>;

  template <class = void>
  CellGraph(const GridLayout& layout, detail::CellBits passable, CellGraphOptions&& options, detail::BudgetMeter& meter)
      : moves_{options.moves},
        core_{layout, std::move(passable), diagonals_of(moves_), std::move(options).costs, meter} {}

  [[nodiscard]] static detail::CellMoves::Diagonals diagonals_of(Moves moves) {
    using enum detail::CellMoves::Diagonals;
    if (moves == Moves::four) return none;
    return moves == Moves::eight ? between_passable_cells : cutting_corners;
  }

  Moves moves_;
  detail::CellMoves core_;
};

}  // namespace kinopath
