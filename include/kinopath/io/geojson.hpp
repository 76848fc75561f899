#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <filesystem>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/io/detail/degrees.hpp>
#include <kinopath/io/detail/json.hpp>
#include <kinopath/spaces/path.hpp>

namespace kinopath {

namespace detail {

struct GeoJsonShapes {
  std::vector<Polygon> polygons;
  std::size_t without_area = 0;

  void add(const JsonValue& value) {
    if (value.is_list()) return value.for_each([&](const JsonValue& item) { add(item); });
    const std::string type = lower_case(value["type"].text());
    if (type == "featurecollection") return add(value["features"]);
    if (type == "geometrycollection") return add(value["geometries"]);
    if (type == "feature") return value.has("geometry") ? add(value["geometry"]) : void();
    if (type == "polygon") return add_polygon(value["coordinates"]);
    if (type == "multipolygon") return value["coordinates"].for_each([&](const JsonValue& item) { add_polygon(item); });
    if (!type.ends_with("point") && !type.ends_with("linestring"))
      value["type"].refuse("is not one of GeoJSON's: ", Quoted{type});
    ++without_area;
  }

  void add_polygon(const JsonValue& value) {
    std::vector<Ring> rings;
    value.for_each([&](const JsonValue& list) {
      Ring& ring = rings.emplace_back();
      list.for_each([&](const JsonValue& position) {
        const std::vector<double> numbers = position.numbers();
        if (numbers.size() < 2) position.refuse("needs x and y");
        ring.emplace_back(numbers[0], numbers[1]);
      });
      if (without_repeats(ring).size() < 3) list.refuse("needs at least three different points");
    });
    if (!rings.empty()) polygons.push_back({std::move(rings[0]), {rings.begin() + 1, rings.end()}});
  }
};

[[nodiscard]] inline std::vector<Polygon> parse_geojson(const TextFile& text, const WarningHandler& warn) {
  GeoJsonShapes shapes;
  shapes.add({text, parse_json(text)});
  if (shapes.without_area > 0 && shapes.polygons.empty()) text.refuse("has only points and lines, which have no area");
  if (shapes.without_area > 0 && warn) {
    warn(message_about(text.name(), 0, {shapes.without_area, " points or lines have no area, and are left out"}));
  }
  warn_of_degrees(text.name(), shapes.polygons, warn);
  return std::move(shapes.polygons);
}

}  // namespace detail

/// Reads every polygon of a GeoJSON file, with its coordinates as they stand. It warns of points and lines, which it
/// leaves out, and if the coordinates look like degrees.
/// @throws InputError, with the line, for what is wrong.
[[nodiscard]] inline std::vector<Polygon> read_geojson(const std::filesystem::path& file,
                                                       const WarningHandler& warn = print_warning) {
  return detail::parse_geojson(detail::TextFile{file}, warn);
}

/// Writes each path as a feature with a `length`, whole or not at all. Arcs become lines that each turn by under a
/// degree.
/// @throws InputError if the file cannot be written.
inline void write_geojson(const std::filesystem::path& file, const std::vector<PlanePath>& paths) {
  const auto position = [](const Pose& pose) {
    return '[' + detail::to_text(pose.x) + ',' + detail::to_text(pose.y) + ']';
  };
  std::string text = R"({"type":"FeatureCollection","features":[)";
  for (const PlanePath& path : paths) {
    text += &path == paths.data() ? "\n" : ",\n";
    text += R"({"type":"Feature","properties":{"length":)" + detail::to_text(path.length()) +
            R"(},"geometry":{"type":"LineString","coordinates":[)" + position(path.start());
    for (const Piece& piece : path.motions()) {
      const int steps = static_cast<int>(std::min(std::abs(piece.curvature * piece.travel) * 180 / pi, 1e4)) + 1;
      for (int i = 1; i <= steps; ++i) text += ',' + position(piece.at(piece.length() * i / steps));
    }
    text += "]}}";
  }
  detail::write_file(file, text + "\n]}\n");
}

}  // namespace kinopath
