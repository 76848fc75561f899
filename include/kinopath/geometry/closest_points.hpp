#pragma once

// The shortest segment between two convex sets, by the method of Gilbert, Johnson and Keerthi (1988). Its length is
// their distance. Where they overlap, both its ends are, to rounding, one point that they share.

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include <Eigen/Cholesky>

#include <kinopath/geometry/polytope.hpp>

namespace kinopath {

namespace detail {

/// Of the segments between the hulls of a few pairs of points, the shortest. It drops the pairs that are no part of
/// that.
template <int Dimension>
Segment<Dimension> shortest_blend(std::vector<Segment<Dimension>>& pairs) {
  using Sides = Eigen::Matrix<double, Dimension, Eigen::Dynamic, 0, Dimension, Dimension>;
  const auto span_of = [](const Segment<Dimension>& pair) -> Vector<Dimension> { return pair.to - pair.from; };
  const Segment<Dimension> newest = pairs.back();
  Segment<Dimension> best = newest;
  std::vector<Segment<Dimension>> best_pairs;
  for (unsigned subset = 1; subset < 1U << (pairs.size() - 1); ++subset) {
    std::vector<Segment<Dimension>> chosen;
    for (std::size_t i = 0; i + 1 < pairs.size(); ++i) {
      if (((subset >> i) & 1U) != 0) chosen.push_back(pairs[i]);
    }
    Sides sides{Dimension, std::ssize(chosen)};
    for (int i = 0; const auto& pair : chosen) sides.col(i++) = span_of(pair) - span_of(newest);
    const auto weights = (sides.transpose() * sides).ldlt().solve(-sides.transpose() * span_of(newest)).eval();
    if (!(weights.minCoeff() > 0 && weights.sum() < 1)) continue;
    Segment<Dimension> blend = newest;
    for (int i = 0; const auto& pair : chosen) {
      blend.from += weights[i] * (pair.from - newest.from);
      blend.to += weights[i++] * (pair.to - newest.to);
    }
    if (blend.length() < best.length()) std::tie(best, best_pairs) = std::pair{blend, chosen};
  }
  pairs = std::move(best_pairs);
  pairs.push_back(newest);
  return best;
}

template <int Dimension>
[[nodiscard]] Segment<Dimension> closest_in_hulls(const std::vector<Vector<Dimension>>& a,
                                                  const std::vector<Vector<Dimension>>& b) {
  Segment<Dimension> best{a[0], b[0]};
  for (std::vector pairs{best}; pairs.size() <= Dimension;) {
    const auto along = [&](const Vector<Dimension>& point) { return (best.to - best.from).dot(point - best.from); };
    pairs.push_back({*std::ranges::max_element(a, {}, along), *std::ranges::min_element(b, {}, along)});
    const Segment<Dimension> next = shortest_blend(pairs);
    if (next.length() >= best.length() * (1 - 1e-14)) break;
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
