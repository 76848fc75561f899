#pragma once

// Tours among obstacles. The planner gives the lengths of the legs, and then one path for the whole mission, which it
// has proved free. A car comes back to the pose in which it began a closed tour.
//
// Both functions throw InputError if there are no targets, an end is out of range, or a length is negative or not
// finite.

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include <kinopath/tours/detail/survey.hpp>
#include <kinopath/tours/dubins_tour.hpp>

namespace kinopath {

/// What `tour_on_map` and `orienteering_on_map` take.
struct MapTourOptions {
  /// The iterations are those of each search for an order. It ends when the order has settled, even with time left.
  Budget budget{};
  TourEnds ends{};
  std::uint64_t seed = default_seed;
  double reach = 0;        ///< As for `dubins_tour`. The target itself may then lie in an obstacle.
  double turn_radius = 0;  ///< The planner's own, for a car. With it, orders that need less turning are tried too.

  /// Vouches that the robot is holonomic and that every leg is the shortest. Only then can a tour be called optimal.
  bool is_planner_exact = false;

  /// Called for each target to which no path is found.
  std::function<void(std::size_t target)> on_unreachable{};
};

namespace detail {

/// One call of either function below. With no rewards, every target must be visited.
class MapTourSearch {
 public:
  /// The references must outlive it.
  MapTourSearch(const LegPlanner& planner, const std::vector<Point>& targets, const MapTourOptions& options,
                std::span<const double> rewards = {}, double max_length = infinity)
      : options_{&options},
        ends_{options.ends},
        meter_{options.budget, 0},
        discs_{discs_of(targets, options.reach, ends_, rewards)},
        rewards_{rewards},
        max_length_{max_length},
        root_{ends_.first.value_or(ends_.last.value_or(0))},
        survey_{planner, discs_, root_, meter_},
        is_exact_{options.is_planner_exact && options.reach == 0 && options.turn_radius == 0} {
    require_non_negative(options.turn_radius, "turn_radius");
  }

  [[nodiscard]] Result<DrivenTour> solve() {
    if (const Status status = find_places(); status != Status::solved) return no_tour<DrivenTour>(meter_, status);
    if (!rewards_.empty() && ends_.first && ends_.last) {
      const double straight = (discs_[*ends_.last].centre - discs_[*ends_.first].centre).norm();
      if ((is_exact_ ? survey_.estimate(*ends_.first, *ends_.last) : straight) > max_length_)
        return no_tour<DrivenTour>(meter_);
    }
    if (!rewards_.empty()) drive({bare_order(ends_, rewards_)});
    try_orders([&](double limit) { return order_by_legs(limit); });
    if (options_->turn_radius > 0) try_orders([&](double limit) { return order_in_the_open(limit); });
    return outcome(std::move(best_), meter_);
  }

 private:
  [[nodiscard]] Status find_places() {
    Status status = Status::solved;
    for (std::size_t step = 0; step < discs_.size(); ++step) {
      const std::size_t target = (root_ + step) % discs_.size();
      const Status found = survey_.find_place(target);
      if (found == Status::solved) continue;
      if (meter_.is_spent()) return meter_.reason();
      if (options_->on_unreachable) options_->on_unreachable(target);
      if (target == root_ || target == ends_.last) return found;
      is_exact_ &= found != Status::budget_exhausted;
      if (rewards_.empty() && status != Status::no_path)
        status = found == Status::budget_exhausted ? found : Status::no_path;
    }
    return status;
  }

  /// A car's path is longer than its legs, and one that cuts corners is shorter. So the limit for the order is looked
  /// for, by how the last path compared with the true limit.
  void try_orders(const std::function<std::optional<Tour>(double)>& order_within) {
    double fits = 0;
    double fails = infinity;
    double limit = max_length_;
    for (int attempt = 0; attempt < 6 && fits < limit && limit <= fails; ++attempt) {
      const std::optional<Tour> tour = order_within(limit);
      if (!tour) return;
      const double length = drive(*tour);
      if (rewards_.empty() || length == 0 || (length <= max_length_ && length >= tour->length && attempt == 0)) return;
      length <= max_length_ ? fits = limit : fails = tour->length * (1 - 1e-6);
      limit = std::min(tour->length * std::max(max_length_ / length, 0.7), fails);
      if (limit <= fits) limit = fails < infinity ? (fits + fails) / 2 : fits;
    }
  }

  /// Solves with guesses for the legs that are not known, plans those that the tour takes, and goes on until it takes
  /// no guess that was wrong. The early searches are short.
  [[nodiscard]] std::optional<Tour> order_by_legs(double limit) {
    const Budget half = share_of(meter_, 0.5, 200);
    const auto guess = [&](std::size_t from, std::span<double> row) {
      for (std::size_t to = 0; to < row.size(); ++to) row[to] = survey_.estimate(from, to);
    };
    std::optional<Tour> best;
    bool is_thorough = false;
    for (BudgetMeter rounds{half, 0}; rounds.next();) {
      const auto costs = CostRows::gather(discs_.size(), guess, rounds.rest());
      if (!costs) break;
      const std::int64_t effort = std::ssize(discs_) * (rewards_.empty() ? 1 : 40) * (is_thorough ? 10 : 1);
      const TourOptions search{share_of(rounds, 0.3, options_->budget.iterations.value_or(effort)), ends_,
                               options_->seed};
      auto tour =
          (rewards_.empty() ? shortest_tour(*costs, search) : orienteering(*costs, rewards_, limit, search)).value;
      if (!tour) break;
      const double guessed = std::exchange(tour->length, survey_.measure(tour->order, ends_.is_closed));
      const bool was_right = tour->length <= guessed * (1 + 1e-12);
      is_exact_ &= tour->length < infinity;
      tour->is_optimal &= was_right && is_exact_ && limit == max_length_;
      if (tour->length < infinity && tour->length <= limit && (!best || tour->is_optimal || is_better(*tour, *best)))
        best = tour;
      if (was_right && std::exchange(is_thorough, true)) break;
    }
    return best;
  }

