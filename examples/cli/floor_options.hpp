#pragma once

#include "floor_arguments.hpp"
#include "options.hpp"

namespace cli {

/// The heading, in the help of `fleet`, of the options that only round robots take.
inline constexpr const char* floor_heading = "Round robots on any map";

inline void add_floor(CLI::App& command, FloorArguments& floor) {
  const OptionGroup group{command, floor_heading};
  group.add("--radius", "METRES", floor.world.radius, "The radius of every robot. Required for round robots.");
  group.add("--margin", "METRES", floor.world.margin, "Keep this much room round each robot. Default: 0.");
  group.add("--max-speed", "M/S", floor.max_speed, "The top speed. Default: 1.");
  group.add("--max-acceleration", "M/S^2", floor.max_acceleration,
            "The limit on the acceleration along the path, and on that across it. Default: 1.");
  group.add("--max-turn-rate", "RAD/S", floor.max_turn_rate, "The top turn rate. Default: no limit.");
  group.add("--period", "SECONDS", floor.period, "The time between the rows of a trajectory. Default: 0.1.");
  add_map_reading(group, floor.world);
}

}  // namespace cli
