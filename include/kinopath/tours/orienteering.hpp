#pragma once

// Orienteering: the tour of no more than a given length that collects the most reward.
//
// The status is `no_path` if the last target is out of reach. Both functions throw InputError if an end is out of
// range, if there is not one reward for each target, or if a reward or the limit is negative or not finite.

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include <kinopath/tours/detail/ruin_and_recreate/cost_legs.hpp>
#include <kinopath/tours/detail/ruin_and_recreate/ruin_and_recreate.hpp>
#include <kinopath/tours/tsp.hpp>

namespace kinopath {

namespace detail {

/// The fixed ends alone, or if there are none, the richest target.
[[nodiscard]] inline std::vector<std::size_t> bare_order(const TourEnds& ends, std::span<const double> rewards) {
  std::vector<std::size_t> order;
  if (ends.first) order.push_back(*ends.first);
  if (ends.last) order.push_back(*ends.last);
  if (order.empty()) order.push_back(static_cast<std::size_t>(std::ranges::max_element(rewards) - rewards.begin()));
  return order;
}

/// The cheapest way between two targets, by Dijkstra's method: where costs break the triangle inequality it may pass
/// others. It goes straight if there is none within the limit. Nothing if the budget is spent.
[[nodiscard]] inline std::optional<std::vector<std::size_t>> cheapest_order(const TourCosts& costs, std::size_t first,
                                                                            std::size_t last, double limit,
                                                                            BudgetMeter& meter) {
  std::vector<double> lengths(costs.size(), infinity);
  std::vector<std::size_t> before(costs.size(), first);
  std::vector<std::size_t> open(costs.size());
  std::iota(open.begin(), open.end(), 0U);
  lengths[first] = 0;
  for (std::size_t near = first; near != last && lengths[near] <= limit;) {
    if (meter.is_spent()) return std::nullopt;
    std::erase(open, near);
    for (const std::size_t far : open) {
      if (lengths[near] + costs(near, far) >= lengths[far]) continue;
      lengths[far] = lengths[near] + costs(near, far);
      before[far] = near;
    }
    near = std::ranges::min(open, {}, [&](std::size_t target) { return lengths[target]; });
  }
  std::vector order{last};
  while (order.front() != first) order.insert(order.begin(), before[order.front()]);
  return order;
}

[[nodiscard]] inline std::vector<std::size_t> targets_of(const std::vector<Stop>& stops) {
  std::vector<std::size_t> order(stops.size());
  std::ranges::transform(stops, order.begin(), &Stop::target);
  return order;
}

}  // namespace detail

/// The tour of most reward, proved, and the shortest of those, by dynamic programming over sets of targets.
/// An iteration is a set, and the default is all.
/// @throws InputError also for more than `most_exact_targets` besides the fixed ends.
[[nodiscard]] inline Result<Tour> exact_orienteering(const TourCosts& costs, std::span<const double> rewards,
                                                     double max_length, const TourOptions& options = {}) {
  detail::BudgetMeter meter{options.budget, detail::unlimited_iterations};
  detail::require_ends(options.ends, costs.size());
  detail::require_rewards(rewards, costs.size(), max_length);
  struct Choice {
    std::size_t set;
    double length;
    double reward;
  };
  std::optional<Choice> best;
  detail::HeldKarpTable table{costs, options.ends};
  const bool is_done = table.fill(meter, [&](std::size_t set, double length) {
    if (length > max_length || (set == 0 && !options.ends.first && !options.ends.last)) return;
    const Choice choice{set, length, table.reward_of(set, rewards)};
    if (!best || detail::is_better(choice, *best)) best = choice;
  });
  if (!best) return detail::no_tour<Tour>(meter, is_done ? Status::no_path : meter.reason());
  Tour tour = table.tour_through(best->set, rewards);
  tour.is_optimal = is_done;
  return detail::outcome<Tour>(std::move(tour), meter);
}

/// A tour of very high reward, by annealing. For a dozen targets or fewer it is the best, proved, as it is when it
/// collects everything. An iteration takes a few visits out and puts a few in. The default is 1,000 for each target,
/// and 200,000 at most.
[[nodiscard]] inline Result<Tour> orienteering(const TourCosts& costs, std::span<const double> rewards,
                                               double max_length, const TourOptions& options = {}) {
  const auto size = static_cast<double>(costs.size());
  const TourEnds& ends = options.ends;
  detail::BudgetMeter meter{options.budget, detail::default_ruin_iterations(costs.size(), 200'000)};
  detail::require_ends(ends, costs.size());
  detail::require_rewards(rewards, costs.size(), max_length);
  if (detail::count_inner(costs, ends) <= detail::few_targets)
    return exact_orienteering(costs, rewards, max_length, {.budget = meter.rest(), .ends = ends});

  const auto tour_of = [&](std::vector<std::size_t> order) {
    return detail::tour_of(std::move(order), costs, ends, rewards);
  };
  Tour best = tour_of(detail::bare_order(ends, rewards));
  if (best.length > max_length) {
    const auto order = detail::cheapest_order(costs, *ends.first, *ends.last, max_length, meter);
    if (!order) return detail::no_tour<Tour>(meter, meter.reason());
    best = tour_of(*order);
    if (best.length > max_length) return detail::no_tour<Tour>(meter);
  }

  using Search = detail::RuinAndRecreate<detail::CostLegs>;
  detail::CostLegs legs{costs, max_length > 0 ? 2 * max_length : 1};
  Search::Draft start{legs, best.order, ends};
  const auto neighbours = detail::neighbour_lists(costs, {.nearest = Search::neighbours_needed}, meter);
  if (!neighbours || !start.settle(rewards, meter)) return detail::outcome<Tour>(std::move(best), meter);
  Search search{legs, *neighbours, options, meter};
  while (meter.left() > 0 && !meter.is_spent()) {
    const auto draft = search.anneal(start, {rewards, max_length}, {meter, {1, 0.05}, 300 * size});
    Tour tour = tour_of(detail::targets_of(draft.stops(ends)));
    if (!tour.order.empty() && tour.length <= max_length && detail::is_better(tour, best)) best = std::move(tour);
  }
  const auto is_rich = [](double reward) { return reward > 0; };
  best.is_optimal = std::ranges::count_if(best.order, is_rich, [&](std::size_t target) { return rewards[target]; }) ==
                    std::ranges::count_if(rewards, is_rich);
  return detail::outcome<Tour>(std::move(best), meter);
}

}  // namespace kinopath
