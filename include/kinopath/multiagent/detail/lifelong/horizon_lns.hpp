#pragma once

// Large neighbourhood search on the next few steps, as in windowed PIBT-LNS (Jiang, Zhang, Veerapaneni and Li, 2024):
// lift a delayed agent and some that are in its way, plan them again one after another, and keep what is better.
//
// Invariant: between repairs the plan has no conflicts. Unlike the paper's, ours anneals: early in a step it also keeps
// some changes for the worse.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include <kinopath/multiagent/detail/lifelong/horizon_plan.hpp>

namespace kinopath::detail::mapf {

/// What the search must know of an agent.
struct Traveller {
  Destination destination{};
  int priority = 0;
  bool is_fixed = false;  ///< Its path may not be changed.
  TravelCost delay = 0;   ///< Along its path.
};

template <class = void>
class HorizonLns {
 public:
  /// All four must outlive it.
  HorizonLns(const Network& network, HorizonPlan<>& plan, std::vector<Traveller>& travellers, Random& random)
      : network_{&network}, plan_{&plan}, travellers_{&travellers}, random_{&random}, search_{network, random} {}

  /// The agents that may yet gain, in a random order.
  [[nodiscard]] std::vector<Agent> delayed_agents() {
    constexpr TravelCost least_delay = plain_step / 2;  // Less comes of tolls, or of idle moves.
    std::vector<Agent> delayed;
    for (Agent agent = 0; agent < travellers_->size(); ++agent) {
      if (traveller(agent).delay >= least_delay && !traveller(agent).is_fixed) delayed.push_back(agent);
    }
    shuffle(delayed, *random_);
    return delayed;
  }

  /// `temperature` is the mean loss, in steps, that it accepts. Returns whether the delay has fallen.
  bool repair_around(Agent agent, double temperature) {
    constexpr std::size_t size_count = 5;   // From two agents up.
    constexpr double shuffled_share = 0.3;  // Otherwise the delayed agent goes first.
    choose_group(agent, 2 + random_->index(size_count));
    if (random_->uniform() < shuffled_share) shuffle(group_, *random_);
    return replan_group(static_cast<TravelCost>(-temperature * plain_step * std::log(1 - random_->uniform())));
  }

 private:
  [[nodiscard]] Traveller& traveller(Agent agent) const { return (*travellers_)[agent]; }

  void choose_group(Agent agent, std::size_t size) {
    constexpr std::size_t most_walks = 4;
    group_.assign(1, agent);
    join_blockers_of(agent, size);
    for (std::size_t walks = 0; walks < most_walks && group_.size() < size; ++walks)
      join_blockers_of(group_[random_->index(group_.size())], size);
  }

  /// Walks down the agent's guide, from its place or from a later step, and takes those that it would run into.
  void join_blockers_of(Agent agent, std::size_t size) {
    const Destination& destination = traveller(agent).destination;
    const auto path = plan_->path(agent);
    const auto join = [&](Agent other) {
      if (other != no_id && !traveller(other).is_fixed && !contains(group_, other)) group_.push_back(other);
    };
    Time time = 0;
    if (destination.table != nullptr && random_->index(2) == 0) {
      time = static_cast<Time>(random_->index(plan_->horizon()));
      if (std::find(path.begin(), path.begin() + time, destination.goal) != path.begin() + time) time = 0;
    }
    for (Vertex at = path[time]; time < plan_->horizon() && group_.size() < size; ++time) {
      const Vertex next = downhill_from(at, destination);
      join(plan_->blocker(at, next, time + 1));
      at = next;
    }
  }

  /// At random, or the vertex itself if there is no such step.
  [[nodiscard]] Vertex downhill_from(Vertex at, const Destination& destination) {
    Vertex chosen = at;
    if (destination.table == nullptr) return chosen;
    for (std::size_t count = 0; const Vertex next : network_->neighbours(at)) {
      if (destination.table->at(next) < destination.table->at(at) && (++count == 1 || random_->index(count) == 0))
        chosen = next;
    }
    return chosen;
  }

  /// Keeps the new paths if their delay is at most `tolerance` more. Returns whether it is less.
  bool replan_group(TravelCost tolerance) {
    const auto outranks = [&](Agent a, Agent b) { return traveller(a).priority > traveller(b).priority; };
    for (auto agent = group_.begin(); agent != group_.end(); ++agent)
      std::rotate(std::upper_bound(group_.begin(), agent, *agent, outranks), agent, agent + 1);
    old_paths_.clear();
    for (const Agent agent : group_) {
      old_paths_.insert(old_paths_.end(), plan_->path(agent).begin(), plan_->path(agent).end());
      plan_->lift(agent);
    }
    delays_.clear();
    bool has_gained = false;
    for (std::size_t first = 0, end = 0; first < group_.size(); first = end) {
      TravelCost before = 0;
      for (; end < group_.size() && !outranks(group_[first], group_[end]); ++end)
        before += traveller(group_[end]).delay;
      // Lower priorities bear whatever a higher one gains by, and only the lowest in the group may lose for nothing.
      TravelCost limit = before + (end == group_.size() ? tolerance : 0);
      if (has_gained) limit = out_of_reach - 1;
      const auto after = plan_until(end, limit);
      if (!after) {
        undo();
        return false;
      }
      has_gained = has_gained || *after < before;
    }
    for (std::size_t i = 0; i < group_.size(); ++i) traveller(group_[i]).delay = delays_[i];
    return has_gained;
  }

  /// Plans the next agents of the group. Returns their delay, unless that would be over `limit`.
  std::optional<TravelCost> plan_until(std::size_t end, TravelCost limit) {
    TravelCost total = 0;
    while (delays_.size() < end) {
      const Agent agent = group_[delays_.size()];
      const auto delay = search_.replan(*plan_, agent, traveller(agent).destination, limit - total);
      if (!delay) return std::nullopt;
      plan_->enter(agent);
      total += delays_.emplace_back(*delay);
    }
    return total;
  }

  void undo() {
    for (std::size_t i = 0; i < delays_.size(); ++i) plan_->lift(group_[i]);
    for (auto old = old_paths_.begin(); const Agent agent : group_) {
      for (Vertex& vertex : plan_->path(agent)) vertex = *old++;
      plan_->enter(agent);
    }
  }

  const Network* network_;
  HorizonPlan<>* plan_;
  std::vector<Traveller>* travellers_;
  Random* random_;
  HorizonSearch<> search_;
  std::vector<Agent> group_;
  std::vector<Vertex> old_paths_;
  std::vector<TravelCost> delays_;  ///< Of those in the group that have their new paths.
};

}  // namespace kinopath::detail::mapf
