#include "world.hpp"

#include <kinopath/io/detail/wkt_parser.hpp>
#include <kinopath/io/moving_ai.hpp>
#include <kinopath/io/ros_map.hpp>
#include <kinopath/worlds.hpp>

#include "console.hpp"

namespace cli {
namespace {

/// Blocks every cell that is not wholly inside the box.
void confine(kp::OccupancyGrid& grid, const kp::Box<2>& box) {
  const kp::GridLayout& layout = grid.layout();
  const kp::Box<2> inside = box.grown(1e-7 * layout.resolution());
  const auto holds = [&](int x, int y) { return inside.contains(layout.to_world({x, y})); };
  for (int y = 0; y < layout.height(); ++y) {
    for (int x = 0; x < layout.width(); ++x) {
      if (holds(x, y) && holds(x + 1, y) && holds(x, y + 1) && holds(x + 1, y + 1)) continue;
      grid.set({x, y}, kp::occupied_cell);
    }
  }
}

kp::OccupancyGrid read_confined(const WorldArguments& arguments) {
  kp::OccupancyGrid grid = read_grid(arguments.map);
  if (!arguments.bounds.empty()) confine(grid, box_of(arguments.bounds, "--bounds"));
  return grid;
}

kp::Ring footprint_of(const std::string& text) {
  if (text.empty()) return {};
  const kp::detail::TextFile option{"--footprint", text};
  const auto polygons = kp::detail::WktParser{option}.parse();
  if (polygons.size() != 1 || !polygons[0].holes.empty()) option.refuse("must be one POLYGON with no holes");
  return kp::detail::require_simple(polygons[0].outer, "--footprint");
}

template <class Discs>
Checker checker_of(Discs discs, const kp::Ring& footprint) {
  if (footprint.empty()) return Checker{std::make_shared<Discs>(std::move(discs))};
  return Checker{std::make_shared<kp::FootprintChecker<Discs>>(std::move(discs), footprint)};
}

}  // namespace

kp::OccupancyGrid read_grid(const std::string& file) {
  const std::string extension = extension_of(file);
  if (extension == ".yaml" || extension == ".yml") return kp::read_ros_map(file, warn);
  if (extension == ".map") return kp::read_moving_ai_map(file);
  kp::detail::refuse_file(file, "is not named as a map: give the .yaml of a ROS map, or a Moving AI .map");
}

World::World(const WorldArguments& arguments, const Vehicle& vehicle, int threads)
    : name_{name_of(arguments.map)},
      radius_{kp::detail::require_non_negative(arguments.radius, "--radius")},
      robot_{.radius = radius_ + kp::detail::require_non_negative(arguments.margin, "--margin"),
             .turn_radius = vehicle.turn_radius,
             .can_reverse = vehicle.kind == Vehicle::Kind::reeds_shepp,
             .footprint = footprint_of(arguments.footprint)},
      grid_options_{.unknown = arguments.unknown == "free" ? kp::Unknown::free : kp::Unknown::blocked,
                    .threads = threads},
      grid_{read_confined(arguments)} {}

Checker World::checker(bool has_margin) const {
  const double radius = has_margin ? robot_.radius : radius_;
  return checker_of(kp::DiscChecker{grid_, radius, grid_options_}, robot_.footprint);
}

kp::Picture World::picture(const std::string& summary) const {
  kp::Picture picture{
      kp::known_bounds(grid_),
      {.title = name_ + ": " + summary, .unit = is_moving_ai() ? "cells" : "m", .is_y_down = is_moving_ai()}};
  picture.add_map(grid_);
  return picture;
}

void World::draw_robot(kp::Picture& picture, const kp::Pose& pose, const kp::Style& style) const {
  const bool is_car = robot_.turn_radius > 0;
  if (!robot_.footprint.empty())
    picture.add_polygon({kp::placed(robot_.footprint, {pose.x, pose.y, is_car ? pose.heading : 0})}, style);
  const double radius = robot_.footprint.empty() ? radius_ : 0;
  is_car ? picture.add_robot(pose, radius, style) : picture.add_disc(pose.position(), radius, style);
}

}  // namespace cli
