#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include <kinopath/core/detail/metered_vector.hpp>
#include <kinopath/grids/detail/cell_steps.hpp>
#include <kinopath/worlds/detail/grid/disc_fitting.hpp>
#include <kinopath/worlds/distance_field.hpp>

namespace kinopath::detail {

/// For the move that reached a cell, and the bits of the moves out of the cell before: the moves out of this cell that
/// lead back to that one, or to where it leads itself.
class SharedMoves {
 public:
  constexpr SharedMoves() {
    for (unsigned last = 0; last < 8; ++last) {
      std::uint8_t* shared = table_[last].data();
      shared[0] = moves_to(Cell{}, last);
      for (unsigned direct = 0; direct < 8; ++direct) {  // Each further bit doubles the entries that are known.
        const unsigned bit = 1U << direct;
        const std::uint8_t added = moves_to(cell_steps[direct], last);
        for (unsigned bits = 0; bits < bit; ++bits) shared[bit | bits] = shared[bits] | added;
      }
    }
  }

  [[nodiscard]] constexpr unsigned after(unsigned last, unsigned moves_before) const {
    return table_[last][moves_before];
  }

 private:
  /// The bit of the move, if there is one, that ends at `end` when it follows the move `last` from the origin.
  [[nodiscard]] static constexpr std::uint8_t moves_to(Cell end, unsigned last) {
    for (unsigned move = 0; move < 8; ++move) {
      if (stepped(cell_steps[last], move) == end) return static_cast<std::uint8_t>(1U << move);
    }
    return 0;
  }

  std::array<std::array<std::uint8_t, 256>, 8> table_{};
};

inline constexpr SharedMoves shared_moves;

/// The cells at whose centres a disc is free. It is then free along every move of `Moves::eight` between them, since
/// within the box of a move's cells, the distance to any square is least at one of their centres.
template <class Void = void>
[[nodiscard]] CellBits cells_fitting(const DistanceField& field, double radius) {
  const CellBits& blocked = cells_of(field).blocked();
  return DiscFitting<Void>{blocked, radius / field.layout().resolution()}.cells_where(
      blocked.all_cells(), unlimited_meter(),
      [](const FreePlaces& /*below*/, const FreePlaces& row, const FreePlaces& /*above*/) { return row.centres; });
}

/// The moves out of each cell of a grid, as eight bits. It does not check the nodes that it is asked about.
class CellMoves {
 public:
  using Node = std::uint32_t;

  enum class Diagonals : std::uint8_t { none, between_passable_cells, cutting_corners };

  template <class = void>
  CellMoves(const GridLayout& layout, CellBits passable, Diagonals diagonals, std::vector<std::uint8_t> costs,
            BudgetMeter& meter)
      : layout_{layout},
        diagonals_{diagonals},
        passable_{std::move(passable)},
        costs_{std::move(costs)},
        moves_{metered_vector(layout.size(), std::uint8_t{0}, meter)} {
    if (meter.was_spent()) return;
    if (!costs_.empty()) require_size(costs_.size(), layout.size(), "costs");
    if (std::count(costs_.begin(), costs_.end(), 0) > 0)
      throw InputError{"the cost of a cell must be 1 to 255, but one is 0"};
    for (unsigned move = 0; move < 8; ++move) {
      offsets_[move] = static_cast<Node>(cell_steps[move].y * layout.width() + cell_steps[move].x);
    }
    find_moves(passable_.all_cells(), meter);
  }

  [[nodiscard]] const GridLayout& layout() const { return layout_; }
  [[nodiscard]] bool has_costs() const { return !costs_.empty(); }
  [[nodiscard]] bool is_passable(Cell cell) const { return layout_.contains(cell) && passable_.get(cell.x, cell.y); }
  [[nodiscard]] const CellBits& passable() const { return passable_; }

  [[nodiscard]] unsigned move_bits(Node node) const { return moves_[node]; }
  [[nodiscard]] Node neighbour(Node node, unsigned move) const { return node + offsets_[move]; }

  /// Twice what a unit of length costs between two cells.
  [[nodiscard]] unsigned cost_sum(Node a, Node b) const { return costs_.empty() ? 2U : 0U + costs_[a] + costs_[b]; }

 private:
  /// Works on three rows of bytes, in a loop that the compiler turns into vector code.
  template <class = void>
  void find_moves(const Window& cells, BudgetMeter& meter) {
    constexpr unsigned diagonal_moves = 0xAA;  // The odd ones.
    const std::size_t width = cells.columns();
    const unsigned diagonals = diagonals_ == Diagonals::none ? 0 : diagonal_moves;
    const unsigned cutting = diagonals_ == Diagonals::cutting_corners ? diagonal_moves : 0;
    std::vector<std::uint8_t> rows(3 * (width + 2));
    std::uint8_t* below = rows.data();
    std::uint8_t* level = below + width + 2;
    std::uint8_t* above = level + width + 2;
    for (int y = cells.bottom - 2; y < cells.top && !meter.is_spent(); ++y) {
      std::swap(below, level);
      std::swap(level, above);
      for (std::size_t x = 0; x < width + 2; ++x)
        above[x] = is_passable({cells.left - 1 + static_cast<int>(x), y + 1}) ? 0xFF : 0;
      if (y < cells.bottom) continue;
      std::uint8_t* out = &moves_[layout_.index({cells.left, y})];
      for (std::size_t x = 0; x < width; ++x) {
        const unsigned straight = (level[x + 2] & 1U) | (above[x + 1] & 4U) | (level[x] & 16U) | (below[x + 1] & 64U);
        const unsigned diagonal = (above[x + 2] & 2U) | (above[x] & 8U) | (below[x] & 32U) | (below[x + 2] & 128U);
        const unsigned flanked = (straight << 1U) & ((straight >> 1U) | (straight << 7U));
        out[x] = static_cast<std::uint8_t>(level[x + 1] & (straight | (diagonal & diagonals & (flanked | cutting))));
      }
    }
  }

  GridLayout layout_;
  Diagonals diagonals_;
  CellBits passable_;
  std::vector<std::uint8_t> costs_;
  std::vector<std::uint8_t> moves_;
  std::array<Node, 8> offsets_{};  // Those that go down wrap round.
};

}  // namespace kinopath::detail
