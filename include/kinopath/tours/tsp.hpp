#pragma once

// The travelling salesman problem: the shortest tour that visits every target once.
//
// The status is `no_path` where forbidden legs are proved to leave none: `unreachable_targets` then names the cause, if
// it lies with single targets. Both functions throw InputError if an end is out of range.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include <kinopath/tours/detail/genetic/tour_search.hpp>
#include <kinopath/tours/detail/held_karp.hpp>

namespace kinopath {

namespace detail {

[[nodiscard]] inline std::int64_t default_kicks(std::size_t targets) {
  constexpr std::int64_t kicks_per_target = 50;
  constexpr std::int64_t max_kicks = 10'000;
  return std::min(kicks_per_target * static_cast<std::int64_t>(targets), max_kicks);
}

/// For a tour from which another search starts: a few kicks, in half of the time at most.
[[nodiscard]] inline Budget first_tour_budget(const BudgetMeter& meter) {
  constexpr double share_of_time = 0.5;
  constexpr std::int64_t kicks = 100;
  return share_of(meter, share_of_time, kicks);
}

}  // namespace detail

/// The shortest tour, proved, by dynamic programming over sets of targets (Bellman; Held and Karp, 1962). An iteration
/// is a set, and the default is all.
/// @throws InputError also for more than `max_exact_targets` besides the fixed ends.
template <class = void>
[[nodiscard]] Result<Tour> exact_tour(const TourCosts& costs, const TourOptions& options = {}) {
  detail::BudgetMeter meter{options.budget, detail::unlimited_iterations};
  detail::require_ends(options.ends, costs.size());
  detail::HeldKarpTable table{costs, options.ends};
  double length = infinity;
  if (!table.fill(meter, [&](std::size_t /*set*/, double through_set) { length = through_set; }))
    return detail::no_tour<Tour>(meter, meter.reason());
  if (length == infinity) return detail::no_tour<Tour>(meter);
  return detail::outcome<Tour>(table.tour_through(table.full_set()), meter);
}

/// A very short tour, by Lin-Kernighan search and edge assembly crossover, in memory that grows linearly with the
/// targets. For a dozen or fewer it is the shortest, proved. An iteration is a kick, or as much work. The default is 50
/// for each target, and 10,000 at most.
template <class = void>
[[nodiscard]] Result<Tour> shortest_tour(const TourCosts& costs, const TourOptions& options = {}) {
  detail::BudgetMeter meter{options.budget, detail::default_kicks(costs.size())};
  if (!unreachable_targets(costs, options.ends).empty()) return detail::no_tour<Tour>(meter);
  if (detail::is_quick_for_held_karp(costs, options.ends))
    return exact_tour(costs, {.budget = meter.rest(), .ends = options.ends});

  std::optional<Tour> fallback;  // In case the budget ends before the search has a tour of its own.
  if (!costs.points().empty() && !meter.is_spent()) fallback = detail::strip_tour(costs, options.ends, meter);

  const detail::Circuit circuit{costs, options.ends};
  auto neighbours = detail::neighbour_lists(costs, detail::ChainedLinKernighan<>::neighbours_needed, meter);
  if (!neighbours) return detail::outcome(std::move(fallback), meter);
  neighbours->resize(circuit.size());  // An open tour's dummy node has none.
  const auto start = detail::nearest_neighbour_cycle(circuit, *neighbours, meter);
  if (!start) return detail::outcome(std::move(fallback), meter);

  const auto cycle = detail::TourSearch{circuit, *neighbours, options.seed, meter}.run(*start);
  Tour tour = detail::tour_of(circuit.order_of(cycle), costs, options.ends);
  if (!circuit.allows(tour)) return detail::no_tour<Tour>(meter, meter.reason());
  return detail::outcome<Tour>(std::move(tour), meter);
}

}  // namespace kinopath
