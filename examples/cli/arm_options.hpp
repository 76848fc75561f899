#pragma once

#include "arm_arguments.hpp"
#include "options.hpp"

namespace cli {

inline void add_arm_timing(CLI::App& command, ArmTimingArguments& timing) {
  command.option_defaults()->group("Timing");
  auto* acceleration =
      command.add_option("--max-acceleration", timing.max_acceleration,
                         "Time the motion, with this limit for each joint in rad/s^2 or m/s^2, and add its duration");
  command
      .add_option("--period", timing.period, "Add the trajectory to the JSON, as joint values this many seconds apart")
      ->needs(acceleration);
  command
      .add_option("--max-speed", timing.max_speed,
                  "Keep every joint below this, in rad/s or m/s (default: only the URDF's limits)")
      ->needs(acceleration);
  command
      .add_option("--max-deviation", timing.max_deviation,
                  "A blend passes within this many radians of its corner, and 0 stops at each (default: no limit)")
      ->needs(acceleration);
  command.option_defaults()->group("Options");
}

inline void add_arm(CLI::App& command, ArmArguments& arm) {
  command.add_option("robot", arm.robot, "The arm, as a URDF file")->required();
  command
      .add_option("problems", arm.problems,
                  "JSON with joints, and problems with a start, a goal or goal_pose, and obstacles")
      ->required();
  command.add_option("--srdf", arm.srdf, "An SRDF file that names the links that may touch")->type_name("FILE");
  command.add_option("--allow-contact", arm.contacts, "Let these two links touch. It may be given many times")
      ->type_name("LINK,LINK")
      ->allow_extra_args(false);
  command
      .add_option("--package", arm.packages,
                  "Look for the meshes of package://NAME/ in this folder. It may be given many times")
      ->type_name("NAME=DIR")
      ->allow_extra_args(false);
  command.add_option("--tolerance", arm.tolerance, "The most room, in metres, that may be taken for a collision")
      ->capture_default_str();
  command
      .add_option("--planner", arm.planner,
                  "How to search, or straight to move the tool along a line (default: rrt-connect)")
      ->check(CLI::IsMember({"rrt", "rrt-connect", "rrt-star", "prm", "straight"}));
  command.add_option("--smooth", arm.smoother, "What to do to the path that a search finds (default: shortcut)")
      ->check(CLI::IsMember({"none", "shortcut", "chomp"}));
  command
      .add_option("--view", arm.view,
                  "Where --svg looks from, in radians (default: the side that shows most of the arm)")
      ->type_name("AZIMUTH[,ELEVATION]")
      ->needs("--svg");
  add_arm_timing(command, arm.timing);
}

}  // namespace cli
