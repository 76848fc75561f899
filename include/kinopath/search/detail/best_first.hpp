#pragma once

// Best-first search: take the open node that comes first, close it, and offer each neighbour the way through it.
// Dijkstra's search (1959), A* (Hart, Nilsson and Raphael, 1968), and breadth-first, depth-first and focal search
// differ only in their queue, their key and their rule for revisits.
//
// Invariant: each label holds a cost that fits its type, and the parent by which that cost was found.
// There is no decrease-key: a node is queued again, and its stale entry is dropped when it comes to the top.

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstdint>
#include <optional>
#include <vector>

#include <kinopath/core/detail/inline.hpp>
#include <kinopath/search/detail/node_table.hpp>
#include <kinopath/search/detail/prefetch.hpp>
#include <kinopath/search/detail/queues.hpp>
#include <kinopath/search/detail/radix_queue.hpp>
#include <kinopath/search/options.hpp>

namespace kinopath::detail {

/// A graph that is not dense may be infinite, so its search needs a limit.
template <Graph G>
inline constexpr std::int64_t default_expansions = DenseGraph<G> ? unlimited_iterations : 10'000'000;

/// What a search does with a node that it has reached before.
enum class Revisit : std::uint8_t {
  never,            ///< The first way stays.
  while_open,       ///< The latest way stays.
  if_cheaper_open,  ///< A cheaper way replaces it until it is expanded.
  if_cheaper,       ///< A cheaper way reopens it.
};

/// The steps of every graph search. A method is a queue, a key for it, and a rule for revisits.
template <Graph G>
class BestFirst {
 public:
  using Node = G::Node;
  using Cost = G::Cost;

  explicit BestFirst(const G& graph) : graph_{&graph}, table_{graph} {}

  /// `key_of(node, cost)` gives a node's place in the queue, or nothing if no goal can be reached from it.
  /// The options must outlive the search.
  template <class Queue, class KeyOf>
  void start(const Nodes<Node>& starts, Queue& queue, const KeyOf& key_of, const SearchOptionsFor<G>& options) {
    table_.restart();
    queue.clear();
    options_ = &options;
    generated_ = 0;
    overflowed_.clear();
    for (const Node& node : starts.all) {
      if (const std::uint32_t id = table_.id_of(node); !is_reached(id)) reach(id, node, Cost{}, no_id, queue, key_of);
    }
  }

  /// The open node that comes first, or `no_id`. A node that was queued twice leaves an entry that is dropped here.
  template <class Queue>
  [[nodiscard]] std::uint32_t first_open(Queue& queue) const {
    while (!queue.empty() && table_[top_of(queue)].stamp == table_.closed()) queue.pop();
    if (queue.empty()) return no_id;
    return queue.top();
  }

  /// Expands the node that `first_open` gave.
  template <Revisit Rule, class Queue, class KeyOf>
  void expand(Queue& queue, const KeyOf& key_of) {
    const std::uint32_t id = queue.pop();
    const Node node = table_.node(id);
    const Cost cost = table_[id].cost;
    table_[id].stamp = table_.closed();
    if (options_->on_expand) options_->on_expand(node, cost);

    graph_->for_each_edge(node, [&](const Node& next, const Cost& step) {
      if constexpr (Rule >= Revisit::if_cheaper_open) require_not_negative(step, "an edge's cost");
      if (!sum_fits(cost, step)) [[unlikely]] {
        drop_edge<Rule>(next, step);
        return;
      }
      const auto next_cost = static_cast<Cost>(cost + step);
      const std::uint32_t next_id = table_.id_of(next);
      if (is_improved<Rule>(next_id, next_cost)) reach(next_id, next, next_cost, id, queue, key_of);
    });
  }

  /// Whether some node was met only by ways whose cost overflows. An empty queue then does not prove `no_path`.
  [[nodiscard]] bool has_lost_nodes() const {
    bool is_any_lost = false;
    for (const std::uint32_t id : overflowed_) is_any_lost = is_any_lost || !is_reached(id);
    return is_any_lost;
  }

  [[nodiscard]] NodeTable<G>& table() { return table_; }
  [[nodiscard]] std::size_t generated() const { return generated_; }

  [[nodiscard]] std::optional<Cost> cost_to(const Node& node) const {
    const std::uint32_t id = table_.find(node);
    if (id == no_id || !is_reached(id)) return std::nullopt;
    return table_[id].cost;
  }

