#pragma once

// The groups of options that subcommands share.

#include <optional>
#include <string>

#include "arguments.hpp"
#include "option_group.hpp"

namespace cli {

inline constexpr const char* map_heading = "The map";
inline constexpr const char* robot_heading = "The robot";
inline constexpr const char* output_heading = "Output";

/// CLI11 would wrap a negative number round into an unsigned one.
inline CLI::Validator not_negative() {
  return {[](const std::string& text) { return text.starts_with('-') ? "must not be negative" : ""; }, ""};
}

inline void add_common(CLI::App& command, CommonArguments& common) {
  constexpr const char* heading = "Options of every subcommand";
  command.get_help_ptr()->group(heading);
  const OptionGroup group{command, heading};
  group.add_flag("--json", common.is_json, "Print one line of JSON for each query, at full precision.");
  group.add("--svg", "FILE", common.svg, "Write a picture of the answer. Default: none.");
  group.add("--seed", "N", common.seed, "Seed the random numbers with this whole number. Default: 1.")
      ->check(not_negative());
  group.add("--time", "SECONDS", common.seconds,
            "Stop each query after this long, with its best answer. Default: no limit, but 10 for a fleet with neither "
            "--iterations nor --goals.");
  group.add("--iterations", "N", common.iterations,
            "Stop each query after this many iterations. Unlike a time, this gives the same answer in every run. "
            "Default: the method's own number.");
  group.add("--threads", "N", common.threads,
            "Use at most this many threads, where the method can. Default: one for each core.");
}

inline void add_ends(CLI::App& command, EndArguments& ends) {
  const OptionGroup group{command, "The query"};
  auto* start = group.add("--start", "X,Y[,HEADING]", ends.start,
                          "Start at this place in metres, with this heading in radians. Default heading: free.");
  auto* goal = group.add("--goal", "X,Y[,HEADING]", ends.goal,
                         "End at this place in metres, with this heading in radians. Default heading: free.");
  group
      .add("--queries", "FILE", ends.queries,
           "Answer each row of a CSV with x0,y0,x1,y1 and perhaps theta0,theta1. Default: --start and --goal.")
      ->excludes(start, goal);
}

inline void add_car(CLI::App& command, VehicleArguments& vehicle) {
  const OptionGroup group{command, "The car"};
  group.add_choice("--vehicle", {"dubins", "reeds-shepp"}, vehicle.kind,
                   "A Dubins car drives only forward, and a Reeds-Shepp car can reverse. Default: dubins.");
  group.add("--turn-radius", "METRES", vehicle.turn_radius, "The radius of the car's tightest turn. Required.");
}

inline void add_vehicle(CLI::App& command, VehicleArguments& vehicle) {
  const OptionGroup group{command, robot_heading};
  group.add_choice("--vehicle", {"holonomic", "dubins", "reeds-shepp", "differential", "omnidirectional"}, vehicle.kind,
                   "How the robot moves. A holonomic one ignores headings, a Dubins car drives only forward, and a "
                   "Reeds-Shepp car can reverse. Default: dubins with a --turn-radius, and else holonomic.");
  group.add("--turn-radius", "METRES", vehicle.turn_radius,
            "The radius of a car's tightest turn. Default: none, for a robot that is no car.");
  group.add_flag("--no-reverse", vehicle.is_forward_only, "Keep a differential drive from reversing.");
  group.add(
      "--reverse-cost", "FACTOR", vehicle.reverse_cost,
      "Count this many extra metres for each metre in reverse. Default: 1 for a differential drive, and 0 for a car.");
  group.add("--cusp-cost", "METRES", vehicle.cusp_cost, "Count this much extra for each change of gear. Default: 0.1.");
}

inline void add_poses(CLI::App& command, std::optional<double>& step) {
  OptionGroup{command, output_heading}
      .add("--poses", "STEP", step,
           "Add the body's poses to the JSON, at most this many metres and radians apart. Default: no poses.")
      ->needs("--json");
}

inline void add_line_width(const OptionGroup& group, WorldArguments& world) {
  group.add("--line-width", "METRES", world.line_width,
            "Take the lines in a file of polygons as walls of this width. Default: lines are not read.");
}

inline CLI::Option* add_geographic(CLI::App& command, WorldArguments& world) {
  return OptionGroup{command, map_heading}.add_flag(
      "--geographic", world.is_geographic,
      "Take the polygons and the places as longitude,latitude. Lengths stay metres.");
}

/// How to read a map of any kind.
inline void add_map_reading(const OptionGroup& group, WorldArguments& world) {
  group.add_choice("--unknown", {"blocked", "free"}, world.unknown,
                   "How to take the unknown cells of a ROS map. Default: blocked.");
  group.add_flag("--free-space", world.is_free_space, "Take the polygons as the free area, and not as obstacles.");
  add_line_width(group, world);
  group.add("--bounds", "X0,Y0,X1,Y1", world.bounds,
            "Stay inside this box, in metres. Default: a grid's own edges, and none for polygons.");
}

inline void add_world(CLI::App& command, WorldArguments& world) {
  const OptionGroup robot{command, robot_heading};
  robot.add("--radius", "METRES", world.radius,
            "The radius of a round robot, or a padding round a footprint. Default: 0.");
  robot.add(
      "--footprint", "SHAPE", world.footprint,
      "The robot's outline in metres, in its own frame with +x ahead: a POLYGON of WKT, or [[x,y],...] as in ROS. "
      "Default: the robot is round.");
  robot.add("--margin", "METRES", world.margin,
            "Keep this much room round the robot everywhere, such as for its tracking error. Default: 0.");

  const OptionGroup map{command, map_heading};
  add_map_reading(map, world);
  map.add("--occupied-from", "N", world.occupied_from,
          "Block the cells of a costmap that have this value or more, from 1 to 100. Default: 1.");
  map.add("--keep-out", "FILE", world.keep_out,
          "Also block what is blocked in this second map, of any kind. It may be given many times. Default: none.");
}

}  // namespace cli
