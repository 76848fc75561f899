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

#include <kinopath/multiagent/detail/solver_context.hpp>

namespace kinopath::detail::mapf {

using Configuration = std::vector<Vertex>;  ///< Where each agent is.

template <class = void>
class Pibt {
 public:
  explicit Pibt(SolverContext& context)
      : context_{&context},
        network_{&context.fleet.network},
        here_(network_->size(), no_id),
        coming_(network_->size(), no_id) {
    follow({});
  }

  /// Each agent goes down its guide, if there are any, and otherwise down its distances.
  void follow(const std::vector<Distances>& guides) {
    distances_.clear();
    for (const Distances& guide : guides) distances_.push_back(guide.data());
    if (!guides.empty()) return;
    for (const Vertex goal : context_->fleet.goals) distances_.push_back(context_->distances(goal).data());
  }

  /// The first agents of `order` go where `constraints` says. Nothing if the rest cannot make room.
  [[nodiscard]] std::optional<Configuration> step(const Configuration& configuration, const std::vector<Agent>& order,
                                                  const std::vector<Vertex>& constraints) {
    from_ = configuration;
    to_.assign(from_.size(), no_id);
    for (Agent agent = 0; agent < from_.size(); ++agent) here_[from_[agent]] = agent;
    const bool have_all_moved = move_all(order, constraints);
    for (Agent agent = 0; agent < from_.size(); ++agent) {
      here_[from_[agent]] = no_id;
      if (to_[agent] != no_id) coming_[to_[agent]] = no_id;
    }
    if (!have_all_moved) return std::nullopt;
    return to_;
  }

 private:
  bool move_all(const std::vector<Agent>& order, const std::vector<Vertex>& constraints) {
    for (std::size_t i = 0; i < constraints.size(); ++i) {
      if (!is_open(order[i], constraints[i])) return false;
      claim(order[i], constraints[i]);
    }
    for (std::size_t i = constraints.size(); i < order.size(); ++i) {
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
  }

  [[nodiscard]] bool is_nearer(Agent agent, Vertex a, Vertex b) const {
    return distances_[agent][a] < distances_[agent][b];
  }

  /// Nearest to the goal first, then least in the way of its neighbours, and then at random.
  void list_choices(Agent agent) {
    constexpr unsigned field_bits = 24;  // For the hindrance, and for the random tie.
    const std::size_t first = choices_.size();
    for (const Vertex next : network_->steps(from_[agent])) {
      if (distances_[agent][next] == unreachable) continue;
      std::uint64_t hindrance = 0;
      for (const Vertex beside : network_->neighbours(from_[agent])) {
        if (beside != next && here_[beside] != no_id && is_nearer(here_[beside], next, from_[agent])) ++hindrance;
      }
      const std::uint64_t distance = std::min<Time>(distances_[agent][next], distances_[agent][from_[agent]] + 1U);
      const std::uint64_t tie = context_->random.bits() >> (64 - field_bits);
      choices_.emplace_back((distance << field_bits | hindrance) << field_bits | tie, next);
    }
    std::sort(choices_.begin() + static_cast<std::ptrdiff_t>(first), choices_.end());
  }

  /// False if the agent has nowhere to go, and stays. Whoever pushed it must then backtrack.
  bool move(Agent agent) {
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
    if (wanted == place || !context_->fleet.is_two_way) return no_id;
    const Agent ahead = here_[wanted];
    Agent partner = no_id;
    if (ahead != no_id && to_[ahead] == no_id && must_swap(agent, ahead, place, wanted)) partner = ahead;
    for (const Vertex beside : network_->neighbours(place)) {
      const Agent behind = here_[beside];
      if (partner == no_id && behind != no_id && beside != wanted && must_swap(behind, agent, place, wanted))
        partner = behind;
    }
    if (partner == no_id || !leads_to_junction(wanted, place)) return no_id;
    return partner;
  }

  /// How many ways lead on from an edge, and one of them. A dead end in which an agent is at its goal is none.
  [[nodiscard]] std::pair<int, Vertex> ways_on(Vertex back, Vertex front) const {
    std::pair<int, Vertex> ways{0, no_id};
    for (const Vertex next : network_->neighbours(front)) {
      const bool is_filled =
          network_->neighbours(next).size() == 1 && here_[next] != no_id && context_->fleet.goals[here_[next]] == next;
      if (next != back && !is_filled) ways = {ways.first + 1, next};
    }
    return ways;
  }

  /// Whether pushing on down the corridor would leave the two still in each other's way.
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

  SolverContext* context_;
  const Network* network_;
  std::vector<const std::uint16_t*> distances_;
  std::vector<Vertex> from_;
  std::vector<Vertex> to_;
  std::vector<Agent> here_;                                ///< For each vertex, who is there.
  std::vector<Agent> coming_;                              ///< And who has claimed it.
  std::vector<std::pair<std::uint64_t, Vertex>> choices_;  ///< A stack, with a run for each agent that is being pushed.
};

}  // namespace kinopath::detail::mapf
