#pragma once

#include <limits>
#include <string>
#include <vector>

#include "fleet_arguments.hpp"
#include "floor_options.hpp"
#include "options.hpp"

namespace cli {

inline constexpr const char* grid_group = "Agents on a grid";

inline void add_grid_fleet(CLI::App& command, FleetArguments& arguments) {
  command.option_defaults()->group(grid_group);
  command.add_option("--solver", arguments.solver, "How to plan")
      ->check(CLI::IsMember(
          {"anytime", "cbs", "eecbs", "ecbs", "icts", "joint-astar", "prioritized", "lns", "xstar", "milp"}))
      ->capture_default_str();
  command.add_option("--objective", arguments.objective, "What to minimise")
      ->check(CLI::IsMember({"sum-of-costs", "makespan"}))
      ->capture_default_str();
  command.add_option("--suboptimality", arguments.suboptimality, "The most times its lower bound for ecbs and eecbs")
      ->capture_default_str();
  command.add_option("--plan", arguments.plan, "Write t:(x,y),(x,y),... for each step")->type_name("FILE");
  auto* goals =
      command.add_option("--goals", arguments.goals, "Lifelong: a CSV with agent,x,y of each agent's goals in order")
          ->type_name("FILE")
          ->check(CLI::Validator{[](const std::string& file) { return file.empty() ? "needs a file" : ""; }, ""})
          ->excludes("--solver", "--objective", "--suboptimality");
  auto* steps =
      command.add_option("--steps", arguments.steps, "How many steps a lifelong fleet works. --time covers them all")
          ->check(CLI::Range(0, std::numeric_limits<int>::max()).description(""))
          ->needs(goals);
  goals->needs(steps);
  command.add_option("--horizon", arguments.horizon, "How many steps a lifelong fleet plans ahead")
      ->check(CLI::Range(1, 63))
      ->needs(goals)
      ->capture_default_str();
  command.option_defaults()->group("Options");
}

/// So that the other kind of fleet can refuse them.
inline void note_given_options(CLI::App& command, const std::string& group, std::vector<std::string>& given) {
  for (CLI::Option* option : command.get_options()) {
    if (option->get_group() == group)
      option->each([&given, name = option->get_name()](const std::string& /*value*/) { given.push_back(name); });
  }
}

inline void add_fleet(CLI::App& command, FleetArguments& arguments) {
  command.add_option("map", arguments.map, "A Moving AI grid (.map), or for round robots any map that plan takes")
      ->required();
  command
      .add_option("tasks", arguments.scenario,
                  "The starts and goals: a scenario (.scen), or for round robots a CSV with x0,y0,x1,y1")
      ->required();
  command.add_option("--agents", arguments.agents, "Take the first so many (default: all)");
  command
      .add_option("--priorities", arguments.traffic.priorities,
                  "A CSV with agent,priority. The larger goes first (default: 0)")
      ->type_name("FILE");
  command
      .add_option("--lanes", arguments.traffic.lanes,
                  "One-way lanes: the map as text, with the arrows > < ^ v in their cells")
      ->type_name("FILE");
  command
      .add_option("--passing-order", arguments.traffic.passing_order,
                  "Write a CSV of who must pass each shared place first")
      ->type_name("FILE");
  add_grid_fleet(command, arguments);
  add_floor(command, arguments.floor);
  note_given_options(command, grid_group, arguments.grid_options);
  note_given_options(command, floor_group, arguments.floor_options);
}

inline void add_chase(CLI::App& command, ChaseArguments& arguments) {
  command.add_option("map", arguments.world.map, "Any map that plan takes")->required();
  command.add_option("--pursuer", arguments.pursuer, "Where it starts")->type_name("X,Y")->required();
  command.add_option("--evader", arguments.evader, "Where it starts")->type_name("X,Y")->required();
  command.add_option("--exit", arguments.exits, "Where the evader escapes. Give one or more")
      ->type_name("X,Y")
      ->allow_extra_args(false)
      ->required();
  command.add_option("--nodes", arguments.nodes, "About how many the roadmap has")
      ->check(CLI::Range(10, 5000))
      ->capture_default_str();
  add_world(command, arguments.world);
}

}  // namespace cli
