#pragma once

// The search tree of RRT, RRT-Connect and RRT*. Invariant: every edge is the very motion that was checked, and a node's
// cost is the length of its whole way to or from the root.

#include <algorithm>
#include <cstddef>
#include <deque>
#include <limits>
#include <span>
#include <utility>
#include <vector>

#include <kinopath/sampling/detail/nearest_neighbours.hpp>

namespace kinopath::detail {

inline constexpr NodeId no_node = std::numeric_limits<NodeId>::max();

/// States joined to a root by motions, which all lead away from it (outward) or all towards it (inward).
template <ConfigurationSpace Space>
class Tree {
 public:
  using State = Space::State;
  using Motion = Space::Motion;
  static constexpr NodeId root = 0;

  Tree(Space space, Direction direction) : index_{std::move(space)}, direction_{direction} {}

  void clear() {
    index_.clear();
    nodes_.clear();
    edges_.clear();
  }

  /// The meter must last as long as the tree grows.
  void plant(const State& state, BudgetMeter& meter) {
    clear();
    meter_ = &meter;
    index_.add(state, meter);
    nodes_.emplace_back();
  }

  /// Makes a planted tree a forest. The new root has an edge of no length, which is in no branch.
  void add_root(const State& state) {
    index_.add(state, *meter_);
    nodes_.emplace_back();
    edges_.push_back(space().connect(state, state));
  }

  [[nodiscard]] const Space& space() const { return index_.space(); }
  [[nodiscard]] Direction direction() const { return direction_; }
  [[nodiscard]] std::size_t size() const { return nodes_.size(); }
  [[nodiscard]] const State& state(NodeId node) const { return index_[node]; }
  [[nodiscard]] double cost(NodeId node) const { return nodes_[node].cost; }
  [[nodiscard]] NodeId parent(NodeId node) const { return nodes_[node].parent; }
  [[nodiscard]] const Motion& edge(NodeId node) const { return edges_[node - 1]; }
  [[nodiscard]] const std::deque<Motion>& edges() const { return edges_; }

  /// The nodes that would give `state` the shortest edges as its parent. The next search overwrites them.
  [[nodiscard]] std::span<const Neighbour> nearest_parents(const State& state, std::size_t count,
                                                           double radius = infinity) {
    return index_.nearest(state, opposite(direction_), count, radius);
  }

  /// The same for its children.
  [[nodiscard]] std::span<const Neighbour> nearest_children(const State& state, std::size_t count, double radius) {
    return index_.nearest(state, direction_, count, radius);
  }

  /// The edge that would make `state` a child of `parent`.
  [[nodiscard]] Motion connect(NodeId parent, const State& state) const {
    if (is_outward()) return space().connect(index_[parent], state);
    return space().connect(state, index_[parent]);
  }

  /// The stretch of such an edge that lies within `length` of the parent.
  [[nodiscard]] Motion shortened(const Motion& edge, double length) const {
    if (is_outward()) return edge.part(0.0, length);
    return edge.part(edge.length() - length, edge.length());
  }

  /// The end of such an edge that is not the parent.
  [[nodiscard]] State tip(const Motion& edge) const { return edge.at(is_outward() ? edge.length() : 0.0); }

  NodeId add(NodeId parent, const State& state, Motion edge) {
    const NodeId node = index_.add(state, *meter_);
    make_room(nodes_);
    nodes_.push_back({.cost = cost(parent) + edge.length()});
    edges_.push_back(std::move(edge));
    link(node, parent);
    return node;
  }

  /// Gives a node another parent, which must not descend from it, and passes the change of cost down.
  void reparent(NodeId node, NodeId parent, Motion edge) {
    unlink(node);
    link(node, parent);
    const double change = cost(parent) + edge.length() - cost(node);
    edges_[node - 1] = std::move(edge);
    for (NodeId below = node; below != no_node; below = next_below(node, below)) nodes_[below].cost += change;
  }

  /// The edges between the root and a node, in the order in which they are driven.
  [[nodiscard]] std::vector<Motion> branch(NodeId node) const {
    std::vector<Motion> motions;
    for (; parent(node) != no_node; node = parent(node)) motions.push_back(edge(node));
    if (is_outward()) std::reverse(motions.begin(), motions.end());
    return motions;
  }

 private:
  struct Node {
    double cost = 0;
    NodeId parent = no_node;
    NodeId first_child = no_node;
    NodeId next_sibling = no_node;
    NodeId previous_sibling = no_node;
  };

  [[nodiscard]] bool is_outward() const { return direction_ == Direction::outward; }

  void link(NodeId node, NodeId parent) {
    const NodeId next = std::exchange(nodes_[parent].first_child, node);
    if (next != no_node) nodes_[next].previous_sibling = node;
    nodes_[node].parent = parent;
    nodes_[node].next_sibling = next;
    nodes_[node].previous_sibling = no_node;
  }

  void unlink(NodeId node) {
    const NodeId previous = nodes_[node].previous_sibling;
    const NodeId next = nodes_[node].next_sibling;
    if (previous == no_node) {
      nodes_[parent(node)].first_child = next;
    } else {
      nodes_[previous].next_sibling = next;
    }
    if (next != no_node) nodes_[next].previous_sibling = previous;
  }

  /// The node after `node` in a depth-first walk of the subtree of `top`.
  [[nodiscard]] NodeId next_below(NodeId top, NodeId node) const {
    if (nodes_[node].first_child != no_node) return nodes_[node].first_child;
    while (node != top && nodes_[node].next_sibling == no_node) node = parent(node);
    if (node == top) return no_node;
    return nodes_[node].next_sibling;
  }

  NearestNeighbours<Space> index_;
  Direction direction_;
  BudgetMeter* meter_ = nullptr;
  std::vector<Node> nodes_;
  std::deque<Motion> edges_;  // The bulk of the memory. A vector would need twice as much each time it grew.
};

}  // namespace kinopath::detail
