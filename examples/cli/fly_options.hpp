#pragma once

#include "fly_arguments.hpp"
#include "options.hpp"

namespace cli {

inline void add_fly(CLI::App& command, FlyArguments& fly) {
  command.add_option("scene", fly.scene, "JSON with a list of obstacles, as an arm's problems have")->required();
  command.add_option("--start", fly.start, "Where the robot's centre starts, in metres")
      ->type_name("X,Y,Z")
      ->required();
  command.add_option("--goal", fly.goal, "Where it ends, in metres")->type_name("X,Y,Z")->required();
  command.add_option("--bounds", fly.bounds, "The box that the robot's centre stays in, in metres")
      ->type_name("X0,Y0,Z0,X1,Y1,Z1")
      ->required();
  command.add_option("--radius", fly.radius, "The radius of the ball that holds the robot, in metres")
      ->capture_default_str();
  command.add_option("--planner", fly.planner, "How to search. The prisms need obstacles that are all boxes")
      ->check(CLI::IsMember({"rrt-connect", "rrt-star", "octree", "prisms"}))
      ->capture_default_str();
  command.add_option("--smooth", fly.smoother, "What to do to the path that the search finds")
      ->check(CLI::IsMember({"none", "shortcut", "chomp"}))
      ->capture_default_str();
  command.add_option("--max-speed", fly.max_speed, "The limit along each axis, in m/s")->capture_default_str();
  command.add_option("--max-acceleration", fly.max_acceleration, "The limit along each axis, in m/s^2")
      ->capture_default_str();
  command.add_option("--period", fly.period, "Add the trajectory to the JSON, as places this many seconds apart")
      ->needs("--json");
  command.add_option("--view", fly.view, "Where --svg looks from, in radians (default: -1.2,0.5)")
      ->type_name("AZIMUTH,ELEVATION")
      ->needs("--svg");
}

}  // namespace cli
