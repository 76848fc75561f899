#pragma once

// MAPF-LNS, large neighbourhood search (Li, Chen, Harabor, Stuckey and Koenig, 2021): take a few agents out of the best
// plan, plan them again one after another, and keep the result if it costs no more.
//
// Invariant: between steps the plan has no conflicts. The paper adapts the kind of neighbourhood to its gains; ours is
// a bandit over kinds and sizes, which favours those that have lately gained the most for their work.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include <kinopath/multiagent/detail/lns/lns2.hpp>
#include <kinopath/multiagent/detail/lns/neighbourhoods.hpp>
#include <kinopath/multiagent/detail/low_level/sipp.hpp>

namespace kinopath::detail::mapf {

/// Improves the context's best plan in place.
template <class = void>
class Lns {
 public:
  Lns(SolverContext& context, Sipp& sipp)
      : context_{&context},
        sipp_{&sipp},
        paths_{&*context.best},
        table_{context.fleet.network.size()},
        groups_{context, *paths_, table_} {
    for (Agent agent = 0; agent < paths_->size(); ++agent) table_.add(agent, (*paths_)[agent]);
  }

  void step() {
    if (!context_->next_iteration()) return;
    const std::size_t arm = choose_arm();
    const std::uint64_t work_before = context_->work;
    const Time gain = replan(choose_neighbourhood(static_cast<Kind>(arm % kinds), sizes[arm / kinds]));
    arms_[arm].record(gain, context_->work - work_before);
    if (gain > 0) context_->report();
  }

 private:
  enum class Kind : std::uint8_t { agent_based, map_based, random };

  static constexpr std::size_t kinds = 3;
  static constexpr std::array<std::size_t, 4> sizes{2, 4, 8, 16};

  /// What one kind and size of neighbourhood has lately done.
  struct Arm {
    double gain = 1;
    double work = 1;

    void record(Time new_gain, std::uint64_t new_work) {
      constexpr double decay = 0.99;           // It remembers about a hundred steps.
      constexpr std::uint64_t overhead = 100;  // The work of a step outside its searches.
      gain = decay * gain + new_gain;
      work = decay * work + static_cast<double>(new_work + overhead);
    }

    [[nodiscard]] double weight() const {
      constexpr double least_gain = 0.1;  // So that when nothing gains, the cheap arms are favoured.
      const double rate = (gain + least_gain) / work;
      return rate * rate;
    }
  };

  std::size_t choose_arm() {
    constexpr std::size_t exploration_odds = 20;  // One choice in so many ignores the weights.
    std::size_t chosen = context_->random.index(arms_.size());
    if (context_->random.index(exploration_odds) == 0) return chosen;
    double weights = 0;
    for (std::size_t i = 0; i < arms_.size(); ++i) {
      const double weight = arms_[i].weight();
      weights += weight;
      if (context_->random.uniform() * weights <= weight) chosen = i;
    }
    return chosen;
  }

  std::vector<Agent> draw_agents(Kind kind, std::size_t size) {
    if (kind == Kind::agent_based) return groups_.around_agent(groups_.delayed_agent(), size);
    if (kind == Kind::map_based) return groups_.around_place(groups_.delayed_agent(), size);
    return groups_.at_random(size);
  }

  /// In the order in which to plan them: at random, but half of the time the delayed agent goes first.
  std::vector<Agent> choose_neighbourhood(Kind kind, std::size_t size) {
    std::vector<Agent> group = draw_agents(kind, size);
    const Agent delayed = group[0];
    context_->shuffle(group);
    if (kind == Kind::agent_based && context_->random.index(2) == 0)
      std::iter_swap(group.begin(), std::find(group.begin(), group.end(), delayed));
    return group;
  }

  /// Keeps new paths that cost no more, and gives up as soon as they must. Returns the steps saved.
  Time replan(const std::vector<Agent>& group) {
    Time makespan = 0;  // Only where it is the objective.
    if (!context_->is_sum()) makespan = context_->total(*paths_);
    Time before = 0;
    Time spare = 0;
    for (const Agent agent : group) {
      table_.remove(agent, (*paths_)[agent]);
      before += cost_of((*paths_)[agent]);
      spare += cost_of((*paths_)[agent]) - context_->shortest[agent];
    }
    Paths fresh;
    Time after = 0;
    for (const Agent agent : group) {
      Time latest = context_->shortest[agent] + spare;
      if (!context_->is_sum()) latest = std::max(makespan - 1, context_->shortest[agent]);
      Path path = sipp_->find({.agent = agent, .aim = Aim::no_conflicts, .others = &table_, .latest = latest});
      if (path.empty()) break;
      spare = latest - cost_of(path);
      after += cost_of(path);
      table_.add(agent, fresh.emplace_back(std::move(path)));
    }
    if (fresh.size() == group.size()) {
      for (std::size_t i = 0; i < group.size(); ++i) (*paths_)[group[i]] = std::move(fresh[i]);
      if (context_->is_sum()) return before - after;
      return makespan - context_->total(*paths_);
    }
    for (std::size_t i = 0; i < fresh.size(); ++i) table_.remove(group[i], fresh[i]);
    for (const Agent agent : group) table_.add(agent, (*paths_)[agent]);
    return 0;
  }

  SolverContext* context_;
  Sipp* sipp_;
  Paths* paths_;
  ReservationTable<> table_;
  Neighbourhoods<> groups_;
  std::array<Arm, kinds * sizes.size()> arms_{};
};

template <class = void>
void solve_by_lns(SolverContext& context) {
  Sipp sipp{context};
  for (Lns2 repair{context, sipp}; !repair.step();) {
  }
  if (context.is_over()) return;
  Lns lns{context, sipp};
  while (!context.is_over()) lns.step();
}

}  // namespace kinopath::detail::mapf
