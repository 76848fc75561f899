#pragma once

// The angular travelling salesman problem (Aggarwal and others, 1997): a closed tour of straight legs, whose cost is
// its length plus `turn_weight` for each radian that it turns. With the turning radius as that weight, its order suits
// a car.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

#include <kinopath/tours/detail/annealing_schedule.hpp>
#include <kinopath/tours/tsp.hpp>

namespace kinopath {

namespace detail {

/// From 0 to pi. There is none next to a leg with no length.
[[nodiscard]] inline double turn_at(const Point& before, const Point& here, const Point& after) {
  const Point in = here - before;
  const Point out = after - here;
  const double lengths = in.norm() * out.norm();
  return lengths > 0 ? std::acos(std::clamp(in.dot(out) / lengths, -1.0, 1.0)) : 0;
}

[[nodiscard]] inline double angular_cost(const std::vector<Point>& points, const std::vector<std::size_t>& order,
                                         double turn_weight) {
  const auto at = [&](std::size_t i) -> const Point& { return points[order[i % order.size()]]; };
  double cost = 0;
  for (std::size_t i = 0; i < order.size(); ++i)
    cost += (at(i + 1) - at(i)).norm() + turn_weight * turn_at(at(i), at(i + 1), at(i + 2));
  return cost;
}

/// Random 2-opt and 3-opt moves between neighbours, and what they do to the angular cost.
class AngularMoves {
 public:
  /// The references must outlive it.
  AngularMoves(const std::vector<Point>& points, double turn_weight, const NeighbourLists& neighbours, ArrayTour& cycle)
      : points_{&points}, turn_weight_{turn_weight}, neighbours_{&neighbours}, cycle_{&cycle} {}

  /// Draws a move, and returns its loss.
  [[nodiscard]] double draw(Random& random) {
    const std::size_t size = cycle_->size();
    const auto near = [&](std::size_t rank) {
      const auto& list = (*neighbours_)[cycle_->at(rank)];
      return cycle_->rank_of(list[random.index(1 + random.index(list.size()))].target);
    };
    cycle_->count_from(random.index(size));
    cycle_->turn_round();
    // Rank 0 is joined to a neighbour. The stretch before or after that is cut again, a little way on or near the join.
    const std::size_t join = near(0);
    const std::size_t split = random.index(2) == 0 ? random.index(3) : near((join + 1) % size);
    const std::size_t shape = random.index(3);
    reversals_ = {{0, shape == 0 ? join - 1 : split}};
    if (shape > 0) reversals_.push_back({split + 1, join});
    if (shape > 1) reversals_.push_back({0, join});
    if (join + 1 == size || (shape > 0 && split >= join)) return infinity;
    if (shape == 0) return cost_at<2>({0, join}, reversals_) - cost_at<2>({0, join}, {});
    return cost_at<3>({0, shape == 1 ? split + 1 : join - split, join + 1}, reversals_) -
           cost_at<3>({0, split + 1, join + 1}, {});
  }

  void apply() {
    for (const Reversal& reversal : reversals_) cycle_->apply(reversal);
    cycle_->keep();
  }

 private:
  /// Of the legs into some rising ranks, and of the turns at their ends, if the reversals were made.
  template <std::size_t Count>
  [[nodiscard]] double cost_at(const std::array<std::size_t, Count>& ranks, std::span<const Reversal> reversals) const {
    const std::size_t size = cycle_->size();
    double cost = 0;
    for (std::size_t i = 0; i < Count; ++i) {
      std::array<Point, 4> around;
      for (std::size_t step = 0; step < 4; ++step) {
        std::size_t rank = (ranks[i] + size + step - 2) % size;
        for (std::size_t j = reversals.size(); j-- > 0;) rank = reversals[j](rank);
        around[step] = (*points_)[cycle_->at(rank)];
      }
      cost += (around[2] - around[1]).norm() + turn_weight_ * turn_at(around[0], around[1], around[2]);
      const bool is_shared = ranks[i] + 1 == (i + 1 < Count ? ranks[i + 1] : size);
      if (!is_shared) cost += turn_weight_ * turn_at(around[1], around[2], around[3]);
    }
    return cost;
  }

  const std::vector<Point>* points_;
  double turn_weight_;
  const NeighbourLists* neighbours_;
  ArrayTour* cycle_;
  std::vector<Reversal> reversals_;
};

inline void require_angular(double turn_weight, const TourEnds& ends) {
  require_non_negative(turn_weight, "turn_weight");
  if (!ends.is_closed) throw InputError{"an angular tour must be closed"};
}

}  // namespace detail

/// A good angular tour, by annealing. Its `length` is its whole cost. An iteration is one move that is tried. The
/// default is 20,000 for each target, and 5,000,000 at most.
/// @throws InputError if there are no targets, one is not finite, the weight is negative, or the ends are open.
[[nodiscard]] inline Result<Tour> angular_tour(const std::vector<Point>& targets, double turn_weight,
                                               const TourOptions& options = {}) {
  detail::BudgetMeter meter{options.budget, std::min<std::int64_t>(20'000 * std::ssize(targets), 5'000'000)};
  detail::require_angular(turn_weight, options.ends);
  const TourCosts costs{targets};
  auto straight = shortest_tour(costs, {detail::share_of(meter, 0.5, 100), options.ends, options.seed});
  if (!straight) return straight;
  Tour best{straight->order, detail::angular_cost(targets, straight->order, turn_weight)};
  best.is_optimal = targets.size() <= 3;
  const auto neighbours = detail::neighbour_lists(costs, {.nearest = 24}, meter);
  if (best.is_optimal || !neighbours) return detail::outcome<Tour>(std::move(best), meter);

  const auto size = static_cast<double>(targets.size());
  detail::ArrayTour cycle{best.order};
  detail::AngularMoves moves{targets, turn_weight, *neighbours, cycle};
  Random random{options.seed};
  while (meter.left() > 0 && !meter.is_spent()) {
    for (detail::AnnealingSchedule cooling{meter, {0.4, 0.01}, 250 * size * size}; cooling.next(best.length);) {
      if (cooling.accepts(moves.draw(random), best.length / size, random)) moves.apply();
    }
    cycle.count_from(*options.ends.first);
    const Tour tour{cycle.order(), detail::angular_cost(targets, cycle.order(), turn_weight)};
    if (tour.length < best.length) best = tour;
  }
  return detail::outcome<Tour>(std::move(best), meter);
}

}  // namespace kinopath
