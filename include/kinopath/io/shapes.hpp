#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

#include <kinopath/geometry/polygon.hpp>

namespace kinopath {

/// Points that straight lines join in order. The last does not join the first.
using LineString = std::vector<Point>;

/// What a file says of its own coordinates.
enum class Coordinates : std::uint8_t { unstated, longitude_latitude };

/// All that a file of WKT or GeoJSON draws, with its coordinates as they stand.
struct Shapes {
  std::vector<Polygon> polygons{};
  std::vector<LineString> lines{};
  Coordinates coordinates = Coordinates::unstated;
};

namespace detail {

/// Whether a reader's caller has a use for lines.
enum class Lines : std::uint8_t { unwanted, wanted };

inline constexpr const char* advice_on_lines =
    ". To make walls of lines, give --line-width, or in C++ read the file's shapes and call walls_along";

/// A convex polygon that holds every point within `radius` of the segment. Its sides are tangent to that area.
template <class = void>
[[nodiscard]] Polygon capsule_round(const Point& from, const Point& to, double radius) {
  constexpr int corners_of_a_cap = 8;  // They stand out by 2% of the radius.
  constexpr double step = pi / corners_of_a_cap;
  const double corner_radius = radius / std::cos(step / 2);
  double angle = std::atan2(to.y() - from.y(), to.x() - from.x()) - pi / 2 + step / 2;
  Polygon capsule;
  for (const Point& end : {to, from}) {
    for (int corner = 0; corner < corners_of_a_cap; ++corner) {
      capsule.outer.emplace_back(end.x() + corner_radius * std::cos(angle), end.y() + corner_radius * std::sin(angle));
      angle += step;
    }
  }
  return capsule;
}

}  // namespace detail

/// Obstacles that cover every point within half the width of a line, so their ends and joins are round. They overlap,
/// which `PolygonMap` allows.
/// @throws InputError unless the width is positive, and large enough not to be lost in the rounding of the coordinates.
template <class = void>
[[nodiscard]] std::vector<Polygon> walls_along(const std::vector<LineString>& lines, double width) {
  constexpr double least_relative_width = 1024 * std::numeric_limits<double>::epsilon();  // Well above what maps snap.
  detail::require_positive(width, "the width of lines");
  std::vector<Polygon> walls;
  for (const LineString& line : lines) {
    for (const Point& point : line) {
      if (width < least_relative_width * std::hypot(point.x(), point.y()))
        throw InputError{"the width of lines is lost in rounding at " + detail::to_text(point)};
    }
    if (line.size() == 1) walls.push_back(detail::capsule_round(line[0], line[0], width / 2));
    for (std::size_t i = 1; i < line.size(); ++i)
      walls.push_back(detail::capsule_round(line[i - 1], line[i], width / 2));
  }
  return walls;
}

}  // namespace kinopath
