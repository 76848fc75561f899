#pragma once

// The one flat form of a graph that fleets and pursuits are solved on.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <span>
#include <vector>

#include <kinopath/core/random.hpp>
#include <kinopath/search/detail/node_table.hpp>

namespace kinopath::detail::mapf {

using Vertex = std::uint32_t;
using Agent = std::uint32_t;
using Time = std::uint32_t;
using Path = std::vector<Vertex>;  ///< Where an agent is at each step. It then stays at the last.
using Paths = std::vector<Path>;

inline constexpr Time forever = Time{1} << 30U;

[[nodiscard]] inline std::uint32_t count_of(const auto& items) { return static_cast<std::uint32_t>(items.size()); }
[[nodiscard]] inline Time cost_of(const Path& path) { return count_of(path) - 1; }
[[nodiscard]] inline Vertex place_at(const Path& path, Time time) { return path[std::min(time, cost_of(path))]; }

template <class Item>
[[nodiscard]] bool contains(const std::vector<Item>& items, Item item) {
  return std::find(items.begin(), items.end(), item) != items.end();
}

template <class = void>
void shuffle(std::vector<std::uint32_t>& items, Random& random) {
  for (std::size_t i = items.size(); i > 1; --i) std::swap(items[i - 1], items[random.index(i)]);
}

/// Drops the waits at the end.
inline void trim(Path& path) {
  while (path.size() > 1 && path.back() == path[path.size() - 2]) path.pop_back();
}

/// Edges with no costs, loops or repeats, in compressed rows.
class Network {
 public:
  /// Adds the next vertex, with the ends of its edges.
  template <class = void>
  void add(std::vector<Vertex>& neighbours) {
    const Vertex vertex = size();
    std::sort(neighbours.begin(), neighbours.end());
    for (const Vertex next : neighbours) {
      if (next != vertex && (ends_.size() == starts_.back() || ends_.back() != next)) ends_.push_back(next);
    }
    ends_.push_back(vertex);
    starts_.push_back(count_of(ends_));
  }

  [[nodiscard]] std::uint32_t size() const { return count_of(starts_) - 1; }

  /// Where an agent can be one step later: at a neighbour, or, last, where it is.
  [[nodiscard]] std::span<const Vertex> steps(Vertex vertex) const {
    return {ends_.data() + starts_[vertex], ends_.data() + starts_[vertex + 1]};
  }

  [[nodiscard]] std::span<const Vertex> neighbours(Vertex vertex) const {
    return {ends_.data() + starts_[vertex], ends_.data() + starts_[vertex + 1] - 1};
  }

  /// The first neighbour of `here` that is not `last`: in a corridor, the way on. There must be one.
  [[nodiscard]] Vertex onward(Vertex last, Vertex here) const {
    const auto ways = neighbours(here);
    return ways[0] != last ? ways[0] : ways[1];
  }

  /// Whether the edge between two vertices may also be taken from `to` to `from`.
  [[nodiscard]] bool has_way_back(Vertex from, Vertex to) const { return edge(to, from) != starts_[to + 1]; }

  /// The steps are numbered, each vertex's in a run.
  [[nodiscard]] std::size_t edge_count() const { return ends_.size(); }
  [[nodiscard]] std::uint32_t first_edge(Vertex from) const { return starts_[from]; }
  [[nodiscard]] std::uint32_t edge(Vertex from, Vertex to) const {
    const auto row = steps(from);
    return starts_[from] + static_cast<std::uint32_t>(std::find(row.begin(), row.end(), to) - row.begin());
  }

  template <class = void>
  [[nodiscard]] Network reversed() const {
    std::vector<std::vector<Vertex>> sources(size());
    for (Vertex from = 0; from < size(); ++from) {
      for (const Vertex to : neighbours(from)) sources[to].push_back(from);
    }
    Network back;
    for (auto& row : sources) back.add(row);
    return back;
  }

  friend bool operator==(const Network&, const Network&) = default;

 private:
  std::vector<std::uint32_t> starts_{0};
  std::vector<Vertex> ends_;
};

/// The part of any graph that can be reached from some of its nodes, with the nodes numbered from 0.
template <Graph G>
class Numbering {
 public:
  using Node = G::Node;

  explicit Numbering(const G& graph) : graph_{&graph}, table_{graph} { table_.restart(); }

  Vertex vertex_of(const Node& node) {
    auto& label = table_[table_.id_of(node)];
    if (label.stamp != table_.open()) {
      label = {{}, count_of(nodes_), table_.open()};
      nodes_.push_back(node);
    }
    return label.parent;
  }

  /// Numbers all that can be reached from the nodes that have numbers.
  /// @throws InputError if that is too much, as it is in an infinite graph.
  void explore(Network& network) {
    for (std::vector<Vertex> neighbours; network.size() < nodes_.size(); neighbours.clear()) {
      if (nodes_.size() > most) throw InputError{"the graph has over " + std::to_string(most) + " nodes in reach"};
      graph_->for_each_edge(Node{nodes_[network.size()]}, [&](const Node& next, const G::Cost& cost) {
        if (!is_infinite(cost)) neighbours.push_back(vertex_of(next));
      });
      network.add(neighbours);
    }
  }

  /// `no_id` if the node has no number.
  [[nodiscard]] Vertex find(const Node& node) const {
    const auto id = table_.find(node);
    if (id == no_id || table_[id].stamp != table_.open()) return no_id;
    return table_[id].parent;
  }

  [[nodiscard]] const std::vector<Node>& nodes() const { return nodes_; }

 private:
  /// A graph that is not dense may be infinite, and takes more memory for each node, so it is refused sooner.
  static constexpr std::size_t most = std::size_t{1} << (DenseGraph<G> ? 28U : 22U);

  const G* graph_;
  NodeTable<G> table_;
  std::vector<Node> nodes_;
};

/// Steps to a target from every vertex. Those too many to count are `unreachable - 1`, which is still a lower bound.
using Distances = std::vector<std::uint16_t>;
inline constexpr std::uint16_t unreachable = std::numeric_limits<std::uint16_t>::max();

/// By breadth-first search, where `back` has the edges turned round. If `is_spent()` stops it, they are all 0.
[[nodiscard]] Distances distances_to(const Network& back, Vertex target, const auto& is_spent) {
  constexpr std::size_t between_polls = 16'384;  // A tenth of a millisecond or so.
  Distances distances(back.size(), unreachable);
  const auto queue = std::make_unique_for_overwrite<Vertex[]>(back.size());  // NOLINT(*-avoid-c-arrays)
  queue[0] = target;
  distances[target] = 0;
  for (std::size_t first = 0, end = 1; first < end; ++first) {
    if (first % between_polls == 0 && is_spent()) {
      distances.assign(back.size(), 0);
      break;
    }
    const auto farther = static_cast<std::uint16_t>(std::min(distances[queue[first]] + 1, unreachable - 1));
    for (const Vertex next : back.neighbours(queue[first])) {
      if (distances[next] != unreachable) continue;
      distances[next] = farther;
      queue[end++] = next;
    }
  }
  return distances;
}

}  // namespace kinopath::detail::mapf
