#pragma once

// The travelling salesman problem: the shortest tour that visits every target once.
//
// The status is `no_path` where forbidden legs are proved to leave none: `unreachable_targets` then names the cause, if
// it lies with single targets. Both functions throw InputError if an end is out of range.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include <kinopath/tours/detail/held_karp.hpp>
#include <kinopath/tours/detail/lin_kernighan/chained_lin_kernighan.hpp>

namespace kinopath {

namespace detail {

/// Up and down strips of the plane: a quarter longer than the best for even points, but found by sorting alone.
/// Nothing if the budget is spent.
[[nodiscard]] inline std::optional<Tour> strip_tour(const TourCosts& costs, const TourEnds& ends, BudgetMeter& meter) {
  const std::vector<Point>& points = costs.points();
  const auto [left, right] = std::ranges::minmax(points, {}, [](const Point& point) { return point.x(); });
  const double width = (right.x() - left.x()) / std::sqrt(static_cast<double>(points.size()) / 3);
  std::vector<std::vector<std::pair<double, std::size_t>>> strips;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const std::size_t strip = width > 0 ? static_cast<std::size_t>((points[i].x() - left.x()) / width) : 0;
    if (strip >= strips.size()) strips.resize(strip + 1);
    if (!ends.has(i)) strips[strip].emplace_back(strip % 2 == 0 ? points[i].y() : -points[i].y(), i);
  }
  std::vector<std::size_t> order(ends.first ? 1 : 0, ends.first.value_or(0));
  for (auto& strip : strips) {
    if (meter.is_spent()) return std::nullopt;
    std::ranges::sort(strip);
    for (const auto& [height, target] : strip) order.push_back(target);
  }
  if (ends.last) order.push_back(*ends.last);
  return tour_of(std::move(order), costs, ends);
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
/// @throws InputError also for more than `most_exact_targets` besides the fixed ends.
[[nodiscard]] inline Result<Tour> exact_tour(const TourCosts& costs, const TourOptions& options = {}) {
  detail::BudgetMeter meter{options.budget, detail::unlimited_iterations};
  detail::require_ends(options.ends, costs.size());
  detail::HeldKarpTable table{costs, options.ends};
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
    return exact_tour(costs, {.budget = meter.rest(), .ends = options.ends});

  std::optional<Tour> rough;  // In case the budget ends before the search has a tour of its own.
  if (!costs.points().empty() && !meter.is_spent()) rough = detail::strip_tour(costs, options.ends, meter);
  const detail::Circuit circuit{costs, options.ends};
  auto neighbours = detail::neighbour_lists(costs, {.nearest = 5, .in_each_quadrant = 2}, meter);
  if (neighbours) neighbours->resize(circuit.size());
  const auto start = neighbours ? detail::nearest_neighbour_cycle(circuit, *neighbours, meter) : std::nullopt;
  if (!start) return detail::outcome(std::move(rough), meter);
  const auto cycle = detail::ChainedLinKernighan{circuit, *neighbours, *start, options.seed}.run(meter);
  const Tour tour = detail::tour_of(circuit.order_of(cycle), costs, options.ends);
  return detail::outcome(circuit.allows(tour) ? std::optional{tour} : std::nullopt, meter);
}

}  // namespace kinopath
