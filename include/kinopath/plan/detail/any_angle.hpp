#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include <kinopath/grids/detail/cell_steps.hpp>
#include <kinopath/search/searcher.hpp>
#include <kinopath/worlds/disc_checker.hpp>

namespace kinopath::detail {

/// Lazy Theta* (Nash, Koenig and Tovey, 2010) over jump points, as a `Graph`. Eight directions overstate some lengths
/// by 8%, which can put a route on the wrong side of an obstacle. Here a way costs what it would after string pulling.
/// Lengths are in cells.
template <class Routes>
class AnyAngleGraph {
 public:
  using Cost = double;

  struct Bend {
    Cell cell;
    double cost;  ///< From the start.
  };

  struct Node {
    Bend hoped;  ///< The node's own cell, if it can be seen from the anchor.
    Bend anchor;
    Bend parent;

    friend bool operator==(const Node& a, const Node& b) { return a.hoped.cell == b.hoped.cell; }
  };

  /// It has only the ways that promise to be shorter than `to_beat`. The last route of the `JumpRoutes` must have been
  /// to the same goal.
  AnyAngleGraph(const DiscChecker& checker, const Routes& search, Cell goal, double to_beat)
      : checker_{&checker}, search_{&search}, goal_{goal}, to_beat_{to_beat} {}

  /// Each cell is reached from the last with its diagonal moves first. Empty if no way is found within the budget.
  [[nodiscard]] std::vector<Cell> route(Cell start, const Budget& budget) const {
    const auto estimate = [&](const Node& node) { return length(node.hoped.cell, goal_); };
    const Bend origin{start, 0};
    const auto found = astar(*this, Node{origin, origin, origin}, Node{{goal_, 0}, origin, origin}, estimate,
                             {.budget = budget, .reopens = false});
    std::vector<Cell> cells;
    if (!found) return cells;
    for (const Node& node : found->nodes) cells.push_back(node.hoped.cell);
    return cells;
  }

  [[nodiscard]] std::uint64_t hash(const Node& node) const { return layout().index(node.hoped.cell); }

  template <class Visit>
  void for_each_edge(const Node& node, const Visit& visit) const {
    const Cell here = node.hoped.cell;
    const Bend& anchor =
        node.anchor.cell == node.parent.cell || sees(node.anchor.cell, here) ? node.anchor : node.parent;
    const Bend self = beyond(anchor, here);

    search_->find_jumps(here, moves_onward(anchor.cell, here), successors_);
    for (const Cell cell : successors_) {
      const Bend next = beyond(anchor, cell);
      if (is_promising(next)) visit(Node{next, anchor, self}, std::max(next.cost - node.hoped.cost, 0.0));
    }
  }

 private:
  [[nodiscard]] const GridLayout& layout() const { return checker_->field().layout(); }

  [[nodiscard]] static double length(Cell from, Cell to) {
    const double x = to.x - from.x;
    const double y = to.y - from.y;
    return std::sqrt(x * x + y * y);
  }

  [[nodiscard]] static Bend beyond(const Bend& bend, Cell cell) { return {cell, bend.cost + length(bend.cell, cell)}; }
  [[nodiscard]] bool is_promising(const Bend& bend) const { return bend.cost + length(bend.cell, goal_) < to_beat_; }

  [[nodiscard]] bool sees(Cell from, Cell to) const {
    return checker_->is_free(Segment<2>{layout().centre_of(from), layout().centre_of(to)});
  }

  /// The bits of the moves that turn by at most 120 degrees: a pulled string does not double back at one corner.
  [[nodiscard]] static unsigned moves_onward(Cell from, Cell to) {
    constexpr double cosine_of_sharpest_turn = -0.5;
    unsigned moves = 0;
    for (unsigned move = 0; move < 8; ++move) {
      const Cell step = cell_steps[move];
      const int ahead = step.x * (to.x - from.x) + step.y * (to.y - from.y);
      if (ahead >= cosine_of_sharpest_turn * length({}, step) * length(from, to)) moves |= 1U << move;
    }
    return moves;
  }

  const DiscChecker* checker_;
  const Routes* search_;
  Cell goal_;
  double to_beat_;
  mutable std::vector<Cell> successors_;  // Of the node that is being expanded.
};

}  // namespace kinopath::detail
