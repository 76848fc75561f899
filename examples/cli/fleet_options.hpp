#pragma once

#include <limits>
#include <string>
#include <vector>

#include "fleet_arguments.hpp"
#include "floor_options.hpp"
#include "options.hpp"

namespace cli {

inline constexpr const char* grid_heading = "Agents on a grid";

inline void add_traffic(CLI::App& command, FleetArguments& arguments) {
  const OptionGroup group{command, "Any fleet"};
  group.add("--agents", "N", arguments.agents, "Take only the first so many tasks. Default: all.");
  group.add("--priorities", "FILE", arguments.traffic.priorities,
            "Read a CSV with agent,priority. The larger goes first. Default: 0 for each.");
  group.add(
      "--lanes", "FILE", arguments.traffic.lanes,
      "Read one-way lanes from a drawing of the map in text, with the arrows > < ^ v in their cells. Default: none.");
  group.add("--passing-order", "FILE", arguments.traffic.passing_order,
            "Write a CSV of who must pass each shared place first. Default: none.");
}

inline void add_grid_fleet(CLI::App& command, FleetArguments& arguments) {
  const OptionGroup group{command, grid_heading};
  group.add_choice("--solver",
                   {"anytime", "cbs", "eecbs", "ecbs", "icts", "joint-astar", "prioritized", "lns", "xstar", "milp"},
                   arguments.solver, "Search by this method. Default: anytime.");
  group.add_choice("--objective", {"sum-of-costs", "makespan"}, arguments.objective,
                   "Minimise the sum of the steps at which agents arrive, or the latest. Default: sum-of-costs.");
  group.add("--suboptimality", "FACTOR", arguments.suboptimality,
            "Let ecbs and eecbs cost up to this many times their lower bound. Default: 1.2.");
  group.add("--plan", "FILE", arguments.plan, "Write a line t:(x,y),(x,y),... for each step. Default: none.");
  auto* goals =
      group
          .add("--goals", "FILE", arguments.goals,
               "Run a lifelong fleet, on a CSV with agent,x,y of each agent's goals in order. Default: the "
               "scenario's one goal for each.")
          ->check(CLI::Validator{[](const std::string& file) { return file.empty() ? "needs a file" : ""; }, ""})
          ->excludes("--solver", "--objective", "--suboptimality");
  auto* steps =
      group
          .add("--steps", "N", arguments.steps,
               "Let a lifelong fleet work for this many steps, all of which --time covers. Required with --goals.")
          ->check(CLI::Range(0, std::numeric_limits<int>::max()))
          ->needs(goals);
  goals->needs(steps);
  group
      .add("--horizon", "N", arguments.horizon,
           "Let a lifelong fleet plan this many steps ahead, from 1 to 63. Default: 12.")
      ->check(CLI::Range(1, 63))
      ->needs(goals);
}

/// So that the other kind of fleet can refuse them.
inline void note_given_options(CLI::App& command, const std::string& heading, std::vector<std::string>& given) {
  for (CLI::Option* option : command.get_options()) {
    if (option->get_group() == heading)
      option->each([&given, name = option->get_name()](const std::string& /*value*/) { given.push_back(name); });
  }
}

inline void add_fleet(CLI::App& command, FleetArguments& arguments) {
  add_operand(command, "MAP", arguments.map, "A Moving AI grid (.map), or for round robots any map that plan takes.")
      ->required();
  add_operand(command, "TASKS", arguments.scenario,
              "The starts and the goals: a scenario (.scen), or for round robots a CSV with x0,y0,x1,y1.")
      ->required();
  add_traffic(command, arguments);
  add_grid_fleet(command, arguments);
  add_floor(command, arguments.floor);
  note_given_options(command, grid_heading, arguments.grid_options);
  note_given_options(command, floor_heading, arguments.floor_options);
}

inline void add_chase(CLI::App& command, ChaseArguments& arguments) {
  add_operand(command, "MAP", arguments.world.map, "Any map that plan takes.")->required();
  const OptionGroup group{command, "The game"};
  group.add("--pursuer", "X,Y", arguments.pursuer, "Where the pursuer starts, in metres.")->required();
  group.add("--evader", "X,Y", arguments.evader, "Where the evader starts, in metres.")->required();
  group.add("--exit", "X,Y", arguments.exits, "Where the evader escapes, in metres. It may be given many times.")
      ->required();
  group
      .add("--nodes", "N", arguments.nodes,
           "Play on a roadmap of about this many nodes, from 10 to 5000. Default: 1000.")
      ->check(CLI::Range(10, 5000));
  add_world(command, arguments.world);
}

}  // namespace cli
