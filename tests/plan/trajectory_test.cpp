#include <algorithm>
#include <atomic>
#include <cmath>
#include <cstdlib>
#include <vector>

#include <kinopath/plan/trajectory.hpp>

#include "support/bodies.hpp"
#include "support/motion_loads.hpp"

namespace {

const Robot tugger{.turn_radius = 1.2, .footprint = support::rectangle(0.2, 1, 0.7)};
const Robot shuttle{.footprint = support::rectangle(0.45, 0.45, 0.6), .drive = Drive::differential};
constexpr TimingOptions tugger_limits{.min_turn_radius = 1.2, .wheelbase = 0.8, .max_steering_rate = 0.5};
constexpr TimingOptions shuttle_limits{.max_turn_rate = 1.5, .spin_rate = 1.5, .max_turn_acceleration = 2};

TimingOptions at_speed(TimingOptions limits, double speed) {
  limits.start_speed = speed;
  return limits;
}

double room_along(const Trajectory& trajectory, const OccupancyGrid& map, const Robot& robot) {
  return support::least_room(support::obstacles_of(map), robot, support::poses_of(trajectory, 0.03));
}

/// A robot, its limits, and a path with cusps, spins and slivers.
struct RandomDrive {
  Robot robot;
  TimingOptions limits;
  std::vector<BodyMove> moves;

  explicit RandomDrive(Random& random) {
    const auto limit = [&] { return random.index(2) == 0 ? infinity : random.uniform(0.4, 2); };
    limits = {random.uniform(0.5, 2), random.uniform(0.4, 2), limit(), limit(), 1, limit(), limit()};
    robot.radius = random.index(2) == 0 ? 0 : random.uniform(0, 0.3);
    if (random.index(4) > 0)
      robot.footprint = support::rectangle(random.uniform(0.1, 0.5), random.uniform(0.2, 1), random.uniform(0.2, 0.7));
    const bool is_car = random.index(2) == 0;
    if (is_car) {
      robot.turn_radius = limits.min_turn_radius = random.uniform(0.5, 2);
      robot.can_reverse = true;
      limits.wheelbase = random.uniform(0.3, 1.2);
      limits.max_steering_rate = random.uniform(0.3, 1.5);
    } else {
      robot.drive = Drive::differential;
      limits.max_turn_acceleration = random.uniform(0.5, 4);
    }
    Pose pose{8, 8, random.uniform(-pi, pi)};
    for (double gear = 1; moves.size() < 6; pose = moves.back().end()) {
      if (random.index(5) == 0) gear = -gear;
      const double travel = gear * (random.index(8) == 0 ? 1e-5 : random.uniform(0.1, 2));
      const double side = static_cast<double>(random.index(3)) - 1;
      const bool spins = !is_car && random.index(4) == 0;
      moves.push_back({pose, spins ? 0 : travel,
                       spins ? random.uniform(-3, 3) : side * travel / (is_car ? robot.turn_radius : 0.5)});
    }
  }
};

/// Blocks are thrown at the path, and those that miss it stay, some by a hair.
void crowd_round(const PlanePath& path, Random& random, Planner<OccupancyGrid>& planner, OccupancyGrid& map) {
  for (int block = 0; block < 40; ++block) {
    const Point place = path.at(random.uniform(0, path.length())).position() +
                        Point{random.uniform(-1.2, 1.2), random.uniform(-1.2, 1.2)};
    const auto cell = map.layout().cell_at(place);
    if (!cell || map.at(*cell) != free_cell) continue;
    planner.update(std::vector<CellChange>{{*cell}});
    if (planner.checker().is_free(path)) {
      map.set(*cell, occupied_cell);
    } else {
      planner.update(std::vector<CellChange>{{*cell, free_cell}});
    }
  }
}

}  // namespace

