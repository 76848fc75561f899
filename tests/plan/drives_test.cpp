#include <sstream>
#include <vector>

#include <kinopath/control.hpp>
#include <kinopath/curves/reeds_shepp.hpp>
#include <kinopath/plan.hpp>
#include <kinopath/spaces/dubins_space.hpp>
#include <kinopath/worlds/conversions.hpp>

#include "support/bodies.hpp"

namespace {

using support::rectangle;
using support::room_with;
using support::Wheelwork;

const Robot wide_base{.footprint = rectangle(0.5, 0.5, 0.6), .drive = Drive::differential};
const Robot small_car{.turn_radius = 0.5, .can_reverse = true, .footprint = rectangle(0.2, 0.4, 0.4)};

Wheelwork wheelwork_of(const Result<PlanePath>& path) { return Wheelwork{dense_poses(*path, 0.01)}; }

/// Convex or not, with the reference point inside or outside.
Ring star_shaped_footprint(Random& random) {
  const Point centre{random.uniform(-0.35, 0.35), random.uniform(-0.15, 0.15)};
  const std::size_t corners = 4 + random.index(4);
  Ring ring;
  for (std::size_t i = 0; i < corners; ++i) {
    const double angle = two_pi * (static_cast<double>(i) + random.uniform(0, 0.8)) / static_cast<double>(corners);
    ring.emplace_back(centre + random.uniform(0.08, 0.4) * Point{std::cos(angle), std::sin(angle)});
  }
  return ring;
}

void check_drive(const Robot& robot, const std::vector<Pose>& poses, const Pose& start, const Pose& goal) {
  const Wheelwork work{poses};
  const auto as_held = [&](const Pose& pose) { return robot.has_heading() ? pose : Pose{pose.x, pose.y, 0}; };
  CHECK(support::gap(poses.front(), as_held(start)) < 1e-6);
  CHECK(support::gap(poses.back(), as_held(goal)) < 1e-6);
  CHECK(work.widest_step < 0.02 + 1e-6);
  if (!robot.has_heading()) CHECK(work.turning == 0);
  if (robot.has_heading() && robot.drive != Drive::omnidirectional) CHECK(work.sideways < 1e-6);
  if (robot.turn_radius > 0) CHECK(work.tightest > 0.999 * robot.turn_radius);
  if (robot.drive == Drive::forward_differential || (robot.turn_radius > 0 && !robot.can_reverse))
    CHECK(work.reverse < 1e-6);
}

}  // namespace

TEST_CASE("Every solved path of a footprint passes an independent sweep, and obeys its drive") {
  const std::vector<Robot> drives{{},
                                  {.turn_radius = 0.4},
                                  {.turn_radius = 0.6, .can_reverse = true},
                                  {.drive = Drive::differential},
                                  {.drive = Drive::forward_differential},
                                  {.drive = Drive::omnidirectional}};
  Random random;
  std::vector<int> solved(drives.size());
  for (std::size_t trial = 0; trial < 4 * drives.size(); ++trial) {
    const GridLayout layout{60, 50, 0.1, support::random_pose(random, 5)};
    const OccupancyGrid grid = support::random_grid(random, layout, 14, 6);
    const support::Shape obstacles = support::obstacles_of(grid);
    Robot robot = drives[trial % drives.size()];
    robot.footprint = star_shaped_footprint(random);
    robot.radius = trial % 5 == 0 ? 0.03 : 0;
    Planner on_cells{grid, robot};
    Planner among_polygons{to_polygons(grid), robot};
    const auto some_pose = [&] {
      for (;;) {
        const Point place = layout.to_world({random.uniform(0, 60), random.uniform(0, 50)});
        const Pose pose{place.x(), place.y(), robot.has_heading() ? random.uniform(-pi, pi) : 0};
        if (on_cells.checker().is_free(pose)) return pose;
      }
    };
    for (int query = 0; query < 3; ++query) {
      CAPTURE(trial, query);
      const Pose start = some_pose();
      const Pose goal = some_pose();
      const PlanOptions options{.budget = {.iterations = 3000}};
      const auto path = query == 0 ? among_polygons.plan(start, goal, options) : on_cells.plan(start, goal, options);
      if (!path) {
        CHECK(path.reason.place);
        continue;
      }
      ++solved[trial % drives.size()];
      const std::vector<Pose> poses = dense_poses(*path, 0.02);
      check_drive(robot, poses, start, goal);
      CHECK(support::least_room(obstacles, robot, poses) > 0);
      CHECK_FALSE(among_polygons.first_collision(*path));
    }
  }
  for (const int count : solved) CHECK(count >= 5);
}