  /// The node must have been reached.
  [[nodiscard]] RouteIn<G> route_to(const Node& node) const {
    RouteIn<G> route{{}, *cost_to(node)};
    for (std::uint32_t id = table_.find(node); id != no_id; id = table_[id].parent)
      route.nodes.push_back(table_.node(id));
    std::reverse(route.nodes.begin(), route.nodes.end());
    return route;
  }

  /// What a route that was found costs. Its last label may say more: if a node on it was reopened by a weighted search,
  /// the gain need not have been passed on yet.
  [[nodiscard]] Cost cost_along(const std::vector<Node>& nodes) const {
    Cost sum{};
    for (std::size_t i = 1; i < nodes.size(); ++i) {
      std::optional<Cost> least;
      graph_->for_each_edge(nodes[i - 1], [&](const Node& next, const Cost& step) {
        if (next == nodes[i] && (!least || step < *least)) least = step;
      });
      sum = add_costs(sum, least.value_or(Cost{}));
    }
    return sum;
  }

 private:
  /// A large search waits mostly for memory. So it fetches a node's label and edges ahead: when the queue announces the
  /// node, or else when the node is reached.
  template <class Queue>
  static constexpr bool announces = std::same_as<Queue, RadixQueue<Cost>>;

  void prefetch(std::uint32_t id) const {
    if constexpr (DenseGraph<G> && requires { graph_->prefetch(id); }) {
      detail::prefetch(&table_[id]);
      graph_->prefetch(id);
    }
  }

  template <class Queue>
  [[nodiscard]] KINOPATH_INLINE std::uint32_t top_of(Queue& queue) const {
    if constexpr (announces<Queue>) {
      return queue.top([this](std::uint32_t id) { prefetch(id); });
    } else {
      return queue.top();
    }
  }

  /// An infinite edge is not there. A way that overflows is dearer than any that fits, so a search for the least cost
  /// can go on without it. Any other search might have chosen it.
  template <Revisit Rule>
  void drop_edge(const Node& next, const Cost& step) {
    if (is_infinite(step)) return;
    if constexpr (std::floating_point<Cost>) {
      if (!std::isfinite(step)) refuse_cost(step, "an edge's cost", "a number");
    }
    const std::uint32_t id = table_.id_of(next);
    if (Rule < Revisit::if_cheaper_open && (Rule == Revisit::while_open || !is_reached(id))) refuse_overflow();
    overflowed_.push_back(id);
  }

  [[nodiscard]] bool is_reached(std::uint32_t id) const { return table_[id].stamp >= table_.open(); }

  template <Revisit Rule>
  [[nodiscard]] bool is_improved(std::uint32_t id, const Cost& cost) const {
    const auto& label = table_[id];  // With no short cuts, which leaves the processor one branch to guess.
    const auto is_new = static_cast<unsigned>(label.stamp < table_.open());
    const auto may_change =
        static_cast<unsigned>(Rule == Revisit::if_cheaper || (Rule != Revisit::never && label.stamp == table_.open()));
    const auto is_better =
        static_cast<unsigned>(Rule == Revisit::while_open ? label.parent != no_id : cost < label.cost);
    return (is_new | (may_change & is_better)) != 0;
  }

  template <class Queue, class KeyOf>
  KINOPATH_INLINE void reach(std::uint32_t id, const Node& node, const Cost& cost, std::uint32_t parent, Queue& queue,
                             const KeyOf& key_of) {
    const auto key = key_of(node, cost);
    if (!key) return;
    table_[id] = {cost, parent, table_.open()};
    table_.replace(id, node);
    queue.push(*key, id);
    if constexpr (!announces<Queue>) prefetch(id);
    ++generated_;
    if (options_->on_generate) options_->on_generate(node, cost);
  }

  const G* graph_;
  NodeTable<G> table_;
  const SearchOptionsFor<G>* options_ = nullptr;
  std::size_t generated_ = 0;
  std::vector<std::uint32_t> overflowed_;  ///< The ends of the edges at which a cost overflowed.
};

/// The key of searches with no heuristic.
struct ByCost {
  template <class Cost>
  std::optional<Cost> operator()(const auto& /*node*/, const Cost& cost) const {
    return cost;
  }
};

}  // namespace kinopath::detail
