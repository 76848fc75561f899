#pragma once

// The Dubins travelling salesman and orienteering problems, with or without neighbourhoods: tours of a car where
// nothing is in the way.
//
// The published methods settle the order and the headings one after the other, or solve one large tour over sampled
// poses. Here ruin and recreate searches both together, among some dozens of poses at each target, and the best tours
// are then refined with no such limit. Invariant: the best tour so far can be driven by the true car, within the limit.
//
// A turning radius of 0 is a robot that turns on the spot, which is of use with a `reach`. The functions throw
// InputError if there are no targets, an end is out of range, a length is negative or not finite, or `headings` are
// not as their comment asks.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <kinopath/tours/detail/dubins/pose_legs.hpp>
#include <kinopath/tours/detail/dubins/refinement.hpp>
#include <kinopath/tours/orienteering.hpp>

namespace kinopath {

/// What `dubins_tour` and `dubins_orienteering` take.
struct DubinsTourOptions {
  /// An iteration takes a few visits out and puts a few in. The default is 1,000 for each target, and 30,000 at most.
  Budget budget{};
  TourEnds ends{};  ///< A closed tour comes back to the pose in which it began.
  std::uint64_t seed = default_seed;

  /// A target is visited from within this distance. An open tour's fixed ends, and the depot of a tour that collects
  /// rewards, are still met exactly.
  double reach = 0;
  bool can_reverse = false;  ///< The legs are then Reeds-Shepp curves.

  /// The headings allowed at each target: none, which leaves all free, or one range for each. With a `reach`, the car
  /// has that heading somewhere within it. They need a turning radius above 0.
  std::vector<HeadingRange> headings{};
};

namespace detail {

/// One call of either function below. With no rewards, every target must be visited.
template <class = void>
class DubinsTourSearch {
 public:
  /// The references must outlive it.
  DubinsTourSearch(const std::vector<Point>& targets, double turn_radius, const DubinsTourOptions& options,
                   std::span<const double> rewards = {}, double max_length = infinity)
      : options_{&options},
        ends_{options.ends},
        budget_{options.budget},
        meter_{budget_, default_ruin_iterations(targets.size(), max_default_iterations)},
        costs_{targets},
        vehicle_{require_non_negative(turn_radius, "turn_radius"), options.can_reverse},
        rewards_{rewards},
        max_length_{max_length},
        random_{options.seed},
        regions_{target_regions(targets, options, rewards)},
        has_headings_{constrains_headings(regions_)} {
    if (has_headings_ && turn_radius == 0) throw InputError{"headings need a turn_radius above 0"};
  }

  [[nodiscard]] Result<DrivenTour> solve() {
    const Result<Tour> first = first_order();
    if (!first) return no_tour<DrivenTour>(meter_, first.status);
    offer_simple_tours(first->order);
    if (!best_) return no_tour<DrivenTour>(meter_, are_ends_proved_too_far() ? Status::no_path : meter_.reason());
    const bool has_choices = costs_.greatest() > 0 || has_headings_;
    if (has_choices) search_from(first->order);
    return outcome(std::move(best_), meter_);
  }

 private:
  using Search = RuinAndRecreate<PoseLegs<>>;

  enum class Radius : std::uint8_t { exact, relaxed };

  static constexpr std::size_t max_default_iterations = 30'000;
  static constexpr double length_rounding = 1e-14;  // A straight line that is just as long as the limit must fit.

  [[nodiscard]] bool must_visit_all() const { return rewards_.empty(); }

  /// Many short runs then do better than one long one.
  [[nodiscard]] bool is_small() const {
    constexpr std::size_t max_small_targets = 40;
    return costs_.size() <= max_small_targets;
  }

  /// A quick Euclidean tour, or for orienteering the ends alone.
  [[nodiscard]] Result<Tour> first_order() const {
    if (must_visit_all()) return shortest_tour(costs_, {first_tour_budget(meter_), ends_, options_->seed});
    return {Status::solved, Tour{bare_order(ends_, rewards_)}};
  }

  [[nodiscard]] bool are_ends_proved_too_far() const {
    return ends_.first && ends_.last &&
           vehicle_.lower_bound(regions_[*ends_.first], regions_[*ends_.last]) > max_length_;
  }

  [[nodiscard]] std::vector<Pose> with_allowed_headings(const std::vector<std::size_t>& order,
                                                        std::vector<Pose> poses) const {
    for (std::size_t i = 0; i < order.size(); ++i)
      poses[i].heading = nearest_allowed_heading(regions_[order[i]].headings, poses[i].heading);
    return poses;
  }

