#pragma once

#include "floor_arguments.hpp"
#include "options.hpp"

namespace cli {

/// The heading, in the help of `fleet`, of the options that only round robots take.
inline constexpr const char* floor_group = "Round robots";

inline void add_floor(CLI::App& command, FloorArguments& floor) {
  command.option_defaults()->group(floor_group);
  command.add_option("--radius", floor.world.radius, "The radius of every robot, in metres. Round robots need it");
  command.add_option("--margin", floor.world.margin, "Extra room to keep round each robot, in metres")
      ->capture_default_str();
  command.add_option("--max-speed", floor.max_speed, "The top speed, in m/s")->capture_default_str();
  command.add_option("--max-acceleration", floor.max_acceleration, "The limit along the path and across it, in m/s^2")
      ->capture_default_str();
  command.add_option("--max-turn-rate", floor.max_turn_rate, "The fastest turn, in rad/s (default: no limit)");
  command.add_option("--period", floor.period, "The seconds between the rows of a trajectory")->capture_default_str();
  command.add_option("--unknown", floor.world.unknown, "What the unknown cells of a ROS map are")
      ->check(CLI::IsMember({"blocked", "free"}))
      ->capture_default_str();
  command.add_flag("--free-space", floor.world.is_free_space, "The polygons are the free area, and not obstacles");
  add_line_width(command, floor.world);
  command.add_option("--bounds", floor.world.bounds, "Stay inside this box")->type_name("X0,Y0,X1,Y1");
  command.option_defaults()->group("Options");
}

}  // namespace cli
