#pragma once

// PIBT, priority inheritance with backtracking (Okumura, Machida, Defago and Tamura, 2022): one step for all agents.
// Each in turn claims the vertex that it likes best, and lends its priority to whoever is there, who must move or
// refuse.
//
// Invariant: the claims made so far have no vertex or edge conflict. Two agents that meet in a corridor back out to a
// junction to swap (Okumura, 2023), and ties go to the move of least hindrance (Okumura and Nagai, 2025).

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include <kinopath/core/random.hpp>
#include <kinopath/multiagent/detail/network.hpp>

namespace kinopath::detail::mapf {

using Configuration = std::vector<Vertex>;  ///< Where each agent is.

/// `Wishes` says where the agents want to go, with these members:
/// - `cost(agent, vertex)` to its goal, which is `no_way` where that is out of reach;
/// - `goal(agent)`, which is `no_id` for an idle agent, whose costs are all 0;
/// - `planned_move(agent)`, to try before any other, or `no_id`;
/// - `are_goals_final`: whether an agent rests at its goal, and is then in the way there.
template <class Wishes>
class Pibt {
 public:
  /// All three must outlive it.
  Pibt(const Network& network, const Wishes& wishes, Random& random)
      : network_{&network},
        wishes_{&wishes},
        random_{&random},
        here_(network.size(), no_id),
        coming_(network.size(), no_id) {}

  /// The first agents of `order` go where `constraints` says. Nothing if the rest cannot make room.
  [[nodiscard]] std::optional<Configuration> step(const Configuration& configuration, const std::vector<Agent>& order,
                                                  const std::vector<Vertex>& constraints) {
    from_ = configuration;
    to_.assign(from_.size(), no_id);
    leaders_.resize(from_.size());
    for (Agent agent = 0; agent < from_.size(); ++agent) here_[from_[agent]] = agent;
    const bool have_all_moved = move_all(order, constraints);
    for (Agent agent = 0; agent < from_.size(); ++agent) {
      here_[from_[agent]] = no_id;
      if (to_[agent] != no_id) coming_[to_[agent]] = no_id;
    }
    if (!have_all_moved) return std::nullopt;
    return to_;
  }

  /// The agent whose priority this one inherited in the last step, or itself.
  [[nodiscard]] Agent leader_of(Agent agent) const { return leaders_[agent]; }

 private:
  bool move_all(const std::vector<Agent>& order, const std::vector<Vertex>& constraints) {
    for (std::size_t i = 0; i < constraints.size(); ++i) {
      leader_ = order[i];
      if (!is_open(order[i], constraints[i])) return false;
      claim(order[i], constraints[i]);
    }
    for (std::size_t i = constraints.size(); i < order.size(); ++i) {
      leader_ = order[i];
      if (to_[order[i]] == no_id && !move(order[i])) return false;
    }
    return true;
  }

  /// Whether the move would make neither a vertex conflict nor an edge conflict.
  [[nodiscard]] bool is_open(Agent agent, Vertex vertex) const {
    return coming_[vertex] == no_id && (here_[vertex] == no_id || to_[here_[vertex]] != from_[agent]);
  }

  void claim(Agent agent, Vertex vertex) {
    to_[agent] = vertex;
    coming_[vertex] = agent;
    leaders_[agent] = leader_;
  }

  [[nodiscard]] bool is_nearer(Agent agent, Vertex a, Vertex b) const {
    return wishes_->cost(agent, a) < wishes_->cost(agent, b);
  }

  [[nodiscard]] bool is_idle(Agent agent) const { return wishes_->goal(agent) == no_id; }

  /// Nearest to the goal first, then least in the way of its neighbours, and then at random. An idle agent would stay.
  void list_choices(Agent agent) {
    constexpr unsigned field_bits = 16;  // For the hindrance, and for the random tie.
    const std::size_t first = choices_.size();
    const Vertex place = from_[agent];
    const std::uint32_t uphill = wishes_->cost(agent, place) + 1;
    for (const Vertex next : network_->steps(place)) {
      const std::uint32_t cost = wishes_->cost(agent, next);
      if (cost == Wishes::no_way) continue;
      std::uint64_t hindrance = 0;
      for (const Vertex beside : network_->neighbours(place)) {
        if (beside != next && here_[beside] != no_id && is_nearer(here_[beside], next, place)) ++hindrance;
      }
      std::uint64_t distance = std::min(cost, uphill);
      if (next != place && is_idle(agent)) distance = uphill;
      const std::uint64_t tie = random_->bits() >> (64 - field_bits);
      choices_.emplace_back((distance << field_bits | hindrance) << field_bits | tie, next);
    }
    std::sort(choices_.begin() + static_cast<std::ptrdiff_t>(first), choices_.end());
  }

