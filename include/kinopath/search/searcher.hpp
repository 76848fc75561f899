#pragma once

// Searches of any graph. Each says `no_path` only when it has tried every node that it can reach.
// Each throws InputError for a node that is out of range, and those that minimise cost do for a negative or NaN cost.
// Where the answer depends on a cost that overflows its type, they throw InputError too.

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstdint>
#include <optional>
#include <type_traits>
#include <vector>

#include <kinopath/search/detail/best_first.hpp>
#include <kinopath/search/detail/radix_queue.hpp>

namespace kinopath {

/// Searches one graph many times. It clears nothing in between, so a query costs only what it visits.
template <Graph G>
class Searcher {
 public:
  using Node = G::Node;
  using Cost = G::Cost;
  using Options = SearchOptionsFor<G>;

  /// The graph must outlive it.
  explicit Searcher(const G& graph) : core_{graph} {}
  explicit Searcher(const G&&) = delete;

  /// The route of fewest edges.
  Result<RouteIn<G>> breadth_first(const Nodes<Node>& starts, const Goal<Node>& goal, const Options& options = {}) {
    return run<detail::Revisit::never>(starts, goal, fifo_, detail::ByCost{}, options);
  }

  /// Some route. It goes on from the edge that a node lists last.
  Result<RouteIn<G>> depth_first(const Nodes<Node>& starts, const Goal<Node>& goal, const Options& options = {}) {
    return run<detail::Revisit::while_open>(starts, goal, stack_, detail::ByCost{}, options);
  }

  /// The cheapest route, by uniform-cost search.
  Result<RouteIn<G>> dijkstra(const Nodes<Node>& starts, const Goal<Node>& goal, const Options& options = {}) {
    return run<detail::Revisit::if_cheaper_open>(starts, goal, by_cost_, detail::ByCost{}, options);
  }

  /// The cheapest route, if `heuristic(node)` is never above the true cost from there. Infinity rules a node out.
  template <std::invocable<const Node&> Heuristic>
  Result<RouteIn<G>> astar(const Nodes<Node>& starts, const Goal<Node>& goal, const Heuristic& heuristic,
                           const Options& options = {}) {
    if (!(options.weight >= 0 && options.weight < infinity) || (options.weight != 1 && !std::is_arithmetic_v<Cost>)) {
      detail::refuse("weight", "finite and not negative, and 1 unless the costs are numbers", options.weight);
    }
    const auto key_of = [&](const Node& node, const Cost& cost) -> std::optional<detail::Estimate<Cost>> {
      std::optional<Cost> rest = detail::heuristic_cost<Cost>(heuristic(node));
      if (!rest) return std::nullopt;
      if constexpr (std::is_arithmetic_v<Cost>) {
        using Real = std::common_type_t<Cost, double>;
        if (options.weight != 1) rest = detail::saturating_cast<Cost>(options.weight * static_cast<Real>(*rest));
      }
      // A key that saturates is too low, but no route that fits has a higher one, so the order still finds the best.
      return {{detail::saturating_add(cost, *rest), *rest}};
    };
    using enum detail::Revisit;
    auto result = options.reopens ? run<if_cheaper>(starts, goal, by_estimate_, key_of, options)
                                  : run<if_cheaper_open>(starts, goal, by_estimate_, key_of, options);
    if (result && options.reopens && options.weight > 1) result.value->cost = core_.cost_along(result->nodes);
    return result;
  }

  /// The cheapest route to every node that can be reached, for `cost_to` and `route_to`. `solved` once all are found.
  Status explore(const Nodes<Node>& starts, const Options& options = {}) {
    const Status status = dijkstra(starts, std::vector<Node>{}, options).status;
    if (status == Status::no_path) return Status::solved;
    return status;
  }

  /// Of the best route to a node that the last search found, if it reached the node.
  [[nodiscard]] std::optional<Cost> cost_to(const Node& node) const { return core_.cost_to(node); }

  /// That route itself.
  [[nodiscard]] std::optional<RouteIn<G>> route_to(const Node& node) const {
    if (!cost_to(node)) return std::nullopt;
    return core_.route_to(node);
  }

