#pragma once

// String pulling: a route of many points is shortened to the few corners that a string along it would keep. Invariant:
// the checker has passed every line of the result. The usual method skips to the farthest point in sight. Ours finds
// that by a galloping search, and may put a corner between two points.

#include <algorithm>
#include <cmath>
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

/// The same lines, with points added so that none is longer than `spacing`.
[[nodiscard]] inline std::vector<Point> subdivided(const std::vector<Point>& corners, double spacing) {
  std::vector<Point> points{corners.front()};
  for (std::size_t i = 1; i < corners.size(); ++i) {
    const Point along = offset_between(corners[i - 1], corners[i]);
    const double parts = std::ceil(distance_between(corners[i - 1], corners[i]) / spacing);
    for (int part = 1; part < parts; ++part) points.push_back(ahead_of(corners[i - 1], along, part / parts));
    points.push_back(corners[i]);
  }
  return points;
}

/// Of the numbers from `first` up to `end`, one whose `value_of` is a peak, if that of the first is 0. It gallops on
/// while the values fall by no more than `noise`, and then looks to both sides in steps that halve.
template <class ValueOf>
[[nodiscard]] std::size_t peak_from(std::size_t first, std::size_t end, double noise, const ValueOf& value_of) {
  std::size_t peak = first;
  double highest = 0;
  const auto climbs_to = [&](std::size_t next) {
    const double value = value_of(next);
    if (value < std::max(next > peak ? highest - noise : highest + noise, 0.0)) return false;
    highest = std::max(highest, value);
    peak = next;
    return true;
  };
  std::size_t leap = 1;
  while (peak + 1 < end && climbs_to(std::min(peak + leap, end - 1))) leap *= 2;
  while ((leap /= 2) > 0) {
    const bool has_gone_on = peak + leap < end && climbs_to(peak + leap);
    if (!has_gone_on && peak > first + leap) climbs_to(peak - leap);
  }
  return peak;
}

/// One pull where places have costs. A chord to the farthest point in sight would spend on cutting a corner all that
/// it saves on the way there. So each ends where it saves most, and none is dearer than the points that it skips.
template <class Checker, class CostOf>
[[nodiscard]] std::vector<Point> pull_string_by_cost(const Checker& checker, const CostOf& cost_of,
                                                     const std::vector<Point>& points, double noise) {
  constexpr double rounding = 1e-9;  // As a share of a chord's cost.
  std::vector<double> totals{0};
  for (std::size_t i = 1; i < points.size(); ++i) totals.push_back(totals.back() + cost_of({points[i - 1], points[i]}));
  std::vector<Point> corners{points.front()};
  for (std::size_t passed = 0; passed + 1 < points.size();) {
    passed = peak_from(passed + 1, points.size(), noise, [&](std::size_t i) {
      const Segment<2> chord{points[passed], points[i]};
      const double saving = (totals[i] - totals[passed]) * (1 + rounding) - cost_of(chord);
      return saving >= 0 && checker.is_free(chord) ? saving : -infinity;
    });
    corners.push_back(points[passed]);
  }
  return corners;
}

}  // namespace kinopath::detail
