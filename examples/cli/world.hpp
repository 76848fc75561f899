#pragma once

#include <string>

#include <kinopath/io/picture.hpp>
#include <kinopath/worlds/disc_checker.hpp>

#include "values.hpp"

namespace cli {

/// A map, and the robot on it.
class World {
 public:
  World(const WorldArguments& arguments, int threads);

  [[nodiscard]] const kp::OccupancyGrid& grid() const { return grid_; }

  /// For planning: the robot with its margin.
  [[nodiscard]] const kp::DiscChecker& checker() const { return checker_; }
  [[nodiscard]] double radius() const { return radius_; }

  [[nodiscard]] kp::Picture picture(const std::string& summary) const;
  void draw_robot(kp::Picture& picture, const kp::Pose& pose, const kp::Style& style) const;

 private:
  std::string name_;
  double radius_;
  double margin_;
  kp::OccupancyGrid grid_;
  kp::DiscChecker checker_;
};

[[nodiscard]] kp::OccupancyGrid read_grid(const std::string& file);

}  // namespace cli
