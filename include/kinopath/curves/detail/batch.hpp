#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include <kinopath/curves/detail/standard_problem.hpp>

namespace kinopath::detail {

/// Which way the curves of a batch run.
enum class Fan : std::uint8_t { one_to_many, many_to_one };

/// The lengths of the curves from one pose to many, or from many to one, a lane for each.
/// `Length::of` gives the length of a `StandardProblem` in lanes, and of one checked pair of poses.
template <class Length>
struct LengthBatch {
  /// Up to this magnitude a heading's sine is accurate without wrapping it first.
  static constexpr double largest_heading = 100;

  Pose one;
  std::span<const Pose> many;
  Fan fan;
  double turn_radius;
  std::span<double> lengths;

  /// False if some pose is out of the range in which the lanes are right.
  template <class Real>
  [[nodiscard]] KINOPATH_INLINE bool run() const {
    // Driving a curve backwards in time, facing the other way, is a curve between the flipped poses in the other order.
    // Flipping both negates the chord as they see it, so one loop with a signed curvature serves both directions.
    const double curvature = (fan == Fan::one_to_many ? 1 : -1) / turn_radius;
    const auto fixed = PoseLanes<Real>::of(one.x, one.y, wrap_angle(one.heading));
    std::array<Pose, Real::width> padded;
    Real largest = 0;
    Real sum = 0;  // A sum keeps a NaN, which `max` may drop.
    for (std::size_t first = 0; first < many.size(); first += Real::width) {
      const std::size_t count = std::min(Real::width, many.size() - first);
      const Pose* poses = &many[first];
      if (count < Real::width) {
        for (std::size_t i = 0; i < Real::width; ++i) padded[i] = poses[std::min(i, count - 1)];
        poses = padded.data();
      }
      const auto other = PoseLanes<Real>::of(Real::template load_member<0>(poses), Real::template load_member<1>(poses),
                                             Real::template load_member<2>(poses));
      const auto problem = standard_problem(fixed, other, curvature);
      // Below 1 while the coordinates and the heading are in range.
      const Real magnitude = problem.tolerance * (1 / (coordinate_tolerance * farthest_in_radii)) +
                             abs(other.heading) * (1 / largest_heading);
      largest = max(largest, magnitude);
      sum = sum + magnitude;

      const Real length = turn_radius * Length::of(problem);
      if (count == Real::width) {
        length.store(&lengths[first]);
      } else {
        std::array<double, Real::width> all;
        length.store(all.data());
        std::copy_n(all.begin(), count, &lengths[first]);
      }
    }
    bool is_in_range = true;
    for (std::size_t lane = 0; lane < Real::width; ++lane) is_in_range &= largest[lane] < 1 && sum[lane] >= 0;
    return is_in_range;
  }

  void solve(std::size_t width = widest_lanes()) const {
    require_positive(turn_radius, "turn_radius");
    const bool is_from_one = fan == Fan::one_to_many;
    require_finite(one, is_from_one ? "the start" : "the goal");
    require_size(lengths.size(), many.size(), "lengths");
    if (run_on_lanes(*this, width)) return;
    // One at a time, which wraps large headings and names a bad pose.
    for (std::size_t i = 0; i < many.size(); ++i) {
      lengths[i] = is_from_one ? Length::of(one, many[i], turn_radius) : Length::of(many[i], one, turn_radius);
    }
  }
};

}  // namespace kinopath::detail
