#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <utility>
#include <vector>

#include <kinopath/grids/detail/cells/jump_scanner.hpp>
#include <kinopath/search/detail/hash_table.hpp>
#include <kinopath/search/detail/radix_queue.hpp>
#include <kinopath/worlds/detail/grid/disc_fitting.hpp>

namespace kinopath::detail {

/// Routes by jump point search, between the cells of a window in which a disc has a place to stand. It keeps under two
/// bytes for each of those cells, and none for the rest of the grid.
template <class Void = void>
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
  [[nodiscard]] Result<std::vector<Cell>> find(Cell start, Cell goal, BudgetMeter& meter) {
    parents_.clear();
    costs_.clear();
    queue_.clear();
    scanner_->aim_at(to_window(goal));
    offer(start, no_id, closed + 1, goal);
    for (std::size_t step = 0; !queue_.empty(); ++step) {
      if (meter.is_spent_at(step)) return {.status = meter.reason()};
      const std::uint32_t id = queue_.pop();
      const std::uint64_t cost = std::exchange(costs_[id], closed);
      if (cost == closed) continue;
      const Cell cell = cell_of(id);
      if (cell == goal) return {Status::solved, route_to(id)};
      find_jumps(cell, id == 0 ? every_move : scanner_->moves_after(to_window(cell), last_move_to(id)), successors_);
      for (const Cell next : successors_) offer(next, id, cost + octile_cost(cell, next), goal);
    }
    return {.status = Status::no_path};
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
  static constexpr std::uint64_t closed = 0;  // In place of a cost. No way is cheaper, since they count from 1.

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

  [[nodiscard]] Cell cell_of(std::uint32_t id) const {
    const std::uint64_t key = parents_[id].key;
    return {static_cast<int>(key % GridLayout::max_side), static_cast<int>(key / GridLayout::max_side)};
  }

  /// Every jump but one to the goal ends in straight moves.
  [[nodiscard]] unsigned last_move_to(std::uint32_t id) const {
    const Cell from = cell_of(parents_[id].value);
    const Cell to = cell_of(id);
    if (std::abs(to.x - from.x) > std::abs(to.y - from.y)) return to.x > from.x ? 0 : 4;
    return to.y > from.y ? 2 : 6;
  }

  void offer(Cell cell, std::uint32_t parent, std::uint64_t cost, Cell goal) {
    const auto key = static_cast<std::uint64_t>(std::int64_t{cell.y} * GridLayout::max_side + cell.x);
    const std::uint32_t id = parents_.id_of(key, key);
    if (id == costs_.size()) costs_.push_back(cost + 1);
    if (cost >= costs_[id]) return;
    costs_[id] = cost;
    parents_[id].value = parent;
    queue_.push(cost + octile_cost(cell, goal), id);
  }

  [[nodiscard]] std::vector<Cell> route_to(std::uint32_t id) const {
    std::vector<Cell> cells;
    for (; id != no_id; id = parents_[id].value) cells.push_back(cell_of(id));
    std::reverse(cells.begin(), cells.end());
    return cells;
  }

  void redo(const Window& cells) {
    if (!scanner_ || cells.is_empty()) return;
    fitting_.mark(cells, window_, passable_, unlimited_meter(), standing_places);
    scanner_->revise(passable_, to_window(cells), unlimited_meter());
  }

  DiscFitting<Void> fitting_;
  Window window_;
  CellBits passable_{0, 0};  // Of the window.
  std::optional<JumpScanner<>> scanner_;
  std::vector<Window> closed_;

  // Of one search. Jump points are few, so only they get labels.
  HashTable<std::uint64_t, std::uint32_t> parents_;
  std::vector<std::uint64_t> costs_;
  RadixQueue<std::uint64_t> queue_;
  std::vector<Cell> successors_;
};

}  // namespace kinopath::detail
