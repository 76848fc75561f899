#pragma once

// Which agents to plan again together (Li, Chen, Harabor, Stuckey and Koenig, 2021).

#include <algorithm>
#include <cstddef>
#include <vector>

#include <kinopath/multiagent/detail/job.hpp>
#include <kinopath/multiagent/detail/reservations.hpp>

namespace kinopath::detail::mapf {

class Neighbourhoods {
 public:
  /// The table must hold the walks whenever a group is asked for.
  Neighbourhoods(Job& job, const Walks& walks, const Reservations& table)
      : job_{&job}, walks_{&walks}, table_{&table} {}

  [[nodiscard]] std::vector<Agent> at_random(std::size_t size) {
    begin(size);
    while (!is_full()) join(static_cast<Agent>(job_->random.index(walks_->size())));
    return group_;
  }

  /// An agent, and those that stand in the way of shorter walks for it.
  [[nodiscard]] std::vector<Agent> around_agent(Agent agent, std::size_t size) {
    begin(size);
    join(agent);
    for (std::size_t tries = 0; tries < 10 && !is_full(); ++tries)
      wander(tries < 3 ? agent : job_->pick(group_), tries % 2 == 0);
    return group_;
  }

  /// Agents that pass near one place on the map at about one time.
  [[nodiscard]] std::vector<Agent> around_place(Agent agent, std::size_t size) {
    begin(size);
    const Walk& walk = (*walks_)[agent];
    const auto time = static_cast<Time>(job_->random.index(walk.size()));
    std::vector<Vertex> region{walk[time]};
    for (Time i = 0; i < region.size() && i < 8 * size && !is_full(); ++i) {
      join_visitors(region[i], time - std::min(time, 2 + i / 4), time + 2 + i / 4);
      for (const Vertex next : job_->fleet.network.neighbours(region[i])) {
        if (std::ranges::count(region, next) == 0) region.push_back(next);
      }
    }
    return group_;
  }

  /// An agent, those that it conflicts with, those that they conflict with, and then those in their way.
  [[nodiscard]] std::vector<Agent> around_conflict(Agent agent, std::size_t size) {
    begin(size);
    join(agent);
    std::vector<Clash> clashes;
    for (std::size_t i = 0; i < group_.size() && !is_full(); ++i) {
      table_->for_each_clash(group_[i], (*walks_)[group_[i]], [&](const Clash& clash) { clashes.push_back(clash); });
      for (const Clash& clash : clashes) join(clash.second);
    }
    for (std::size_t tries = 0; tries < 4 * size && !is_full() && !clashes.empty(); ++tries) {
      Clash near = job_->pick(clashes);
      for (std::size_t steps = job_->random.index(6); steps > 0; --steps)
        near.vertex = job_->pick(job_->fleet.network.steps(near.vertex));
      join_visitors(near.vertex, near.time - std::min(near.time, 2U), near.time + 2);
    }
    return group_;
  }

  /// Drawn in proportion to its delay, or for the makespan, among the last to finish.
  [[nodiscard]] Agent delayed_agent() {
    const Time total = job_->total(*walks_);
    Agent chosen = 0;
    double weights = 0;
    for (Agent agent = 0; agent < walks_->size(); ++agent) {
      const Time cost = cost_of((*walks_)[agent]);
      const double weight = job_->is_sum() || cost == total ? cost - job_->shortest[agent] : 0;
      weights += weight;
      if (weight > 0 && job_->random.uniform() * weights <= weight) chosen = agent;
    }
    return chosen;
  }

 private:
  void begin(std::size_t size) {
    size_ = std::min(size, walks_->size());
    group_.clear();
  }

  [[nodiscard]] bool is_full() const { return group_.size() >= size_; }

  void join(Agent agent) {
    if (!is_full() && std::ranges::count(group_, agent) == 0) group_.push_back(agent);
  }

  void join_visitors(Vertex vertex, Time first, Time last) {
    for (const auto& visit : table_->at(vertex)) {
      if (visit.begin > last) break;
      if (visit.end > first) join(visit.agent);
    }
  }

  /// Goes at random from some point of an agent's walk, by steps from which it could still finish earlier.
  void wander(Agent agent, bool minds_goal) {
    const Walk& walk = (*walks_)[agent];
    const Distances& distances = job_->distances(walk.back());
    if (minds_goal && cost_of(walk) > job_->shortest[agent]) join_visitors(walk.back(), cost_of(walk) - 2, forever);
    auto time = static_cast<Time>(job_->random.index(walk.size()));
    for (Vertex place = walk[time]; !is_full(); ++time) {
      Vertex chosen = no_id;
      for (std::size_t count = 0; const Vertex next : job_->fleet.network.steps(place)) {
        if (time + 1 + distances[next] < cost_of(walk) && job_->random.index(++count) == 0) chosen = next;
      }
      if (chosen == no_id) return;
      join_visitors(place = chosen, time, time + 1);
    }
  }

  Job* job_;
  const Walks* walks_;
  const Reservations* table_;
  std::size_t size_ = 0;
  std::vector<Agent> group_;
};

}  // namespace kinopath::detail::mapf
