#pragma once

#include <optional>
#include <string>

#include "arguments.hpp"

namespace cli {

struct TourArguments {
  std::string targets;
  std::optional<double> max_length;
  std::optional<double> max_duration;
  bool is_fastest = false;
  double reach = 0;
  bool is_exact = false;
  bool is_open = false;
  bool is_closed = false;
  std::string method;
  std::optional<double> pose_step;
  WorldArguments world;
  VehicleArguments vehicle;
  DriveArguments drive;
};

[[nodiscard]] bool tour(const TourArguments& arguments, const CommonArguments& common);

}  // namespace cli
