#pragma once

// Backward and bidirectional search (Pohl, 1971). The side with fewer open nodes expands, and the search ends when the
// two least keys sum to the cost of the best meeting, since no other meeting can then be cheaper.
//
// Both take the graph with its edges turned round: `reversed(graph)`, an implicit
// graph of predecessors, or the graph itself if it is undirected. Routes run from the start, as in every other search.

#include <algorithm>
#include <array>
#include <concepts>
#include <optional>
#include <utility>

#include <kinopath/search/searcher.hpp>

namespace kinopath {

/// The cheapest route, by Dijkstra's search from the goals.
template <Graph G>
[[nodiscard]] Result<RouteIn<G>> backward_search(const G& reverse, const Goal<typename G::Node>& start,
                                                 const Nodes<typename G::Node>& goals,
                                                 const SearchOptionsFor<G>& options = {}) {
  auto result = dijkstra(reverse, goals, start, options);
  if (result) std::reverse(result.value->nodes.begin(), result.value->nodes.end());
  return result;
}

/// `bidirectional_search` as an object, which clears nothing between queries.
template <Graph G, Graph Reverse = G>
  requires std::same_as<RouteIn<G>, RouteIn<Reverse>>
class BidirectionalSearcher {
 public:
  using Node = G::Node;
  using Cost = G::Cost;

  /// The graphs must outlive it.
  BidirectionalSearcher(const G& graph, const Reverse& reverse) : forward_{graph}, backward_{reverse} {}
  BidirectionalSearcher(const G&&, const Reverse&) = delete;
  BidirectionalSearcher(const G&, const Reverse&&) = delete;

  /// See `bidirectional_search`.
  Result<RouteIn<G>> search(const Nodes<Node>& starts, const Nodes<Node>& goals,
                            const SearchOptionsFor<G>& options = {}) {
    detail::BudgetMeter meter{options.budget, detail::default_expansions<G>};
    std::optional<std::pair<Cost, Node>> meeting;
    bool has_overflowed = false;  // At some meeting.
    const auto meeting_with = [&](const auto& other) {
      return [&](const Node& node, const Cost& cost) {
        const std::optional<Cost> rest = other.cost_to(node);
        if (rest && detail::sum_fits(cost, *rest)) {
          const auto whole = static_cast<Cost>(cost + *rest);
          if (!meeting || whole < meeting->first) meeting = {whole, node};
        } else if (rest) {
          has_overflowed = true;
        }
        return std::optional{cost};
      };
    };
    forward_.start(starts, forward_open_, detail::ByCost{}, options);
    backward_.start(goals, backward_open_, meeting_with(forward_), options);
    const auto statistics = [&] { return meter.statistics(forward_.generated() + backward_.generated()); };

    while (forward_.first_open(forward_open_) != detail::no_id &&
           backward_.first_open(backward_open_) != detail::no_id) {
      if (meeting && !(detail::saturating_add(forward_open_.top_key(), backward_open_.top_key()) < meeting->first))
        break;
      if (!meter.next_quickly()) return {.status = meter.reason(), .statistics = statistics()};
      if (forward_open_.size() <= backward_open_.size()) {
        forward_.template expand<detail::Revisit::if_cheaper_open>(forward_open_, meeting_with(backward_));
      } else {
        backward_.template expand<detail::Revisit::if_cheaper_open>(backward_open_, meeting_with(forward_));
      }
    }
    if (!meeting) {
      if (has_overflowed || !has_exhausted_a_side()) detail::refuse_overflow();
      return {.status = Status::no_path, .statistics = statistics()};
    }
    RouteIn<G> route{forward_.route_to(meeting->second).nodes, meeting->first};
    const auto rest = backward_.route_to(meeting->second).nodes;
    route.nodes.insert(route.nodes.end(), rest.rbegin() + 1, rest.rend());
    return {Status::solved, std::move(route), true, statistics()};
  }

 private:
  /// Whether either search has expanded every node that it can reach.
  [[nodiscard]] bool has_exhausted_a_side() {
    return (forward_.first_open(forward_open_) == detail::no_id && !forward_.has_lost_nodes()) ||
           (backward_.first_open(backward_open_) == detail::no_id && !backward_.has_lost_nodes());
  }

  detail::BestFirst<G> forward_;
  detail::BestFirst<Reverse> backward_;
  detail::MinHeap<Cost> forward_open_;
  detail::MinHeap<Cost> backward_open_;
};

/// The cheapest route, by Dijkstra's search from both ends until no cheaper meeting is possible.
template <Graph G, Graph Reverse>
[[nodiscard]] Result<RouteIn<G>> bidirectional_search(const G& graph, const Reverse& reverse,
                                                      const Nodes<typename G::Node>& starts,
                                                      const Nodes<typename G::Node>& goals,
                                                      const SearchOptionsFor<G>& options = {}) {
  return BidirectionalSearcher<G, Reverse>{graph, reverse}.search(starts, goals, options);
}

}  // namespace kinopath
