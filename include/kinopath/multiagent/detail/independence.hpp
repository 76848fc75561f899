#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include <kinopath/multiagent/detail/interval_search.hpp>

namespace kinopath::detail::mapf {

/// A shortest walk for each agent, with few conflicts.
[[nodiscard]] inline Walks separate_walks(Job& job, IntervalSearch& search) {
  Reservations table{job.fleet.network.size()};
  Walks walks;
  for (const Agent agent : job.all_agents())
    table.add(agent, walks.emplace_back(search.find({agent, Aim::shortest, &table})));
  return walks;
}

/// Gives an agent a walk that costs no more and has no conflicts, if there is one.
inline bool sidestep(Job& job, IntervalSearch& search, Walks& walks, Agent agent) {
  Bans bans;
  for (const Walk& other : walks) {
    for (Time time = 0; &other != &walks[agent] && time < other.size(); ++time) {
      bans.push_back({other[time], time, time == cost_of(other) ? forever : time});
      if (time > 0) bans.push_back({other[time - 1], time, time, Ban::Kind::entering, other[time]});
    }
  }
  std::ranges::sort(bans);
  const Time latest = std::max(cost_of(walks[agent]), job.is_sum() ? 0 : job.lower_bound);
  Walk walk = search.find({.agent = agent, .aim = Aim::shortest, .bans = bans, .latest = latest});
  if (!walk.empty()) walks[agent].swap(walk);
  return !walk.empty();
}

/// Puts the groups of two agents together, and returns the members. `leaders` names each agent's group.
inline std::vector<Agent> merge_groups(std::vector<Agent>& leaders, Agent first, Agent second) {
  std::ranges::replace(leaders, Agent{leaders[second]}, Agent{leaders[first]});
  std::vector<Agent> group;
  for (Agent agent = 0; agent < leaders.size(); ++agent) {
    if (leaders[agent] == leaders[first]) group.push_back(agent);
  }
  return group;
}

/// Optimal walks for some agents alone, or none if it is proved that there are none.
using GroupSolver = std::optional<Walks> (*)(Job&, const std::vector<Agent>&);

/// Independence detection (Standley, 2010): agents are solved together only when their walks cannot be kept apart.
inline void solve_in_groups(Job& job, GroupSolver solve) {
  IntervalSearch search{job};
  Walks walks = separate_walks(job, search);
  std::vector<Agent> leaders = job.all_agents();
  while (const auto clash = first_clash(walks, job.fleet.network.size())) {
    job.check();
    if (sidestep(job, search, walks, clash->first) || sidestep(job, search, walks, clash->second)) continue;
    const std::vector<Agent> group = merge_groups(leaders, clash->first, clash->second);
    auto together = solve(job, group);
    job.has_no_plan = !together;
    if (!together) return;
    for (std::size_t i = 0; i < group.size(); ++i) walks[group[i]] = std::move((*together)[i]);
    job.raise_bound(job.total(walks));
  }
  job.offer(walks);
}

}  // namespace kinopath::detail::mapf
