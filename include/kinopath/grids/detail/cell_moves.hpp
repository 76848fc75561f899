#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include <kinopath/grids/detail/cell_steps.hpp>
#include <kinopath/worlds/detail/grid/disc_sweep.hpp>
#include <kinopath/worlds/distance_field.hpp>

namespace kinopath::detail {

/// For the move that reached a cell, and the bits of the moves out of the cell before: the moves out of this cell that
/// lead back to that one, or to where it leads itself.
inline constexpr auto shared_moves = [] {
  std::array<std::array<std::uint8_t, 256>, 8> table{};
  for (unsigned last = 0; last < 8; ++last) {
    for (unsigned move = 0; move < 8; ++move) {
      const Cell end = stepped(cell_steps[last], move);
      const auto direct = std::ranges::find(cell_steps, end) - cell_steps.begin();
      for (unsigned bits = 0; bits < 256; ++bits) {
        if (end == Cell{} || ((bits >> direct) & 1U) != 0) table[last][bits] |= static_cast<std::uint8_t>(1U << move);
      }
    }
  }
  return table;
}();

/// The cells at whose centres a disc is free. It is then free along every move of `Moves::eight` between them, since
/// within the box of a move's cells, the distance to any square is least at one of their centres.
[[nodiscard]] inline CellBits cells_fitting(const DistanceField& field, double radius) {
  const GridLayout& layout = field.layout();
  const CellDistances& cells = cells_of(field);
  const DiscSweep sweep{cells, radius / layout.resolution()};
  // A centre is 0.5 to 0.7072 farther from the obstacles than the nearest of its corners is.
  const auto sure = static_cast<float>(radius / layout.resolution() * (1 + 1e-6) - 0.4999);
  const auto hopeless = static_cast<float>(radius / layout.resolution() * (1 - 1e-6) - 0.7072);
  return CellBits::where(layout.width(), layout.height(), [&](int x, int y) {
    const float nearest = cells.corner_range(x, y).first;
    return nearest > hopeless && !cells.blocked().get(x, y) &&
           (nearest > sure || sweep.is_free(Point{x + 0.5, y + 0.5}));
  });
}

/// The moves out of each cell of a grid, as eight bits. It does not check the nodes that it is asked about.
class CellMoves {
 public:
  using Node = std::uint32_t;

  struct Diagonals {
    bool are_allowed;
    bool cut_corners;
  };

  CellMoves(const GridLayout& layout, CellBits passable, Diagonals diagonals, std::vector<std::uint8_t> costs)
      : layout_{layout},
        diagonals_{diagonals},
        passable_{std::move(passable)},
        costs_{std::move(costs)},
        moves_{filled<std::uint8_t>(layout.size())} {
    if (!costs_.empty()) require_size(costs_.size(), layout.size(), "costs");
    if (std::ranges::count(costs_, 0) > 0) throw InputError{"the cost of a cell must be 1 to 255, but one is 0"};
    for (unsigned move = 0; move < 8; ++move) {
      offsets_[move] = static_cast<Node>(cell_steps[move].y * layout.width() + cell_steps[move].x);
    }
    find_moves(all_cells());
  }

  [[nodiscard]] const GridLayout& layout() const { return layout_; }
  [[nodiscard]] bool has_costs() const { return !costs_.empty(); }
  [[nodiscard]] bool is_passable(Cell cell) const { return layout_.contains(cell) && passable_.get(cell.x, cell.y); }
  [[nodiscard]] const CellBits& passable() const { return passable_; }

  [[nodiscard]] unsigned move_bits(Node node) const { return moves_[node]; }
  [[nodiscard]] Node neighbour(Node node, unsigned move) const { return node + offsets_[move]; }

  /// Twice what a unit of length costs between two cells.
  [[nodiscard]] unsigned cost_sum(Node a, Node b) const { return costs_.empty() ? 2U : 0U + costs_[a] + costs_[b]; }

  /// Gives some cells the cost `cost_of(cell)`, where 0 blocks one.
  template <class CostOf>
  void revise(const Window& cells, const CostOf& cost_of) {
    cells.for_each([&](int x, int y) {
      const std::uint8_t cost = cost_of(Cell{x, y});
      passable_.set(x, y, cost > 0);
      if (has_costs() && cost > 0) costs_[layout_.index({x, y})] = cost;
    });
    find_moves(cells.grown(1).within(all_cells()));
  }

 private:
  [[nodiscard]] Window all_cells() const { return {0, 0, layout_.width(), layout_.height()}; }

  /// Works on three rows of bytes, in a loop that the compiler turns into vector code.
  void find_moves(const Window& cells) {
    const std::size_t width = cells.columns();
    const unsigned diagonals = diagonals_.are_allowed ? 0xAA : 0x00;
    const unsigned cutting = diagonals_.cut_corners ? 0xAA : 0x00;
    std::array<std::vector<std::uint8_t>, 3> rows;
    rows.fill(std::vector<std::uint8_t>(width + 2));
    for (int y = cells.bottom - 2; y < cells.top; ++y) {
      checkpoint();
      std::ranges::rotate(rows, rows.begin() + 1);
      for (std::size_t x = 0; x < width + 2; ++x)
        rows[2][x] = is_passable({cells.left - 1 + static_cast<int>(x), y + 1}) ? 0xFF : 0;
      if (y < cells.bottom) continue;
      const std::uint8_t* below = rows[0].data();
      const std::uint8_t* level = rows[1].data();
      const std::uint8_t* above = rows[2].data();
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
