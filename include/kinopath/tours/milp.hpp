#pragma once

// Tours that are proved best, by integer programming. This header needs COIN-OR CBC: link `kinopath::milp`.
//
// Each function first runs the heuristic of the same name, whose arguments and errors it shares, and returns that tour,
// not marked optimal, if the budget ends before a proof. An iteration is one call of CBC. With no limit given, the
// budget is a minute. CBC keeps to the time only roughly, and is cancelled only between its calls. Its proofs hold to
// about one part in 1e9, which is exact for whole numbers below that.

#include <cmath>
#include <cstdint>
#include <numeric>
#include <optional>
#include <span>
#include <vector>

#include <kinopath/tours/angular_tour.hpp>
#include <kinopath/tours/detail/milp/circuit_program.hpp>
#include <kinopath/tours/orienteering.hpp>

namespace kinopath {

/// How an integer programme rules out cycles that miss some targets.
enum class Subtours : std::uint8_t {
  dantzig_fulkerson_johnson,  ///< A cut for each one that turns up, and a new solution. Much the faster.
  miller_tucker_zemlin,       ///< A rank for each target, which rises along the tour.
};

/// What the tours by integer programming take.
struct MilpTourOptions {
  Budget budget{};
  TourEnds ends{};
  std::uint64_t seed = default_seed;
  Subtours subtours = Subtours::dantzig_fulkerson_johnson;
};

namespace detail {

/// Beyond this many variables no proof can be hoped for, and the programme alone would fill the memory.
inline constexpr double most_tour_variables = 1e6;

[[nodiscard]] inline Budget bounded(Budget budget) {
  if (!budget.seconds && !budget.iterations) budget.seconds = 60;
  return budget;
}

/// The power of two that brings an objective to about a million, where CBC's absolute tolerances suit it.
[[nodiscard]] inline double weight_for(double objective) {
  return std::isnormal(objective) ? std::ldexp(1.0, 20 - std::ilogb(objective)) : 1;
}

/// What a scaled objective must be below to count as better.
[[nodiscard]] inline double bar_below(double objective) { return objective - 1e-4; }

/// The greatest one, or 0 unless they are all whole numbers.
[[nodiscard]] inline double common_divisor(std::span<const double> values) {
  std::int64_t divisor = 0;
  for (const double value : values) {
    if (value != std::floor(value) || value > 1e15) return 0;
    divisor = std::gcd(divisor, static_cast<std::int64_t>(value));
  }
  return static_cast<double>(divisor);
}

}  // namespace detail

/// The shortest tour.
[[nodiscard]] inline Result<Tour> shortest_tour_milp(const TourCosts& costs, const MilpTourOptions& options = {}) {
  const Budget budget = detail::bounded(options.budget);
  detail::BudgetMeter meter{budget, 0};
  const auto size = static_cast<double>(costs.size());
  auto first = shortest_tour(costs, {detail::share_of(meter, 0.5, 20 * costs.size()), options.ends, options.seed});
  if (first.status == Status::no_path || costs.size() < 3 || size * size > detail::most_tour_variables) return first;

  std::optional<Tour> best = std::move(first.value);
  const detail::Circuit circuit{costs, options.ends};
  const bool has_ranks = options.subtours == Subtours::miller_tucker_zemlin;
  const double weight = detail::weight_for(best ? best->length : costs.greatest());
  detail::CircuitProgram program{circuit, {has_ranks || !costs.is_symmetric(), weight}, meter};
  if (has_ranks) program.add_ranks();
  const auto [cycle, is_proved] = program.solve(best ? detail::bar_below(weight * best->length) : infinity, meter);
  if (!cycle.empty()) best = detail::tour_of(circuit.order_of(cycle), costs, options.ends);
  if (!best && is_proved) return detail::no_tour<Tour>(meter);
  if (best) best->is_optimal |= is_proved;
  return detail::outcome(std::move(best), meter);
}

/// The tour of most reward within the limit.
[[nodiscard]] inline Result<Tour> orienteering_milp(const TourCosts& costs, std::span<const double> rewards,
                                                    double max_length, const MilpTourOptions& options = {}) {
  const Budget budget = detail::bounded(options.budget);
  detail::BudgetMeter meter{budget, 0};
  const auto size = static_cast<double>(costs.size());
  auto first = orienteering(costs, rewards, max_length,
                            {detail::share_of(meter, 0.5, 1000 * costs.size()), options.ends, options.seed});
  if (!first || costs.size() < 3 || size * size > detail::most_tour_variables) return first;

  Tour best = *first;
  const detail::Circuit circuit{costs, options.ends};
  const double weight = detail::weight_for(std::ranges::max(rewards));
  std::vector<double> worths;
  for (const double reward : rewards) worths.push_back(weight * reward);
  const bool has_ranks = options.subtours == Subtours::miller_tucker_zemlin;
  detail::CircuitProgram program{circuit, {has_ranks || !costs.is_symmetric(), 0, worths, max_length}, meter};
  if (has_ranks) program.add_ranks();
  // Whole rewards grow by steps, so a bound that is less than one above the best is a proof.
  const double step = weight * detail::common_divisor(rewards);
  const double least_gain = std::max(0.999 * step, 1e-4);
  for (;; program.forbid_last_cycle()) {
    const auto [cycle, is_proved] = program.solve(-weight * best.reward - least_gain, meter);
    if (!cycle.empty()) {
      Tour tour = detail::tour_of(circuit.order_of(cycle), costs, options.ends, rewards);
      if (tour.length > max_length) continue;
      best = std::move(tour);
    }
    best.is_optimal |= is_proved && (step >= 1e-3 || weight * best.reward >= 1e3);
    return detail::outcome<Tour>(std::move(best), meter);
  }
}

/// The cheapest angular tour, with a variable for each pair of legs that meet. It suits a few dozen targets.
[[nodiscard]] inline Result<Tour> angular_tour_milp(const std::vector<Point>& targets, double turn_weight,
                                                    const TourOptions& options = {}) {
  const Budget budget = detail::bounded(options.budget);
  detail::BudgetMeter meter{budget, 0};
  auto first = angular_tour(targets, turn_weight,
                            {detail::share_of(meter, 0.5, 5000 * targets.size()), options.ends, options.seed});
  if (!first || first->is_optimal || std::pow(targets.size(), 3) > detail::most_tour_variables) return first;

  Tour best = *first;
  const TourCosts costs{targets};
  const detail::Circuit circuit{costs, options.ends};
  const double weight = detail::weight_for(best.length);
  detail::CircuitProgram program{circuit, {false, weight}, meter};
  program.add_turns(
      [&](std::size_t before, std::size_t here, std::size_t after) {
        return weight * turn_weight * detail::turn_at(targets[before], targets[here], targets[after]);
      },
      meter);
  const auto [cycle, is_proved] = program.solve(detail::bar_below(weight * best.length), meter);
  if (!cycle.empty()) best = {cycle, detail::angular_cost(targets, cycle, turn_weight)};
  best.is_optimal = is_proved;
  return detail::outcome<Tour>(std::move(best), meter);
}

}  // namespace kinopath