TEST_CASE("A smoothed random path keeps the limits and is free and no slower than stopping to steer") {
  const char* const asked = std::getenv("KINOPATH_CASES");
  const int cases = asked != nullptr ? std::atoi(asked) : 20;
  Random random;
  int tried = 0;
  int much_sooner = 0;
  for (int trial = 0; trial < cases; ++trial) {
    CAPTURE(trial);
    const RandomDrive drive{random};
    const PlanePath path{drive.moves};
    OccupancyGrid map{GridLayout{80, 80, 0.2}};
    Planner planner{map, drive.robot};
    if (!planner.checker().is_free(path)) continue;
    crowd_round(path, random, planner, map);

    const Trajectory trajectory = *trajectory_along(path, planner.checker(), drive.robot, drive.limits);
    support::loads_of(trajectory, drive.limits).check();
    CHECK(room_along(trajectory, map, drive.robot) > 0);
    CHECK(support::gap(trajectory.at(0).pose, path.start()) < 1e-8);
    CHECK(support::gap(trajectory.at(trajectory.duration()).pose, path.goal()) < 1e-8);
    const double stopping = time_path(path, drive.limits).duration();
    CHECK(trajectory.duration() <= stopping);
    ++tried;
    much_sooner += trajectory.duration() < 0.9 * stopping ? 1 : 0;
  }
  CHECK(much_sooner > 0.8 * tried);
}

TEST_CASE("Spirals join with no jump in the curvature") {
  const OccupancyGrid hall = support::room_with(14, 10, {{{6, 0}, {7, 6}}});
  Planner planner{hall, tugger};
  const PlanePath path = *planner.plan({2, 2, 0}, {11, 2, 0});
  const SmoothPath smooth = smooth_curvature(path, planner.checker(), tugger_limits);
  for (std::size_t i = 1; i < smooth.size(); ++i) {
    const BodyMove before = smooth[i - 1].rates_at(1);
    REQUIRE(support::gap(smooth[i - 1].end(), smooth[i].held.start) < 1e-9);
    REQUIRE_THAT(before.turn / before.travel, near(smooth[i].held.turn / smooth[i].held.travel));
  }
  const Trajectory trajectory = time_path(smooth, tugger_limits);
  CHECK(trajectory.duration() < 1.05 * (path.length() + 1));
  CHECK(room_along(trajectory, hall, tugger) > 0);

  const std::atomic<bool> cancel = true;
  const SmoothPath untouched =
      smooth_curvature(path, planner.checker(), tugger_limits, {.budget = {.cancel = &cancel}});
  CHECK_THAT(time_path(untouched, tugger_limits).duration(), near(time_path(path, tugger_limits).duration()));
}

TEST_CASE("A base rounds a corner where there is room and turns on the spot where there is not") {
  const Robot disc{.radius = 0.25 - 1e-5, .drive = Drive::differential};
  const PlanePath corner{{{{1, 1.25, 0}, 0, 3.25}, {{4.25, 1.25, pi / 2}, 0, 3}}};
  const auto slowest_on = [&](const OccupancyGrid& map) {
    const Trajectory trajectory = *trajectory_along(corner, Planner{map, disc}.checker(), disc, shuttle_limits);
    CHECK(room_along(trajectory, map, disc) > 0);
    double slowest = infinity;
    for (double time = 1; time < trajectory.duration() - 1; time += 0.01)
      slowest = std::min(slowest, trajectory.at(time).twist.speed);
    return slowest;
  };
  CHECK(slowest_on(support::room_with(6, 6, {})) > 0.7);
  CHECK(slowest_on(support::room_with(4.5, 6, {{{0, 0}, {6, 1}}, {{0, 1.5}, {4, 6}}})) < 0.01);
}

TEST_CASE("A trajectory passes the via points and keeps the clearance") {
  const OccupancyGrid hall = support::room_with(14, 10, {{{6, 0}, {7, 6}}});
  const Robot disc{.radius = 0.3, .drive = Drive::differential};
  Planner planner{hall, disc, {.preferred_clearance = 0.5}};
  const TrajectoryOptions options{.plan = {.via = {{2, 7}, {12, 8, -1.0}}}};
  const auto trajectory = plan_trajectory(planner, {2, 2, 0}, {11, 2, 0}, shuttle_limits, options);
  const PlanePath path = *planner.plan({2, 2, 0}, {11, 2, 0}, options.plan);
  CHECK(trajectory.certified);
  CHECK(trajectory->duration() < 0.95 * time_path(path, shuttle_limits).duration());
  const double planned_room = support::least_room(support::obstacles_of(hall), disc, dense_poses(path, 0.02));
  CHECK(room_along(*trajectory, hall, disc) > std::min(planned_room, 0.5) - 0.01);
  double first_miss = infinity;
  double second_miss = infinity;
  for (const Pose& pose : support::poses_of(*trajectory, 0.001)) {
    first_miss = std::min(first_miss, std::hypot(pose.x - 2, pose.y - 7));
    second_miss = std::min(second_miss, support::gap(pose, {12, 8, -1}));
  }
  CHECK(first_miss < 0.001);
  CHECK(second_miss < 0.002);
}

