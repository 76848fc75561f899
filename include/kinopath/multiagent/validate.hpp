#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include <kinopath/multiagent/problem.hpp>

namespace kinopath {

/// How a plan breaks the rules.
struct FleetFault {
  enum class Kind : std::uint8_t {
    wrong_ends,  ///< A path does not run from its start, through its stops, to its goal.
    no_edge,     ///< A step follows no edge.
    vertex,      ///< Two agents are at one node. That includes two that take one edge the same way.
    swap,        ///< Two agents take one edge in opposite directions.
  };

  Kind kind;
  std::size_t step;
  std::size_t agent;
  std::size_t other;  ///< The same as `agent`, unless it is a conflict.
};

namespace detail::mapf {

/// It shares nothing with the solvers, so that it can vouch for them. It compares only whole numbers, and is exact.
template <class = void>
[[nodiscard]] std::optional<FleetFault> first_conflict_fault(const Paths& paths, std::size_t vertices) {
  Time end = 0;
  for (const Path& path : paths) end = std::max(end, cost_of(path));
  std::vector<Agent> holders(vertices, no_id);
  for (Time time = 0; time <= end; ++time) {
    for (Agent agent = 0; agent < paths.size(); ++agent) {
      const Agent other = std::exchange(holders[place_at(paths[agent], time)], agent);
      if (other != no_id) return FleetFault{FleetFault::Kind::vertex, time, other, agent};
    }
    for (Agent agent = 0; agent < paths.size(); ++agent) {
      const Agent other = holders[place_at(paths[agent], time + 1)];
      if (other != no_id && other != agent && place_at(paths[other], time + 1) == place_at(paths[agent], time))
        return FleetFault{FleetFault::Kind::swap, time + 1, agent, other};
    }
    for (const Path& path : paths) holders[place_at(path, time)] = no_id;
  }
  return std::nullopt;
}

}  // namespace detail::mapf

/// What is wrong with paths from any source: a fault in one of them, or else the earliest conflict, or nothing.
/// @throws InputError unless there is a path for each agent.
template <class Node>
[[nodiscard]] std::optional<FleetFault> find_fault(const FleetProblem<Node>& problem,
                                                   const std::vector<std::vector<Node>>& paths) {
  detail::require_size(paths.size(), problem.agents(), "paths");
  const detail::mapf::Instance& fleet = detail::mapf::ProblemAccess::flat(problem);
  const std::vector<Node>& nodes = detail::mapf::ProblemAccess::nodes(problem);
  detail::mapf::Paths numbered;
  for (std::size_t agent = 0; agent < paths.size(); ++agent) {
    const auto& path = paths[agent];
    if (path.empty() || path[0] != nodes[fleet.starts[agent]])
      return FleetFault{FleetFault::Kind::wrong_ends, 0, agent, agent};
    detail::mapf::Path& vertices = numbered.emplace_back(1, fleet.starts[agent]);
    for (std::size_t step = 1; step < path.size(); ++step) {
      const auto steps = fleet.network.steps(vertices.back());
      const auto next =
          std::find_if(steps.begin(), steps.end(), [&](auto vertex) { return nodes[vertex] == path[step]; });
      if (next == steps.end()) return FleetFault{FleetFault::Kind::no_edge, step, agent, agent};
      vertices.push_back(*next);
    }
    auto stop = vertices.begin();
    for (const detail::mapf::Vertex via : fleet.vias[agent]) stop = std::find(stop, vertices.end(), via);
    if (stop == vertices.end() || vertices.back() != fleet.goals[agent])
      return FleetFault{FleetFault::Kind::wrong_ends, path.size() - 1, agent, agent};
  }
  return detail::mapf::first_conflict_fault(numbered, nodes.size());
}

}  // namespace kinopath
