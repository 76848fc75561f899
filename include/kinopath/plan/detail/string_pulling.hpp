#pragma once

// String pulling: a route of many points is shortened to the few corners that a string along it would keep. Invariant:
// the checker has passed every line of the result. The usual method skips to the farthest point in sight. Ours finds
// that by a galloping search, and may put a corner between two points.

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include <kinopath/geometry/detail/stretch.hpp>
#include <kinopath/geometry/segment.hpp>

namespace kinopath::detail {

[[nodiscard]] inline double length_through(const std::vector<Point>& points) {
  double length = 0;
  for (std::size_t i = 1; i < points.size(); ++i) length += distance_between(points[i - 1], points[i]);
  return length;
}

/// A point from `first` on that is in sight, and is the last or has one that is hidden right after it.
template <class IsSeen>
[[nodiscard]] std::size_t last_in_sight(const std::vector<Point>& points, std::size_t first, const IsSeen& is_seen) {
  std::size_t seen = first;
  std::size_t hidden = points.size();
  for (std::size_t leap = 1; hidden - seen > 1; leap *= 2) {
    const bool is_galloping = hidden == points.size();
    const std::size_t next = is_galloping ? std::min(seen + leap, hidden - 1) : (seen + hidden) / 2;
    if (is_seen(points[next])) {
      seen = next;
    } else {
      hidden = next;
    }
  }
  return seen;
}

/// By bisection, a place in sight on the line between two points, within `precision` of one that is hidden.
template <class IsSeen>
[[nodiscard]] Point edge_of_sight(Point seen, Point hidden, double precision, const IsSeen& is_seen) {
  while (distance_between(seen, hidden) > precision) {
    const Point middle = midpoint(seen, hidden);
    if (is_seen(middle)) {
      seen = middle;
    } else {
      hidden = middle;
    }
  }
  return seen;
}

/// One pull: from each corner the string goes straight to a far place that it can see, found to within `precision`. It
/// stops short of the end at a point from which it cannot see the next.
template <class Checker>
[[nodiscard]] std::vector<Point> pull_string(const Checker& checker, const std::vector<Point>& points,
                                             double precision) {
  std::vector<Point> corners{points.front()};
  const auto is_seen = [&](const Point& point) { return checker.is_free(Segment<2>{corners.back(), point}); };
  for (std::size_t passed = 0; passed + 1 < points.size();) {
    const std::size_t seen = last_in_sight(points, passed, is_seen);
    if (seen == passed) break;
    const Point& beyond = points[std::min(seen + 1, points.size() - 1)];
    corners.push_back(edge_of_sight(points[seen], beyond, precision, is_seen));
    passed = seen;
  }
  return corners;
}

/// Pulls a free string from each end in turn, so that its corners lie where the tangents to the obstacles meet.
template <class Checker>
[[nodiscard]] std::vector<Point> pull_string_from_both_ends(const Checker& checker, std::vector<Point> points,
                                                            double precision) {
  for (int end = 0; end < 2; ++end) {
    std::reverse(points.begin(), points.end());
    std::vector<Point> shorter = pull_string(checker, points, precision);
    if (shorter.back() == points.back()) points = std::move(shorter);
  }
  return points;
}

/// The method of Douglas and Peucker (1973): it keeps within `tolerance` of the points. Here a chord must also be free,
/// and the corners stop short of the end where the line between two neighbours is not.
template <class Checker>
[[nodiscard]] std::vector<Point> simplify_route(const Checker& checker, const std::vector<Point>& points,
                                                double tolerance) {
  std::vector<Point> corners{points.front()};
  std::size_t first = 0;
  std::size_t last = points.size() - 1;
  while (first < last) {
    const Segment<2> chord{points[first], points[last]};
    std::size_t farthest = first;
    double deviation = -1;
    for (std::size_t i = first + 1; i < last; ++i) {
      const double distance = distance_between(points[i], chord);
      if (distance <= deviation) continue;
      deviation = distance;
      farthest = i;
    }
    if (deviation <= tolerance && checker.is_free(chord)) {
      corners.push_back(points[last]);
      first = std::exchange(last, points.size() - 1);
    } else {
      last = farthest;
    }
  }
  return corners;
}

}  // namespace kinopath::detail
