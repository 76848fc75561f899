#pragma once

// Signs that are exact, however near to 0 the value is, for coordinates that are 0 or from 1e-60 to 1e60 in magnitude.
// Plain arithmetic decides wherever its error bound allows.

#include <algorithm>
#include <cmath>

#include <kinopath/geometry/detail/expansion.hpp>
#include <kinopath/geometry/segment.hpp>

namespace kinopath {

namespace detail {

[[nodiscard]] inline double cross(const Point& a, const Point& b) { return a.x() * b.y() - a.y() * b.x(); }

/// A quarter turn counter-clockwise.
[[nodiscard]] inline Point left_of(const Point& v) { return {-v.y(), v.x()}; }

/// By x, and then by y.
[[nodiscard]] inline bool precedes(const Point& a, const Point& b) {
  return a.x() < b.x() || (a.x() == b.x() && a.y() < b.y());
}

[[nodiscard]] inline Expansion exact_cross(const Point& a, const Point& b, const Point& c) {
  using E = Expansion;
  return (E{b.x()} - a.x()) * (E{c.y()} - a.y()) - (E{b.y()} - a.y()) * (E{c.x()} - a.x());
}

[[nodiscard]] inline int exact_orientation(const Point& a, const Point& b, const Point& c) {
  const bool is_plainly_flat = b == c || ((a.x() == b.x() || a.y() == c.y()) && (a.y() == b.y() || a.x() == c.x()));
  return is_plainly_flat ? 0 : exact_cross(a, b, c).sign();
}

[[nodiscard]] inline int exact_in_circle(const Point& a, const Point& b, const Point& c, const Point& d) {
  const auto lift = [&](const Point& p) {
    const Expansion x = Expansion{p.x()} - d.x();
    const Expansion y = Expansion{p.y()} - d.y();
    return x * x + y * y;
  };
  return (lift(a) * exact_cross(d, b, c) + lift(b) * exact_cross(d, c, a) + lift(c) * exact_cross(d, a, b)).sign();
}

}  // namespace detail

/// 1 if `c` is to the left of the line from `a` to `b`, -1 if it is to the right, and 0 if it is on it.
[[nodiscard]] inline int orientation(const Point& a, const Point& b, const Point& c) {
  constexpr double error_bound = 4e-16;  // Shewchuk's (1997) for this determinant, rounded up.
  const double left = (b.x() - a.x()) * (c.y() - a.y());
  const double right = (b.y() - a.y()) * (c.x() - a.x());
  if (std::abs(left - right) > error_bound * (std::abs(left) + std::abs(right))) return left > right ? 1 : -1;
  return detail::exact_orientation(a, b, c);
}

/// 1 if `d` is inside the circle through `a`, `b` and `c`, which run counter-clockwise, -1 if outside, and 0 if on it.
[[nodiscard]] inline int in_circle(const Point& a, const Point& b, const Point& c, const Point& d) {
  struct Offset {
    double x;
    double y;
  };
  const Offset p{a.x() - d.x(), a.y() - d.y()};
  const Offset q{b.x() - d.x(), b.y() - d.y()};
  const Offset r{c.x() - d.x(), c.y() - d.y()};
  double value = 0;
  double magnitude = 0;
  const auto add_term = [&](Offset lifted, Offset u, Offset v) {
    const double lift = lifted.x * lifted.x + lifted.y * lifted.y;
    value += lift * (u.x * v.y - u.y * v.x);
    magnitude += lift * (std::abs(u.x * v.y) + std::abs(u.y * v.x));
  };
  add_term(p, q, r);
  add_term(q, r, p);
  add_term(r, p, q);
  constexpr double error_bound = 1.2e-15;  // Shewchuk's (1997) for this determinant, rounded up.
  if (std::abs(value) > error_bound * magnitude) return value > 0 ? 1 : -1;
  return detail::exact_in_circle(a, b, c, d);
}

/// Ends included.
[[nodiscard]] inline bool intersects(const Point& point, const Segment<2>& segment) {
  return Box<2>::around(segment.from).including(segment.to).contains(point) &&
         orientation(segment.from, segment.to, point) == 0;
}

/// Whether they meet at one point that is an end of neither.
[[nodiscard]] inline bool crosses(const Segment<2>& a, const Segment<2>& b) {
  return orientation(a.from, a.to, b.from) * orientation(a.from, a.to, b.to) < 0 &&
         orientation(b.from, b.to, a.from) * orientation(b.from, b.to, a.to) < 0;
}

/// Whether they have any point in common.
[[nodiscard]] inline bool intersects(const Segment<2>& a, const Segment<2>& b) {
  return crosses(a, b) || intersects(a.from, b) || intersects(a.to, b) || intersects(b.from, a) || intersects(b.to, a);
}

}  // namespace kinopath
