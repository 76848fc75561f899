// The kinopath command: its options, and its exit status.

#include <algorithm>
#include <exception>
#include <iostream>
#include <new>
#include <string>
#include <thread>
#include <vector>

#include <kinopath/core/version.hpp>

#include "arm_options.hpp"
#include "console.hpp"
#include "fleet_options.hpp"
#include "fly_options.hpp"
#include "options.hpp"
#include "plan_options.hpp"
#include "tour_options.hpp"

namespace cli {
namespace {

constexpr int unsolved = 1;
constexpr int bad_input = 2;

void add_info(CLI::App& command, WorldArguments& world) {
  command.add_option("file", world.map, "A map")->required();
  add_line_width(command, world);
  add_geographic(command, world);
}

void add_curve(CLI::App& command, CurveArguments& curve) {
  add_ends(command, curve.ends);
  auto* points = command.add_option("points", curve.points, "A CSV with x,y of points to pass in order");
  points->excludes("--start", "--goal", "--queries");
  command.add_option("--start-heading", curve.start_heading, "At the first point (default: free)")->needs(points);
  command.add_option("--goal-heading", curve.goal_heading, "At the last point (default: free)")->needs(points);
  command.add_flag("--closed", curve.is_closed, "Come back to the first point")->needs(points);
  add_car(command, curve.vehicle);
}

/// CLI11's own words do not say which subcommands there are, or why a number is left over.
std::string explain_usage(const CLI::App* app, const CLI::Error& error) {
  const std::vector<std::string> extras = app->remaining(true);
  if (app->get_subcommands().empty())
    return (extras.empty() ? "" : "error: there is no subcommand '" + extras[0] + "'\n\n") + app->help();
  const bool has_stray_number = std::ranges::any_of(
      extras, [](const std::string& word) { return word.find_first_not_of("-+.,0123456789") == std::string::npos; });
  return std::string{"error: "} + error.what() +
         (has_stray_number ? "\nJoin numbers with commas and no blanks, as in --start 2,3" : "") + "\nSee kinopath " +
         app->get_subcommands()[0]->get_name() + " --help\n";
}

int run(int argc, char** argv) {
  CLI::App app{"Motion planning from a map to a proved, driven path. Units are metres, radians and seconds.",
               "kinopath"};
  app.set_version_flag("--version", "kinopath " + std::string{kinopath::version});
  app.require_subcommand(1);
  app.failure_message(explain_usage);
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
  TourArguments tour_arguments;
  FleetArguments fleet_arguments;
  ChaseArguments chase_arguments;
  ArmArguments arm_arguments;
  FlyArguments fly_arguments;
  WorldArguments info_arguments;
  add("plan", "Find a path on a map", plan_arguments, add_plan, plan);
  add("curve", "Find the shortest curve of a car where nothing is in the way", curve_arguments, add_curve, curve);
  add("tour", "Find an order in which to visit targets", tour_arguments, add_tour, tour);
  add("fleet", "Find paths with no conflicts for many robots, on a grid or on any map", fleet_arguments, add_fleet,
      fleet);
  add("chase", "Solve the game of pursuit and evasion on a map", chase_arguments, add_chase, chase);
  add("arm", "Plan motions for an arm", arm_arguments, add_arm, arm);
  add("fly", "Plan a flight for a ball among obstacles in space", fly_arguments, add_fly, fly);
  add("info", "Say what a map holds", info_arguments, add_info, info);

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
