#pragma once

// Map files, told apart by their names.

#include <string>
#include <vector>

#include <kinopath/geometry/polygon.hpp>
#include <kinopath/spaces/path.hpp>
#include <kinopath/worlds/occupancy_grid.hpp>

namespace cli {

[[nodiscard]] bool is_polygon_file(const std::string& file);

/// A ROS map or a Moving AI map.
[[nodiscard]] kinopath::OccupancyGrid read_grid(const std::string& file);
[[nodiscard]] std::vector<kinopath::Polygon> read_polygons(const std::string& file);
[[nodiscard]] kinopath::Ring footprint_of(const std::string& text);

void write_paths(const std::string& file, const std::vector<kinopath::PlanePath>& paths);

}  // namespace cli
