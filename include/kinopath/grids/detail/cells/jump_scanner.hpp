#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include <kinopath/grids/detail/cells/cell_labels.hpp>
#include <kinopath/grids/detail/cells/cell_moves.hpp>

namespace kinopath::detail {

/// Finds where a straight run of moves must stop, sixty-four cells at a time: at a wall, or at a jump point, which is a
/// cell just past the corner of an obstacle. Each of the four directions has the grid's bits turned to run along it.
template <class = void>
class JumpScanner {
 public:
  JumpScanner(const CellMoves& graph, BudgetMeter& meter)
      : width_{graph.layout().width()}, height_{graph.layout().height()} {
    for (unsigned move = 0; move < 8; move += 2) {
      const auto [length, lines] = move % 4 == 0 ? std::pair{width_, height_} : std::pair{height_, width_};
      const std::size_t stride = strides_[move / 2] = static_cast<std::size_t>(length) / 64 + 1;
      blocks_[move / 2].assign(stride * static_cast<std::size_t>(lines), {.walls = ~std::uint64_t{0}});
    }
    revise(graph, {0, 0, width_, height_}, meter);
  }

  /// To call after some cells of the graph have changed.
  void revise(const CellMoves& graph, const Window& cells, BudgetMeter& meter) {
    forget_goal();
    copy_walls<0>(graph, cells, meter);
    copy_walls<2>(graph, cells, meter);
    copy_walls<4>(graph, cells, meter);
    copy_walls<6>(graph, cells, meter);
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
      find_leads(side, block);
    }
  }

  [[nodiscard]] Cell goal() const { return goal_; }

 private:
  struct Block {
    std::uint64_t stops = 0;
    std::uint64_t walls = 0;  // Every line ends in some.
    std::uint64_t leads = 0;  // The cells whose next stop is a jump point. Runs from the others need no scan.
  };

  void forget_goal() {
    for (std::size_t side = 0; side < 4; ++side) {
      auto& [block, added] = aims_[side];
      blocks_[side][block].stops ^= std::exchange(added, 0);
      find_leads(side, block);
    }
  }

  /// For the line that holds a block: spreads each jump point's bit back to the stop before it, in steps that double.
  void find_leads(std::size_t side, std::size_t held) {
    const std::size_t first = held - held % strides_[side];
    std::uint64_t carry = 0;
    for (std::size_t i = first + strides_[side]; i-- > first;) {
      Block& block = blocks_[side][i];
      std::uint64_t open = ~block.stops;
      std::uint64_t reached = (block.stops & ~block.walls) | (open & carry);
      for (unsigned step = 1; step < 64; step *= 2) {
        reached |= open & (reached >> step);
        open &= open >> step;
      }
      block.leads = (reached >> 1U) | std::exchange(carry, reached << 63U);
    }
  }

  template <unsigned Move>
  [[nodiscard]] std::size_t bit_of(Cell cell) const {
    int along = cell.x;
    if constexpr (Move == 2) along = cell.y;
    if constexpr (Move == 4) along = width_ - 1 - cell.x;
    if constexpr (Move == 6) along = height_ - 1 - cell.y;
    return static_cast<std::size_t>(Move % 4 == 0 ? cell.y : cell.x) * strides_[Move / 2] * 64 +
           static_cast<std::size_t>(along);
  }

  template <unsigned Move>
  void copy_walls(const CellMoves& graph, const Window& cells, BudgetMeter& meter) {
    std::vector<Block>& blocks = blocks_[Move / 2];
    for (int y = cells.bottom; y < cells.top; ++y) {
      if (meter.is_spent()) return;
      for (int x = cells.left; x < cells.right; ++x) {
        const std::size_t bit = bit_of<Move>({x, y});
        std::uint64_t& walls = blocks[bit / 64].walls;
        walls = (walls & ~(std::uint64_t{1} << (bit % 64))) |
                (static_cast<std::uint64_t>(!graph.passable().get(x, y)) << (bit % 64));
      }
    }
    const auto [first, last] = Move % 4 == 0 ? std::pair{cells.bottom, cells.top} : std::pair{cells.left, cells.right};
    find_stops(Move / 2, first, last, meter);
  }

  /// For the lines from `first` up to `last`, and those beside them. A run stops at a wall, and where a line beside it
  /// opens after one: there it has a forced neighbour.
  void find_stops(std::size_t side, int first, int last, BudgetMeter& meter) {
    std::vector<Block>& blocks = blocks_[side];

    const auto openings = [&](std::size_t i) {
      return ~blocks[i].walls & ((blocks[i].walls << 1U) | (i == 0 ? 0 : blocks[i - 1].walls >> 63U));
    };
    const std::size_t stride = strides_[side];
    const std::size_t end = std::min(stride * static_cast<std::size_t>(last + 1), blocks.size());
    for (std::size_t i = stride * static_cast<std::size_t>(std::max(first - 1, 0)); i < end && !meter.is_spent_at(i);
         ++i) {
      blocks[i].stops = blocks[i].walls | (i >= stride ? openings(i - stride) : 0) |
                        (i + stride < blocks.size() ? openings(i + stride) : 0);
      if (i % stride == stride - 1) find_leads(side, i);
    }
  }

  int width_;
  int height_;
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
  JumpExpansion(const CellMoves& graph, const JumpScanner<>& scanner, Cell cell, std::uint64_t cost, const Reach& reach)
      : graph_{&graph},
        scanner_{&scanner},
        reach_{&reach},
        cell_{cell},
        cost_{cost},
        node_{static_cast<std::uint32_t>(graph.layout().index(cell))} {}

  /// Along those of the moves whose bits are given.
  void along(unsigned moves) const { follow(graph_->move_bits(node_) & moves); }

  /// Straight on, and round each corner that the last move has just passed.
  void after(unsigned move) const {
    const unsigned behind = graph_->move_bits(graph_->neighbour(node_, move ^ 4U));
    const auto bit = [&](unsigned turn) { return 1U << ((move + turn) % 8); };
    const unsigned left = (behind & bit(2)) == 0 ? bit(1) | bit(2) : 0;
    const unsigned right = (behind & bit(6)) == 0 ? bit(7) | bit(6) : 0;
    along(bit(0) | left | right);
  }

 private:
  void follow(unsigned moves) const {
    if ((moves & 1U) != 0) straight<0>(cell_, cost_);
    if ((moves & 4U) != 0) straight<2>(cell_, cost_);
    if ((moves & 16U) != 0) straight<4>(cell_, cost_);
    if ((moves & 64U) != 0) straight<6>(cell_, cost_);
    if ((moves & 2U) != 0) diagonal<1>();
    if ((moves & 8U) != 0) diagonal<3>();
    if ((moves & 32U) != 0) diagonal<5>();
    if ((moves & 128U) != 0) diagonal<7>();
  }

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
    for (std::uint32_t node = node_; (graph_->move_bits(node) & (1U << Move)) != 0;) {
      node = graph_->neighbour(node, Move);
      cell = stepped(cell, Move);
      cost += 2 * half_diagonal;
      if (cell == scanner_->goal()) return (*reach_)(cell, cost, Move);
      straight<Move - 1>(cell, cost);
      straight<(Move + 1) % 8>(cell, cost);
    }
  }

  const CellMoves* graph_;
  const JumpScanner<>* scanner_;
  const Reach* reach_;
  Cell cell_;
  std::uint64_t cost_;
  std::uint32_t node_;
};

}  // namespace kinopath::detail
