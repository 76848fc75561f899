#pragma once

// Tours among obstacles: multi-goal path planning.
//
// As in Saha, Roughgarden, Latombe and Sanchez-Ante (2006), an order is solved with optimistic guesses for the legs,
// only its legs are planned, and that repeats until no guess that it takes was wrong. Unlike theirs, the answer is not
// those legs in a row: the planner is asked for one path for the whole mission, so that a car's heading carries through
// each target. Invariant: the best tour so far is such a path, within the limit. A closed tour comes back to the pose
// in which it began.
//
// Both functions throw InputError if there are no targets, an end is out of range, a length is negative or not finite,
// or `headings` are not as their comment asks.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <kinopath/tours/detail/map/leg_cache.hpp>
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

  /// The headings allowed at each target: none, which leaves all free, or one range for each. They are passed to the
  /// planner whatever `turn_radius` is. A target is out of reach if the robot cannot pass it with such a heading.
  std::vector<HeadingRange> headings{};
};

namespace detail {

/// One call of any function for a tour on a map. With no rewards, every target must be visited. Every length, that of
/// the answer too, is by its measure.
template <class = void>
class MapTourSearch {
 public:
  /// The references must outlive it.
  MapTourSearch(const LegPlanner& planner, const std::vector<Point>& targets, const MapTourOptions& options,
                std::span<const double> rewards = {}, double max_length = infinity, const PathMeasure<>& measure = {})
      : options_{&options},
        ends_{options.ends},
        meter_{options.budget, 0},
        regions_{target_regions(targets, options, rewards)},
        rewards_{rewards},
        max_length_{max_length},
        measure_{measure},
        legs_{planner, regions_, ends_, is_car() ? PathMeasure<>{} : measure, meter_},
        has_headings_{constrains_headings(regions_)},
        is_exact_{options.is_planner_exact && options.reach == 0 && options.turn_radius == 0 && !has_headings_ &&
                  !measure.is_time()} {
    require_non_negative(options.turn_radius, "turn_radius");
  }

  [[nodiscard]] Result<DrivenTour> solve() {
    if (const Status status = find_places(); status != Status::solved) return no_tour<DrivenTour>(meter_, status);
    if (are_ends_proved_too_far()) return no_tour<DrivenTour>(meter_);
    if (!must_visit_all()) drive({bare_order(ends_, reachable_rewards())});
    try_orders(&MapTourSearch::order_by_legs);
    if (is_car()) try_orders(&MapTourSearch::order_in_the_open);
    Result<DrivenTour> result = outcome(std::move(best_), meter_);
    result.certified = is_best_certified_;
    return result;
  }

 private:
  /// Finds an order whose length, by its own measure, is within a limit.
  using OrderSearch = std::optional<Tour> (MapTourSearch::*)(double limit);

  enum class Effort : std::uint8_t { quick, thorough };

  static constexpr double share_of_time_per_order = 0.3;  // Of what is left, so that there is always time to drive it.

  [[nodiscard]] bool must_visit_all() const { return rewards_.empty(); }
  [[nodiscard]] bool is_car() const { return options_->turn_radius > 0; }

  /// The fixed ends come first, since the others are measured against them.
  [[nodiscard]] std::vector<std::size_t> targets_to_place() const {
    std::vector<std::size_t> targets;
    if (ends_.first) targets.push_back(*ends_.first);
    if (ends_.last) targets.push_back(*ends_.last);
    for (std::size_t target = 0; target < regions_.size(); ++target) {
      if (!ends_.has(target)) targets.push_back(target);
    }
    return targets;
  }

  /// The status of a tour that needs a target for which the planner said `found`.
  [[nodiscard]] Status status_without(std::size_t target, Status found) const {
    if (found != Status::start_blocked && found != Status::goal_blocked) return found;
    if (target == ends_.first) return Status::start_blocked;
    if (target == ends_.last) return Status::goal_blocked;
    return Status::no_path;
  }