TEST_CASE("Smoothing does not cut across dear ground") {
  const Planner planner{support::room_with(10, 10, {}), shuttle};
  const PlanePath corner{{{{1, 2, 0}, 0, 6}, {{7, 2, pi / 2}, 0, 6}}};
  const auto is_dear = [](const Pose& pose) { return pose.x < 6.8 && pose.y > 2.2; };
  const auto seconds_on_dear_ground = [&](const CurvatureOptions& options) {
    const Trajectory trajectory =
        time_path(smooth_curvature(corner, planner.checker(), shuttle_limits, options), shuttle_limits);
    CHECK(trajectory.duration() < 0.9 * time_path(corner, shuttle_limits).duration());
    return 0.01 * static_cast<double>(std::ranges::count_if(support::poses_of(trajectory, 0.01), is_dear));
  };
  CHECK(seconds_on_dear_ground({}) > 0.5);
  CHECK(seconds_on_dear_ground({.cost_per_metre = [&](const Pose& pose) { return is_dear(pose) ? 5.0 : 1.0; }}) < 0.2);
}

TEST_CASE("A long body keeps its clearance and its way round a costly zone") {
  OccupancyGrid hall = support::room_with(16, 10, {{{5, 0}, {6, 5}}});
  const support::Shape walls = support::obstacles_of(hall);
  hall.fill({{9, 0}, {11, 6}}, 50);
  Planner planner{hall, tugger, {.preferred_clearance = 0.4, .grid = {.occupied_from = 100}, .cost_weight = 20}};
  const PlanePath path = *planner.plan({2, 2, 1.5}, {14, 2, -1.5});
  const Trajectory trajectory = *plan_trajectory(planner, {2, 2, 1.5}, {14, 2, -1.5}, tugger_limits);
  const auto cost_of = [&](const std::vector<Pose>& poses) {
    double cost = 0;
    for (std::size_t i = 1; i < poses.size(); ++i)
      cost += planner.cost_per_metre(poses[i]) * (poses[i].position() - poses[i - 1].position()).norm();
    return cost;
  };
  const std::vector<Pose> planned = dense_poses(path, 0.02);
  const std::vector<Pose> driven = support::poses_of(trajectory, 0.02);
  CHECK(trajectory.duration() < 1.1 * (path.length() + 1));
  CHECK(cost_of(driven) < 1.03 * cost_of(planned));
  CHECK(support::least_room(walls, tugger, driven) > std::min(support::least_room(walls, tugger, planned), 0.4) - 0.01);
}

TEST_CASE("Moves that lead out of an obstacle stay as they are") {
  Planner planner{support::room_with(10, 10, {{{0, 0}, {1, 10}}}), shuttle};
  const PlanePath path{{{{1.4, 2, 0}, 0, 0.1}, {{1.5, 2, 0}, 0, 4}, {{5.5, 2, 1}, 0, 4}}};
  const SmoothPath smooth = smooth_curvature(path, planner.checker(), shuttle_limits);
  CHECK(smooth.front() == Spiral{path.moves().front()});
  CHECK(smooth.back().sweep != 0);
  CHECK_FALSE(trajectory_along(path, planner.checker(), shuttle, shuttle_limits).certified);
  CHECK(trajectory_along(path.part(0.1, 9), planner.checker(), shuttle, shuttle_limits).certified);
  const auto led_out =
      plan_trajectory(planner, {1.4, 2, 0}, {8, 6, 1}, shuttle_limits, {.plan = {.start_tolerance = 0.1}});
  CHECK(led_out.certified);
  CHECK(led_out.escape > 0.04);
}

