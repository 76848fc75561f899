#pragma once

#include <functional>

#include <kinopath/core/budget.hpp>
#include <kinopath/search/graph.hpp>

namespace kinopath {

/// What every search of a graph takes.
template <class Node, class Cost>
struct SearchOptions {
  Budget budget{};    ///< An iteration expands a node. The default is no limit on a dense graph, and else 10,000,000.
  double weight = 1;  ///< On A*'s heuristic. Above 1 it is faster, and a route costs at most that many times the least.
  bool reopens = true;  ///< A* expands a node again when it finds a cheaper way, as an inconsistent heuristic needs.

  std::function<void(const Node&, const Cost&)> on_expand{};    ///< With the cost from the start.
  std::function<void(const Node&, const Cost&)> on_generate{};  ///< Each time that a node joins the queue.
};

/// `SearchOptions` for the nodes and costs of a graph.
template <Graph G>
using SearchOptionsFor = SearchOptions<typename G::Node, typename G::Cost>;

}  // namespace kinopath
