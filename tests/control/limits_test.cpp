#include <algorithm>
#include <cmath>
#include <vector>

#include <kinopath/control.hpp>

#include "support/motion_loads.hpp"
#include "support/plane.hpp"

namespace {

constexpr TimingOptions slow_steering{.min_turn_radius = 1, .wheelbase = 1, .max_steering_rate = 0.5};

/// Spirals of one length, with these steering angles at their joins.
SmoothPath spirals_through(const std::vector<double>& angles, double length, double wheelbase) {
  SmoothPath path;
  for (std::size_t i = 1; i < angles.size(); ++i)
    path.push_back(
        Spiral::steered(path.empty() ? Pose{} : path.back().end(), length, angles[i - 1], angles[i], wheelbase));
  return path;
}

/// The least time along such spirals, by a dynamic programme over stations and speeds of the front wheel. It tries
/// every step between two speeds, and judges it by differences.
double least_time_by_table(const std::vector<double>& angles, double length, double wheelbase,
                           const TimingOptions& limits) {
  constexpr std::size_t stations_in_a_spiral = 40;
  constexpr std::size_t levels_in_a_step = 30;  // At full acceleration on a line.
  constexpr std::size_t widest_step = 45;
  const double step = length / stations_in_a_spiral;
  std::vector<double> speeds;
  for (double level = 0; speeds.empty() || speeds.back() < 1.5 * limits.max_speed; ++level)
    speeds.push_back(std::sqrt(2 * limits.max_acceleration * step * level / levels_in_a_step));
  const auto angle_at = [&](std::size_t station) {
    const std::size_t spiral = std::min(station / stations_in_a_spiral, angles.size() - 2);
    return std::lerp(angles[spiral], angles[spiral + 1],
                     static_cast<double>(station - spiral * stations_in_a_spiral) / stations_in_a_spiral);
  };
  std::vector<double> times(speeds.size(), infinity);
  times[0] = 0;
  for (std::size_t station = 0; station < (angles.size() - 1) * stations_in_a_spiral; ++station) {
    const double first = angle_at(station);
    const double last = angle_at(station + 1);
    const double travel[] = {std::cos(first), std::cos(last)};
    const double turn[] = {std::sin(first) / wheelbase, std::sin(last) / wheelbase};
    std::vector<double> next(speeds.size(), infinity);
    for (std::size_t to = 0; to < speeds.size(); ++to) {
      const double speed = speeds[to] * travel[1];
      const double rate = speeds[to] * turn[1];
      if (speed > limits.max_speed || std::abs(rate) > limits.max_turn_rate ||
          std::abs(speed * rate) > limits.max_lateral_acceleration)
        break;
      for (std::size_t from = to - std::min(to, widest_step); from < std::min(to + widest_step, speeds.size());
           ++from) {
        const double seconds = 2 * step / (speeds[from] + speeds[to]);
        if (std::abs(speed - speeds[from] * travel[0]) <= (1 + 1e-9) * limits.max_acceleration * seconds &&
            std::abs(rate - speeds[from] * turn[0]) <= limits.max_turn_acceleration * seconds &&
            std::abs(last - first) <= limits.max_steering_rate * seconds)
          next[to] = std::min(next[to], times[from] + seconds);
      }
    }
    times = next;
  }
  return times[0];
}

}  // namespace

TEST_CASE("A spiral is the way of a bicycle that steers evenly") {
  Random random;
  for (int trial = 0; trial < 20; ++trial) {
    const double first = random.uniform(-pi / 2, pi / 2);
    const double last = random.uniform(-pi / 2, pi / 2);
    const double distance = random.uniform(-3, 3);
    const Spiral spiral = Spiral::steered(support::random_pose(random, 5), distance, first, last, 0.7);
    constexpr int steps = 4000;
    Pose pose = spiral.held.start;
    for (int step = 0; step < steps; ++step) {
      const double angle = std::lerp(first, last, (step + 0.5) / steps);
      pose = support::along({pose, std::tan(angle) / 0.7, distance / steps * std::cos(angle)}, 1);
    }
    CHECK(support::gap(spiral.end(), pose) < 1e-6);
    CHECK(support::gap(spiral.between(0.3, 0.8).after(0.5), spiral.after(0.55)) < 1e-9);
  }
}

