#pragma once

#include <algorithm>
#include <cstddef>
#include <deque>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/multiagent/detail/diagram.hpp>
#include <kinopath/multiagent/detail/joint_states.hpp>

namespace kinopath::detail::mapf {

/// A depth-first search of the product of some diagrams, for walks with no conflicts.
class DiagramProduct {
 public:
  DiagramProduct(Job& job, std::vector<const Diagram*> diagrams) : job_{&job}, diagrams_{std::move(diagrams)} {}

  [[nodiscard]] std::optional<Walks> find() {
    Time end = 0;
    for (const Diagram* diagram : diagrams_) {
      trail_.push_back(diagram->level(0)[0]);
      end = std::max(end, diagram->cost());
    }
    const std::size_t count = diagrams_.size();
    for (std::vector<std::size_t> tried{0}; trail_.size() < (end + 1) * count;) {
      const auto steps = job_->fleet.network.steps(trail_[trail_.size() - count]);
      if (tried.back() < steps.size()) {
        if (extend(steps[tried.back()++])) tried.push_back(0);
        continue;
      }
      tried.pop_back();
      trail_.pop_back();
      if (tried.empty()) return std::nullopt;
    }
    Walks walks(count);
    for (std::size_t i = 0; i < trail_.size(); ++i) walks[i % count].push_back(trail_[i]);
    for (Walk& walk : walks) trim(walk);
    return walks;
  }

 private:
  /// Moves the agent whose turn it is, unless that conflicts, or completes a state that has been tried.
  bool extend(Vertex to) {
    job_->tick();
    const std::size_t count = diagrams_.size();
    const std::size_t slot = trail_.size();
    const auto time = static_cast<Time>(slot / count);
    if (!diagrams_[slot % count]->holds(to, time)) return false;
    for (std::size_t other = time * count; other < slot; ++other) {
      if (trail_[other] == to || (trail_[other - count] == to && trail_[other] == trail_[slot - count])) return false;
    }
    if (slot % count == count - 1) {
      state_.assign(trail_.begin() + static_cast<std::ptrdiff_t>(time * count), trail_.end()).append({to, time});
      if (!seen_.insert(state_)) return false;
      job_->iterate();
    }
    trail_.push_back(to);
    return true;
  }

  Job* job_;
  std::vector<const Diagram*> diagrams_;
  std::vector<Vertex> trail_;  ///< Each agent's place, step after step.
  std::u32string state_;
  StateSet seen_;
};

/// The increasing cost tree search (Sharon, Stern, Goldenberg and Felner, 2013): tries costs for the agents in the
/// order of their total, and each pair of agents before all of them. It cannot tell that there is no plan.
[[nodiscard]] inline std::optional<Walks> cost_tree_walks(Job& job, const std::vector<Agent>& group) {
  std::map<std::pair<Agent, Time>, Diagram> diagrams;
  std::map<std::pair<const Diagram*, const Diagram*>, bool> passing;
  const auto attempt = [&](const std::vector<Time>& costs) -> std::optional<Walks> {
    std::vector<const Diagram*> all;
    for (std::size_t i = 0; i < group.size(); ++i) {
      const Diagram* next = &diagrams.try_emplace({group[i], costs[i]}, job, group[i], costs[i]).first->second;
      for (const Diagram* other : all) {
        const auto [verdict, is_new] = passing.try_emplace({other, next});
        if (is_new) verdict->second = DiagramProduct{job, {other, next}}.find().has_value();
        if (!verdict->second) return std::nullopt;
      }
      all.push_back(next);
    }
    return DiagramProduct{job, all}.find();
  };

  std::vector<Time> least(group.size(), job.lower_bound);
  for (std::size_t i = 0; i < group.size() && job.is_sum(); ++i) least[i] = job.shortest[group[i]];
  // With each node, the first agent whose cost may still rise, so that none is made twice.
  for (std::deque<std::pair<std::vector<Time>, std::size_t>> open{{least, 0}};; open.pop_front()) {
    job.iterate();
    auto& [costs, first] = open.front();
    if (auto walks = attempt(costs)) return walks;
    if (!job.is_sum()) open.emplace_back(std::vector<Time>(group.size(), costs[0] + 1), 0);
    for (std::size_t i = first; i < group.size() && job.is_sum(); ++i) ++open.emplace_back(costs, i).first[i];
  }
}

}  // namespace kinopath::detail::mapf
