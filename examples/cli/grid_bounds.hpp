#pragma once

// --bounds on a grid. The box may cut through cells, and a planner knows only whole ones. With the cut cells blocked,
// every path is inside the box, but a failure proves nothing. With them open, a failure is a proof, but a path may
// leave the box. So a query is tried the first way, and the second way only to check a claim that it is impossible.

#include <cstdint>
#include <functional>

#include <kinopath/core/result.hpp>
#include <kinopath/spaces/path.hpp>
#include <kinopath/worlds/occupancy_grid.hpp>

#include "world.hpp"

namespace cli {

enum class CutCells : std::uint8_t { blocked, open };

/// The grid with every cell outside the box blocked.
[[nodiscard]] kp::OccupancyGrid confined(kp::OccupancyGrid grid, const kp::Box<2>& box, CutCells cut_cells);

/// Whether the robot at a place surely leaves the box, whatever its heading.
[[nodiscard]] bool sticks_out(const kp::Robot& robot, const kp::Point& place, const kp::Box<2>& box);

/// The true answer to a query in a world whose bounds cut through cells, given the one with those cells blocked.
[[nodiscard]] kp::Result<kp::PlanePath> true_within_bounds(
    const World& world, const kp::Point& start, const kp::Point& goal,
    const kp::Result<kp::PlanePath>& with_cells_blocked,
    const std::function<kp::Result<kp::PlanePath>()>& with_cells_open);

}  // namespace cli
