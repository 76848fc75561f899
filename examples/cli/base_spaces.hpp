#pragma once

#include <algorithm>

#include <kinopath/spaces/differential_space.hpp>
#include <kinopath/spaces/omnidirectional_space.hpp>

#include "world.hpp"

namespace cli {

/// About half the robot's width, as the wheels of a differential drive would have it.
[[nodiscard]] inline double turn_weight_of(const kp::Robot& robot) {
  constexpr double least = 0.05;
  const double width = robot.footprint.empty() ? 0 : kp::bounds_of(robot.footprint).size().y();
  return std::max(width / 2 + robot.radius, least);
}

[[nodiscard]] inline kp::DifferentialSpace differential_space(const World& world) {
  const kp::Robot& robot = world.robot();
  return kp::DifferentialSpace{world.bounds(), {turn_weight_of(robot), robot.drive == kp::Drive::differential}};
}

[[nodiscard]] inline kp::OmnidirectionalSpace omnidirectional_space(const World& world) {
  return kp::OmnidirectionalSpace{world.bounds(), {turn_weight_of(world.robot())}};
}

}  // namespace cli
