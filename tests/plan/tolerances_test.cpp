#include <cmath>
#include <vector>

#include <kinopath/plan.hpp>
#include <kinopath/worlds/conversions.hpp>

#include "support/bodies.hpp"

namespace tolerances {

using support::rectangle;
using support::room_with;

/// Each reaches 0.3 m to its right at heading 0.
inline std::vector<Robot> every_kind_of_robot() {
  std::vector<Robot> all;
  for (Robot robot : {Robot{}, Robot{.turn_radius = 0.5}, Robot{.turn_radius = 0.5, .can_reverse = true},
                      Robot{.drive = Drive::differential}, Robot{.drive = Drive::forward_differential},
                      Robot{.drive = Drive::omnidirectional}}) {
    robot.radius = 0.3;
    all.push_back(robot);
    robot.radius = 0.05;
    robot.footprint = rectangle(0.15, 0.5, 0.5);
    all.push_back(robot);
  }
  return all;
}

/// Its wall ends at y = 0.5.
inline OccupancyGrid walled_hall() { return room_with(8, 4, {{{0, 0}, {8, 0.5}}}); }

/// How far the robot reaches into that wall.
inline double depth_in_wall(const Robot& robot, const Pose& pose) {
  double lowest = robot.footprint.empty() ? pose.y : infinity;
  for (const Point& vertex : robot.footprint)
    lowest = std::min(lowest, pose.y + vertex.x() * std::sin(pose.heading) + vertex.y() * std::cos(pose.heading));
  return 0.5 - lowest + robot.radius;
}

/// The most by which the depth along a path exceeds an earlier one.
inline double deepening_along(const Robot& robot, const PlanePath& path) {
  double least = infinity;
  double deepening = 0;
  for (const Pose& pose : dense_poses(path, 0.002)) {
    least = std::min(least, std::max(depth_in_wall(robot, pose), 0.0));
    deepening = std::max(deepening, depth_in_wall(robot, pose) - least);
  }
  return deepening;
}

/// Calls `check(planner)` for every kind of robot, on the hall's cells and among its polygons.
inline void for_every_planner(const auto& check) {
  for (const Robot& robot : every_kind_of_robot()) {
    CAPTURE(robot.drive, robot.turn_radius, robot.can_reverse, robot.footprint.size());
    check(Planner{walled_hall(), robot});
    check(Planner{to_polygons(walled_hall()), robot});
  }
}

}  // namespace tolerances

TEST_CASE("A goal that is too near a wall moves by little, and an easy one not at all") {
  using namespace tolerances;
  for_every_planner([](auto planner) {
    const PlanOptions options{.goal_tolerance = {0.25, 0.2}};
    CHECK(planner.plan({1, 3, 0}, {7, 0.78, 0}).status == Status::goal_blocked);
    const auto moved = planner.plan({1, 3, 0}, {7, 0.78, 0}, options);
    REQUIRE(moved);
    CHECK(deepening_along(planner.robot(), *moved) < 1e-9);
    // A body that rolls needs room to swing its nose in.
    const bool can_arrive_flush = planner.robot().footprint.empty() || !planner.robot().has_heading();
    CHECK(std::hypot(moved->goal().x - 7, moved->goal().y - 0.78) < (can_arrive_flush ? 0.021 : 0.2));

    const Pose easy{6, 2.5, planner.robot().has_heading() ? 1.0 : 0.0};
    CHECK(planner.plan({1, 2, 0}, easy, options)->moves() == planner.plan({1, 2, 0}, easy)->moves());
    const auto deep = planner.plan({1, 3, 0}, {7, 0.3, 0}, options);
    CHECK(deep.status == Status::goal_blocked);
    CHECK(deep.reason.text.ends_with("within the goal tolerance"));
  });
}

TEST_CASE("A robot that is almost at its goal makes no manoeuvre") {
  using namespace tolerances;
  for_every_planner([](auto planner) {
    const PlanOptions options{.goal_tolerance = {0.05, 0.1}};
    CHECK(planner.plan({4.001, 2, 0}, {4, 2, 0}, options)->length() < 0.002);
    for (const Pose& start : {Pose{4, 2.02, 0.01}, Pose{3.8, 2.03, 0.05}, Pose{7.4, 2.01, 0}}) {
      const Pose goal{start.x > 7 ? 7.39 : 4, 2, 0};  // The last has no room for a loop.
      const auto path = planner.plan(start, goal, options);
      REQUIRE(path);
      CHECK(path->length() < 0.25);
      CHECK(support::Wheelwork{dense_poses(*path, 0.01)}.cusps == 0);
      CHECK((path->goal().position() - goal.position()).norm() <= 0.05);
      if (planner.robot().has_heading()) CHECK(std::abs(path->goal().heading) <= 0.1);
    }
  });
}

