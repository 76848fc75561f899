#include "maps.hpp"

#include <kinopath/io/geojson.hpp>
#include <kinopath/io/moving_ai.hpp>
#include <kinopath/io/ros_map.hpp>
#include <kinopath/io/wkt.hpp>

#include "console.hpp"
#include "values.hpp"

namespace cli {

bool is_polygon_file(const std::string& file) {
  const std::string extension = extension_of(file);
  return extension == ".wkt" || extension == ".geojson" || extension == ".json";
}

kp::OccupancyGrid read_grid(const std::string& file) {
  const std::string extension = extension_of(file);
  if (extension == ".yaml" || extension == ".yml") return kp::read_ros_map(file, warn);
  if (extension == ".map") return kp::read_moving_ai_map(file);
  kp::detail::refuse_file(file, "is not named as a map: give a .yaml (ROS), .map (Moving AI), .wkt, .geojson or .json");
}

std::vector<kp::Polygon> read_polygons(const std::string& file) {
  return extension_of(file) == ".wkt" ? kp::read_wkt(file, warn) : kp::read_geojson(file, warn);
}

kp::Ring footprint_of(const std::string& text) {
  if (text.empty()) return {};
  const kp::detail::TextFile option{"--footprint", text};
  const auto polygons = kp::detail::WktParser{option}.parse();
  if (polygons.size() != 1 || !polygons[0].holes.empty()) option.refuse("must be one POLYGON with no holes");
  return kp::detail::require_simple(polygons[0].outer, "--footprint");
}

void write_paths(const std::string& file, const std::vector<kp::PlanePath>& paths) { kp::write_geojson(file, paths); }

}  // namespace cli
