#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <utility>
#include <vector>

#include <kinopath/search/value_iteration.hpp>

namespace kinopath {

namespace detail {

/// Whether `cost` is as low as the least, but for the rounding of sums taken in another order.
template <class Cost>
[[nodiscard]] bool is_tied(const Cost& cost, const Cost& least) {
  if constexpr (std::floating_point<Cost>)
    return cost - least <= 64 * std::numeric_limits<Cost>::epsilon() * std::abs(least);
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
  detail::BudgetMeter meter{budget, 1'000'000};
  const auto policy = backward_value_iteration(graph, goals, meter.rest());
  if (!policy) return {.status = policy.status, .statistics = meter.statistics(0)};
  const auto to_go = [&](Node node) { return policy->costs[detail::require_node(node, graph.size())]; };
  if (!to_go(start)) return {.status = Status::no_path, .statistics = meter.statistics(graph.size())};

  std::vector<RouteIn<G>> routes;
  std::vector<Node> route;
  for (std::vector<std::pair<std::size_t, Node>> pending{{0, start}}; !pending.empty();) {
    if (!meter.next()) return {.status = meter.reason(), .statistics = meter.statistics(graph.size())};
    const auto [depth, here] = pending.back();
    const Node node = here;
    pending.pop_back();
    route.resize(depth);
    route.push_back(node);
    if (std::ranges::count(goals.all, node) > 0 && detail::is_tied(Cost{}, *to_go(node)))
      routes.push_back({route, *to_go(start)});
    graph.for_each_edge(node, [&](const Node& next, const Cost& step) {
      if (!to_go(next) || !detail::sum_fits(step, *to_go(next))) return;
      if (!detail::is_tied(detail::add_costs(step, *to_go(next)), *to_go(node))) return;
      const std::pair choice{route.size(), next};
      if (std::ranges::count(route, next) + std::ranges::count(pending, choice) == 0) pending.push_back(choice);
    });
  }
  std::ranges::sort(routes, {}, &RouteIn<G>::nodes);
  return {Status::solved, std::move(routes), true, meter.statistics(graph.size())};
}

}  // namespace kinopath
