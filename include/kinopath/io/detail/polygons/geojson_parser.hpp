#pragma once

#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/io/degrees.hpp>
#include <kinopath/io/detail/json.hpp>

namespace kinopath::detail {

/// Reads the shapes of GeoJSON (RFC 7946), and the `crs` of its older edition. It counts what it leaves out.
template <class = void>
class GeoJsonParser {
 public:
  /// The file must outlive it.
  GeoJsonParser(const TextFile& file, Lines lines) : file_{&file}, lines_{lines} {}

  [[nodiscard]] Shapes parse(const WarningHandler& warn) && {
    add({*file_, parse_json(*file_)});
    const std::size_t without_area = points_ + unwanted_lines_;
    const char* const advice = unwanted_lines_ > 0 ? advice_on_lines : "";
    if (without_area > 0 && shapes_.polygons.empty() && shapes_.lines.empty())
      file_->refuse("has only points and lines, which have no area", advice);
    if (warn && without_area > 0)
      warn(message_about(file_->name(), 0, {without_area, " points or lines have no area, and are left out", advice}));
    if (warn && without_geometry_ > 0)
      warn(message_about(file_->name(), 0, {without_geometry_, " features have no 'geometry', and are left out"}));
    return std::move(shapes_);
  }

 private:
  void add(const JsonValue& value) {
    if (value.is_list()) return value.for_each([&](const JsonValue& item) { add(item); });
    if (value.has("crs") && declares_degrees(value["crs"])) shapes_.coordinates = Coordinates::longitude_latitude;
    const std::string type = lower_case(value["type"].text());
    if (type == "featurecollection") return add(value["features"]);
    if (type == "geometrycollection") return add(value["geometries"]);
    if (type == "feature") return add_feature(value);
    if (type == "polygon") return add_polygon(value["coordinates"]);
    if (type == "multipolygon") return value["coordinates"].for_each([&](const JsonValue& item) { add_polygon(item); });
    if (type == "point" || type == "multipoint") {
      ++points_;
    } else if (type != "linestring" && type != "multilinestring") {
      value["type"].refuse("is not one of GeoJSON's: ", Quoted{type});
    } else if (lines_ == Lines::unwanted) {
      ++unwanted_lines_;
    } else if (type == "linestring") {
      add_line(value["coordinates"]);
    } else {
      value["coordinates"].for_each([&](const JsonValue& item) { add_line(item); });
    }
  }

  /// A system is given by a name or a code, which is most often among its properties.
  [[nodiscard]] static bool declares_degrees(const JsonValue& system) {
    if (system.is_text()) return names_degrees(system.text());
    for (const char* key : {"properties", "name", "href", "code"}) {
      if (system.has(key) && declares_degrees(system[key])) return true;
    }
    return system.is_number() && names_degrees(to_text(system.number()));
  }

  void add_feature(const JsonValue& feature) {
    if (feature.has("geometry")) return add(feature["geometry"]);
    ++without_geometry_;
  }

  [[nodiscard]] static std::vector<Point> points_of(const JsonValue& list) {
    std::vector<Point> points;
    list.for_each([&](const JsonValue& position) {
      const std::vector<double> numbers = position.numbers();
      if (numbers.size() < 2) position.refuse("needs x and y");
      points.emplace_back(numbers[0], numbers[1]);
    });
    return points;
  }

  void add_line(const JsonValue& list) {
    LineString line = points_of(list);
    if (!line.empty()) shapes_.lines.push_back(std::move(line));
  }

  void add_polygon(const JsonValue& value) {
    std::vector<Ring> rings;
    value.for_each([&](const JsonValue& list) {
      rings.push_back(points_of(list));
      if (without_repeats(rings.back()).size() < 3) list.refuse("needs at least three different points");
    });
    if (!rings.empty()) shapes_.polygons.push_back({std::move(rings[0]), {rings.begin() + 1, rings.end()}});
  }

  const TextFile* file_;
  Lines lines_;
  Shapes shapes_;
  std::size_t points_ = 0;
  std::size_t unwanted_lines_ = 0;
  std::size_t without_geometry_ = 0;
};

}  // namespace kinopath::detail
