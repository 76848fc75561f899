#pragma once

// Shapes that hold a set of points. Each function throws InputError unless the points are finite.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include <kinopath/core/random.hpp>
#include <kinopath/geometry/polygon.hpp>

namespace kinopath {

/// With its inside.
struct Circle {
  Point centre;
  double radius = 0;
};

/// A rectangle at any angle.
struct OrientedBox {
  Pose centre;  ///< Its heading is along the first side.
  Point size;

  /// Counter-clockwise.
  template <class = void>
  [[nodiscard]] Ring corners() const {
    return placed(ring_of({-size / 2, size / 2}), centre);
  }
};

namespace detail {

/// The places of the hull's corners among the points, by Andrew's monotone chain.
template <class = void>
[[nodiscard]] std::vector<std::size_t> hull_of(const std::vector<Point>& points) {
  std::array<Point, 4> extremes;  // Most points lie inside these four, and need no sorting.
  extremes.fill(points.empty() ? Point::Zero() : points[0]);
  const std::array<Point, 4> diagonals{{{-1, -1}, {1, -1}, {1, 1}, {-1, 1}}};
  for (const Point& point : points) {
    require_finite(point, "a point");
    for (std::size_t i = 0; i < 4; ++i) {
      if (diagonals[i].dot(point - extremes[i]) > 0) extremes[i] = point;
    }
  }
  std::vector<std::size_t> order;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const auto is_inside = [&](std::size_t side) {
      return orientation(extremes[side], extremes[(side + 1) % 4], points[i]) > 0;
    };
    if (!(is_inside(0) && is_inside(1) && is_inside(2) && is_inside(3))) order.push_back(i);
  }
  std::sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) { return precedes(points[a], points[b]); });
  order.erase(
      std::unique(order.begin(), order.end(), [&](std::size_t a, std::size_t b) { return points[a] == points[b]; }),
      order.end());
  if (order.size() < 3) return order;

  std::vector<std::size_t> hull;
  for (int half = 0; half < 2; ++half, std::reverse(order.begin(), order.end())) {
    const std::size_t base = hull.size();
    for (const std::size_t i : order) {
      while (hull.size() > base + 1 && orientation(points[hull[hull.size() - 2]], points[hull.back()], points[i]) <= 0)
        hull.pop_back();
      hull.push_back(i);
    }
    hull.pop_back();
  }
  return hull;
}

}  // namespace detail

/// Its corners, counter-clockwise. Exact. Points in a line give its two ends.
template <class = void>
[[nodiscard]] Ring convex_hull(const std::vector<Point>& points) {
  Ring hull;
  for (const std::size_t i : detail::hull_of(points)) hull.push_back(points[i]);
  return hull;
}

/// The smallest circle, by Welzl's method.
/// @throws InputError also if there are no points.
template <class = void>
[[nodiscard]] Circle bounding_circle(const std::vector<Point>& points) {
  const Point origin = bounds_of(points).min;
  Ring rim = placed(convex_hull(points), {-origin.x(), -origin.y(), 0});
  Random random;
  for (std::size_t i = 1; i < rim.size(); ++i) std::swap(rim[i], rim[random.index(i + 1)]);
  Circle circle{rim[0], 0};
  const auto is_outside = [&](const Point& point) {
    constexpr double rounding = 1e-12;  // So that the points that define a circle are in it.
    return (point - circle.centre).norm() > circle.radius * (1 + rounding);
  };
  for (std::size_t i = 1; i < rim.size(); ++i) {
    if (!is_outside(rim[i])) continue;
    circle = {rim[i], 0};
    for (std::size_t j = 0; j < i; ++j) {
      if (!is_outside(rim[j])) continue;
      const Point a = rim[j] - rim[i];
      circle = {rim[i] + a / 2, a.norm() / 2};
      for (std::size_t k = 0; k < j; ++k) {
        if (!is_outside(rim[k])) continue;
        const Point b = rim[k] - rim[i];
        const Point offset = detail::left_of(b.squaredNorm() * a - a.squaredNorm() * b) / (2 * detail::cross(a, b));
        circle = {rim[i] + offset, offset.norm()};
      }
    }
  }
  circle.centre += origin;
  for (const Point& point : points) circle.radius = std::max(circle.radius, (point - circle.centre).norm());
  return circle;
}

/// The box of least area. One of its sides lies along an edge of the hull, and calipers rotate through those.
/// @throws InputError also if there are no points.
template <class = void>
[[nodiscard]] OrientedBox oriented_bounds(const std::vector<Point>& points) {
  const Point first = bounds_of(points).min;
  const Ring hull = convex_hull(points);
  OrientedBox best{{first.x(), first.y(), 0}, Point::Zero()};
  std::array<std::size_t, 3> farthest{};  // Ahead, to the left, and behind.
  for (std::size_t i = 0; hull.size() > 1 && i < hull.size(); ++i) {
    const auto vertex = [&](std::size_t k) -> Point { return hull[k % hull.size()] - hull[i]; };
    const Point along = vertex(i + 1).normalized();
    const std::array directions{along, detail::left_of(along), Point{-along}};
    Vector<3> reach;
    for (std::size_t side = 0; side < 3; ++side) {
      std::size_t& k = farthest[side] = std::max(farthest[side], side == 0 ? i + 1 : farthest[side - 1]);
      while (k < i + hull.size() && directions[side].dot(vertex(k + 1) - vertex(k)) >= 0) ++k;
      reach[static_cast<int>(side)] = directions[side].dot(vertex(k));
    }
    const Point size{reach[0] + reach[2], reach[1]};
    const Point centre = hull[i] + (reach[0] - reach[2]) / 2 * along + reach[1] / 2 * directions[1];
    if (i == 0 || size.prod() < best.size.prod())
      best = {{centre.x(), centre.y(), std::atan2(along.y(), along.x())}, size};
  }
  return best;
}

}  // namespace kinopath
