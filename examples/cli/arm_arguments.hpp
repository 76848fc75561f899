#pragma once

#include <optional>
#include <string>
#include <vector>

#include "arguments.hpp"

namespace cli {

struct ArmTimingArguments {
  std::optional<double> max_acceleration;
  std::optional<double> max_speed;
  std::optional<double> max_deviation;
  std::optional<double> period;
};

struct ArmArguments {
  std::string robot;
  std::string problems;
  std::string srdf;
  std::vector<std::string> contacts;
  std::vector<std::string> packages;
  double tolerance = 0.002;
  std::string planner;
  std::string smoother;
  ArmTimingArguments timing;
  std::string view;
};

[[nodiscard]] bool arm(const ArmArguments& arguments, const CommonArguments& common);

}  // namespace cli
