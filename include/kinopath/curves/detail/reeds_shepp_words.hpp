#pragma once

// The shortest Reeds-Shepp curve at turning radius 1, by finding its region first (after Soueres and Laumond, 1996).
//
// Mirroring a problem, driving it in reverse, and swapping its ends fold it until the heading rises from -h to h, with
// h up to a quarter turn, and the goal lies in the first quadrant. There the 48 words come down to these, in which
// lower case is driven in reverse:
//
//   with a line:  L S L,  L S R,  r L S L,  r L S R,  r L S R l
//   without:      r L r,  r L R,  r L R l,  l r L R
//
// An arc between the line and a cusp is a quarter turn. Reeds and Shepp (1990) try every word. Here only the region's
// own is worked out, and each choice is a lane-wise selection, so that one formula serves a single curve and a SIMD
// batch.
//
// In all but the last, the heading rises to a peak and then falls, so the arcs add up to twice the peak.

#include <kinopath/curves/detail/standard_problem.hpp>

namespace kinopath::detail {

template <class Real>
struct FoldedProblem {
  Real x;
  Real y;
  Real half_turn;          ///< h.
  Planar<Real> direction;  ///< Its cosine and sine.
  Real tolerance;

  /// From the centre of a circle of the start to that of one of the goal.
  [[nodiscard]] KINOPATH_INLINE Planar<Real> left_to_left() const { return {x - 2 * direction.y, y}; }
  [[nodiscard]] KINOPATH_INLINE Planar<Real> right_to_right() const { return {x + 2 * direction.y, y}; }
  [[nodiscard]] KINOPATH_INLINE Planar<Real> left_to_right() const { return {x, y - 2 * direction.x}; }
  [[nodiscard]] KINOPATH_INLINE Planar<Real> right_to_left() const { return {x, y + 2 * direction.x}; }

