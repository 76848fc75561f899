#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <numeric>
#include <span>
#include <string>
#include <vector>

#include <kinopath/core/detail/inline.hpp>
#include <kinopath/core/detail/metered_vector.hpp>
#include <kinopath/search/detail/prefetch.hpp>
#include <kinopath/search/graph.hpp>

namespace kinopath {

namespace detail {
template <Graph>
class BestFirst;
}  // namespace detail

/// From one numbered node to another.
template <class Cost = double>
struct Edge {
  std::uint32_t from = 0;
  std::uint32_t to = 0;
  Cost cost{};
};

/// Whether an edge can also be taken the other way.
enum class Edges : std::uint8_t { directed, undirected };

/// A graph in compressed rows: 4 bytes a node, and 4 bytes and a cost for each direction of an edge.
template <PathCost C = double>
class StoredGraph {
 public:
  using Node = std::uint32_t;
  using Cost = C;

  StoredGraph() = default;

  /// The edges out of a node keep their order.
  /// @throws InputError if an edge names a node that is not below `size`, or there are 2^32 of either.
  StoredGraph(std::size_t size, const std::vector<Edge<Cost>>& edges, Edges kind = Edges::directed)
      : StoredGraph{size, edges, kind, detail::unlimited_meter()} {}

  /// For the library's own calls that have a budget.
  StoredGraph(std::size_t size, const std::vector<Edge<Cost>>& edges, Edges kind, detail::BudgetMeter& meter) {
    const bool is_two_way = kind == Edges::undirected;
    const std::size_t count = (is_two_way ? 2 : 1) * edges.size();
    if (std::max(size, count) >= std::numeric_limits<Node>::max())
      throw InputError{"a graph has too many nodes or edges"};
    const auto for_each_direction = [&](const auto& act) {
      for (std::size_t step = 0; const auto& [from, to, cost] : edges) {
        if (meter.is_spent_at(step++)) return;
        act(from, to, cost);
        if (is_two_way) act(to, from, cost);
      }
    };
    starts_.assign(size + 2, 0);
    for_each_direction([&](Node from, Node to, const Cost& /*cost*/) {
      detail::require_node(to, size);
      ++starts_[detail::require_node(from, size) + 2];
    });
    if (meter.was_spent()) return;
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    targets_ = detail::metered_vector(count, Node{}, meter);
    costs_ = detail::metered_vector(count, Cost{}, meter);
    for_each_direction([&](Node from, Node to, const Cost& cost) {
      const Node slot = starts_[from + 1]++;
      targets_[slot] = to;
      costs_[slot] = cost;
    });
    starts_.pop_back();
  }

  [[nodiscard]] std::size_t size() const { return starts_.size() - 1; }

  /// An undirected edge counts twice.
  [[nodiscard]] std::size_t edge_count() const { return targets_.size(); }

  /// @throws InputError if the node is out of range.
  template <class Visit>
  KINOPATH_INLINE void for_each_edge(Node node, const Visit& visit) const {
    const Node end = starts_[detail::require_node(node, size()) + 1];
    for (Node slot = starts_[node]; slot < end; ++slot) visit(targets_[slot], costs_[slot]);
  }

 private:
  template <Graph>
  friend class detail::BestFirst;

  /// A search's hint that it will soon ask for a node's edges.
  void prefetch(Node node) const {
    for (const Node slot : {starts_[node], starts_[node + 1]}) {
      detail::prefetch(targets_.data() + slot);
      detail::prefetch(costs_.data() + slot);
    }
  }

  std::vector<Node> starts_{0};
  std::vector<Node> targets_;
  std::vector<Cost> costs_;
};

/// A copy of a graph with every edge turned round, for searches that run backward.
template <DenseGraph G>
[[nodiscard]] StoredGraph<typename G::Cost> reversed(const G& graph) {
  std::vector<Edge<typename G::Cost>> edges;
  for (std::uint32_t from = 0; from < graph.size(); ++from) {
    graph.for_each_edge(static_cast<G::Node>(from), [&](const G::Node& to, const G::Cost& cost) {
      edges.push_back({static_cast<std::uint32_t>(detail::require_node(to, graph.size())), from, cost});
    });
  }
  return {graph.size(), edges};
}

}  // namespace kinopath
