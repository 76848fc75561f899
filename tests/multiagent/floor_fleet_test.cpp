#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include <kinopath/multiagent/floor_fleet.hpp>

#include "support/catch.hpp"
#include "support/plane.hpp"

namespace floor_fleet_test {
namespace {

using Tasks = std::vector<FloorTask>;

/// Cells of a metre, with their centres at whole numbers. The first line is row 0.
OccupancyGrid drawn_floor(const std::vector<std::string>& rows) {
  OccupancyGrid grid{GridLayout{static_cast<int>(rows[0].size()), static_cast<int>(rows.size()), 1, {-0.5, -0.5, 0}}};
  for (std::size_t y = 0; y < rows.size(); ++y) {
    for (std::size_t x = 0; x < rows[y].size(); ++x) {
      if (rows[y][x] == '#') grid.set({static_cast<int>(x), static_cast<int>(y)}, occupied_cell);
    }
  }
  return grid;
}

Point place_at(const Trajectory& trajectory, double time) { return trajectory.at(time).pose.position(); }

double least_distance_among(const std::vector<Point>& places) {
  double least = infinity;
  for (std::size_t a = 0; a < places.size(); ++a) {
    for (std::size_t b = 0; b < a; ++b)
      least = std::min(least, std::hypot(places[a].x() - places[b].x(), places[a].y() - places[b].y()));
  }
  return least;
}

/// From positions alone. `distance_to_map(point)` knows nothing of the library's checkers.
void check_motion(const FloorFleetPlan& plan, const Tasks& tasks, const FloorFleetOptions& options,
                  const auto& distance_to_map) {
  constexpr double period = 0.05;
  std::vector<Point> places;
  for (const FloorTask& task : tasks) places.push_back(task.start);
  std::vector<Point> velocities(tasks.size(), Point{0, 0});
  double apart = infinity;
  double clearance = infinity;
  double speed = 0;
  double acceleration = 0;
  double lateral = 0;
  for (int tick = 0; (tick - 2) * period < plan.makespan; ++tick) {
    for (std::size_t robot = 0; robot < tasks.size(); ++robot) {
      const auto [pose, twist] = plan.trajectories[robot].at(tick * period);
      const Point velocity{(pose.x - places[robot].x()) / period, (pose.y - places[robot].y()) / period};
      const double change = std::hypot(velocity.x() - velocities[robot].x(), velocity.y() - velocities[robot].y());
      speed = std::max(speed, std::hypot(velocity.x(), velocity.y()));
      acceleration = std::max(acceleration, change / period);
      lateral = std::max(lateral, std::abs(twist.speed * twist.turn_rate));
      if (twist.speed > 0) clearance = std::min(clearance, distance_to_map(pose.position()));
      places[robot] = pose.position();
      velocities[robot] = velocity;
    }
    apart = std::min(apart, least_distance_among(places));
  }
  for (std::size_t robot = 0; robot < tasks.size(); ++robot) CHECK(places[robot] == tasks[robot].goal);
  CHECK(apart >= 2 * options.radius - 1e-10);
  CHECK(clearance >= options.radius - 1e-7);
  CHECK(speed <= options.max_speed * (1 + 1e-6));
  CHECK(lateral <= options.max_acceleration * (1 + 1e-6));
  CHECK(acceleration <= std::sqrt(2.0) * options.max_acceleration + 1e-4);
}

/// Each robot stops for random spells, runs at a random pace in between, and obeys nothing but the passing order.
void check_under_delays(const FloorFleetPlan& plan, double radius, Random& random) {
  const std::size_t robots = plan.trajectories.size();
  std::vector<double> progress(robots);
  std::vector<double> paces(robots);
  std::vector<Point> places(robots);
  double apart = infinity;
  for (bool is_done = false; !is_done;) {
    std::vector<double> limits;
    for (const Trajectory& trajectory : plan.trajectories) limits.push_back(trajectory.duration());
    for (const auto& [first, first_leaves, second, second_enters] : plan.passing_order) {
      if (progress[first] < first_leaves) limits[second] = std::min(limits[second], std::nextafter(second_enters, 0.0));
    }
    is_done = limits == progress;
    for (std::size_t robot = 0; robot < robots; ++robot) {
      if (random.uniform() < 0.05) paces[robot] = std::max(random.uniform(-0.3, 0.3), 0.0);
      progress[robot] = std::min(progress[robot] + paces[robot], limits[robot]);
      places[robot] = place_at(plan.trajectories[robot], progress[robot]);
    }
    apart = std::min(apart, least_distance_among(places));
  }
  CHECK(apart >= 2 * radius - 1e-10);
  for (std::size_t robot = 0; robot < robots; ++robot) CHECK(progress[robot] == plan.trajectories[robot].duration());
}

FloorFleetPlan checked_plan(const OccupancyGrid& map, const Tasks& tasks, const FloorFleetOptions& options) {
  const FloorFleetResult plan = plan_floor_fleet(map, tasks, options);
  INFO(plan.reason.text);
  REQUIRE(plan.status == Status::solved);
  CHECK(plan.certified);
  check_motion(*plan, tasks, options, [&](const Point& point) {
    return support::clearance_by_cells(map, point.x(), point.y(), 1.01 * options.radius);
  });
  Random random{options.seed};
  check_under_delays(*plan, options.radius, random);
  return *plan;
}

std::vector<Point> random_places(const OccupancyGrid& map, double radius, std::size_t count, Random& random) {
  const DiscChecker checker{map, radius};
  std::vector<Point> places;
  while (places.size() < count) {
    const double x = random.uniform(0, map.layout().width());
    places.push_back(map.layout().to_world({x, random.uniform(0, map.layout().height())}));
    if (!checker.is_free(places.back()) || least_distance_among(places) < 2 * radius) places.pop_back();
  }
  return places;
}

}  // namespace

TEST_CASE("A lone round robot drives a line in the least time") {
  const OccupancyGrid hall = drawn_floor(std::vector<std::string>(12, std::string(12, '.')));
  const auto plan = checked_plan(hall, {{{1, 1.3}, {9, 7.3}}}, {.radius = 0.3, .max_speed = 2, .max_acceleration = 1});
  CHECK_THAT(plan.sum_of_costs, near(10.0 / 2 + 2));
  CHECK(plan.paths[0].motions().size() == 1);
  CHECK(plan.passing_order.empty());
  CHECK(plan_floor_fleet(hall, {})->makespan == 0);
  CHECK(checked_plan(hall, {{{1, 1}, {1, 1}}}, {}).makespan == 0);
  CHECK_THAT(checked_plan(hall, {{{1.1, 1}, {1.1 + 1e-8, 1}}}, {}).makespan, near(2e-4));
}

TEST_CASE("A round robot rounds a wall without a stop, in nearly the shortest way") {
  const auto plan = checked_plan(support::walled_room(), {{{1, 1}, {9, 1}}}, {.radius = 0.3});
  const double shortest = support::shortest_in_walled_room(0.3);
  CHECK(plan.paths[0].length() < 1.06 * shortest);
  CHECK(plan.makespan < 1.1 * (shortest + 1));
  for (double time = 1; time < plan.makespan - 1; time += 0.1) CHECK(plan.trajectories[0].at(time).twist.speed > 0.4);
}

TEST_CASE("Round robots keep their limits and stay apart on cluttered floors, however they are delayed") {
  Random random{3};
  for (std::uint64_t trial = 0; trial < 6; ++trial) {
    CAPTURE(trial);
    const GridLayout layout{60, 50, 0.15, {random.uniform(-9, 9), 4, trial % 2 == 0 ? 0.0 : 0.7}};
    const OccupancyGrid map = support::random_grid(random, layout, 6, 6);
    FloorFleetOptions options{.budget = {.iterations = 60}, .seed = trial};
    options.radius = random.uniform(0.15, 0.3);
    options.max_speed = random.uniform(0.7, 3);
    options.max_acceleration = random.uniform(0.5, 3);
    const std::vector<Point> places = random_places(map, options.radius, 10, random);
    Tasks tasks;  // Each goal is another's start.
    for (std::size_t i = 0; i < places.size(); ++i) tasks.push_back({places[i], places[(i + 3) % places.size()]});
    const FloorFleetPlan plan = checked_plan(map, tasks, options);
    const auto by_second = [](const Precedence& a, const Precedence& b) {
      return std::pair{a.second, a.second_enters} < std::pair{b.second, b.second_enters};
    };
    CHECK(std::ranges::is_sorted(plan.passing_order, by_second));
    CHECK(std::ranges::all_of(plan.passing_order,
                              [](const auto& rule) { return rule.first_leaves < rule.second_enters; }));
    options.threads = 2;
    if (trial == 0) CHECK(plan_floor_fleet(map, tasks, options)->passing_order == plan.passing_order);
  }
}

TEST_CASE("Round robots step aside for each other") {
  const FloorFleetOptions options{.budget = {.iterations = 1500}, .radius = 0.4};
  const OccupancyGrid bay = drawn_floor({"########.###", "............"});
  SECTION("into a bay that is far from the middle") {
    checked_plan(bay, {{{0, 1}, {11, 1}}, {{11, 1}, {0, 1}}}, options);
  }
  SECTION("when one is at its goal already") { checked_plan(bay, {{{0, 1}, {11, 1}}, {{4, 1}, {4, 1}}}, options); }
  SECTION("when both must leave a dead end to change places in it") {
    checked_plan(drawn_floor({"####.", ".....", "####."}), {{{0, 1}, {1, 1}}, {{1, 1}, {0, 1}}}, options);
  }
  SECTION("in a corridor that is just wide enough for two") {
    const auto plan = checked_plan(drawn_floor({"........"}), {{{0, 0}, {7, 0}}, {{7, 0}, {0, 0}}}, {.radius = 0.24});
    CHECK(plan.makespan < 12);
  }
  SECTION("when they touch at both ends") {
    Tasks row;
    for (int i = 0; i < 4; ++i) row.push_back({{1 + 0.8 * i, 2}, {1 + 0.8 * (3 - i), 2}});
    checked_plan(drawn_floor(std::vector<std::string>(5, "......")), row,
                 {.budget = {.iterations = 100}, .radius = 0.4});
  }
}

TEST_CASE("Round robots get through every door that they fit, and no other") {
  Random random{4};
  constexpr double radius = 0.3;
  for (int trial = 0; trial < 12; ++trial) {
    const double slack = std::array{0.05, 0.001, -0.01}[static_cast<std::size_t>(trial % 3)];
    const double depth = trial % 2 == 0 ? 0.02 : 1.5;
    const Pose frame{trial < 6 ? 0 : 5e5, trial < 6 ? 0 : 5e6, random.uniform(0, pi)};
    const double middle = random.uniform(-1, 1);
    CAPTURE(trial, slack, depth);
    const double top = middle + radius + slack / 2;
    const double bottom = middle - radius - slack / 2;
    const Ring rooms = placed(Ring{{-3, -2},
                                   {0, -2},
                                   {0, bottom},
                                   {depth, bottom},
                                   {depth, -2},
                                   {4, -2},
                                   {4, 2},
                                   {depth, 2},
                                   {depth, top},
                                   {0, top},
                                   {0, 2},
                                   {-3, 2}},
                              frame);
    const Ring ends = placed(Ring{{-2, 1}, {3, -1}}, frame);
    const Tasks tasks{{ends[0], ends[1]}, {ends[1], ends[0]}};
    const FloorFleetOptions options{.budget = {.iterations = 20}, .radius = radius};
    const auto plan = plan_floor_fleet(PolygonMap{{Polygon{rooms}}, {.is_free_space = true}}, tasks, options);
    REQUIRE(plan.status == (slack > 0 ? Status::solved : Status::no_path));
    if (!plan) continue;
    check_motion(*plan, tasks, options, [&](const Point& point) {
      double least = infinity;
      for (std::size_t i = 0; i < rooms.size(); ++i)
        least = std::min(least, distance(point, Segment<2>{rooms[i], rooms[(i + 1) % rooms.size()]}));
      return least;
    });
  }
}

TEST_CASE("Round robots in an open plane go round the outside of its obstacles") {
  const PolygonMap map{{Polygon{{{0, 0}, {1, 0}, {1, 1}, {0, 1}}}}};
  const auto plan = plan_floor_fleet(map, {{{-5, 0.5}, {6, 0.5}}, {{6, 0.5}, {-5, 0.5}}}, {.radius = 2});
  CHECK(plan->makespan < 20);
}

TEST_CASE("The round robot with the higher priority goes first") {
  const OccupancyGrid door = drawn_floor({"...###...", ".........", "...###..."});
  const Tasks tasks{{{0, 1}, {8, 0}}, {{8, 1}, {0, 2}}, {{1, 0}, {7, 2}}};
  for (std::size_t first = 0; first < tasks.size(); ++first) {
    FloorFleetOptions options{.radius = 0.4};
    const double alone = plan_floor_fleet(door, {tasks[first]}, options)->makespan;
    options.priorities.assign(tasks.size(), 0);
    options.priorities[first] = 1;
    CHECK(checked_plan(door, tasks, options).trajectories[first].duration() < alone + 0.5);
  }
}

TEST_CASE("Round robots keep to one-way lanes") {
  const OccupancyGrid ring = drawn_floor({"........", "..####..", "........"});
  FloorFleetOptions options{.radius = 0.3, .lanes = LaneMask{ring.layout()}};
  for (int x = 2; x < 6; ++x) options.lanes->set({x, 0}, Lane::minus_x);
  const auto plan = checked_plan(ring, {{{0, 0}, {7, 0}}, {{7, 2}, {0, 0}}}, options);
  CHECK(plan.paths[0].length() > 8);
  for (const Trajectory& trajectory : plan.trajectories) {
    for (double time = 0; time < trajectory.duration(); time += 0.02) {
      const Pose pose = trajectory.at(time).pose;
      if (options.lanes->at(ring.layout().cell_at(pose.position()).value()) == Lane::minus_x)
        CHECK(std::cos(pose.heading) < 1e-6);
    }
  }

  options.lanes->set({3, 2}, Lane::minus_x);
  const auto none = plan_floor_fleet(ring, {{{0, 0}, {7, 0}}}, options);
  CHECK(none.status == Status::budget_exhausted);
  CHECK(none.reason.text.starts_with("robot 0 found no way to its goal that keeps to the lanes"));
}

TEST_CASE("Round robots arrive whatever the sizes of their limits") {
  const OccupancyGrid bay = drawn_floor({"###.###", "......."});
  for (const double speed : {1e-12, 1.0, 1e12}) {
    for (const double acceleration : {1e-12, 1.0, 1e12}) {
      CAPTURE(speed, acceleration);
      const FloorFleetOptions options{
          .budget = {.iterations = 20}, .radius = 0.4, .max_speed = speed, .max_acceleration = acceleration};
      const auto plan = plan_floor_fleet(bay, {{{0, 1}, {6, 1}}, {{6, 1}, {0, 1}}}, options);
      const double alone = std::max(6 / speed, 2 * std::sqrt(6 / acceleration));
      CHECK((plan->makespan > alone && plan->makespan < 5 * alone));
      double apart = infinity;
      for (double time = 0; time < plan->makespan; time += plan->makespan / 500)
        apart = std::min(apart, least_distance_among(
                                    {place_at(plan->trajectories[0], time), place_at(plan->trajectories[1], time)}));
      CHECK((apart >= 0.8 && apart < 2));
    }
  }
}

TEST_CASE("Round robots with a limit on their turn rate take time to turn") {
  const FloorFleetOptions options{.radius = 0.4, .max_turn_rate = 0.8};
  const auto plan = checked_plan(drawn_floor({"###.###", "......."}), {{{0, 1}, {6, 1}}, {{6, 1}, {0, 1}}}, options);
  double fastest = 0;
  for (const Trajectory& trajectory : plan.trajectories) {
    for (double time = 0; time < plan.makespan; time += 0.02) {
      const double turn = wrap_angle(trajectory.at(time + 0.02).pose.heading - trajectory.at(time).pose.heading);
      fastest = std::max(fastest, std::abs(turn) / 0.02);
    }
  }
  CHECK_THAT(fastest, near(0.8));
}

TEST_CASE("A fleet of round robots with no plan says which are stuck, and where") {
  const OccupancyGrid pipes = drawn_floor({".....", "#####", "..#.."});
  const FloorFleetOptions options{.budget = {.iterations = 40}, .radius = 0.4};

  const auto swap = plan_floor_fleet(pipes, {{{0, 2}, {1, 2}}, {{0, 0}, {4, 0}}, {{4, 0}, {0, 0}}}, options);
  CHECK(swap.status == Status::budget_exhausted);
  CHECK(swap.reason.text.starts_with("robots 1 and 2 are stuck in each other's way at ("));
  REQUIRE(swap.stuck.size() == 2);
  CHECK((swap.stuck[0].robot == 1 && swap.stuck[0].blocked_by == std::vector<std::size_t>{2}));
  CHECK(std::abs(swap.stuck[1].place.y()) < 0.1);

  const auto walled = plan_floor_fleet(pipes, {{{0, 0}, {4, 0}}, {{0, 2}, {4, 2}}}, options);
  CHECK(walled.status == Status::no_path);
  CHECK(walled.reason.text == "robot 1 is walled off from its goal, and gets no nearer than (1, 2)");

  const auto blocked = plan_floor_fleet(pipes, {{{0, 0}, {2, 2}}, {{9, 0}, {4, 0}}}, options);
  CHECK(blocked.status == Status::start_blocked);
  CHECK(blocked.reason.text == "robot 1 has no room at its start (9, 0); robot 0 has no room at its goal (2, 2)");
  CHECK(plan_floor_fleet(pipes, {{{0, 0}, {2, 0.2}}}, options).status == Status::goal_blocked);
}

TEST_CASE("A fleet of round robots refuses bad input, and ends with its budget") {
  const OccupancyGrid hall = drawn_floor({".....", ".....", "....."});
  const Tasks tasks{{{1, 1}, {3, 1}}};
  CHECK_REFUSED("robots 0 and 2 overlap at their starts, (1, 1) and (1.5, 1)",
                plan_floor_fleet(hall, {{{1, 1}, {1, 1}}, {{3, 1}, {2, 1}}, {{1.5, 1}, {3, 1}}}));
  CHECK_REFUSED("robots 0 and 1 overlap at their goals", plan_floor_fleet(hall, {{{1, 1}, {2, 1}}, {{3, 1}, {2, 1}}}));
  CHECK_REFUSED("the goal of robot 0", plan_floor_fleet(hall, {{{1, 1}, {infinity, 1}}}));
  CHECK_REFUSED("radius", plan_floor_fleet(hall, tasks, {.radius = 0}));
  CHECK_REFUSED("radius", plan_floor_fleet(hall, tasks, {.radius = 1e-200}));
  CHECK_REFUSED("max_acceleration", plan_floor_fleet(hall, tasks, {.max_acceleration = -1}));
  CHECK_REFUSED("priorities", plan_floor_fleet(hall, tasks, {.priorities = {1, 2}}));

  const std::atomic is_cancelled = true;
  CHECK(plan_floor_fleet(hall, tasks, {.budget = {.cancel = &is_cancelled}}).status == Status::cancelled);
  CHECK(plan_floor_fleet(PolygonMap{{Polygon{{{0, 0}, {1, 0}, {0, -1}}}}}, tasks, {.budget = {.seconds = 0}}).status ==
        Status::budget_exhausted);
}

TEST_CASE("A fleet of round robots that is cut short anywhere has a safe plan or none") {
  const OccupancyGrid bay = drawn_floor({"###.###", "......."});
  const Tasks tasks{{{0, 1}, {6, 1}}, {{6, 1}, {0, 1}}};
  const FloorFleetOptions options{.radius = 0.4};
  const AnyPlaneChecker checker{std::make_shared<DiscChecker>(bay, options.radius)};
  int plans = 0;
  for (std::int64_t polls = 0; polls < 300; polls += 1 + polls / 16) {
    detail::BudgetMeter meter = detail::BudgetMeter::lasting_polls(polls);
    const auto plan = detail::floors::plan_on({checker, bay.bounds(), options.radius}, tasks, options, meter);
    CHECK((plan || (plan.status == Status::budget_exhausted && !plan.reason.text.empty())));
    if (!plan || ++plans % 4 != 1) continue;
    check_motion(*plan, tasks, options,
                 [&](const Point& at) { return support::clearance_by_cells(bay, at.x(), at.y(), 1); });
  }
  CHECK(plans > 0);
}

}  // namespace floor_fleet_test
