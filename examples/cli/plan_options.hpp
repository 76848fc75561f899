#pragma once

#include "drive_options.hpp"
#include "options.hpp"

namespace cli {

inline void add_named_planner(CLI::App& command, PlanArguments& plan) {
  const OptionGroup group{command, "Other planners than the default"};
  group.add_choice("--planner",
                   {"rrt", "rrt-connect", "rrt-star", "rrt-star-textbook", "prm", "dijkstra", "astar", "jps",
                    "hybrid-astar", "shortest", "visibility", "trapezoids", "triangles", "cylindrical", "boustrophedon",
                    "quadtree", "voronoi", "voronoi-widest", "brushfire"},
                   plan.planner, "Search by this method. Default: the best for the map and the vehicle.");
  group.add_choice("--smooth", {"none", "shortcut", "chomp"}, plan.smoother,
                   "Improve the path by this method. Default: what suits the planner.");
}

inline void add_default_planner(CLI::App& command, PlanArguments& plan) {
  const OptionGroup group{command, "The default planner only"};
  const auto add = [&](const std::string& name, const std::string& form, auto& value, const std::string& text) {
    return group.add(name, form, value, text)->excludes("--planner", "--smooth");
  };
  add("--via", "FILE", plan.via, "Pass the points of a CSV with x,y in order. Default: none.");
  add("--clearance", "METRES", plan.clearance,
      "Prefer this much room round the whole body, where the map has it. Default: 0.");
  add("--goal-tolerance", "METRES[,RADIANS]", plan.live.goal_tolerance,
      "End up to this far from a goal that is blocked, or that would take a manoeuvre to reach. Default: 0,0.");
  add("--start-tolerance", "METRES", plan.live.start_tolerance,
      "Lead the robot out of an obstacle that its start overlaps by up to this much. Default: 0.");
  add("--cost-weight", "W", plan.live.cost_weight,
      "Count 1 + W v / 100 for each metre over a cell whose value v is below --occupied-from. Default: 0.");
  auto* keep_path = add("--keep-path", "FILE", plan.live.keep_path,
                        "Keep the path in the JSON of an earlier answer, while it is free and no much cheaper one "
                        "exists. Default: plan afresh.")
                        ->excludes("--queries");
  add("--switch-gain", "SHARE", plan.live.switch_gain,
      "The share of the kept path's cost that a new one must save, from 0 to 1. Default: 0.1.")
      ->needs(keep_path);
}

inline void add_plan(CLI::App& command, PlanArguments& plan) {
  add_operand(command, "MAP", plan.world.map,
              "A ROS map (.yaml), polygons (.wkt, .csv, .geojson, .json) or a Moving AI grid (.map).")
      ->required();
  add_ends(command, plan.ends);
  add_vehicle(command, plan.vehicle);
  add_world(command, plan.world);
  add_named_planner(command, plan);
  add_default_planner(command, plan);
  add_drive(command, plan.drive);
  add_moving_start(command, plan.drive);
  add_geographic(command, plan.world)->excludes("--track", "--speed-mask");
  add_poses(command, plan.pose_step);
  OptionGroup{command, output_heading}.add("--geojson", "FILE", plan.geojson,
                                           "Write the paths as GeoJSON. Default: none.");
}

inline void add_curve(CLI::App& command, CurveArguments& curve) {
  auto* points = add_operand(command, "POINTS", curve.points,
                             "A CSV with x,y of points to pass in order, in place of --start and --goal. It may have "
                             "a heading, or heading_min,heading_max.");
  add_ends(command, curve.ends);
  points->excludes("--start", "--goal", "--queries");
  add_car(command, curve.vehicle);
  const OptionGroup group{command, "Through points"};
  group.add("--start-heading", "RADIANS", curve.start_heading, "The heading at the first point. Default: free.")
      ->needs(points);
  group.add("--goal-heading", "RADIANS", curve.goal_heading, "The heading at the last point. Default: free.")
      ->needs(points);
  group.add_flag("--closed", curve.is_closed, "Come back to the first point.")->needs(points);
}

inline void add_info(CLI::App& command, WorldArguments& world) {
  add_operand(command, "MAP", world.map, "Any map that plan takes.")->required();
  add_line_width(OptionGroup{command, map_heading}, world);
  add_geographic(command, world);
}

}  // namespace cli