TEST_CASE("Timing agrees with a dense dynamic programme") {
  Random random;
  for (int trial = 0; trial < 4; ++trial) {
    const bool is_car = trial % 2 == 0;
    TimingOptions limits{.max_speed = 0.8, .max_lateral_acceleration = 0.4, .max_turn_rate = 0.7};
    limits.max_turn_acceleration = trial == 0 ? infinity : 1.2;
    limits.wheelbase = is_car ? 0.8 : 0;
    limits.max_steering_rate = is_car ? 0.9 : infinity;
    std::vector<double> angles;
    while (angles.size() < 8) angles.push_back((is_car ? 0.6 : 1) * random.uniform(-1, 1));
    const Trajectory trajectory = time_path(spirals_through(angles, 0.5, 0.8), limits);
    CHECK_THAT(trajectory.duration() / least_time_by_table(angles, 0.5, 0.8, limits), near(1, 0.01));
    support::loads_of(trajectory, limits).check();
  }
}

TEST_CASE("Timing keeps every limit along random spirals") {
  Random random;
  for (int trial = 0; trial < 30; ++trial) {
    const auto limit = [&] { return random.index(3) == 0 ? infinity : random.uniform(0.3, 3); };
    TimingOptions limits{random.uniform(0.5, 2), random.uniform(0.3, 3), limit(), limit(), 1, limit(), limit()};
    const bool is_car = trial % 2 == 0;
    if (is_car) limits.wheelbase = random.uniform(0.3, 2);
    if (is_car) limits.max_steering_rate = limit();
    std::vector<double> angles;
    while (angles.size() < 6)
      angles.push_back(is_car ? random.uniform(-1, 1) : std::clamp(random.uniform(-3, 3), -pi / 2, pi / 2));
    const SmoothPath path = spirals_through(angles, random.uniform(-1, 1), 0.6);
    const Trajectory trajectory = time_path(path, limits);
    CAPTURE(trial);
    support::loads_of(trajectory, limits).check();
    CHECK(support::gap(trajectory.at(trajectory.duration() - 1e-7).pose, path.back().end()) < 1e-6);
  }
}

TEST_CASE("A car stops to steer where the curvature jumps") {
  const Piece line{{}, 0, 1};
  const PlanePath path{{line, {line.end(), 1, 1}}};
  const Trajectory trajectory = time_path(path, slow_steering);
  CHECK_THAT(trajectory.duration(), near(4 + pi / 2));
  CHECK(support::gap(trajectory.at(3).pose, line.end()) < 1e-12);
  CHECK_THAT(trajectory.steering_at(3), near(0.5));
  CHECK_THAT(trajectory.steering_at(99), near(pi / 4));
  support::loads_of(trajectory, slow_steering).check();

  TimingOptions steered = slow_steering;
  steered.start_curvature = -1;
  CHECK_THAT(time_path(path, steered).duration(), near(4 + pi));
  CHECK_THAT(time_path(path, {.wheelbase = 1}).duration(), near(3));
}

TEST_CASE("Turns on the spot and slides keep the turn acceleration") {
  const TimingOptions limits{.spin_rate = 1, .max_turn_acceleration = 2};
  CHECK_THAT(time_path(PlanePath{std::vector<BodyMove>{{{}, 0, 3}}}, limits).duration(), near(3.5));
  // The turn of 2 radians bounds the speed and the acceleration, and the 0.5 m do not.
  const Trajectory slide = time_path(PlanePath{std::vector{BodyMove::sliding({}, {0, 0.5, 2})}}, limits);
  CHECK_THAT(slide.duration(), near(2.5));
  CHECK(support::loads_of(slide, limits).turn_acceleration <= 1 + 1e-9);
}

TEST_CASE("Reversing has its own speed") {
  CHECK_THAT(time_path(PlanePath{{{{}, 0, 4}, {{4, 0, 0}, 0, -4}}}, {.max_reverse_speed = 0.5}).duration(), near(13.5));
  const auto slide_to = [](double x, double y) {
    return time_path(PlanePath{std::vector{BodyMove::sliding({}, {x, y, 0})}}, {.max_reverse_speed = 0.5}).duration();
  };
  CHECK_THAT(slide_to(0, 4), near(5));
  CHECK_THAT(slide_to(-4, 0), near(8.5));
}

