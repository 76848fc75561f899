#include <algorithm>
#include <cmath>
#include <vector>

#include <kinopath/plan.hpp>

#include "support/geos.hpp"
#include "support/plane.hpp"

namespace {

const std::vector<Robot> robots{
    {.radius = 0.2}, {.radius = 0.2, .turn_radius = 0.5}, {.radius = 0.2, .turn_radius = 0.5, .can_reverse = true}};

void check_path(const OccupancyGrid& grid, const Robot& robot, const PlanePath& path, const Pose& start,
                const Pose& goal) {
  CHECK(support::worst_gap(path.motions(), start, goal, robot.turn_radius) < 1e-7);
  CHECK(support::least_clearance(grid, path.motions(), 0.005, robot.radius + 0.01) > robot.radius);
  CHECK(
      (robot.can_reverse || std::ranges::all_of(path.motions(), [](const Piece& piece) { return piece.travel >= 0; })));
}

double distance_to(const Point& point, const PlanePath& path) {
  double least = infinity;
  for (const Pose& pose : path.waypoints()) least = std::min(least, (pose.position() - point).norm());
  return least;
}

}  // namespace

TEST_CASE("On random maps every solved path is free and a straight run is straight") {
  Random random;
  int solved = 0;
  int straight = 0;
  for (std::size_t trial = 0; trial < 30; ++trial) {
    const GridLayout layout{140, 110, 0.1, support::random_pose(random, 20)};
    const OccupancyGrid grid = support::random_grid(random, layout, 35, 12);
    const Robot& robot = robots[trial % 3];
    Planner planner{grid, robot};
    for (int query = 0; query < 10; ++query) {
      const auto point = [&] { return layout.to_world({random.uniform(10, 130), random.uniform(10, 100)}); };
      const Piece line = Segment<2>{point(), point()}.pieces()[0];
      const Pose goal{line.end().x, line.end().y, query % 2 == 0 ? line.start.heading : random.uniform(-pi, pi)};
      const auto path = planner.plan(line.start, goal, {.budget = {.iterations = 5000}});
      if (!path) continue;
      ++solved;
      check_path(grid, robot, *path, line.start, goal);
      if (query % 2 != 0 || support::least_clearance(grid, line.pieces(), 0.005, 0.3) < 0.21) continue;
      ++straight;
      CHECK_THAT(path->length(), near(line.length()));
      for (const Piece& piece : path->motions()) CHECK(std::abs(piece.curvature * piece.travel) < 1e-9);
    }
  }
  CHECK(solved > 150);
  CHECK(straight > 10);
}

TEST_CASE("The default planner is near the shortest way round a wall") {
  const OccupancyGrid room = support::walled_room();
  for (const Robot& robot : robots) {
    const double length = plan(room, robot, {1, 1}, {9, 1})->length();
    CHECK(length > support::shortest_in_walled_room(0.2));
    CHECK(length < 1.005 * support::shortest_in_walled_room(0.2));
  }
}

TEST_CASE("A door barely wider than the robot is taken and a narrower one is proved shut") {
  for (const double width : {0.4, 0.5}) {
    OccupancyGrid room = support::walled_room();
    room.fill({{4.9, 2}, {5.1, 2 + width}}, free_cell);
    for (Robot robot : robots) {
      robot.radius = width / 2 - 0.003;
      const auto path = plan(room, robot, {1, 1, 0}, {9, 1, 0});
      REQUIRE(path);
      CHECK(path->length() < 8.6);
      check_path(room, robot, *path, {1, 1, 0}, {9, 1, 0});
    }
    room.fill({{4.9, 7}, {5.1, 10}}, occupied_cell);
    CHECK(plan(room, {.radius = 0.4, .turn_radius = 1}, {1, 1}, {9, 1}).status == Status::no_path);
  }
}

TEST_CASE("Via points are passed with free headings") {
  const OccupancyGrid room = support::walled_room();
  const std::vector<Waypoint> via{{2, 8}, {8, 3}, {9.7, 5}, {8, 8}};
  for (const Robot& robot : robots) {
    const auto path = plan(room, robot, {1, 1, 0}, {7, 1, 0}, {.via = via});
    REQUIRE(path);
    check_path(room, robot, *path, {1, 1, 0}, {7, 1, 0});
    for (const Waypoint& point : via) CHECK(distance_to(point.position, *path) < 1e-8);
    CHECK(path->length() < 31.5);
  }
  CHECK_REFUSED("via point 1 at (5, 3)", plan(room, {}, {1, 1}, {2, 2}, {.via = {{3, 3}, {5, 3}}}));
}

TEST_CASE("A preference for clearance keeps to the middle of a corridor") {
  OccupancyGrid corner{GridLayout{200, 200, 0.05}};
  corner.fill({{0, 2}, {8, 10}}, occupied_cell);
  for (const Robot& robot : robots) {
    const auto path = Planner{corner, robot, {.preferred_clearance = 1}}.plan({1, 1, 0}, {9, 9, pi / 2});
    check_path(corner, robot, *path, {1, 1, 0}, {9, 9, pi / 2});
    CHECK(support::least_clearance(corner, path->motions(), 0.02, 2) > 0.85);
    CHECK(path->length() < 16);
  }
}

