#pragma once

// Telling longitude and latitude from metres.

#include <algorithm>
#include <cstddef>
#include <filesystem>
#include <string_view>
#include <vector>

#include <kinopath/core/warning.hpp>
#include <kinopath/io/detail/text.hpp>
#include <kinopath/io/shapes.hpp>

namespace kinopath {

namespace detail {

/// Whether a name such as "SRID=4326", "EPSG:4326" or "urn:ogc:def:crs:OGC:1.3:CRS84" is that of a usual system of
/// longitude and latitude: WGS 84, or the datum of a continent or a large country.
[[nodiscard]] inline bool names_degrees(std::string_view system) {
  const std::string_view code = trimmed(system.substr(system.find_last_of(":=/") + 1));
  return is_one_of(
      code, {"crs84", "crs84h", "crs83", "crs27", "84",   "wgs84", "4326", "4979", "4258", "4269", "4267", "4230",
             "4277",  "4283",   "7844",  "4167",  "4171", "4490",  "4612", "6668", "4617", "4674", "6318"});
}

/// Whether the coordinates fit longitude and latitude, and are either of the world's size or a speck far from 0.
template <class = void>
[[nodiscard]] bool looks_like_degrees(const Shapes& shapes) {
  constexpr double widest_speck = 0.5;
  constexpr double specks_from_zero = 20;
  constexpr double narrowest_world = 300;
  constexpr std::size_t fewest_vertices_of_a_world = 100;
  constexpr double overshoot = 1e-3;  // Published outlines of the world pass 180 degrees by a little.

  Box<2> box{{infinity, infinity}, {-infinity, -infinity}};
  std::size_t vertices = 0;
  const auto include = [&](const std::vector<Point>& points) {
    for (const Point& point : points) box = box.including(point);
    vertices += points.size();
  };
  for (const Polygon& polygon : shapes.polygons) for_each_ring(polygon, include);
  for (const LineString& line : shapes.lines) include(line);
  if (vertices == 0) return false;

  const Box<2> globe = Box<2>{{-180, -90}, {180, 90}}.grown(overshoot);
  const bool is_speck = box.size().maxCoeff() < std::min(widest_speck, box.min.norm() / specks_from_zero);
  const bool is_world = box.size().x() > narrowest_world && vertices > fewest_vertices_of_a_world;
  return globe.contains(box.min) && globe.contains(box.max) && (is_speck || is_world);
}

}  // namespace detail

/// For shapes that are about to be taken as metres: warns if their file declares longitude and latitude, or if their
/// coordinates look like those.
template <class = void>
void warn_of_degrees(const std::filesystem::path& file, const Shapes& shapes,
                     const WarningHandler& warn = print_warning) {
  if (!warn) return;
  constexpr const char* advice =
      ", but are taken as metres in a plane. Give --geographic to `kinopath plan`, or in C++ use a LocalProjection";
  if (shapes.coordinates == Coordinates::longitude_latitude) {
    warn(detail::message_about(file, 0, {"its coordinates are declared to be longitude and latitude", advice}));
  } else if (detail::looks_like_degrees(shapes)) {
    warn(detail::message_about(file, 0, {"its coordinates look like degrees", advice}));
  }
}

}  // namespace kinopath
