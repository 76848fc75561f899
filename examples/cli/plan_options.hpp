#pragma once

#include "drive_options.hpp"
#include "options.hpp"

namespace cli {

inline void add_live(CLI::App& command, LiveArguments& live) {
  const auto add = [&](const std::string& name, auto& value, const std::string& form, const std::string& help) {
    return command.add_option(name, value, help)->type_name(form)->excludes("--planner", "--smooth");
  };
  add("--goal-tolerance", live.goal_tolerance, "D[,ANGLE]",
      "The path may end this many metres and radians from the goal, if that is blocked or would take a manoeuvre "
      "(default: 0,0)");
  add("--start-tolerance", live.start_tolerance, "D",
      "A start that overlaps an obstacle by up to this many metres is led out (default: 0)");
  add("--cost-weight", live.cost_weight, "W",
      "A metre over a cell of value v, below --occupied-from, costs 1 + W v / 100 (default: 0)");
  auto* keep_path =
      add("--keep-path", live.keep_path, "FILE",
          "The JSON of an earlier answer. Its path is kept while it is free and no much cheaper one exists")
          ->excludes("--queries");
  add("--switch-gain", live.switch_gain, "SHARE",
      "The share of the kept path's cost that a new one must save, from 0 to 1 (default: 0.1)")
      ->needs(keep_path);
}

inline void add_plan(CLI::App& command, PlanArguments& plan) {
  command
      .add_option("map", plan.world.map,
                  "A ROS map (.yaml), polygons (.wkt, .csv, .geojson, .json) or a Moving AI grid (.map)")
      ->required();
  add_ends(command, plan.ends);
  add_world(command, plan.world);
  add_vehicle(command, plan.vehicle);
  command.add_option("--planner", plan.planner, "Default: the best for this map and vehicle")
      ->check(CLI::IsMember({"rrt", "rrt-connect", "rrt-star", "rrt-star-textbook", "prm", "dijkstra", "astar", "jps",
                             "hybrid-astar", "shortest", "visibility", "trapezoids", "triangles", "cylindrical",
                             "boustrophedon", "quadtree", "voronoi", "voronoi-widest", "brushfire"}));
  command.add_option("--smooth", plan.smoother, "Default: what suits the planner")
      ->check(CLI::IsMember({"none", "shortcut", "chomp"}));
  command.add_option("--via", plan.via, "A CSV with x,y of points to pass in order")
      ->type_name("FILE")
      ->excludes("--planner", "--smooth");
  command
      .add_option("--clearance", plan.clearance,
                  "Metres of room to keep round the whole body, where the map has it (default: 0)")
      ->excludes("--planner", "--smooth");
  add_live(command, plan.live);
  command.add_option("--geojson", plan.geojson, "Write the paths as GeoJSON")->type_name("FILE");
  add_poses(command, plan.pose_step);
  add_drive(command, plan.drive);
  add_moving_start(command, plan.drive);
  add_geographic(command, plan.world)->excludes("--track", "--speed-mask");
}

}  // namespace cli