TEST_CASE("A base leaves an aisle to turn round, and may be forbidden to reverse") {
  const OccupancyGrid aisle = room_with(7, 8, {{{0, 2}, {3, 6}}, {{3.8, 2}, {7, 6}}});
  const Pose north{3.4, 4, pi / 2};
  CHECK_THAT(plan(aisle, wide_base, north, {3.4, 7, pi / 2})->length(), near(3));
  const auto about = plan(aisle, wide_base, north, {3.4, 4, -pi / 2});
  CHECK(about->length() > 4);
  CHECK(about->length() < 5.3);
  CHECK(support::least_room(support::obstacles_of(aisle), wide_base, dense_poses(*about, 0.01)) > 0);

  CHECK_THAT(wheelwork_of(plan(aisle, wide_base, north, {3.4, 3, pi / 2})).reverse, near(1));
  Robot forward = wide_base;
  forward.drive = Drive::forward_differential;
  CHECK(wheelwork_of(plan(aisle, forward, north, {3.4, 3, pi / 2})).reverse < 1e-9);
}

TEST_CASE("A base turns on the spot, the long way round if its nose would hit a wall") {
  const OccupancyGrid side = room_with(6, 6, {{{0, 0}, {6, 0.5}}});
  const auto open = plan(side, wide_base, {3, 3, 0}, {3, 3, 3.1});
  CHECK(open->length() == 0);
  CHECK_THAT(wheelwork_of(open).turning, near(3.1));

  const Robot nose{.footprint = rectangle(0.15, 0.8, 0.5), .drive = Drive::differential};
  const auto beside = plan(side, nose, {3, 0.9, -0.1}, {3, 0.9, -3.05});
  CHECK(beside->length() == 0);
  CHECK_THAT(wheelwork_of(beside).turning, near(two_pi - 2.95));
  CHECK_THAT(time_path(*beside).duration(), near(two_pi - 2.95));
  CHECK(Planner{side, nose}.first_collision(PlanePath{std::vector<Piece>{{{3, 0.9, -0.1}}, {{3, 0.9, -3.05}}}}) == 0);
}

TEST_CASE("Reversing and changing gear have their costs") {
  const OccupancyGrid hall = room_with(30, 12, {});
  CHECK(wheelwork_of(plan(hall, wide_base, {25, 6, 0}, {5, 6, 0})).reverse < 1e-9);
  CHECK_THAT(wheelwork_of(plan(hall, small_car, {25, 6, 0}, {5, 6, 0})).reverse, near(20));
  Robot reluctant = small_car;
  reluctant.reverse_cost = 1;
  CHECK(wheelwork_of(plan(hall, reluctant, {25, 6, 0}, {5, 6, 0})).reverse < 2);

  CHECK(wheelwork_of(plan(hall, small_car, {5, 6, 0}, {15, 6, 1.7})).cusps == 0);
  Robot eager = small_car;
  eager.cusp_cost = 0;
  CHECK_THAT(plan(hall, eager, {5, 6, 0}, {15, 6, 1.7})->length(),
             near(reeds_shepp_length({5, 6, 0}, {15, 6, 1.7}, 0.5)));
  CHECK(wheelwork_of(plan(hall, eager, {5, 6, 0}, {15, 6, 1.7})).cusps == 1);
}

TEST_CASE("What a drive cannot honour is refused by name") {
  const OccupancyGrid hall = room_with(3, 3, {});
  CHECK_REFUSED("turn_radius is only for a car", Planner{hall, {.turn_radius = 1, .drive = Drive::differential}});
  CHECK_REFUSED("reverse_cost", Planner{hall, {.turn_radius = 1, .reverse_cost = 1}});
  CHECK_REFUSED("cusp_cost", Planner{hall, {.drive = Drive::omnidirectional, .cusp_cost = 1}});
  CHECK_REFUSED("cusp_cost must be", Planner{hall, {.drive = Drive::differential, .cusp_cost = -1}});
}

