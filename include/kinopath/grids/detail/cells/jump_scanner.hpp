#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include <kinopath/core/detail/inline.hpp>
#include <kinopath/core/detail/metered_vector.hpp>
#include <kinopath/grids/detail/cell_steps.hpp>
#include <kinopath/grids/detail/cells/bit_square.hpp>
#include <kinopath/grids/detail/cells/cell_labels.hpp>
#include <kinopath/worlds/detail/grid/cell_bits.hpp>

namespace kinopath::detail {

/// Finds where a straight run of moves must stop, sixty-four cells at a time: at a wall, or at a jump point, which is a
/// cell just past the corner of an obstacle. Each of the four directions has the grid's bits turned to run along it.
template <class = void>
class JumpScanner {
 public:
  JumpScanner(const CellBits& passable, BudgetMeter& meter) : cells_{passable.all_cells()} {
    const Window squares = cells_.in_squares_of(64);
    for (std::size_t side = 0; side < 4; ++side) {
      const auto [words, lines] =
          side % 2 == 0 ? std::pair{squares.columns(), cells_.rows()} : std::pair{squares.rows(), cells_.columns()};
      strides_[side] = words + 1;
      blocks_[side] = metered_vector(strides_[side] * lines, Block{}, meter);
    }
    if (!meter.was_spent()) revise(passable, cells_, meter);
  }

  /// To call after some cells have changed. Its work is that of their neighbourhood.
  void revise(const CellBits& passable, const Window& cells, BudgetMeter& meter) {
    forget_goal();
    const Window squares = cells.in_squares_of(64);
    squares.for_each([&](int x, int y) {
      if (!meter.is_spent()) copy_walls(passable, x, y);
    });
    const Window all = cells_.in_squares_of(64);
    const Window lines = cells.grown(1).within(cells_);
    find_stops(0, {squares.left, lines.bottom, squares.right, lines.top}, meter);
    find_stops(1, {squares.bottom, lines.left, squares.top, lines.right}, meter);
    find_stops(2, {all.right - squares.right, lines.bottom, all.right - squares.left, lines.top}, meter);
    find_stops(3, {all.top - squares.top, lines.left, all.top - squares.bottom, lines.right}, meter);
  }

  [[nodiscard]] bool is_passable(Cell cell) const {
    return cells_.contains(cell.x, cell.y) && !is_wall<0>(bit_of<0>(cell));
  }

  /// As bits: straight on, and round each corner that the last move to a cell, a straight one, has just passed.
  [[nodiscard]] unsigned moves_after(Cell cell, unsigned move) const {
    const Cell behind = stepped(cell, move, -1);
    const auto bit = [&](unsigned turn) { return 1U << ((move + turn) % 8); };
    unsigned moves = bit(0);
    if (!is_passable(stepped(behind, (move + 2) % 8))) moves |= bit(1) | bit(2);
    if (!is_passable(stepped(behind, (move + 6) % 8))) moves |= bit(7) | bit(6);
    return moves;
  }

  /// Whether a diagonal move from a passable cell ends on one, and cuts no corner.
  template <unsigned Move>
  [[nodiscard]] KINOPATH_INLINE bool allows_diagonal(Cell cell) const {
    constexpr unsigned right = Move - 1;
    constexpr unsigned left = (Move + 1) % 8;
    return !is_wall<right>(bit_of<right>(cell) + 1) && !is_wall<left>(bit_of<left>(cell) + 1) &&
           !is_wall<right>(bit_of<right>(stepped(cell, left)) + 1);
  }

  /// The moves from a cell to the next jump point, or 0 if a wall comes first.
  template <unsigned Move>
  [[nodiscard]] KINOPATH_INLINE int jump(Cell cell) const {
    const std::size_t from = bit_of<Move>(cell);
    const Block* block = &blocks_[Move / 2][from / 64];
    if (((block->leads >> (from % 64)) & 1U) == 0) return 0;
    std::uint64_t stops = block->stops & (~std::uint64_t{1} << (from % 64));
    int steps = -static_cast<int>(from % 64);
    for (; stops == 0; steps += 64) stops = (++block)->stops;
    return steps + std::countr_zero(stops);
  }

