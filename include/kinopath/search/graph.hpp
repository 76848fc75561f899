#pragma once

#include <cmath>
#include <concepts>
#include <cstddef>
#include <functional>
#include <initializer_list>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include <kinopath/core/error.hpp>

namespace kinopath {

/// A cost adds and is ordered, and `Cost{}` is none. An infinite one marks an edge that is not there.
template <class C>
concept PathCost = std::semiregular<C> && requires(const C& a, const C& b) {
  { a + b } -> std::convertible_to<C>;
  { a < b } -> std::convertible_to<bool>;
};

/// Anything that lists the edges out of a node, so it may be implicit, or infinite.
///
/// `for_each_edge(node, visit)` calls `visit(next, cost)` for each. Law: it gives the same edges every time.
/// Unless the graph is dense, its nodes need a `std::hash`, or the graph a member `hash(node)`.
template <class G>
concept Graph =
    std::copyable<typename G::Node> && std::equality_comparable<typename G::Node> && PathCost<typename G::Cost> &&
    requires(const G& graph, const G::Node& node, void (*visit)(const typename G::Node&, const typename G::Cost&)) {
      graph.for_each_edge(node, visit);
    };

/// A graph whose nodes are the numbers below `size()`, which is under 2^32. Searches keep flat arrays for it.
template <class G>
concept DenseGraph = Graph<G> && std::integral<typename G::Node> && requires(const G& graph) {
  { graph.size() } -> std::convertible_to<std::size_t>;
};

/// A way through a graph.
template <class Node, class Cost>
struct Route {
  std::vector<Node> nodes;  ///< From a start to a goal, with both.
  Cost cost;
};

/// A `Route` with the nodes and costs of a graph.
template <Graph G>
using RouteIn = Route<typename G::Node, typename G::Cost>;

/// One node or several.
template <class Node>
struct Nodes {
  std::vector<Node> all;

  Nodes(const Node& node) : all{node} {}
  Nodes(std::initializer_list<Node> nodes) : all{nodes} {}
  Nodes(std::vector<Node> nodes) : all{std::move(nodes)} {}
};

/// Where a search may end: at one node, at any of several, or at any that passes a test.
template <class Node>
struct Goal : Nodes<Node> {
  std::function<bool(const Node&)> test;

  using Nodes<Node>::Nodes;

  template <std::predicate<const Node&> Test>
  Goal(Test is_goal) : Nodes<Node>{std::vector<Node>{}}, test{std::move(is_goal)} {}
};

namespace detail {

template <class N, class C, class Edges, class Hash>
struct ImplicitGraph {
  using Node = N;
  using Cost = C;

  Edges edges;
  Hash hash;

  template <class Visit>
  void for_each_edge(const Node& node, const Visit& visit) const {
    edges(node, visit);
  }
};

}  // namespace detail

/// The graph in which `edges(node, visit)` calls `visit(next, cost)` for each edge out of a node.
template <class Node, class Cost = double, class Edges, class Hash = std::hash<Node>>
[[nodiscard]] detail::ImplicitGraph<Node, Cost, Edges, Hash> implicit_graph(Edges edges, Hash hash = {}) {
  return {std::move(edges), std::move(hash)};
}

namespace detail {

template <std::integral Node>
[[noreturn]] void refuse_node(Node node, std::size_t size) {
  throw InputError{"node " + std::to_string(node) + " is out of range: the graph has " + std::to_string(size) +
                   " nodes"};
}

/// The node as an index.
template <std::integral Node>
std::size_t require_node(Node node, std::size_t size) {
  if (static_cast<std::size_t>(node) >= size) refuse_node(node, size);
  return static_cast<std::size_t>(node);
}

template <class Cost>
[[noreturn]] void refuse_cost(const Cost& cost, std::string_view name, std::string_view rule) {
  if constexpr (std::is_arithmetic_v<Cost>) {
    refuse(name, rule, static_cast<double>(cost));
  } else {
    throw InputError{std::string{name} + " must be " + std::string{rule}};
  }
}

template <class Cost>
void require_not_negative(const Cost& cost, std::string_view name) {
  if constexpr (std::floating_point<Cost>) {
    if (cost >= 0) return;
  } else {
    if (!(cost < Cost{})) return;
  }
  refuse_cost(cost, name, "at least 0");
}

template <class Cost>
[[nodiscard]] constexpr bool is_infinite(const Cost& cost) {
  if constexpr (std::floating_point<Cost>) return cost == std::numeric_limits<Cost>::infinity();
  return false;
}

[[noreturn]] inline void refuse_overflow() { throw InputError{"a route's cost overflows its type"}; }

/// Whether `a + b` neither wraps round nor is infinite. A type that is not a number is trusted.
template <class Cost>
[[nodiscard]] bool sum_fits(const Cost& a, const Cost& b) {
  if constexpr (std::integral<Cost>) {
    if (b > 0) return a <= std::numeric_limits<Cost>::max() - b;
    return a >= std::numeric_limits<Cost>::min() - b;
  } else if constexpr (std::floating_point<Cost>) {
    return std::abs(a + b) <= std::numeric_limits<Cost>::max();
  } else {
    return true;
  }
}

/// @throws InputError unless the sum fits.
template <class Cost>
[[nodiscard]] Cost add_costs(const Cost& a, const Cost& b) {
  if (!sum_fits(a, b)) refuse_overflow();
  return static_cast<Cost>(a + b);
}

/// For costs that are not negative: their sum, or the largest finite cost if that is less.
template <class Cost>
[[nodiscard]] Cost saturating_add(const Cost& a, const Cost& b) {
  if constexpr (std::is_arithmetic_v<Cost>) {
    if (!sum_fits(a, b)) return std::numeric_limits<Cost>::max();
  }
  return static_cast<Cost>(a + b);
}

/// For a number that is not negative: itself as a cost, or the largest finite cost if that is less.
template <class Cost, class Number>
[[nodiscard]] Cost saturating_cast(Number number) {
  using Common = std::common_type_t<Cost, Number>;
  constexpr Cost largest = std::numeric_limits<Cost>::max();
  if (static_cast<Common>(number) >= static_cast<Common>(largest)) return largest;
  return static_cast<Cost>(number);
}

/// What a heuristic gave, as a cost, or nothing if it rules the node out. It is judged in its own type, since the
/// cost's may have no infinity, no sign or less range.
template <class Cost, class Value>
[[nodiscard]] std::optional<Cost> heuristic_cost(const Value& value) {
  if constexpr (std::is_arithmetic_v<Cost> && std::is_arithmetic_v<Value>) {
    require_not_negative(value, "the heuristic");
    if (is_infinite(value)) return std::nullopt;
    return saturating_cast<Cost>(value);
  } else if constexpr (std::is_arithmetic_v<Cost>) {
    return heuristic_cost<Cost>(static_cast<Cost>(value));
  } else {
    auto cost = static_cast<Cost>(value);
    require_not_negative(cost, "the heuristic");
    return cost;
  }
}

}  // namespace detail
}  // namespace kinopath
