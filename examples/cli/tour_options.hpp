#pragma once

#include "drive_options.hpp"
#include "options.hpp"
#include "tour_arguments.hpp"

namespace cli {

inline void add_mission(CLI::App& command, TourArguments& tour) {
  const OptionGroup group{command, "The tour"};
  group.add("--budget", "METRES", tour.max_length,
            "Collect the most reward within this length. Default: the file's limit, or else visit every target.");
  group.add("--reach", "METRES", tour.reach, "Count a target as visited from within this distance. Default: 0.");
  group.add_flag("--exact", tour.is_exact, "Prove the answer best.");
  auto* open = group.add_flag("--open", tour.is_open, "End wherever is best.");
  group.add_flag("--closed", tour.is_closed, "Come back to the first target, even with a budget.")->excludes(open);
  auto* map = group.add("--map", "FILE", tour.world.map,
                        "Keep clear of the obstacles of any map that plan takes. Default: an open plane.");
  group
      .add("--max-duration", "SECONDS", tour.max_duration,
           "Collect the most reward within this time of driving. Default: no limit.")
      ->needs(map)
      ->excludes("--budget");
  group.add_flag("--fastest", tour.is_fastest, "Visit every target in the least time, and not in the least length.")
      ->needs(map)
      ->excludes("--max-duration", "--budget");
  group
      .add_choice("--method", {"held-karp", "dfj", "mtz", "eaa", "ed", "angaa", "angd", "le-ny"}, tour.method,
                  "Use a published method. The first three are exact, and the rest are for a car. Default: the best "
                  "heuristic.")
      ->excludes(map, "--reach");
}

inline void add_tour(CLI::App& command, TourArguments& tour) {
  add_operand(command, "TARGETS", tour.targets,
              "TSPLIB, OPLib, Tsiligirides, or a CSV with x,y and perhaps reward and heading.")
      ->required();
  add_mission(command, tour);
  add_vehicle(command, tour.vehicle);
  for (const char* cost : {"--reverse-cost", "--cusp-cost"}) command.get_option(cost)->needs("--map");

  const auto before = command.get_options().size();
  add_world(command, tour.world);
  add_drive(command, tour.drive);
  const auto options = command.get_options();
  for (auto i = before; i < options.size(); ++i) options[i]->needs("--map");
  add_poses(command, tour.pose_step);
}

}  // namespace cli