  /// Makes a passable cell a jump point from every side, and lets the last such cell be what it was.
  void aim_at(Cell goal) {
    forget_goal();
    goal_ = goal;
    const std::array bits{bit_of<0>(goal), bit_of<2>(goal), bit_of<4>(goal), bit_of<6>(goal)};
    for (std::size_t side = 0; side < 4; ++side) {
      auto& [block, added] = aims_[side];
      block = bits[side] / 64;
      added = (std::uint64_t{1} << (bits[side] % 64)) & ~blocks_[side][block].stops;
      blocks_[side][block].stops |= added;
      find_leads(side, block, block);
    }
  }

  [[nodiscard]] Cell goal() const { return goal_; }

 private:
  /// Sixty-four cells of a line. Every line ends in a block of walls.
  struct Block {
    std::uint64_t stops = ~std::uint64_t{0};
    std::uint64_t walls = ~std::uint64_t{0};
    std::uint64_t leads = 0;  // The cells whose next stop is a jump point. Runs from the others need no scan.
  };

  template <unsigned Move>
  [[nodiscard]] KINOPATH_INLINE std::size_t bit_of(Cell cell) const {
    const std::size_t stride = strides_[Move / 2];
    const auto line = static_cast<std::size_t>(Move % 4 == 0 ? cell.y : cell.x);
    const auto along = static_cast<std::size_t>(Move % 4 == 0 ? cell.x : cell.y);
    if constexpr (Move < 4) return line * stride * 64 + along;
    return (line * stride + stride - 1) * 64 - 1 - along;
  }

  template <unsigned Move>
  [[nodiscard]] KINOPATH_INLINE bool is_wall(std::size_t bit) const {
    return ((blocks_[Move / 2][bit / 64].walls >> (bit % 64)) & 1U) != 0;
  }

  void forget_goal() {
    for (std::size_t side = 0; side < 4; ++side) {
      auto& [block, added] = aims_[side];
      blocks_[side][block].stops ^= std::exchange(added, 0);
      find_leads(side, block, block);
    }
  }

  /// For one square of sixty-four cells a side.
  void copy_walls(const CellBits& passable, int column, int row) {
    const Window cells = Window{64 * column, 64 * row, 64 * column + 64, 64 * row + 64}.within(cells_);
    const std::uint64_t outside = ~low_bits(cells.right - cells.left);
    BitSquare walls;
    walls.fill(~std::uint64_t{0});
    for (std::size_t i = 0; i < cells.rows(); ++i) {
      const Cell first{cells.left, cells.bottom + static_cast<int>(i)};
      walls[i] = ~passable.word_at(first.x, first.y) | outside;
      blocks_[0][bit_of<0>(first) / 64].walls = walls[i];
      blocks_[2][bit_of<4>(first) / 64].walls = reversed_bits(walls[i]);
    }
    transpose(walls);
    for (std::size_t i = 0; i < cells.columns(); ++i) {
      const Cell first{cells.left + static_cast<int>(i), cells.bottom};
      blocks_[1][bit_of<2>(first) / 64].walls = walls[i];
      blocks_[3][bit_of<6>(first) / 64].walls = reversed_bits(walls[i]);
    }
  }

  /// A run stops at a wall, and where a line beside it opens after one: there it has a forced neighbour. The columns
  /// of the window are the blocks whose walls have changed, and its rows are lines.
  void find_stops(std::size_t side, const Window& changed, BudgetMeter& meter) {
    std::vector<Block>& blocks = blocks_[side];
    const auto openings = [&](std::size_t i) {
      return ~blocks[i].walls & ((blocks[i].walls << 1U) | (i == 0 ? 0 : blocks[i - 1].walls >> 63U));
    };
    const std::size_t stride = strides_[side];
    for (int line = changed.bottom; line < changed.top && !meter.is_spent(); ++line) {
      const std::size_t first = stride * static_cast<std::size_t>(line) + static_cast<std::size_t>(changed.left);
      const std::size_t last = first + changed.columns();
      for (std::size_t i = first; i <= last; ++i) {
        blocks[i].stops = blocks[i].walls;
        if (i >= stride) blocks[i].stops |= openings(i - stride);
        if (i + stride < blocks.size()) blocks[i].stops |= openings(i + stride);
      }
      find_leads(side, first, last);
    }
  }

