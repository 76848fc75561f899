#pragma once

#include <string>
#include <vector>

#include "arguments.hpp"

namespace cli {

struct ArmArguments {
  std::string robot;
  std::string problems;
  std::string srdf;
  std::vector<std::string> contacts;
  std::string planner;
  std::string smoother;
};

[[nodiscard]] bool arm(const ArmArguments& arguments, const CommonArguments& common);

}  // namespace cli
