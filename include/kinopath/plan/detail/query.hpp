#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/plan/detail/car_mission.hpp>
#include <kinopath/plan/detail/terrain.hpp>

namespace kinopath::detail {

inline constexpr std::int64_t default_plan_iterations = 1'000'000;

[[nodiscard]] inline std::string name_of_stop(std::size_t stop, std::size_t stops) {
  return stop == 0 ? "the start" : stop + 1 == stops ? "the goal" : "via point " + std::to_string(stop - 1);
}

[[nodiscard]] inline std::vector<Waypoint> stops_of(const Waypoint& start, const std::vector<Waypoint>& via,
                                                    const Waypoint& goal) {
  std::vector<Waypoint> stops{start};
  for (const Waypoint& point : via) stops.push_back(point);
  stops.push_back(goal);
  for (std::size_t i = 0; i < stops.size(); ++i)
    require_waypoint(stops[i], [&] { return name_of_stop(i, stops.size()); });
  return stops;
}

/// With a range of headings, whether the robot has room at one of those that are tried.
[[nodiscard]] inline bool has_room(const AnyChecker& checker, const Robot& robot, const Waypoint& point) {
  if (robot.turn_radius == 0) return checker.is_free(point.position);
  const auto fits = [&](double heading) {
    return point.headings.contains(heading) && checker.is_free(Pose{point.position.x(), point.position.y(), heading});
  };
  for (int step = 0; step < 16; ++step) {
    if (fits(step * pi / 8)) return true;
  }
  return fits(point.headings.least) || fits(point.headings.greatest);
}

/// One query of the default planner: a guide from each stop to the next, and then the robot's own path along them.
template <class Map>
[[nodiscard]] Result<PlanePath> plan_on(Terrain<Map>& terrain, const std::vector<Waypoint>& stops, std::uint64_t seed,
                                        BudgetMeter& meter) {
  const auto failure = [&](Status status) {
    return Result<PlanePath>{.status = status, .statistics = meter.statistics(0)};
  };
  const Robot& robot = terrain.robot();
  for (std::size_t i = 1; i + 1 < stops.size(); ++i) {
    if (has_room(terrain.checker(), robot, stops[i])) continue;
    throw InputError{name_of_stop(i, stops.size()) + " at " + to_text(stops[i].position) +
                     " has no room for the robot"};
  }
  if (!has_room(terrain.checker(), robot, stops.front())) return failure(Status::start_blocked);
  if (!has_room(terrain.checker(), robot, stops.back())) return failure(Status::goal_blocked);

  Mission mission = terrain.mission(stops, seed);
  for (std::size_t i = 1; i < stops.size(); ++i) {
    auto guide = terrain.guide(stops[i - 1].position, stops[i].position, meter);
    if (guide.status == Status::no_path) return failure(Status::no_path);
    if (!guide && meter.is_spent()) return failure(meter.reason());
    mission.guides.push_back(std::move(guide.value).value_or(std::vector<Point>{}));
  }
  auto path = robot.turn_radius == 0 ? plan_holonomic(mission, meter)
              : robot.can_reverse    ? CarMission<ReedsSheppSpace>{mission, robot.turn_radius, meter}.plan()
                                     : CarMission<DubinsSpace>{mission, robot.turn_radius, meter}.plan();
  if (!path) return failure(meter.reason());
  return {Status::solved, std::move(path), true, meter.statistics(0)};
}

}  // namespace kinopath::detail
