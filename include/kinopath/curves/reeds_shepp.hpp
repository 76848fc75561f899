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

/// In this function and the next, the heading rises from -h to h, and the turning radius is 1.
[[nodiscard]] inline Manoeuvre<5> manoeuvre_with_line(const LineWord<Lanes<1>>& word, double h) {
  using enum Steer;
  const bool ends_right = word.ends_right[0] > 0;
  const double angle = angle_of(word.heading)[0];
  const double line_heading = ends_right ? std::max(angle, h) : std::clamp(angle, -h, h);
  const double turn_before = line_heading + h;
  const double turn_after = std::abs(line_heading - h);

  // An arc between the line and a cusp is a quarter turn, and one in reverse makes up the rest.
  const double arc_before = word.has_first_cusp[0] > 0 ? pi / 2 : turn_before;
  const double arc_after = word.has_last_cusp[0] > 0 ? pi / 2 : turn_after;
  return {{right, left, straight, ends_right ? right : left, left},
          {arc_before - turn_before, arc_before, word.line[0], arc_after, arc_after - turn_after}};
}

[[nodiscard]] inline Manoeuvre<5> manoeuvre_of_arcs(const ArcWord<Lanes<1>>& word, double h) {
  using enum Steer;
  const double arc = angle_of(word.middle)[0];
  const double peak = angle_of(word.peak)[0];
  if (word.is_l_r_l_r[0] > 0) return {{left, right, left, right}, {peak - 2 * arc + h, -arc, arc, peak - h}};
  if (word.is_r_l_r_l[0] > 0) return {{right, left, right, left}, {arc - peak - h, arc, arc, arc - peak + h}};
  return {{right, left, right}, {2 * arc - peak - h, 2 * arc, peak - h}};
}

[[nodiscard]] inline Manoeuvre<5> folded_manoeuvre(const FoldedProblem<Lanes<1>>& problem) {
  const double h = problem.half_turn[0];
  if (const auto word = line_word(problem); word.line[0] >= 0) return manoeuvre_with_line(word, h);
  return manoeuvre_of_arcs(arc_word(problem), h);
}

/// Undoes the folding by Reeds and Shepp's three symmetries, and scales the manoeuvre to the turning radius.
[[nodiscard]] inline Manoeuvre<5> unfolded(Manoeuvre<5> manoeuvre, const Folding<Lanes<1>>& folding,
                                           double turn_radius) {
  const bool is_timeflipped = folding.goal.x[0] < 0;
  const bool is_reflected = (folding.turn[0] < 0) != is_timeflipped;
  const bool is_backwards = (folding.goal.y[0] < 0) != is_timeflipped;

  const double scale = is_timeflipped ? -turn_radius : turn_radius;
  for (double& travel : manoeuvre.travels) travel = std::abs(travel) < angle_tolerance ? 0 : travel * scale;
  if (is_reflected) {
    for (Steer& steer : manoeuvre.steers) steer = static_cast<Steer>(-static_cast<int>(steer));
  }
  if (is_backwards) {
    std::reverse(manoeuvre.steers.begin(), manoeuvre.steers.end());
    std::reverse(manoeuvre.travels.begin(), manoeuvre.travels.end());
  }
  return manoeuvre;
}

}  // namespace detail

/// The shortest curve from `from` to `to`. The way back is as long.
[[nodiscard]] inline ReedsSheppCurve shortest_reeds_shepp(const Pose& from, const Pose& to, double turn_radius) {
  const auto folding = fold(detail::checked_problem<detail::Lanes<1>>(from, to, turn_radius));
  return {from, to, turn_radius, detail::unfolded(detail::folded_manoeuvre(folding.problem), folding, turn_radius)};
}

/// The length of `shortest_reeds_shepp`, without building the curve.
[[nodiscard]] inline double reeds_shepp_length(const Pose& from, const Pose& to, double turn_radius) {
  return detail::ReedsSheppLength::of(from, to, turn_radius);
}

/// The lengths between one pose and each of many, on the processor's widest vector lanes (SIMD).
/// @throws InputError also if `lengths` is not as long as `to`.
template <class = void>
void reeds_shepp_lengths(const Pose& from, std::span<const Pose> to, double turn_radius, std::span<double> lengths) {
  detail::LengthBatch<detail::ReedsSheppLength>{from, to, detail::Fan::one_to_many, turn_radius, lengths}.solve();
}

}  // namespace kinopath
