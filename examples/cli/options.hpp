#pragma once

// The groups of options that subcommands share. Only main.cpp includes this, since CLI11 is slow to compile.

#include <string>

#include <CLI/CLI.hpp>

#include "arguments.hpp"

namespace cli {

/// CLI11 would wrap a negative number round into an unsigned one.
inline CLI::Validator not_negative() {
  return {[](const std::string& text) { return text.starts_with('-') ? "must not be negative" : ""; }, ""};
}

inline CLI::App& add_command(CLI::App& app, const std::string& name, const std::string& job, CommonArguments& common) {
  CLI::App& command = *app.add_subcommand(name, job);
  command.option_defaults()->group("Common");
  command.add_flag("--json", common.is_json, "Print one JSON object a line, for each query");
  command.add_option("--svg", common.svg, "Write a picture")->type_name("FILE");
  command.add_option("--seed", common.seed, "Of the random numbers")->check(not_negative())->capture_default_str();
  command.add_option("--time", common.seconds, "The most seconds for each query");
  command.add_option("--iterations", common.iterations, "The most iterations for each query: such a run repeats");
  command.add_option("--threads", common.threads, "The most threads (default: all cores)");
  command.option_defaults()->group("Options");
  return command;
}

inline void add_ends(CLI::App& command, EndArguments& ends) {
  auto* start = command.add_option("--start", ends.start, "Where to start")->type_name("X,Y[,HEADING]");
  auto* goal = command.add_option("--goal", ends.goal, "Where to end")->type_name("X,Y[,HEADING]");
  command.add_option("--queries", ends.queries, "Many of both: a CSV with x0,y0,x1,y1 and perhaps theta0,theta1")
      ->type_name("FILE")
      ->excludes(start, goal);
}

inline void add_turn_radius(CLI::App& command, VehicleArguments& vehicle) {
  command.add_option("--turn-radius", vehicle.turn_radius, "Of a car. Alone, it means --vehicle dubins");
}

inline void add_car(CLI::App& command, VehicleArguments& vehicle) {
  command.add_option("--vehicle", vehicle.kind, "Whether the car drives only forward, or can reverse")
      ->check(CLI::IsMember({"dubins", "reeds-shepp"}));
  add_turn_radius(command, vehicle);
}

inline void add_vehicle(CLI::App& command, VehicleArguments& vehicle) {
  command.add_option("--vehicle", vehicle.kind, "How the robot moves")
      ->check(CLI::IsMember({"holonomic", "dubins", "reeds-shepp", "differential", "omnidirectional"}));
  add_turn_radius(command, vehicle);
  command.add_flag("--no-reverse", vehicle.is_forward_only, "A differential drive never reverses");
  command.add_option("--reverse-cost", vehicle.reverse_cost,
                     "Extra metres for each metre in reverse (default: 1 for a differential drive, 0 for a car)");
  command.add_option("--cusp-cost", vehicle.cusp_cost, "Extra metres for each change of gear (default: 0.1)");
}

inline void add_poses(CLI::App& command, std::optional<double>& step) {
  command.add_option("--poses", step, "Add the body's poses to the JSON, at most this many metres and radians apart")
      ->type_name("STEP")
      ->needs("--json");
}

inline void add_line_width(CLI::App& command, WorldArguments& world) {
  command.add_option("--line-width", world.line_width, "Lines in a file of polygons are walls of this width");
}

inline CLI::Option* add_geographic(CLI::App& command, WorldArguments& world) {
  return command.add_flag("--geographic", world.is_geographic, "Places are longitude,latitude, and lengths are metres");
}

inline void add_world(CLI::App& command, WorldArguments& world) {
  command.add_option("--radius", world.radius, "Of a round robot")->capture_default_str();
  command.add_option("--footprint", world.footprint, "A polygon robot in its own frame. --radius then pads it")
      ->type_name("WKT|[[X,Y],...]");
  command.add_option("--margin", world.margin, "Extra room to keep round the robot")->capture_default_str();
  command.add_option("--unknown", world.unknown, "What unknown cells are")
      ->check(CLI::IsMember({"blocked", "free"}))
      ->capture_default_str();
  command
      .add_option("--occupied-from", world.occupied_from,
                  "Cells of this value and above are blocked, from 1 to 100 (default: 1)")
      ->type_name("N");
  command.add_option("--keep-out", world.keep_out, "What is blocked in this second map, of any kind, is blocked too")
      ->type_name("MAP")
      ->allow_extra_args(false);
  command.add_flag("--free-space", world.is_free_space, "The polygons are the free area, and not obstacles");
  add_line_width(command, world);
  command.add_option("--bounds", world.bounds, "Stay inside this box")->type_name("X0,Y0,X1,Y1");
}

}  // namespace cli
