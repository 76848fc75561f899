// The kinopath command: its options, and its exit status.

#include <algorithm>
#include <exception>
#include <iostream>
#include <new>
#include <string>
#include <thread>

#include <CLI/CLI.hpp>

#include <kinopath/core/version.hpp>

#include "arguments.hpp"
#include "console.hpp"

namespace cli {
namespace {

constexpr int unsolved = 1;
constexpr int bad_input = 2;

/// CLI11 would wrap a negative number round into an unsigned one.
CLI::Validator not_negative() {
  return {[](const std::string& text) { return text.starts_with('-') ? "must not be negative" : ""; }, ""};
}

CLI::App& add_command(CLI::App& app, const std::string& name, const std::string& job, CommonArguments& common) {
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

void add_ends(CLI::App& command, EndArguments& ends) {
  auto* start = command.add_option("--start", ends.start, "Where to start")->type_name("X,Y[,HEADING]");
  auto* goal = command.add_option("--goal", ends.goal, "Where to end")->type_name("X,Y[,HEADING]");
  command.add_option("--queries", ends.queries, "Many of both: a CSV with x0,y0,x1,y1 and perhaps theta0,theta1")
      ->type_name("FILE")
      ->excludes(start, goal);
}

void add_vehicle(CLI::App& command, VehicleArguments& vehicle) {
  command.add_option("--vehicle", vehicle.kind, "How the robot moves")
      ->check(CLI::IsMember({"holonomic", "dubins", "reeds-shepp"}));
  command.add_option("--turn-radius", vehicle.turn_radius, "Of a car. Alone, it means --vehicle dubins");
}

void add_world(CLI::App& command, WorldArguments& world) {
  command.add_option("--radius", world.radius, "Of a round robot")->capture_default_str();
  command.add_option("--margin", world.margin, "Extra room to keep round the robot")->capture_default_str();
  command.add_option("--unknown", world.unknown, "What unknown cells are")
      ->check(CLI::IsMember({"blocked", "free"}))
      ->capture_default_str();
  command.add_option("--bounds", world.bounds, "Stay inside this box")->type_name("X0,Y0,X1,Y1");
}

void add_drive(CLI::App& command, DriveArguments& drive) {
  command.option_defaults()->group("Driving");
  auto* track = command.add_option("--track", drive.track, "Simulate the drive, and write CSV t,x,y,heading,v,omega");
  track->type_name("FILE");
  command.add_option("--track-from", drive.from, "Where it really starts")->type_name("X,Y,HEADING")->needs(track);
  command.add_option("--max-speed", drive.max_speed, "In m/s")->capture_default_str();
  command.add_option("--max-acceleration", drive.max_acceleration, "In m/s^2")->capture_default_str();
  command.add_option("--max-lateral-acceleration", drive.max_lateral_acceleration, "In m/s^2 (default: no limit)");
  command.add_option("--max-turn-rate", drive.max_turn_rate, "In rad/s (default: no limit)");
  command.add_option("--min-turn-radius", drive.min_turn_radius, "The tightest that the tracker may steer")
      ->capture_default_str();
  command.option_defaults()->group("Options");
}

void add_plan(CLI::App& command, PlanArguments& plan) {
  command.add_option("map", plan.world.map, "A ROS map (.yaml)")->required();
  add_ends(command, plan.ends);
  add_world(command, plan.world);
  add_vehicle(command, plan.vehicle);
  command.add_option("--planner", plan.planner, "Default: the best for this map and vehicle")
      ->check(CLI::IsMember({"rrt-connect", "rrt-star"}));
  command.add_option("--smooth", plan.smoother, "Default: what suits the planner")
      ->check(CLI::IsMember({"none", "shortcut"}));
  add_drive(command, plan.drive);
}

void add_curve(CLI::App& command, CurveArguments& curve) {
  add_ends(command, curve.ends);
  auto* points = command.add_option("points", curve.points, "A CSV with x,y of points to pass in order");
  points->excludes("--start", "--goal", "--queries");
  command.add_option("--start-heading", curve.start_heading, "At the first point (default: free)")->needs(points);
  command.add_option("--goal-heading", curve.goal_heading, "At the last point (default: free)")->needs(points);
  command.add_flag("--closed", curve.is_closed, "Come back to the first point")->needs(points);
  add_vehicle(command, curve.vehicle);
}

int run(int argc, char** argv) {
  CLI::App app{"Motion planning from a map to a proved, driven path. Units are metres, radians and seconds.",
               "kinopath"};
  app.set_version_flag("--version", "kinopath " + std::string{kinopath::version});
  app.require_subcommand(1);
  app.footer("Exit status: 0 if every query is solved, 1 if any is not, 2 for bad input.");

  CommonArguments common;
  common.threads = std::max(static_cast<int>(std::thread::hardware_concurrency()), 1);
  bool is_solved = false;
  const auto add = [&](const char* name, const char* job, auto& arguments, auto add_options, auto solve) {
    CLI::App& command = add_command(app, name, job, common);
    add_options(command, arguments);
    command.callback([&, solve] {
      begin(common);
      is_solved = solve(arguments, common);
    });
  };

  PlanArguments plan_arguments;
  CurveArguments curve_arguments;
  std::string info_file;
  add("plan", "Find a path on a map", plan_arguments, add_plan, plan);
  add("curve", "Find the shortest curve of a car where nothing is in the way", curve_arguments, add_curve, curve);
  add(
      "info", "Say what a file holds", info_file,
      [](CLI::App& command, std::string& file) { command.add_option("file", file, "A map")->required(); }, info);

  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : bad_input;
  }
  return is_solved ? 0 : unsolved;
}

}  // namespace
}  // namespace cli

int main(int argc, char** argv) {
  try {
    return cli::run(argc, argv);
  } catch (const std::bad_alloc&) {
    std::cerr << "error: there is not enough memory\n";
  } catch (const std::exception& error) {
    std::cerr << "error: " << error.what() << '\n';
  }
  return cli::bad_input;
}
