#include <kinopath/sampling.hpp>
#include <kinopath/smoothing.hpp>
#include <kinopath/spaces.hpp>
#include <kinopath/worlds.hpp>

#include "support/plane.hpp"

TEST_CASE("Shortcuts bring a path near to the shortest") {
  const OccupancyGrid room = support::walled_room();
  const DiscChecker checker{room, 0.2};
  const EuclideanSpace plane{room.bounds()};
  const auto path = shortcut(plane, checker, *rrt_connect(plane, checker, {1, 1}, {9, 1}));
  CHECK(path.length() > support::shortest_in_walled_room(0.2));
  CHECK(path.length() < 1.005 * support::shortest_in_walled_room(0.2));
  CHECK(path.goal() == Point{9, 1});
}

TEST_CASE("Shortcuts keep a car's path joined and free") {
  const OccupancyGrid room = support::walled_room();
  const DiscChecker checker{room, 0.2};
  const DubinsSpace car{room.bounds(), {.turn_radius = 0.6}};
  for (std::uint64_t seed = 1; seed <= 10; ++seed) {
    const auto rough = *rrt_connect(car, checker, {1, 1, 0}, {9, 1, 0}, {.seed = seed});
    const auto path = shortcut(car, checker, rough, {.seed = seed});
    CHECK(path.length() < rough.length());
    CHECK(support::worst_gap(path.pieces(), {1, 1, 0}, {9, 1, 0}, 0.6) < 1e-7);
    CHECK(support::least_clearance(room, path.pieces(), 0.005, 0.3) > 0.2);
  }
}
