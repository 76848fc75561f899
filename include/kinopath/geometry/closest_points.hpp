#pragma once

// The shortest segment between two convex sets, by GJK (Gilbert, Johnson and Keerthi, 1988). Its length is their
// distance. Where they overlap, both its ends are, to rounding, one point that they share.
//
// A vertex of the simplex is a pair of points, one of each set. Invariant: the best segment is a convex combination of
// such pairs, so its ends lie in the sets whatever the rounding. In place of Johnson's subalgorithm, every face that
// has the newest vertex is tried.

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include <kinopath/geometry/polytope.hpp>

namespace kinopath {

namespace detail {

template <int Dimension>
using GjkSimplex = std::vector<Segment<Dimension>>;

/// The weights of the edges from `newest` to the `others` that give the shortest segment of their affine hull. It
/// solves the normal equations by elimination. They are not finite if the face is degenerate.
template <int Dimension>
[[nodiscard]] std::array<double, 3> affine_weights(const Segment<Dimension>& newest,
                                                   const GjkSimplex<Dimension>& others) {
  const std::size_t count = others.size();
  const Vector<Dimension> base = newest.to - newest.from;
  std::array<Vector<Dimension>, 3> edges;
  for (std::size_t i = 0; i < count; ++i) edges[i] = others[i].to - others[i].from - base;

  std::array<std::array<double, 3>, 3> gram{};
  std::array<double, 3> weights{};
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t j = 0; j < count; ++j) gram[i][j] = edges[i].dot(edges[j]);
    weights[i] = -edges[i].dot(base);
  }
  for (std::size_t pivot = 0; pivot < count; ++pivot) {
    for (std::size_t row = pivot + 1; row < count; ++row) {
      const double factor = gram[row][pivot] / gram[pivot][pivot];
      for (std::size_t j = pivot; j < count; ++j) gram[row][j] -= factor * gram[pivot][j];
      weights[row] -= factor * weights[pivot];
    }
  }
  for (std::size_t row = count; row-- > 0;) {
    for (std::size_t j = row + 1; j < count; ++j) weights[row] -= gram[row][j] * weights[j];
    weights[row] /= gram[row][row];
  }
  return weights;
}

/// The shortest segment of a face, if that lies strictly inside it.
template <int Dimension>
[[nodiscard]] std::optional<Segment<Dimension>> shortest_in_face(const Segment<Dimension>& newest,
                                                                 const GjkSimplex<Dimension>& others) {
  const std::array<double, 3> weights = affine_weights(newest, others);
  if (!(weights[0] + weights[1] + weights[2] < 1)) return std::nullopt;
  Segment<Dimension> shortest = newest;
  for (std::size_t i = 0; i < others.size(); ++i) {
    if (!(weights[i] > 0)) return std::nullopt;
    shortest.from += weights[i] * (others[i].from - newest.from);
    shortest.to += weights[i] * (others[i].to - newest.to);
  }
  return shortest;
}

/// The shortest segment of a simplex. The simplex shrinks to the face that holds it.
template <int Dimension>
Segment<Dimension> reduce_simplex(GjkSimplex<Dimension>& simplex) {
  const Segment<Dimension> newest = simplex.back();
  Segment<Dimension> best = newest;
  GjkSimplex<Dimension> best_face;
  for (unsigned subset = 1; subset < 1U << (simplex.size() - 1); ++subset) {
    GjkSimplex<Dimension> face;
    for (std::size_t i = 0; i + 1 < simplex.size(); ++i) {
      if (((subset >> i) & 1U) != 0) face.push_back(simplex[i]);
    }
    if (const auto shortest = shortest_in_face(newest, face); shortest && shortest->length() < best.length()) {
      best = *shortest;
      best_face = std::move(face);
    }
  }
  simplex = std::move(best_face);
  simplex.push_back(newest);
  return best;
}

/// The point that is farthest along a direction. Measuring from a near `origin` keeps the digits of far coordinates.
template <int Dimension>
[[nodiscard]] Vector<Dimension> support_point(const std::vector<Vector<Dimension>>& points,
                                              const Vector<Dimension>& direction, const Vector<Dimension>& origin) {
  std::size_t farthest = 0;
  for (std::size_t i = 1; i < points.size(); ++i) {
    if (direction.dot(points[i] - origin) > direction.dot(points[farthest] - origin)) farthest = i;
  }
  return points[farthest];
}

template <int Dimension>
[[nodiscard]] Segment<Dimension> closest_in_hulls(const std::vector<Vector<Dimension>>& a,
                                                  const std::vector<Vector<Dimension>>& b) {
  constexpr double least_gain = 1e-14;  // Of the length. Less is rounding, and could go round in a cycle.
  Segment<Dimension> best{a[0], b[0]};
  for (GjkSimplex<Dimension> simplex{best}; simplex.size() <= Dimension;) {
    simplex.push_back({support_point<Dimension>(a, best.to - best.from, best.from),
                       support_point<Dimension>(b, best.from - best.to, best.from)});
    const Segment<Dimension> next = reduce_simplex(simplex);
    if (next.length() >= best.length() * (1 - least_gain)) break;
    best = next;
  }
  return best;
}

}  // namespace detail

/// From a point of `a` to a point of `b`, as near as any two are.
template <int Dimension>
[[nodiscard]] Segment<Dimension> closest_points(const Polytope<Dimension>& a, const Polytope<Dimension>& b) {
  return detail::closest_in_hulls(a.vertices(), b.vertices());
}

/// @throws InputError unless the point is finite.
template <int Dimension>
[[nodiscard]] Segment<Dimension> closest_points(const Vector<Dimension>& point, const Polytope<Dimension>& polytope) {
  detail::require_finite(point, "point");
  return detail::closest_in_hulls({point}, polytope.vertices());
}

}  // namespace kinopath
