#pragma once

// The library's default planner on either kind of map, compiled once for every subcommand.

#include <functional>
#include <vector>

#include <kinopath/core/budget.hpp>

#include "world.hpp"

namespace cli {

using DefaultPlanner = std::function<kp::Result<kp::PlanePath>(
    const kp::Waypoint& start, const kp::Waypoint& goal, const std::vector<kp::Waypoint>& via, const kp::Budget&)>;

/// `robot` is the world's own, or a holonomic one of the same shape.
[[nodiscard]] DefaultPlanner default_planner(const World& world, const kp::Robot& robot, double clearance,
                                             std::uint64_t seed);

}  // namespace cli
