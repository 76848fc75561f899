#pragma once

// Tour construction: first tours, for a local search to improve or to fall back on.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include <kinopath/tours/detail/circuit.hpp>
#include <kinopath/tours/detail/neighbour_lists.hpp>

namespace kinopath::detail {

/// The strip heuristic (Beardwood, Halton and Hammersley, 1959): up and down strips of the plane. For even points it is
/// a quarter longer than the best, but is found by sorting alone. Nothing if the budget is spent.
template <class = void>
[[nodiscard]] std::optional<Tour> strip_tour(const TourCosts& costs, const TourEnds& ends, BudgetMeter& meter) {
  const std::vector<Point>& points = costs.points();
  double left = infinity;
  double right = -infinity;
  for (const Point& point : points) {
    left = std::min(left, point.x());
    right = std::max(right, point.x());
  }
  const double best_strip_count = std::sqrt(static_cast<double>(points.size()) / 3);  // For even points in a square.
  const double width = (right - left) / best_strip_count;

  std::vector<std::vector<std::pair<double, std::size_t>>> strips;
  for (std::size_t i = 0; i < points.size(); ++i) {
    std::size_t strip = 0;
    if (width > 0) strip = static_cast<std::size_t>((points[i].x() - left) / width);
    if (strip >= strips.size()) strips.resize(strip + 1);
    const bool goes_up = strip % 2 == 0;
    if (!ends.has(i)) strips[strip].emplace_back(goes_up ? points[i].y() : -points[i].y(), i);
  }

  std::vector<std::size_t> order;
  if (ends.first) order.push_back(*ends.first);
  for (auto& strip : strips) {
    if (meter.is_spent()) return std::nullopt;
    std::sort(strip.begin(), strip.end());
    for (const auto& [height, target] : strip) order.push_back(target);
  }
  if (ends.last) order.push_back(*ends.last);
  return tour_of(std::move(order), costs, ends);
}

/// The nearest-neighbour heuristic, for a cycle that keeps to the ends. It is built backwards, since a neighbour list
/// has the costs into its node. With `random`, it now and then passes over the nearest, so that each cycle is another.
/// Nothing if the budget is spent.
template <class = void>
[[nodiscard]] std::optional<std::vector<std::size_t>> nearest_neighbour_cycle(const Circuit& circuit,
                                                                              const NeighbourLists& neighbours,
                                                                              BudgetMeter& meter,
                                                                              Random* random = nullptr) {
  constexpr double share_passed_over = 0.1;
  std::vector<std::size_t> left(circuit.size());
  std::iota(left.begin(), left.end(), 0U);
  std::vector<bool> is_taken(circuit.size());
  std::vector<std::size_t> cycle;
  const auto take = [&](std::size_t node) {
    cycle.push_back(node);
    is_taken[node] = true;
  };
  const auto take_from_list = [&] {
    std::optional<std::size_t> next;
    for (const CandidateNeighbour& neighbour : neighbours[cycle.back()]) {
      if (is_taken[neighbour.target]) continue;
      next = neighbour.target;
      if (random == nullptr || random->uniform() >= share_passed_over) break;
    }
    if (next) take(*next);
    return next.has_value();
  };
  const auto take_from_all = [&] {
    std::erase_if(left, [&](std::size_t node) { return is_taken[node]; });
    Shortlist nearest{1};
    for (const std::size_t node : left) nearest.offer(node, circuit(node, cycle.back()));
    take(nearest.kept().front().target);
  };

  const TourEnds& ends = circuit.ends();
  if (!ends.is_closed && ends.first) take(*ends.first);
  take(circuit.root());
  if (ends.last) take(*ends.last);
  while (cycle.size() < circuit.size()) {
    if (take_from_list()) continue;
    if (meter.is_spent()) return std::nullopt;
    take_from_all();
  }
  std::reverse(cycle.begin(), cycle.end());
  return cycle;
}

}  // namespace kinopath::detail
