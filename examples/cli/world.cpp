#include "world.hpp"

#include <algorithm>
#include <cmath>

#include <kinopath/worlds/conversions.hpp>
#include <kinopath/worlds/disc_checker.hpp>
#include <kinopath/worlds/footprint_checker.hpp>
#include <kinopath/worlds/keep_out.hpp>

#include "console.hpp"
#include "grid_bounds.hpp"
#include "maps.hpp"

namespace cli {
namespace {

kp::PolygonMap map_of(PolygonLayers layers, const kp::WarningHandler& warn_of_file) {
  if (layers.is_free_space && !layers.walls.empty()) {  // Walls are obstacles, so the rest must be given as such too.
    const kp::PolygonMap without_walls{layers.polygons, {layers.is_free_space, layers.bounds, warn_of_file}};
    layers.polygons = without_walls.obstacles();
    layers.bounds = without_walls.bounds();
    layers.is_free_space = false;
  }
  layers.polygons.insert(layers.polygons.end(), layers.walls.begin(), layers.walls.end());
  return kp::PolygonMap{layers.polygons, {layers.is_free_space, layers.bounds, warn_of_file}};
}

kp::Drive drive_of(const Vehicle& vehicle) {
  if (vehicle.kind == Vehicle::Kind::omnidirectional) return kp::Drive::omnidirectional;
  if (vehicle.kind != Vehicle::Kind::differential) return kp::Drive::car_or_holonomic;
  return vehicle.is_forward_only ? kp::Drive::forward_differential : kp::Drive::differential;
}

int threshold_of(const WorldArguments& arguments) {
  const int threshold = arguments.occupied_from.value_or(kp::GridOptions{}.occupied_from);
  if (threshold < 1 || threshold > kp::occupied_cell)
    throw kp::InputError{"--occupied-from must be from 1 to 100, but is " + std::to_string(threshold)};
  const auto is_grid_file = [](const std::string& file) { return !is_polygon_file(file); };
  if (arguments.occupied_from && !is_grid_file(arguments.map) && std::ranges::none_of(arguments.keep_out, is_grid_file))
    throw kp::InputError{"--occupied-from is for a grid, since polygons have no cells"};
  return threshold;
}

/// Cells below the threshold are shaded by their cost.
void draw_grid(kp::Picture& picture, const kp::OccupancyGrid& grid, int threshold) {
  constexpr int shades = 5;
  if (threshold == 1) return picture.add_map(grid);
  std::vector<kp::Occupancy> cells{grid.cells().begin(), grid.cells().end()};
  std::ranges::replace_if(cells, [&](kp::Occupancy value) { return value > 0 && value < threshold; }, kp::free_cell);
  picture.add_map({grid.layout(), std::move(cells)});
  for (int above = 0; above < threshold; above += kp::occupied_cell / shades) {
    picture.add_cells(grid.layout(), [&](kp::Cell cell) { return grid.at(cell) > above && grid.at(cell) < threshold; },
                      {.label = "cost", .fill = "#e69f00", .opacity = 0.2});
  }
}

template <class Discs>
Checker checker_of(Discs discs, const kp::Ring& footprint) {
  if (footprint.empty()) return Checker{std::make_shared<Discs>(std::move(discs))};
  return Checker{std::make_shared<kp::FootprintChecker<Discs>>(std::move(discs), footprint)};
}

}  // namespace

World::World(const WorldArguments& arguments, const Vehicle& vehicle, int threads)
    : name_{name_of(arguments.map)},
      radius_{require_non_negative(arguments.radius, "--radius")},
      robot_{.radius = radius_ + require_non_negative(arguments.margin, "--margin"),
             .turn_radius = vehicle.turn_radius,
             .can_reverse = vehicle.kind == Vehicle::Kind::reeds_shepp,
             .footprint = footprint_of(arguments.footprint),
             .drive = drive_of(vehicle),
             .reverse_cost = vehicle.reverse_cost,
             .cusp_cost = vehicle.cusp_cost},
      grid_options_{.unknown = arguments.unknown == "free" ? kp::Unknown::free : kp::Unknown::blocked,
                    .threads = threads,
                    .occupied_from = threshold_of(arguments)} {
  if (is_polygon_file(arguments.map)) {
    PolygonLayers layers = read_polygons(arguments);
    geography_ = layers.geography;
    polygons_ = map_of(std::move(layers), [&](const std::string& message) { warn(arguments.map + ": " + message); });
  } else {
    grid_ = read_grid(arguments);
  }
  if (!arguments.keep_out.empty()) keep_out(arguments);
  if (grid_ && !arguments.bounds.empty()) confine_grid(box_of(arguments.bounds, "--bounds"));
}

void World::keep_out(const WorldArguments& arguments) {
  unmasked_ = std::make_shared<const World>(*this);
  const auto add = [&](const auto& mask) {
    if (polygons_) {
      polygons_ = kp::with_keep_out(*polygons_, mask, grid_options_);
    } else {
      grid_ = kp::with_keep_out(std::move(*grid_), mask, grid_options_);
    }
  };
  for (const std::string& file : arguments.keep_out) {
    try {
      std::visit(add, read_mask(file, arguments, geography()));
    } catch (const kp::InputError& error) {
      const std::string message = error.what();
      throw kp::InputError{"--keep-out " + (message.starts_with(file) ? message : file + ": " + message)};
    }
  }
}

void World::confine_grid(const kp::Box<2>& box) {
  grid_bounds_ = box;
  grid_ = confined(grid(), box, CutCells::open);
  kp::OccupancyGrid whole_cells = confined(grid(), box, CutCells::blocked);
  if (std::ranges::equal(whole_cells.cells(), grid().cells())) return;
  cut_bounds_ = CutBounds{std::make_shared<const World>(*this), box};
  grid_ = std::move(whole_cells);
}

void World::reach(const kp::Box<2>& box) {
  double size = robot_.radius + 2 * robot_.turn_radius;
  if (!robot_.footprint.empty()) size += kp::bounds_of(robot_.footprint).including(kp::Point{0, 0}).size().norm();
  if (polygons_) polygons_ = polygons_->reaching(polygons_->bounds().including(box).grown(2 * size));
}

const kp::OccupancyGrid& World::grid() const {
  constexpr double cells_along = 2048;
  if (!grid_) grid_ = kp::to_grid(*polygons_, polygons_->bounds().size().maxCoeff() / cells_along);
  return *grid_;
}

kp::PolygonMap World::polygons() const {
  return polygons_ ? *polygons_ : kp::to_polygons(*grid_, grid_options_.unknown, grid_options_.occupied_from);
}

Checker World::checker(bool has_margin) const {
  const double radius = has_margin ? robot_.radius : radius_;
  if (polygons_) return checker_of(kp::PolygonChecker{*polygons_, radius}, robot_.footprint);
  return checker_of(kp::DiscChecker{*grid_, radius, grid_options_}, robot_.footprint);
}

std::string World::obstruction_at(const kp::Point& place) const {
  return obstacle_at(place).value_or("leaves too little room for the robot");
}

std::optional<std::string> World::obstacle_at(const kp::Point& place) const {
  if (grid_bounds_ && !grid_bounds_->contains(place)) return "is outside --bounds";
  if (cut_bounds_) return cut_bounds_->open_world->obstacle_at(place);
  if (geography_ && !bounds().contains(place)) return "is outside the map";
  const auto cell = polygons_ ? std::nullopt : grid_->layout().cell_at(place);
  if (polygons_ ? !bounds().contains(place) : !cell) {
    return "is outside the map, which runs from " + text_of(bounds().min) + " to " + text_of(bounds().max);
  }
  if (unmasked_) {
    const bool is_in_zone =
        cell ? grid_->at(*cell) == kp::occupied_cell : !kp::PolygonChecker{*polygons_}.is_free(place);
    const std::optional<std::string> obstacle = unmasked_->obstacle_at(place);
    if (is_in_zone && (!obstacle || !unmasked_->bounds().contains(place))) return "is in a zone of --keep-out";
    return obstacle;
  }
  if (cell && grid_->at(*cell) == kp::unknown_cell && grid_options_.unknown == kp::Unknown::blocked)
    return "is in an unknown cell, which --unknown free would open";
  if (cell && grid_->at(*cell) >= grid_options_.occupied_from) return "is in an occupied cell";
  if (polygons_ && !kp::PolygonChecker{*polygons_}.is_free(place))
    return "is not in the free area: the polygons are obstacles unless --free-space is given";
  return std::nullopt;
}

kp::Picture World::picture(const std::string& summary) const {
  kp::Picture picture{
      polygons_ ? bounds() : kp::known_bounds(*grid_),
      {.title = name_ + ": " + summary, .unit = is_moving_ai() ? "cells" : "m", .is_y_down = is_moving_ai()}};
  draw_map(picture);
  return picture;
}

void World::draw_map(kp::Picture& picture) const {
  const kp::Style zone{.label = "keep out", .fill = "#e8a9b4"};
  if (polygons_) {
    if (unmasked_) picture.add_polygons(polygons_->obstacles(), zone);
    picture.add_polygons((unmasked_ ? unmasked_->polygons_ : polygons_)->obstacles());
    return;
  }
  draw_grid(picture, *grid_, grid_options_.occupied_from);
  if (!unmasked_) return;
  picture.add_cells(
      grid_->layout(), [&](kp::Cell cell) { return grid_->at(cell) != unmasked_->grid().at(cell); }, zone);
}

void World::draw_robot(kp::Picture& picture, const kp::Pose& pose, const kp::Style& style) const {
  if (!robot_.footprint.empty())
    picture.add_polygon({kp::placed(robot_.footprint, {pose.x, pose.y, robot_.has_heading() ? pose.heading : 0})},
                        style);
  const double radius = robot_.footprint.empty() ? radius_ : 0;
  if (robot_.has_heading()) {
    picture.add_robot(pose, radius, style);
  } else {
    picture.add_disc(pose.position(), radius, style);
  }
}

void World::draw_path(kp::Picture& picture, const kp::PlanePath& path) const {
  if (!robot_.footprint.empty()) picture.add_body_along(path, robot_.footprint);
  picture.add_path(path);
}

}  // namespace cli
