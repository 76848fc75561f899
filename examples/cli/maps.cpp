#include "maps.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

#include <kinopath/io/footprint.hpp>
#include <kinopath/io/geojson.hpp>
#include <kinopath/io/moving_ai.hpp>
#include <kinopath/io/ros_map.hpp>
#include <kinopath/io/wkt.hpp>
#include <kinopath/worlds/polygon_map.hpp>

#include "console.hpp"
#include "values.hpp"

namespace cli {
namespace {

bool is_wkt_file(const std::string& file) {
  const std::string extension = extension_of(file);
  return extension == ".wkt" || extension == ".csv" || extension == ".tsv";
}

kp::OccupancyGrid read_cells(const std::string& file) {
  const std::string extension = extension_of(file);
  if (extension == ".yaml" || extension == ".yml") return kp::read_ros_map(file, warn);
  if (extension == ".map") return kp::read_moving_ai_map(file);
  throw kp::InputError{file +
                       ": is not named as a map: give a .yaml (ROS), .map (Moving AI), .wkt, .csv, .geojson or .json"};
}

std::optional<double> line_width_of(const WorldArguments& arguments) {
  const std::optional<double>& width = arguments.line_width;
  if (width && !(std::isfinite(*width) && *width > 0)) throw kp::InputError{"--line-width must be finite and positive"};
  return width;
}

kp::Shapes read_shapes(const std::string& file) {
  if (is_wkt_file(file)) return kp::read_wkt_shapes(file, warn);
  return kp::read_geojson_shapes(file, warn);
}

void leave_out_lines(const std::string& file, kp::Shapes& shapes) {
  if (shapes.lines.empty()) return;
  const std::string advice = ". Give --line-width to make walls of them";
  if (shapes.polygons.empty()) throw kp::InputError{file + ": has only lines, which have no area" + advice};
  const std::string lines = file + ": " + std::to_string(shapes.lines.size()) + " lines have no area";
  if (is_wkt_file(file)) throw kp::InputError{lines + advice};
  warn(lines + ", and are left out" + advice);
  shapes.lines.clear();
}

/// Takes the shapes from longitude and latitude to metres. Bounds are no box there, so they become the free area's
/// edge.
void project(const std::string& file, kp::Shapes& shapes, PolygonLayers& layers) {
  try {
    if (layers.bounds) {
      layers.geography = geography_round({.polygons = {{kp::ring_of(*layers.bounds)}}});
      shapes.polygons = kp::PolygonMap{shapes.polygons, {layers.is_free_space, layers.bounds, warn}}.free_space();
      layers.is_free_space = true;
      layers.bounds.reset();
    } else {
      layers.geography = geography_round(shapes);
    }
    shapes = layers.geography->to_plane(shapes);
  } catch (const kp::InputError& error) {
    throw kp::InputError{file + " with --geographic: " + error.what()};
  }
}

}  // namespace

bool is_polygon_file(const std::string& file) {
  const std::string extension = extension_of(file);
  return is_wkt_file(file) || extension == ".geojson" || extension == ".json";
}

kp::OccupancyGrid read_grid(const WorldArguments& arguments) {
  if (arguments.is_free_space) throw kp::InputError{"--free-space is for a map of polygons"};
  if (arguments.line_width && std::ranges::none_of(arguments.keep_out, is_polygon_file))
    throw kp::InputError{"--line-width is for a map of polygons"};
  if (arguments.is_geographic) throw kp::InputError{"--geographic is for a map of polygons"};
  return read_cells(arguments.map);
}

PolygonLayers read_polygons(const WorldArguments& arguments) {
  const std::optional<double> width = line_width_of(arguments);
  PolygonLayers layers{.polygons = {}, .is_free_space = arguments.is_free_space};
  if (!arguments.bounds.empty()) layers.bounds = box_of(arguments.bounds, "--bounds");

  kp::Shapes shapes = read_shapes(arguments.map);
  if (!width) leave_out_lines(arguments.map, shapes);
  if (arguments.is_geographic) {
    project(arguments.map, shapes, layers);
  } else {
    kp::warn_of_degrees(arguments.map, shapes, warn);
  }
  layers.polygons = std::move(shapes.polygons);
  if (width) layers.walls = kp::walls_along(shapes.lines, *width);
  return layers;
}

Mask read_mask(const std::string& file, const WorldArguments& arguments, const Geography* geography) {
  if (!is_polygon_file(file)) {
    if (geography != nullptr) refuse_file(file, "is a grid, and with --geographic a mask must be polygons");
    return read_cells(file);
  }
  const std::optional<double> width = line_width_of(arguments);
  kp::Shapes shapes = read_shapes(file);
  if (!width) leave_out_lines(file, shapes);
  if (geography != nullptr) {
    shapes = geography->to_plane(shapes);
  } else {
    kp::warn_of_degrees(file, shapes, warn);
  }
  if (width) std::ranges::move(kp::walls_along(shapes.lines, *width), std::back_inserter(shapes.polygons));
  return kp::PolygonMap{shapes.polygons, {.warn = [&](const std::string& message) { warn(file + ": " + message); }}};
}

kp::Ring footprint_of(const std::string& text) {
  if (text.empty()) return {};
  return kp::parse_footprint(text, "--footprint");
}

void write_paths(const std::string& file, const std::vector<kp::PlanePath>& paths) { kp::write_geojson(file, paths); }

}  // namespace cli
