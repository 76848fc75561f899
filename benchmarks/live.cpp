// What a robot in service waits for: preparation, the first query, updates and replanning.

#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <vector>

#include <kinopath/plan.hpp>
#include <kinopath/worlds/disc_checker.hpp>

#include "map_queries.hpp"
#include "ompl_unit.hpp"

namespace live_bench {

using GridPlanner = kp::Planner<kp::OccupancyGrid>;

const kp::Robot car{.radius = bench::robot_radius, .turn_radius = bench::turn_radius};
constexpr int runs = 7;

/// Five squares of 0.2 m, spread along a path.
std::vector<kp::CellChange> obstacles_on(const kp::PlanePath& path, const kp::OccupancyGrid& grid) {
  constexpr int count = 5;
  const int side = static_cast<int>(std::lround(0.2 / grid.layout().resolution()));
  std::vector<kp::CellChange> changes;
  for (int i = 1; i <= count; ++i) {
    const kp::Cell corner = grid.layout().cell_at(path.at(path.length() * i / (count + 1)).position()).value();
    for (int j = 0; j < side * side; ++j) changes.push_back({{corner.x + j % side, corner.y + j / side}});
  }
  return changes;
}

struct UpdateTimes {
  double marking;
  double with_tiles;  ///< Until the checker has answered at every new obstacle, which refills the tiles there.
  double whole_map;
};

UpdateTimes time_updates(GridPlanner& planner, const kp::OccupancyGrid& grid, const kp::PlanePath& path) {
  const std::vector<kp::CellChange> obstacles = obstacles_on(path, grid);
  kp::OccupancyGrid changed = grid;
  for (const auto& [cell, value] : obstacles) changed.set(cell, value);
  const auto check_obstacles = [&] {
    for (const auto& [cell, value] : obstacles) bench::keep(planner.checker().is_free(grid.layout().centre_of(cell)));
  };
  std::array<std::vector<double>, 3> times;
  for (int run = 0; run < runs; ++run) {
    check_obstacles();
    times[0].push_back(bench::seconds_of([&] { planner.update(obstacles); }));
    times[1].push_back(times[0].back() + bench::seconds_of(check_obstacles));
    planner.update(grid);
    times[2].push_back(bench::seconds_of([&] { planner.update(changed); }));
    planner.update(grid);
  }
  return {bench::median(times[0]), bench::median(times[1]), bench::median(times[2])};
}

struct Times {
  double cells;
  double preparation;
  double first_query;
  double second_query;
  UpdateTimes updates;
};

Times time_planner(const kp::OccupancyGrid& grid, const kp::Pose& start, const kp::Pose& goal) {
  const kp::detail::Stopwatch stopwatch;
  GridPlanner planner{grid, car};
  const double preparation = stopwatch.seconds();
  const auto first = planner.plan(start, goal);
  const auto second = planner.plan(start, goal);
  return {static_cast<double>(grid.layout().size()), preparation, first.statistics.seconds, second.statistics.seconds,
          time_updates(planner, grid, *first)};
}

/// A hall of 500 m by 500 m, with a shelf of 1 m by 8 m in every 4 m by 10 m.
kp::OccupancyGrid huge_hall() {
  kp::OccupancyGrid grid{kp::GridLayout{10'000, 10'000, 0.05}};
  for (int y = 0; y < 500; y += 10) {
    for (int x = 0; x < 500; x += 4) grid.fill({{x + 1, y + 1}, {x + 2, y + 9}}, kp::occupied_cell);
  }
  return grid;
}

void print_times(const std::string& name, const Times& times, double unit) {
  const auto units = [&](double seconds) { return bench::figure(seconds / unit, 2); };
  bench::row({name, bench::figure(times.cells / 1e6, 2), units(times.preparation), units(times.first_query),
              units(times.preparation + times.first_query), units(times.second_query), units(times.updates.marking),
              units(times.updates.with_tiles), units(times.updates.whole_map)});
}

/// Each query with clearance, and then from noisy poses along its path without.
void print_queries(const std::vector<bench::MapQueries>& maps, double unit) {
  constexpr int replans = 15;
  std::vector<double> with_clearance;
  std::vector<double> rooms;
  std::vector<double> noisy;
  int failures = 0;
  kp::Random random;
  const auto jitter = [&] { return random.uniform(-0.02, 0.02); };
  for (const auto& map : maps) {
    const kp::OccupancyGrid grid = map.read();
    GridPlanner wary{grid, car, {.preferred_clearance = 0.5}};
    GridPlanner plain{grid, car};
    wary.prepare();
    plain.prepare();
    for (const auto& query : map.queries) {
      const auto wide = wary.plan(query.start, query.goal);
      with_clearance.push_back(wide.statistics.seconds / unit);
      double& room = rooms.emplace_back(kp::infinity);
      for (const kp::Pose& pose : kp::dense_poses(*wide, 0.02)) room = std::min(room, wary.checker().clearance(pose));

      const kp::PlanePath path = *plain.plan(query.start, query.goal);
      for (int i = 0; i < replans; ++i) {
        const double behind = path.length() * i / (replans - 1);
        const kp::Pose pose = path.at(behind);
        const auto again = plain.plan({pose.x + jitter(), pose.y + jitter(), pose.heading + jitter()}, query.goal,
                                      {.goal_tolerance = {0.1, 0.2}, .start_tolerance = 0.05});
        noisy.push_back(again.statistics.seconds / unit);
        if (!again || again->length() > path.length() - behind + 0.5) ++failures;
      }
    }
  }
  bench::note("With 0.5 m of clearance, the 27 queries take a median of " +
              bench::figure(bench::median(with_clearance), 2) + " units and at worst " +
              bench::figure(std::ranges::max(with_clearance), 2) + ", and keep a median of " +
              bench::figure(bench::median(rooms), 2) +
              " m.\nNav2's Hybrid-A* takes 50,000 and 2,700,000, and keeps 0.45 m. Of " + std::to_string(noisy.size()) +
              " replans from poses with 2 cm of noise, " + std::to_string(failures) +
              " fail or add a loop.\nThey take a median of " + bench::figure(bench::median(noisy), 2) + " units.");
}

/// As an inflation layer does: costs that decay from the inscribed radius, out to 0.55 m.
kp::OccupancyGrid inflated(kp::OccupancyGrid grid) {
  const kp::DiscChecker checker{grid, car.radius};
  for (int y = 0; y < grid.layout().height(); ++y) {
    for (int x = 0; x < grid.layout().width(); ++x) {
      const double room = checker.clearance_estimate(grid.layout().centre_of({x, y}));
      if (grid.at({x, y}) != kp::free_cell || room > 0.55 - car.radius) continue;
      grid.set({x, y}, static_cast<kp::Occupancy>(99 * std::exp(-3 * std::max(room, 0.0))));
    }
  }
  return grid;
}

void print_costmap_queries(const std::vector<bench::MapQueries>& maps, double unit) {
  std::vector<double> times;
  for (const auto& map : maps) {
    GridPlanner planner{inflated(map.read()), car, {.grid = {.occupied_from = 100}, .cost_weight = 2}};
    planner.prepare();
    for (const auto& query : map.queries)
      times.push_back(planner.plan(query.start, query.goal).statistics.seconds / unit);
  }
  bench::note("On the same maps as inflated costmaps, with a weight of 2, the 27 queries take a median of " +
              bench::figure(bench::median(times), 2) + " units and at worst " +
              bench::figure(std::ranges::max(times), 2) + ".");
}

}  // namespace live_bench

