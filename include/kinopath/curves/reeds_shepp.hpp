#pragma once

// The shortest ways of a car that can reverse, and turns no tighter than a given radius (Reeds and Shepp, 1990).
// Where a goal is within `dubins_tolerance` of a curve with no cusp, that curve is taken.
//
// Every function here throws InputError unless `turn_radius` is positive and every value is finite.

#include <algorithm>
#include <cmath>
#include <span>

#include <kinopath/curves/curve.hpp>
#include <kinopath/curves/detail/batch.hpp>
#include <kinopath/curves/detail/reeds_shepp_words.hpp>

namespace kinopath {

/// Up to five lines and arcs, each driven forward or in reverse.
using ReedsSheppCurve = Curve<5>;

namespace detail {

[[nodiscard]] inline Manoeuvre<5> folded_manoeuvre(const FoldedProblem<Lanes<1>>& problem) {
  using enum Steer;
  const double h = problem.half_turn[0];
  if (const auto word = line_word(problem); word.line[0] >= 0) {
    const bool ends_right = word.ends_right[0] > 0;
    const double angle = angle_of(word.heading)[0];
    const double heading = ends_right ? std::max(angle, h) : std::clamp(angle, -h, h);
    const double rise = heading + h;
    const double rest = std::abs(heading - h);
    const double first = word.has_first_cusp[0] > 0 ? pi / 2 : rise;
    const double last = word.has_last_cusp[0] > 0 ? pi / 2 : rest;
    return {{right, left, straight, ends_right ? right : left, left},
            {first - rise, first, word.line[0], last, last - rest}};
  }
  const auto word = arc_word(problem);
  const double arc = angle_of(word.middle)[0];
  const double peak = angle_of(word.peak)[0];
  if (word.is_l_r_l_r[0] > 0) return {{left, right, left, right}, {peak - 2 * arc + h, -arc, arc, peak - h}};
  if (word.is_r_l_r_l[0] > 0) return {{right, left, right, left}, {arc - peak - h, arc, arc, arc - peak + h}};
  return {{right, left, right}, {2 * arc - peak - h, 2 * arc, peak - h}};
}

}  // namespace detail

/// The shortest curve from `from` to `to`. The way back is as long.
[[nodiscard]] inline ReedsSheppCurve shortest_reeds_shepp(const Pose& from, const Pose& to, double turn_radius) {
  const auto [problem, turn, goal] = fold(detail::checked_problem<detail::Lanes<1>>(from, to, turn_radius));
  auto manoeuvre = detail::folded_manoeuvre(problem);
  const bool is_in_reverse = goal.x[0] < 0;
  for (double& travel : manoeuvre.travels) {
    travel = std::abs(travel) < detail::angle_tolerance ? 0 : travel * (is_in_reverse ? -turn_radius : turn_radius);
  }
  if ((turn[0] < 0) != is_in_reverse) {
    for (auto& steer : manoeuvre.steers) steer = static_cast<detail::Steer>(-static_cast<int>(steer));
  }
  if ((goal.y[0] < 0) != is_in_reverse) {
    std::ranges::reverse(manoeuvre.steers);
    std::ranges::reverse(manoeuvre.travels);
  }
  return detail::Access::make<ReedsSheppCurve>(from, to, turn_radius, manoeuvre);
}

/// The length of `shortest_reeds_shepp`, without building the curve.
[[nodiscard]] inline double reeds_shepp_length(const Pose& from, const Pose& to, double turn_radius) {
  return detail::ReedsSheppLength::of(from, to, turn_radius);
}

/// The lengths between one pose and each of many, on the processor's widest vector lanes.
/// @throws InputError also if `lengths` is not as long as `to`.
inline void reeds_shepp_lengths(const Pose& from, std::span<const Pose> to, double turn_radius,
                                std::span<double> lengths) {
  detail::LengthBatch<detail::ReedsSheppLength>{from, to, true, turn_radius, lengths}.solve();
}

}  // namespace kinopath