TEST_CASE("A tolerance reaches out of a pocket, and no_path needs a proof for all of it") {
  const OccupancyGrid pen = support::room_with(8, 4, {{{5, 0}, {5.1, 4}}});
  Planner planner{pen, {.radius = 0.1}};
  CHECK_THAT(planner.plan({1, 2}, {5.3, 2}, {.goal_tolerance = {0.7}})->goal().x, near(4.8, 0.11));
  CHECK(planner.plan({1, 2}, {7, 2}, {.goal_tolerance = {0.7}}).status == Status::no_path);
  CHECK(planner.plan({1, 2}, {5.3, 2}, {.goal_tolerance = {0.401}}).status != Status::no_path);

  const OccupancyGrid fence = support::room_with(8, 4, {{{5, 0}, {5.1, 3}}});
  const Robot base{.radius = 0.1, .drive = Drive::differential};
  CHECK_THAT(plan(fence, base, {4, 2, 0}, {5.3, 2, 0}, {.goal_tolerance = {0.7}})->goal().x, near(5.3));

  // A forward car cannot arrive with its back to a wall, but it can a little way off.
  const Robot car{.radius = 0.2, .turn_radius = 0.5};
  CHECK_FALSE(plan(fence, car, {3, 2, pi}, {0.4, 2, 0}));
  CHECK(plan(fence, car, {3, 2, pi}, {0.4, 2, 0}, {.goal_tolerance = {0.4, 0.1}}));
}

TEST_CASE("A start inside a margin is led out, and the result says which stretch is not free") {
  using namespace tolerances;
  for_every_planner([](auto planner) {
    const Robot& robot = planner.robot();
    const PlanOptions options{.start_tolerance = 0.05};
    CHECK(planner.plan({1, 0.77, 0}, {7, 2, 0}).status == Status::start_blocked);
    const auto path = planner.plan({1, 0.77, 0}, {7, 2, 0}, options);
    REQUIRE(path);
    CHECK(path->start().position() == Point{1, 0.77});
    CHECK(path.escape > 0.029);
    CHECK(path.escape < 1.5);
    CHECK_FALSE(planner.first_collision(path->part(path.escape, infinity)));
    const bool must_swing_tail =
        !robot.footprint.empty() && robot.has_heading() && robot.drive != Drive::omnidirectional;
    CHECK(deepening_along(robot, *path) < (must_swing_tail ? 0.01 : 1e-9));

    CHECK(planner.plan({1, 2, 0}, {7, 2, 0}, options).escape == 0);
    const auto deep = planner.plan({1, 0.74, 0}, {7, 2, 0}, options);
    CHECK(deep.status == Status::start_blocked);
    CHECK(deep.reason.text.ends_with("deeper than the start tolerance"));
  });
}

TEST_CASE("A forward car that heads into a margin goes no deeper than it must, nor than its tolerance") {
  using namespace tolerances;
  const Robot car{.radius = 0.3, .turn_radius = 0.5};
  Planner planner{walled_hall(), car};
  const double dip = 0.5 * (1 - std::cos(0.3));
  for (const double y : {0.79, 0.81}) {
    const auto path = planner.plan({1, y, -0.3}, {7, 2, 0}, {.start_tolerance = 0.05});
    REQUIRE(path);
    CHECK(deepening_along(car, *path) < dip + 1e-6);
    CHECK_FALSE(planner.first_collision(path->part(path.escape, infinity)));
    CHECK_FALSE(planner.plan({1, y, -0.3}, {7, 2, 0}, {.start_tolerance = 0.8 - y + dip - 0.002}));
  }
}

TEST_CASE("No start tolerance leads through a wall") {
  const OccupancyGrid rooms = support::room_with(8, 4, {{{4, 0}, {4.05, 4}}});
  const PlanOptions wide{.start_tolerance = 1};
  CHECK_FALSE(plan(rooms, {.turn_radius = 1}, {3.99, 2, 0}, {7, 2, 0}, wide));
  CHECK_FALSE(plan(rooms, {.radius = 0.1}, {3.95, 2}, {7, 2}, wide));
  CHECK_THAT(plan(rooms, {}, {4.01, 2}, {1, 2}, wide)->length(), near(3.01, 0.01));

  const Robot long_base{.footprint = support::rectangle(0.5, 0.5, 0.4), .drive = Drive::differential};
  CHECK(plan(rooms, long_base, {4, 2, 0}, {7, 2, 0}, {.start_tolerance = 0.05}).status == Status::start_blocked);
}

TEST_CASE("A tolerance that makes no sense is refused by name") {
  Planner planner{support::walled_room(), {}};
  CHECK_REFUSED("goal_tolerance.distance", planner.plan({1, 1}, {2, 2}, {.goal_tolerance = {-1}}));
  CHECK_REFUSED("goal_tolerance.heading", planner.plan({1, 1}, {2, 2}, {.goal_tolerance = {1, infinity}}));
  CHECK_REFUSED("start_tolerance", planner.plan({1, 1}, {2, 2}, {.start_tolerance = std::nan("")}));
  CHECK(planner.plan({1, 1}, {5, 2}, {.goal_tolerance = {1e300, 1e300}, .start_tolerance = 1e300}).status !=
        Status::no_path);
  CHECK(planner.plan({1, 1}, {2, 2}, {.goal_tolerance = {1e-300}, .start_tolerance = 1e-300}));
}
