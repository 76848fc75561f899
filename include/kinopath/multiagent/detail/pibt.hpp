#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include <kinopath/multiagent/detail/job.hpp>

namespace kinopath::detail::mapf {

/// One step for all agents, by priority inheritance with backtracking (Okumura, Machida, Defago and Tamura, 2022). Two
/// that meet in a corridor back out to a junction to pass (Okumura, 2023).
class Pibt {
 public:
  explicit Pibt(Job& job)
      : job_{&job}, network_{&job.fleet.network}, here_(network_->size(), no_id), coming_(network_->size(), no_id) {
    follow({});
  }

  /// Each agent goes down its guide, if there are any, and otherwise down its distances.
  void follow(const std::vector<Distances>& guides) {
    distances_.clear();
    for (const Agent agent : job_->all_agents())
      distances_.push_back((guides.empty() ? job_->distances(job_->fleet.goals[agent]) : guides[agent]).data());
  }

  /// The first agents of `order` go where `fixed` says. Empty if the rest cannot make room.
  [[nodiscard]] std::vector<Vertex> step(const std::vector<Vertex>& places, const std::vector<Agent>& order,
                                         const std::vector<Vertex>& fixed) {
    from_ = places;
    to_.assign(places.size(), no_id);
    for (Agent agent = 0; agent < from_.size(); ++agent) here_[from_[agent]] = agent;
    bool is_sound = true;
    for (std::size_t i = 0; i < order.size() && is_sound; ++i) {
      if (i >= fixed.size()) {
        is_sound = to_[order[i]] != no_id || move(order[i]);
      } else if (is_sound = is_open(order[i], fixed[i]); is_sound) {
        claim(order[i], fixed[i]);
      }
    }
    for (Agent agent = 0; agent < from_.size(); ++agent) {
      here_[from_[agent]] = no_id;
      if (to_[agent] != no_id) coming_[to_[agent]] = no_id;
    }
    return is_sound ? to_ : std::vector<Vertex>{};
  }

 private:
  [[nodiscard]] bool is_open(Agent agent, Vertex vertex) const {
    return coming_[vertex] == no_id && (here_[vertex] == no_id || to_[here_[vertex]] != from_[agent]);
  }

  void claim(Agent agent, Vertex vertex) {
    to_[agent] = vertex;
    coming_[vertex] = agent;
  }

  [[nodiscard]] bool is_nearer(Agent agent, Vertex a, Vertex b) const {
    return distances_[agent][a] < distances_[agent][b];
  }

  /// Nearest to the goal first, and then least in the way of its neighbours (Okumura and Nagai, 2025).
  void list_choices(Agent agent) {
    const std::size_t first = choices_.size();
    for (const Vertex next : network_->steps(from_[agent])) {
      if (distances_[agent][next] == unreachable) continue;
      std::uint64_t hindered = 0;
      for (const Vertex beside : network_->neighbours(from_[agent])) {
        if (beside != next && here_[beside] != no_id && is_nearer(here_[beside], next, from_[agent])) ++hindered;
      }
      const std::uint64_t distance = std::min<Time>(distances_[agent][next], distances_[agent][from_[agent]] + 1U);
      choices_.emplace_back(distance << 48U | hindered << 24U | job_->random.bits() >> 40U, next);
    }
    std::ranges::sort(std::span{choices_}.subspan(first));
  }

  bool move(Agent agent) {
    const std::size_t first = choices_.size();
    list_choices(agent);
    const std::size_t end = choices_.size();
    const Agent partner = job_->fleet.is_two_way ? partner_in_swap(agent, choices_[first].second) : no_id;
    if (partner != no_id) std::ranges::reverse(std::span{choices_}.subspan(first));
    std::size_t choice = first;
    while (choice < end && !take(agent, choices_[choice].second)) ++choice;
    choices_.resize(first);
    if (choice == end) claim(agent, from_[agent]);
    if (choice == first && partner != no_id && to_[partner] == no_id && is_open(partner, from_[agent]))
      claim(partner, from_[agent]);
    return choice < end;
  }

  bool take(Agent agent, Vertex vertex) {
    if (!is_open(agent, vertex)) return false;
    claim(agent, vertex);
    const Agent other = here_[vertex];
    return other == no_id || to_[other] != no_id || move(other);
  }

  /// The agent that this one should draw after it as it backs away from where it wants to go.
  [[nodiscard]] Agent partner_in_swap(Agent agent, Vertex wanted) const {
    const Vertex place = from_[agent];
    if (wanted == place) return no_id;
    const Agent ahead = here_[wanted];
    Agent partner = ahead != no_id && to_[ahead] == no_id && must_swap(agent, ahead, place, wanted) ? ahead : no_id;
    for (const Vertex beside : network_->neighbours(place)) {
      const Agent behind = here_[beside];
      if (partner == no_id && behind != no_id && beside != wanted && must_swap(behind, agent, place, wanted))
        partner = behind;
    }
    return partner != no_id && leads_to_junction(wanted, place) ? partner : no_id;
  }

  /// How many ways lead on from an edge, and one of them. A dead end in which an agent is at its goal is none.
  [[nodiscard]] std::pair<int, Vertex> ways_on(Vertex back, Vertex front) const {
    std::pair<int, Vertex> ways{0, no_id};
    for (const Vertex next : network_->neighbours(front)) {
      const bool is_filled =
          network_->neighbours(next).size() == 1 && here_[next] != no_id && job_->fleet.goals[here_[next]] == next;
      if (next != back && !is_filled) ways = {ways.first + 1, next};
    }
    return ways;
  }

  [[nodiscard]] bool must_swap(Agent pusher, Agent pushed, Vertex back, Vertex front) const {
    while (is_nearer(pusher, front, back)) {
      const auto [ways, next] = ways_on(back, front);
      if (ways > 1) return false;
      if (ways == 0) break;
      back = std::exchange(front, next);
    }
    return is_nearer(pushed, back, front) && (distances_[pusher][back] == 0 || is_nearer(pusher, front, back));
  }

  [[nodiscard]] bool leads_to_junction(Vertex back, Vertex front) const {
    for (const Vertex origin = back; front != origin;) {
      const auto [ways, next] = ways_on(back, front);
      if (ways != 1) return ways > 1;
      back = std::exchange(front, next);
    }
    return false;
  }

  Job* job_;
  const Network* network_;
  std::vector<const std::uint16_t*> distances_;
  std::vector<Vertex> from_;
  std::vector<Vertex> to_;
  std::vector<Agent> here_;
  std::vector<Agent> coming_;
  std::vector<std::pair<std::uint64_t, Vertex>> choices_;  ///< A stack, with a run for each agent that is being pushed.
};

}  // namespace kinopath::detail::mapf
