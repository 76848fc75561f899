#pragma once

// The rules of multi-agent path finding (MAPF). In each step an agent waits or takes one edge, whatever that edge
// costs. Two agents may not be at one node, nor take one edge in opposite directions. One may follow another, also
// round a cycle. An agent that has finished stays at its goal.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/multiagent/detail/instance.hpp>
#include <kinopath/multiagent/detail/place_names.hpp>
#include <kinopath/multiagent/options.hpp>

namespace kinopath {

/// What one agent must do.
template <class Node = std::uint32_t>
struct Task {
  Node start;
  Node goal;

  /// To visit in order on the way. For `anytime`, `prioritized` and `lns`. (GCC 12 can crash on plain braces here.)
  std::vector<Node> via = std::vector<Node>(std::allocator<Node>{});
};

/// Paths for all agents, with no conflicts.
template <class Node = std::uint32_t>
struct FleetPlan {
  std::vector<std::vector<Node>> paths;  ///< For each agent, its node at every step until it has finished.
  std::int64_t sum_of_costs = 0;
  std::int64_t makespan = 0;
  std::int64_t lower_bound = 0;  ///< On the objective, for every plan.
  bool is_optimal = false;       ///< The objective meets its lower bound.

  /// @throws std::out_of_range if there is no such agent.
  [[nodiscard]] const Node& at(std::size_t agent, std::size_t step) const {
    return paths.at(agent).at(std::min(step, paths.at(agent).size() - 1));
  }
};

/// Tasks on a graph. It keeps its own copy of all that the agents can reach, which must be finite.
template <class Node = std::uint32_t>
class FleetProblem {
 public:
  /// @throws InputError, naming the agents, if two have one start or one goal, or one is on a blocked cell.
  template <Graph G>
    requires std::same_as<typename G::Node, Node>
  FleetProblem(const G& graph, const std::vector<Task<Node>>& tasks) {
    detail::mapf::Numbering<G> numbering{graph};
    const auto vertex_of = [&](const Node& node, const char* role) {
      const detail::mapf::Vertex vertex = numbering.vertex_of(node);
      detail::mapf::require_passable(graph, node, flat_.vias.size() - 1, role);
      numbering.explore(flat_.network);
      return vertex;
    };
    for (const Task<Node>& task : tasks) {
      auto& vias = flat_.vias.emplace_back();
      flat_.starts.push_back(vertex_of(task.start, "start"));
      flat_.goals.push_back(vertex_of(task.goal, "goal"));
      for (const Node& node : task.via) vias.push_back(vertex_of(node, "stop"));
    }
    nodes_ = numbering.nodes();
    detail::mapf::require_distinct(graph, nodes_, flat_.starts, "start");
    detail::mapf::require_distinct(graph, nodes_, flat_.goals, "goal");
    flat_.back = flat_.network.reversed();
    flat_.is_two_way = flat_.back == flat_.network;
    if constexpr (requires(const Node& node) { graph.cell_of(node).x; }) note_cells(graph);
  }

  [[nodiscard]] std::size_t agents() const { return flat_.agents(); }

 private:
  friend struct detail::mapf::ProblemAccess;

  void note_cells(const auto& graph) {
    auto& cells = flat_.cells;
    for (const Node& node : nodes_) cells.push_back({graph.cell_of(node).x, graph.cell_of(node).y});
    flat_.has_four_moves = true;
    for (detail::mapf::Vertex from = 0; from < cells.size(); ++from) {
      if (flat_.network.neighbours(from).size() > 4) flat_.has_four_moves = false;  // Several nodes share a cell.
      for (const detail::mapf::Vertex to : flat_.network.neighbours(from)) {
        if (std::abs(cells[to][0] - cells[from][0]) + std::abs(cells[to][1] - cells[from][1]) != 1)
          flat_.has_four_moves = false;
      }
    }
  }

  detail::mapf::Instance flat_;
  std::vector<Node> nodes_;
};

/// Its nodes are those of the graph.
template <Graph G>
FleetProblem(const G&, const std::vector<Task<typename G::Node>>&) -> FleetProblem<typename G::Node>;

}  // namespace kinopath
