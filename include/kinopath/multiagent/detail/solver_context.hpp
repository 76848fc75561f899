#pragma once

// What every solver works with: the instance, the budget, distances, the best plan so far, and what has been proved.
//
// Invariant: once the budget has cut a search short, nothing more is recorded here. So whatever an unfinished search
// hands back, it cannot become a plan, a lower bound, or a proof that there is no plan.

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/multiagent/detail/instance.hpp>
#include <kinopath/multiagent/detail/work_meter.hpp>
#include <kinopath/multiagent/options.hpp>

namespace kinopath::detail::mapf {

class SolverContext : public WorkMeter {
 public:
  template <class = void>
  SolverContext(const Instance& problem, const FleetOptions& choices, std::int64_t default_iterations)
      : WorkMeter{choices.budget, default_iterations},
        fleet{problem},
        options{choices},
        random{choices.seed},
        tables_(problem.network.size()) {}

  /// If the budget ends while they are being found, they are all 0, which is still a lower bound.
  template <class = void>
  [[nodiscard]] const Distances& distances(Vertex target) {
    Distances& table = tables_[target];
    if (table.empty()) table = distances_to(fleet.back, target, [this] { return is_spent(); });
    return table;
  }

  /// Finds `shortest` and the first lower bound, or that some agent cannot finish even alone.
  template <class = void>
  void find_shortest_costs() {
    for (Agent agent = 0; agent < fleet.agents(); ++agent) {
      std::vector<Vertex> stops = fleet.vias[agent];
      stops.push_back(fleet.goals[agent]);
      Time length = 0;
      Vertex from = fleet.starts[agent];
      for (const Vertex stop : stops) {
        const Time leg = distances(stop)[from];
        if (leg == unreachable) conclude_no_plan();
        if (was_cut_short() || has_no_plan_) return;
        if (leg == unreachable - 1) throw InputError{"agent " + std::to_string(agent) + " has over 65533 steps to go"};
        length += leg;
        from = stop;
      }
      shortest.push_back(length);
      lower_bound_ = combine(lower_bound_, length);
    }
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
    if (was_cut_short() || total(paths) >= best_cost) return;
    best = paths;
    report();
  }

  /// For a solver that has improved `best` in place.
  void report() {
    const double cost = total(*best);
    if (cost >= std::exchange(best_cost, cost) || !options.on_improvement) return;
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

  void shuffle(std::vector<std::uint32_t>& items) {
    for (std::size_t i = items.size(); i > 1; --i) std::swap(items[i - 1], items[random.index(i)]);
  }

  const Instance& fleet;
  const FleetOptions& options;
  Random random;
  std::vector<Time> shortest;  ///< Each agent's cost if it were alone.
  std::optional<Paths> best;

 private:
  Time lower_bound_ = 0;
  bool has_no_plan_ = false;
  std::vector<Distances> tables_;
};

}  // namespace kinopath::detail::mapf
