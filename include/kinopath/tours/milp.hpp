#pragma once

// Tours that are proved best, by integer programming. This header needs COIN-OR CBC: link `kinopath::milp`.
//
// Each function first runs the heuristic of the same name, whose arguments and errors it shares, and returns that tour,
// not marked optimal, if the budget ends before a proof. An iteration is one call of CBC. With no limit given, the
// budget is a minute. CBC keeps to the time only roughly, and is cancelled only between its calls. Its proofs hold to
// about one part in 1e9, which is exact for whole numbers below that.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <kinopath/tours/angular_tour.hpp>
#include <kinopath/tours/detail/milp/circuit_program.hpp>
#include <kinopath/tours/orienteering.hpp>

namespace kinopath {

/// How an integer programme rules out cycles that miss some targets.
enum class SubtourElimination : std::uint8_t {
  dantzig_fulkerson_johnson,  ///< A cut for each one that turns up, and a new solution. Much the faster.
  miller_tucker_zemlin,       ///< A rank for each target, which rises along the tour.
};

/// Another name for `SubtourElimination`.
using Subtours = SubtourElimination;

/// What the tours by integer programming take.
struct MilpTourOptions {
  Budget budget{};
  TourEnds ends{};
  std::uint64_t seed = default_seed;
  SubtourElimination subtours = SubtourElimination::dantzig_fulkerson_johnson;
};

namespace detail {

/// Beyond this many variables no proof can be hoped for, and the programme alone would fill the memory.
inline constexpr double max_tour_variables = 1e6;

/// A scaled objective must be lower by this to count as better. It is well above CBC's own tolerances.
inline constexpr double least_objective_gain = 1e-4;

/// With fewer than three targets there is no choice that the heuristic has not proved.
[[nodiscard]] inline bool is_worth_a_program(const TourCosts& costs) {
  const auto size = static_cast<double>(costs.size());
  return costs.size() >= 3 && size * size <= max_tour_variables;
}

[[nodiscard]] inline Budget with_default_time(Budget budget) {
  constexpr double default_seconds = 60;
  if (!budget.seconds && !budget.iterations) budget.seconds = default_seconds;
  return budget;
}

/// For the heuristic that finds the first incumbent.
[[nodiscard]] inline Budget incumbent_budget(const BudgetMeter& meter, std::size_t iterations) {
  constexpr double share_of_time = 0.5;
  return share_of(meter, share_of_time, static_cast<std::int64_t>(iterations));
}

/// The power of two that brings an objective to about a million, where CBC's absolute tolerances suit it.
[[nodiscard]] inline double objective_scale(double objective) {
  constexpr int wanted_exponent = 20;
  if (!std::isnormal(objective)) return 1;
  return std::ldexp(1.0, wanted_exponent - std::ilogb(objective));
}

/// The greatest one, or 0 unless they are all whole numbers.
[[nodiscard]] inline double common_divisor(std::span<const double> values) {
  constexpr double greatest_exact_integer = 1e15;  // Near enough, for a double.
  std::int64_t divisor = 0;
  for (const double value : values) {
    if (value != std::floor(value) || value > greatest_exact_integer) return 0;
    divisor = std::gcd(divisor, static_cast<std::int64_t>(value));
  }
  return static_cast<double>(divisor);
}

[[nodiscard]] inline CircuitProgram::Legs legs_for(const TourCosts& costs, SubtourElimination subtours) {
  const bool needs_directions = subtours == SubtourElimination::miller_tucker_zemlin || !costs.is_symmetric();
  return needs_directions ? CircuitProgram::Legs::directed : CircuitProgram::Legs::undirected;
}

/// Whether the solver can tell a better reward from the incumbent's. It cannot if the scale is set by a vast reward
/// that no tour collects. Both are scaled, and `step` is 0 unless rewards are whole numbers.
[[nodiscard]] inline bool resolves_rewards(double incumbent, double step) {
  constexpr double least_step = 10 * least_objective_gain;
  constexpr double least_incumbent = 1e7 * least_objective_gain;
  return step >= least_step || incumbent >= least_incumbent;
}

}  // namespace detail

/// The shortest tour.
[[nodiscard]] inline Result<Tour> shortest_tour_milp(const TourCosts& costs, const MilpTourOptions& options = {}) {
  const Budget budget = detail::with_default_time(options.budget);
  detail::BudgetMeter meter{budget, 0};
  constexpr std::size_t kicks_per_target = 20;
  auto first = shortest_tour(
      costs, {detail::incumbent_budget(meter, kicks_per_target * costs.size()), options.ends, options.seed});
  if (first.status == Status::no_path || !detail::is_worth_a_program(costs)) return first;

  std::optional<Tour> best = std::move(first.value);
  const detail::Circuit circuit{costs, options.ends};
  const double weight = detail::objective_scale(best ? best->length : costs.greatest());
  detail::CircuitProgram program{circuit, {detail::legs_for(costs, options.subtours), weight}, meter};
  if (options.subtours == SubtourElimination::miller_tucker_zemlin) program.add_mtz_constraints();
  const double cutoff = best ? weight * best->length - detail::least_objective_gain : infinity;
  const auto [cycle, is_proved] = program.solve(cutoff, meter);
  if (!cycle.empty()) best = detail::tour_of(circuit.order_of(cycle), costs, options.ends);
  if (!best && is_proved) return detail::no_tour<Tour>(meter);
  if (best) best->is_optimal |= is_proved;
  return detail::outcome(std::move(best), meter);
}

/// The tour of most reward within the limit.
[[nodiscard]] inline Result<Tour> orienteering_milp(const TourCosts& costs, std::span<const double> rewards,
                                                    double max_length, const MilpTourOptions& options = {}) {
  const Budget budget = detail::with_default_time(options.budget);
  detail::BudgetMeter meter{budget, 0};
  constexpr std::size_t ruins_per_target = 1000;
  auto first =
      orienteering(costs, rewards, max_length,
                   {detail::incumbent_budget(meter, ruins_per_target * costs.size()), options.ends, options.seed});
  if (!first || !detail::is_worth_a_program(costs)) return first;

  Tour best = *first;
  const detail::Circuit circuit{costs, options.ends};
  const double weight = detail::objective_scale(*std::max_element(rewards.begin(), rewards.end()));
  std::vector<double> worths;
  for (const double reward : rewards) worths.push_back(weight * reward);
  detail::CircuitProgram program{circuit, {detail::legs_for(costs, options.subtours), 0, worths, max_length}, meter};
  if (options.subtours == SubtourElimination::miller_tucker_zemlin) program.add_mtz_constraints();
  // Whole rewards grow by steps, so a bound that is less than one above the best is a proof.
  const double step = weight * detail::common_divisor(rewards);
  constexpr double nearly_all = 0.999;
  const double least_gain = std::max(nearly_all * step, detail::least_objective_gain);
  for (;; program.forbid_last_cycle()) {
    const auto [cycle, is_proved] = program.solve(-weight * best.reward - least_gain, meter);
    if (!cycle.empty()) {
      Tour tour = detail::tour_of(circuit.order_of(cycle), costs, options.ends, rewards);
      if (tour.length > max_length) continue;
      best = std::move(tour);
    }
    best.is_optimal |= is_proved && detail::resolves_rewards(weight * best.reward, step);
    return detail::outcome<Tour>(std::move(best), meter);
  }
}

/// The cheapest angular tour, with a variable for each pair of legs that meet. It suits a few dozen targets.
[[nodiscard]] inline Result<Tour> angular_tour_milp(const std::vector<Point>& targets, double turn_weight,
                                                    const TourOptions& options = {}) {
  const Budget budget = detail::with_default_time(options.budget);
  detail::BudgetMeter meter{budget, 0};
  constexpr std::size_t moves_per_target = 5000;
  auto first =
      angular_tour(targets, turn_weight,
                   {detail::incumbent_budget(meter, moves_per_target * targets.size()), options.ends, options.seed});
  if (!first || first->is_optimal || std::pow(targets.size(), 3) > detail::max_tour_variables) return first;

  Tour best = *first;
  const TourCosts costs{targets};
  const detail::Circuit circuit{costs, options.ends};
  const double weight = detail::objective_scale(best.length);
  detail::CircuitProgram program{circuit, {detail::CircuitProgram::Legs::undirected, weight}, meter};
  program.add_turns(
      [&](std::size_t before, std::size_t here, std::size_t after) {
        return weight * turn_weight * detail::turn_at(targets[before], targets[here], targets[after]);
      },
      meter);
  const auto [cycle, is_proved] = program.solve(weight * best.length - detail::least_objective_gain, meter);
  if (!cycle.empty()) best = {cycle, detail::angular_cost(targets, cycle, turn_weight)};
  best.is_optimal = is_proved;
  return detail::outcome<Tour>(std::move(best), meter);
}

}  // namespace kinopath
