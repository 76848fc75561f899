#pragma once

// `distance(a, b)` and `intersects(a, b)` for any two of Point, Segment<2>, Piece (a line or an arc), Circle and
// Polygon. The last two include their insides. `intersects` is exact among points, segments and polygons, and else to
// rounding.

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <vector>

#include <kinopath/geometry/detail/stretch.hpp>
#include <kinopath/geometry/hull.hpp>

namespace kinopath {

/// What `distance` and `intersects` take, in any pair.
template <class S>
concept PlaneShape = std::same_as<S, Point> || std::same_as<S, Segment<2>> || std::same_as<S, Piece> ||
                     std::same_as<S, Circle> || std::same_as<S, Polygon>;

namespace detail {

template <class Other>
[[nodiscard]] double distance_from(const Piece& piece, const Other& other) {
  double least = infinity;
  any_stretch(Course::of(piece), [&](const Stretch& stretch) {
    least = std::min(least, stretch.distance_to(other));
    return false;
  });
  return least;
}

[[nodiscard]] inline bool is_straight(const Piece& piece) {
  constexpr double least_turn = 1e-8;  // Radians. With less, a circle's centre is too far away to compute with.
  return std::abs(piece.curvature * piece.travel) < least_turn;
}

template <class = void>
[[nodiscard]] Circle circle_of(const Piece& arc) {
  return {arc.start.position() + left_of(unit_vector(arc.start.heading)) / arc.curvature, 1 / std::abs(arc.curvature)};
}

/// Where the whole lines or circles of two pieces cross or touch, or come nearest if they do neither.
template <class = void>
[[nodiscard]] std::vector<Point> meetings(const Piece& a, const Piece& b) {
  if (is_straight(b) && !is_straight(a)) return meetings(b, a);
  Station line{a.start.position(), unit_vector(a.start.heading)};
  if (is_straight(b)) {
    const Point other = unit_vector(b.start.heading);
    const Point crossing =
        line.point + cross(b.start.position() - line.point, other) / cross(line.tangent, other) * line.tangent;
    return crossing.allFinite() ? std::vector{crossing} : std::vector<Point>{};
  }
  const auto [centre, radius] = circle_of(b);
  if (!is_straight(a)) {  // Two circles meet on their radical line.
    const Circle own = circle_of(a);
    const Point apart = own.centre - centre;
    if (apart.isZero(0)) return {};
    line = {centre + (1 + (radius * radius - own.radius * own.radius) / apart.squaredNorm()) / 2 * apart,
            left_of(apart).normalized()};
  }
  const Point foot = line.point + line.tangent.dot(centre - line.point) * line.tangent;
  const double half = std::sqrt(std::max(radius * radius - (foot - centre).squaredNorm(), 0.0));
  return half > 0 ? std::vector<Point>{foot - half * line.tangent, foot + half * line.tangent} : std::vector{foot};
}

[[nodiscard]] inline double rounding_of(const Piece& piece) {
  return 1e-12 * (piece.length() + 1e-3 * piece.start.position().norm());
}

}  // namespace detail

/// The points where two lines or arcs cross or touch. Where they run along each other, there are none.
template <class = void>
[[nodiscard]] std::vector<Point> crossings(const Piece& a, const Piece& b) {
  constexpr double magnification = 1e3;  // Of rounding, where two pieces meet at a shallow angle.
  std::vector<Point> points = detail::meetings(a, b);
  std::erase_if(points, [&](const Point& point) {
    return detail::distance_from(a, point) + detail::distance_from(b, point) >
           magnification * (detail::rounding_of(a) + detail::rounding_of(b));
  });
  return points;
}

namespace detail {

template <class S>
inline constexpr int rank = std::same_as<S, Point>        ? 0
                            : std::same_as<S, Segment<2>> ? 1
                            : std::same_as<S, Piece>      ? 2
                            : std::same_as<S, Polygon>    ? 3
                                                          : 4;

[[nodiscard]] inline Point some_point(const Point& point) { return point; }
[[nodiscard]] inline Point some_point(const Segment<2>& segment) { return segment.from; }
[[nodiscard]] inline Point some_point(const Piece& piece) { return piece.start.position(); }

/// For each pair, with the shape of higher rank first.
[[nodiscard]] inline double gap(const Point& a, const Point& b) { return (a - b).norm(); }

[[nodiscard]] inline double gap(const Segment<2>& a, const Point& b) {
  return intersects(b, a) ? 0 : std::max((nearest_on(a, b) - b).norm(), std::numeric_limits<double>::min());
}

[[nodiscard]] inline double gap(const Segment<2>& a, const Segment<2>& b) {
  return crosses(a, b) ? 0 : std::min({gap(a, b.from), gap(a, b.to), gap(b, a.from), gap(b, a.to)});
}

template <class Other>
  requires(rank<Other> < 2)
[[nodiscard]] double gap(const Piece& a, const Other& b) {
  const double distance = distance_from(a, b);
  return distance > rounding_of(a) ? distance : 0;
}

/// Two arcs that do not cross are nearest at an end, or on the line through their centres.
template <class = void>
[[nodiscard]] double gap(const Piece& a, const Piece& b) {
  if (is_straight(b)) return gap(a, Segment<2>{b.start.position(), b.end().position()});
  if (is_straight(a)) return gap(b, a);
  if (!crossings(a, b).empty()) return 0;
  double least = std::min(
      {gap(a, b.start.position()), gap(a, b.end().position()), gap(b, a.start.position()), gap(b, a.end().position())});
  const auto [centre, radius] = circle_of(a);
  for (const double side : {radius, -radius}) {
    const Point point = centre + side * (circle_of(b).centre - centre).normalized();
    least = std::min(least, gap(a, point) + gap(b, point));
  }
  return least;
}

template <class Other>
  requires(rank<Other> <= 3)
[[nodiscard]] double gap(const Polygon& a, const Other& b) {
  if (a.outer.empty()) return infinity;
  if constexpr (rank<Other> < 3) {
    if (locate(some_point(b), a) != Place::outside) return 0;
  } else {
    if (!b.outer.empty() && locate(b.outer[0], a) != Place::outside) return 0;
  }
  double least = infinity;
  for_each_ring(a, [&](const Ring& ring) {
    for (std::size_t i = 0; i < ring.size() && least > 0; ++i) {
      if constexpr (rank<Other> == 0) {
        least = std::min(least, gap(edge_of(ring, i), b));
      } else {
        least = std::min(least, gap(b, edge_of(ring, i)));
      }
    }
  });
  return least;
}

}  // namespace detail

/// The least distance between a point of each.
template <PlaneShape A, PlaneShape B>
[[nodiscard]] double distance(const A& a, const B& b) {
  if constexpr (detail::rank<A> < detail::rank<B>) {
    return kinopath::distance(b, a);
  } else if constexpr (std::same_as<A, Circle>) {
    return std::max(kinopath::distance(a.centre, b) - a.radius, 0.0);
  } else {
    return detail::gap(a, b);
  }
}

/// Whether they touch or overlap.
template <PlaneShape A, PlaneShape B>
[[nodiscard]] bool intersects(const A& a, const B& b) {
  return kinopath::distance(a, b) == 0;
}

}  // namespace kinopath