TEST_CASE("A robot starts at speed if it can stop and turn in time") {
  const Trajectory trajectory = time_path(PlanePath{{{{}, 0, 4}}}, {.start_speed = 1});
  CHECK_THAT(trajectory.duration(), near(4.5));
  CHECK(trajectory.at(0).twist == Twist{1, 0});
  CHECK_THAT(time_path(PlanePath{{{{}, 0, -0.5}}}, {.start_speed = -1}).duration(), near(1));
  CHECK_REFUSED("cannot stop or turn in time", time_path(PlanePath{{{{}, 0, 0.49}}}, {.start_speed = 1}));
  CHECK_REFUSED("cannot stop or turn in time", time_path(PlanePath{{{{}, 0, -4}}}, {.start_speed = 1}));
  CHECK_REFUSED("cannot stop or turn in time", time_path(PlanePath{{{{}, 0, 0}}}, {.start_speed = 1}));

  TimingOptions moving = slow_steering;
  moving.start_speed = 1;
  CHECK_REFUSED("cannot stop or turn in time", time_path(PlanePath{{{{}, 0.5, 4}}}, moving));
  moving.start_curvature = 0.5;
  CHECK_THAT(time_path(PlanePath{{{{}, 0.5, 4}}}, moving).duration(), near(4.5));
}

TEST_CASE("Speed limits by place are kept") {
  OccupancyGrid zones{GridLayout{10, 1, 1, {0, -0.5, 0}}};
  zones.set({4, 0}, 25);
  zones.set({5, 0}, 25);
  zones.set({8, 0}, unknown_cell);
  const SpeedMask mask{zones, 2};
  CHECK(mask({4.5, 0}) == 0.5);
  CHECK(mask({8.5, 0}) == infinity);
  CHECK(mask({-1, 0}) == infinity);

  // It loses 2 s in the zone, and an eighth of a second at each of its edges.
  const PlanePath line{{{{}, 0, 10}}};
  CHECK_THAT(time_path(line, {}, mask).duration(), near(13.25, 0.05));
  for (const Trajectory& trajectory :
       {time_path(line, {}, mask), time_path(spirals_through({0, 0.01}, 10, 1), {}, mask)}) {
    for (const TrajectoryRow& row : trajectory_rows(trajectory, 0.003))
      REQUIRE(row.twist.speed <= mask(row.pose.position()) + 1e-6);
  }
  CHECK_REFUSED("the speed limit at (0, 0)", time_path(line, {}, [](const Point&) { return 0.0; }));
}

TEST_CASE("Limits that contradict are refused by name") {
  const PlanePath arc{{{{}, 2, 1}}};
  CHECK_REFUSED("needs a wheelbase", time_path(arc, {.max_steering_rate = 1}));
  CHECK_REFUSED("start_speed must be within max_speed", time_path(arc, {.start_speed = 2}));
  CHECK_REFUSED("max_reverse_speed", time_path(arc, {.max_reverse_speed = 0.2, .start_speed = -0.5}));
  CHECK_REFUSED("max_turn_rate", time_path(arc, {.max_turn_rate = 1, .start_speed = 1, .start_curvature = 2}));
  CHECK_REFUSED("min_turn_radius", time_path(arc, slow_steering));
  CHECK_REFUSED("on the spot", time_path(PlanePath{std::vector<BodyMove>{{{}, 0, 3}}}, slow_steering));
  CHECK_REFUSED("max_turn_acceleration", time_path(arc, {.max_turn_acceleration = std::nan("")}));
  CHECK_REFUSED("at least one", time_path(SmoothPath{}));
  CHECK_REFUSED("a period of 1e-09 s would give", trajectory_rows(time_path(arc), 1e-9));
}

TEST_CASE("The last row is the first at or past the end") {
  const Trajectory trajectory = time_path(PlanePath{{{{}, 0, 1}}});
  CHECK(trajectory_rows(trajectory, 0.5).size() == 5);
  CHECK_THAT(trajectory_rows(trajectory, 0.3).back().time, near(2.1));
  CHECK(trajectory_rows(time_path(PlanePath{{{{}, 0, 0}}}), 0.1).size() == 1);
}