  /// `solved` if every target that the tour needs has a place. The first that gets one is the root.
  [[nodiscard]] Status find_places() {
    bool has_root = false;
    Status failure = Status::solved;
    bool is_every_failure_proved = true;
    for (const std::size_t target : targets_to_place()) {
      const Status found = has_root ? legs_.find_place(target) : legs_.find_root(target);
      has_root |= found == Status::solved;
      if (found == Status::solved) continue;
      if (meter_.is_spent()) return meter_.reason();
      if (options_->on_unreachable) options_->on_unreachable(target);
      const Status status = status_without(target, found);
      if (ends_.has(target) && (!has_root || target == ends_.last)) return status;
      is_every_failure_proved &= status == Status::no_path;
      if (failure != Status::no_path) failure = status;
      // With no fixed end, the best tour may lie wholly among targets that the root does not reach.
      if (found == Status::no_path && ends_.fixed_count() == 0) is_exact_ = false;
    }
    is_exact_ &= is_every_failure_proved;
    if (must_visit_all()) return failure;
    if (has_root) return Status::solved;
    return is_every_failure_proved ? Status::no_path : Status::budget_exhausted;
  }

  [[nodiscard]] bool are_ends_proved_too_far() const {
    if (!ends_.first || !ends_.last) return false;
    if (is_exact_) return legs_.estimate(*ends_.first, *ends_.last) > max_length_;
    const VehicleModel nimblest{.turn_radius = options_->turn_radius, .can_reverse = true};
    return nimblest.lower_bound(regions_[*ends_.first], regions_[*ends_.last]) > max_length_;
  }

  /// With 0 for the targets that are out of reach.
  [[nodiscard]] std::vector<double> reachable_rewards() const {
    std::vector<double> rewards{rewards_.begin(), rewards_.end()};
    for (std::size_t target = 0; target < rewards.size(); ++target) {
      if (!legs_.has_place(target)) rewards[target] = 0;
    }
    return rewards;
  }

  /// Infinite legs keep a tour with a fixed end away from targets that are out of reach. With none, it could be one of
  /// them alone.
  [[nodiscard]] std::vector<double> rewards_for_order() const {
    if (ends_.fixed_count() == 0) return reachable_rewards();
    return {rewards_.begin(), rewards_.end()};
  }

  /// A car's path is longer than its legs, and one that cuts corners is shorter. So the limit for the order is looked
  /// for, by how the last path compared with the true limit, and by bisection where that leads nowhere new.
  void try_orders(OrderSearch order_within) {
    constexpr int max_attempts = 6;
    constexpr double least_scale = 0.7;      // A path that failed has no length to scale by.
    constexpr double just_below = 1 - 1e-6;  // So that the same order is not found again.
    double fitting_limit = 0;
    double failing_limit = infinity;
    double limit = max_length_;
    for (int attempt = 0; attempt < max_attempts && fitting_limit < limit && limit <= failing_limit; ++attempt) {
      const std::optional<Tour> tour = (this->*order_within)(limit);
      if (!tour) return;
      const double length = drive_either_way(*tour);
      if (must_visit_all() || length == 0) return;
      const bool fits = length <= max_length_;
      if (fits && attempt == 0 && length >= tour->length) return;  // No longer order would fit.
      if (fits) {
        fitting_limit = limit;
      } else {
        failing_limit = tour->length * just_below;
      }
      limit = std::min(tour->length * std::max(max_length_ / length, least_scale), failing_limit);
      if (limit > fitting_limit) continue;
      if (failing_limit == infinity) return;
      limit = (fitting_limit + failing_limit) / 2;
    }
  }

  /// The best order over the legs that are known and the guesses for the rest.
  [[nodiscard]] std::optional<Tour> order_by_estimates(double limit, Effort effort, const BudgetMeter& meter) const {
    constexpr std::int64_t ruins_per_kick = 40;  // An iteration of orienteering does that much less.
    constexpr std::int64_t thorough_factor = 10;
    const auto estimate_row = [&](std::size_t from, std::span<double> row) {
      for (std::size_t to = 0; to < row.size(); ++to) row[to] = legs_.estimate(from, to);
    };
    const auto costs = CostRows::gather(regions_.size(), estimate_row, meter.rest());
    if (!costs) return std::nullopt;

    std::int64_t iterations = std::ssize(regions_);
    if (!must_visit_all()) iterations *= ruins_per_kick;
    if (effort == Effort::thorough) iterations *= thorough_factor;
    const Budget budget = share_of(meter, share_of_time_per_order, options_->budget.iterations.value_or(iterations));
    const TourOptions search{budget, ends_, options_->seed};
    if (must_visit_all()) return shortest_tour(*costs, search).value;
    return orienteering(*costs, rewards_for_order(), limit, search).value;
  }

