#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include <kinopath/grids/detail/cells/jump_scanner.hpp>
#include <kinopath/search/searcher.hpp>
#include <kinopath/worlds/detail/grid/disc_fitting.hpp>

namespace kinopath::detail {

/// Routes by jump point search, between the cells of a window in which a disc has a place to stand. It keeps under two
/// bytes for each of those cells, and none for the rest of the grid.
template <class = void>
class JumpRoutes {
 public:
  /// The radius is in cells. `blocked` must outlive it.
  JumpRoutes(const CellBits& blocked, double radius) : fitting_{blocked, radius} {}

  /// Prepares a window, in place of the one before. False, with none prepared, if the meter is spent first.
  bool cover(const Window& window, BudgetMeter& meter) {
    if (scanner_ && window == window_) return true;
    scanner_.reset();
    window_ = window;
    passable_ = fitting_.cells_where(window, meter, standing_places);
    scanner_.emplace(passable_, meter);
    if (meter.was_spent()) scanner_.reset();
    return scanner_.has_value();
  }

  /// To call after some cells have been blocked or freed.
  void refresh(const Window& cells) { redo(cells.grown(fitting_.influence()).within(window_)); }

  /// Until `reopen`, takes out those cells of a window for which `is_closed(cell)` holds. False if there are none.
  template <class IsClosed>
  bool close(Window cells, const IsClosed& is_closed) {
    cells = cells.within(window_);
    bool has_closed = false;
    cells.for_each([&](int x, int y) {
      if (!is_passable({x, y}) || !is_closed(Cell{x, y})) return;
      passable_.set(x - window_.left, y - window_.bottom, false);
      has_closed = true;
    });
    if (!has_closed) return false;
    closed_.push_back(cells);
    scanner_->revise(passable_, to_window(cells), unlimited_meter());
    return true;
  }

  void reopen() {
    for (const Window& cells : closed_) redo(cells);
    closed_.clear();
  }

  [[nodiscard]] bool is_passable(Cell cell) const { return scanner_->is_passable(to_window(cell)); }

  /// The jump points of a shortest route between passable cells. Each is reached with the diagonal moves first.
  [[nodiscard]] Result<std::vector<Cell>> find(Cell start, Cell goal, const Budget& budget) {
    const Arrival first{to_window(start), Arrival::from_nowhere};
    const Arrival last{to_window(goal), Arrival::from_nowhere};
    scanner_->aim_at(last.cell);
    const auto estimate = [&](const Arrival& node) { return octile_cost(node.cell, last.cell); };
    const auto route = astar(JumpGraph{&*scanner_}, first, last, estimate, {.budget = budget, .reopens = false});
    if (!route) return {.status = route.status};
    std::vector<Cell> cells;
    for (const Arrival& node : route->nodes) cells.push_back(to_grid(node.cell));
    return {Status::solved, std::move(cells)};
  }

  /// After `find`: a cell's successors along some moves, given as bits.
  void find_jumps(Cell cell, unsigned moves, std::vector<Cell>& successors) const {
    successors.clear();
    const auto reach = [&](Cell next, std::uint64_t /*cost*/, unsigned /*move*/) {
      successors.push_back(to_grid(next));
    };
    JumpExpansion{*scanner_, to_window(cell), 0, reach}.along(moves);
  }

 private:
  /// A jump point, and the last move to it.
  struct Arrival {
    static constexpr unsigned from_nowhere = 8;

    Cell cell;
    unsigned move;

    friend bool operator==(const Arrival& a, const Arrival& b) { return a.cell == b.cell; }
  };

  struct JumpGraph {
    using Node = Arrival;
    using Cost = std::uint64_t;

    const JumpScanner<>* scanner;

    [[nodiscard]] static std::uint64_t hash(const Node& node) {
      return static_cast<std::uint64_t>(node.cell.y) * GridLayout::max_side + static_cast<std::uint64_t>(node.cell.x);
    }

    template <class Visit>
    void for_each_edge(const Node& node, const Visit& visit) const {
      const auto reach = [&](Cell next, Cost cost, unsigned move) { visit(Node{next, move}, cost); };
      const JumpExpansion expansion{*scanner, node.cell, 0, reach};
      if (node.move == Arrival::from_nowhere) return expansion.along();
      expansion.after(node.move);
    }
  };

  /// The disc stands at a cell's centre if it can. A door that it only just fits may hold no centre, but its middle is
  /// then on a side or a corner of the cells, which counts for the cell above and to the right. A slanting door may
  /// hold a diagonal of centres alone, and the corners between them count for both sides.
  static constexpr auto standing_places = [](const FreePlaces& below, const FreePlaces& row, const FreePlaces& above) {
    const std::uint64_t on_sides = (row.left_sides & ~(row.centres << 1U)) | (row.lower_sides & ~below.centres);
    const std::uint64_t on_left = (row.corners & ~(below.centres << 1U)) | (above.corners & ~(above.centres << 1U));
    const std::uint64_t on_right = ((row.corners & ~below.centres) | (above.corners & ~above.centres)) >> 1U;
    return row.centres | on_sides | on_left | on_right;
  };

  [[nodiscard]] Cell to_window(Cell cell) const { return {cell.x - window_.left, cell.y - window_.bottom}; }
  [[nodiscard]] Window to_window(const Window& cells) const { return cells.shifted(-window_.left, -window_.bottom); }
  [[nodiscard]] Cell to_grid(Cell cell) const { return {cell.x + window_.left, cell.y + window_.bottom}; }

  void redo(const Window& cells) {
    if (!scanner_ || cells.is_empty()) return;
    fitting_.mark(cells, window_, passable_, unlimited_meter(), standing_places);
    scanner_->revise(passable_, to_window(cells), unlimited_meter());
  }

  DiscFitting<> fitting_;
  Window window_;
  CellBits passable_{0, 0};  // Of the window.
  std::optional<JumpScanner<>> scanner_;
  std::vector<Window> closed_;
};

}  // namespace kinopath::detail