TEST_CASE("A moving robot swerves or brakes or says that it cannot") {
  const OccupancyGrid hall = support::room_with(20, 12, {});
  for (const auto& [robot, at_rest] : {std::pair{tugger, tugger_limits}, {shuttle, shuttle_limits}}) {
    Planner planner{hall, robot};
    const TimingOptions limits = at_speed(at_rest, 1);
    for (const Pose& goal : {Pose{12, 10, 1.5}, Pose{2, 6, pi}, Pose{5, 6, 0}, Pose{5.2, 6, 0}, Pose{5, 9, 0}}) {
      CAPTURE(goal);
      const auto trajectory = plan_trajectory(planner, {5, 6, 0}, goal, limits);
      REQUIRE(trajectory);
      support::loads_of(*trajectory, limits).check();
      CHECK(support::gap(trajectory->at(99).pose, goal) < 1e-6);
    }
    CHECK(plan_trajectory(planner, {5, 6, 0}, {12, 10, 1.5}, limits)->at(1).twist.speed > 0.5);
  }
  const auto crash = plan_trajectory(hall, shuttle, {19.3, 6, 0}, {5, 6, 0}, at_speed(shuttle_limits, 1));
  CHECK(crash.status == Status::budget_exhausted);
  CHECK(crash.reason.text.find("cannot stop or turn in time") != std::string::npos);
  CHECK_THAT(crash.reason.place.value()[0], near(19.55, 1e-3));
  const auto speeding = plan_trajectory(hall, shuttle, {5, 6, 0}, {9, 6, 0}, at_speed(shuttle_limits, 1),
                                        {.speed_limit = [](const Point&) { return 0.5; }});
  CHECK(speeding.reason.text.find("speed limit") != std::string::npos);

  const Robot omni{.radius = 0.3, .drive = Drive::omnidirectional};
  const auto sideways = plan_trajectory(hall, omni, {5, 6, 0}, {5, 9, 0}, at_speed(shuttle_limits, 1));
  CHECK_THAT(sideways->at(1).pose.x, near(5.5, 1e-5));
}

TEST_CASE("A robot replans from any moment of its own trajectory") {
  const OccupancyGrid hall = support::room_with(14, 10, {{{6, 0}, {7, 6}}});
  Robot padded = tugger;
  padded.radius = 0.1;
  const Trajectory first = *plan_trajectory(hall, padded, {2, 2, 0}, {11, 2, 0}, tugger_limits);
  Planner planner{hall, tugger};
  for (double time = 0.5; time < first.duration() - 5; time += 1.3) {
    CAPTURE(time);
    TimingOptions limits = at_speed(tugger_limits, first.at(time).twist.speed);
    limits.start_curvature = first.curvature_at(time);
    const auto second = plan_trajectory(planner, first.at(time).pose, {11, 2, 0}, limits);
    REQUIRE(second);
    support::loads_of(*second, limits).check();
    CHECK_THAT(second->steering_at(0), near(first.steering_at(time)));
    CHECK(time + second->duration() < 1.1 * first.duration());
  }
}

TEST_CASE("A trajectory that goes nowhere or cannot be had") {
  const OccupancyGrid hall = support::room_with(6, 6, {{{3, 0}, {3.2, 6}}});
  CHECK(plan_trajectory(hall, tugger, {1, 1, 0}, {1, 1, 0}, tugger_limits)->duration() == 0);
  CHECK_THAT(plan_trajectory(hall, shuttle, {1, 1, 0}, {1, 1, 3}, shuttle_limits)->duration(), near(2.75));
  const auto walled = plan_trajectory(hall, shuttle, {1, 1, 0}, {5, 1, 0}, shuttle_limits);
  CHECK(walled.status == Status::no_path);
  CHECK_FALSE(walled.reason.text.empty());
  CHECK_REFUSED("wheelbase is only for a car", plan_trajectory(hall, shuttle, {1, 1, 0}, {2, 1, 0}, tugger_limits));
  CHECK_REFUSED("min_turn_radius", plan_trajectory(hall, tugger, {1, 1, 0}, {2, 1, 0}, {.min_turn_radius = 2}));
  CHECK_REFUSED("holonomic", plan_trajectory(hall, Robot{}, {1, 1, 0}, {2, 1, 0}, {.start_speed = 1}));
  CHECK_REFUSED("with a heading", plan_trajectory(hall, shuttle, {1, 1}, {2, 1, 0}, {.start_speed = 1}));
}
