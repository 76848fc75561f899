#pragma once

// Value iteration (Bellman, 1957; in the form of LaValle, 2006) and the Bellman-Ford algorithm: offer each node every
// way that is one edge longer, until none improves. After k sweeps no route of k edges is cheaper than a node's cost.
// Ours sweeps in place, and looks for a negative cycle after each sweep, not only after the last.
//
// The graph is dense, and its costs may be negative. An iteration of a budget is one sweep over the
// edges, and the default is no limit. Each function throws InputError for a NaN cost or a node that is out of range,
// and if a least cost overflows its type.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/core/budget.hpp>
#include <kinopath/search/detail/node_table.hpp>

namespace kinopath {

/// For each node, its least cost and the neighbour that gives it: the next node if the costs are to go, and the one
/// before if they are to come. A node that no route serves has no cost. One where the best route ends has no neighbour.
template <DenseGraph G>
struct Policy {
  std::vector<std::optional<typename G::Cost>> costs;
  std::vector<std::optional<typename G::Node>> neighbours;
};

/// Costs from the starts, or if there are no least ones, the reason.
template <DenseGraph G>
struct BellmanFord {
  Policy<G> policy;                              ///< Empty if there is a cycle.
  std::vector<typename G::Node> negative_cycle;  ///< In the order of its edges, each node once.
};

namespace detail {

/// Forward for costs to come, and backward for costs to go.
enum class SweepDirection : std::uint8_t { forward, backward };

/// The nodes between two looks at the clock.
inline constexpr std::size_t nodes_at_a_time = 4096;

/// No cost but at the ends. Nothing if the budget is spent.
template <DenseGraph G>
[[nodiscard]] std::optional<Policy<G>> policy_at(const G& graph, const std::vector<typename G::Node>& ends,
                                                 BudgetMeter& meter) {
  for (const auto node : ends) require_node(node, graph.size());
  Policy<G> policy;
  policy.costs.reserve(graph.size());
  policy.neighbours.reserve(graph.size());
  while (policy.costs.size() < graph.size()) {
    if (meter.is_spent()) return std::nullopt;
    policy.costs.resize(std::min<std::size_t>(policy.costs.size() + nodes_at_a_time, graph.size()));
    policy.neighbours.resize(policy.costs.size());
  }
  for (const auto node : ends) policy.costs[static_cast<std::size_t>(node)] = typename G::Cost{};
  return policy;
}

template <class Cost>
void require_number([[maybe_unused]] const Cost& cost, [[maybe_unused]] const char* name) {
  if constexpr (std::floating_point<Cost>) {
    if (!(cost > -infinity)) refuse_cost(cost, name, "a number");
  }
}

/// A way that overflowed does no harm where a cheaper one was found.
template <DenseGraph G>
void require_costs_at(const std::vector<std::size_t>& overflowed, const Policy<G>& policy) {
  for (const std::size_t node : overflowed) {
    if (!policy.costs[node]) refuse_overflow();
  }
}

/// Offers `after` every way that is one edge longer than one in `before`. They may be the same.
/// Says whether anything improved, or nothing if the budget ended first.
template <DenseGraph G>
std::optional<bool> sweep(const G& graph, SweepDirection direction, const Policy<G>& before, Policy<G>& after,
                          BudgetMeter& meter) {
  using Node = G::Node;
  if (!meter.next()) return std::nullopt;
  const bool is_backward = direction == SweepDirection::backward;
  bool has_improved = false;
  std::vector<std::size_t> overflowed;  // The nodes that were offered a way too dear for the type.
  for (std::size_t i = 0; i < graph.size(); ++i) {
    if (i % nodes_at_a_time == 0 && meter.is_spent()) return std::nullopt;
    const std::size_t from = is_backward ? graph.size() - 1 - i : i;
    graph.for_each_edge(static_cast<Node>(from), [&](const Node& next, const G::Cost& step) {
      require_number(step, "an edge's cost");
      const std::size_t to = require_node(next, graph.size());
      const auto [known, offered] = is_backward ? std::pair{to, from} : std::pair{from, to};
      if (!before.costs[known] || is_infinite(step)) return;
      if (!sum_fits(*before.costs[known], step) && typename G::Cost{} < step) {
        overflowed.push_back(offered);
        return;
      }
      const auto cost = add_costs(*before.costs[known], step);
      if (after.costs[offered] && !(cost < *after.costs[offered])) return;
      after.costs[offered] = cost;
      after.neighbours[offered] = static_cast<Node>(known);
      has_improved = true;
    });
  }
  const bool may_improve_later = has_improved && &before == &after;
  if (!may_improve_later) require_costs_at(overflowed, after);
  return has_improved;
}

/// A cycle among a policy's neighbours, which only a negative cost can close. Empty if there is none, or if the
/// budget is spent.
template <class Node>
[[nodiscard]] std::vector<Node> cycle_among(const std::vector<std::optional<Node>>& neighbours, BudgetMeter& meter) {
  const auto next = [&](std::size_t node) { return static_cast<std::size_t>(*neighbours[node]); };
  std::vector<std::size_t, LazyZeros<std::size_t>> walk_of(neighbours.size());
  for (std::size_t first = 0; first < neighbours.size(); ++first) {
    if (first % nodes_at_a_time == 0 && meter.is_spent()) break;
    std::size_t node = first;
    for (; walk_of[node] == 0 && neighbours[node]; node = next(node)) walk_of[node] = first + 1;
    if (walk_of[node] != first + 1) continue;
    std::vector<Node> cycle{static_cast<Node>(node)};
    for (std::size_t other = next(node); other != node; other = next(other)) cycle.push_back(static_cast<Node>(other));
    return cycle;
  }
  return {};
}

template <DenseGraph G>
[[nodiscard]] Result<std::vector<Policy<G>>> by_stages(const G& graph, SweepDirection direction,
                                                       const Nodes<typename G::Node>& ends, int stages,
                                                       const Budget& budget) {
  require_non_negative(stages, "stages");
  BudgetMeter meter{budget, unlimited_iterations};
  std::vector<Policy<G>> table;
  for (int stage = 0; stage <= stages; ++stage) {
    auto next = policy_at(graph, stage == 0 ? ends.all : std::vector<typename G::Node>{}, meter);
    if (!next || (stage > 0 && !sweep(graph, direction, table.back(), *next, meter)))
      return {.status = meter.reason(), .statistics = meter.statistics(0)};
    table.push_back(std::move(*next));
  }
  return {Status::solved, std::move(table), true, meter.statistics(graph.size())};
}

/// Sweeps in place. That a node keeps the cost it has is the termination action.
template <DenseGraph G>
[[nodiscard]] Result<BellmanFord<G>> until_stationary(const G& graph, SweepDirection direction,
                                                      const Nodes<typename G::Node>& ends, const Budget& budget) {
  BudgetMeter meter{budget, unlimited_iterations};
  for (auto policy = policy_at(graph, ends.all, meter); policy;) {
    const auto has_improved = sweep(graph, direction, *policy, *policy, meter);
    if (!has_improved) break;
    if (!*has_improved) return {Status::solved, {{std::move(*policy), {}}}, true, meter.statistics(graph.size())};
    auto cycle = cycle_among(policy->neighbours, meter);
    if (direction == SweepDirection::forward) std::reverse(cycle.begin(), cycle.end());
    if (!cycle.empty()) return {Status::solved, {{{}, std::move(cycle)}}, true, meter.statistics(graph.size())};
  }
  return {.status = meter.reason(), .statistics = meter.statistics(0)};
}

template <DenseGraph G>
[[nodiscard]] Result<Policy<G>> without_cycle(Result<BellmanFord<G>> result) {
  if (!result) return {.status = result.status, .statistics = result.statistics};
  if (!result->negative_cycle.empty()) {
    throw InputError{"no cost is least: node " + std::to_string(result->negative_cycle[0]) + " is on a negative cycle"};
  }
  return {Status::solved, std::move(result.value->policy), true, result.statistics};
}

}  // namespace detail

/// Entry k has the costs to go to a goal in exactly k steps, for k up to `stages`.
template <DenseGraph G>
[[nodiscard]] Result<std::vector<Policy<G>>> backward_value_table(const G& graph, const Nodes<typename G::Node>& goals,
                                                                  int stages, const Budget& budget = {}) {
  return detail::by_stages(graph, detail::SweepDirection::backward, goals, stages, budget);
}

/// Entry k has the costs to come from a start in exactly k steps, for k up to `stages`.
template <DenseGraph G>
[[nodiscard]] Result<std::vector<Policy<G>>> forward_value_table(const G& graph, const Nodes<typename G::Node>& starts,
                                                                 int stages, const Budget& budget = {}) {
  return detail::by_stages(graph, detail::SweepDirection::forward, starts, stages, budget);
}

/// The costs to go to a goal in any number of steps.
/// @throws InputError also if a negative cycle leaves them without a least.
template <DenseGraph G>
[[nodiscard]] Result<Policy<G>> backward_value_iteration(const G& graph, const Nodes<typename G::Node>& goals,
                                                         const Budget& budget = {}) {
  return detail::without_cycle(detail::until_stationary(graph, detail::SweepDirection::backward, goals, budget));
}

/// The costs to come from a start in any number of steps.
/// @throws InputError also if a negative cycle leaves them without a least.
template <DenseGraph G>
[[nodiscard]] Result<Policy<G>> forward_value_iteration(const G& graph, const Nodes<typename G::Node>& starts,
                                                        const Budget& budget = {}) {
  return detail::without_cycle(detail::until_stationary(graph, detail::SweepDirection::forward, starts, budget));
}

/// The same, but a negative cycle that a start can reach is an answer.
template <DenseGraph G>
[[nodiscard]] Result<BellmanFord<G>> bellman_ford(const G& graph, const Nodes<typename G::Node>& starts,
                                                  const Budget& budget = {}) {
  return detail::until_stationary(graph, detail::SweepDirection::forward, starts, budget);
}

}  // namespace kinopath