  /// Tours that need no search, so that there is an answer however early the budget ends.
  void offer_simple_tours(const std::vector<std::size_t>& order) {
    const Stopwatch stopwatch;
    const std::vector<Pose> alternating = with_allowed_headings(order, alternating_poses(costs_.points(), order));
    auto tour = vehicle_.drive(order, alternating, ends_, &meter_);
    if (!tour) return;
    offer(std::move(*tour));
    if (budget_.seconds) *budget_.seconds -= stopwatch.seconds();
    if (meter_.is_spent()) return;
    offer(order, with_allowed_headings(order, circumcircle_poses(costs_.points(), order)));
    // Where the heading of one end is given, the shortest way between the ends is no straight line.
    if (has_headings_ && !must_visit_all() && order.size() > 1) offer_refined(order, alternating);
  }

  /// Keeps the tour if it is the best so far. Returns its length.
  double offer(DrivenTour tour) {
    tour.reward = reward_of(tour.order, rewards_);
    const double length = tour.length;
    const bool fits = length <= max_length_ * (1 + length_rounding);
    if (fits && (!best_ || is_better(tour, *best_))) best_ = std::move(tour);
    return length;
  }

  double offer(const std::vector<std::size_t>& order, const std::vector<Pose>& poses) {
    return offer(vehicle_.drive(order, poses, ends_).value());
  }

  double offer_refined(const std::vector<std::size_t>& order, std::vector<Pose> poses) {
    std::vector<TargetRegion> regions;
    regions.reserve(order.size());
    for (const std::size_t target : order) regions.push_back(regions_[target]);
    if (options_->reach == 0 && vehicle_.turn_radius > 0 && !vehicle_.can_reverse) {
      refine_headings(poses, regions, vehicle_.turn_radius, ends_, meter_);
    } else {
      refine_poses(poses, regions, vehicle_, ends_, random_, meter_);
    }
    return offer(order, poses);
  }

  /// Offers a draft, refined. Returns how much shorter that made it.
  double offer_draft(const Search::Draft& draft, const PoseLegs<>& legs) {
    const std::vector<Stop> stops = draft.stops(ends_);
    if (stops.size() < 2) return 0;
    std::vector<Pose> poses;
    poses.reserve(stops.size());
    for (const Stop stop : stops) poses.push_back(legs.pose_of(stop));
    return draft.length - offer_refined(targets_of(stops), std::move(poses));
  }

  /// Among a few poses, a tight bend seems to need a loop that the right pose would spare. So the search is for a car
  /// that turns a little more tightly, by about what refinement wins back. The amount is drawn afresh for each
  /// sampling, so that no one error decides.
  [[nodiscard]] double draw_relaxed_radius() {
    constexpr double share_if_small = 0.03;  // Of the radius. Many short runs can afford some that mislead.
    constexpr double share_if_large = 0.01;
    constexpr double share_of_reach = 0.17;  // About half the gap between a disc's offsets, in diameters.
    constexpr double least_factor = 0.5;
    constexpr double greatest_factor = 1.5;
    const double radius = vehicle_.turn_radius;
    const double share = is_small() ? share_if_small : share_if_large;
    const double relaxation = share * radius + share_of_reach * std::min(options_->reach, radius);
    return radius - random_.uniform(least_factor, greatest_factor) * relaxation;
  }

  /// The cache of lengths grows with the square of the poses, so many targets get fewer.
  [[nodiscard]] PoseGrid draw_pose_grid() {
    constexpr std::size_t max_targets_for_fine_grid = 200;
    const double first_heading = random_.uniform(0, pi);
    if (options_->reach > 0) return {.headings = 16, .offsets = 4, .first_heading = first_heading};
    if (costs_.size() <= max_targets_for_fine_grid)
      return {.headings = 48, .offsets = 1, .first_heading = first_heading};
    return {.headings = 32, .offsets = 1, .first_heading = first_heading};
  }

  [[nodiscard]] PoseLegs<> sample_poses(Radius radius) {
    VehicleModel<> vehicle = vehicle_;
    if (radius == Radius::relaxed) vehicle.turn_radius = draw_relaxed_radius();
    return {regions_, vehicle, draw_pose_grid(), costs_.greatest() + vehicle_.turn_radius};
  }

  /// The rest of the time is for refinement.
  [[nodiscard]] double share_of_time_to_anneal() const {
    constexpr double refinement_seconds_per_target = 5e-4;  // At most.
    constexpr double least_share_to_refine = 0.05;
    constexpr double greatest_share_to_refine = 0.4;
    const double needed = refinement_seconds_per_target * static_cast<double>(costs_.size());
    const double left = meter_.rest().seconds.value_or(infinity);
    return 1 - std::clamp(needed / left, least_share_to_refine, greatest_share_to_refine);
  }

