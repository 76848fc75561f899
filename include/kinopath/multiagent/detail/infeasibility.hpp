#pragma once

// Cheap proofs that an instance has no plan, although every agent can reach its goal alone.

#include <algorithm>
#include <utility>
#include <vector>

#include <kinopath/multiagent/detail/lacam/lacam.hpp>

namespace kinopath::detail::mapf {

/// Two agents that would have to change their order in a corridor that has no side way, or none.
template <class = void>
[[nodiscard]] std::vector<Agent> must_pass_in_corridor(const Instance& fleet) {
  if (!fleet.is_two_way) return {};
  const Network& network = fleet.network;
  std::vector<Agent> starting(network.size(), no_id);
  std::vector<Agent> ending(network.size(), no_id);
  for (Agent agent = 0; agent < fleet.agents(); ++agent) {
    starting[fleet.starts[agent]] = agent;
    ending[fleet.goals[agent]] = agent;
  }
  const auto changing_order_from = [&](Vertex end) -> std::vector<Agent> {
    std::vector<Agent> before;
    std::vector<Agent> after;
    for (Vertex last = no_id, vertex = end; network.neighbours(vertex).size() <= 2;) {
      if (starting[vertex] != no_id) before.push_back(starting[vertex]);
      if (ending[vertex] != no_id) after.push_back(ending[vertex]);
      if (network.neighbours(vertex).size() == 1 && vertex != end) {
        const auto [ahead, behind] = std::mismatch(before.begin(), before.end(), after.begin(), after.end());
        if (ahead == before.end() || behind == after.end()) break;
        return {std::min(*ahead, *behind), std::max(*ahead, *behind)};
      }
      last = std::exchange(vertex, network.onward(last, vertex));
    }
    return {};
  };
  for (Vertex end = 0; end < network.size(); ++end) {
    if (network.neighbours(end).size() != 1) continue;
    if (std::vector<Agent> pair = changing_order_from(end); !pair.empty()) return pair;
  }
  return {};
}

/// Also has LaCAM, which is complete, try every configuration of an instance that has few.
template <class = void>
void test_feasibility(SolverContext& context) {
  constexpr int most_steps = 200'000;  // Beyond these it is left to the solver.
  if (const std::vector<Agent> pair = must_pass_in_corridor(context.fleet); !pair.empty()) {
    context.deadlock.cause = Deadlock::Cause::corridor;
    for (const Agent agent : pair) context.deadlock.members.push_back({agent, context.fleet.starts[agent]});
    context.conclude_no_plan();
  } else if (context.fleet.has_few_states()) {
    Lacam lacam{context};
    for (int steps = 0; steps < most_steps; ++steps) {
      if (lacam.step() || context.is_spent()) return;
    }
  }
}

}  // namespace kinopath::detail::mapf
