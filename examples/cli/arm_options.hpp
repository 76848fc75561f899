#pragma once

#include "arm_arguments.hpp"
#include "options.hpp"

namespace cli {

inline void add_arm_body(CLI::App& command, ArmArguments& arm) {
  const OptionGroup group{command, robot_heading};
  group.add("--srdf", "FILE", arm.srdf, "Let the links touch that this SRDF file names. Default: none.");
  group.add("--allow-contact", "LINK,LINK", arm.contacts,
            "Let these two links touch. It may be given many times. Default: only neighbours that always overlap.");
  group.add("--package", "NAME=DIR", arm.packages,
            "Look for the meshes of package://NAME/ in this folder. It may be given many times. Default: the folders "
            "above the URDF, and the search paths of ROS.");
  group.add("--tolerance", "METRES", arm.tolerance,
            "The most room that a solid may have and yet count as touching. Default: 0.002.");
}

inline void add_arm_timing(CLI::App& command, ArmTimingArguments& timing) {
  const OptionGroup group{command, "Timing"};
  auto* acceleration = group.add("--max-acceleration", "RAD/S^2", timing.max_acceleration,
                                 "Time the motion, with this limit for each joint. For a joint that slides, this and "
                                 "the options below are in metres. Default: only the path.");
  group
      .add("--period", "SECONDS", timing.period,
           "Add the trajectory to the JSON, as joint values this far apart. Default: only the duration.")
      ->needs(acceleration);
  group.add("--max-speed", "RAD/S", timing.max_speed, "Keep every joint below this speed. Default: the URDF's limits.")
      ->needs(acceleration);
  group
      .add("--max-deviation", "RADIANS", timing.max_deviation,
           "Pass at least this near to each corner. With 0 the arm stops at each. Default: no limit.")
      ->needs(acceleration);
}

inline void add_arm(CLI::App& command, ArmArguments& arm) {
  add_operand(command, "ROBOT", arm.robot, "The arm, as a URDF file.")->required();
  add_operand(command, "PROBLEMS", arm.problems,
              "JSON with the joints, and problems that each have a start, a goal or goal_pose, and obstacles.")
      ->required();
  add_arm_body(command, arm);
  const OptionGroup planning{command, "Planning"};
  planning.add_choice("--planner", {"rrt", "rrt-connect", "rrt-star", "prm", "straight"}, arm.planner,
                      "Search by this method, or move the tool along a straight line. Default: rrt-connect.");
  planning.add_choice("--smooth", {"none", "shortcut", "chomp"}, arm.smoother,
                      "Improve the path by this method. Default: shortcut.");
  add_arm_timing(command, arm.timing);
  OptionGroup{command, output_heading}
      .add("--view", "AZIMUTH[,ELEVATION]", arm.view,
           "Draw the arm from these angles, in radians. Default: the side that shows most of it.")
      ->needs("--svg");
}

}  // namespace cli
