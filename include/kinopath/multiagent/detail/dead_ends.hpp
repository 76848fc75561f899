#pragma once

// Cheap proofs that a fleet has no plan. Every agent must be able to reach its goal alone.

#include <utility>
#include <vector>

#include <kinopath/multiagent/detail/lacam.hpp>

namespace kinopath::detail::mapf {

/// Whether agents would have to change their order in a corridor that has no side way.
[[nodiscard]] inline bool must_pass_in_corridor(const FlatFleet& fleet) {
  const Network& network = fleet.network;
  std::vector<Agent> starting(network.size(), no_id);
  std::vector<Agent> ending(network.size(), no_id);
  for (Agent agent = 0; agent < fleet.agents(); ++agent)
    starting[fleet.starts[agent]] = ending[fleet.goals[agent]] = agent;
  for (Vertex end = 0; fleet.is_two_way && end < network.size(); ++end) {
    if (network.neighbours(end).size() != 1) continue;
    std::vector<Agent> before;
    std::vector<Agent> after;
    for (Vertex last = no_id, vertex = end; network.neighbours(vertex).size() <= 2;) {
      if (starting[vertex] != no_id) before.push_back(starting[vertex]);
      if (ending[vertex] != no_id) after.push_back(ending[vertex]);
      const auto next = network.neighbours(vertex);
      if (next.size() == 1 && vertex != end) {
        if (before != after) return true;
        break;
      }
      last = std::exchange(vertex, next[next[0] == last ? 1 : 0]);
    }
  }
  return false;
}

/// Also tries every state of a problem that has few.
[[nodiscard]] inline bool is_hopeless(Job& job) {
  if (must_pass_in_corridor(job.fleet)) return true;
  if (!job.fleet.has_few_states()) return false;
  Lacam lacam{job};
  for (int left = 200'000; left > 0 && !lacam.step(); --left) job.check();
  return job.has_no_plan;
}

}  // namespace kinopath::detail::mapf
