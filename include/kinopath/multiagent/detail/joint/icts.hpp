#pragma once

// The increasing cost tree search, ICTS (Sharon, Stern, Goldenberg and Felner, 2013): try costs for the agents in the
// order of their total, and for each vector of costs search the product of their MDDs. Each pair of agents is tried
// before all of them, which is the paper's simple pairwise pruning.
//
// Invariant: no cheaper vector has a plan, so the first plan is optimal. It cannot tell that there is none.

#include <algorithm>
#include <cstddef>
#include <deque>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/multiagent/detail/joint/joint_states.hpp>
#include <kinopath/multiagent/detail/low_level/mdd.hpp>

namespace kinopath::detail::mapf {

/// A depth-first search of the product of some MDDs, for paths with no conflicts.
template <class = void>
class JointMddSearch {
 public:
  JointMddSearch(SolverContext& context, std::vector<const Mdd*> mdds)
      : context_{&context}, mdds_{std::move(mdds)}, seen_{context} {}

  /// Nothing if there are none, or if the budget is cut short.
  [[nodiscard]] std::optional<Paths> find() {
    Time end = 0;
    for (const Mdd* mdd : mdds_) {
      trail_.push_back(mdd->level(0)[0]);
      end = std::max(end, mdd->cost());
    }
    const std::size_t count = mdds_.size();
    for (std::vector<std::size_t> tried{0}; trail_.size() < (end + 1) * count;) {
      if (context_->was_cut_short()) return std::nullopt;
      const auto steps = context_->fleet.network.steps(trail_[trail_.size() - count]);
      if (tried.back() < steps.size()) {
        if (extend(steps[tried.back()++])) tried.push_back(0);
        continue;
      }
      tried.pop_back();
      trail_.pop_back();
      if (tried.empty()) return std::nullopt;
    }
    Paths paths(count);
    for (std::size_t i = 0; i < trail_.size(); ++i) paths[i % count].push_back(trail_[i]);
    for (Path& path : paths) trim(path);
    return paths;
  }

 private:
  /// Moves the agent whose turn it is, unless that conflicts, or completes a state that has been tried.
  bool extend(Vertex to) {
    if (!context_->next_work()) return false;
    const std::size_t count = mdds_.size();
    const std::size_t slot = trail_.size();
    const auto time = static_cast<Time>(slot / count);
    if (!mdds_[slot % count]->holds(to, time)) return false;
    for (std::size_t other = time * count; other < slot; ++other) {
      if (trail_[other] == to || (trail_[other - count] == to && trail_[other] == trail_[slot - count])) return false;
    }
    if (slot % count == count - 1) {
      state_.assign(trail_.begin() + static_cast<std::ptrdiff_t>(time * count), trail_.end()).append({to, time});
      if (!seen_.insert(state_) || !context_->next_iteration()) return false;
    }
    trail_.push_back(to);
    return true;
  }

  SolverContext* context_;
  std::vector<const Mdd*> mdds_;
  std::vector<Vertex> trail_;  ///< Each agent's place, step after step.
  std::u32string state_;
  StateSet<> seen_;
};

template <class = void>
class Icts {
 public:
  Icts(SolverContext& context, const std::vector<Agent>& group) : context_{&context}, group_{&group} {}

  /// Nothing only if the budget is cut short.
  [[nodiscard]] std::optional<Paths> solve() {
    for (open_.push_back(root()); context_->next_iteration(); open_.pop_front()) {
      if (auto paths = search_low_level(open_.front().costs)) return paths;
      push_children(open_.front());
    }
    return std::nullopt;
  }

 private:
  struct Node {
    std::vector<Time> costs;
    std::size_t first_to_rise = 0;  ///< The costs before it are final, so that no node is made twice.
  };

  [[nodiscard]] Node root() const {
    Node node;
    for (const Agent agent : *group_)
      node.costs.push_back(context_->is_sum() ? context_->shortest[agent] : context_->lower_bound());
    return node;
  }

  void push_children(const Node& node) {
    if (!context_->is_sum()) {
      open_.push_back({std::vector<Time>(node.costs.size(), node.costs[0] + 1)});
      return;
    }
    for (std::size_t i = node.first_to_rise; i < node.costs.size(); ++i) {
      open_.push_back({node.costs, i});
      ++open_.back().costs[i];
    }
  }

  [[nodiscard]] std::optional<Paths> search_low_level(const std::vector<Time>& costs) {
    std::vector<const Mdd*> all;
    for (std::size_t i = 0; i < costs.size(); ++i) {
      const Agent agent = (*group_)[i];
      const Mdd* next = &mdds_.try_emplace({agent, costs[i]}, *context_, agent, costs[i]).first->second;
      if (context_->was_cut_short()) return std::nullopt;
      for (const Mdd* other : all) {
        if (!can_pass(other, next)) return std::nullopt;
      }
      all.push_back(next);
    }
    return JointMddSearch{*context_, all}.find();
  }

  [[nodiscard]] bool can_pass(const Mdd* first, const Mdd* second) {
    const auto [verdict, is_new] = verdicts_.try_emplace({first, second});
    if (is_new) verdict->second = JointMddSearch{*context_, {first, second}}.find().has_value();
    return verdict->second;
  }

  SolverContext* context_;
  const std::vector<Agent>* group_;
  std::deque<Node> open_;
  std::map<std::pair<Agent, Time>, Mdd> mdds_;
  std::map<std::pair<const Mdd*, const Mdd*>, bool> verdicts_;
};

template <class = void>
[[nodiscard]] std::optional<Paths> icts_paths(SolverContext& context, const std::vector<Agent>& group) {
  return Icts{context, group}.solve();
}

}  // namespace kinopath::detail::mapf
