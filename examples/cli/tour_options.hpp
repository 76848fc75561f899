#pragma once

#include "options.hpp"
#include "tour_arguments.hpp"

namespace cli {

inline void add_tour(CLI::App& command, TourArguments& tour) {
  command
      .add_option("targets", tour.targets,
                  "TSPLIB, OPLib, Tsiligirides, or a CSV with x,y and perhaps reward and heading")
      ->required();
  command.add_option("--budget", tour.max_length, "Collect the most reward within this length (default: the file's)");
  command.add_option("--reach", tour.reach, "A target is visited from within this distance")->capture_default_str();
  command.add_flag("--exact", tour.is_exact, "Prove the answer best");
  auto* open = command.add_flag("--open", tour.is_open, "End wherever is best");
  command.add_flag("--closed", tour.is_closed, "Come back to the first target, even with a budget")->excludes(open);
  auto* map = command.add_option("--map", tour.world.map, "Keep clear of this map's obstacles")->type_name("FILE");
  command
      .add_option("--max-duration", tour.max_duration, "Collect the most reward within this many seconds of driving")
      ->needs(map)
      ->excludes("--budget");
  command
      .add_flag("--fastest", tour.is_fastest,
                "Visit every target in the least time of driving, and not the least length")
      ->needs(map)
      ->excludes("--max-duration", "--budget");
  command
      .add_option("--method", tour.method, "Default: the best. The first three are exact, and the rest are for a car")
      ->check(CLI::IsMember({"held-karp", "dfj", "mtz", "eaa", "ed", "angaa", "angd", "le-ny"}))
      ->excludes(map, "--reach");
  add_vehicle(command, tour.vehicle);
  add_poses(command, tour.pose_step);
  for (const char* cost : {"--reverse-cost", "--cusp-cost"}) command.get_option(cost)->needs(map);

  const auto before = command.get_options().size();
  add_world(command, tour.world);
  add_drive(command, tour.drive);
  const auto options = command.get_options();
  for (auto i = before; i < options.size(); ++i) options[i]->needs(map);
}

}  // namespace cli
