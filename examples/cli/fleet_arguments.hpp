#pragma once

#include <optional>
#include <string>
#include <vector>

#include "arguments.hpp"

namespace cli {

struct FleetArguments {
  std::string map;
  std::string scenario;
  std::optional<int> agents;
  std::string solver = "anytime";
  std::string objective = "sum-of-costs";
  double suboptimality = 1.2;
  std::string plan;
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
