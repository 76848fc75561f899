#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <utility>
#include <vector>

#include <kinopath/search/graph.hpp>
#include <kinopath/worlds/disc_checker.hpp>

namespace kinopath {

enum class Moves : std::uint8_t {
  four,                   ///< Along the rows and columns.
  eight,                  ///< Also diagonally, where both cells beside the move are passable.
  eight_cutting_corners,  ///< Also diagonally, whatever is beside the move.
};

struct CellGraphOptions {
  Moves moves = Moves::eight;
  Unknown unknown = Unknown::blocked;

  /// Empty, or for each cell, row by row, what a unit of length costs there: 1 to 255. A move is half in each cell.
  std::vector<std::uint8_t> costs{};
};

namespace detail {

/// The eight moves, counter-clockwise from +x. The odd ones are diagonal.
inline constexpr std::array<Cell, 8> cell_steps{{{1, 0}, {1, 1}, {0, 1}, {-1, 1}, {-1, 0}, {-1, -1}, {0, -1}, {1, -1}}};

[[nodiscard]] constexpr Cell stepped(Cell cell, unsigned move, int count = 1) {
  return {cell.x + count * cell_steps[move].x, cell.y + count * cell_steps[move].y};
}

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
  const CellDistances& cells = field.cell_distances();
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

}  // namespace detail

/// The passable cells of a grid as a `Graph`, in 1.1 bytes a cell. A node is a cell's index, and lengths are in cells.
class CellGraph {
 public:
  using Node = std::uint32_t;
  using Cost = double;

  /// The free cells.
  /// @throws InputError unless the costs are empty, or one for each cell and none 0.
  explicit CellGraph(const OccupancyGrid& grid, CellGraphOptions options = {})
      : CellGraph{grid.layout(), detail::blocked_cells(grid, options.unknown).inverted(), options.moves,
                  std::move(options.costs)} {}

  /// The cells at whose centres the checker's disc is free. Unless corners are cut, every move is free for it too.
  explicit CellGraph(const DiscChecker& checker, CellGraphOptions options = {})
      : CellGraph{checker.field().layout(), detail::cells_fitting(checker.field(), checker.radius() + checker.margin()),
                  options.moves, std::move(options.costs)} {}

  /// For the library's planners.
  CellGraph(const GridLayout& layout, detail::CellBits passable, Moves moves, std::vector<std::uint8_t> costs)
      : layout_{layout}, kind_{moves}, passable_{std::move(passable)}, costs_{std::move(costs)}, moves_(layout.size()) {
    if (!costs_.empty()) detail::require_size(costs_.size(), layout.size(), "costs");
    if (std::ranges::count(costs_, 0) > 0) throw InputError{"the cost of a cell must be 1 to 255, but one is 0"};
    for (unsigned move = 0; move < 8; ++move) {
      offsets_[move] = static_cast<Node>(detail::cell_steps[move].y * layout.width() + detail::cell_steps[move].x);
    }
    find_moves(all_cells());
  }

  [[nodiscard]] const GridLayout& layout() const { return layout_; }
  [[nodiscard]] std::size_t size() const { return moves_.size(); }
  [[nodiscard]] Moves moves() const { return kind_; }
  [[nodiscard]] bool has_costs() const { return !costs_.empty(); }
  [[nodiscard]] bool is_passable(Cell cell) const { return layout_.contains(cell) && passable_.get(cell.x, cell.y); }

  /// @throws InputError if the cell is off the grid.
  [[nodiscard]] Node node_of(Cell cell) const { return static_cast<Node>(layout_.checked_index(cell)); }

  [[nodiscard]] Cell cell_of(Node node) const {
    const auto width = static_cast<Node>(layout_.width());
    return {static_cast<int>(node % width), static_cast<int>(node / width)};
  }

  template <class Visit>
  void for_each_edge(Node node, const Visit& visit) const {
    for (unsigned rest = moves_[detail::require_node(node, size())]; rest != 0; rest &= rest - 1) {
      const auto move = static_cast<unsigned>(std::countr_zero(rest));
      const Node next = neighbour(node, move);
      visit(next, (move % 2 == 0 ? 0.5 : std::numbers::sqrt2 / 2) * cost_sum(node, next));
    }
  }

  /// For the library's searches, and unchecked: a bit for each move out of a node, where it leads, and twice its rate.
  [[nodiscard]] unsigned move_bits(Node node) const { return moves_[node]; }
  [[nodiscard]] Node neighbour(Node node, unsigned move) const { return node + offsets_[move]; }
  [[nodiscard]] unsigned cost_sum(Node a, Node b) const { return costs_.empty() ? 2U : 0U + costs_[a] + costs_[b]; }
  [[nodiscard]] const detail::CellBits& passable() const { return passable_; }

  /// For the library's planners: gives some cells the cost `cost_of(cell)`, where 0 blocks one.
  template <class CostOf>
  void revise(const detail::Window& cells, const CostOf& cost_of) {
    cells.for_each([&](int x, int y) {
      const std::uint8_t cost = cost_of(Cell{x, y});
      passable_.set(x, y, cost > 0);
      if (has_costs() && cost > 0) costs_[layout_.index({x, y})] = cost;
    });
    find_moves(cells.grown(1).within(all_cells()));
  }

 private:
  [[nodiscard]] detail::Window all_cells() const { return {0, 0, layout_.width(), layout_.height()}; }

  /// Works on three rows of bytes, in a loop that the compiler turns into vector code.
  void find_moves(const detail::Window& cells) {
    const std::size_t width = cells.columns();
    const unsigned diagonals = kind_ == Moves::four ? 0x00 : 0xAA;
    const unsigned cutting = kind_ == Moves::eight_cutting_corners ? 0xAA : 0x00;
    std::array<std::vector<std::uint8_t>, 3> rows;
    rows.fill(std::vector<std::uint8_t>(width + 2));
    for (int y = cells.bottom - 2; y < cells.top; ++y) {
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
  Moves kind_;
  detail::CellBits passable_;
  std::vector<std::uint8_t> costs_;
  std::vector<std::uint8_t> moves_;
  std::array<Node, 8> offsets_{};  // Those that go down wrap round.
};

}  // namespace kinopath
