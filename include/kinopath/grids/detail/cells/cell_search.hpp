#pragma once

// Dijkstra's search (1959), A* (Hart, Nilsson and Raphael, 1968) and jump point search over the cells of a grid. They
// share one loop, and differ in how they expand a cell. Invariant: the heuristics are consistent, so a closed cell has
// its least cost and no key is below the last one taken. Unlike the textbook's, costs are whole numbers, so that ties
// are exact and the open list can be a radix queue.

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <optional>
#include <utility>
#include <vector>

#include <kinopath/core/budget.hpp>
#include <kinopath/grids/cell_graph.hpp>
#include <kinopath/grids/detail/cells/jump_scanner.hpp>
#include <kinopath/search/detail/radix_queue.hpp>

namespace kinopath::detail {

/// The searches of `GridSearch`, which says what they give.
template <class>
class CellSearch {
 public:
  using CellRoute = Route<Cell, double>;

  CellSearch(CellGraph graph, BudgetMeter& meter)
      : graph_{std::move(graph)}, labels_{graph_.size(), graph_.size() * dearest_move, meter} {}

  [[nodiscard]] const CellGraph& graph() const { return graph_; }

  Result<CellRoute> dijkstra(Cell start, Cell goal, const Budget& budget = {}) {
    return by_steps(start, goal, budget, [](Cell /*cell*/) { return std::uint64_t{0}; });
  }

  Result<CellRoute> astar(Cell start, Cell goal, const Budget& budget = {}) {
    const bool has_diagonals = graph_.moves() != Moves::four;
    return by_steps(start, goal, budget,
                    [=](Cell cell) { return has_diagonals ? octile_cost(cell, goal) : manhattan_cost(cell, goal); });
  }

  Result<CellRoute> jump_points(Cell start, Cell goal, const Budget& budget = {}) {
    BudgetMeter meter{budget, unlimited_iterations};
    prepare_jumps(meter);
    if (!scanner_) return {.status = meter.reason(), .statistics = meter.statistics(0)};
    if (graph_.is_passable(goal)) scanner_->aim_at(goal);
    const auto expand = [&](Cell cell, Node node) {
      const auto reach = [&](Cell next, std::uint64_t cost, unsigned move) {
        if (open(next, node_of(next), cost, move, octile_cost(next, goal))) parents_[node_of(next)] = pack(cell);
      };
      const unsigned onward = cell == start ? every_move : scanner_->moves_after(cell, labels_.move(node));
      JumpExpansion{*scanner_, cell, labels_.cost(node), reach}.along(onward);
    };
    const auto before = [&](Cell cell) {  // Back along the straight run, to the diagonal run from the parent.
      const Cell parent = unpack(parents_[node_of(cell)]);
      const int straight = std::abs(std::abs(cell.x - parent.x) - std::abs(cell.y - parent.y));
      return std::pair{stepped(cell, labels_.move(node_of(cell)), -straight), parent};
    };
    return search(start, goal, meter, expand, before);
  }

  /// It keeps nothing if the meter is spent first.
  void prepare_jumps(BudgetMeter& meter) {
    if (scanner_) return;
    if (graph_.moves() != Moves::eight || graph_.has_costs())
      throw InputError{"jump points need Moves::eight, and no costs"};
    parents_ = metered_vector(graph_.size(), std::uint32_t{0}, meter);
    if (meter.was_spent()) return;
    scanner_.emplace(moves().passable(), meter);
    if (meter.was_spent()) scanner_.reset();
  }

  Result<std::vector<double>> wavefront(const Nodes<Cell>& goals, const Budget& budget = {}) {
    BudgetMeter meter{budget, unlimited_iterations};
    restart();
    for (const Cell goal : goals.all) {
      if (const Node node = graph_.node_of(goal); graph_.is_passable(goal)) open(goal, node, 0, 0, 0);
    }
    const auto none = [](Cell /*cell*/) { return std::uint64_t{0}; };
    const Status status = run({-1, -1}, meter, [&](Cell cell, Node node) { step_from(cell, node, none); });
    if (status != Status::no_path) return {.status = status, .statistics = meter.statistics(generated_)};
    constexpr Node cells_between_polls = 65'536;
    std::vector<double> costs;
    costs.reserve(graph_.size());
    for (Node node = 0; node < graph_.size(); ++node) {
      if (node % cells_between_polls == cells_between_polls - 1 && meter.is_spent())
        return {.status = meter.reason(), .statistics = meter.statistics(generated_)};
      costs.push_back(labels_.is_closed(node) ? static_cast<double>(labels_.cost(node)) / (2 * half_straight)
                                              : infinity);
    }
    return {Status::solved, std::move(costs), true, meter.statistics(generated_)};
  }

  [[nodiscard]] bool was_expanded(Cell cell) const { return labels_.is_closed(graph_.node_of(cell)); }

 private:
  using Node = CellGraph::Node;

