#pragma once

// Bounds on the distance between two convex sets in space, by GJK (Gilbert, Johnson and Keerthi, 1988). Unlike
// `closest_points`, it takes any support function, allocates nothing, and stops as soon as the bounds are good enough.
//
// The lower bound is the gap between the sets along one direction. So it holds however the simplex was rounded.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

#include <kinopath/geometry/detail/solids/triangle.hpp>

namespace kinopath::detail {

struct DistanceBounds {
  double lower = 0;
  double upper = infinity;
  Vector<3> direction;  ///< Along which the lower bound is the gap, if that is positive.
};

/// Some points of the Minkowski difference of two sets, and the point of their hull that is nearest to the origin.
template <class = void>
class MinkowskiSimplex {
 public:
  [[nodiscard]] const Vector<3>& nearest() const { return nearest_; }

  /// Takes a point, and keeps only the face that holds the nearest point. That face has the new point.
  void add(const Vector<3>& point) {
    if (size_ == 0)
      *this = of_vertex(point);
    else if (size_ == 1)
      *this = of_edge(point, points_[0]);
    else if (size_ == 2)
      *this = of_triangle(point, points_[0], points_[1]);
    else
      *this = of_tetrahedron(point, points_[0], points_[1], points_[2]);
  }

  MinkowskiSimplex() = default;

 private:
  MinkowskiSimplex(const SpatialTriangle& points, std::size_t size, const Vector<3>& nearest)
      : points_{points}, size_{size}, nearest_{nearest} {}

  [[nodiscard]] static const MinkowskiSimplex& nearer(const MinkowskiSimplex& one, const MinkowskiSimplex& other) {
    return other.nearest_.squaredNorm() < one.nearest_.squaredNorm() ? other : one;
  }

  [[nodiscard]] static MinkowskiSimplex of_vertex(const Vector<3>& a) { return {{a, a, a}, 1, a}; }

  /// Cross products keep the direction square to the edge, however near the origin is.
  [[nodiscard]] static MinkowskiSimplex of_edge(const Vector<3>& a, const Vector<3>& b) {
    const Vector<3> edge = b - a;
    if (!(a.dot(edge) < 0)) return of_vertex(a);
    if (!(b.dot(edge) > 0)) return of_vertex(b);
    return {{a, b, b}, 2, cross_in_space(edge, cross_in_space(a, edge)) * (1 / edge.squaredNorm())};
  }

  [[nodiscard]] static MinkowskiSimplex of_triangle(const Vector<3>& a, const Vector<3>& b, const Vector<3>& c) {
    if (const auto foot = foot_in_triangle(a, b, c)) return {{a, b, c}, 3, *foot};
    return nearer(of_edge(a, b), of_edge(a, c));
  }

  /// Only a face that the origin lies beyond can be nearest. If there is none, the origin is inside.
  [[nodiscard]] static MinkowskiSimplex of_tetrahedron(const Vector<3>& a, const Vector<3>& b, const Vector<3>& c,
                                                       const Vector<3>& d) {
    constexpr double least_volume = 1e-13;  // Of the cube of its size. The sides of a flatter one are not sure.
    const double volume = triple_product(b - a, c - a, d - a);
    const double square = std::max({(b - a).squaredNorm(), (c - a).squaredNorm(), (d - a).squaredNorm()});
    const bool is_flat = !(volume * volume > least_volume * least_volume * square * square * square);
    MinkowskiSimplex best = of_vertex(a);
    bool is_inside = true;
    const auto try_face = [&](const Vector<3>& first, const Vector<3>& second) {
      if (!is_flat && triple_product(first - a, second - a, a) * volume <= 0) return;
      is_inside = false;
      best = nearer(best, of_triangle(a, first, second));
    };
    try_face(b, c);
    try_face(c, d);
    try_face(d, b);
    if (is_inside) best.nearest_ = {0, 0, 0};
    return best;
  }

  SpatialTriangle points_;
  std::size_t size_ = 0;
  Vector<3> nearest_;
};

/// `a.support(direction)` is a point of the set that is farthest along a unit direction. `guess` points roughly from
/// `b` to `a`. It goes on until `is_enough(bounds)`, or until the bounds meet to rounding.
template <class Convex, class IsEnough>
[[nodiscard]] DistanceBounds gjk_distance(const Convex& a, const Convex& b, const Vector<3>& guess,
                                          const IsEnough& is_enough) {
  constexpr int max_steps = 48;         // Flat sides take a few. At a round one, each step halves the error.
  constexpr double least_gain = 1e-12;  // Of the distance. Less is rounding, and could go round in a cycle.
  DistanceBounds bounds{.direction = {0, 0, 0}};
  MinkowskiSimplex simplex;
  const double length = guess.norm();
  Vector<3> direction = length > 0 && length < infinity ? Vector<3>{guess * (1 / length)} : Vector<3>{1, 0, 0};
  for (int step = 0; step < max_steps; ++step) {
    const Vector<3> point = a.support(-direction) - b.support(direction);
    if (const double gap = direction.dot(point); gap > bounds.lower && gap < infinity) {
      bounds.lower = gap;
      bounds.direction = direction;
    }
    if (is_enough(bounds) || bounds.lower >= bounds.upper * (1 - least_gain)) break;

    simplex.add(point);
    const double distance = simplex.nearest().norm();
    if (!(distance < bounds.upper)) break;
    bounds.upper = distance;
    if (distance == 0 || is_enough(bounds)) break;
    direction = simplex.nearest() * (1 / distance);
  }
  return bounds;
}

}  // namespace kinopath::detail