TEST_CASE("What is proved is what is driven") {
  const OccupancyGrid bay =
      room_with(8, 6, {{{3, 0}, {3.2, 2.6}}, {{3, 3.4}, {3.2, 6}}, {{5, 0}, {6, 1}}, {{7.1, 0}, {8, 1}}});
  const support::Shape obstacles = support::obstacles_of(bay);
  for (const Drive drive : {Drive::car_or_holonomic, Drive::differential, Drive::omnidirectional}) {
    const Robot robot{.footprint = rectangle(0.45, 0.45, 0.6), .drive = drive};
    Robot padded = robot;
    padded.radius = 0.01;
    const Pose goal{6.55, 0.6, drive == Drive::differential ? -pi / 2 : 0};
    const auto path = plan(bay, padded, {1, 1, pi / 2}, goal, {.via = {{5, 4}}});
    REQUIRE(path);
    const Trajectory trajectory = time_path(*path);
    CHECK(trajectory.slides() == (drive != Drive::differential));
    const Run run = simulate(trajectory, LyapunovTracker{}, Planner{bay, robot}.checker());
    CHECK_FALSE(run.first_contact);
    CHECK(run.greatest_error < 1e-3);
    CHECK(support::gap(run.steps.back().pose, goal) < 1e-3);
    std::vector<Pose> poses;
    for (std::size_t i = 0; i < run.steps.size(); i += 3) poses.push_back(run.steps[i].pose);
    CHECK(support::least_room(obstacles, robot, poses) > 0.009);
  }
}

TEST_CASE("A car gets out of a slot half a metre longer than itself") {
  const PolygonMap street{
      {{ring_of({{-20, -1}, {0, 1}})}, {ring_of({{5.2, -1}, {20, 1}})}, {ring_of({{-20, -2}, {20, -1.2}})}}};
  const Robot sedan{.turn_radius = 3, .can_reverse = true, .footprint = rectangle(0.93, 3.76, 1.94)};
  const auto path = plan(street, sedan, {7, 3, 0}, {1.2, 0, 0});
  REQUIRE(path);
  CHECK(wheelwork_of(path).cusps > 4);
  CHECK(support::least_room(support::Shape{street.obstacles()}, sedan, dense_poses(*path, 0.01)) > 0);
}

TEST_CASE("A car with a tiny turning radius plans as quickly as any") {
  const OccupancyGrid aisle = room_with(7, 8, {{{0, 2}, {3, 6}}, {{3.8, 2}, {7, 6}}});
  const Robot car{.turn_radius = 0.01, .can_reverse = true, .footprint = wide_base.footprint};
  CHECK(plan(aisle, car, {1, 1, 0}, {6, 7, 0}, {.budget = {.iterations = 20'000}}));
}

TEST_CASE("A long car takes the side of a pillar that suits its heading") {
  // The disc's shortest way passes below the pillar. The car faces up, and would need a loop to follow that.
  const OccupancyGrid hall = room_with(24, 14, {{{8, 4.5}, {10, 8}}});
  const Robot car{.turn_radius = 2, .footprint = rectangle(1, 1, 1)};
  const Pose start{5.5, 5.5, pi / 2};
  const Pose goal{20, 5.5, 0};
  const DubinsSpace space{hall.bounds(), {.turn_radius = car.turn_radius}};
  const auto above = path_through(space, {start, {8, 8.8, 0.1}, {10.2, 8.8, -0.1}, goal});
  REQUIRE(support::least_room(support::obstacles_of(hall), car, dense_poses(above, 0.01)) > 0);
  CHECK(plan(hall, car, start, goal)->length() < above.length());
}

TEST_CASE("A status, a pose and a reason can be printed") {
  std::ostringstream text;
  text << Status::no_path << ' ' << Pose{1, 2.5, 0} << ' ' << Reason{"a wall"};
  CHECK(text.str() == "no_path (1, 2.5, 0) a wall");
}
