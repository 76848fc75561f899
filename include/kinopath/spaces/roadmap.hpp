#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include <kinopath/search/stored_graph.hpp>
#include <kinopath/spaces/detail/operations.hpp>
#include <kinopath/spaces/euclidean_space.hpp>
#include <kinopath/spaces/path.hpp>

namespace kinopath {

/// States, and the free motions that join them. It is a `DenseGraph` whose costs are lengths, so every search runs on
/// it. An edge is always the space's shortest motion between its ends, and takes 12 bytes in each direction.
template <ConfigurationSpace Space>
class Roadmap {
 public:
  using Node = std::uint32_t;
  using Cost = double;
  using State = Space::State;
  using Motion = Space::Motion;
  using Link = std::pair<Node, Node>;

  /// The caller vouches that the links are free. In a symmetric space each runs both ways.
  /// @throws InputError if one names a node that is out of range.
  Roadmap(Space space, std::vector<State> states, const std::vector<Link>& links)
      : Roadmap{std::move(space), std::move(states), links, detail::unlimited_meter()} {}

  /// For the library's own calls that have a budget.
  Roadmap(Space space, std::vector<State> states, const std::vector<Link>& links, detail::BudgetMeter& meter)
      : space_{std::move(space)}, states_{std::move(states)} {
    std::vector<Edge<>> edges;
    edges.reserve(links.size());
    for (const auto& [from, to] : links) {
      if (meter.is_spent_at(edges.size())) return;
      edges.push_back({from, to, detail::distance_between(space_, state(from), state(to))});
    }
    graph_ = {states_.size(), edges, SymmetricSpace<Space> ? Edges::undirected : Edges::directed, meter};
  }

  [[nodiscard]] const Space& space() const { return space_; }
  [[nodiscard]] std::size_t size() const { return states_.size(); }
  [[nodiscard]] const std::vector<State>& states() const { return states_; }

  /// @throws InputError if the node is out of range.
  [[nodiscard]] const State& state(Node node) const { return states_[detail::require_node(node, size())]; }

  template <class Visit>
  void for_each_edge(Node node, const Visit& visit) const {
    graph_.for_each_edge(node, visit);
  }

  /// In a symmetric space, each once.
  [[nodiscard]] std::vector<Link> links() const { return links(detail::unlimited_meter()); }

  /// For the library's own calls that have a budget.
  [[nodiscard]] std::vector<Link> links(detail::BudgetMeter& meter) const {
    std::vector<Link> all;
    for (Node from = 0; from < size() && !meter.is_spent_at(from); ++from) {
      for_each_edge(from, [&](Node to, double /*length*/) {
        if (!SymmetricSpace<Space> || from < to) all.emplace_back(from, to);
      });
    }
    return all;
  }

  /// The motions of the links, for a picture.
  [[nodiscard]] std::vector<Motion> edges() const {
    std::vector<Motion> motions;
    for (const auto& [from, to] : links()) motions.push_back(space_.connect(states_[from], states_[to]));
    return motions;
  }

  /// The nearest node to which the motion from a state is free, if there is one. Its time grows with the nodes.
  template <CollisionChecker<Space> Checker>
  [[nodiscard]] std::optional<Node> nearest_in_reach(const Checker& checker, const State& from) const {
    std::vector<std::pair<double, Node>> nodes;
    for (Node node = 0; node < size(); ++node)
      nodes.emplace_back(detail::distance_between(space_, from, states_[node]), node);
    std::sort(nodes.begin(), nodes.end());
    for (const auto& [distance, node] : nodes) {
      if (checker.is_free(space_.connect(from, states_[node]))) return node;
    }
    return std::nullopt;
  }

  /// The path along a route that a search found.
  /// @throws InputError if there are no nodes, or one is out of range.
  [[nodiscard]] Path<Motion> path_along(const std::vector<Node>& nodes) const {
    std::vector<State> states;
    states.reserve(nodes.size());
    for (const Node node : nodes) states.push_back(state(node));
    return path_through(space_, states);
  }

 private:
  Space space_;
  std::vector<State> states_;
  StoredGraph<> graph_;
};

/// A roadmap of straight lines in the plane.
using PlaneRoadmap = Roadmap<EuclideanSpace<2>>;

}  // namespace kinopath
