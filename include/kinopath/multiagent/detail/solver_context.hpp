#pragma once

// What every solver works with: the instance, the budget, distances, the best plan so far, and what has been proved.
//
// Invariant: once the budget has cut a search short, nothing more is recorded here. So whatever an unfinished search
// hands back, it cannot become a plan, a lower bound, or a proof that there is no plan.

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/core/detail/parallel.hpp>
#include <kinopath/multiagent/detail/distance_sweeps.hpp>
#include <kinopath/multiagent/detail/instance.hpp>
#include <kinopath/multiagent/detail/work_meter.hpp>
#include <kinopath/multiagent/options.hpp>

namespace kinopath::detail::mapf {

/// Why some agents did not come to their goals.
struct Deadlock {
  enum class Cause : std::uint8_t {
    no_way,    ///< Each cannot get from its place to its next stop, even alone.
    corridor,  ///< They must pass each other where there is no side way.
    jam,       ///< They were in each other's way when the search ended.
  };

  struct Member {
    Agent agent;
    Vertex place;
    Vertex stop = no_id;
  };

  Cause cause = Cause::jam;
  std::vector<Member> members{};
};

class SolverContext : public WorkMeter {
 public:
  template <class = void>
  SolverContext(const Instance& problem, const FleetOptions& choices, std::int64_t default_iterations)
      : WorkMeter{choices.budget, default_iterations},
        fleet{problem},
        options{choices},
        random{choices.seed},
        own_tables_(problem.network.size()),
        tables_{&own_tables_} {
    rank_agents();
  }

  /// For a part of the work, with the same goals on the same network. It shares the parent's distances, so on another
  /// thread it may ask only for those that have been found.
  template <class = void>
  SolverContext(const SolverContext& parent, const Instance& part, Budget share)
      : WorkMeter{std::move(share), unlimited_iterations},
        fleet{part},
        options{parent.options},
        random{parent.random},
        shortest{parent.shortest},
        ranks{parent.ranks},
        rank_count_{parent.rank_count_},
        tables_{parent.tables_} {}

  /// If the budget ends while they are being found, they are all 0, which is still a lower bound.
  template <class = void>
  [[nodiscard]] const Distances& distances(Vertex target) {
    Distances& table = (*tables_)[target];
    if (table.empty()) table = distances_to(fleet.back, target, [this] { return is_spent(); });
    return table;
  }

  /// Finds `shortest` and the first lower bound, or the agents that cannot finish even alone.
  template <class = void>
  void find_shortest_costs() {
    find_distances_to_goals();
    for (Agent agent = 0; agent < fleet.agents() && !is_spent(); ++agent) {
      shortest.push_back(cost_alone(agent));
      raise_bound(combine(lower_bound_, shortest.back()));
    }
  }

  /// For a search that has not found a plan yet. The latest word stands.
  void note_jam(std::vector<Deadlock::Member> members) { deadlock = {Deadlock::Cause::jam, std::move(members)}; }
  void note_jam(Agent first, Agent second, Vertex place) { note_jam({{first, place}, {second, place}}); }

  [[nodiscard]] bool has_priorities() const { return rank_count_ > 1; }

  /// For each priority from the highest, the total cost of some agents. The lesser of two such lists is the better.
  template <class CostOf>
  [[nodiscard]] std::vector<Time> costs_by_rank(const std::vector<Agent>& agents, const CostOf& cost_at) const {
    std::vector<Time> costs(rank_count_);
    for (std::size_t i = 0; i < agents.size(); ++i)
      costs[ranks[agents[i]]] = combine(costs[ranks[agents[i]]], cost_at(i));
    return costs;
  }

  /// The highest priority first, and otherwise as they were.
  template <class = void>
  void sort_by_rank(std::vector<Agent>& agents) const {
    const auto outranks = [&](Agent a, Agent b) { return ranks[a] < ranks[b]; };
    for (auto agent = agents.begin(); agent != agents.end(); ++agent)
      std::rotate(std::upper_bound(agents.begin(), agent, *agent, outranks), agent, agent + 1);
  }

  [[nodiscard]] bool is_sum() const { return options.objective == Objective::sum_of_costs; }
  [[nodiscard]] Time combine(Time total, Time cost) const {
    if (is_sum()) return total + cost;
    return std::max(total, cost);
  }

  [[nodiscard]] Time total(const Paths& paths) const {
    Time sum = 0;
    for (const Path& path : paths) sum = combine(sum, cost_of(path));
    return sum;
  }

  /// Keeps a plan with no conflicts, if it is the best so far.
  template <class = void>
  void offer(const Paths& paths) {
    if (was_cut_short()) return;
    const auto costs_of = [&](const Paths& plan) {
      return costs_by_rank(all_agents(), [&](std::size_t agent) { return cost_of(plan[agent]); });
    };
    if (best && costs_of(paths) >= costs_of(*best)) return;
    best = paths;
    report();
  }

  /// For a solver that has improved `best` in place.
  void report() {
    const double cost = total(*best);
    const bool is_better = cost < std::exchange(best_cost, cost) || has_priorities();
    if (!is_better || tables_ != &own_tables_ || !options.on_improvement) return;
    const Statistics done = meter.statistics(0);
    options.on_improvement({done.iterations, done.seconds, best_cost});
  }

