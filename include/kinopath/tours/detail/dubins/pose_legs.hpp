#pragma once

// The sampling approach to the Dubins travelling salesman problem, with or without neighbourhoods (Obermeyer, 2009):
// each target becomes a cluster of poses, of which a tour visits one.
//
// The usual next step is a table of all lengths, and Noon and Bean's transformation to an asymmetric tour. Here the
// lengths are worked out only when the search asks for them, and the poses of an order are chosen by dynamic
// programming. Invariant: every stop of an itinerary has a heading that its target allows.

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <utility>
#include <vector>

#include <kinopath/tours/detail/dubins/vehicle_model.hpp>
#include <kinopath/tours/detail/ruin_and_recreate/itinerary.hpp>

namespace kinopath::detail {

/// The poses at a target: evenly spread headings, each at a few offsets to the side, since a path is nearest to a
/// disc's centre where that lies abeam.
struct PoseGrid {
  std::uint32_t headings;  ///< An even number, and at least 4.
  std::uint32_t offsets;
  double first_heading;
};

/// The legs of an `Itinerary` whose states are the poses of a grid. The second half of a target's states are the first,
/// turned round. A curve is as long as that between its turned ends in the other order, so lengths out of a stop also
/// give those into it. The lengths from a stop to all the poses of a target are worked out together, and cached.
template <class = void>
class PoseLegs {
 public:
  /// Many, since few of them are passed in a direction that suits.
  static constexpr std::size_t neighbours_tried = 20;

  /// The regions must outlive it. `unit` is a length of the order of the longest leg.
  PoseLegs(const std::vector<TargetRegion>& regions, const VehicleModel<>& vehicle, const PoseGrid& grid, double unit)
      : regions_{&regions},
        vehicle_{vehicle},
        states_{grid.headings * grid.offsets},
        unit_{unit},
        beam_width_{static_cast<float>(2 * (vehicle.turn_radius + greatest_reach(regions)) / unit)},
        is_reversible_{!constrains_headings(regions)},
        free_poses_{poses_all_round(grid)},
        constrained_poses_(size()),
        allowed_states_(size() + 1, states_),
        cached_pairs_{std::min(std::bit_ceil((size() + 1) * (size() + 1)),
                               std::bit_floor(max_cached_lengths / states_ / states_))},
        keys_(cached_pairs_ * states_),
        cache_(states_, keys_.size()),
        ends_(states_),
        exact_(states_) {
    for (std::size_t target = 0; target < size(); ++target) {
      const HeadingRange& range = regions[target].headings;
      if (range.is_free()) continue;
      constrained_poses_[target] = poses_within(range, grid);
      allowed_states_[target] = range.is_fixed() ? grid.offsets : states_ / 2;
    }
  }

  [[nodiscard]] std::size_t size() const { return regions_->size(); }
  [[nodiscard]] bool is_reversible() const { return is_reversible_; }

  /// The stop for passing a target the other way. One whose heading is constrained stays as it is.
  [[nodiscard]] Stop reversed(Stop stop) const { return is_constrained(stop.target) ? stop : turned_round(stop); }

  [[nodiscard]] Pose pose_of(Stop stop) const {
    const TargetRegion& region = (*regions_)[stop.target];
    const Pose& relative = (is_constrained(stop.target) ? constrained_poses_[stop.target] : free_poses_)[stop.state];
    return pose_at(region.centre + region.reach * relative.position(), relative.heading);
  }

  [[nodiscard]] double length(Stop from, Stop to) { return unit_ * lengths(from, to.target)[to.state]; }

  [[nodiscard]] Detour detour(Stop from, std::size_t target, Stop to) {
    const Eigen::Index half = states_ / 2;
    sums_ = lengths(from, target);
    const Lengths back = lengths(turned_round(to), target);
    sums_.head(half) += back.tail(half);
    sums_.tail(half) += back.head(half);
    rule_out_states(target, sums_.data());
    const float least = sums_.minCoeff();
    const float* const best = std::find(sums_.data(), sums_.data() + states_, least);
    return {unit_ * least, static_cast<std::uint32_t>(best - sums_.data())};
  }

  /// By dynamic programming with a beam: a state that is far behind the best at its visit is not followed up.
  void choose_states(std::span<Visit> visits, FreeEnds free) {
    const std::size_t last = visits.size() - 1;
    start_table(visits, free);
    const std::size_t last_to_choose = free.last ? last : last - 1;
    for (std::size_t i = 0; i < last_to_choose; ++i) relax_leg(visits, i);
    if (free.last) reached_.col(column(last)).minCoeff(&visits[last].stop.state);
    for (std::size_t i = last; i-- > 0;) choose_predecessor(visits, i);
  }

 private:
  using Lengths = Eigen::Map<const Eigen::ArrayXf>;

  static constexpr float unreached = std::numeric_limits<float>::infinity();
  static constexpr std::size_t max_cached_lengths = std::size_t{1} << 24U;  // 64 MB of floats.

  [[nodiscard]] static Eigen::Index column(std::size_t visit) { return static_cast<Eigen::Index>(visit); }

  [[nodiscard]] static double greatest_reach(const std::vector<TargetRegion>& regions) {
    double reach = 0;
    for (const TargetRegion& region : regions) reach = std::max(reach, region.reach);
    return reach;
  }

  /// Adds the poses of one step of the grid, round the origin and for a reach of 1.
  static void add_offsets(const PoseGrid& grid, std::uint32_t step, double heading, std::vector<Pose>& poses) {
    const double hand =
        step < grid.headings / 2 ? 1.0 : -1.0;  // So that a pose stays in place when it is turned round.
    const Point abeam = hand * Point{-std::sin(heading), std::cos(heading)};
    for (std::uint32_t i = 0; i < grid.offsets; ++i) {
      const double offset = grid.offsets == 1 ? 0 : 2.0 * i / (grid.offsets - 1) - 1;
      poses.push_back(pose_at(abeam * offset, heading));
    }
  }

