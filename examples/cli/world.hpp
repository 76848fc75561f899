#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <kinopath/io/picture.hpp>
#include <kinopath/plan/robot.hpp>
#include <kinopath/worlds/any_plane_checker.hpp>
#include <kinopath/worlds/distance_field.hpp>
#include <kinopath/worlds/polygon_map.hpp>

#include "geography.hpp"
#include "values.hpp"

namespace cli {

using Checker = kp::AnyPlaneChecker;

/// A map, and the robot on it.
class World {
 public:
  World(const WorldArguments& arguments, const Vehicle& vehicle, int threads);

  /// Widens a map with no bounds of its own, so that the robot has room at every place in the box.
  void reach(const kp::Box<2>& box);

  /// Whether the file has polygons. Either form of the map can be had, by conversion.
  [[nodiscard]] bool has_polygons() const { return polygons_.has_value(); }
  [[nodiscard]] const kp::OccupancyGrid& grid() const;
  [[nodiscard]] kp::PolygonMap polygons() const;
  [[nodiscard]] const kp::GridOptions& grid_options() const { return grid_options_; }
  [[nodiscard]] bool is_moving_ai() const { return extension_of(name_) == ".map"; }
  [[nodiscard]] kp::Box<2> bounds() const { return polygons_ ? polygons_->bounds() : grid_->bounds(); }

  /// Null without --geographic.
  [[nodiscard]] const Geography* geography() const { return geography_.get(); }

  /// Where --bounds cut through cells of a grid, which this world blocks: the world that leaves them open, and the box.
  struct CutBounds {
    std::shared_ptr<const World> open_world;
    kp::Box<2> box;
  };
  [[nodiscard]] const std::optional<CutBounds>& cut_bounds() const { return cut_bounds_; }

  /// With its margin.
  [[nodiscard]] const kp::Robot& robot() const { return robot_; }

  /// Prepares a checker, for planning with the margin or for driving without.
  [[nodiscard]] Checker checker(bool has_margin = true) const;

  /// Whether a point is on the map, and in no obstacle.
  [[nodiscard]] bool is_free(const kp::Point& place) const { return !obstacle_at(place); }

  /// In words, why the robot cannot stand at a place.
  [[nodiscard]] std::string obstruction_at(const kp::Point& place) const;

  [[nodiscard]] kp::Picture picture(const std::string& summary) const;
  void draw_robot(kp::Picture& picture, const kp::Pose& pose, const kp::Style& style) const;

  /// With the body along it, if the robot has a footprint.
  void draw_path(kp::Picture& picture, const kp::PlanePath& path) const;

 private:
  void keep_out(const WorldArguments& arguments);
  void draw_map(kp::Picture& picture) const;
  void confine_grid(const kp::Box<2>& box);
  [[nodiscard]] std::optional<std::string> obstacle_at(const kp::Point& place) const;

  std::string name_;
  double radius_;
  kp::Robot robot_;
  kp::GridOptions grid_options_;
  mutable std::optional<kp::OccupancyGrid> grid_;
  std::optional<kp::PolygonMap> polygons_;
  std::shared_ptr<const Geography> geography_;
  std::optional<kp::Box<2>> grid_bounds_;
  std::optional<CutBounds> cut_bounds_;
  std::shared_ptr<const World> unmasked_;  // Null without --keep-out.
};

}  // namespace cli
