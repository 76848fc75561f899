#pragma once

// How messages name agents and nodes.

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <kinopath/multiagent/detail/network.hpp>

namespace kinopath::detail::mapf {

/// The column and row of a node, if the graph is a grid.
template <Graph G>
[[nodiscard]] std::optional<std::array<int, 2>> cell_in(const G& graph, const typename G::Node& node) {
  if constexpr (requires { graph.cell_of(node).x; }) {
    return std::array<int, 2>{graph.cell_of(node).x, graph.cell_of(node).y};
  } else {
    return std::nullopt;
  }
}

template <class Node>
[[nodiscard]] std::string name_of(const Node& node, const std::optional<std::array<int, 2>>& cell) {
  if (cell) return std::to_string((*cell)[0]) + ',' + std::to_string((*cell)[1]);
  if constexpr (std::integral<Node>) {
    return "node " + std::to_string(node);
  } else if constexpr (std::convertible_to<Node, std::string_view>) {
    return "node " + std::string{std::string_view{node}};
  } else {
    return "a node";
  }
}

/// "a, b and c", or "a, b, c and 5 more", of the text that `item(i)` gives for each.
template <class Item>
[[nodiscard]] std::string listed(std::size_t count, std::size_t most, const Item& item) {
  std::string text;
  for (std::size_t i = 0; i < std::min(count, most); ++i) {
    if (i > 0) text += i + 1 == count ? " and " : ", ";
    text += item(i);
  }
  if (count > most) text += " and " + std::to_string(count - most) + " more";
  return text;
}

/// @throws InputError if the graph is a grid, and the node is a blocked cell.
template <Graph G>
void require_passable(const G& graph, const typename G::Node& node, std::size_t agent, const char* role) {
  if constexpr (requires { graph.is_passable(graph.cell_of(node)); }) {
    if (graph.is_passable(graph.cell_of(node))) return;
    throw InputError{"agent " + std::to_string(agent) + " has its " + role + " on a blocked cell, " +
                     name_of(node, cell_in(graph, node))};
  }
}

/// @throws InputError, naming the agents and the places, if some of the agents' vertices are the same.
template <Graph G>
void require_distinct(const G& graph, const std::vector<typename G::Node>& nodes, const std::vector<Vertex>& vertices,
                      const char* role) {
  constexpr std::size_t most_named = 8;
  std::vector<Agent> sharers(nodes.size());
  std::vector<Vertex> shared;
  for (const Vertex vertex : vertices) {
    if (++sharers[vertex] == 2) shared.push_back(vertex);
  }
  if (shared.empty()) return;
  std::string message;
  for (std::size_t i = 0; i < std::min(shared.size(), most_named); ++i) {
    std::vector<Agent> agents;
    for (Agent agent = 0; agent < vertices.size(); ++agent) {
      if (vertices[agent] == shared[i]) agents.push_back(agent);
    }
    message += i == 0 ? "agents " : "; agents ";
    message += listed(agents.size(), most_named, [&](std::size_t k) { return std::to_string(agents[k]); });
    message +=
        std::string{" have the same "} + role + ", " + name_of(nodes[shared[i]], cell_in(graph, nodes[shared[i]]));
  }
  if (shared.size() > most_named) message += "; and so on, at " + std::to_string(shared.size()) + " places in all";
  throw InputError{message};
}

}  // namespace kinopath::detail::mapf
