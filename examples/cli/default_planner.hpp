#pragma once

// The library's default planner on either kind of map, compiled once for every subcommand.

#include <cstdint>

#include <kinopath/tours/leg_planner.hpp>

#include "world.hpp"

namespace cli {

/// `robot` is the world's own, or a holonomic one of the same shape. The world must outlive the planner.
[[nodiscard]] kp::LegPlanner default_planner(const World& world, const kp::Robot& robot, double clearance,
                                             std::uint64_t seed);

}  // namespace cli
