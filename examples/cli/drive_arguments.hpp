#pragma once

#include <optional>
#include <string>

namespace cli {

struct DriveArguments {
  std::string track;
  std::string from;
  double max_speed = 1;
  double max_acceleration = 1;
  std::optional<double> max_lateral_acceleration;
  std::optional<double> max_turn_rate;
  double min_turn_radius = 0;
};

}  // namespace cli