TEST_CASE("A changed map shows where a path collides and gives a new one") {
  OccupancyGrid room = support::walled_room();
  Planner planner{room, robots[1]};
  const auto set = [&](int first_row, int end_row, Occupancy value) {
    std::vector<CellChange> changes;
    detail::Window{49, first_row, 51, end_row}.for_each([&](int x, int y) {
      changes.push_back({{x, y}, value});
      room.set({x, y}, value);
    });
    planner.update(changes);
  };
  const PlanePath across = *planner.plan({1, 8, 0}, {9, 8, 0});
  CHECK_FALSE(planner.first_collision(across));
  set(70, 100, occupied_cell);
  CHECK_THAT(planner.first_collision(across).value_or(0), near(3.7, 1e-6));
  CHECK(planner.plan({1, 8, 0}, {9, 8, 0}).status == Status::no_path);
  set(20, 30, free_cell);
  const auto path = planner.plan({1, 8, 0}, {9, 8, 0});
  check_path(room, robots[1], *path, {1, 8, 0}, {9, 8, 0});
  CHECK(path->length() == plan(room, robots[1], {1, 8, 0}, {9, 8, 0})->length());
}

TEST_CASE("An answer does not depend on the queries before it") {
  Random random;
  for (int trial = 0; trial < 12; ++trial) {
    const OccupancyGrid grid = support::random_grid(random, GridLayout{60, 60, 0.1}, 130, 2);
    const Robot robot{.radius = random.uniform(0.09, 0.15)};  // Many gaps are a squeeze.
    Planner kept{grid, robot};
    for (int query = 0; query < 25; ++query) {
      const Point start{random.uniform(0, 6), random.uniform(0, 6)};
      const Point goal{random.uniform(0, 6), random.uniform(0, 6)};
      const auto later = kept.plan(start, goal, {.budget = {.iterations = 100}});
      const auto first = plan(grid, robot, start, goal, {.budget = {.iterations = 100}});
      REQUIRE(later.status == first.status);
      if (first) CHECK(later->motions() == first->motions());
    }
  }
}

TEST_CASE("The one call takes the options of a planner, and is cancelled while it prepares") {
  const OccupancyGrid unseen{GridLayout{50, 50, 0.1}, unknown_cell};
  CHECK(plan(unseen, {}, {1, 1}, {4, 1}).status == Status::start_blocked);
  CHECK(plan(unseen, {}, {1, 1}, {4, 1}, {}, {.grid = {.unknown = Unknown::free}})->length() == 3);

  const std::atomic<bool> cancel = true;
  CHECK(plan(unseen, {}, {1, 1}, {4, 1}, {.budget = {.cancel = &cancel}}).status == Status::cancelled);
  CHECK_FALSE(DiscChecker{unseen, 0}.is_free(Point{1, 1}));  // Outside the call, nothing is abandoned.
}

TEST_CASE("A rectangular car parks between two others") {
  OccupancyGrid street{GridLayout{400, 140, 0.05}};
  const std::vector<Box<2>> cars{{{2, 0.2}, {6.5, 2}}, {{12.3, 0.2}, {16.8, 2}}};
  std::vector<Polygon> obstacles;
  for (const Box<2>& car : cars) {
    street.fill(car, occupied_cell);
    obstacles.push_back({ring_of(car)});
  }
  const Robot car{
      .turn_radius = 4, .can_reverse = true, .footprint = {{-0.9, -0.9}, {3.5, -0.9}, {3.5, 0.9}, {-0.9, 0.9}}};
  const auto path = plan(street, car, {3, 4, 0}, {8, 1.15, 0});
  REQUIRE(path);
  CHECK(support::worst_gap(path->motions(), {3, 4, 0}, {8, 1.15, 0}, 4) < 1e-7);
  const support::Shape parked{obstacles};
  for (const Pose& pose : support::poses_along(path->motions(), 0.01)) {
    const Ring body = placed(car.footprint, pose);
    REQUIRE((!parked.intersects(support::Shape{Polygon{body}}) && bounds_of(body).min.y() > 0));
  }
  CHECK(plan(street, car, {8, 1.15, 1.5}, {3, 4, 0}).status == Status::solved);
  CHECK(plan(street, car, {3, 4, 0}, {10, 1.15, 0}).status == Status::goal_blocked);
}

TEST_CASE("Among polygons every vehicle gets the way round a wall that it gets on the grid") {
  const OccupancyGrid room = support::walled_room();
  const PolygonMap polygons{{{ring_of({{4.9, 0}, {5.1, 7}})}}, {.bounds = room.bounds()}};
  for (Robot robot : robots) {
    const auto path = plan(polygons, robot, {1, 1}, {9, 1});
    CHECK_THAT(path->length(), near(support::shortest_in_walled_room(0.2), robot.turn_radius > 0 ? 0.07 : 0.005));
    CHECK(support::least_clearance(room, path->motions(), 0.005, 0.3) > 0.2 - 1e-9);
    robot.footprint = ring_of({{-0.2, -0.3}, {0.6, 0.3}});
    CHECK_FALSE(Planner{polygons, robot}.first_collision(*plan(polygons, robot, {1, 1}, {8, 2})));
  }
}
