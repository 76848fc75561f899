#pragma once

#include "fly_arguments.hpp"
#include "options.hpp"

namespace cli {

inline void add_fly(CLI::App& command, FlyArguments& fly) {
  add_operand(command, "SCENE", fly.scene, "JSON with a list of obstacles, as an arm's problems have.")->required();
  const OptionGroup query{command, "The query"};
  query.add("--start", "X,Y,Z", fly.start, "Where the robot's centre starts, in metres.")->required();
  query.add("--goal", "X,Y,Z", fly.goal, "Where the robot's centre ends, in metres.")->required();
  query.add("--bounds", "X0,Y0,Z0,X1,Y1,Z1", fly.bounds, "The box that the robot's centre stays in, in metres.")
      ->required();

  const OptionGroup robot{command, robot_heading};
  robot.add("--radius", "METRES", fly.radius, "The radius of the ball that holds the robot. Default: 0.");
  robot.add("--max-speed", "M/S", fly.max_speed, "The top speed along each axis. Default: 1.");
  robot.add("--max-acceleration", "M/S^2", fly.max_acceleration,
            "The limit on the acceleration along each axis. Default: 1.");

  const OptionGroup planning{command, "Planning"};
  planning.add_choice("--planner", {"rrt-connect", "rrt-star", "octree", "prisms"}, fly.planner,
                      "Search by this method. The prisms need obstacles that are all boxes. Default: rrt-connect.");
  planning.add_choice("--smooth", {"none", "shortcut", "chomp"}, fly.smoother,
                      "Improve the path by this method. Default: shortcut.");

  const OptionGroup output{command, output_heading};
  output
      .add("--period", "SECONDS", fly.period,
           "Add the trajectory to the JSON, as places this far apart in time. Default: only the duration.")
      ->needs("--json");
  output
      .add("--view", "AZIMUTH,ELEVATION", fly.view, "Draw the scene from these angles, in radians. Default: -1.2,0.5.")
      ->needs("--svg");
}

}  // namespace cli
