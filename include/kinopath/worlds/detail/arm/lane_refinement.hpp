#pragma once

// The part of conservative advancement that takes one lane at a time: the narrow phase, for a collision pair that is
// nearer than its spheres can tell.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <limits>

#include <kinopath/worlds/detail/arm/line_bounds.hpp>

namespace kinopath::detail {

/// A view of one round of the advancement.
template <class Real>
struct LaneRefinement {
  using Number = Real::Number;
  static constexpr std::size_t width = Real::width;

  /// What a pair's spheres gave in each lane.
  struct UnsurePair {
    const ArmCollisionPair* pair;
    std::array<Number, width> clearances{};
    std::array<Number, width> steps{};
    double depth = 0;  ///< Of its spheres, over their excess. The deepest pair is likeliest to collide.
  };

  const PreparedScene<>& scene;
  const JointLine& line;
  const LineBounds<Real>& bounds;
  const SimdClearance<Real>& arm;
  const std::array<double, width>& middles;  ///< Of the lanes' intervals.
  const std::array<double, width>& halves;
  const std::array<Number, width>& wanted_steps;

  /// A cover that has less clearance gives such short steps that the narrow phase is quicker.
  [[nodiscard]] static double least_trusted(const LineBounds<Real>& of_line, const ArmCollisionPair& pair) {
    constexpr double share_of_excess = 0.1;
    return of_line.least_clearance(pair.row) + share_of_excess * pair.excess;
  }

  /// Lengthens the step of each lane in which that is too short and the clearance is not trusted, the nearest first.
  /// False if the solids touch, and the tolerance covers the rounding.
  [[nodiscard, gnu::noinline]] bool refine(UnsurePair& unsure) const {
    const ArmCollisionPair& pair = *unsure.pair;
    const double tolerance_for_rounding = (1 - ArmNarrowPhase<>::share_for_shapes) * scene.arm().tolerance;
    for (std::size_t lane = next_unsure_lane(unsure); lane < width; lane = next_unsure_lane(unsure)) {
      unsure.clearances[lane] = std::numeric_limits<Number>::infinity();  // So that it is not taken again.
      if (pair.is_clear_by_lattice(line, {middles[lane] - wanted_steps[lane], middles[lane] + wanted_steps[lane]})) {
        unsure.steps[lane] = wanted_steps[lane];
        continue;
      }
      const double reach = reach_for(unsure, lane);
      const Separation separation = separate(pair, lane, reach);
      if (separation.is_touching && bounds.error() <= tolerance_for_rounding) return false;
      if (!separation.has_failed()) share_out(unsure, lane, separation.share * reach);
    }
    return true;
  }

 private:
  /// It is `width` if there is none.
  [[nodiscard]] std::size_t next_unsure_lane(const UnsurePair& unsure) const {
    std::size_t nearest = width;
    double least = least_trusted(bounds, *unsure.pair);
    for (std::size_t lane = 0; lane < width; ++lane) {
      if (!(unsure.steps[lane] < wanted_steps[lane] && unsure.clearances[lane] < least)) continue;
      nearest = lane;
      least = unsure.clearances[lane];
    }
    return nearest;
  }

  /// How far either way the narrow phase is asked to prove. It takes one lane at a time, so one answer had better
  /// serve the lanes nearby too.
  [[nodiscard]] double reach_for(const UnsurePair& unsure, std::size_t lane) const {
    constexpr double max_halves = 5.1;     // Two lanes either way,
    constexpr double short_travel = 0.02;  // or all within this many metres.
    constexpr double round_up = 1.001;
    const double max_reach = std::max(max_halves * halves[lane], short_travel / bounds.speed(unsure.pair->row));
    double reach = wanted_steps[lane];
    for (std::size_t other = 0; other < width; ++other) {
      const double far_end = round_up * (std::abs(middles[other] - middles[lane]) + halves[other]);
      if (other != lane && unsure.steps[other] < wanted_steps[other] && far_end <= max_reach)
        reach = std::max(reach, far_end);
    }
    return reach;
  }

  [[nodiscard]] Separation separate(const ArmCollisionPair& pair, std::size_t lane, double reach) const {
    const auto [linear, angular] = arm.twist_in_lane(pair, lane);
    const std::array<SpatialTwist<Vector<3>>, 2> ends{
        {{reach * linear, reach * angular}, {-reach * linear, -reach * angular}}};
    const double bend = pair.is_chain() ? reach * reach * bounds.acceleration(pair.row) / 2 : infinity;
    return scene.narrow_phase().separation(
        pair, arm.poses_in_lane(pair, lane),
        {.padding = bounds.padding(pair.row),
         .required = bounds.error() + arm_margin,
         .kept = bounds.error() + arm_margin / 2,
         .sweep = {ends, reach * bounds.speed(pair.row), bend, reach * bounds.velocity_error()},
         .good_share = reach > 0 ? wanted_steps[lane] / reach : 0});
  }

  /// What is proved either way from one lane's state may span the whole intervals of others.
  void share_out(UnsurePair& unsure, std::size_t lane, double proved) const {
    for (std::size_t other = 0; other < width; ++other) {
      const double rest = proved - std::abs(middles[other] - middles[lane]);
      if (other == lane || rest >= halves[other])
        unsure.steps[other] = std::max(unsure.steps[other], static_cast<Number>(rest));
    }
  }
};

}  // namespace kinopath::detail
