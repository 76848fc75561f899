#pragma once

#include "drive_arguments.hpp"
#include "options.hpp"

namespace cli {

inline void add_drive(CLI::App& command, DriveArguments& drive) {
  command.option_defaults()->group("Driving");
  auto* track = command.add_option("--track", drive.track, "Simulate the drive, and write CSV t,x,y,heading,v,omega");
  track->type_name("FILE");
  command.add_option("--track-from", drive.from, "Where it really starts")->type_name("X,Y,HEADING")->needs(track);
  command.add_option("--max-speed", drive.max_speed, "In m/s")->capture_default_str();
  command.add_option("--max-acceleration", drive.max_acceleration, "In m/s^2")->capture_default_str();
  command.add_option("--max-lateral-acceleration", drive.max_lateral_acceleration, "In m/s^2 (default: no limit)");
  command.add_option("--max-turn-rate", drive.max_turn_rate, "In rad/s (default: no limit)");
  command.add_option("--min-turn-radius", drive.min_turn_radius, "The tightest that the tracker may steer")
      ->capture_default_str();
  command.option_defaults()->group("Options");
}

}  // namespace cli