  [[nodiscard]] static std::vector<Pose> poses_all_round(const PoseGrid& grid) {
    std::vector<Pose> poses;
    for (std::uint32_t step = 0; step < grid.headings; ++step)
      add_offsets(grid, step, wrap_angle(grid.first_heading + two_pi * step / grid.headings), poses);
    return poses;
  }

  /// The first half spans the range. The second is never visited, and serves only to look lengths up.
  [[nodiscard]] static std::vector<Pose> poses_within(const HeadingRange& range, const PoseGrid& grid) {
    const std::uint32_t half = grid.headings / 2;
    std::vector<Pose> poses;
    for (std::uint32_t step = 0; step < grid.headings; ++step) {
      double heading = range.least + (range.greatest - range.least) * (step % half) / (half - 1);
      if (step >= half) heading += pi;
      add_offsets(grid, step, wrap_angle(heading), poses);
    }
    return poses;
  }

  [[nodiscard]] bool is_constrained(std::size_t target) const { return allowed_states_[target] < states_; }
  [[nodiscard]] Stop turned_round(Stop stop) const { return {stop.target, (stop.state + states_ / 2) % states_}; }

  /// `costs` has one for each state of the target.
  void rule_out_states(std::size_t target, float* costs) const {
    std::fill(costs + allowed_states_[target], costs + states_, unreached);
  }

  void start_table(std::span<const Visit> visits, FreeEnds free) {
    const Eigen::Index columns = column(visits.size());
    if (reached_.cols() < columns) reached_.resize(states_, columns);
    reached_.leftCols(columns) = unreached;
    const Stop first = visits.front().stop;
    if (free.first) std::fill_n(reached_.data(), allowed_states_[first.target], 0.0F);
    reached_(first.state, 0) = 0;
  }

  /// Calls `follow(stop, length so far, lengths to the next visit)` for each state of a visit that is within the beam.
  template <class Follow>
  void for_each_in_beam(std::span<const Visit> visits, std::size_t i, const Follow& follow) {
    const float bound = reached_.col(column(i)).minCoeff() + beam_width_;
    for (Stop from{visits[i].stop.target}; from.state < states_; ++from.state) {
      const float so_far = reached_(from.state, column(i));
      if (so_far <= bound) follow(from, so_far, lengths(from, visits[i + 1].stop.target));
    }
  }

  void relax_leg(std::span<const Visit> visits, std::size_t i) {
    auto next = reached_.col(column(i + 1));
    for_each_in_beam(visits, i,
                     [&](Stop /*from*/, float so_far, const Lengths& legs) { next = next.min(legs + so_far); });
    rule_out_states(visits[i + 1].stop.target, next.data());
  }

  /// Gives a visit the state from which the next one's is best reached.
  void choose_predecessor(std::span<Visit> visits, std::size_t i) {
    float least = unreached;
    for_each_in_beam(visits, i, [&](Stop from, float so_far, const Lengths& legs) {
      const float leg = legs[visits[i + 1].stop.state];
      if (so_far + leg >= least) return;
      least = so_far + leg;
      visits[i].stop = from;
      visits[i].leg = unit_ * leg;
    });
  }

  /// To each state of a target, in units of `unit_`. The cache is direct-mapped, so they last until the next call.
  Lengths lengths(Stop from, std::size_t target) {
    constexpr std::uint32_t golden_ratio = 0x9e3779b1U;  // Fibonacci hashing, for the pairs that do not fit.
    const std::size_t pair = from.target * (size() + 1) + target;
    const std::size_t overflow = pair >> std::countr_zero(cached_pairs_);
    const std::size_t slot = ((pair + overflow * golden_ratio) & (cached_pairs_ - 1)) * states_ + from.state;
    float* const cached = cache_.data() + slot * states_;
    if (keys_[slot] != pair + 1) {
      keys_[slot] = pair + 1;
      work_out(from, static_cast<std::uint32_t>(target), cached);
    }
    return {cached, states_};
  }

  void work_out(Stop from, std::uint32_t target, float* cached) {
    const bool is_at_free_end = std::max(from.target, target) == size();
    if (is_at_free_end) {
      std::fill_n(cached, states_, 0.0F);
      return;
    }
    for (Stop to{target}; to.state < states_; ++to.state) ends_[to.state] = pose_of(to);
    vehicle_.lengths(pose_of(from), ends_, exact_);
    const double scale = 1 / unit_;
    for (std::size_t state = 0; state < exact_.size(); ++state)
      cached[state] = static_cast<float>(scale * exact_[state]);
  }

  const std::vector<TargetRegion>* regions_;
  VehicleModel<> vehicle_;
  std::uint32_t states_;
  double unit_;
  float beam_width_;
  bool is_reversible_;
  std::vector<Pose> free_poses_;
  std::vector<std::vector<Pose>> constrained_poses_;  // Of each target. Empty where its heading is free.
  std::vector<std::uint32_t> allowed_states_;         // Of each target: those below this number.
  std::size_t cached_pairs_;                          // Of targets.
  std::vector<std::size_t> keys_;                     // Of each slot: its pair plus 1, or 0 while it is empty.
  Eigen::ArrayXXf cache_;
  std::vector<Pose> ends_;
  std::vector<double> exact_;
  Eigen::ArrayXf sums_;
  Eigen::ArrayXXf reached_;  // The least length to each state of each visit.
};

}  // namespace kinopath::detail
