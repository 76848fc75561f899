#include "world.hpp"

#include <cmath>

#include <kinopath/worlds.hpp>

#include "console.hpp"
#include "maps.hpp"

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

std::string in_words(const kp::Point& point) {
  const auto to_millimetres = [](double x) { return kp::detail::to_text(std::round(1000 * x) / 1000); };
  return to_millimetres(point.x()) + ',' + to_millimetres(point.y());
}

template <class Discs>
Checker checker_of(Discs discs, const kp::Ring& footprint) {
  if (footprint.empty()) return Checker{std::make_shared<Discs>(std::move(discs))};
  return Checker{std::make_shared<kp::FootprintChecker<Discs>>(std::move(discs), footprint)};
}

}  // namespace

World::World(const WorldArguments& arguments, const Vehicle& vehicle, int threads)
    : name_{name_of(arguments.map)},
      radius_{kp::detail::require_non_negative(arguments.radius, "--radius")},
      robot_{.radius = radius_ + kp::detail::require_non_negative(arguments.margin, "--margin"),
             .turn_radius = vehicle.turn_radius,
             .can_reverse = vehicle.kind == Vehicle::Kind::reeds_shepp,
             .footprint = footprint_of(arguments.footprint)},
      grid_options_{.unknown = arguments.unknown == "free" ? kp::Unknown::free : kp::Unknown::blocked,
                    .threads = threads} {
  const auto box = arguments.bounds.empty() ? std::nullopt : std::optional{box_of(arguments.bounds, "--bounds")};
  if (is_polygon_file(arguments.map)) {
    const auto warn_of_file = [&](const std::string& message) { warn(arguments.map + ": " + message); };
    polygons_.emplace(read_polygons(arguments.map), kp::PolygonMapOptions{arguments.is_free_space, box, warn_of_file});
    return;
  }
  if (arguments.is_free_space) throw kp::InputError{"--free-space is for a map of polygons"};
  grid_ = read_grid(arguments.map);
  if (box) confine(*grid_, *box);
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
  return polygons_ ? *polygons_ : kp::to_polygons(*grid_, grid_options_.unknown);
}

Checker World::checker(bool has_margin) const {
  const double radius = has_margin ? robot_.radius : radius_;
  if (polygons_) return checker_of(kp::PolygonChecker{*polygons_, radius}, robot_.footprint);
  return checker_of(kp::DiscChecker{*grid_, radius, grid_options_}, robot_.footprint);
}

std::string World::obstruction_at(const kp::Point& place) const {
  const auto cell = polygons_ ? std::nullopt : grid_->layout().cell_at(place);
  if (polygons_ ? !bounds().contains(place) : !cell) {
    return "is outside the map, which runs from " + in_words(bounds().min) + " to " + in_words(bounds().max);
  }
  if (cell && grid_->at(*cell) == kp::unknown_cell && grid_options_.unknown == kp::Unknown::blocked)
    return "is in an unknown cell, which --unknown free would open";
  if (cell && grid_->at(*cell) > kp::free_cell) return "is in an occupied cell";
  if (polygons_ && !kp::PolygonChecker{*polygons_}.is_free(place))
    return "is not in the free area. The polygons are obstacles unless --free-space is given";
  return "leaves too little room for the robot";
}

kp::Picture World::picture(const std::string& summary) const {
  kp::Picture picture{
      polygons_ ? bounds() : kp::known_bounds(*grid_),
      {.title = name_ + ": " + summary, .unit = is_moving_ai() ? "cells" : "m", .is_y_down = is_moving_ai()}};
  polygons_ ? picture.add_polygons(polygons_->obstacles()) : picture.add_map(*grid_);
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
