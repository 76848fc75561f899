#include <kinopath/grids.hpp>
#include <kinopath/worlds.hpp>

#include "support/plane.hpp"

TEST_CASE("Hybrid A* takes a car round a wall by a short and free path") {
  const OccupancyGrid room = support::walled_room();
  const DiscChecker checker{room, 0.2};
  const auto path = hybrid_astar(DubinsSpace{room.bounds(), {.turn_radius = 0.6}}, checker, {1, 1, 1}, {9, 1, -1});
  REQUIRE(path);
  CHECK(path->length() < 1.06 * support::shortest_in_walled_room(0.2));
  CHECK(support::worst_gap(path->pieces(), {1, 1, 1}, {9, 1, -1}, 0.6) < 1e-8);
  CHECK(support::least_clearance(room, path->pieces(), 0.005, 0.3) > 0.2);
}

TEST_CASE("Penalties decide whether hybrid A* reverses") {
  const OccupancyGrid room = support::walled_room();
  const DiscChecker checker{room, 0.2};
  const ReedsSheppSpace car{room.bounds(), {.turn_radius = 0.5}};
  const auto metres_in_reverse = [&](const DrivingPenalties& penalties) {
    const auto path = hybrid_astar(car, checker, {2, 6, pi / 2}, {2, 2, pi / 2}, {.penalties = penalties});
    CHECK(support::worst_gap(path->pieces(), {2, 6, pi / 2}, {2, 2, pi / 2}, 0.5) < 1e-8);
    double sum = 0;
    for (const Piece& piece : path->pieces()) sum -= std::min(piece.travel, 0.0);
    return sum;
  };
  CHECK_THAT(metres_in_reverse({.reverse = 0, .cusp = 0}), near(4));
  CHECK(metres_in_reverse({.reverse = 5, .cusp = 20}) == 0);
  CHECK_REFUSED("penalties.cusp", metres_in_reverse({.cusp = -1}));
}

TEST_CASE("Hybrid A* gives up on a goal that a forward car cannot arrive at") {
  const OccupancyGrid room = support::walled_room();
  const auto path = hybrid_astar(DubinsSpace{room.bounds()}, DiscChecker{room, 0.2}, {2, 2, 0}, {0.3, 5, 0});
  CHECK(path.status == Status::budget_exhausted);
  CHECK(path.statistics.iterations < 100'000);
}
