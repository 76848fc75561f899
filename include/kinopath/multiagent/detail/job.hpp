#pragma once

// What every fleet solver works with: the problem, the budget, distances, and the best plan so far.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/multiagent/detail/network.hpp>
#include <kinopath/multiagent/options.hpp>

namespace kinopath::detail::mapf {

struct FlatFleet {
  Network network;
  Network back;  ///< With the edges turned round.
  bool is_two_way = false;
  std::vector<Vertex> starts;
  std::vector<Vertex> goals;
  std::vector<std::vector<Vertex>> vias;
  std::vector<std::array<int, 2>> cells;  ///< Of each vertex, on a grid with four moves. Otherwise empty.

  [[nodiscard]] std::uint32_t agents() const { return count_of(starts); }
  [[nodiscard]] bool has_few_states() const { return std::pow(network.size(), agents()) <= 1e5; }
  [[nodiscard]] bool has_vias() const {
    return std::ranges::any_of(vias, [](const auto& via) { return !via.empty(); });
  }
};

/// The solvers' way to the flat form of a `FleetProblem`, and to the node that has each number.
struct Inside {
  [[nodiscard]] static const auto& flat(const auto& problem) { return problem.flat_; }
  [[nodiscard]] static const auto& nodes(const auto& problem) { return problem.nodes_; }
};

/// Unwinds a solver from any depth, so that a search that was cut short is never taken for one that found nothing.
struct BudgetSpent {};

/// A budget that is spent by throwing `BudgetSpent`.
class Allowance {
  Budget budget_;

 public:
  Allowance(Budget budget, std::int64_t default_iterations)
      : budget_{std::move(budget)}, meter{budget_, default_iterations} {}
  Allowance(const Allowance&) = delete;
  Allowance& operator=(const Allowance&) = delete;

  /// Ends the search so much sooner, for what must be done after it.
  void set_aside(double seconds) {
    if (budget_.seconds) *budget_.seconds -= seconds;
  }

  void iterate() {
    if (!meter.next(best_cost)) throw BudgetSpent{};
  }

  void check() {
    if (meter.is_spent()) throw BudgetSpent{};
  }

  /// Counts a small piece of work, and now and then looks at the clock.
  void tick() {
    if (++work % 1024 == 0) check();
  }

  BudgetMeter meter;
  double best_cost = infinity;
  std::uint64_t work = 0;  ///< A clock that is the same in every run.
};

class Job : public Allowance {
 public:
  Job(const FlatFleet& problem, const FleetOptions& choices, std::int64_t default_iterations)
      : Allowance{choices.budget, default_iterations},
        fleet{problem},
        options{choices},
        random{choices.seed},
        tables_(problem.network.size()) {}

  [[nodiscard]] const Distances& distances(Vertex target) {
    if (tables_[target].empty()) tables_[target] = distances_to(fleet.back, target, [this] { check(); });
    return tables_[target];
  }

  /// Finds `shortest` and the first lower bound. False if some agent cannot finish even alone.
  [[nodiscard]] bool prepare() {
    for (Agent agent = 0; agent < fleet.agents(); ++agent) {
      Walk stops = fleet.vias[agent];
      stops.push_back(fleet.goals[agent]);
      Time length = 0;
      for (Vertex from = fleet.starts[agent]; const Vertex stop : stops) {
        const Time leg = distances(stop)[std::exchange(from, stop)];
        if (leg == unreachable) return false;
        if (leg == unreachable - 1) throw InputError{"agent " + std::to_string(agent) + " has over 65533 steps to go"};
        length += leg;
      }
      shortest.push_back(length);
      lower_bound = combine(lower_bound, length);
    }
    return true;
  }

  [[nodiscard]] bool is_sum() const { return options.objective == Objective::sum_of_costs; }
  [[nodiscard]] Time combine(Time total, Time cost) const { return is_sum() ? total + cost : std::max(total, cost); }

  [[nodiscard]] Time total(const Walks& walks) const {
    Time sum = 0;
    for (const Walk& walk : walks) sum = combine(sum, cost_of(walk));
    return sum;
  }

  /// Keeps a plan with no conflicts, if it is the best so far.
  void offer(const Walks& walks) {
    if (total(walks) >= best_cost) return;
    best = walks;
    report();
  }

  /// For a solver that has improved `best` in place.
  void report() {
    const double cost = total(*best);
    if (cost >= std::exchange(best_cost, cost) || !options.on_improvement) return;
    const Statistics done = meter.statistics(0);
    options.on_improvement({done.iterations, done.seconds, best_cost});
  }

  void raise_bound(Time bound) { lower_bound = std::max(lower_bound, bound); }
  [[nodiscard]] bool is_settled() const { return best_cost <= lower_bound || has_no_plan; }

  [[nodiscard]] std::vector<Agent> all_agents() const {
    std::vector<Agent> all(fleet.agents());
    std::iota(all.begin(), all.end(), 0U);
    return all;
  }

  [[nodiscard]] std::vector<Agent> nearest_first() const {
    std::vector<Agent> order = all_agents();
    std::ranges::sort(order, {}, [&](Agent agent) { return std::pair{shortest[agent], agent}; });
    return order;
  }

  [[nodiscard]] auto pick(const auto& items) { return items[random.index(items.size())]; }

  void shuffle(std::vector<std::uint32_t>& items) {
    for (std::size_t i = items.size(); i > 1; --i) std::swap(items[i - 1], items[random.index(i)]);
  }

  const FlatFleet& fleet;
  const FleetOptions& options;
  Random random;
  std::vector<Time> shortest;  ///< Each agent's cost if it were alone.
  std::optional<Walks> best;
  Time lower_bound = 0;
  bool has_no_plan = false;  ///< Set only when it is proved.

 private:
  std::vector<Distances> tables_;
};

}  // namespace kinopath::detail::mapf
