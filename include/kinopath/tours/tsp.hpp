#pragma once

// The travelling salesman problem: the shortest tour that visits every target once.
//
// The status is `no_path` where forbidden legs are proved to leave none: `unreachable_targets` then names the cause, if
// it lies with single targets. Both functions throw InputError if an end is out of range.

#include <algorithm>
#include <cstdint>
#include <optional>

#include <kinopath/tours/detail/kicked_descent.hpp>
#include <kinopath/tours/detail/subset_table.hpp>

namespace kinopath {

/// The shortest tour, proved, by dynamic programming over sets of targets. An iteration is a set, and the default is
/// all.
/// @throws InputError also for more than `most_exact_targets` besides the fixed ends.
[[nodiscard]] inline Result<Tour> held_karp(const TourCosts& costs, const TourOptions& options = {}) {
  detail::BudgetMeter meter{options.budget, detail::unlimited_iterations};
  detail::require_ends(options.ends, costs.size());
  detail::SubsetTable table{costs, options.ends};
  double length = infinity;
  if (!table.fill(meter, [&](std::size_t /*set*/, double through_set) { length = through_set; }))
    return detail::no_tour<Tour>(meter, meter.reason());
  if (length == infinity) return detail::no_tour<Tour>(meter);
  return detail::outcome<Tour>(table.tour_through(table.everything()), meter);
}

/// A very short tour, by chained Lin-Kernighan search, in memory that grows linearly with the targets. For a dozen or
/// fewer it is the shortest, proved. An iteration is a kick. The default is 50 for each target, and 10,000 at most.
[[nodiscard]] inline Result<Tour> shortest_tour(const TourCosts& costs, const TourOptions& options = {}) {
  detail::BudgetMeter meter{options.budget,
                            std::min<std::int64_t>(50 * static_cast<std::int64_t>(costs.size()), 10'000)};
  if (!unreachable_targets(costs, options.ends).empty()) return detail::no_tour<Tour>(meter);
  if (detail::count_inner(costs, options.ends) <= detail::few_targets)
    return held_karp(costs, {.budget = meter.rest(), .ends = options.ends});

  const detail::Circuit circuit{costs, options.ends};
  auto neighbours = detail::neighbour_lists(costs, 5, 2, meter);
  if (neighbours) neighbours->resize(circuit.size());
  const auto start = neighbours ? detail::nearest_neighbour_cycle(circuit, *neighbours, meter) : std::nullopt;
  if (!start) return detail::no_tour<Tour>(meter, meter.reason());
  const auto cycle = detail::KickedDescent{circuit, *neighbours, *start, options.seed}.run(meter);
  const Tour tour = detail::tour_of(circuit.order_of(cycle), costs, options.ends.is_closed);
  return detail::outcome(circuit.allows(tour) ? std::optional{tour} : std::nullopt, meter);
}

}  // namespace kinopath