  /// The squared length, less 4, of `left_to_right` (side -1) or `right_to_left` (side 1). Accurate for a near goal.
  [[nodiscard]] KINOPATH_INLINE Real excess(double side) const {
    return (x - 2 * direction.y) * (x + 2 * direction.y) + y * (y + (4 * side) * direction.x);
  }
};

/// A problem folded, and the signs that unfold it.
template <class Real>
struct Folding {
  FoldedProblem<Real> problem;
  Real turn;          ///< Negative if it was mirrored.
  Planar<Real> goal;  ///< Seen from the mean heading, after the mirroring.
};

template <class Real>
KINOPATH_INLINE Folding<Real> fold(const StandardProblem<Real>& problem) {
  const Real turn = problem.turn - two_pi * nearest_whole(problem.turn * (1 / two_pi));
  const Real half_turn = 0.5 * abs(turn);
  const Planar<Real> direction = direction_of(half_turn);
  const Planar<Real> mirrored{problem.goal.x, if_less(turn, 0, -problem.goal.y, problem.goal.y)};
  const Planar<Real> goal{dot(direction, mirrored), cross(direction, mirrored)};
  return {{abs(goal.x), abs(goal.y), half_turn, direction, problem.tolerance}, turn, goal};
}

/// The word with a line. Each choice in it is a number that is positive for yes.
template <class Real>
struct LineWord {
  Real has_first_cusp;
  Real ends_right;
  Real has_last_cusp;
  Planar<Real> heading;  ///< Of the line, at any length.
  Real line;             ///< Negative if the goal is too near for a word with a line.
};

/// The choices depend on the line's heading, which passes h, a quarter turn less h, and a quarter turn plus h. Each is
/// made by asking on which side of the goal's circle a line at just that heading would pass.
template <class Real>
KINOPATH_INLINE LineWord<Real> line_word(const FoldedProblem<Real>& problem) {
  const auto& [c, s] = problem.direction;
  const Planar<Real> level = problem.left_to_left();
  const Planar<Real> before_cusp{s, c};
  const Real is_past_arc = dot(level, level) - problem.tolerance * problem.tolerance;
  const Real ends_right = min(
      is_past_arc, if_less(s, c, cross(problem.direction, level), cross(problem.direction, problem.right_to_left())));
  const Real cusp_to_right =
      min(cross(before_cusp, problem.left_to_right()) + 2, dot(before_cusp, problem.left_to_right()));
  const Real cusp_if_narrow = min(ends_right, if_less(problem.excess(-1), -4 * problem.tolerance, 1, cusp_to_right));
  const Real first_cusp = if_less(s, c, cusp_if_narrow, min(is_past_arc, max(cross(before_cusp, level), -level.x)));
  const Real last_cusp = min(min(first_cusp, ends_right), 2 - dot(problem.direction, problem.right_to_right()));

  const Real cusps = if_less(0, first_cusp, 2, 0) + if_less(0, last_cusp, 2, 0);
  // With no cusp, or two, the line joins circles of opposite hand if it ends right. One cusp swaps that.
  const Real across = if_less(0, ends_right, cusps - 2, cusps);  // -2: left to right. 2: right to left. 0: neither.
  const Real along = if_less(0, ends_right, 2, -2) * (1 - 0.5 * abs(across));
  const Planar<Real> centres{problem.x + along * s, problem.y + across * c};
  const Real excess =
      if_less(across, 0, problem.excess(-1), if_less(0, across, problem.excess(1), dot(centres, centres) - 4));
  const Real square = if_less(0, ends_right, excess, dot(centres, centres));
  const Real tangent = sqrt(max(square, 0));
  return {first_cusp, ends_right, last_cusp,
          turned(centres, {if_less(0, ends_right, tangent, 1), if_less(0, ends_right, 2, 0)}),
          if_less(square, -4 * problem.tolerance, -1, tangent - cusps)};
}

/// The word of arcs alone: r L r or r L R, unless it is one of the two named here.
template <class Real>
struct ArcWord {
  Real is_r_l_r_l;
  Real is_l_r_l_r;           ///< This choice comes first.
  Planar<Real> middle;       ///< At the angle of each middle arc, or at half of it if there is only one.
  Planar<Real> peak;         ///< At the greatest heading.
  Planar<Real> half_length;  ///< At half the sum of the arcs, or below h if that is the half.
};

template <class Real>
KINOPATH_INLINE Planar<Real> from_versine(const Real& versine) {
  return {1 - versine, sqrt(max(versine * (2 - versine), 0))};
}

template <class Real>
KINOPATH_INLINE ArcWord<Real> arc_word(const FoldedProblem<Real>& problem) {
  const Planar<Real> start = reflected(problem.direction);

  // One middle circle, which touches both right circles.
  const Planar<Real> level = problem.right_to_right();
  const Real sine_squared = dot(level, level) * (1.0 / 16);
  const Planar<Real> single{sqrt(max(1 - sine_squared, 0)), sqrt(sine_squared)};
  const Real starts_in_reverse = cross(start, turned(level, reflected(single)));

  // Two equal arcs, between cusps.
  const Planar<Real> twin = from_versine(problem.excess(1) * (1.0 / 16));
  const Planar<Real> twin_peak = turned(problem.right_to_left(), {2 * twin.y, 1 - 2 * twin.x});
  const Real is_twin = min(problem.excess(1), cross(problem.direction, turned(twin_peak, reflected(twin))));
  const Planar<Real> peak = if_positive(is_twin, twin_peak, turned(level, single));

  // Two equal arcs, with a cusp between them.
  const Planar<Real> down = problem.left_to_right();
  const Planar<Real> cusp{-down.y, down.x};
  const Planar<Real> split = from_versine(problem.excess(-1) / (-8 - 4 * sqrt(dot(down, down))));
  const Planar<Real> split_half = turned(turned(split, split), start);
  const Real exists = min(cusp.x, cross(turned(cusp, reflected(split)), start));
  const Real is_split = min(exists, max(cross(split_half, peak), -max(is_twin, starts_in_reverse)));

  return {is_twin, is_split, if_positive(is_split, split, if_positive(is_twin, twin, single)),
          if_positive(is_split, turned(cusp, split), peak), if_positive(is_split, split_half, peak)};
}

/// The length of the shortest Reeds-Shepp curve.
struct ReedsSheppLength {
  template <class Real>
  KINOPATH_INLINE static Real of(const StandardProblem<Real>& standard) {
    const FoldedProblem<Real> problem = fold(standard).problem;
    const LineWord<Real> far = line_word(problem);
    Planar<Real> half_length = if_positive(far.ends_right, far.heading, {1, 0});
    if (far.line.least() < 0) half_length = if_positive(-far.line, arc_word(problem).half_length, half_length);
    return 2 * max(angle_of(half_length), problem.half_turn) + max(far.line, 0);
  }

  static double of(const Pose& from, const Pose& to, double turn_radius) {
    return turn_radius * of(checked_problem<Lanes<baseline_width>>(from, to, turn_radius))[0];
  }
};

}  // namespace kinopath::detail