  /// To call when the stops of some blocks of a line have changed. It spreads each jump point's bit back to the stop
  /// before it, in steps that double, and goes on to earlier blocks for as long as that changes them.
  void find_leads(std::size_t side, std::size_t first, std::size_t last) {
    std::vector<Block>& blocks = blocks_[side];
    const std::size_t line = first - first % strides_[side];
    for (std::size_t i = std::min(last + 1, line + strides_[side] - 1); i-- > line;) {
      const Block& next = blocks[i + 1];
      const std::uint64_t carry = ((next.stops & ~next.walls) | (~next.stops & next.leads)) << 63U;
      Block& block = blocks[i];
      std::uint64_t open = ~block.stops;
      std::uint64_t reached = (block.stops & ~block.walls) | (open & carry);
      for (unsigned step = 1; step < 64 && reached != 0; step *= 2) {
        reached |= open & (reached >> step);
        open &= open >> step;
      }
      const std::uint64_t before = std::exchange(block.leads, (reached >> 1U) | carry);
      if (i < first && before == block.leads) return;
    }
  }

  Window cells_;
  std::array<std::size_t, 4> strides_{};
  std::array<std::vector<Block>, 4> blocks_;
  std::array<std::pair<std::size_t, std::uint64_t>, 4> aims_{};
  Cell goal_;
};

/// The successors of a cell in jump point search (Harabor and Grastien, 2011 and 2014). Only ways that take their
/// diagonal moves first are followed. The cells where those turn straight are passed over, and never queued.
template <class Reach>
class JumpExpansion {
 public:
  /// Calls `reach(cell, cost, move)` with each successor, the cost to it and the last move.
  JumpExpansion(const JumpScanner<>& scanner, Cell cell, std::uint64_t cost, const Reach& reach)
      : scanner_{&scanner}, reach_{&reach}, cell_{cell}, cost_{cost} {}

  /// Along those of the moves whose bits are given.
  void along(unsigned moves) const {
    if ((moves & 1U) != 0) straight<0>(cell_, cost_);
    if ((moves & 4U) != 0) straight<2>(cell_, cost_);
    if ((moves & 16U) != 0) straight<4>(cell_, cost_);
    if ((moves & 64U) != 0) straight<6>(cell_, cost_);
    if ((moves & 2U) != 0) diagonal<1>();
    if ((moves & 8U) != 0) diagonal<3>();
    if ((moves & 32U) != 0) diagonal<5>();
    if ((moves & 128U) != 0) diagonal<7>();
  }

 private:
  template <unsigned Move>
  KINOPATH_INLINE void straight(Cell from, std::uint64_t cost) const {
    if (const int steps = scanner_->jump<Move>(from); steps != 0) {
      (*reach_)(stepped(from, Move, steps), cost + 2 * half_straight * static_cast<std::uint64_t>(steps), Move);
    }
  }

  template <unsigned Move>
  void diagonal() const {
    Cell cell = cell_;
    std::uint64_t cost = cost_;
    while (scanner_->allows_diagonal<Move>(cell)) {
      cell = stepped(cell, Move);
      cost += 2 * half_diagonal;
      if (cell == scanner_->goal()) return (*reach_)(cell, cost, Move);
      straight<Move - 1>(cell, cost);
      straight<(Move + 1) % 8>(cell, cost);
    }
  }

  const JumpScanner<>* scanner_;
  const Reach* reach_;
  Cell cell_;
  std::uint64_t cost_;
};

}  // namespace kinopath::detail
