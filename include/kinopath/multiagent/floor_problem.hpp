#pragma once

// What `plan_floor_fleet` takes and gives.

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include <kinopath/control/trajectory.hpp>
#include <kinopath/core/budget.hpp>
#include <kinopath/core/random.hpp>
#include <kinopath/multiagent/lanes.hpp>
#include <kinopath/multiagent/passing_order.hpp>
#include <kinopath/spaces/path.hpp>
#include <kinopath/worlds/grid_options.hpp>

namespace kinopath {

/// Where one robot stands, and where it must come to stay. Headings are free.
struct FloorTask {
  Point start;
  Point goal;
};

/// The robots, which are all alike, and the rules of their traffic.
struct FloorFleetOptions {
  /// An iteration plans a small group again. The default is 2,000, and 20 for each robot. The search ends sooner once
  /// it gains next to nothing. Routes that it has found are always smoothed and timed, for which it leaves some of the
  /// time.
  Budget budget{};
  double radius = 0.5;              ///< In metres.
  double max_speed = 1;             ///< In m/s.
  double max_acceleration = 1;      ///< In m/s^2 along the path, and as much across it.
  double max_turn_rate = infinity;  ///< In rad/s. With no limit, a robot that has stopped turns in no time.
  std::vector<int> priorities{};    ///< None, or one for each robot. The larger goes first.
  std::optional<LaneMask> lanes{};  ///< For the robots' centres. It may have any layout, and all outside it is two-way.
  Unknown unknown = Unknown::blocked;  ///< What the unknown cells of a grid are.
  int threads = 1;                     ///< For preparing the map and the tables of distances.
  std::uint64_t seed = default_seed;
};

/// Motions on one clock, in which no robot overlaps the map or another robot at any time.
struct FloorFleetPlan {
  std::vector<Trajectory> trajectories;  ///< Each robot's, from rest at time 0 to rest at its goal, where it stays.
  std::vector<PlanePath> paths;          ///< The lines and arcs that those follow.
  PassingOrder passing_order;  ///< In seconds of the trajectories. It keeps the robots apart when some are late.
  double sum_of_costs = 0;     ///< Of the times of arrival, in seconds.
  double makespan = 0;         ///< The latest of them.
};

/// A robot that keeps a fleet from having a plan.
struct StuckRobot {
  std::size_t robot = 0;
  Point place;  ///< Its blocked end, the nearest that it gets to its goal, or where it meets others.
  std::vector<std::size_t> blocked_by{};  ///< The robots that it could not get past, if any.
};

/// A plan, or a `reason` and the robots that it is about.
struct FloorFleetResult : Result<FloorFleetPlan> {
  std::vector<StuckRobot> stuck{};
};

}  // namespace kinopath
