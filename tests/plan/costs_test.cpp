// Costmaps, and clearance for the whole body.

#include <cmath>
#include <vector>

#include <kinopath/grids/grid_search.hpp>
#include <kinopath/plan.hpp>
#include <kinopath/worlds/conversions.hpp>

#include "support/bodies.hpp"

namespace costed_maps {

using support::rectangle;
using support::room_with;

/// With this weight, a metre costs 1 and the cell's value, which is what a `CellGraph` can be given.
constexpr PlannerOptions costmap{.grid = {.occupied_from = 100}, .cost_weight = 100};

/// By many small steps.
inline double cost_over(const OccupancyGrid& grid, const PlanePath& path) {
  constexpr int steps = 20'000;
  double sum = 0;
  for (int i = 0; i < steps; ++i)
    sum += 1 + grid.at(grid.layout().cell_at(path.at(path.length() * (i + 0.5) / steps).position()).value());
  return sum * path.length() / steps;
}

/// Hills, or in every other map, noise with thin ridges.
inline OccupancyGrid some_costmap(Random& random, bool is_smooth) {
  OccupancyGrid grid{GridLayout{70, 50, 0.1, support::random_pose(random, 9)}};
  const Pose wave = support::random_pose(random, 0.3);
  for (int y = 0; y < 50; ++y) {
    for (int x = 0; x < 70; ++x) {
      const double hill = 5 * std::sin(wave.x * x + wave.heading) * std::cos(wave.y * y) + 4;
      const double noise = x % 17 == 8 && y % 13 != 0 ? 99 : random.uniform(0, 4);
      grid.set({x, y}, static_cast<Occupancy>(std::max(is_smooth ? hill : noise, 0.0)));
    }
  }
  return grid;
}

}  // namespace costed_maps

TEST_CASE("A costed path is no dearer than Dijkstra's route over the cells") {
  using namespace costed_maps;
  Random random;
  for (int trial = 0; trial < 8; ++trial) {
    CAPTURE(trial);
    const OccupancyGrid grid = some_costmap(random, trial % 2 == 0);
    std::vector<std::uint8_t> rates;
    for (const Occupancy value : grid.cells()) rates.push_back(static_cast<std::uint8_t>(1 + value));
    const Cell start{2, static_cast<int>(random.index(50))};
    const Cell goal{66, static_cast<int>(random.index(50))};
    const double least =
        0.1 * GridSearch{CellGraph{OccupancyGrid{grid.layout()}, {.costs = rates}}}.dijkstra(start, goal)->cost;
    const auto path = plan(grid, {}, grid.layout().centre_of(start), grid.layout().centre_of(goal), {}, costmap);
    CHECK(cost_over(grid, *path) < least);
  }
}

TEST_CASE("Every drive crosses a cheap band, and goes round a dear one") {
  using namespace costed_maps;
  const Ring box = rectangle(0.2, 0.3, 0.3);
  for (const Robot& robot : {Robot{.radius = 0.2}, Robot{.footprint = box}, Robot{.radius = 0.2, .turn_radius = 0.5},
                             Robot{.turn_radius = 0.5, .can_reverse = true, .footprint = box},
                             Robot{.footprint = box, .drive = Drive::differential},
                             Robot{.footprint = box, .drive = Drive::omnidirectional}}) {
    CAPTURE(robot.drive, robot.turn_radius, robot.footprint.size());
    OccupancyGrid hall{GridLayout{80, 50, 0.1}};
    hall.fill({{3, 0}, {5, 3.5}}, 2);
    Planner planner{hall, robot, {.grid = {.occupied_from = 100}, .cost_weight = 5}};
    CHECK_THAT(planner.plan({1, 1, 0}, {7, 1, 0})->length(), near(6, 1e-6));
    CHECK_THAT(planner.cost_per_metre({4, 1, 0}), near(1.1));
    hall.fill({{3, 0}, {5, 3.5}}, 60);
    planner.update(hall);
    const auto detour = planner.plan({1, 1, 0}, {7, 1, 0});
    CHECK(detour->length() < 1.06 * (2 + 2 * std::hypot(2, 2.5)));
    CHECK(cost_over(hall, *detour) < detour->length() + 60 * 0.1);  // It may nick a corner.
    CHECK(plan(hall, robot, {4, 1, 0}, {7, 1, 0}, {}, {.grid = {.occupied_from = 60}}).status == Status::start_blocked);
  }
}

TEST_CASE("Clearance counts for the whole body") {
  using namespace costed_maps;
  const OccupancyGrid elbow = room_with(6, 6, {{{0, 1.2}, {4, 6}}, {{5.2, 0}, {6, 6}}});
  const support::Shape walls = support::obstacles_of(elbow);
  const Robot car{.turn_radius = 0.5, .footprint = rectangle(0.2, 0.9, 0.5)};
  const auto room_on = [&](const auto& map, const Robot& robot) {
    const auto path = plan(map, robot, {0.8, 0.6, 0}, {4.6, 4.6, pi / 2}, {}, {.preferred_clearance = 0.4});
    return support::least_room(walls, robot, dense_poses(*path, 0.02));
  };
  CHECK(room_on(elbow, car) > 0.12);
  CHECK(room_on(to_polygons(elbow), {.footprint = car.footprint, .drive = Drive::differential}) > 0.12);

  const Planner planner{room_with(6, 6, {}), car, {.preferred_clearance = 0.4}};
  CHECK(planner.cost_per_metre({1, 3, 0}) == 1);
  CHECK(planner.cost_per_metre({1, 3, pi}) > 3);
}

TEST_CASE("For clearance a robot takes a wide gap that is near, and a tight door if there is no other") {
  using namespace costed_maps;
  const auto check_map = [](const auto& two_gaps, const auto& one_gap) {
    const PlannerOptions wary{.preferred_clearance = 0.5};
    CHECK(bounds_of(*plan(two_gaps, {.radius = 0.2}, {1, 2}, {9, 2}, {}, wary)).max.y() > 3.65);
    CHECK(plan(one_gap, {.radius = 0.2}, {1, 2}, {9, 2}, {}, wary)->length() < 8.1);
  };
  const OccupancyGrid two_gaps = room_with(10, 6, {{{4.5, 0}, {5.5, 1.8}}, {{4.5, 2.25}, {5.5, 3}}});
  const OccupancyGrid one_gap = room_with(10, 6, {{{4.5, 0}, {5.5, 1.8}}, {{4.5, 2.25}, {5.5, 6}}});
  check_map(two_gaps, one_gap);
  check_map(to_polygons(two_gaps), to_polygons(one_gap));
}

TEST_CASE("A cost that makes no sense is refused by name") {
  const OccupancyGrid room = support::walled_room();
  CHECK_REFUSED("cost_weight must be", Planner{room, {}, {.grid = {.occupied_from = 50}, .cost_weight = -1}});
  CHECK_REFUSED("cost_weight needs grid.occupied_from", Planner{room, {}, {.cost_weight = 1}});
  CHECK_REFUSED("cost_weight is for a grid", Planner{to_polygons(room), {}, {.cost_weight = 1}});
  CHECK_REFUSED("occupied_from must be from 1 to 100", Planner{room, {}, {.grid = {.occupied_from = 0}}});
  CHECK_REFUSED("occupied_from", DiscChecker{room, 0, {.occupied_from = 253}});
  for (const double clearance : {1e-300, 1e3, 1e300})
    CHECK(plan(room, {}, {1, 1}, {9, 1}, {}, {.preferred_clearance = clearance}));
}
