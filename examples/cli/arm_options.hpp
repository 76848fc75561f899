#pragma once

#include "arm_arguments.hpp"
#include "options.hpp"

namespace cli {

inline void add_arm(CLI::App& command, ArmArguments& arm) {
  command.add_option("robot", arm.robot, "A URDF file")->required();
  command.add_option("problems", arm.problems, "JSON with joints, and problems with a start, a goal and obstacles")
      ->required();
  command.add_option("--srdf", arm.srdf, "Names the links that may touch")->type_name("FILE");
  command.add_option("--allow-contact", arm.contacts, "Two more that may")
      ->type_name("LINK,LINK")
      ->allow_extra_args(false);
  command.add_option("--planner", arm.planner, "Default: rrt-connect")
      ->check(CLI::IsMember({"rrt", "rrt-connect", "rrt-star", "prm"}));
  command.add_option("--smooth", arm.smoother, "Default: shortcut")
      ->check(CLI::IsMember({"none", "shortcut", "chomp"}));
}

}  // namespace cli
