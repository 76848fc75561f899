#pragma once

// Trigonometry on lanes, with no branch, to within 1e-15 in doubles. The polynomials interpolate at Chebyshev nodes.

#include <array>
#include <cstddef>
#include <limits>
#include <numbers>

#include <kinopath/core/angles.hpp>
#include <kinopath/core/detail/lanes.hpp>

namespace kinopath::detail {

/// A vector of the plane in each lane.
template <class Real>
struct Planar {
  Real x;
  Real y;
};

template <class Real>
KINOPATH_INLINE Real dot(const Planar<Real>& a, const Planar<Real>& b) {
  return a.x * b.x + a.y * b.y;
}

template <class Real>
KINOPATH_INLINE Real cross(const Planar<Real>& a, const Planar<Real>& b) {
  return a.x * b.y - a.y * b.x;
}

/// The product as complex numbers: `a` turned by the angle of `b`, and scaled by its length.
template <class Real>
KINOPATH_INLINE Planar<Real> turned(const Planar<Real>& a, const Planar<Real>& b) {
  return {a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x};
}

/// The mirror image in the x axis, by which `turned` turns the other way.
template <class Real>
KINOPATH_INLINE Planar<Real> reflected(const Planar<Real>& v) {
  return {v.x, -v.y};
}

template <class Real>
KINOPATH_INLINE Planar<Real> if_positive(const Real& test, const Planar<Real>& yes, const Planar<Real>& no) {
  return {if_less(0, test, yes.x, no.x), if_less(0, test, yes.y, no.y)};
}

/// The nearest whole number, for a magnitude below 2^51, or 2^22 in floats: adding the constant pushes the fraction
/// out.
template <class Real>
KINOPATH_INLINE Real nearest_whole(const Real& x) {
  constexpr double shift = 1.5 / std::numeric_limits<typename Real::Number>::epsilon();
  return (x + shift) - shift;
}

/// The polynomial with these coefficients, lowest power first. Taking terms in pairs halves the chain of waits.
template <std::size_t First = 0, class Real, std::size_t Count>
KINOPATH_INLINE Real polynomial(const Real& x, const std::array<double, Count>& coefficients) {
  const Real pair = coefficients[First] + x * coefficients[First + 1];
  if constexpr (First + 2 == Count) {
    return pair;
  } else {
    return pair + (x * x) * polynomial<First + 2>(x, coefficients);
  }
}

/// The cosine and sine of an angle. The error grows with it, by about the rounding of the angle itself.
template <class Real>
KINOPATH_INLINE Planar<Real> direction_of(const Real& angle) {
  constexpr std::array sine{-0.16666666666666666,   0.008333333333333316,    -0.00019841269841254974,
                            2.7557319219163234e-06, -2.5052107616996182e-08, 1.6058977312464087e-10,
                            -7.643970296798572e-13, 2.7314447669863995e-15};
  constexpr std::array cosine{-0.5,
                              0.04166666666666634,
                              -0.0013888888888860709,
                              2.4801587292446213e-05,
                              -2.755731776732053e-07,
                              2.0876630867422994e-09,
                              -1.1464689885720029e-11,
                              4.6276759850181716e-14};
  const Real half_turns = nearest_whole(angle * std::numbers::inv_pi);
  const Real odd = half_turns - 2 * nearest_whole(0.5 * half_turns);
  const Real sign = 1 - 2 * odd * odd;
  const Real x = angle - half_turns * pi;
  const Real square = x * x;
  return {sign + (sign * square) * polynomial(square, cosine), (sign * x) * (1 + square * polynomial(square, sine))};
}

/// atan2(v.y, v.x), in [-pi, pi]. The zero vector gives 0.
template <class Real>
KINOPATH_INLINE Real angle_of(const Planar<Real>& v) {
  constexpr std::array arctangent{-0.3333333333333325, 0.19999999999898407, -0.1428571426609662,  0.11111109636534361,
                                  -0.0909085255717605, 0.07691055158393162, -0.06649613695291808, 0.05736332165908562,
                                  -0.0448333462227617, 0.022750526993410382};
  const Real across = abs(v.y);
  const Real along = abs(v.x);
  const Real low = min(across, along);
  const Real high = max(across, along);
  // Past pi/8, measure from the diagonal instead, which keeps the ratio small at the price of no second division.
  const Real limit = (std::numbers::sqrt2 - 1) * high;
  const Real ratio = if_less(limit, low, low - high, low) / if_less(limit, low, low + high, high + 1e-300);
  const Real square = ratio * ratio;
  const Real in_octant = (if_less(limit, low, pi / 4, 0) + ratio) + (ratio * square) * polynomial(square, arctangent);
  const Real in_quadrant = if_less(along, across, pi / 2 - in_octant, in_octant);
  const Real in_half = if_less(v.x, 0, pi - in_quadrant, in_quadrant);
  return if_less(v.y, 0, -in_half, in_half);
}

}  // namespace kinopath::detail
