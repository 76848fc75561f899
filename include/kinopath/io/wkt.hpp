#pragma once

#include <filesystem>
#include <utility>
#include <vector>

#include <kinopath/io/degrees.hpp>
#include <kinopath/io/detail/polygons/wkt_parser.hpp>

namespace kinopath {

/// Reads every POLYGON, MULTIPOLYGON and GEOMETRYCOLLECTION of a file of well-known text, or of a table with a column
/// of it such as `wkt`, `wkt_geom`, `geometry` or `the_geom`. Heights and measures are dropped. It warns of rows with
/// no geometry, and if the coordinates are declared to be degrees or look like them.
/// @throws InputError, with the line, for anything else: a line or a point has no area to avoid.
[[nodiscard]] inline std::vector<Polygon> read_wkt(const std::filesystem::path& file,
                                                   const WarningHandler& warn = print_warning) {
  const detail::TextFile text{file};
  Shapes shapes = detail::WktParser{text}.parse(warn);
  warn_of_degrees(file, shapes, warn);
  return std::move(shapes.polygons);
}

/// As `read_wkt`, but it also reads LINESTRING and MULTILINESTRING, and leaves the judging of degrees to its caller.
[[nodiscard]] inline Shapes read_wkt_shapes(const std::filesystem::path& file,
                                            const WarningHandler& warn = print_warning) {
  const detail::TextFile text{file};
  return detail::WktParser{text, detail::Lines::wanted}.parse(warn);
}

}  // namespace kinopath
