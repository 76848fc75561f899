#pragma once

#include <filesystem>
#include <vector>

#include <kinopath/io/detail/degrees.hpp>
#include <kinopath/io/detail/wkt_parser.hpp>

namespace kinopath {

/// Reads every POLYGON, MULTIPOLYGON and GEOMETRYCOLLECTION of a file of well-known text, or of a table with a
/// column of it named `wkt`, `geometry` or `geom`. Heights are dropped. It warns if the coordinates look like degrees.
/// @throws InputError, with the line, for anything else: a line or a point has no area to avoid.
[[nodiscard]] inline std::vector<Polygon> read_wkt(const std::filesystem::path& file,
                                                   const WarningHandler& warn = print_warning) {
  const detail::TextFile text{file};
  auto polygons = detail::WktParser{text}.parse();
  detail::warn_of_degrees(file, polygons, warn);
  return polygons;
}

}  // namespace kinopath
