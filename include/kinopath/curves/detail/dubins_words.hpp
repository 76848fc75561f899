#pragma once

// The three Dubins words that begin with a left turn, at turning radius 1. The other three are their mirror images.
// Each is worked out from the centres of its circles. The start's left circle has its centre at (0, 1).
//
// Dubins (1957) proved that one of the six is shortest. The usual closed forms (Shkel and Lumelsky, 2001) take several
// arctangents for each word, and choose by branches. These keep directions as vectors and choose by lane-wise
// selection, so that one formula serves a single curve and a SIMD batch. Invariant: rounding never adds a loop.

#include <kinopath/curves/detail/standard_problem.hpp>

namespace kinopath::detail {

/// A word's three pieces. The first arc is given by the heading that ends it, since most lengths do not need its angle.
template <class Real>
struct WordShape {
  Planar<Real> first_heading;  ///< Of any length.
  Real middle;                 ///< The length of the middle piece. Infinite if the word does not exist.
  Real outer;                  ///< The sum of the first and last arcs.

  [[nodiscard]] KINOPATH_INLINE Real length() const { return middle + outer; }
};

/// The sum of two left turns: from +x to the direction of `via`, and on to `last`, whose angle is `angle`. That is the
/// single turn to `last` if it sweeps over `via`, and a loop more if not. The length of `via` is the lever by which an
/// error in its direction moves the curve's end, so the tolerance is a distance.
template <class Real>
KINOPATH_INLINE Real two_left_turns(const Planar<Real>& via, const Planar<Real>& last, const Real& angle,
                                    const Real& tolerance) {
  const Real sweep = left_turn(angle);
  const Real before_last = cross(via, last);
  const Real ahead = via.x + dot(via, last);
  const Real inside = if_less(sweep, pi, min(min(via.y, before_last), ahead), max(via.y, before_last));
  return if_less(inside, -tolerance, sweep + two_pi, sweep);
}

/// From the centre of the start's left circle to that of the goal's.
template <class Real>
KINOPATH_INLINE Planar<Real> left_to_left(const StandardProblem<Real>& problem) {
  return {problem.goal.x - problem.direction.y, problem.goal.y + (problem.direction.x - 1)};
}

/// From the centre of the start's left circle to that of the goal's right circle.
template <class Real>
KINOPATH_INLINE Planar<Real> left_to_right(const StandardProblem<Real>& problem) {
  return {problem.goal.x + problem.direction.y, problem.goal.y - (problem.direction.x + 1)};
}

/// The line is as long as the way between the centres, and parallel to it.
template <class Real>
KINOPATH_INLINE WordShape<Real> left_straight_left(const StandardProblem<Real>& problem) {
  const Planar<Real> centres = left_to_left(problem);
  return {centres, sqrt(dot(centres, centres)),
          two_left_turns(centres, problem.direction, problem.turn, problem.tolerance)};
}

/// The line and two radii are the legs of a right triangle over the centres. It exists unless the circles overlap.
template <class Real>
KINOPATH_INLINE WordShape<Real> left_straight_right(const StandardProblem<Real>& problem) {
  const Planar<Real> centres = left_to_right(problem);
  const Real square = dot(centres, centres) - 4;
  const Real line = sqrt(max(square, 0));
  const Planar<Real> heading = turned(centres, {line, 2});
  const Real first = angle_of(heading);
  return {heading, if_less(square, -4 * problem.tolerance, infinity, line),
          left_turn(first) + left_turn(first - problem.turn)};
}

/// The middle circle touches both left circles, which it can if their centres are at most four radii apart.
/// Of its two places, only the one that makes its arc longer than a half turn can be shortest.
template <class Real>
KINOPATH_INLINE WordShape<Real> left_right_left(const StandardProblem<Real>& problem) {
  const Planar<Real> centres = left_to_left(problem);
  const Real sine_squared = dot(centres, centres) * (1.0 / 16);
  const Planar<Real> half_arc{-sqrt(max(1 - sine_squared, 0)), sqrt(sine_squared)};
  const Real arc = 2 * angle_of(half_arc);
  const Planar<Real> heading = turned(centres, half_arc);
  const Planar<Real> last = turned(problem.direction, turned(half_arc, half_arc));
  return {heading, if_less(1 + problem.tolerance, sine_squared, infinity, arc),
          two_left_turns(heading, last, problem.turn + arc, problem.tolerance)};
}

/// Whether a word of three arcs, the dearest kind, may be the shortest in any lane. That takes a circle of the start
/// that overlaps the goal's circle of the other hand, and so rules out LSR or RSL.
template <class Real>
KINOPATH_INLINE bool may_need_three_arcs(const StandardProblem<Real>& problem) {
  const Planar<Real> left = left_to_right(problem);
  const Planar<Real> right = left_to_right(mirrored(problem));
  return min(dot(left, left), dot(right, right)).least() < 4;
}

/// The length of the shortest Dubins curve.
struct DubinsLength {
  /// For a problem in each lane.
  template <class Real>
  KINOPATH_INLINE static Real of(const StandardProblem<Real>& problem) {
    const StandardProblem<Real> mirror = mirrored(problem);
    const Real shortest = min(with_line(problem), with_line(mirror));
    if (!may_need_three_arcs(problem)) return shortest;
    return min(shortest, min(left_right_left(problem).length(), left_right_left(mirror).length()));
  }

  /// For one problem, with its mirror image in the second lane where there is one.
  static double of(const Pose& from, const Pose& to, double turn_radius) {
    using Real = Lanes<baseline_width>;
    const auto problem = checked_problem<Real>(from, to, turn_radius);
    if constexpr (Real::width == 2) {
      const auto both = on_side(problem, Real::load(both_hands.data()));
      const Real shortest = with_line(both);
      return turn_radius *
             (may_need_three_arcs(both) ? min(shortest, left_right_left(both).length()) : shortest).least();
    } else {
      return turn_radius * of(problem)[0];
    }
  }

 private:
  template <class Real>
  KINOPATH_INLINE static Real with_line(const StandardProblem<Real>& problem) {
    return min(left_straight_left(problem).length(), left_straight_right(problem).length());
  }
};

}  // namespace kinopath::detail
