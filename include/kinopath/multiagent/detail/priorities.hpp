#pragma once

#include <algorithm>
#include <iterator>
#include <vector>

#include <kinopath/multiagent/detail/interval_search.hpp>

namespace kinopath::detail::mapf {

/// Each agent takes the shortest walk round those before it (Erdmann and Lozano-Perez, 1987). Those that find none go
/// first the next time.
inline void solve_by_priorities(Job& job) {
  IntervalSearch search{job};
  std::vector<Agent> order = job.nearest_first();
  if (!job.is_sum()) std::ranges::reverse(order);
  for (int round = 1; !job.best; ++round) {
    job.iterate();
    Reservations table{job.fleet.network.size()};
    Walks walks(order.size());
    for (const Agent agent : order) table.add(agent, walks[agent] = search.find({agent, Aim::no_conflicts, &table}));
    if (round % 8 == 0) job.shuffle(order);
    const auto is_stuck = [&](Agent agent) { return walks[agent].empty(); };
    std::vector<Agent> stuck;
    std::ranges::copy_if(order, std::back_inserter(stuck), is_stuck);
    if (stuck.empty()) job.offer(walks);
    std::erase_if(order, is_stuck);
    order.insert(order.begin(), stuck.begin(), stuck.end());
  }
}

}  // namespace kinopath::detail::mapf
