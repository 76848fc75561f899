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
#include <kinopath/multiagent/detail/lns/workers.hpp>

namespace kinopath::detail::mapf {

template <class = void>
class Lns2 {
 public:
  Lns2(SolverContext& context, Workers<>& workers)
      : context_{&context},
        workers_{&workers},
        paths_(context.fleet.agents()),
        table_{context.fleet.network.size()},
        unplaced_{context.nearest_first()} {
    context.sort_by_rank(unplaced_);
    std::reverse(unplaced_.begin(), unplaced_.end());
  }

  /// One batch. True when it is over: the context has been offered a plan with no conflicts, or the budget is cut
  /// short.
  [[nodiscard]] bool step() {
    if (!unplaced_.empty()) {
      place_next_agents();
    } else if (conflicts_ == 0) {
      context_->offer(paths_);
      return true;
    } else {
      repair_conflicts();
    }
    if (context_->is_spent() && !context_->best) note_conflicts();
    return context_->was_cut_short();
  }

 private:
  void place_next_agents() {
    constexpr std::size_t shrinking = 4;  // Agents of one batch do not see each other, so these batches are smaller.
    const std::size_t count = std::min(workers_->batch_size() / shrinking + 1, unplaced_.size());
    std::vector<Repair> repairs = workers_->run(count, [&](Worker<>& worker, std::size_t i) {
      const Agent agent = unplaced_[unplaced_.size() - 1 - i];
      worker.begin(table_, {agent});
      worker.plan_next(Aim::fewest_conflicts, deadline_for(agent, context_->shortest[agent]));
      return worker.accept();
    });
    unplaced_.resize(unplaced_.size() - count);
    for (Repair& repair : repairs) {
      if (!repair.paths.empty()) place(repair.group[0], std::move(repair.paths[0]));
    }
  }

  void repair_conflicts() {
    constexpr std::size_t conflicts_per_repair = 4;  // With fewer, the repairs of a batch would mend the same ones.
    const std::size_t wanted = std::min(workers_->batch_size(), conflicts_ / conflicts_per_repair + 1);
    std::vector<Agent> culprits(workers_->take_iterations(wanted));
    for (Agent& culprit : culprits) culprit = agent_in_conflict();
    std::vector<Repair> repairs = workers_->run(culprits.size(), [&](Worker<>& worker, std::size_t i) {
      return replan(worker, choose_neighbourhood(worker.context, culprits[i]));
    });
    for (Repair& repair : repairs) apply(repair);
  }

  /// In the order in which to plan them.
  [[nodiscard]] std::vector<Agent> choose_neighbourhood(SolverContext& local, Agent culprit) const {
    constexpr std::size_t size_count = 3;        // 2, 4 or 8 agents.
    constexpr std::size_t agent_based_odds = 4;  // One in so many looks for agents in the way, not in conflict.
    Neighbourhoods groups{local, paths_, table_};
    const std::size_t size = std::size_t{2} << local.random.index(size_count);
    const bool is_agent_based = local.random.index(agent_based_odds) == 0;
    std::vector<Agent> group =
        is_agent_based ? groups.around_agent(culprit, size) : groups.around_conflict(culprit, size);
    local.shuffle(group);
    return group;
  }

  /// Gives up as soon as the new paths have more conflicts than the old.
  [[nodiscard]] Repair replan(Worker<>& worker, const std::vector<Agent>& group) const {
    std::size_t before = 0;
    for (const Agent agent : group) {
      table_.for_each_conflict(agent, paths_[agent], [&](const Conflict& conflict) {
        if (agent < conflict.second || !contains(group, conflict.second)) ++before;
      });
    }
    worker.begin(table_, group);
    constexpr std::size_t unhurried_odds = 10;  // One repair in so many may take any time to avoid a conflict.
    const bool is_unhurried = worker.context.random.index(unhurried_odds) == 0;
    for (std::size_t i = 0, after = 0; i < group.size(); ++i) {
      const Time latest = is_unhurried ? forever - 1 : deadline_for(group[i], cost_of(paths_[group[i]]));
      if (worker.plan_next(Aim::fewest_conflicts, latest) == nullptr) return worker.give_up();
      after += worker.conflicts_of_latest();
      if (after > before) return worker.give_up();
    }
    return worker.accept();
  }

  /// Unless it now adds conflicts, as it may after an earlier repair of its batch.
  void apply(Repair& repair) {
    const auto exchange_paths = [&] {
      for (std::size_t i = 0; i < repair.paths.size(); ++i) {
        Path old = lift(repair.group[i]);
        place(repair.group[i], std::exchange(repair.paths[i], std::move(old)));
      }
    };
    const std::size_t before = conflicts_;
    exchange_paths();
    if (conflicts_ > before) exchange_paths();
  }

  /// For an agent that has a path of some cost. With none, a search that cannot avoid a conflict floods the whole map.
  [[nodiscard]] Time deadline_for(Agent agent, Time cost) const {
    constexpr Time slack = 56;  // In steps: enough to go round a blocked aisle.
    for (const auto& visit : table_.at(context_->fleet.goals[agent])) {
      if (visit.end < forever) cost = std::max(cost, visit.end);
    }
    return cost + slack;
  }

  void note_conflicts() {
    std::vector<Deadlock::Member> members;
    for (Agent agent = 0; agent < paths_.size(); ++agent) {
      table_.for_each_conflict(agent, paths_[agent], [&](const Conflict& conflict) {
        if (members.empty() || members.back().agent != agent) members.push_back({agent, conflict.vertex});
      });
    }
    context_->note_jam(std::move(members));
  }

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
  Workers<>* workers_;
  Paths paths_;
  ReservationTable<> table_;
  std::vector<Agent> unplaced_;  ///< The last is the next.
  std::vector<Agent> suspects_;
  std::size_t conflicts_ = 0;
};

}  // namespace kinopath::detail::mapf
