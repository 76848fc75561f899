#pragma once

#include <optional>
#include <string>

#include "arguments.hpp"

namespace cli {

struct TrafficArguments;

/// Of `fleet` with round robots on any map.
struct FloorArguments {
  WorldArguments world;
  double max_speed = 1;
  double max_acceleration = 1;
  std::optional<double> max_turn_rate;
  double period = 0.1;
};

[[nodiscard]] bool floor_fleet(const std::string& map, const std::string& tasks_file, std::optional<int> agents,
                               const FloorArguments& arguments, const TrafficArguments& traffic,
                               const CommonArguments& common);

}  // namespace cli
