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

struct Subcommand {
  const char* name;
  const char* job;
  const char* example;
};

constexpr Subcommand plan_command{
    "plan", "Find a path for a robot on a map, and perhaps a trajectory along it.",
    "kinopath plan examples/data/warehouse.yaml --start 2,2,0 --goal 27,15.5,1.57 --vehicle differential --radius 0.3"};
constexpr Subcommand curve_command{
    "curve", "Find the shortest Dubins or Reeds-Shepp curve of a car, where nothing is in the way.",
    "kinopath curve --start 0,0,0 --goal 4,1,1.57 --turn-radius 1"};
constexpr Subcommand tour_command{
    "tour", "Find an order in which to visit targets: the travelling salesman and orienteering problems.",
    "kinopath tour examples/data/masts.csv --turn-radius 40 --reach 15"};
constexpr Subcommand fleet_command{
    "fleet", "Find paths with no conflicts for many robots: multi-agent path finding, on a grid or on any map.",
    "kinopath fleet examples/data/depot.map examples/data/depot.scen --solver cbs"};
constexpr Subcommand chase_command{
    "chase", "Solve the game of pursuit and evasion on a map.",
    "kinopath chase examples/data/warehouse.yaml --radius 0.3 --nodes 400 --pursuer 23,7.5 --evader 15,9 --exit 2,2"};
constexpr Subcommand arm_command{
    "arm", "Plan motions for an arm, to joint values or to poses.",
    "kinopath arm examples/data/picker.urdf examples/data/shelf.json --max-acceleration 5"};
constexpr Subcommand fly_command{
    "fly", "Plan a flight for a ball among obstacles in space.",
    "kinopath fly examples/data/building.json --start 1,1,0.5 --goal 1,1.5,3.6 --bounds 0,0,0,12,6,5.6 --radius 0.25"};
constexpr Subcommand info_command{"info", "Say what a map holds.", "kinopath info examples/data/warehouse.yaml"};

[[noreturn]] void print_and_end(const std::string& text) {
  std::cout << text;
  throw CLI::Success{};
}

void add_self_description(CLI::App& app) {
  app.formatter_fn([](const CLI::App* command, const std::string& /*name*/, CLI::AppFormatMode /*mode*/) {
    return help_text(help_of(*command));
  });
  app.footer(plan_command.example);
  app.set_help_flag("-h,--help", "Print this help.");
  app.set_version_flag("--version", "kinopath " + std::string{kinopath::version})->description("Print the version.");
  app.add_flag_callback("--man", [&] { print_and_end(man_page(help_of(app))); }, "Print the man page, as roff.");
  app.add_option_function<std::string>(
         "--completion", [&](const std::string& /*shell*/) { print_and_end(bash_completion(help_of(app))); },
         "Print the script that completes subcommands and options in a shell.")
      ->type_name("SHELL")
      ->check(CLI::IsMember({"bash"}));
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
  CLI::App app{"Motion planning, from a map to a path that is proved free of collision and can be driven.", "kinopath"};
  add_self_description(app);
  app.require_subcommand(1);
  app.failure_message(explain_usage);

  CommonArguments common;
  common.threads = std::max(static_cast<int>(std::thread::hardware_concurrency()), 1);
  bool is_solved = false;
  const auto add = [&](const Subcommand& subcommand, auto& arguments, auto add_options, auto solve) {
    CLI::App& command = *app.add_subcommand(subcommand.name, subcommand.job)->footer(subcommand.example);
    add_common(command, common);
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
  add(plan_command, plan_arguments, add_plan, plan);
  add(curve_command, curve_arguments, add_curve, curve);
  add(tour_command, tour_arguments, add_tour, tour);
  add(fleet_command, fleet_arguments, add_fleet, fleet);
  add(chase_command, chase_arguments, add_chase, chase);
  add(arm_command, arm_arguments, add_arm, arm);
  add(fly_command, fly_arguments, add_fly, fly);
  add(info_command, info_arguments, add_info, info);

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