 private:
  template <detail::Revisit Rule, class Queue, class KeyOf>
  Result<RouteIn<G>> run(const Nodes<Node>& starts, const Goal<Node>& goal, Queue& queue, const KeyOf& key_of,
                         const Options& options) {
    detail::BudgetMeter meter{options.budget, detail::default_expansions<G>};
    core_.start(starts, queue, key_of, options);
    goal_ids_.clear();
    for (const Node& node : goal.all) goal_ids_.push_back(core_.table().id_of(node));
    std::sort(goal_ids_.begin(), goal_ids_.end());

    const auto is_goal = [&](std::uint32_t id) {
      if (goal.test) return goal.test(core_.table().node(id));
      return std::binary_search(goal_ids_.begin(), goal_ids_.end(), id);
    };
    const auto statistics = [&] { return meter.statistics(core_.generated()); };
    for (std::uint32_t id = core_.first_open(queue); id != detail::no_id; id = core_.first_open(queue)) {
      if (is_goal(id)) return {Status::solved, core_.route_to(core_.table().node(id)), true, statistics()};
      const bool may_go_on = DenseGraph<G> ? meter.next_quickly() : meter.next();  // Other edges may be slow to list.
      if (!may_go_on) return {.status = meter.reason(), .statistics = statistics()};
      core_.template expand<Rule>(queue, key_of);
    }
    if (core_.has_lost_nodes()) detail::refuse_overflow();
    return {.status = Status::no_path, .statistics = statistics()};
  }

  detail::BestFirst<G> core_;
  detail::ArrivalQueue<detail::Arrival::first_in_first_out> fifo_;
  detail::ArrivalQueue<detail::Arrival::last_in_first_out> stack_;
  std::conditional_t<detail::RadixKey<Cost>, detail::RadixQueue<Cost>, detail::MinHeap<Cost>> by_cost_;
  detail::MinHeap<detail::Estimate<Cost>> by_estimate_;
  std::vector<std::uint32_t> goal_ids_;
};

/// One query of `Searcher::breadth_first`.
template <Graph G>
[[nodiscard]] Result<RouteIn<G>> breadth_first(const G& graph, const Nodes<typename G::Node>& starts,
                                               const Goal<typename G::Node>& goal,
                                               const SearchOptionsFor<G>& options = {}) {
  return Searcher{graph}.breadth_first(starts, goal, options);
}

/// One query of `Searcher::depth_first`.
template <Graph G>
[[nodiscard]] Result<RouteIn<G>> depth_first(const G& graph, const Nodes<typename G::Node>& starts,
                                             const Goal<typename G::Node>& goal,
                                             const SearchOptionsFor<G>& options = {}) {
  return Searcher{graph}.depth_first(starts, goal, options);
}

/// One query of `Searcher::dijkstra`.
template <Graph G>
[[nodiscard]] Result<RouteIn<G>> dijkstra(const G& graph, const Nodes<typename G::Node>& starts,
                                          const Goal<typename G::Node>& goal, const SearchOptionsFor<G>& options = {}) {
  return Searcher{graph}.dijkstra(starts, goal, options);
}

/// One query of `Searcher::astar`.
template <Graph G, std::invocable<const typename G::Node&> Heuristic>
[[nodiscard]] Result<RouteIn<G>> astar(const G& graph, const Nodes<typename G::Node>& starts,
                                       const Goal<typename G::Node>& goal, const Heuristic& heuristic,
                                       const SearchOptionsFor<G>& options = {}) {
  return Searcher{graph}.astar(starts, goal, heuristic, options);
}

/// The b for which a full tree as deep as the route, with b children to a node, has as many nodes as were generated.
/// It is 0 for a route with no edges.
template <class Node, class Cost>
[[nodiscard]] double effective_branching_factor(const Result<Route<Node, Cost>>& result) {
  const std::size_t depth = result->nodes.size() - 1;
  const auto generated = static_cast<double>(result.statistics.nodes);
  if (depth == 0) return 0;
  constexpr double precision = 1e-9;  // Of the bisection, as a share of the answer.
  double low = 0;
  double high = generated;
  while (high - low > precision * high) {
    const double middle = (low + high) / 2;
    double tree = 1;
    for (std::size_t level = 0; level < depth; ++level) tree = tree * middle + 1;
    if (tree < generated) {
      low = middle;
    } else {
      high = middle;
    }
  }
  return low;
}

}  // namespace kinopath
