#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include <kinopath/multiagent/detail/job.hpp>
#include <kinopath/search/detail/radix_queue.hpp>

namespace kinopath::detail::mapf {

/// Distances that charge for going against the other agents' routes and through busy places, so that one-way lanes form
/// (after Chen, Harabor, Li and Stuckey, 2024). The network must be two-way.
class Traffic {
 public:
  explicit Traffic(Job& job)
      : job_{&job},
        network_{&job.fleet.network},
        flows_(network_->edge_count()),
        loads_(network_->size()),
        routes_(job.fleet.agents()),
        guides_(job.fleet.agents()) {
    for (Vertex from = 0; from < network_->size(); ++from) {
      for (const Vertex to : network_->steps(from)) opposites_.push_back(network_->edge(to, from));
    }
    for (const Time length : job.shortest) mean_load_ += static_cast<float>(length) / static_cast<float>(loads_.size());
  }

  /// Routes each agent again, given the others. Returns each agent's distances.
  const std::vector<Distances>& settle() {
    for (Agent agent = 0; agent < routes_.size(); ++agent) {
      job_->check();
      count(routes_[agent], -1);
      route(agent);
      count(routes_[agent], 1);
    }
    return guides_;
  }

 private:
  static constexpr float plain_cost = 8;
  static constexpr float contraflow_cost = 16;  // Where all others go the other way.
  static constexpr float crowding_cost = 2;     // At a vertex with the mean load.

  void count(const Walk& route, float change) {
    for (std::size_t i = 1; i < route.size(); ++i) {
      flows_[network_->edge(route[i - 1], route[i])] += change;
      loads_[route[i]] += change;
    }
  }

  void route(Agent agent) {
    Distances& guide = guides_[agent];
    guide.assign(network_->size(), unreachable);
    std::vector<Vertex> onward(network_->size(), no_id);
    guide[job_->fleet.goals[agent]] = 0;
    open_.clear();
    for (open_.push(0, job_->fleet.goals[agent]); !open_.empty(); job_->tick()) {
      const Vertex to = open_.pop();
      const float base = plain_cost + crowding_cost * loads_[to] / mean_load_ + static_cast<float>(guide[to]);
      for (std::uint32_t back = network_->first_edge(to); const Vertex from : network_->neighbours(to)) {
        const float against = flows_[back] / (flows_[back] + flows_[opposites_[back]] + 1);
        const auto cost = static_cast<std::uint16_t>(std::min(base + contraflow_cost * against, unreachable - 1.0F));
        ++back;
        if (cost >= guide[from]) continue;
        open_.push(guide[from] = cost, from);
        onward[from] = to;
      }
    }
    routes_[agent].clear();
    for (Vertex at = job_->fleet.starts[agent]; at != no_id; at = onward[at]) routes_[agent].push_back(at);
  }

  Job* job_;
  const Network* network_;
  std::vector<std::uint32_t> opposites_;
  std::vector<float> flows_;
  std::vector<float> loads_;
  float mean_load_ = 1;
  Walks routes_;
  std::vector<Distances> guides_;
  RadixQueue<std::uint32_t> open_;
};

}  // namespace kinopath::detail::mapf
