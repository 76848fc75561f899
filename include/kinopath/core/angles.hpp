#pragma once

#include <cmath>
#include <numbers>

namespace kinopath {

inline constexpr double pi = std::numbers::pi;  ///< Half a turn, in radians.
inline constexpr double two_pi = 2 * pi;        ///< A whole turn.

namespace detail {

/// Many turns of the rounded `two_pi` would add up to an error, which the sine and the cosine do not make.
[[nodiscard, gnu::cold, gnu::noinline]] inline double unwound(double angle) {
  return std::atan2(std::sin(angle), std::cos(angle));
}

}  // namespace detail

/// The same angle in (-pi, pi]. One that is in that range already comes back unchanged.
[[nodiscard]] inline double wrap_angle(double angle) {
  if (angle > -pi && angle <= pi) return angle;
  const double wrapped = std::abs(angle) < 3 * pi ? angle - std::copysign(two_pi, angle) : detail::unwound(angle);
  return wrapped == -pi ? pi : wrapped;
}

namespace detail {

/// sin(x) / x, which is 1 at 0. Accurate to rounding everywhere.
[[nodiscard]] inline double sinc(double x) {
  constexpr double reach_of_series = 0.002;  // Within it, the first term left out is far below rounding.
  return std::abs(x) < reach_of_series ? 1 - x * x * (1.0 / 6 - x * x / 120) : std::sin(x) / x;
}

}  // namespace detail
}  // namespace kinopath