  /// False if the agent has nowhere to go, and stays. Whoever pushed it must then backtrack.
  bool move(Agent agent) {
    if (const Vertex planned = wishes_->planned_move(agent); planned != no_id && take(agent, planned)) return true;
    const bool would_rest = is_idle(agent) || wishes_->goal(agent) == from_[agent];
    if (would_rest && take(agent, from_[agent])) return true;
    const std::size_t first = choices_.size();
    list_choices(agent);
    const std::size_t end = choices_.size();
    const Agent partner = partner_in_swap(agent, choices_[first].second);
    if (partner != no_id) std::reverse(choices_.begin() + static_cast<std::ptrdiff_t>(first), choices_.end());
    std::size_t choice = first;
    while (choice < end && !take(agent, choices_[choice].second)) ++choice;
    choices_.resize(first);
    if (choice == end) claim(agent, from_[agent]);
    if (choice == first && partner != no_id && to_[partner] == no_id && is_open(partner, from_[agent]))
      claim(partner, from_[agent]);
    return choice < end;
  }

  /// Priority inheritance: whoever is at the vertex moves next.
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
    Agent partner = here_[wanted];
    if (partner == no_id || to_[partner] != no_id || !must_swap(agent, partner, place, wanted))
      partner = overtaker_of(agent, wanted);
    if (partner == no_id || !network_->has_way_back(place, wanted) || !leads_to_junction(wanted, place)) return no_id;
    return partner;
  }

  /// An agent behind this one that must get past before this one comes to rest in the corridor, or `no_id`.
  [[nodiscard]] Agent overtaker_of(Agent agent, Vertex wanted) const {
    if (!Wishes::are_goals_final) return no_id;
    const Vertex place = from_[agent];
    for (const Vertex beside : network_->neighbours(place)) {
      const Agent behind = here_[beside];
      if (behind == no_id || beside == wanted) continue;
      if (must_swap(behind, agent, place, wanted) && network_->has_way_back(place, beside)) return behind;
    }
    return no_id;
  }

  /// How many ways lead on from an edge, and one of them. A dead end in which an agent is at its goal is none.
  /// A one-way edge counts twice, since a corridor ends there as it does at a junction.
  [[nodiscard]] std::pair<int, Vertex> ways_on(Vertex back, Vertex front) const {
    std::pair<int, Vertex> ways{0, no_id};
    for (const Vertex next : network_->neighbours(front)) {
      const bool is_filled = Wishes::are_goals_final && network_->neighbours(next).size() == 1 &&
                             here_[next] != no_id && wishes_->goal(here_[next]) == next;
      if (next != back && !is_filled) ways = {ways.first + (network_->has_way_back(front, next) ? 1 : 2), next};
    }
    return ways;
  }

  /// Whether pushing on down the corridor would leave the two still in each other's way.
  [[nodiscard]] bool must_swap(Agent pusher, Agent pushed, Vertex back, Vertex front) const {
    if (!Wishes::are_goals_final && !is_idle(pushed) && !is_nearer(pushed, back, front)) return false;
    while (is_nearer(pusher, front, back)) {
      const auto [ways, next] = ways_on(back, front);
      if (ways > 1) return false;
      if (ways == 0) break;
      back = std::exchange(front, next);
    }
    if (!Wishes::are_goals_final) return is_nearer(pusher, front, back);  // Only the end of a dead end is a trap.
    return is_nearer(pushed, back, front) && (wishes_->goal(pusher) == back || is_nearer(pusher, front, back));
  }

  [[nodiscard]] bool leads_to_junction(Vertex back, Vertex front) const {
    for (const Vertex origin = back; front != origin;) {
      const auto [ways, next] = ways_on(back, front);
      if (ways != 1) return ways > 1;
      back = std::exchange(front, next);
    }
    return false;
  }

  const Network* network_;
  const Wishes* wishes_;
  Random* random_;
  Agent leader_ = no_id;
  std::vector<Agent> leaders_;
  std::vector<Vertex> from_;
  std::vector<Vertex> to_;
  std::vector<Agent> here_;                                ///< For each vertex, who is there.
  std::vector<Agent> coming_;                              ///< And who has claimed it.
  std::vector<std::pair<std::uint64_t, Vertex>> choices_;  ///< A stack, with a run for each agent that is being pushed.
};

}  // namespace kinopath::detail::mapf