  /// A mild run mends the tour that it starts from, and a hot one forgets it. A small tour is mended once and then
  /// started afresh. A large one is melted once and then mended.
  [[nodiscard]] AnnealingSchedule schedule_of_run(int run) {
    constexpr Temperatures hot{.first = 0.4, .last = 0.02};  // In mean legs.
    constexpr Temperatures mild{.first = 0.15, .last = 0.02};
    constexpr double iterations_per_pair = 5;  // Of targets, of which a tiny tour counts as having...
    constexpr double least_targets = 20;       // ...this many.
    const bool is_hot = is_small() ? run > 0 : run == 0;
    const auto size = static_cast<double>(costs_.size());
    const double iterations = iterations_per_pair * size * std::max(size, least_targets);
    return {meter_, is_hot ? hot : mild, iterations, share_of_time_to_anneal()};
  }

  /// A few runs of annealing among one sampling of poses. False once the budget has ended.
  [[nodiscard]] bool anneal(PoseLegs<> legs, const NeighbourLists& neighbours, const std::vector<std::size_t>& order) {
    constexpr int runs_per_sampling = 3;  // They share the cache of lengths.
    Search::Draft start{legs, order, ends_};
    if (!start.settle(rewards_, meter_)) return false;
    Search search{legs, neighbours, {.ends = ends_, .seed = random_.bits()}, meter_};
    double saved = 0;  // By the last refinement. The next draft may be over the limit by as much.
    for (int run = 0; run < runs_per_sampling; ++run) {
      LengthPenalty penalty;
      if (!must_visit_all()) penalty = {rewards_, std::max(max_length_ + saved, 0.0)};
      const Search::Draft draft = search.anneal(start, penalty, schedule_of_run(run));
      saved = offer_draft(draft, legs);
      if (!is_small()) start = draft;
      if (meter_.left() == 0 || meter_.is_spent()) return false;
    }
    return true;
  }

  void search_from(const std::vector<std::size_t>& first_order) {
    const auto neighbours = neighbour_lists(costs_, {.nearest = Search::neighbours_needed}, meter_);
    if (!neighbours) return;
    // The first tours that collect rewards must be sure to fit, so they are found for the true car and the true limit.
    Radius radius = must_visit_all() ? Radius::relaxed : Radius::exact;
    while (anneal(sample_poses(radius), *neighbours, must_visit_all() ? best_->order : first_order))
      radius = Radius::relaxed;
  }

  const DubinsTourOptions* options_;
  TourEnds ends_;
  Budget budget_;  // Less the time to lay out the last path, once that is known.
  BudgetMeter meter_;
  TourCosts costs_;
  VehicleModel<> vehicle_;
  std::span<const double> rewards_;
  double max_length_;
  Random random_;
  std::vector<TargetRegion> regions_;
  bool has_headings_;
  std::optional<DrivenTour> best_;
};

}  // namespace detail

/// A very short path that visits every target and turns no tighter than `turn_radius`. It is not proved shortest.
template <class = void>
[[nodiscard]] Result<DrivenTour> dubins_tour(const std::vector<Point>& targets, double turn_radius,
                                             const DubinsTourOptions& options = {}) {
  return detail::DubinsTourSearch{targets, turn_radius, options}.solve();
}

/// A path of no more than `max_length` that collects very much reward. It is `no_path` if the ends are farther apart,
/// along the shortest curve if both their headings are fixed, and else in a straight line. A limit that is only below
/// the shortest way that was found is `budget_exhausted`.
/// @throws InputError also unless there is one reward for each target, finite and not negative.
template <class = void>
[[nodiscard]] Result<DrivenTour> dubins_orienteering(const std::vector<Point>& targets, std::span<const double> rewards,
                                                     double max_length, double turn_radius,
                                                     const DubinsTourOptions& options = {}) {
  detail::require_rewards(rewards, targets.size(), max_length);
  return detail::DubinsTourSearch{targets, turn_radius, options, rewards, max_length}.solve();
}

/// A length that no path of a forward car through the targets in this order is below, by `multipoint_lower_bound`. It
/// says how near a tour's headings are to the best, and nothing of other orders. The budget is that function's.
/// @throws InputError also for a target that is out of range, a `reach`, or a car that can reverse.
template <class = void>
[[nodiscard]] double dubins_tour_lower_bound(const std::vector<Point>& targets, const std::vector<std::size_t>& order,
                                             double turn_radius, const DubinsTourOptions& options = {}) {
  if (options.reach != 0 || options.can_reverse) throw InputError{"a lower bound is for a forward car, with no reach"};
  const std::vector<detail::TargetRegion> regions = detail::target_regions(targets, options, {});
  std::vector<Waypoint> points;
  for (const std::size_t target : order) {
    detail::require_target(target, targets.size(), "a target of the order");
    points.emplace_back(targets[target], regions[target].headings);
  }
  if (points.size() < 2) return 0;
  return multipoint_lower_bound(points, turn_radius, {.budget = options.budget, .is_closed = options.ends.is_closed});
}

}  // namespace kinopath
