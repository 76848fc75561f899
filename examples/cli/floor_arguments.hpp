#pragma once

#include <optional>
#include <string>

#include "arguments.hpp"

namespace cli {

/// Of `fleet` with round robots on any map.
struct FloorArguments {
  WorldArguments world;
  std::string tasks;
  std::string lanes;
  std::string passing_order;
  double max_speed = 1;
  double max_acceleration = 1;
  double period = 0.1;
};

[[nodiscard]] bool floor_fleet(const FloorArguments& arguments, const CommonArguments& common);

}  // namespace cli
