#include <algorithm>

#include <kinopath/core/budget.hpp>

#include "console.hpp"
#include "maps.hpp"
#include "report.hpp"
#include "stopwatch.hpp"
#include "world.hpp"

namespace cli {

namespace {

kp::Picture describe_grid(const WorldArguments& arguments, bool is_drawn, Report& report) {
  const std::string& file = arguments.map;
  const kp::OccupancyGrid grid = read_grid(arguments);
  const kp::GridLayout& layout = grid.layout();
  const auto count = [&](kp::Occupancy value) { return static_cast<double>(std::ranges::count(grid.cells(), value)); };
  report.add_number("width", layout.width());
  report.add_number("height", layout.height());
  report.add_number("resolution", layout.resolution());
  report.add_number("origin_x", layout.origin().x);
  report.add_number("origin_y", layout.origin().y);
  report.add_number("origin_yaw", layout.origin().heading);
  report.add_number("free", count(kp::free_cell));
  report.add_number("occupied", count(kp::occupied_cell));
  report.add_number("unknown", count(kp::unknown_cell));
  const auto is_graded = [](kp::Occupancy value) { return value > kp::free_cell && value < kp::occupied_cell; };
  report.add_number("graded", static_cast<double>(std::ranges::count_if(grid.cells(), is_graded)));
  kp::Picture picture{grid.bounds(), {.title = name_of(file), .is_y_down = extension_of(file) == ".map"}};
  if (is_drawn) picture.add_map(grid);
  return picture;
}

kp::Picture describe_polygons(const WorldArguments& arguments, bool is_drawn, Report& report) {
  const std::string& file = arguments.map;
  const PolygonLayers layers = read_polygons(arguments);
  std::vector<kp::Polygon> given = layers.polygons;
  given.insert(given.end(), layers.walls.begin(), layers.walls.end());
  const auto polygons = kp::union_of(given, [&](const std::string& message) { warn(file + ": " + message); });
  std::vector<kp::Point> vertices;
  double area = 0;
  double holes = 0;
  for (const kp::Polygon& polygon : polygons) {
    vertices.insert(vertices.end(), polygon.outer.begin(), polygon.outer.end());
    for (const kp::Ring& hole : polygon.holes) vertices.insert(vertices.end(), hole.begin(), hole.end());
    area += kp::area(polygon);
    holes += static_cast<double>(polygon.holes.size());
  }
  const kp::Box<2> bounds = vertices.empty() ? kp::Box<2>::around({0, 0}) : kp::bounds_of(vertices);
  report.add_number("polygons", static_cast<double>(given.size()));
  report.add_number("parts", static_cast<double>(polygons.size()));
  report.add_number("holes", holes);
  report.add_number("vertices", static_cast<double>(vertices.size()));
  report.add_number("area", area);
  report.add_number("min_x", bounds.min.x());
  report.add_number("min_y", bounds.min.y());
  report.add_number("max_x", bounds.max.x());
  report.add_number("max_y", bounds.max.y());
  kp::Picture picture{bounds, {.title = name_of(file)}};
  if (is_drawn) picture.add_polygons(polygons);
  return picture;
}

}  // namespace

bool info(const WorldArguments& arguments, const CommonArguments& common) {
  const Stopwatch stopwatch;
  Report report;
  const kp::Picture picture =
      (is_polygon_file(arguments.map) ? describe_polygons : describe_grid)(arguments, !common.svg.empty(), report);
  report.add_json("status", R"("solved")");
  report.add_json("seconds", json_number(stopwatch.seconds()));
  report.print(common);
  if (!common.svg.empty()) picture.save(common.svg);
  return true;
}

}  // namespace cli
