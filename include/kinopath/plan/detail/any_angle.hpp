#pragma once

#include <cstdint>
#include <vector>

#include <kinopath/grids/detail/cell_search.hpp>
#include <kinopath/search/searcher.hpp>

namespace kinopath::detail {

/// Lazy Theta* (Nash, Koenig and Tovey, 2010) over jump points, as a `Graph`. Eight directions overstate some lengths
/// by 8%, which can put a route on the wrong side of an obstacle. Here a way costs what it would once pulled taut.
class AnyAngleGraph {
 public:
  using Cost = double;

  struct Bend {
    Point point;
    double cost;  ///< From the start.
  };

  struct Node {
    Cell cell;
    Bend anchor;  ///< From which it is hoped that the cell can be seen.
    Bend parent;

    friend bool operator==(const Node& a, const Node& b) { return a.cell == b.cell; }
  };

  /// The search's last query must have been by jump points, to the same goal.
  AnyAngleGraph(const DiscChecker& checker, const CellSearch& search) : checker_{&checker}, search_{&search} {}

  /// The cells of a way that promises to be shorter than `to_beat`, each reached from the last with its diagonal moves
  /// first. Empty if none is found within the budget.
  [[nodiscard]] std::vector<Cell> route(Cell start, Cell goal, double to_beat, const Budget& budget) const {
    const auto estimate = [&](const Node& node) {
      const double rest = (centre(node.cell) - centre(goal)).norm();
      return hoped_cost(node) + rest < to_beat ? rest : infinity;
    };
    const Bend origin{centre(start), 0};
    const auto found = astar(*this, Node{start, origin, origin}, Node{goal, origin, origin}, estimate,
                             {.budget = budget, .reopens = false});
    std::vector<Cell> cells;
    if (found) std::ranges::transform(found->nodes, std::back_inserter(cells), &Node::cell);
    return cells;
  }

  [[nodiscard]] std::uint64_t hash(const Node& node) const { return search_->graph().layout().index(node.cell); }

  template <class Visit>
  void for_each_edge(const Node& node, const Visit& visit) const {
    const Point here = centre(node.cell);
    const Bend& anchor = checker_->is_free(Segment<2>{node.anchor.point, here}) ? node.anchor : node.parent;
    const Bend self{here, anchor.cost + (here - anchor.point).norm()};
    search_->for_each_jump(node.cell, [&](Cell cell) {
      const Node next{cell, anchor, self};
      visit(next, std::max(hoped_cost(next) - hoped_cost(node), 0.0));
    });
  }

 private:
  [[nodiscard]] Point centre(Cell cell) const { return search_->graph().layout().centre_of(cell); }
  [[nodiscard]] double hoped_cost(const Node& node) const {
    return node.anchor.cost + (centre(node.cell) - node.anchor.point).norm();
  }

  const DiscChecker* checker_;
  const CellSearch* search_;
};

}  // namespace kinopath::detail
