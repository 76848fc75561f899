#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <utility>
#include <vector>

#include <kinopath/tours/detail/itinerary.hpp>
#include <kinopath/tours/detail/vehicle_model.hpp>

namespace kinopath::detail {

/// A target that is visited from anywhere within `reach`.
struct Disc {
  Point centre;
  double reach;
};

/// The poses at a target: evenly spread headings, each at a few offsets to the side, since a path is nearest to a
/// disc's centre where that lies abeam.
struct PoseGrid {
  std::uint32_t headings;  ///< An even number.
  std::uint32_t offsets;
  double first_heading;
};

/// The legs of an `Itinerary` whose states are the poses of a grid. The second half of them are the first, turned
/// round. The lengths from a stop to all the poses of a target are worked out together, and kept as floats in a cache
/// of 64 MB at most.
class PoseLegs {
 public:
  static constexpr std::size_t neighbours_tried =
      20;  ///< Many, since few of them are passed in a direction that suits.

  /// The discs must outlive it. `unit` is a length of the order of the longest leg.
  PoseLegs(const std::vector<Disc>& discs, const VehicleModel& vehicle, const PoseGrid& grid, double unit)
      : discs_{&discs},
        vehicle_{vehicle},
        states_{grid.headings * grid.offsets},
        unit_{unit},
        beam_{static_cast<float>(2 * (vehicle.turn_radius + std::ranges::max(discs, {}, &Disc::reach).reach) / unit)},
        pairs_{std::min(std::bit_ceil((size() + 1) * (size() + 1)), std::bit_floor(most_lengths / states_ / states_))},
        keys_(pairs_ * states_),
        cache_(states_, keys_.size()),
        ends_(states_),
        exact_(states_) {
    for (std::uint32_t step = 0; step < grid.headings; ++step) {
      const double heading = wrap_angle(grid.first_heading + two_pi * step / grid.headings);
      const Point side = (step < grid.headings / 2 ? 1.0 : -1.0) * Point{-std::sin(heading), std::cos(heading)};
      for (std::uint32_t i = 0; i < grid.offsets; ++i)
        grid_.push_back(pose_at(side * (grid.offsets == 1 ? 0 : 2.0 * i / (grid.offsets - 1) - 1), heading));
    }
  }

  [[nodiscard]] std::size_t size() const { return discs_->size(); }
  [[nodiscard]] static bool is_reversible() { return true; }
  [[nodiscard]] Stop reversed(Stop stop) const { return {stop.target, (stop.state + states_ / 2) % states_}; }

  [[nodiscard]] Pose pose_of(Stop stop) const {
    const auto& [centre, reach] = (*discs_)[stop.target];
    return pose_at(centre + reach * grid_[stop.state].position(), grid_[stop.state].heading);
  }

  [[nodiscard]] double length(Stop from, Stop to) { return unit_ * lengths(from, to.target)[to.state]; }

  [[nodiscard]] Detour detour(Stop from, std::size_t target, Stop to) {
    const Eigen::Index half = states_ / 2;
    sums_ = lengths(from, target);
    const auto back = lengths(reversed(to), target);
    sums_.head(half) += back.tail(half);
    sums_.tail(half) += back.head(half);
    const float least = sums_.minCoeff();
    return {unit_ * least, static_cast<std::uint32_t>(std::ranges::find(sums_, least) - sums_.begin())};
  }

  /// By dynamic programming. A state that is far behind the best at its visit is not followed up.
  void choose_states(std::span<Visit> visits, bool is_first_free, bool is_last_free) {
    const Eigen::Index last = std::ssize(visits) - 1;
    const auto visit = [&](Eigen::Index i) -> Visit& { return visits[static_cast<std::size_t>(i)]; };
    const auto for_each_promising = [&](Eigen::Index i, const auto& follow) {
      const float bar = reached_.col(i).minCoeff() + beam_;
      for (Stop from{visit(i).stop.target}; from.state < states_; ++from.state) {
        if (const float so_far = reached_(from.state, i); so_far <= bar)
          follow(from, so_far, lengths(from, visit(i + 1).stop.target));
      }
    };
    if (reached_.cols() <= last) reached_.resize(states_, last + 1);
    reached_.leftCols(last + 1) = far;
    reached_.col(0) = is_first_free ? 0 : far;
    reached_(visit(0).stop.state, 0) = 0;
    for (Eigen::Index i = 0; i + (is_last_free ? 0 : 1) < last; ++i) {
      for_each_promising(i, [&](Stop /*from*/, float so_far, const Lengths& legs) {
        reached_.col(i + 1) = reached_.col(i + 1).min(legs + so_far);
      });
    }
    if (is_last_free) reached_.col(last).minCoeff(&visit(last).stop.state);
    for (Eigen::Index i = last; i-- > 0;) {
      float least = far;
      for_each_promising(i, [&](Stop from, float so_far, const Lengths& legs) {
        const float leg = legs[visit(i + 1).stop.state];
        if (so_far + leg >= least) return;
        least = so_far + leg;
        visit(i).stop = from;
        visit(i).leg = unit_ * leg;
      });
    }
  }

 private:
  using Lengths = Eigen::Map<const Eigen::ArrayXf>;

  static constexpr float far = std::numeric_limits<float>::infinity();
  static constexpr std::size_t most_lengths = std::size_t{1} << 24U;

  /// To each state of a target, in units of `unit_`. They last until the next call.
  Lengths lengths(Stop from, std::size_t target) {
    const std::size_t pair = from.target * (size() + 1) + target;
    const std::size_t slot =
        ((pair + (pair >> std::countr_zero(pairs_)) * 0x9e3779b1U) & (pairs_ - 1)) * states_ + from.state;
    float* const kept = cache_.data() + slot * states_;
    if (std::exchange(keys_[slot], pair + 1) != pair + 1) work_out(from, static_cast<std::uint32_t>(target), kept);
    return {kept, states_};
  }

  void work_out(Stop from, std::uint32_t target, float* kept) {
    if (std::max(from.target, target) == size()) {
      std::fill_n(kept, states_, 0.0F);
      return;
    }
    for (Stop to{target}; to.state < states_; ++to.state) ends_[to.state] = pose_of(to);
    vehicle_.lengths(pose_of(from), ends_, exact_);
    std::ranges::transform(exact_, kept,
                           [scale = 1 / unit_](double exact) { return static_cast<float>(scale * exact); });
  }

  const std::vector<Disc>* discs_;
  VehicleModel vehicle_;
  std::uint32_t states_;
  double unit_;
  float beam_;
  std::vector<Pose> grid_;  // Round the origin, for a reach of 1.
  std::size_t pairs_;       // Of targets, that the cache has room for.
  std::vector<std::size_t> keys_;
  Eigen::ArrayXXf cache_;
  std::vector<Pose> ends_;
  std::vector<double> exact_;
  Eigen::ArrayXf sums_;
  Eigen::ArrayXXf reached_;
};

}  // namespace kinopath::detail
