#pragma once

// Independence detection (Standley, 2010): agents are solved together only when their paths cannot be kept apart.
//
// Invariant: each group's paths are optimal for that group alone, so their total is a lower bound. Before it merges two
// groups, the paper plans a whole group again; ours tries only the two agents that conflict.

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include <kinopath/multiagent/detail/low_level/sipp.hpp>

namespace kinopath::detail::mapf {

/// A shortest path for each agent, with few conflicts. Some are empty if the budget is cut short.
template <class = void>
[[nodiscard]] Paths separate_paths(SolverContext& context, Sipp& sipp) {
  ReservationTable table{context.fleet.network.size()};
  Paths paths;
  for (const Agent agent : context.all_agents())
    table.add(agent, paths.emplace_back(sipp.find({agent, Aim::shortest, &table})));
  return paths;
}

/// Gives an agent a path that costs no more and has no conflicts, if there is one.
template <class = void>
bool replan_around_others(SolverContext& context, Sipp& sipp, Paths& paths, Agent agent) {
  Constraints constraints;
  for (const Path& other : paths) {
    for (Time time = 0; &other != &paths[agent] && time < other.size(); ++time) {
      constraints.push_back({other[time], time, time == cost_of(other) ? forever : time});
      if (time > 0) constraints.push_back({other[time - 1], time, time, Constraint::Kind::edge, other[time]});
    }
  }
  std::sort(constraints.begin(), constraints.end());
  Time latest = cost_of(paths[agent]);
  if (!context.is_sum()) latest = std::max(latest, context.lower_bound());
  Path path = sipp.find({.agent = agent, .aim = Aim::shortest, .constraints = constraints, .latest = latest});
  if (path.empty()) return false;
  paths[agent] = std::move(path);
  return true;
}

/// Puts the groups of two agents together, and returns the members. `leaders` names each agent's group.
template <class = void>
std::vector<Agent> merge_groups(std::vector<Agent>& leaders, Agent first, Agent second) {
  std::replace(leaders.begin(), leaders.end(), Agent{leaders[second]}, Agent{leaders[first]});
  std::vector<Agent> group;
  for (Agent agent = 0; agent < leaders.size(); ++agent) {
    if (leaders[agent] == leaders[first]) group.push_back(agent);
  }
  return group;
}

/// Optimal paths for some agents alone, or nothing if there are none, or if the budget is cut short.
using GroupSolver = std::optional<Paths> (*)(SolverContext&, const std::vector<Agent>&);

template <class = void>
void solve_in_groups(SolverContext& context, GroupSolver solve) {
  Sipp sipp{context};
  Paths paths = separate_paths(context, sipp);
  std::vector<Agent> leaders = context.all_agents();
  while (const auto conflict = first_conflict(paths, context.fleet.network.size())) {
    if (context.is_spent()) return;
    if (replan_around_others(context, sipp, paths, conflict->first) ||
        replan_around_others(context, sipp, paths, conflict->second))
      continue;
    context.note_jam(conflict->first, conflict->second, conflict->vertex);
    const std::vector<Agent> group = merge_groups(leaders, conflict->first, conflict->second);
    auto together = solve(context, group);
    if (context.was_cut_short()) return;
    if (!together) {
      context.conclude_no_plan();
      return;
    }
    for (std::size_t i = 0; i < group.size(); ++i) paths[group[i]] = std::move((*together)[i]);
    context.raise_bound(context.total(paths));
  }
  context.offer(paths);
}

}  // namespace kinopath::detail::mapf
