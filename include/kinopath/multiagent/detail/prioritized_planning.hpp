#pragma once

// Prioritized planning (Erdmann and Lozano-Perez, 1987): each agent takes the shortest path round those before it.
//
// It is not complete, and proves nothing. Agents that find no path go first in the next round, and now and then the
// order is shuffled.

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include <kinopath/multiagent/detail/low_level/sipp.hpp>

namespace kinopath::detail::mapf {

/// An agent that finds no path gets an empty one.
template <class = void>
[[nodiscard]] Paths plan_in_order(SolverContext& context, Sipp& sipp, const std::vector<Agent>& order) {
  ReservationTable table{context.fleet.network.size()};
  Paths paths(order.size());
  for (const Agent agent : order) {
    paths[agent] = sipp.find({agent, Aim::no_conflicts, &table});
    table.add(agent, paths[agent]);
  }
  return paths;
}

template <class = void>
void solve_by_priorities(SolverContext& context) {
  constexpr int rounds_per_shuffle = 8;  // Promotion alone can go round in circles.
  constexpr int rounds_by_priority = 7;  // From then on, one that is stuck may go before those with higher priorities.
  Sipp sipp{context};
  std::vector<Agent> order = context.nearest_first();
  if (!context.is_sum()) std::reverse(order.begin(), order.end());
  for (int round = 1; !context.best && context.next_iteration(); ++round) {
    if (round <= rounds_by_priority) context.sort_by_rank(order);
    const Paths paths = plan_in_order(context, sipp, order);
    if (context.was_cut_short()) return;
    if (round % rounds_per_shuffle == 0) context.shuffle(order);
    std::vector<Deadlock::Member> stuck;
    for (const Agent agent : order) {
      if (paths[agent].empty()) stuck.push_back({agent, context.fleet.starts[agent]});
    }
    if (stuck.empty()) context.offer(paths);
    std::erase_if(order, [&](Agent agent) { return paths[agent].empty(); });
    for (auto first = order.begin(); const Deadlock::Member& member : stuck)
      first = order.insert(first, member.agent) + 1;
    context.note_jam(std::move(stuck));
  }
}

}  // namespace kinopath::detail::mapf
