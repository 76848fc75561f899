#pragma once

// Bounded-suboptimal search, which trades cost for speed. `heuristic(node)` must never be above the true cost from
// there, and infinity rules a node out. The route then costs at most `options.weight` times the least, whatever the
// other estimates say. Each throws InputError for a weight under 1, and for a cost or an estimate that is negative or
// NaN, and if only routes whose cost overflows are left. The bound holds to the rounding of doubles.

#include <algorithm>
#include <concepts>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include <kinopath/search/detail/best_first.hpp>
#include <kinopath/search/detail/focal_queue.hpp>

namespace kinopath {
namespace detail {

/// A bounded queue for `BestFirst`, which may push a node again. Only its latest entry stays.
template <class = void>
class ReopeningQueue {
 public:
  using Rank = std::pair<double, double>;

  ReopeningQueue(double factor, BoundedOrder order) : queue_{factor, order} {}

  static void clear() {}  // It serves one search.
  [[nodiscard]] bool empty() const { return queue_.empty(); }
  [[nodiscard]] std::uint32_t top() { return ids_[queue_.top()]; }
  std::uint32_t pop() { return ids_[queue_.pop()]; }

  void push(const NodeEstimates<Rank>& estimates, std::uint32_t id) {
    if (id >= entries_.size()) entries_.resize(std::size_t{id} + 1, no_id);
    if (entries_[id] != no_id) queue_.erase(entries_[id]);
    entries_[id] = static_cast<std::uint32_t>(ids_.size());
    queue_.push(entries_[id], estimates);
    ids_.push_back(id);
  }

 private:
  BoundedQueue<Rank> queue_;
  std::vector<std::uint32_t> ids_;
  std::vector<std::uint32_t> entries_;
};

template <Graph G>
[[nodiscard]] Result<RouteIn<G>> bounded_search(const G& graph, const Nodes<typename G::Node>& starts,
                                                const Goal<typename G::Node>& goal, const auto& heuristic,
                                                const auto& guess, const auto& effort, BoundedOrder order,
                                                const SearchOptionsFor<G>& options) {
  using Node = G::Node;
  require_factor(options.weight, "weight");
  const auto key_of = [&](const Node& node,
                          const G::Cost& cost) -> std::optional<NodeEstimates<ReopeningQueue<>::Rank>> {
    const std::optional<double> rest = heuristic_cost<double>(heuristic(node));
    if (!rest) return std::nullopt;
    const auto so_far = static_cast<double>(cost);
    const double bound = saturating_add(so_far, *rest);
    const double likely = saturating_add(so_far, require_non_negative(static_cast<double>(guess(node)), "the guess"));
    return {{bound, bound, likely, {require_non_negative(static_cast<double>(effort(node)), "the effort"), bound}}};
  };
  BudgetMeter meter{options.budget, default_expansions<G>};
  BestFirst<G> core{graph};
  ReopeningQueue queue{options.weight, order};
  core.start(starts, queue, key_of, options);
  for (const Node& node : goal.all) static_cast<void>(core.table().find(node));  // Refuses one that is out of range.
  for (; !queue.empty(); core.template expand<Revisit::if_cheaper>(queue, key_of)) {
    const Node node = core.table().node(queue.top());
    if (goal.test ? goal.test(node) : std::find(goal.all.begin(), goal.all.end(), node) != goal.all.end()) {
      RouteIn<G> route = core.route_to(node);
      route.cost = core.cost_along(route.nodes);
      return {Status::solved, std::move(route), true, meter.statistics(core.generated())};
    }
    if (!meter.next()) return {.status = meter.reason(), .statistics = meter.statistics(core.generated())};
  }
  if (core.has_lost_nodes()) refuse_overflow();
  return {.status = Status::no_path, .statistics = meter.statistics(core.generated())};
}

}  // namespace detail

/// Among the nodes that keep the bound, takes the one of least `effort(node)`, such as the edges that seem to be left
/// (Pearl and Kim, 1982).
template <Graph G, std::invocable<const typename G::Node&> Heuristic, std::invocable<const typename G::Node&> Effort>
[[nodiscard]] Result<RouteIn<G>> focal_search(const G& graph, const Nodes<typename G::Node>& starts,
                                              const Goal<typename G::Node>& goal, const Heuristic& heuristic,
                                              const Effort& effort, const SearchOptionsFor<G>& options = {}) {
  return detail::bounded_search(graph, starts, goal, heuristic, heuristic, effort, detail::BoundedOrder::focal,
                                options);
}

/// Also takes `guess(node)` at the cost that is left, which may be too high. It follows only nodes that the guess says
/// will keep the bound, and otherwise raises the bound (Thayer and Ruml, 2011).
template <Graph G, std::invocable<const typename G::Node&> Heuristic, std::invocable<const typename G::Node&> Guess,
          std::invocable<const typename G::Node&> Effort>
[[nodiscard]] Result<RouteIn<G>> explicit_estimation_search(const G& graph, const Nodes<typename G::Node>& starts,
                                                            const Goal<typename G::Node>& goal,
                                                            const Heuristic& heuristic, const Guess& guess,
                                                            const Effort& effort,
                                                            const SearchOptionsFor<G>& options = {}) {
  return detail::bounded_search(graph, starts, goal, heuristic, guess, effort,
                                detail::BoundedOrder::explicit_estimation, options);
}

}  // namespace kinopath