  /// The lazy loop. Its searches are quick until the guesses have once been right.
  [[nodiscard]] std::optional<Tour> order_by_legs(double limit) {
    constexpr double share_of_time = 0.5;
    constexpr std::int64_t max_rounds = 200;
    constexpr double rounding = 1e-12;  // Of a sum of legs.
    const Budget budget = share_of(meter_, share_of_time, max_rounds);
    BudgetMeter rounds{budget, 0};
    std::optional<Tour> best;
    Effort effort = Effort::quick;
    while (rounds.next()) {
      std::optional<Tour> tour = order_by_estimates(limit, effort, rounds);
      if (!tour) break;
      const double estimated = tour->length;
      tour->length = legs_.measure(tour->order);
      const bool were_guesses_right = tour->length <= estimated * (1 + rounding);
      is_exact_ &= tour->length < infinity;
      tour->is_optimal &= were_guesses_right && is_exact_ && limit == max_length_;

      const bool fits = tour->length < infinity && tour->length <= limit;
      if (fits && (!best || tour->is_optimal || is_better(*tour, *best))) best = tour;
      if (!were_guesses_right) continue;
      if (effort == Effort::thorough) break;
      effort = Effort::thorough;
    }
    return best;
  }

  /// The order that suits the car where nothing is in the way. It is not worth driving if the obstacles spoil it.
  [[nodiscard]] std::optional<Tour> order_in_the_open(double limit) {
    constexpr std::int64_t iterations_per_target = 300;  // Fewer than in the open, since the map spoils fine work.
    constexpr std::int64_t max_iterations = 20'000;
    const std::int64_t iterations =
        std::min<std::int64_t>(iterations_per_target * std::ssize(regions_), max_iterations);
    const DubinsTourOptions search{
        .budget = share_of(meter_, share_of_time_per_order, options_->budget.iterations.value_or(iterations)),
        .ends = ends_,
        .seed = options_->seed,
        .headings = options_->headings};
    const double radius = options_->turn_radius;
    const auto tour = must_visit_all()
                          ? dubins_tour(legs_.places(), radius, search)
                          : dubins_orienteering(legs_.places(), reachable_rewards(), limit, radius, search);
    if (!tour) return std::nullopt;
    const double least = legs_.measure(tour->order);
    if (least == infinity || (must_visit_all() && best_ && least >= best_->length)) return std::nullopt;
    return Tour{tour->order, tour->length, tour->reward};
  }

  /// The legs know nothing of headings, so where targets have some, the other direction may be the better.
  double drive_either_way(Tour tour) {
    const double length = drive(tour);
    if (!has_headings_) return length;
    const auto first_free = tour.order.begin() + (ends_.first ? 1 : 0);
    const auto end_free = tour.order.end() - (ends_.last ? 1 : 0);
    if (end_free - first_free < 2) return length;
    std::reverse(first_free, end_free);
    return std::min(length, drive(tour));
  }

  /// Plans the whole mission, and keeps it if it is the best. Returns its length, which is infinite if it fails.
  double drive(const Tour& tour) {
    if (legs_.measure(tour.order) == infinity) return infinity;
    std::vector<Waypoint> stops;
    stops.reserve(tour.order.size());
    for (const std::size_t target : tour.order) stops.push_back(legs_.stop_at(target));
    const double length = drive_through(tour, stops);
    if (options_->reach == 0) return length;
    return std::min(length, drive_through(tour, stops_that_cut_corners(tour.order)));
  }

  [[nodiscard]] std::vector<Waypoint> stops_that_cut_corners(const std::vector<std::size_t>& order) const {
    const std::size_t size = order.size();
    std::vector<Waypoint> stops;
    stops.reserve(size);
    for (std::size_t i = 0; i < size; ++i) {
      std::size_t before = order[(i + size - 1) % size];
      std::size_t after = order[(i + 1) % size];
      if (!ends_.is_closed && i == 0) before = after;
      if (!ends_.is_closed && i + 1 == size) after = before;
      stops.push_back(legs_.cut_corner(before, order[i], after));
    }
    return stops;
  }

  double drive_through(const Tour& tour, const std::vector<Waypoint>& stops) {
    if (ends_.is_closed) return drive_lap(tour, stops.front(), {stops.begin() + 1, stops.end()});
    std::vector<Waypoint> via;
    if (stops.size() > 2) via.assign(stops.begin() + 1, stops.end() - 1);
    return offer(tour, legs_.plan(stops.front(), stops.back(), via));
  }

