#pragma once

// Bounds on the distance between two convex sets in space, by GJK (Gilbert, Johnson and Keerthi, 1988). Unlike
// `closest_points`, it takes any support function, allocates nothing, and stops as soon as the bounds are good enough.
//
// The lower bound is the gap between the sets along one direction. So it holds however the simplex was rounded.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>

#include <kinopath/core/detail/inline.hpp>
#include <kinopath/geometry/detail/solids/triangle.hpp>

namespace kinopath::detail {

struct DistanceBounds {
  double lower = 0;
  double upper = infinity;
  Vector<3> direction;                      ///< Along which the lower bound is the gap, if that is positive.
  std::optional<Vector<3>> common_point{};  ///< If one was found.
};

/// Points of the Minkowski difference of two sets, and the face of their hull that is nearest to the origin.
template <class = void>
class MinkowskiSimplex {
 public:
  static constexpr std::size_t max_points = 48;  // Flat sides take a few. At a round one, each halves the error.

  [[nodiscard]] bool is_full() const { return count_ == max_points; }
  [[nodiscard]] const Vector<3>& nearest() const { return face_.nearest; }

  /// Takes the difference of a point of each set. The nearest face then has that new point.
  void add(const Vector<3>& of_first, const Vector<3>& difference) {
    const std::uint8_t newest = count_++;
    of_first_[newest] = of_first;
    points_[newest] = difference;
    const auto [a, b, c, d] = face_.corners;
    switch (face_.size) {
      case 0:
        face_ = of_vertex(newest);
        break;
      case 1:
        face_ = of_edge(newest, a);
        break;
      case 2:
        face_ = of_triangle(newest, a, b);
        break;
      default:
        face_ = of_tetrahedron(newest, a, b, c);
    }
  }

  /// A point of both sets, if the simplex surrounds the origin.
  [[nodiscard]] std::optional<Vector<3>> common_point() const {
    if (face_.size < 4) return std::nullopt;
    Vector<3> sum{0, 0, 0};
    double total = 0;
    for (std::size_t i = 0; i < 4; ++i) {
      const auto other = [&](std::size_t k) { return points_[face_.corners[(i + k) % 4]]; };
      const double weight = std::abs(triple_product(other(1), other(2), other(3)));
      sum += weight * of_first_[face_.corners[i]];
      total += weight;
    }
    return sum / total;
  }

 private:
  struct Face {
    std::array<std::uint8_t, 4> corners;  // Numbers of points.
    std::uint8_t size;
    Vector<3> nearest;
  };

  [[nodiscard]] static Face nearer(const Face& one, const Face& other) {
    return other.nearest.squaredNorm() < one.nearest.squaredNorm() ? other : one;
  }

  [[nodiscard]] Face of_vertex(std::uint8_t a) const { return {{a}, 1, points_[a]}; }

  /// Cross products keep the direction square to the edge, however near the origin is.
  [[nodiscard]] Face of_edge(std::uint8_t a, std::uint8_t b) const {
    const Vector<3> edge = points_[b] - points_[a];
    if (!(points_[a].dot(edge) < 0)) return of_vertex(a);
    if (!(points_[b].dot(edge) > 0)) return of_vertex(b);
    return {{a, b}, 2, cross_in_space(edge, cross_in_space(points_[a], edge)) * (1 / edge.squaredNorm())};
  }

  [[nodiscard, gnu::noinline]] KINOPATH_FLATTEN Face of_triangle(std::uint8_t a, std::uint8_t b, std::uint8_t c) const {
    if (const auto foot = foot_in_triangle(points_[a], points_[b], points_[c])) return {{a, b, c}, 3, *foot};
    return nearer(of_edge(a, b), of_edge(a, c));
  }

  /// Only a face that the origin lies beyond can be nearest. If there is none, the origin is inside.
  [[nodiscard]] Face of_tetrahedron(std::uint8_t a, std::uint8_t b, std::uint8_t c, std::uint8_t d) const {
    constexpr double least_volume = 1e-13;  // Of the cube of its size. The sides of a flatter one are not sure.
    const std::array others{b, c, d};
    const SpatialTriangle edges{points_[b] - points_[a], points_[c] - points_[a], points_[d] - points_[a]};
    const double volume = triple_product(edges[0], edges[1], edges[2]);
    const double square = std::max({edges[0].squaredNorm(), edges[1].squaredNorm(), edges[2].squaredNorm()});
    const bool is_flat = !(volume * volume > least_volume * least_volume * square * square * square);
    Face best{{a, b, c, d}, 4, {0, 0, 0}};
    for (std::size_t i = 0; i < 3; ++i) {
      if (!is_flat && triple_product(edges[i], edges[(i + 1) % 3], points_[a]) * volume <= 0) continue;
      const Face face = of_triangle(a, others[i], others[(i + 1) % 3]);
      best = best.size == 4 ? face : nearer(best, face);
    }
    return best;
  }

  std::array<Vector<3>, max_points> points_;
  std::array<Vector<3>, max_points> of_first_;  // The point of the first set that went into each.
  std::uint8_t count_ = 0;
  Face face_{{}, 0, {0, 0, 0}};
};

/// `a.support(direction)` is a point of the set that is farthest along a unit direction. `guess` points roughly from
/// `b` to `a`. It goes on until `is_enough(bounds)`, or until the bounds meet to rounding.
template <class Convex, class IsEnough>
[[nodiscard]] DistanceBounds gjk_distance(const Convex& a, const Convex& b, const Vector<3>& guess,
                                          const IsEnough& is_enough) {
  constexpr double least_gain = 1e-12;  // Of the distance. Less is rounding, and could go round in a cycle.
  DistanceBounds bounds{.direction = {0, 0, 0}};
  MinkowskiSimplex simplex;
  const double length = guess.norm();
  Vector<3> direction = length > 0 && length < infinity ? Vector<3>{guess * (1 / length)} : Vector<3>{1, 0, 0};
  while (!simplex.is_full()) {
    const Vector<3> of_a = a.support(-direction);
    const Vector<3> point = of_a - b.support(direction);
    if (const double gap = direction.dot(point); gap > bounds.lower && gap < infinity) {
      bounds.lower = gap;
      bounds.direction = direction;
    }
    if (is_enough(bounds) || bounds.lower >= bounds.upper * (1 - least_gain)) break;

    simplex.add(of_a, point);
    const double distance = simplex.nearest().norm();
    if (!(distance < bounds.upper)) break;
    bounds.upper = distance;
    if (distance == 0 || is_enough(bounds)) break;
    direction = simplex.nearest() * (1 / distance);
  }
  bounds.common_point = simplex.common_point();
  return bounds;
}

}  // namespace kinopath::detail
