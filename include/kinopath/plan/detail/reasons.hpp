#pragma once

// Why a query failed, in one sentence that names a place.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include <kinopath/grids/detail/hybrid_search.hpp>
#include <kinopath/plan/detail/workspace.hpp>

namespace kinopath::detail {

[[nodiscard, gnu::cold]] inline std::string to_centimetres(double metres) {
  return to_text(std::round(100 * metres) / 100 + 0.0);
}

[[nodiscard, gnu::cold]] inline std::string in_words(const Point& place) {
  return "(" + to_centimetres(place.x()) + ", " + to_centimetres(place.y()) + ")";
}

[[nodiscard, gnu::cold]] inline Reason reason_at(const Point& place, const std::string& before,
                                                 const std::string& after = "") {
  return {before + " " + in_words(place) + after, {{place.x(), place.y()}}};
}

/// The point of the body, padding aside, that is nearest to an obstacle or deepest in one, to within a lattice over it.
template <class = void>
[[nodiscard]] Point tightest_point(const Workspace& workspace, const Pose& pose) {
  constexpr int lattice_side = 24;
  const Ring& footprint = workspace.robot().footprint;
  if (footprint.empty()) return pose.position();
  Ring points = footprint;
  const Box<2> box = bounds_of(footprint);
  for (int row = 0; row <= lattice_side; ++row) {
    for (int column = 0; column <= lattice_side; ++column) {
      const Point point{box.min.x() + box.size().x() * column / lattice_side,
                        box.min.y() + box.size().y() * row / lattice_side};
      if (locate(point, footprint) != Place::outside) points.push_back(point);
    }
  }
  Point tightest = pose.position();
  double least = infinity;
  for (const Point& point : placed(points, pose)) {
    const double clearance = workspace.map_clearance(point);
    if (clearance >= least) continue;
    least = clearance;
    tightest = point;
  }
  return tightest;
}

/// For a stop at which the robot has no room. `name` is such as "the start".
template <class = void>
[[nodiscard, gnu::cold]] Reason reason_for_blocked(const Workspace& workspace, const Waypoint& stop,
                                                   const std::string& name) {
  const RobotModel& robot = workspace.robot();
  const Point& place = stop.position;
  const double room = workspace.map_clearance(place);
  const bool covers_its_position = robot.is_round || locate({0, 0}, robot.footprint) != Place::outside;
  if (room <= 0 && covers_its_position) return reason_at(place, name + " at", " is " + workspace.obstacle_at(place));
  if (robot.is_round) {
    return reason_at(place, name + " at",
                     " is " + to_centimetres(room) + " m from an obstacle, and the robot's radius is " +
                         to_centimetres(robot.padding) + " m");
  }
  if (robot.drive.has_heading() && !stop.headings.is_fixed())
    return reason_at(place, "the robot meets an obstacle at every heading at " + name + ",");
  const Pose pose{place.x(), place.y(), robot.drive.has_heading() ? stop.headings.least : 0};
  return reason_at(tightest_point(workspace, pose), "at " + name + ", the robot meets an obstacle near");
}

/// The narrowest place on the widest way between two places, over a coarse lattice: the bottleneck path of Pollack
/// (1960). All that the disc fits counts as equally wide, and there the search heads for the goal.
template <class = void>
[[nodiscard]] Point bottleneck_between(const Workspace& workspace, const Point& start, const Point& goal,
                                       BudgetMeter& meter) {
  constexpr std::size_t between_readings = 1024;
  struct Way {
    double width;  // The least clearance of the disc so far, up to a little over 0.
    Cell narrowest;
  };
  const RobotModel& robot = workspace.robot();
  const GridLayout layout = coarse_layout(workspace.bounds().including(start).including(goal),
                                          std::max(robot.disc.radius / 3, robot.size / 8));
  const double wide_enough = layout.resolution() / 2;
  const double tie_break = 1e-6 * layout.resolution() / (layout.width() + layout.height());
  const Cell first = nearest_cell(layout, start);
  const Cell last = nearest_cell(layout, goal);
  std::vector<bool> is_reached(layout.size());
  std::vector<Cell> cells{first};
  std::vector<Way> ways{{wide_enough, last}};
  MinHeap<double> queue;
  queue.push(0, 0);
  for (std::size_t count = 1; !queue.empty() && (count % between_readings != 0 || !meter.is_spent()); ++count) {
    const std::uint32_t id = queue.pop();
    if (cells[id] == last) return layout.centre_of(ways[id].narrowest);
    for (unsigned move = 0; move < 8; move += 2) {
      const Cell next = stepped(cells[id], move);
      if (!layout.contains(next) || is_reached[layout.index(next)]) continue;
      is_reached[layout.index(next)] = true;
      const double room = workspace.disc_clearance(layout.centre_of(next));
      const Way way = room < ways[id].width ? Way{room, next} : ways[id];
      const int to_goal = std::abs(next.x - last.x) + std::abs(next.y - last.y);
      queue.push(tie_break * to_goal - way.width, static_cast<std::uint32_t>(cells.size()));
      cells.push_back(next);
      ways.push_back(way);
    }
  }
  return goal;
}

/// For two stops that the robot's disc cannot pass between. `leg` is such as "from the start to the goal".
template <class = void>
[[nodiscard]] Reason reason_for_no_way(const Workspace& workspace, const Point& start, const Point& goal,
                                       const std::string& leg, BudgetMeter& meter) {
  const Point place = bottleneck_between(workspace, start, goal, meter);
  const double width = 2 * workspace.robot().disc.radius;
  if (width == 0 || workspace.map_clearance(place) < workspace.disc_clearance_error())
    return reason_at(place, "every way " + leg + " is walled off, as it is near");
  return reason_at(place, "the robot is " + to_centimetres(width) + " m wide, and every way " + leg +
                              " is narrower; the widest is too narrow near");
}

/// For a search that found nothing, between stops with these names.
[[nodiscard, gnu::cold]] inline Reason reason_for_search(const HybridOutcome& outcome, const std::string& from,
                                                         const std::string& to) {
  const std::string range = to_centimetres(outcome.range) + " m";
  switch (outcome.ending) {
    case HybridOutcome::Ending::start_is_stuck:
      return reason_at(outcome.nearest, "the robot has no room to steer: no motion was found that gets it more than " +
                                            range + " from " + from + ", or past");
    case HybridOutcome::Ending::goal_is_stuck:
      return reason_at(outcome.nearest, "the robot has no room to steer: no motion was found that arrives at " + to +
                                            " from more than " + range + " away, or from beyond");
    default:
      return reason_at(outcome.nearest, "the search from " + from + " to " + to + " ended, and had found no way past");
  }
}

}  // namespace kinopath::detail
