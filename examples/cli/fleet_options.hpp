#pragma once

#include "fleet_arguments.hpp"
#include "options.hpp"

namespace cli {

inline void add_fleet(CLI::App& command, FleetArguments& arguments) {
  command.add_option("map", arguments.map, "A Moving AI grid (.map)")->required();
  command.add_option("scenario", arguments.scenario, "Its starts and goals (.scen)")->required();
  command.add_option("--agents", arguments.agents, "Take the first so many (default: all)");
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
