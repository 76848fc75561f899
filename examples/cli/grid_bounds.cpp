#include "grid_bounds.hpp"

#include <algorithm>

#include <kinopath/geometry/polygon.hpp>

namespace cli {
namespace {

/// In cells. Bounds that are typed in decimals miss the edges of cells by a rounding.
constexpr double edge_tolerance = 1e-7;

bool holds(const kp::Box<2>& outer, const kp::Box<2>& inner) {
  return outer.contains(inner.min) && outer.contains(inner.max);
}

bool are_apart(const kp::Box<2>& a, const kp::Box<2>& b, double tolerance) {
  return (a.max.cwiseMin(b.max) - a.min.cwiseMax(b.min)).minCoeff() <= tolerance;
}

/// The radius of a disc about the reference point that holds the robot at every heading.
double outer_radius(const kp::Robot& robot) {
  double farthest = 0;
  for (const kp::Point& vertex : robot.footprint) farthest = std::max(farthest, vertex.norm());
  return farthest + robot.radius;
}

/// Whether a status says that a query is impossible.
bool claims_proof(kp::Status status) {
  return status == kp::Status::no_path || status == kp::Status::start_blocked || status == kp::Status::goal_blocked;
}

}  // namespace

bool sticks_out(const kp::Robot& robot, const kp::Point& place, const kp::Box<2>& box) {
  const bool covers_place = robot.footprint.empty() || kp::locate({0, 0}, robot.footprint) != kp::Place::outside;
  if (covers_place) return !holds(box, kp::Box<2>::around(place).grown(robot.radius));
  return !box.grown(outer_radius(robot)).contains(place);
}

kp::OccupancyGrid confined(kp::OccupancyGrid grid, const kp::Box<2>& box, CutCells cut_cells) {
  const kp::GridLayout layout = grid.layout();
  const double tolerance = edge_tolerance * layout.resolution();
  const kp::Box<2> box_on_grid = layout.to_grid(box);
  const auto is_kept = [&](int x, int y) {
    const kp::Box<2> in_world = kp::Box<2>::around(layout.to_world({x, y}))
                                    .including(layout.to_world({x + 1, y}))
                                    .including(layout.to_world({x, y + 1}))
                                    .including(layout.to_world({x + 1, y + 1}));
    if (holds(box.grown(tolerance), in_world)) return true;
    if (cut_cells == CutCells::blocked) return false;
    // Two rectangles are apart exactly if an axis of one of them separates them.
    const kp::Box<2> on_grid{kp::Point{x, y}, kp::Point{x + 1, y + 1}};
    return !are_apart(box, in_world, tolerance) && !are_apart(box_on_grid, on_grid, edge_tolerance);
  };
  for (int y = 0; y < layout.height(); ++y) {
    for (int x = 0; x < layout.width(); ++x) {
      if (!is_kept(x, y)) grid.set({x, y}, kp::occupied_cell);
    }
  }
  return grid;
}

kp::Result<kp::PlanePath> true_within_bounds(const World& world, const kp::Point& start, const kp::Point& goal,
                                             const kp::Result<kp::PlanePath>& with_cells_blocked,
                                             const std::function<kp::Result<kp::PlanePath>()>& with_cells_open) {
  if (!claims_proof(with_cells_blocked.status)) return with_cells_blocked;
  const kp::Robot& robot = world.robot();
  const kp::Box<2>& box = world.cut_bounds().value().box;
  if (sticks_out(robot, start, box)) return {.status = kp::Status::start_blocked};
  if (sticks_out(robot, goal, box)) return {.status = kp::Status::goal_blocked};
  kp::Result<kp::PlanePath> result = with_cells_open();
  if (result && !holds(box, kp::bounds_of(*result).grown(outer_radius(robot))))
    return {.status = kp::Status::budget_exhausted};
  return result;
}

}  // namespace cli
