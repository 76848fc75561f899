#pragma once

#include <optional>
#include <string>

namespace cli {

struct DriveArguments {
  std::optional<double> period;
  std::string trajectory;
  std::optional<double> max_speed;
  std::optional<double> max_reverse_speed;
  std::optional<double> max_acceleration;
  std::optional<double> max_lateral_acceleration;
  std::optional<double> max_turn_rate;
  std::optional<double> max_turn_acceleration;
  std::optional<double> wheelbase;
  std::optional<double> max_steering_rate;
  std::optional<double> start_speed;
  std::optional<double> start_steering;
  std::string speed_mask;
  bool stops_to_steer = false;

  std::string track;
  std::string from;
  std::optional<double> min_turn_radius;
  double noise = 0;
  double delay = 0;
  bool times_a_mission = false;  ///< The limits then count even with no trajectory to give.
};

}  // namespace cli
