#pragma once

#include <optional>
#include <string>
#include <vector>

#include "arguments.hpp"
#include "floor_arguments.hpp"

namespace cli {

/// The files of a fleet's traffic rules, on a grid or on a floor. Each is empty unless it is given.
struct TrafficArguments {
  std::string priorities;
  std::string lanes;
  std::string passing_order;  ///< To write.
};

struct FleetArguments {
  std::string map;
  std::string scenario;
  std::optional<int> agents;
  std::string solver = "anytime";
  std::string objective = "sum-of-costs";
  double suboptimality = 1.2;
  std::string plan;
  std::string goals;
  int steps = 0;
  int horizon = 12;
  TrafficArguments traffic;
  FloorArguments floor;
  std::vector<std::string> grid_options;   ///< The names of those given that only a fleet on a grid takes.
  std::vector<std::string> floor_options;  ///< And of those that only round robots take.
};

struct ChaseArguments {
  WorldArguments world;
  std::string pursuer;
  std::string evader;
  std::vector<std::string> exits;
  int nodes = 1000;
};

[[nodiscard]] bool fleet(const FleetArguments& arguments, const CommonArguments& common);
[[nodiscard]] bool chase(const ChaseArguments& arguments, const CommonArguments& common);

}  // namespace cli
