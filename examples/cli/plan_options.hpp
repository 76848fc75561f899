#pragma once

#include "drive_options.hpp"
#include "options.hpp"

namespace cli {

inline void add_plan(CLI::App& command, PlanArguments& plan) {
  command
      .add_option("map", plan.world.map,
                  "A ROS map (.yaml), polygons (.wkt, .csv, .geojson, .json) or a Moving AI grid (.map)")
      ->required();
  add_ends(command, plan.ends);
  add_world(command, plan.world);
  add_vehicle(command, plan.vehicle);
  command.add_option("--planner", plan.planner, "Default: the best for this map and vehicle")
      ->check(CLI::IsMember({"rrt", "rrt-connect", "rrt-star", "prm", "dijkstra", "astar", "jps", "hybrid-astar",
                             "shortest", "visibility", "trapezoids", "triangles", "quadtree", "voronoi"}));
  command.add_option("--smooth", plan.smoother, "Default: what suits the planner")
      ->check(CLI::IsMember({"none", "shortcut", "chomp"}));
  command.add_option("--via", plan.via, "A CSV with x,y of points to pass in order")
      ->type_name("FILE")
      ->excludes("--planner", "--smooth");
  command.add_option("--clearance", plan.clearance, "Room to keep round the robot where the map has it")
      ->excludes("--planner", "--smooth");
  command.add_option("--geojson", plan.geojson, "Write the paths as GeoJSON")->type_name("FILE");
  add_poses(command, plan.pose_step);
  add_drive(command, plan.drive);
  add_moving_start(command, plan.drive);
  add_geographic(command, plan.world)->excludes("--track", "--speed-mask");
}

}  // namespace cli
