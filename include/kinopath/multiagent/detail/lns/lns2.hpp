#pragma once

// MAPF-LNS2 (Li, Chen, Harabor, Stuckey and Koenig, 2022): start from paths that may conflict, and plan a few agents at
// a time again, until none does.
//
// Invariant: the number of conflicts never rises. The paper counts pairs of agents that conflict, and learns which
// neighbourhoods to choose; ours counts conflicts, and draws neighbourhoods with fixed odds.

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include <kinopath/multiagent/detail/lns/neighbourhoods.hpp>
#include <kinopath/multiagent/detail/low_level/sipp.hpp>

namespace kinopath::detail::mapf {

template <class = void>
class Lns2 {
 public:
  Lns2(SolverContext& context, Sipp& sipp)
      : context_{&context},
        sipp_{&sipp},
        paths_(context.fleet.agents()),
        table_{context.fleet.network.size()},
        groups_{context, paths_, table_},
        suspects_{context.nearest_first()} {
    std::reverse(suspects_.begin(), suspects_.end());
  }

  /// True when it is over: the context has been offered a plan with no conflicts, or the budget is cut short.
  [[nodiscard]] bool step() {
    if (unplaced_ > 0) {
      plan(suspects_[--unplaced_]);
    } else if (conflicts_ == 0) {
      context_->offer(paths_);
      return true;
    } else if (context_->next_iteration()) {
      replan(choose_neighbourhood());
    }
    return context_->was_cut_short();
  }

 private:
  /// In the order in which to plan them.
  std::vector<Agent> choose_neighbourhood() {
    constexpr std::size_t size_count = 3;        // 2, 4 or 8 agents.
    constexpr std::size_t agent_based_odds = 4;  // One in so many looks for agents in the way, not in conflict.
    const Agent culprit = agent_in_conflict();
    const std::size_t size = std::size_t{2} << context_->random.index(size_count);
    const bool is_agent_based = context_->random.index(agent_based_odds) == 0;
    std::vector<Agent> group =
        is_agent_based ? groups_.around_agent(culprit, size) : groups_.around_conflict(culprit, size);
    context_->shuffle(group);
    return group;
  }

  /// Keeps the new paths unless they have more conflicts.
  void replan(const std::vector<Agent>& group) {
    const std::size_t before = conflicts_;
    Paths old;
    for (const Agent agent : group) old.push_back(lift(agent));
    for (std::size_t i = 0; i < group.size() && conflicts_ <= before; ++i) plan(group[i]);
    if (conflicts_ <= before) return;
    for (const Agent agent : group) lift(agent);
    for (std::size_t i = 0; i < group.size(); ++i) place(group[i], std::move(old[i]));
  }

  void plan(Agent agent) { place(agent, sipp_->find({agent, Aim::fewest_conflicts, &table_})); }

  [[nodiscard]] std::size_t conflicts_of(Agent agent) const {
    std::size_t count = 0;
    table_.for_each_conflict(agent, paths_[agent], [&](const Conflict& /*conflict*/) { ++count; });
    return count;
  }

  Agent agent_in_conflict() {
    while (true) {
      if (suspects_.empty()) {
        suspects_ = context_->all_agents();
        context_->shuffle(suspects_);
      }
      const Agent agent = suspects_.back();
      suspects_.pop_back();
      if (conflicts_of(agent) > 0) return agent;
    }
  }

  void place(Agent agent, Path path) {
    paths_[agent] = std::move(path);
    table_.add(agent, paths_[agent]);
    conflicts_ += conflicts_of(agent);
  }

  Path lift(Agent agent) {
    conflicts_ -= conflicts_of(agent);
    table_.remove(agent, paths_[agent]);
    return std::exchange(paths_[agent], {});
  }

  SolverContext* context_;
  Sipp* sipp_;
  Paths paths_;
  ReservationTable<> table_;
  Neighbourhoods<> groups_;
  std::vector<Agent> suspects_;
  std::size_t unplaced_ = suspects_.size();
  std::size_t conflicts_ = 0;
};

}  // namespace kinopath::detail::mapf