  /// For a car, the heading from where a lap comes in to where it goes out. For a robot that turns on the spot, that
  /// with which the planner began the first leg.
  [[nodiscard]] double natural_lap_heading(const std::vector<std::size_t>& order) const {
    const std::size_t second = order[1 % order.size()];
    if (!is_car()) return legs_.heading_from_root(second).value_or(0);
    return bearing_of(legs_.towards(order[0], second, options_->turn_radius) -
                      legs_.towards(order[0], order.back(), options_->turn_radius));
  }

  /// A closed tour needs one heading at both of its ends. Those round the natural one are tried first. A long body in
  /// an aisle fits at none of them, so the last resort is the headings of paths that the planner finds by itself.
  double drive_lap(const Tour& tour, const Waypoint& depot, const std::vector<Waypoint>& via) {
    constexpr int laps_to_compare_for_car = 3;  // Only a car's length depends much on that heading.
    int laps_wanted = is_car() ? laps_to_compare_for_car : 1;
    double least = infinity;
    std::vector<double> tried;
    const auto try_heading = [&](double wish) {
      const double heading = nearest_allowed_heading(depot.headings, wrap_angle(wish));
      const bool is_new = std::find(tried.begin(), tried.end(), heading) == tried.end();
      if (!is_new || laps_wanted == 0 || (!tried.empty() && meter_.is_spent())) return;
      tried.push_back(heading);
      const Waypoint end{depot.position, HeadingRange::exactly(heading)};
      const double length = offer(tour, legs_.plan(end, end, via));
      if (length < infinity) --laps_wanted;
      least = std::min(least, length);
    };

    const double natural = natural_lap_heading(tour.order);
    for (const double eighths : {0, 1, -1, 2, -2, 3, -3, 4}) try_heading(natural + eighths * pi / 4);
    if (least < infinity || depot.headings.is_fixed() || meter_.is_spent()) return least;

    for (const auto& path : {legs_.plan(depot, depot, via), legs_.plan(depot, depot)}) {
      if (!path) continue;
      try_heading(path->start().heading);
      try_heading(path->goal().heading);
      try_heading(path->start().heading + pi);
    }
    return least;
  }

  /// Keeps a mission's path if it is the best so far. Returns its length, which is infinite if there is none.
  double offer(const Tour& tour, const Result<PlanePath>& path) {
    constexpr double rounding = 1e-9;  // Between a path and the sum of its legs.
    if (!path) return infinity;
    const double length = measure_.of(*path);
    DrivenTour driven{{tour.order, length, reward_of(tour.order, rewards_), tour.is_optimal}, *path};
    if (must_visit_all() && length > tour.length * (1 + rounding)) driven.is_optimal = false;
    if (length <= max_length_ && (!best_ || !is_better(*best_, driven))) {
      best_ = std::move(driven);
      is_best_certified_ = path.certified;
    }
    return length;
  }

  const MapTourOptions* options_;
  TourEnds ends_;
  BudgetMeter meter_;
  std::vector<TargetRegion> regions_;
  std::span<const double> rewards_;
  double max_length_;
  PathMeasure<> measure_;
  LegCache<> legs_;  // A car does not stop at targets, so its legs are compared by their lengths.
  bool has_headings_;
  bool is_exact_;  // The legs are the shortest, and no failure of the planner is in doubt.
  std::optional<DrivenTour> best_;
  bool is_best_certified_ = false;
};

}  // namespace detail

/// A short path that visits every target. It is `no_path` if one is proved out of reach, which `on_unreachable` names,
/// and `start_blocked` or `goal_blocked` if the robot has no room at a fixed end. It is certified if the planner's path
/// is.
template <class = void>
[[nodiscard]] Result<DrivenTour> tour_on_map(const LegPlanner& planner, const std::vector<Point>& targets,
                                             const MapTourOptions& options = {}) {
  return detail::MapTourSearch{planner, targets, options}.solve();
}

/// A path of no more than `max_length` that collects much reward. Targets that are out of reach are named and left out.
/// A limit too short for the way between the ends is `no_path` where that is proved, and else `budget_exhausted`.
/// @throws InputError also unless there is one reward for each target, finite and not negative.
template <class = void>
[[nodiscard]] Result<DrivenTour> orienteering_on_map(const LegPlanner& planner, const std::vector<Point>& targets,
                                                     std::span<const double> rewards, double max_length,
                                                     const MapTourOptions& options = {}) {
  detail::require_rewards(rewards, targets.size(), max_length);
  return detail::MapTourSearch{planner, targets, options, rewards, max_length}.solve();
}

}  // namespace kinopath