  /// The order that suits the car where nothing is in the way. It is not worth driving if the obstacles spoil it.
  [[nodiscard]] std::optional<Tour> order_in_the_open(double limit) {
    const std::int64_t effort =
        options_->budget.iterations.value_or(std::min<std::int64_t>(300 * std::ssize(discs_), 20'000));
    const DubinsTourOptions search{share_of(meter_, 0.3, effort), ends_, options_->seed};
    std::vector<double> rewards{rewards_.begin(), rewards_.end()};
    for (std::size_t i = 0; i < rewards.size(); ++i)
      rewards[i] = survey_.estimate(root_, i) < infinity ? rewards[i] : 0;
    const auto tour = rewards.empty()
                          ? dubins_tour(survey_.places(), options_->turn_radius, search)
                          : dubins_orienteering(survey_.places(), rewards, limit, options_->turn_radius, search);
    if (!tour) return std::nullopt;
    const double least = survey_.measure(tour->order, ends_.is_closed);
    if (least == infinity || (rewards.empty() && best_ && least >= best_->length)) return std::nullopt;
    return Tour{tour->order, tour->length, tour->reward};
  }

  /// Plans the whole mission, and keeps it if it is the best. Returns its length, which is infinite if it fails.
  double drive(const Tour& tour) {
    const std::vector<std::size_t>& order = tour.order;
    const std::size_t size = order.size();
    if (survey_.measure(order, ends_.is_closed) == infinity) return infinity;
    std::vector<Waypoint> stops;
    stops.reserve(size);
    for (const std::size_t target : order) stops.emplace_back(survey_.places()[target]);
    const Point along = survey_.towards(order[0], order[1 % size], options_->turn_radius) -
                        survey_.towards(order[0], order.back(), options_->turn_radius);
    const double length = drive_through(tour, stops, bearing_of(along));
    if (options_->reach == 0) return length;
    for (std::size_t i = 0; i < size; ++i) {
      const std::size_t before = i > 0 || ends_.is_closed ? i + size - 1 : i + 1;
      const std::size_t after = i + 1 < size || ends_.is_closed ? i + 1 : before;
      stops[i] = survey_.cut_corner(order[before % size], order[i], order[after % size]);
    }
    return std::min(length, drive_through(tour, stops, bearing_of(along)));
  }

  /// A closed tour needs one heading at both of its ends. Those nearest to `heading` are tried first.
  double drive_through(const Tour& tour, std::vector<Waypoint> stops, double heading) {
    if (ends_.is_closed || stops.size() == 1) stops.push_back(stops.front());
    const std::vector<Waypoint> via{stops.begin() + 1, stops.end() - 1};
    double least = infinity;
    int wanted = options_->turn_radius > 0 ? 3 : 1;
    for (const double eighths : {0, 1, -1, 2, -2, 3, -3, 4}) {
      if (ends_.is_closed)
        stops.front().headings = stops.back().headings = HeadingRange::exactly(wrap_angle(heading + eighths * pi / 4));
      if (const auto path = survey_.plan(stops.front(), stops.back(), via)) {
        DrivenTour driven{{tour.order, path->length(), reward_of(tour.order, rewards_), tour.is_optimal}, *path};
        least = std::min(least, driven.length);
        if (driven.length <= max_length_ && (!best_ || !is_better(*best_, driven))) best_ = std::move(driven);
        --wanted;
      }
      if (!ends_.is_closed || wanted == 0 || meter_.is_spent()) break;
    }
    return least;
  }

  const MapTourOptions* options_;
  TourEnds ends_;
  BudgetMeter meter_;
  std::vector<Disc> discs_;
  std::span<const double> rewards_;
  double max_length_;
  std::size_t root_;
  Survey survey_;
  bool is_exact_;
  std::optional<DrivenTour> best_;
};

}  // namespace detail

/// A short path that visits every target. It is `no_path` if one is proved out of reach, which `on_unreachable` names,
/// and `start_blocked` or `goal_blocked` if the robot has no room at an end.
[[nodiscard]] inline Result<DrivenTour> tour_on_map(const LegPlanner& planner, const std::vector<Point>& targets,
                                                    const MapTourOptions& options = {}) {
  return detail::MapTourSearch{planner, targets, options}.solve();
}

/// A path of no more than `max_length` that collects much reward. Targets that are out of reach are named and left out.
/// A limit too short for the way between the ends is `no_path` where that is proved, and else `budget_exhausted`.
/// @throws InputError also unless there is one reward for each target, finite and not negative.
[[nodiscard]] inline Result<DrivenTour> orienteering_on_map(const LegPlanner& planner,
                                                            const std::vector<Point>& targets,
                                                            std::span<const double> rewards, double max_length,
                                                            const MapTourOptions& options = {}) {
  detail::require_rewards(rewards, targets.size(), max_length);
  return detail::MapTourSearch{planner, targets, options, rewards, max_length}.solve();
}

}  // namespace kinopath
