#pragma once

// Which agents to plan again together: the agent-based, map-based and random neighbourhoods of MAPF-LNS (Li, Chen,
// Harabor, Stuckey and Koenig, 2021), and the collision-based one of MAPF-LNS2. Our map-based one grows from a point on
// a delayed agent's path, and takes only those that pass at about the same time.

#include <algorithm>
#include <cstddef>
#include <vector>

#include <kinopath/multiagent/detail/low_level/reservation_table.hpp>
#include <kinopath/multiagent/detail/solver_context.hpp>

namespace kinopath::detail::mapf {

template <class = void>
class Neighbourhoods {
 public:
  /// The table must hold the paths whenever a group is asked for.
  Neighbourhoods(SolverContext& context, const Paths& paths, const ReservationTable<>& table)
      : context_{&context}, paths_{&paths}, table_{&table} {}

  [[nodiscard]] std::vector<Agent> at_random(std::size_t size) {
    begin(size);
    while (!is_full()) join(static_cast<Agent>(context_->random.index(paths_->size())));
    return group_;
  }

  /// An agent, and those that stand in the way of shorter paths for it.
  [[nodiscard]] std::vector<Agent> around_agent(Agent agent, std::size_t size) {
    begin(size);
    join(agent);
    constexpr std::size_t most_walks = 10;
    constexpr std::size_t own_walks = 3;  // The rest start from any member.
    for (std::size_t tries = 0; tries < most_walks && !is_full(); ++tries) {
      const Agent member = tries < own_walks ? agent : context_->pick(group_);
      if (tries % 2 == 0) join_those_at_goal(member);
      random_walk(member);
    }
    return group_;
  }

  /// Agents that pass near one place on the map at about one time.
  [[nodiscard]] std::vector<Agent> around_place(Agent agent, std::size_t size) {
    begin(size);
    const Path& path = (*paths_)[agent];
    const auto time = static_cast<Time>(context_->random.index(path.size()));
    std::vector<Vertex> region{path[time]};
    constexpr std::size_t vertices_per_agent = 8;  // How far to look, for each agent that is wanted.
    constexpr Time vertices_per_step = 4;          // The window of time widens as the region grows.
    for (Time i = 0; i < region.size() && i < vertices_per_agent * size && !is_full(); ++i) {
      join_visitors_near(region[i], time, near_steps + i / vertices_per_step);
      for (const Vertex next : context_->fleet.network.neighbours(region[i])) {
        if (!contains(region, next)) region.push_back(next);
      }
    }
    return group_;
  }

  /// An agent, those that it conflicts with, those that they conflict with, and then those in their way.
  [[nodiscard]] std::vector<Agent> around_conflict(Agent agent, std::size_t size) {
    begin(size);
    join(agent);
    std::vector<Conflict> conflicts;
    for (std::size_t i = 0; i < group_.size() && !is_full(); ++i) {
      table_->for_each_conflict(group_[i], (*paths_)[group_[i]],
                                [&](const Conflict& conflict) { conflicts.push_back(conflict); });
      for (const Conflict& conflict : conflicts) join(conflict.second);
    }
    constexpr std::size_t tries_per_agent = 4;
    constexpr std::size_t reach = 6;  // Each try strays fewer steps than this from a conflict.
    for (std::size_t tries = 0; tries < tries_per_agent * size && !is_full() && !conflicts.empty(); ++tries) {
      Conflict near = context_->pick(conflicts);
      for (std::size_t steps = context_->random.index(reach); steps > 0; --steps)
        near.vertex = context_->pick(context_->fleet.network.steps(near.vertex));
      join_visitors_near(near.vertex, near.time, near_steps);
    }
    return group_;
  }

 private:
  static constexpr Time near_steps = 2;  // An agent that passes within so many steps of another may be in its way.

  void begin(std::size_t size) {
    size_ = std::min(size, paths_->size());
    group_.clear();
  }

  [[nodiscard]] bool is_full() const { return group_.size() >= size_; }

  void join(Agent agent) {
    if (!is_full() && !contains(group_, agent)) group_.push_back(agent);
  }

  void join_visitors(Vertex vertex, Time first, Time last) {
    for (const auto& visit : table_->at(vertex)) {
      if (visit.begin > last) break;
      if (visit.end > first) join(visit.agent);
    }
  }

  void join_visitors_near(Vertex vertex, Time time, Time window) {
    join_visitors(vertex, time - std::min(time, window), time + window);
  }

  /// Those that keep a delayed agent from resting at its goal sooner.
  void join_those_at_goal(Agent agent) {
    const Path& path = (*paths_)[agent];
    if (cost_of(path) > context_->shortest[agent]) join_visitors(path.back(), cost_of(path) - near_steps, forever);
  }

  /// Goes at random from some point of an agent's path, by steps from which it could still finish earlier.
  void random_walk(Agent agent) {
    const Path& path = (*paths_)[agent];
    const Distances& distances = context_->distances(path.back());
    auto time = static_cast<Time>(context_->random.index(path.size()));
    for (Vertex place = path[time]; !is_full(); ++time) {
      Vertex chosen = no_id;
      for (std::size_t count = 0; const Vertex next : context_->fleet.network.steps(place)) {
        if (time + 1 + distances[next] < cost_of(path) && context_->random.index(++count) == 0) chosen = next;
      }
      if (chosen == no_id) return;
      place = chosen;
      join_visitors(place, time, time + 1);
    }
  }

  SolverContext* context_;
  const Paths* paths_;
  const ReservationTable<>* table_;
  std::size_t size_ = 0;
  std::vector<Agent> group_;
};

}  // namespace kinopath::detail::mapf
