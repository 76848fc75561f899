#pragma once

// Guidance for PIBT by traffic flow optimisation (after Chen, Harabor, Li and Stuckey, 2024): distances that charge for
// going against the other agents' routes and through busy places, so that one-way lanes form.
//
// Invariant: the flows and loads count each agent's latest route. The paper guides an agent back to its route; ours
// keeps the whole table of costs to its goal. The network must be two-way.

#include <algorithm>
#include <cstdint>
#include <vector>

#include <kinopath/multiagent/detail/solver_context.hpp>
#include <kinopath/search/detail/radix_queue.hpp>

namespace kinopath::detail::mapf {

template <class = void>
class TrafficGuidance {
 public:
  explicit TrafficGuidance(SolverContext& context)
      : context_{&context},
        network_{&context.fleet.network},
        flows_(network_->edge_count()),
        loads_(network_->size()),
        routes_(context.fleet.agents()),
        guides_(context.fleet.agents()) {
    for (Vertex from = 0; from < network_->size(); ++from) {
      for (const Vertex to : network_->steps(from)) opposites_.push_back(network_->edge(to, from));
    }
    for (const Time length : context.shortest)
      mean_load_ += static_cast<float>(length) / static_cast<float>(loads_.size());
  }

  /// Routes each agent again, given the others. Returns each agent's distances, which are unfinished if the budget is
  /// cut short.
  const std::vector<Distances>& settle() {
    for (Agent agent = 0; agent < routes_.size(); ++agent) {
      if (context_->is_spent()) break;
      count(routes_[agent], -1);
      route(agent);
      count(routes_[agent], 1);
    }
    return guides_;
  }

 private:
  static constexpr float plain_cost = 8;        // Of a step. Above 1, so that whole numbers can hold the surcharges.
  static constexpr float contraflow_cost = 16;  // Where all others go the other way.
  static constexpr float crowding_cost = 2;     // At a vertex with the mean load.

  void count(const Path& route, float change) {
    for (std::size_t i = 1; i < route.size(); ++i) {
      flows_[network_->edge(route[i - 1], route[i])] += change;
      loads_[route[i]] += change;
    }
  }

  /// Dijkstra's search from the goal, with the guide itself for its labels.
  void route(Agent agent) {
    Distances& guide = guides_[agent];
    guide.assign(network_->size(), unreachable);
    std::vector<Vertex> onward(network_->size(), no_id);
    guide[context_->fleet.goals[agent]] = 0;
    open_.clear();
    open_.push(0, context_->fleet.goals[agent]);
    while (!open_.empty()) {
      if (!context_->next_work()) return;
      const Vertex to = open_.pop();
      const float base = plain_cost + crowding_cost * loads_[to] / mean_load_ + static_cast<float>(guide[to]);
      for (std::uint32_t back = network_->first_edge(to); const Vertex from : network_->neighbours(to)) {
        const float against = flows_[back] / (flows_[back] + flows_[opposites_[back]] + 1);
        const auto cost = static_cast<std::uint16_t>(std::min(base + contraflow_cost * against, unreachable - 1.0F));
        ++back;
        if (cost >= guide[from]) continue;
        guide[from] = cost;
        open_.push(cost, from);
        onward[from] = to;
      }
    }
    routes_[agent].clear();
    for (Vertex at = context_->fleet.starts[agent]; at != no_id; at = onward[at]) routes_[agent].push_back(at);
  }

  SolverContext* context_;
  const Network* network_;
  std::vector<std::uint32_t> opposites_;
  std::vector<float> flows_;
  std::vector<float> loads_;
  float mean_load_ = 1;
  Paths routes_;
  std::vector<Distances> guides_;
  RadixQueue<std::uint32_t> open_;
};

}  // namespace kinopath::detail::mapf
