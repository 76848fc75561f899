#pragma once

// One triangle in space. Its corners may lie in a line, or at one point.

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include <kinopath/geometry/detail/solid_hull.hpp>

namespace kinopath::detail {

using SpatialTriangle = std::array<Vector<3>, 3>;

/// Six times the signed volume of the tetrahedron of the origin and three points.
template <class = void>
[[nodiscard]] double triple_product(const Vector<3>& a, const Vector<3>& b, const Vector<3>& c) {
  return a.dot(cross_in_space(b, c));
}

/// The foot of the perpendicular from the origin to a triangle, if that lies strictly within it.
template <class = void>
[[nodiscard]] std::optional<Vector<3>> foot_in_triangle(const Vector<3>& a, const Vector<3>& b, const Vector<3>& c) {
  constexpr double least_squared_sine = 1e-20;  // A thinner triangle has no sure normal, and its edges stand for it.
  const Vector<3> ab = b - a;
  const Vector<3> ac = c - a;
  const Vector<3> normal = cross_in_space(ab, ac);
  const double square = normal.squaredNorm();
  if (!(square > least_squared_sine * ab.squaredNorm() * ac.squaredNorm())) return std::nullopt;
  const double weight_of_b = triple_product(normal, ac, a);
  const double weight_of_c = triple_product(normal, a, ab);
  if (!(weight_of_b > 0 && weight_of_c > 0 && weight_of_b + weight_of_c < square)) return std::nullopt;
  return normal * (normal.dot(a) / square);
}

template <class = void>
[[nodiscard]] Vector<3> nearest_on_triangle(const SpatialTriangle& corners, const Vector<3>& point) {
  const SpatialTriangle seen{corners[0] - point, corners[1] - point, corners[2] - point};
  if (const auto foot = foot_in_triangle(seen[0], seen[1], seen[2])) return point + *foot;
  Vector<3> nearest = seen[0];
  for (std::size_t i = 0; i < 3; ++i) {
    const Vector<3> edge = seen[(i + 1) % 3] - seen[i];
    const double square = edge.squaredNorm();
    if (square == 0) continue;
    const Vector<3> on_edge = seen[i] + std::clamp(-seen[i].dot(edge) / square, 0.0, 1.0) * edge;
    if (on_edge.squaredNorm() < nearest.squaredNorm()) nearest = on_edge;
  }
  return point + nearest;
}

/// The points x with `normal` . x from `bottom` to `top`. The normal is of unit length, or 0.
struct Slab {
  Vector<3> normal;
  double bottom;
  double top;
};

/// One that holds a triangle, however its normal was rounded.
template <class = void>
[[nodiscard, gnu::noinline]] Slab slab_of(const SpatialTriangle& corners) {
  const Vector<3> normal = cross_in_space(corners[1] - corners[0], corners[2] - corners[0]).normalized();
  const auto [bottom, top] = std::minmax({normal.dot(corners[0]), normal.dot(corners[1]), normal.dot(corners[2])});
  return {normal, bottom, top};
}

/// 1 if a ray leaves through a triangle's outer side, -1 if it enters there, and 0 if it misses. Nothing if it passes
/// too near an edge, or starts too near the triangle, for rounding to tell.
template <class = void>
[[nodiscard]] std::optional<int> ray_crossing(const SpatialTriangle& corners, const Vector<3>& from,
                                              const Vector<3>& direction) {
  constexpr double relative_doubt = 1e-14;  // Of the product of the lengths in a triple product.
  const Vector<3> a = corners[0] - from;
  const Vector<3> b = corners[1] - from;
  const Vector<3> c = corners[2] - from;
  const double square = std::max({a.squaredNorm(), b.squaredNorm(), c.squaredNorm()});
  const double doubt = relative_doubt * square;
  const auto [least, greatest] =
      std::minmax({triple_product(direction, a, b), triple_product(direction, b, c), triple_product(direction, c, a)});
  if (least < -doubt && greatest > doubt) return 0;
  const double volume = triple_product(a, b, c);
  if ((least <= doubt && greatest >= -doubt) || std::abs(volume) <= doubt * std::sqrt(square)) return std::nullopt;
  const bool is_ahead = (volume > 0) == (least > 0);
  if (!is_ahead) return 0;
  return volume > 0 ? 1 : -1;
}

}  // namespace kinopath::detail
