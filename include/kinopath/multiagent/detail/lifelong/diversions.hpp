#pragma once

// PIBT can go round in circles where the graph is a tree, as it is in dead ends. So agents near one that is stuck are
// sent off to places nearby, chosen at random, for a few steps. They then come back to their work in another order.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include <kinopath/multiagent/detail/lifelong/guidance.hpp>
#include <kinopath/multiagent/detail/lifelong/horizon_plan.hpp>

namespace kinopath::detail::mapf {

template <class = void>
class Diversions {
 public:
  /// All three must outlive it.
  Diversions(const RoadLayout<>& roads, Guidance<>& guidance, Random& random, std::size_t agents)
      : roads_{&roads}, guidance_{&guidance}, random_{&random}, diversions_(agents), is_seen_(roads.network.size()) {}

  /// That of its diversion, or else its own.
  [[nodiscard]] Destination destination(Agent agent) const {
    if (is_diverted(agent)) return {diversions_[agent].target, &diversions_[agent].table};
    if (guidance_->table(agent) == nullptr) return {};
    return {guidance_->goal(agent), guidance_->table(agent)};
  }

  [[nodiscard]] bool is_diverted(Agent agent) const { return diversions_[agent].target != no_id; }

  /// To a place from which its own goal is still in reach, and if it can be, outside the dead ends.
  void divert(Agent agent, Vertex place) {
    constexpr std::size_t least_choice = 8;  // Of the vertices nearest to it. Each of four sizes is twice the last.
    constexpr Time spare_steps = 16;
    const CostToGo* own = guidance_->table(agent);
    const auto is_trap = [&](Vertex vertex) { return own != nullptr && own->at(vertex) == out_of_reach; };
    const std::vector<Vertex> choices = nearest(place, least_choice << random_->index(4), [&](Vertex vertex) {
      return vertex != place && roads_->way_out[vertex] == no_id && !is_trap(vertex);
    });
    if (choices.empty()) return;
    Diversion& diversion = diversions_[agent];
    diversion.target = choices[random_->index(choices.size())];
    diversion.table = guidance_->traffic().costs_to(diversion.target, place);
    diversion.steps_left = cost_of(guidance_->traffic().route_from(place, diversion.table)) + spare_steps;
  }

  void cancel(Agent agent) { diversions_[agent] = {}; }

  /// To call after each step. Returns whether the agent's diversion has ended.
  bool advance(Agent agent, Vertex place) {
    Diversion& diversion = diversions_[agent];
    if (!is_diverted(agent) || (place != diversion.target && --diversion.steps_left > 0)) return false;
    cancel(agent);
    return true;
  }

  /// So many of the vertices that pass a test, by breadth-first search.
  template <class Test>
  [[nodiscard]] std::vector<Vertex> nearest(Vertex root, std::size_t count, const Test& passes) {
    std::vector<Vertex> seen{root};
    std::vector<Vertex> found;
    is_seen_[root] = true;
    for (std::size_t i = 0; i < seen.size() && found.size() < count; ++i) {
      if (passes(seen[i])) found.push_back(seen[i]);
      for (const Vertex next : roads_->network.neighbours(seen[i])) {
        if (!is_seen_[next]) seen.push_back(next);
        is_seen_[next] = true;
      }
    }
    for (const Vertex vertex : seen) is_seen_[vertex] = false;
    return found;
  }

 private:
  struct Diversion {
    Vertex target = no_id;
    CostToGo table{};
    Time steps_left = 0;
  };

  const RoadLayout<>* roads_;
  Guidance<>* guidance_;
  Random* random_;
  std::vector<Diversion> diversions_;
  std::vector<bool> is_seen_;
};

}  // namespace kinopath::detail::mapf
