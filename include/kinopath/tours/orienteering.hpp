#pragma once

// Orienteering: the tour of no more than a given length that collects the most reward.
//
// The status is `no_path` if the last target is out of reach. Both functions throw InputError if an end is out of
// range, if there is not one reward for each target, or if a reward or the limit is negative or not finite.

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <kinopath/tours/detail/ruin_and_recreate/cost_legs.hpp>
#include <kinopath/tours/detail/ruin_and_recreate/ruin_and_recreate.hpp>
#include <kinopath/tours/tsp.hpp>

namespace kinopath {

namespace detail {

/// The fixed ends alone, or if there are none, the richest target.
template <class = void>
[[nodiscard]] std::vector<std::size_t> bare_order(const TourEnds& ends, std::span<const double> rewards) {
  std::vector<std::size_t> order;
  if (ends.first) order.push_back(*ends.first);
  if (ends.last) order.push_back(*ends.last);
  if (order.empty())
    order.push_back(static_cast<std::size_t>(std::max_element(rewards.begin(), rewards.end()) - rewards.begin()));
  return order;
}

/// The cheapest way between two targets, by Dijkstra's method: where costs break the triangle inequality it may pass
/// others. It goes straight if there is none within the limit. Nothing if the budget is spent.
template <class = void>
[[nodiscard]] std::optional<std::vector<std::size_t>> cheapest_order(const TourCosts& costs, std::size_t first,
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
    near = *std::min_element(open.begin(), open.end(),
                             [&](std::size_t a, std::size_t b) { return lengths[a] < lengths[b]; });
  }
  std::vector order{last};
  while (order.front() != first) order.insert(order.begin(), before[order.front()]);
  return order;
}

[[nodiscard]] inline bool collects_every_reward(const Tour& tour, std::span<const double> rewards) {
  std::size_t left = 0;
  for (const double reward : rewards) {
    if (reward > 0) ++left;
  }
  for (const std::size_t target : tour.order) {
    if (rewards[target] > 0) --left;
  }
  return left == 0;
}

/// The best tour of as many runs of ruin and recreate as the budget allows. Each starts from `first`, which must fit.
template <class = void>
[[nodiscard]] Tour anneal_orienteering(const Tour& first, const TourCosts& costs, const LengthPenalty& penalty,
                                       const TourOptions& options, BudgetMeter& meter) {
  using Search = RuinAndRecreate<CostLegs>;
  constexpr Temperatures temperatures{.first = 1, .last = 0.05};  // In mean legs: hot enough to change clusters.
  constexpr double run_iterations_per_target = 300;               // Restarts then gain more than a longer run.
  const double limit = penalty.max_length();
  const double too_long = limit > 0 ? 2 * limit : 1;
  CostLegs legs{costs, too_long};
  Search::Draft start{legs, first.order, options.ends};
  const auto neighbours = neighbour_lists(costs, {.nearest = Search::neighbours_needed}, meter);
  if (!neighbours || !start.settle(penalty.rewards(), meter)) return first;

  Search search{legs, *neighbours, options, meter};
  Tour best = first;
  while (meter.left() > 0 && !meter.is_spent()) {
    const AnnealingSchedule schedule{meter, temperatures,
                                     run_iterations_per_target * static_cast<double>(costs.size())};
    const Search::Draft draft = search.anneal(start, penalty, schedule);
    Tour tour = tour_of(targets_of(draft.stops(options.ends)), costs, options.ends, penalty.rewards());
    if (!tour.order.empty() && tour.length <= limit && is_better(tour, best)) best = std::move(tour);
  }
  return best;
}

}  // namespace detail

/// The tour of most reward, proved, and the shortest of those, by dynamic programming over sets of targets.
/// An iteration is a set, and the default is all.
/// @throws InputError also for more than `max_exact_targets` besides the fixed ends.
template <class = void>
[[nodiscard]] Result<Tour> exact_orienteering(const TourCosts& costs, std::span<const double> rewards,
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
    const bool visits_nothing = set == 0 && options.ends.fixed_count() == 0;
    if (length > max_length || visits_nothing) return;
    const Choice choice{set, length, table.reward_of(set, rewards)};
    if (!best || detail::is_better(choice, *best)) best = choice;
  });
  if (!best) return detail::no_tour<Tour>(meter, is_done ? Status::no_path : meter.reason());
  Tour tour = table.tour_through(best->set, rewards);
  tour.is_optimal = is_done;
  return detail::outcome<Tour>(std::move(tour), meter);
}

/// A tour of very high reward, by ruin and recreate. For a dozen targets or fewer it is the best, proved, as it is when
/// it collects everything. An iteration takes a few visits out and puts a few in. The default is 1,000 for each target,
/// and 200,000 at most.
template <class = void>
[[nodiscard]] Result<Tour> orienteering(const TourCosts& costs, std::span<const double> rewards, double max_length,
                                        const TourOptions& options = {}) {
  constexpr std::size_t max_default_iterations = 200'000;
  const TourEnds& ends = options.ends;
  detail::BudgetMeter meter{options.budget, detail::default_ruin_iterations(costs.size(), max_default_iterations)};
  detail::require_ends(ends, costs.size());
  detail::require_rewards(rewards, costs.size(), max_length);
  if (detail::is_quick_for_held_karp(costs, ends))
    return exact_orienteering(costs, rewards, max_length, {.budget = meter.rest(), .ends = ends});

  Tour first = detail::tour_of(detail::bare_order(ends, rewards), costs, ends, rewards);
  if (first.length > max_length) {  // Only a leg between two fixed ends can be.
    const auto order = detail::cheapest_order(costs, *ends.first, *ends.last, max_length, meter);
    if (!order) return detail::no_tour<Tour>(meter, meter.reason());
    first = detail::tour_of(*order, costs, ends, rewards);
    if (first.length > max_length) return detail::no_tour<Tour>(meter);
  }
  Tour best = detail::anneal_orienteering(first, costs, {rewards, max_length}, options, meter);
  best.is_optimal = detail::collects_every_reward(best, rewards);
  return detail::outcome<Tour>(std::move(best), meter);
}

}  // namespace kinopath
