#pragma once

#include <optional>
#include <string>

#include "arguments.hpp"

namespace cli {

struct FlyArguments {
  std::string scene;
  std::string start;
  std::string goal;
  std::string bounds;
  double radius = 0;
  std::string planner = "rrt-connect";
  std::string smoother = "shortcut";
  double max_speed = 1;
  double max_acceleration = 1;
  std::optional<double> period;
  std::string view;
};

[[nodiscard]] bool fly(const FlyArguments& arguments, const CommonArguments& common);

}  // namespace cli