int main() {
  bench::section(
      "A live robot",
      "`scripts/bench live`. A car of radius 0.2 m that turns at 0.5 m, with a new planner for each map. Times are in "
      "units.\nThe first query fills the tiles that it needs. The update marks five squares of 0.2 m on the path, and "
      "is then timed\nuntil the checker has answered at each, and when it is found in a whole new map.\n\n"
      "Nav2 is not run here. Its quoted figures on these maps are 4,400 to 500,000 units for preparing a costmap, a "
      "median of\n50,000 for a query, and 160 to 4,000 for five small obstacles.");
  const double unit = bench::ompl_unit();
  const auto maps = bench::map_queries();
  bench::table({"map", "million cells", "preparation", "first query", "both", "the same query again", "five obstacles",
                "and their tiles", "in a whole map"});
  for (const auto& map : maps) {
    const auto measure = [&] {
      return live_bench::time_planner(map.read(), map.queries[0].start, map.queries[0].goal);
    };
    live_bench::print_times(map.file.substr(0, map.file.find('/')), bench::isolated(measure).value, unit);
  }
  const kp::Pose start{251, 245, kp::pi / 2};
  const kp::Pose goal{271, 265, kp::pi / 2};
  live_bench::print_times(
      "10,000 by 10,000",
      bench::isolated([&] { return live_bench::time_planner(live_bench::huge_hall(), start, goal); }).value, unit);
  const auto [length, megabytes] =
      bench::isolated([&] { return kp::plan(live_bench::huge_hall(), live_bench::car, start, goal)->length(); });
  bench::note("The last is a hall of shelves with a path of " + bench::figure(length, 2) +
              " m. With the map itself, its first query peaks at " + bench::memory(megabytes) + ".");
  live_bench::print_queries(maps, unit);
  live_bench::print_costmap_queries(maps, unit);
}
