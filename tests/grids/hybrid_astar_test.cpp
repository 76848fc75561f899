#include <kinopath/grids.hpp>
#include <kinopath/spaces/function_checkers.hpp>
#include <kinopath/worlds.hpp>

#include "support/bodies.hpp"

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

TEST_CASE("Hybrid A* takes both bases through a door that they must turn for") {
  const OccupancyGrid rooms = support::room_with(8, 6, {{{3, 0}, {3.2, 2.6}}, {{3, 3.4}, {3.2, 6}}});
  const Robot robot{.footprint = support::rectangle(0.5, 0.5, 0.6)};
  const FootprintChecker checker{DiscChecker{rooms, 0}, robot.footprint};
  const auto poses_in = [&](const auto& space) {
    const std::vector<Pose> poses = dense_poses(*hybrid_astar(space, checker, {1, 1, pi / 2}, {6, 1, pi / 2}), 0.02);
    CHECK(support::least_room(support::obstacles_of(rooms), robot, poses) > 0);
    CHECK(support::gap(poses.back(), {6, 1, pi / 2}) < 1e-9);
    return poses;
  };
  const support::Wheelwork rolling{poses_in(DifferentialSpace{rooms.bounds(), {.can_reverse = false}})};
  CHECK(rolling.sideways + rolling.reverse < 1e-9);
  CHECK(support::Wheelwork{poses_in(OmnidirectionalSpace{rooms.bounds()})}.sideways > 1);
}

namespace {

/// Knows only a car's own curves.
struct CurvesOnlyChecker {
  DiscChecker disc;

  [[nodiscard]] bool is_free(const Pose& pose) const { return disc.is_free(pose); }
  [[nodiscard]] bool is_free(const DubinsCurve& curve) const { return disc.is_free(curve); }
};

struct CheckerWithClearance : CurvesOnlyChecker {
  [[nodiscard]] double clearance(const Point& point) const { return disc.clearance(point); }
};

}  // namespace

TEST_CASE("A user's own checker with a clearance gets hybrid A*'s obstacle heuristic") {
  const OccupancyGrid room = support::walled_room();
  const DubinsSpace car{room.bounds(), {.turn_radius = 0.6}};
  const DiscChecker disc{room, 0.2};
  const auto iterations_with = [&](const auto& checker) {
    const auto path = hybrid_astar(car, checker, {3, 1, 0}, {7, 1, 0});
    CHECK(support::least_clearance(room, path->pieces(), 0.005, 0.3) > 0.2);
    return path.statistics.iterations;
  };
  const std::int64_t guided = iterations_with(CheckerWithClearance{{disc}});
  CHECK(guided < 2 * iterations_with(disc));
  CHECK(iterations_with(ClearanceChecker{[&](const Pose& pose) { return disc.clearance(pose); }}) < 2 * guided);
  CHECK(5 * guided < iterations_with(CurvesOnlyChecker{disc}));
}