  static constexpr std::uint64_t dearest_move = 2 * half_diagonal * 255;

  [[nodiscard]] const CellMoves& moves() const { return graph_.core_; }
  [[nodiscard]] Node node_of(Cell cell) const { return static_cast<Node>(graph_.layout().index(cell)); }
  [[nodiscard]] static std::uint32_t pack(Cell cell) {
    return static_cast<std::uint32_t>(cell.y) << 16U | static_cast<std::uint32_t>(cell.x);
  }
  [[nodiscard]] static Cell unpack(std::uint32_t cell) {
    return {static_cast<int>(cell & 0xFFFFU), static_cast<int>(cell >> 16U)};
  }

  void restart() {
    labels_.restart();
    queue_.clear();
    generated_ = 0;
  }

  KINOPATH_INLINE bool open(Cell cell, Node node, std::uint64_t cost, unsigned move, std::uint64_t estimate) {
    if (!labels_.offer(node, cost, move)) return false;
    queue_.push(cost + estimate, pack(cell));
    ++generated_;
    return true;
  }

  template <class Heuristic>
  KINOPATH_INLINE void step_from(Cell cell, Node node, const Heuristic& heuristic) {
    const std::uint64_t cost = labels_.cost(node);
    unsigned rest = moves().move_bits(node);
    if (cost > 0 && !graph_.has_costs()) {  // What the parent reaches itself is no cheaper from here.
      const unsigned last = labels_.move(node);
      rest &= ~shared_moves.after(last, moves().move_bits(moves().neighbour(node, last ^ 4U)));
    }
    for (; rest != 0; rest &= rest - 1) {
      const auto move = static_cast<unsigned>(std::countr_zero(rest));
      const Node next = moves().neighbour(node, move);
      const std::uint64_t step = (move % 2 == 0 ? half_straight : half_diagonal) * moves().cost_sum(node, next);
      const Cell next_cell = stepped(cell, move);
      open(next_cell, next, cost + step, move, heuristic(next_cell));
    }
  }

  template <class Expand>
  Status run(Cell goal, BudgetMeter& meter, const Expand& expand) {
    while (!queue_.empty()) {
      const Cell cell = unpack(queue_.pop());
      if (!labels_.close(node_of(cell))) continue;
      if (cell == goal) return Status::solved;
      if (!meter.next_quickly()) return meter.reason();
      expand(cell, node_of(cell));
    }
    return Status::no_path;
  }

  template <class Heuristic>
  Result<CellRoute> by_steps(Cell start, Cell goal, const Budget& budget, const Heuristic& heuristic) {
    const auto before = [&](Cell cell) { return std::pair{cell, stepped(cell, labels_.move(node_of(cell)), -1)}; };
    BudgetMeter meter{budget, unlimited_iterations};
    return search(start, goal, meter, [&](Cell cell, Node node) { step_from(cell, node, heuristic); }, before);
  }

  /// `before(cell)` gives a cell where the way from its parent may turn, and that parent.
  template <class Expand, class Before>
  Result<CellRoute> search(Cell start, Cell goal, BudgetMeter& meter, const Expand& expand, const Before& before) {
    restart();
    if (!graph_.is_passable(start)) return {.status = Status::start_blocked};
    if (!graph_.is_passable(goal)) return {.status = Status::goal_blocked};
    open(start, node_of(start), 0, 0, 0);
    const Status status = run(goal, meter, expand);
    if (status != Status::solved) return {.status = status, .statistics = meter.statistics(generated_)};

    CellRoute route{{goal}, 0};
    while (route.nodes.back() != start) {
      const auto [turn, parent] = before(route.nodes.back());
      extend(route, turn);
      extend(route, parent);
    }
    std::reverse(route.nodes.begin(), route.nodes.end());
    return {Status::solved, std::move(route), true, meter.statistics(generated_)};
  }

  void extend(CellRoute& route, Cell next) const {
    const auto move_of = [](Cell from, Cell to) {
      return Cell{std::clamp(to.x - from.x, -1, 1), std::clamp(to.y - from.y, -1, 1)};
    };
    std::vector<Cell>& cells = route.nodes;
    const Cell last = cells.back();
    if (next == last) return;
    const Cell move = move_of(last, next);
    const int steps = std::max(std::abs(next.x - last.x), std::abs(next.y - last.y));
    route.cost +=
        (move.x * move.y == 0 ? 0.5 : std::numbers::sqrt2 / 2) * steps * moves().cost_sum(node_of(last), node_of(next));
    if (cells.size() > 1 && move_of(cells[cells.size() - 2], last) == move) cells.pop_back();
    cells.push_back(next);
  }

  CellGraph graph_;
  CellLabels labels_;
  RadixQueue<std::uint64_t> queue_;
  std::size_t generated_ = 0;
  std::optional<JumpScanner<>> scanner_;
  std::vector<std::uint32_t> parents_;
};

}  // namespace kinopath::detail
