#pragma once

// A `BipolarTransform` leaves three numbers of a problem: two headings and a curvature k. The closed forms need those
// only as the turn between the headings and as 2k (cos, -sin) of the first heading, which is the chord seen from the
// start, in turning radii. Keeping them in that form spares the transform's arctangent and its division by the chord,
// so that coincident ends are no special case.

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include <kinopath/core/detail/lane_math.hpp>
#include <kinopath/geometry/pose.hpp>

namespace kinopath::detail {

/// A goal that is this near to a curve's end, in turning radii, counts as reached...
inline constexpr double radius_tolerance = 1e-10;
/// ...plus this much of the magnitudes of the coordinates, whose rounding grows with them.
inline constexpr double coordinate_tolerance = 4 * std::numeric_limits<double>::epsilon();
/// A turn that falls short of none by less than this, in radians, is none, and not a whole loop.
inline constexpr double angle_tolerance = 1e-12;
/// Past this many turning radii from the origin, a double no longer resolves the turning circle.
inline constexpr double farthest_in_radii = 1e13;

/// A pose in each lane, with the cosine and sine of its heading.
template <class Real>
struct PoseLanes {
  Planar<Real> position;
  Real heading;
  Planar<Real> direction;

  KINOPATH_INLINE static PoseLanes of(const Real& x, const Real& y, const Real& heading) {
    return {{x, y}, heading, direction_of(heading)};
  }
};

/// Where a car of turning radius 1 must go from the origin, where it heads along +x.
template <class Real>
struct StandardProblem {
  Planar<Real> goal;
  Real turn;               ///< The goal's heading, not wrapped.
  Planar<Real> direction;  ///< Its cosine and sine.
  Real tolerance;          ///< How far from the goal a curve may end.
};

template <class Real>
KINOPATH_INLINE StandardProblem<Real> standard_problem(const PoseLanes<Real>& from, const PoseLanes<Real>& to,
                                                       double curvature) {
  const Planar<Real> chord{(to.position.x - from.position.x) * curvature,
                           (to.position.y - from.position.y) * curvature};
  const Real magnitude = (abs(from.position.x) + abs(from.position.y)) + (abs(to.position.x) + abs(to.position.y));
  return {{dot(from.direction, chord), cross(from.direction, chord)},
          to.heading - from.heading,
          {dot(from.direction, to.direction), cross(from.direction, to.direction)},
          radius_tolerance + (coordinate_tolerance * std::abs(curvature)) * magnitude};
}

/// The problem as it is, and its mirror image.
inline constexpr std::array both_hands{1.0, -1.0};

/// The problem, with left and right exchanged in the lanes where `side` is -1 and not 1.
template <class Real>
KINOPATH_INLINE StandardProblem<Real> on_side(const StandardProblem<Real>& problem, const Real& side) {
  return {{problem.goal.x, side * problem.goal.y},
          side * problem.turn,
          {problem.direction.x, side * problem.direction.y},
          problem.tolerance};
}

template <class Real>
KINOPATH_INLINE StandardProblem<Real> mirrored(const StandardProblem<Real>& problem) {
  return on_side(problem, Real{-1});
}

/// The left turn, from 0 to just under a loop, that changes a heading by `angle`.
template <class Real>
KINOPATH_INLINE Real left_turn(const Real& angle) {
  const Real loops = nearest_whole(angle * (1 / two_pi) + (angle_tolerance / two_pi - 0.5));
  return max(angle - two_pi * loops, 0);
}

[[noreturn]] inline void refuse_problem(const Pose& from, const Pose& to, double turn_radius) {
  require_positive(turn_radius, "turn_radius");
  require_finite(from, "the start");
  require_finite(to, "the goal");
  throw InputError{"a turn_radius of " + to_text(turn_radius) + " is lost in the rounding of the coordinates " +
                   to_text(from.position()) + " and " + to_text(to.position())};
}

/// One problem, checked, and the same in every lane.
template <class Real>
KINOPATH_INLINE StandardProblem<Real> checked_problem(const Pose& from, const Pose& to, double turn_radius) {
  const double magnitude = std::abs(from.x) + std::abs(from.y) + std::abs(to.x) + std::abs(to.y);
  const double first = wrap_angle(from.heading);
  const double last = wrap_angle(to.heading);
  const bool is_sound = magnitude < farthest_in_radii * turn_radius && std::isnormal(turn_radius);
  if (!is_sound || std::isnan(first + last)) refuse_problem(from, to, turn_radius);

  if constexpr (Real::width == 2) {  // One lane for each heading's sine and cosine.
    const Planar<Real> both = direction_of(Real::load(std::array{first, last}.data()));
    return standard_problem<Real>({{from.x, from.y}, first, {both.x[0], both.y[0]}},
                                  {{to.x, to.y}, last, {both.x[1], both.y[1]}}, 1 / turn_radius);
  } else {
    return standard_problem(PoseLanes<Real>::of(from.x, from.y, first), PoseLanes<Real>::of(to.x, to.y, last),
                            1 / turn_radius);
  }
}

}  // namespace kinopath::detail
