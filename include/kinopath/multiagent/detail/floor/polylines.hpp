#pragma once

// The geometry of polylines whose corners are rounded by arcs.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include <kinopath/geometry/detail/stretch.hpp>
#include <kinopath/geometry/piece.hpp>

namespace kinopath::detail::floors {

using Polyline = std::vector<Point>;

/// From one unit vector to another, in radians counter-clockwise.
[[nodiscard]] inline double turn_between(const Point& in, const Point& out) {
  return std::atan2(cross(in, out), dot(in, out));
}

/// How far from a corner its arc may begin and end: each side is shared with the next corner.
[[nodiscard]] inline double longest_fillet(const Point& before, const Point& corner, const Point& after) {
  return std::sqrt(std::min(squared_distance(before, corner), squared_distance(corner, after))) / 2;
}

/// Of the arc with the longest fillet. It is infinite where there is no turn.
[[nodiscard]] inline double fillet_radius(const Point& before, const Point& corner, const Point& after) {
  const Point in = direction_between(before, corner);
  const Point out = direction_between(corner, after);
  const double change = distance_between(in, out);
  if (change == 0) return infinity;
  return longest_fillet(before, corner, after) * std::sqrt(std::max(4 - change * change, 0.0)) / change;
}

/// The arc that leaves the line into a corner `fillet` before it, and joins the line out of it as far after.
[[nodiscard]] inline Piece arc_round(const Point& corner, const Point& in, const Point& out, double fillet) {
  const double turn = turn_between(in, out);
  const Point start = ahead_of(corner, in, -fillet);
  const double length = 2 * fillet * std::cos(turn / 2) / sinc(turn / 2);
  return {{start.x(), start.y(), std::atan2(in.y(), in.x())}, turn / length, length};
}

/// The two ends, and the points between at which it bends by more than rounding.
template <class = void>
[[nodiscard]] std::vector<std::size_t> corner_numbers(const Polyline& line, double rounding) {
  std::vector<std::size_t> corners{0};
  for (std::size_t i = 1; i < line.size(); ++i) {
    if (i + 1 == line.size() || distance_between(line[i], Segment<2>{line[corners.back()], line[i + 1]}) > rounding)
      corners.push_back(i);
  }
  return corners;
}

template <class = void>
[[nodiscard]] double length_of(const Polyline& line) {
  double length = 0;
  for (std::size_t i = 1; i < line.size(); ++i) length += distance_between(line[i - 1], line[i]);
  return length;
}

/// The share of its length at which each point lies.
template <class = void>
[[nodiscard]] std::vector<double> shares_of(const Polyline& line) {
  std::vector<double> shares(line.size());
  for (std::size_t i = 1; i < line.size(); ++i) shares[i] = shares[i - 1] + distance_between(line[i - 1], line[i]);
  if (const double length = shares.back(); length > 0) {
    for (double& share : shares) share /= length;
  }
  return shares;
}

template <class = void>
[[nodiscard]] std::vector<double> even_shares(std::size_t steps) {
  std::vector<double> shares(steps + 1);
  for (std::size_t i = 0; i <= steps; ++i) shares[i] = static_cast<double>(i) / static_cast<double>(steps);
  return shares;
}

/// The points at rising shares of its length. The first and the last are its ends, exactly.
template <class = void>
[[nodiscard]] Polyline resampled(const Polyline& line, const std::vector<double>& shares) {
  const std::vector<double> own = shares_of(line);
  Polyline points(shares.size(), line.front());
  for (std::size_t i = 1, side = 0; i + 1 < shares.size(); ++i) {
    while (side + 2 < line.size() && own[side + 1] < shares[i]) ++side;
    const double width = own[side + 1] - own[side];
    const double share = width > 0 ? (shares[i] - own[side]) / width : 0;
    points[i] = ahead_of(line[side], offset_between(line[side], line[side + 1]), share);
  }
  points.back() = line.back();
  return points;
}

/// A cubic Hermite spline through points with their tangents, as so many sides from each to the next.
template <class = void>
[[nodiscard]] Polyline cubic_through(const std::vector<Station>& stations, std::size_t sides) {
  Polyline points{stations.front().point};
  for (std::size_t i = 1; i < stations.size(); ++i) {
    const Station& from = stations[i - 1];
    const Station& to = stations[i];
    const Point chord = offset_between(from.point, to.point);
    // With tangents of this length, the curve is close to a circular arc wherever one would fit.
    const double half_turn_cosine = std::sqrt(std::max(1 + dot(from.tangent, to.tangent), 0.0) / 2);
    const double speed = 2 * std::sqrt(dot(chord, chord)) / (1 + half_turn_cosine);
    for (std::size_t side = 1; side < sides; ++side) {
      const double t = static_cast<double>(side) / static_cast<double>(sides);
      Point point = ahead_of(from.point, chord, t * t * (3 - 2 * t));
      point = ahead_of(point, from.tangent, speed * t * (1 - t) * (1 - t));
      points.push_back(ahead_of(point, to.tangent, -speed * t * t * (1 - t)));
    }
    points.push_back(to.point);
  }
  return points;
}

/// About how long it takes to drive, at a top speed of 1 and an acceleration of 1 / `turn_radius`, from a flying start.
template <class = void>
[[nodiscard]] double driving_time(const Polyline& line, double turn_radius) {
  constexpr double crawl = 1e-4;  // The least square of a speed, so that a full stop takes a finite time.
  std::vector<double> lengths(line.size());
  std::vector<double> squares(line.size(), 1);  // Of the speeds.
  for (std::size_t i = 1; i < line.size(); ++i) {
    lengths[i] = distance_between(line[i - 1], line[i]);
    if (i + 1 < line.size())
      squares[i] = std::clamp(fillet_radius(line[i - 1], line[i], line[i + 1]) / turn_radius, crawl, 1.0);
    squares[i] = std::min(squares[i], squares[i - 1] + 2 * lengths[i] / turn_radius);
  }
  double time = 0;
  for (std::size_t i = line.size() - 1; i > 0; --i) {
    squares[i - 1] = std::min(squares[i - 1], squares[i] + 2 * lengths[i] / turn_radius);
    time += 2 * lengths[i] / (std::sqrt(squares[i - 1]) + std::sqrt(squares[i]));
  }
  return time;
}

}  // namespace kinopath::detail::floors
