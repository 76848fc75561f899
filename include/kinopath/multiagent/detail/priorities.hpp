#pragma once

#include <algorithm>
#include <vector>

#include <kinopath/multiagent/detail/interval_search.hpp>

namespace kinopath::detail::mapf {

/// Each agent takes the shortest walk round those before it (Erdmann and Lozano-Perez, 1987). Those that find none go
/// first the next time.
inline void solve_by_priorities(Job& job) {
  IntervalSearch search{job};
  std::vector<Agent> order = job.all_agents();
  std::ranges::stable_sort(order, {},
                           [&](Agent a) { return job.is_sum() ? job.shortest[a] : forever - job.shortest[a]; });
  for (int round = 1; !job.best; ++round) {
    job.iterate();
    Reservations table{job.fleet.network.size()};
    Walks walks(order.size());
    for (const Agent agent : order) table.add(agent, walks[agent] = search.find({agent, Aim::no_conflicts, &table}));
    if (round % 8 == 0) job.shuffle(order);
    const auto placed = std::ranges::stable_partition(order, [&](Agent agent) { return walks[agent].empty(); });
    if (placed.size() == order.size()) job.offer(walks);
  }
}

}  // namespace kinopath::detail::mapf
