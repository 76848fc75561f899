#pragma once

// Tours of a car where nothing is in the way. The order and the headings are searched together, among some dozens of
// poses at each target, and the best tours are then refined with no such limit.
//
// A turning radius of 0 is a robot that turns on the spot, which is of use with a `reach`. The functions throw
// InputError if there are no targets, an end is out of range, or a length is negative or not finite.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include <kinopath/tours/detail/refinement.hpp>
#include <kinopath/tours/orienteering.hpp>

namespace kinopath {

/// What `dubins_tour` and `dubins_orienteering` take.
struct DubinsTourOptions {
  /// An iteration takes a few visits out and puts a few in. The default is 1,000 for each target, and 30,000 at most.
  Budget budget{};
  TourEnds ends{};  ///< Headings there are free. A closed tour comes back to the pose in which it began.
  std::uint64_t seed = default_seed;

  /// A target is visited from within this distance. An open tour's fixed ends, and the depot of a tour that collects
  /// rewards, are still met exactly.
  double reach = 0;
  bool can_reverse = false;  ///< The legs are then Reeds-Shepp curves.
};

namespace detail {

/// Checks the arguments too.
[[nodiscard]] inline std::vector<Disc> discs_of(const std::vector<Point>& targets, double reach, const TourEnds& ends,
                                                std::span<const double> rewards) {
  require_targets(targets);
  require_ends(ends, targets.size());
  require_non_negative(reach, "reach");
  std::vector<Disc> discs;
  for (std::size_t i = 0; i < targets.size(); ++i) {
    const bool is_exact = ends.has(i) && !(ends.is_closed && rewards.empty());
    discs.push_back({targets[i], is_exact ? 0 : reach});
  }
  return discs;
}

/// One call of either function below. With no rewards, every target must be visited.
class CarTourSearch {
 public:
  /// The references must outlive it.
  CarTourSearch(const std::vector<Point>& targets, double turn_radius, const DubinsTourOptions& options,
                std::span<const double> rewards = {}, double max_length = infinity)
      : options_{&options},
        budget_{options.budget},
        meter_{budget_, default_rebuilds(targets.size(), 30'000)},
        costs_{targets},
        vehicle_{require_non_negative(turn_radius, "turn_radius"), options.can_reverse},
        rewards_{rewards},
        max_length_{max_length},
        random_{options.seed},
        discs_{discs_of(targets, options.reach, options.ends, rewards)} {}

  [[nodiscard]] Result<DrivenTour> solve() {
    const TourEnds& ends = options_->ends;
    std::vector<std::size_t> order;
    if (rewards_.empty()) {
      auto straight = shortest_tour(costs_, {share_of(meter_, 0.5, 100), ends, options_->seed});
      if (!straight) return no_tour<DrivenTour>(meter_, straight.status);
      order = straight->order;
    } else {
      order = bare_order(ends, rewards_);
    }
    const Stopwatch stopwatch;
    auto first = vehicle_.drive(order, alternating_poses(costs_.points(), order), ends.is_closed, &meter_);
    if (!first) return no_tour<DrivenTour>(meter_, meter_.reason());
    offer(std::move(*first));
    if (budget_.seconds) *budget_.seconds -= stopwatch.seconds();
    if (!meter_.is_spent()) offer(order, rounded_poses(costs_.points(), order));
    if (!best_) return no_tour<DrivenTour>(meter_);  // Not even the straight line between the ends is short enough.
    if (costs_.greatest() > 0) anneal(order);
    return outcome(std::move(best_), meter_);
  }

 private:
  using Search = Rebuilder<PoseLegs>;

  /// Many short runs then do better than one long one.
  [[nodiscard]] bool is_small() const { return costs_.size() <= 40; }

  /// The rest of the time is for refinement, which takes up to half a millisecond for each target.
  [[nodiscard]] double share_to_anneal() const {
    const double seconds = meter_.rest().seconds.value_or(infinity);
    return 1 - std::clamp(5e-4 * static_cast<double>(costs_.size()) / seconds, 0.05, 0.4);
  }

  /// Keeps the tour if it is the best so far. Returns its length.
  double offer(DrivenTour tour) {
    tour.reward = reward_of(tour.order, rewards_);
    const double length = tour.length;
    if (length <= max_length_ * (1 + 1e-14) && (!best_ || is_better(tour, *best_))) best_ = std::move(tour);
    return length;
  }

  double offer(const std::vector<std::size_t>& order, const std::vector<Pose>& poses) {
    return offer(vehicle_.drive(order, poses, options_->ends.is_closed).value());
  }

  /// Offers a draft, refined. Returns how much shorter that made it.
  double refine(const Search::Draft& draft, const PoseLegs& legs) {
    const std::vector<Stop> stops = draft.stops(options_->ends);
    if (stops.size() < 2) return 0;
    std::vector<Pose> poses;
    std::vector<Disc> discs;
    for (const Stop stop : stops) {
      poses.push_back(legs.pose_of(stop));
      discs.push_back(discs_[stop.target]);
    }
    if (options_->reach == 0 && vehicle_.turn_radius > 0 && !vehicle_.can_reverse) {
      refine_headings(poses, vehicle_.turn_radius, options_->ends.is_closed, meter_);
    } else {
      refine_poses(poses, discs, vehicle_, options_->ends.is_closed, random_, meter_);
    }
    return draft.length - offer(targets_of(stops), poses);
  }

  /// Among a few poses, a tight bend seems to need a loop that the right pose would spare. So the search is for a car
  /// that turns a little more tightly. Each try draws that afresh, with the headings, so that no one error decides.
  [[nodiscard]] PoseLegs draw_legs(bool is_lenient) {
    const bool has_reach = options_->reach > 0;
    VehicleModel vehicle = vehicle_;
    const double lenience =
        (is_small() ? 0.03 : 0.01) * vehicle.turn_radius + 0.17 * std::min(options_->reach, vehicle.turn_radius);
    if (is_lenient) vehicle.turn_radius -= random_.uniform(0.5, 1.5) * lenience;
    const std::uint32_t headings = has_reach ? 16 : costs_.size() <= 200 ? 48 : 32;
    const PoseGrid grid{.headings = headings, .offsets = has_reach ? 4U : 1U, .first_heading = random_.uniform(0, pi)};
    return {discs_, vehicle, grid, costs_.greatest() + vehicle_.turn_radius};
  }

  void anneal(const std::vector<std::size_t>& order) {
    const auto neighbours = neighbour_lists(costs_, Search::neighbours_needed, 0, meter_);
    const auto size = static_cast<double>(costs_.size());
    // The first tours that collect rewards must be sure to fit, so they are found for the true car and the true limit.
    for (bool is_lenient = rewards_.empty(); neighbours; is_lenient = true) {
      PoseLegs legs = draw_legs(is_lenient);
      Search::Draft start{legs, rewards_.empty() ? best_->order : order, options_->ends};
      if (!start.settle(rewards_, meter_)) return;
      Search search{legs, *neighbours, {.ends = options_->ends, .seed = random_.bits()}, meter_};
      double saved = 0;  // By the last refinement. The next draft may be over the limit by as much.
      for (int run = 0; run < 3; ++run) {
        const Tariff tariff = rewards_.empty() ? Tariff{} : Tariff{rewards_, std::max(max_length_ + saved, 0.0)};
        // A mild run mends the tour that it starts from, and a hot one forgets it.
        const double hot = (is_small() ? run > 0 : run == 0) ? 0.4 : 0.15;
        const Search::Draft draft =
            search.anneal(start, tariff, {meter_, hot, 0.02, 5 * size * std::max(size, 20.0), share_to_anneal()});
        saved = refine(draft, legs);
        if (!is_small()) start = draft;
        if (meter_.left() == 0 || meter_.is_spent()) return;
      }
    }
  }

  const DubinsTourOptions* options_;
  Budget budget_;  // Less the time to lay out the last path, once that is known.
  BudgetMeter meter_;
  TourCosts costs_;
  VehicleModel vehicle_;
  std::span<const double> rewards_;
  double max_length_;
  Random random_;
  std::vector<Disc> discs_;
  std::optional<DrivenTour> best_;
};

}  // namespace detail

/// A very short path that visits every target and turns no tighter than `turn_radius`. It is not proved shortest.
[[nodiscard]] inline Result<DrivenTour> dubins_tour(const std::vector<Point>& targets, double turn_radius,
                                                    const DubinsTourOptions& options = {}) {
  return detail::CarTourSearch{targets, turn_radius, options}.solve();
}

/// A path of no more than `max_length` that collects very much reward. It is `no_path` if the ends are farther apart.
/// @throws InputError also unless there is one reward for each target, finite and not negative.
[[nodiscard]] inline Result<DrivenTour> dubins_orienteering(const std::vector<Point>& targets,
                                                            std::span<const double> rewards, double max_length,
                                                            double turn_radius, const DubinsTourOptions& options = {}) {
  detail::require_rewards(rewards, targets.size(), max_length);
  return detail::CarTourSearch{targets, turn_radius, options, rewards, max_length}.solve();
}

}  // namespace kinopath
