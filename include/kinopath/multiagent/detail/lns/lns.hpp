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
#include <kinopath/multiagent/detail/lns/workers.hpp>

namespace kinopath::detail::mapf {

/// Improves the context's best plan in place.
template <class = void>
class Lns {
 public:
  Lns(SolverContext& context, Workers<>& workers)
      : context_{&context}, workers_{&workers}, paths_{&*context.best}, table_{context.fleet.network.size()} {
    for (Agent agent = 0; agent < paths_->size(); ++agent) table_.add(agent, (*paths_)[agent]);
  }

  /// One batch of repairs.
  void step() {
    std::vector<std::size_t> arms(workers_->take_iterations(workers_->batch_size()));
    for (std::size_t& arm : arms) arm = choose_arm();
    weigh_delays();
    std::vector<Repair> repairs = workers_->run(arms.size(), [&](Worker<>& worker, std::size_t i) {
      return replan(worker,
                    choose_neighbourhood(worker.context, static_cast<Kind>(arms[i] % kinds), sizes[arms[i] / kinds]));
    });
    bool has_gained = false;
    for (std::size_t i = 0; i < arms.size(); ++i) {
      const Time gain = apply(repairs[i]);
      arms_[arms[i]].record(gain, repairs[i].work);
      has_gained = has_gained || gain > 0;
    }
    if (has_gained) context_->report();
  }

 private:
  enum class Kind : std::uint8_t { agent_based, map_based, random };

  static constexpr std::size_t kinds = 3;
  static constexpr std::array<std::size_t, 5> sizes{1, 2, 4, 8, 16};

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

  /// An agent weighs its delay. For the makespan, only the last to finish count. With priorities, half of the batches
  /// serve only the delayed agents down to one of them, taken at random.
  void weigh_delays() {
    makespan_ = 0;
    if (!context_->is_sum()) makespan_ = context_->total(*paths_);
    std::uint32_t last_rank = no_id;
    if (context_->has_priorities() && context_->random.index(2) == 0) last_rank = draw_high_rank();
    delay_sums_.clear();
    std::uint64_t sum = 0;
    for (Agent agent = 0; agent < paths_->size(); ++agent) {
      if (cost_of((*paths_)[agent]) >= makespan_ && context_->ranks[agent] <= last_rank) sum += delay_of(agent);
      delay_sums_.push_back(sum);
    }
  }

  /// The highest rank that has a delay, or now and then a lower one.
  [[nodiscard]] std::uint32_t draw_high_rank() {
    std::uint32_t rank = no_id - 1;
    for (Agent agent = 0; agent < paths_->size(); ++agent) {
      if (delay_of(agent) > 0) rank = std::min(rank, context_->ranks[agent]);
    }
    while (rank < no_id && context_->random.index(4) == 0) ++rank;
    return rank;
  }

  [[nodiscard]] Time delay_of(Agent agent) const { return cost_of((*paths_)[agent]) - context_->shortest[agent]; }

  /// In proportion to its weight.
  [[nodiscard]] Agent delayed_agent(Random& random) const {
    if (delay_sums_.back() == 0) return 0;
    const auto drawn = std::upper_bound(delay_sums_.begin(), delay_sums_.end(), random.index(delay_sums_.back()));
    return static_cast<Agent>(drawn - delay_sums_.begin());
  }

  [[nodiscard]] std::vector<Agent> draw_agents(SolverContext& local, Kind kind, std::size_t size) const {
    Neighbourhoods groups{local, *paths_, table_};
    if (kind == Kind::agent_based) return groups.around_agent(delayed_agent(local.random), size);
    if (kind == Kind::map_based) return groups.around_place(delayed_agent(local.random), size);
    return groups.at_random(size);
  }

  /// In the order in which to plan them: by priority, and then at random, but half of the time the delayed agent first.
  [[nodiscard]] std::vector<Agent> choose_neighbourhood(SolverContext& local, Kind kind, std::size_t size) const {
    std::vector<Agent> group = draw_agents(local, kind, size);
    const Agent delayed = group[0];
    local.shuffle(group);
    if (kind == Kind::agent_based && local.random.index(2) == 0)
      std::iter_swap(group.begin(), std::find(group.begin(), group.end(), delayed));
    local.sort_by_rank(group);
    return group;
  }

  /// Looks for new paths that cost no more, and gives up as soon as they must. Once the agents of one priority have
  /// gained, those below them may lose.
  [[nodiscard]] Repair replan(Worker<>& worker, const std::vector<Agent>& group) const {
    worker.begin(table_, group);
    bool has_gained = false;
    for (std::size_t first = 0, end = 0; first < group.size(); first = end) {
      Time delay = 0;
      for (; end < group.size() && context_->ranks[group[end]] == context_->ranks[group[first]]; ++end)
        delay += delay_of(group[end]);
      Time spare = has_gained ? forever / 2 : delay;
      for (std::size_t i = first; i < end; ++i) {
        const Time shortest = context_->shortest[group[i]];
        const Time latest = context_->is_sum() ? shortest + spare : std::max(makespan_ - 1, shortest);
        const Path* path = worker.plan_next(Aim::no_conflicts, latest);
        if (path == nullptr) return worker.give_up();
        spare = latest - cost_of(*path);
      }
      has_gained = spare > 0;
    }
    return worker.accept();
  }

  [[nodiscard]] bool has_conflict(const Repair& repair) const {
    bool has_any = false;
    for (std::size_t i = 0; i < repair.group.size() && !has_any; ++i) {
      table_.for_each_conflict(repair.group[i], repair.paths[i], [&](const Conflict& conflict) {
        has_any = has_any || !contains(repair.group, conflict.second);
      });
    }
    return has_any;
  }

  /// Unless an earlier repair of its batch has spoilt it. Returns the steps saved, for the highest priority that saves.
  Time apply(Repair& repair) {
    const std::vector<Agent>& group = repair.group;
    if (repair.paths.empty()) return 0;
    const auto before = context_->costs_by_rank(group, [&](std::size_t i) { return cost_of((*paths_)[group[i]]); });
    const auto after = context_->costs_by_rank(group, [&](std::size_t i) { return cost_of(repair.paths[i]); });
    if ((context_->is_sum() && after > before) || has_conflict(repair)) return 0;
    const Time makespan = context_->is_sum() ? 0 : context_->total(*paths_);
    if (!context_->is_sum() && after[0] > makespan) return 0;
    for (std::size_t i = 0; i < group.size(); ++i) {
      Path& path = (*paths_)[group[i]];
      if (path == repair.paths[i]) continue;
      table_.remove(group[i], path);
      path = std::move(repair.paths[i]);
      table_.add(group[i], path);
    }
    if (!context_->is_sum()) return makespan - context_->total(*paths_);
    const auto [old_cost, new_cost] = std::mismatch(before.begin(), before.end(), after.begin());
    return old_cost == before.end() ? 0 : *old_cost - *new_cost;
  }

  SolverContext* context_;
  Workers<>* workers_;
  Paths* paths_;
  ReservationTable<> table_;
  std::array<Arm, kinds * sizes.size()> arms_{};
  Time makespan_ = 0;                      ///< Only where it is the objective.
  std::vector<std::uint64_t> delay_sums_;  ///< Of the weights of the agents up to each.
};

template <class = void>
void solve_by_lns(SolverContext& context) {
  Workers workers{context};
  for (Lns2 repair{context, workers}; !repair.step();) {
  }
  if (context.is_over()) return;
  Lns lns{context, workers};
  while (!context.is_over()) lns.step();
}

}  // namespace kinopath::detail::mapf
