#include <cmath>
#include <vector>

#include <kinopath/control.hpp>

#include "support/motion_loads.hpp"
#include "support/plane.hpp"

namespace {

constexpr TimingOptions real_car{
    .max_reverse_speed = 0.6, .min_turn_radius = 1.2, .wheelbase = 0.8, .max_steering_rate = 0.5};
constexpr TimingOptions real_base{.max_turn_rate = 1.5, .max_turn_acceleration = 2};

/// Forward round two bends, and back round another.
PlanePath shunting_path() {
  std::vector<Piece> pieces{{{1, 2, 3}, 0, 2}};
  for (const auto& [curvature, travel] : {std::pair{0.7, 2.0}, {-0.7, 1.5}, {0.6, -2.0}, {0.0, -3.0}})
    pieces.push_back({pieces.back().end(), curvature, travel});
  return PlanePath{pieces};
}

Run run_of(const Trajectory& trajectory, const SimulationOptions& options) {
  return simulate(trajectory, LyapunovTracker{tracker_options_for(*options.limits, options.delay)}, options);
}

}  // namespace

TEST_CASE("A real base keeps its limits and its way under noise and delay") {
  for (const TimingOptions& limits : {real_car, real_base}) {
    const Trajectory trajectory = time_path(shunting_path(), with_tracking_reserve(limits));
    for (const std::uint64_t seed : {1U, 2U, 3U}) {
      const Run run = run_of(
          trajectory, {.start = Pose{1.02, 1.98, 3.02}, .limits = limits, .noise = 0.01, .delay = 0.1, .seed = seed});
      support::loads_of(run, limits).check();
      CHECK(run.greatest_error < 0.05);
      CHECK(run.final_error < 0.01);
      CHECK(run.steps.back().command == Twist{});
      CHECK(run.steering_angles.empty() == (limits.wheelbase == 0));
    }
  }
}

TEST_CASE("A real base cannot follow a trajectory that ignores its steering") {
  const Trajectory hasty = time_path(shunting_path(), {.max_reverse_speed = 0.6});
  CHECK(simulate(hasty, LyapunovTracker{}).greatest_error < 0.001);
  const Run run = run_of(hasty, {.limits = real_car});
  support::loads_of(run, real_car).check();
  CHECK(run.greatest_error > 0.15);
}

TEST_CASE("The follower allows for a delay and survives a wrong guess at it") {
  const Trajectory trajectory = time_path(shunting_path(), with_tracking_reserve(real_base));
  CHECK(run_of(trajectory, {.limits = real_base, .delay = 0.5}).greatest_error < 1e-4);
  const Run late = run_of(trajectory, {.limits = real_base, .delay = 0.1, .assumed_delay = 0.0});
  CHECK(late.greatest_error > 0.01);
  CHECK(late.greatest_error < 0.1);
}

TEST_CASE("Slow steering comes back from far off its path") {
  const PlanePath line{{{{}, 0, 25}}};
  for (const TimingOptions& limits : {real_car, real_base}) {
    const Trajectory trajectory = time_path(line, with_tracking_reserve(limits));
    for (const Pose& start : {Pose{0, 1, 0}, Pose{0.5, -0.5, -0.8}, Pose{-0.3, 0.3, 0.5}}) {
      // The default gains are far too brisk for these robots.
      const Run run = simulate(trajectory, LyapunovTracker{}, {.start = start, .limits = limits, .delay = 0.1});
      support::loads_of(run, limits).check();
      CHECK(run.final_error < 0.01);
    }
  }
}

TEST_CASE("A robot that is behind keeps to the path and makes up its lag") {
  const Piece line{{}, 0, 4};
  const Piece bend{line.end(), 0.5, 3};
  const PlanePath path{{line, bend, {bend.end(), 0, 20}}};
  const TimingOptions limits{.max_turn_rate = 1.5};
  const Trajectory trajectory = time_path(path, with_tracking_reserve(limits));
  const Run run = run_of(trajectory, {.start = Pose{-1, 0, 0}, .limits = limits});
  for (const RunStep& step : run.steps) {
    if (step.pose.x > 4 && step.pose.y < 1.8) REQUIRE_THAT(std::hypot(step.pose.x - 4, step.pose.y - 2), near(2, 0.02));
  }
  CHECK(run.final_error < 1e-3);
  CHECK(run.steps[2600].pose.y > trajectory.at(26).pose.y - 0.3);
}

TEST_CASE("A robot that starts at speed is simulated from that speed") {
  TimingOptions limits = real_car;
  limits.start_speed = 1;
  limits.start_curvature = 0.5;
  const Run run =
      run_of(time_path(PlanePath{{{{}, 0.5, 4}}}, with_tracking_reserve(limits)), {.limits = limits, .delay = 0.2});
  support::loads_of(run, limits).check();
  CHECK(run.greatest_error < 1e-4);
}

TEST_CASE("An omnidirectional base keeps its acceleration in the world") {
  const PlanePath path{std::vector{BodyMove::sliding({}, {2, 2, 2}), BodyMove::sliding({2, 2, 2}, {0, 3, 1})}};
  const Trajectory trajectory = time_path(path, with_tracking_reserve(real_base));
  const Run run = run_of(trajectory, {.start = Pose{0.1, -0.1, 0.1}, .limits = real_base, .noise = 0.01, .delay = 0.1});
  CHECK(run.final_error < 0.01);
  for (std::size_t i = 2; i < run.steps.size(); ++i) {
    const Point second_difference =
        run.steps[i].pose.position() - 2 * run.steps[i - 1].pose.position() + run.steps[i - 2].pose.position();
    REQUIRE(second_difference.norm() / 1e-4 <= 1.02);
  }
  CHECK_REFUSED("slides", run_of(trajectory, {.limits = real_car}));
}

TEST_CASE("Gains follow from the limits") {
  const TrackerOptions ideal = tracker_options_for({});
  CHECK_THAT(ideal.position_gain, near(TrackerOptions{}.position_gain));
  CHECK_THAT(ideal.heading_gain, near(TrackerOptions{}.heading_gain));
  CHECK_THAT(ideal.position_weight, near(TrackerOptions{}.position_weight));
  CHECK(tracker_options_for(real_car).position_weight < ideal.position_weight / 5);
  CHECK(tracker_options_for({}, 0.5).heading_gain < ideal.heading_gain / 5);
  const Trajectory line = time_path(PlanePath{{{{}, 0, 1}}});
  CHECK_REFUSED("noise", simulate(line, LyapunovTracker{}, {.noise = -1}));
  CHECK_REFUSED("delay", simulate(line, LyapunovTracker{}, {.delay = 1e9}));
}
