#include <algorithm>
#include <cstddef>
#include <string>
#include <vector>

#include <kinopath/io/moving_ai.hpp>
#include <kinopath/io/ros_map.hpp>
#include <kinopath/io/wkt.hpp>
#include <kinopath/multiagent/floor_fleet.hpp>
#include <kinopath/plan.hpp>

#include "harness.hpp"

namespace {

constexpr double floor_robot_radius = 0.3;

/// Random places a metre apart, each in sight of an earlier one, so that there are ways between them all.
std::vector<kp::Point> places_in_reach(const auto& checker, const kp::Box<2>& bounds, const kp::Point& first,
                                       std::size_t count) {
  constexpr std::size_t pool_size = 4000;
  kp::Random random;
  std::vector<kp::Point> pool{first};
  const auto is_joined = [&](const kp::Point& place) {
    const double sight = bounds.size().norm() / 20;
    return std::ranges::any_of(pool, [&](const kp::Point& other) {
      return (other - place).norm() < sight && checker.is_free(kp::Segment<2>{place, other});
    });
  };
  while (pool.size() < pool_size) {
    const double x = random.uniform(bounds.min.x(), bounds.max.x());
    const kp::Point place{x, random.uniform(bounds.min.y(), bounds.max.y())};
    if (checker.is_free(place) && is_joined(place)) pool.push_back(place);
  }
  std::vector<kp::Point> places;  // From the last, which are spread most evenly.
  for (; places.size() < count && !pool.empty(); pool.pop_back()) {
    const auto is_near = [&](const kp::Point& other) { return (other - pool.back()).norm() < 1; };
    if (std::ranges::none_of(places, is_near)) places.push_back(pool.back());
  }
  return places;
}

void floor_fleet_row(const std::string& name, const auto& map, const std::vector<kp::Point>& places) {
  std::vector<kp::FloorTask> tasks;  // Each goal is another robot's start.
  for (std::size_t i = 0; i < places.size(); ++i) tasks.push_back({places[i], places[(i + 1) % places.size()]});
  kp::Planner planner{map, {.radius = floor_robot_radius}};
  double alone = 0;
  for (const auto& [start, goal] : tasks) alone += planner.plan({start}, {goal})->length() + 1;

  std::vector<std::string> cells{'`' + name + '`', std::to_string(tasks.size())};
  for (const double seconds : {1.0, 5.0}) {
    const auto plan = kp::plan_floor_fleet(map, tasks, {.budget = {.seconds = seconds}, .radius = floor_robot_radius});
    cells.push_back(plan ? bench::figure(plan->sum_of_costs / alone) : "no plan");
    cells.push_back(bench::time(plan.statistics.seconds));
  }
  bench::row(cells);
}

void floor_fleet_rows(const std::string& name, const kp::OccupancyGrid& map, const kp::Point& inside,
                      const std::vector<std::size_t>& fleets) {
  const kp::DiscChecker checker{map, 1.2 * floor_robot_radius};
  for (const std::size_t robots : fleets)
    floor_fleet_row(name, map, places_in_reach(checker, map.bounds(), inside, robots));
}

}  // namespace

int main() {
  bench::section(
      "Fleets of round robots",
      "`plan_floor_fleet` on one core, for robots of radius 0.3 m at 1 m/s and 1 m/s². The starts are random and a "
      "metre "
      "apart, and each goal is another robot's start. The cost is the sum of the arrival times, over that of robots "
      "alone at full speed on the paths of `plan`. The time is that of the whole call, which ends early once it gains "
      "next to nothing.");
  bench::table({"map", "robots", "cost, given 1 s", "time", "cost, given 5 s", "time"});
  const auto ros_map = [](const std::string& file) { return kp::read_ros_map(bench::data("ros-maps/" + file), {}); };
  floor_fleet_rows("depot", ros_map("depot/depot.yaml"), {1.8, 8.1}, {20, 100});
  floor_fleet_rows("warehouse", ros_map("warehouse/warehouse.yaml"), {2.3, -0.7}, {100, 300});
  floor_fleet_rows("willow", ros_map("willow/willow-2010-02-18-0.10.yaml"), {32.6, 24.5}, {30, 100});
  floor_fleet_rows("room-32-32-4", kp::read_moving_ai_map(bench::data("mapf/room-32-32-4.map")), {2, 2}, {100, 200});
  const kp::PolygonMap arena{kp::read_wkt(bench::data("polygons/arena.wkt")), {.is_free_space = true}};
  const kp::PolygonChecker checker{arena, 1.2 * floor_robot_radius};
  floor_fleet_row("arena", arena, places_in_reach(checker, arena.bounds(), {7.3, 40.8}, 300));
}
