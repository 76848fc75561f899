#pragma once

// The angular travelling salesman problem (Aggarwal and others, 1997): a closed tour of straight legs, whose cost is
// its length plus `turn_weight` for each radian that it turns. With the turning radius as that weight, its order suits
// a car.

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include <kinopath/tours/detail/angular_moves.hpp>
#include <kinopath/tours/detail/annealing_schedule.hpp>
#include <kinopath/tours/tsp.hpp>

namespace kinopath {

namespace detail {

[[nodiscard]] inline std::int64_t default_angular_moves(std::int64_t targets) {
  constexpr std::int64_t moves_per_target = 20'000;
  constexpr std::int64_t max_moves = 5'000'000;
  return std::min(moves_per_target * targets, max_moves);
}

inline void require_angular(double turn_weight, const TourEnds& ends) {
  require_non_negative(turn_weight, "turn_weight");
  if (!ends.is_closed) throw InputError{"an angular tour must be closed"};
}

}  // namespace detail

/// A good angular tour, by annealing. Its `length` is its whole cost. An iteration is one move that is tried. The
/// default is 20,000 for each target, and 5,000,000 at most.
/// @throws InputError if there are no targets, one is not finite, the weight is negative, or the ends are open.
template <class = void>
[[nodiscard]] Result<Tour> angular_tour(const std::vector<Point>& targets, double turn_weight,
                                        const TourOptions& options = {}) {
  constexpr detail::Temperatures temperatures{.first = 0.4, .last = 0.01};  // In the mean cost of a leg and its turn.
  constexpr double run_moves_per_pair = 250;                                // Of targets.
  constexpr std::size_t max_targets_with_one_tour = 3;
  detail::BudgetMeter meter{options.budget, detail::default_angular_moves(std::ssize(targets))};
  detail::require_angular(turn_weight, options.ends);
  const TourCosts costs{targets};
  auto straight = shortest_tour(costs, {detail::first_tour_budget(meter), options.ends, options.seed});
  if (!straight) return straight;
  Tour best{straight->order, detail::angular_cost(targets, straight->order, turn_weight)};
  best.is_optimal = targets.size() <= max_targets_with_one_tour;
  const auto neighbours = detail::neighbour_lists(costs, detail::AngularMoves<>::neighbours_needed, meter);
  if (best.is_optimal || !neighbours) return detail::outcome<Tour>(std::move(best), meter);

  const auto size = static_cast<double>(targets.size());
  detail::ArrayTour cycle{best.order};
  detail::AngularMoves moves{targets, turn_weight, *neighbours, cycle};
  Random random{options.seed};
  while (meter.left() > 0 && !meter.is_spent()) {
    detail::AnnealingSchedule schedule{meter, temperatures, run_moves_per_pair * size * size};
    while (schedule.next(best.length)) {
      const double loss = moves.draw(random);
      if (schedule.accepts(loss, best.length / size, random)) moves.apply();
    }
    cycle.count_from(*options.ends.first);
    const Tour tour{cycle.order(), detail::angular_cost(targets, cycle.order(), turn_weight)};
    if (tour.length < best.length) best = tour;
  }
  return detail::outcome<Tour>(std::move(best), meter);
}

}  // namespace kinopath