  [[nodiscard]] Time lower_bound() const { return lower_bound_; }

  void raise_bound(Time bound) {
    if (!was_cut_short()) lower_bound_ = std::max(lower_bound_, bound);
  }

  /// For a complete search that has nothing left to try.
  void conclude_no_plan() {
    if (!was_cut_short()) has_no_plan_ = true;
  }

  [[nodiscard]] bool has_no_plan() const { return has_no_plan_; }
  [[nodiscard]] bool is_optimal() const { return best_cost <= lower_bound_; }

  /// Whether a solver has nothing more to do.
  [[nodiscard]] bool is_over() const { return is_optimal() || has_no_plan_ || was_cut_short(); }

  [[nodiscard]] std::vector<Agent> all_agents() const {
    std::vector<Agent> all(fleet.agents());
    std::iota(all.begin(), all.end(), 0U);
    return all;
  }

  template <class = void>
  [[nodiscard]] std::vector<Agent> nearest_first() const {
    std::vector<Agent> order = all_agents();
    std::sort(order.begin(), order.end(),
              [&](Agent a, Agent b) { return std::pair{shortest[a], a} < std::pair{shortest[b], b}; });
    return order;
  }

  [[nodiscard]] auto pick(const auto& items) { return items[random.index(items.size())]; }

  void shuffle(std::vector<std::uint32_t>& items) { mapf::shuffle(items, random); }

  const Instance& fleet;
  const FleetOptions& options;
  Random random;
  std::vector<Time> shortest;        ///< Each agent's cost if it were alone.
  std::vector<std::uint32_t> ranks;  ///< For each agent, how many different priorities are above its own.
  std::optional<Paths> best;
  Deadlock deadlock;

 private:
  template <class = void>
  void rank_agents() {
    ranks.assign(fleet.agents(), 0);
    if (options.priorities.empty()) return;
    require_size(options.priorities.size(), fleet.agents(), "priorities");
    std::vector<int> levels = options.priorities;
    std::sort(levels.begin(), levels.end());
    levels.erase(std::unique(levels.begin(), levels.end()), levels.end());
    rank_count_ = levels.size();
    for (Agent agent = 0; agent < fleet.agents(); ++agent) {
      const auto above = std::upper_bound(levels.begin(), levels.end(), options.priorities[agent]);
      ranks[agent] = static_cast<std::uint32_t>(levels.end() - above);
    }
  }

  /// For a large fleet, many at once. Those that it leaves out are found when they are asked for.
  template <class = void>
  void find_distances_to_goals() {
    constexpr std::size_t width = DistanceSweeps<>::width;
    constexpr std::size_t largest_network = 1U << 20U;  // On a larger one, the budget must be polled within a search.
    if (fleet.agents() <= width || fleet.network.size() > largest_network) return;
    std::optional<DistanceSweeps<>> sweeps;
    if (fleet.has_four_moves) sweeps.emplace(fleet);
    std::atomic<bool> is_worth_sweeping = sweeps.has_value();
    const Budget rest{.seconds = meter.rest().seconds, .cancel = meter.rest().cancel};
    const BudgetMeter clock{rest, unlimited_iterations};
    parallel_for((fleet.agents() + width - 1) / width, options.threads, meter, [&](std::size_t block) {
      BudgetMeter own = clock;  // No two threads may poll one meter.
      auto goals = std::span{fleet.goals}.subspan(block * width);
      goals = goals.first(std::min(width, goals.size()));
      std::vector<Distances> tables;
      if (is_worth_sweeping) tables = sweeps->distances_to(goals, own);
      if (tables.empty()) is_worth_sweeping = false;
      while (tables.size() < goals.size() && !own.is_spent())
        tables.push_back(distances_to(fleet.back, goals[tables.size()], [] { return false; }));
      for (std::size_t i = 0; i < tables.size(); ++i) (*tables_)[goals[i]] = std::move(tables[i]);
    });
  }

  /// Notes an agent that has no way, which is a proof that there is no plan.
  template <class = void>
  [[nodiscard]] Time cost_alone(Agent agent) {
    std::vector<Vertex> stops = fleet.vias[agent];
    stops.push_back(fleet.goals[agent]);
    Time length = 0;
    for (Vertex from = fleet.starts[agent]; const Vertex stop : stops) {
      const Time leg = distances(stop)[from];
      if (leg == unreachable) {
        conclude_no_plan();
        deadlock.cause = Deadlock::Cause::no_way;
        deadlock.members.push_back({agent, from, stop});
        break;
      }
      if (leg == unreachable - 1) throw InputError{"agent " + std::to_string(agent) + " has over 65533 steps to go"};
      length += leg;
      from = stop;
    }
    return length;
  }

  std::size_t rank_count_ = 1;
  Time lower_bound_ = 0;
  bool has_no_plan_ = false;
  std::vector<Distances> own_tables_;
  std::vector<Distances>* tables_;  ///< Its own, or those of its parent.
};

}  // namespace kinopath::detail::mapf
