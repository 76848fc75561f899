#pragma once

#include <filesystem>
#include <functional>
#include <utility>
#include <vector>

#include <kinopath/io/degrees.hpp>
#include <kinopath/io/detail/polygons/geojson_parser.hpp>
#include <kinopath/io/detail/polygons/geojson_writer.hpp>

namespace kinopath {

namespace detail {

template <class = void>
[[nodiscard]] std::vector<Polygon> parse_geojson(const TextFile& text, const WarningHandler& warn) {
  Shapes shapes = GeoJsonParser{text, Lines::unwanted}.parse(warn);
  warn_of_degrees(text.name(), shapes, warn);
  return std::move(shapes.polygons);
}

}  // namespace detail

/// Reads every polygon of a GeoJSON file, with its coordinates as they stand. It warns of points, lines and features
/// with no geometry, which it leaves out, and if the coordinates are declared to be degrees or look like them.
/// @throws InputError, with the line, for what is wrong.
[[nodiscard]] inline std::vector<Polygon> read_geojson(const std::filesystem::path& file,
                                                       const WarningHandler& warn = print_warning) {
  return detail::parse_geojson(detail::TextFile{file}, warn);
}

/// As `read_geojson`, but it also reads lines, and leaves the judging of degrees to its caller.
[[nodiscard]] inline Shapes read_geojson_shapes(const std::filesystem::path& file,
                                                const WarningHandler& warn = print_warning) {
  const detail::TextFile text{file};
  return detail::GeoJsonParser{text, detail::Lines::wanted}.parse(warn);
}

/// Writes each path as a feature with a `length`, whole or not at all. Arcs become lines that each turn by under a
/// degree.
/// @throws InputError if the file cannot be written.
inline void write_geojson(const std::filesystem::path& file, const std::vector<PlanePath>& paths) {
  detail::write_file(file, detail::geojson_of(paths, std::identity{}, infinity));
}

}  // namespace kinopath
