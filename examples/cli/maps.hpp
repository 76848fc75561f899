#pragma once

// Map files, told apart by their names.

#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include <kinopath/spaces/path.hpp>
#include <kinopath/worlds/occupancy_grid.hpp>
#include <kinopath/worlds/polygon_map.hpp>

#include "geography.hpp"

namespace cli {

[[nodiscard]] bool is_polygon_file(const std::string& file);

/// A ROS map or a Moving AI map. It refuses the options that are for polygons.
[[nodiscard]] kinopath::OccupancyGrid read_grid(const WorldArguments& arguments);

/// What a file of polygons and the options make, in metres.
struct PolygonLayers {
  std::vector<kp::Polygon> polygons;
  std::vector<kp::Polygon> walls{};  ///< Obstacles, even where the polygons are the free area.
  bool is_free_space = false;
  std::optional<kp::Box<2>> bounds{};
  std::shared_ptr<const Geography> geography{};  ///< Null without --geographic.
};

[[nodiscard]] PolygonLayers read_polygons(const WorldArguments& arguments);

using Mask = std::variant<kp::OccupancyGrid, kp::PolygonMap>;

/// A file of --keep-out. Its polygons are obstacles. The geography is null without --geographic.
[[nodiscard]] Mask read_mask(const std::string& file, const WorldArguments& arguments, const Geography* geography);

/// Empty if the text is.
[[nodiscard]] kinopath::Ring footprint_of(const std::string& text);

void write_paths(const std::string& file, const std::vector<kinopath::PlanePath>& paths);

}  // namespace cli
