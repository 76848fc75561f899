#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include <kinopath/geometry/segment.hpp>

namespace kinopath::detail {

[[nodiscard]] inline double length_through(const std::vector<Point>& points) {
  double length = 0;
  for (std::size_t i = 1; i < points.size(); ++i) length += (points[i] - points[i - 1]).norm();
  return length;
}

/// One pull on a string of points: from each corner it goes straight to a far place that it can see, found to within
/// `precision`. It stops short of the end at a point from which it cannot see the next.
template <class Checker>
[[nodiscard]] std::vector<Point> pulled(const Checker& checker, const std::vector<Point>& points, double precision) {
  std::vector<Point> corners{points.front()};
  const auto is_seen = [&](const Point& point) { return checker.is_free(Segment<2>{corners.back(), point}); };
  for (std::size_t passed = 0; passed + 1 < points.size();) {
    std::size_t seen = passed;
    std::size_t hidden = points.size();
    for (std::size_t leap = 1; hidden - seen > 1; leap *= 2) {
      const std::size_t next = hidden == points.size() ? std::min(seen + leap, hidden - 1) : (seen + hidden) / 2;
      (is_seen(points[next]) ? seen : hidden) = next;
    }
    if (seen == passed) break;
    Point corner = points[seen];
    for (Point beyond = points[std::min(hidden, points.size() - 1)]; (beyond - corner).norm() > precision;) {
      const Point middle = (corner + beyond) / 2;
      (is_seen(middle) ? corner : beyond) = middle;
    }
    corners.push_back(corner);
    passed = seen;
  }
  return corners;
}

/// A free string, pulled from each end in turn until its corners lie where the tangents to the obstacles meet.
template <class Checker>
[[nodiscard]] std::vector<Point> taut(const Checker& checker, std::vector<Point> points, double precision) {
  for (int pull = 0; pull < 2; ++pull) {
    std::ranges::reverse(points);
    if (auto shorter = pulled(checker, points, precision); shorter.back() == points.back()) points = std::move(shorter);
  }
  return points;
}

}  // namespace kinopath::detail
