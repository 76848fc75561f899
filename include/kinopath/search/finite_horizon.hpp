#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include <kinopath/search/value_iteration.hpp>

namespace kinopath {

namespace detail {

/// A graph with the costs that its edges have at one stage.
template <DenseGraph G, class StageCost>
struct GraphAtStage {
  using Node = G::Node;
  using Cost = G::Cost;

  const G* graph;
  const StageCost* stage_cost;
  int stage;

  [[nodiscard]] std::size_t size() const { return graph->size(); }

  template <class Visit>
  void for_each_edge(const Node& from, const Visit& visit) const {
    graph->for_each_edge(from, [&](const Node& to, const Cost& own) {
      if (const std::optional<Cost> cost = (*stage_cost)(stage, from, to, own)) visit(to, *cost);
    });
  }
};

}  // namespace detail

/// Dynamic programming over a finite horizon (Bellman, 1957): the least sum of exactly `stages` steps and a terminal
/// cost. Entry k has each node's cost to go from stage k, and the node to step to. Entry `stages` has the terminal
/// costs.
///
/// `stage_cost(k, from, to, cost)` is what an edge with that cost of its own costs at stage k, from 0.
/// `terminal_cost(node)` is for ending there. Either may give a `std::optional`, which is empty to forbid that. To wait
/// takes an edge from a node to itself. An iteration of the budget is a stage.
/// @throws InputError if `stages` is negative, a cost is not a number, or a least cost overflows its type.
template <DenseGraph G, std::invocable<int, typename G::Node, typename G::Node, typename G::Cost> StageCost,
          std::invocable<typename G::Node> TerminalCost>
[[nodiscard]] Result<std::vector<Policy<G>>> finite_horizon_table(const G& graph, int stages,
                                                                  const StageCost& stage_cost,
                                                                  const TerminalCost& terminal_cost,
                                                                  const Budget& budget = {}) {
  using Staged = detail::GraphAtStage<G, StageCost>;
  detail::require_non_negative(stages, "stages");
  detail::BudgetMeter meter{budget, detail::unlimited_iterations};
  const auto given_up = [&] {
    return Result<std::vector<Policy<G>>>{.status = meter.reason(), .statistics = meter.statistics(0)};
  };

  Staged staged{&graph, &stage_cost, stages};
  std::optional<Policy<Staged>> later = detail::policy_at(staged, {}, meter);
  if (!later) return given_up();
  for (std::size_t node = 0; node < graph.size(); ++node) {
    if (meter.is_spent_at(node)) return given_up();
    const std::optional<typename G::Cost> cost = terminal_cost(static_cast<G::Node>(node));
    if (cost) detail::require_number(*cost, "a terminal cost");
    if (cost && !detail::is_infinite(*cost)) later->costs[node] = cost;
  }

  std::vector<Policy<G>> table;
  for (staged.stage = stages - 1; staged.stage >= 0; --staged.stage) {
    std::optional<Policy<Staged>> now = detail::policy_at(staged, {}, meter);
    if (!now || !detail::sweep(staged, detail::SweepDirection::backward, *later, *now, meter)) return given_up();
    table.push_back({std::move(later->costs), std::move(later->neighbours)});
    later = std::move(now);
  }
  table.push_back({std::move(later->costs), std::move(later->neighbours)});
  std::reverse(table.begin(), table.end());
  return {Status::solved, std::move(table), true, meter.statistics(graph.size())};
}

}  // namespace kinopath
