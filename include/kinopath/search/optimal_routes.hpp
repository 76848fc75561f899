#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <utility>
#include <vector>

#include <kinopath/search/value_iteration.hpp>

namespace kinopath {

namespace detail {

/// Whether `cost` is as low as the least, but for the rounding of sums taken in another order.
template <class Cost>
[[nodiscard]] bool is_tied(const Cost& cost, const Cost& least) {
  constexpr int roundings = 64;  // Sums of thousands of edges seldom differ by more.
  if constexpr (std::floating_point<Cost>)
    return cost - least <= roundings * std::numeric_limits<Cost>::epsilon() * std::abs(least);
  return !(least < cost);
}

}  // namespace detail

/// Every cheapest route that visits no node twice, from the decisions that Bellman's backward recursion finds optimal.
/// They can be exponentially many: an iteration adds one node to a route, and the default is 1,000,000.
/// @throws InputError as `backward_value_iteration` does.
template <DenseGraph G>
[[nodiscard]] Result<std::vector<RouteIn<G>>> all_optimal_routes(const G& graph, typename G::Node start,
                                                                 const Nodes<typename G::Node>& goals,
                                                                 const Budget& budget = {}) {
  using Node = G::Node;
  using Cost = G::Cost;
  constexpr std::int64_t default_iterations = 1'000'000;
  detail::BudgetMeter meter{budget, default_iterations};
  const auto policy = backward_value_iteration(graph, goals, meter.rest());
  if (!policy) return {.status = policy.status, .statistics = meter.statistics(0)};
  const auto to_go = [&](Node node) { return policy->costs[detail::require_node(node, graph.size())]; };
  if (!to_go(start)) return {.status = Status::no_path, .statistics = meter.statistics(graph.size())};

  const auto contains = [](const auto& all, const auto& one) {
    return std::find(all.begin(), all.end(), one) != all.end();
  };
  std::vector<RouteIn<G>> routes;
  std::vector<Node> route;
  for (std::vector<std::pair<std::size_t, Node>> pending{{0, start}}; !pending.empty();) {
    if (!meter.next()) return {.status = meter.reason(), .statistics = meter.statistics(graph.size())};
    const auto [depth, here] = pending.back();
    const Node node = here;
    pending.pop_back();
    route.resize(depth);
    route.push_back(node);
    if (contains(goals.all, node) && detail::is_tied(Cost{}, *to_go(node))) routes.push_back({route, *to_go(start)});
    graph.for_each_edge(node, [&](const Node& next, const Cost& step) {
      if (!to_go(next) || !detail::sum_fits(step, *to_go(next))) return;
      if (!detail::is_tied(detail::add_costs(step, *to_go(next)), *to_go(node))) return;
      const std::pair choice{route.size(), next};
      if (!contains(route, next) && !contains(pending, choice)) pending.push_back(choice);
    });
  }
  std::sort(routes.begin(), routes.end(), [](const auto& a, const auto& b) { return a.nodes < b.nodes; });
  return {Status::solved, std::move(routes), true, meter.statistics(graph.size())};
}

}  // namespace kinopath
