#include <cmath>

#include <kinopath/control.hpp>
#include <kinopath/worlds.hpp>

#include "support/plane.hpp"

TEST_CASE("The Lyapunov function never rises along an unsaturated run") {
  Random random;
  for (int trial = 0; trial < 40; ++trial) {
    const LyapunovTracker tracker{{.position_weight = trial % 2 == 0 ? 1.0 : 25.0}};
    Setpoint setpoint{support::random_pose(random, 1), {random.uniform(-1, 1), random.uniform(-1, 1)}};
    Pose pose = support::random_pose(random, 1);
    const double step = 1e-4;
    for (int i = 0; i < 5000; ++i) {
      const double before = tracker.lyapunov(pose, setpoint.pose);
      pose = drive(pose, tracker.command(pose, setpoint), step);
      setpoint.pose = drive(setpoint.pose, setpoint.twist, step);
      REQUIRE(tracker.lyapunov(pose, setpoint.pose) <= before * (1 + 500 * step * step));
    }
  }
}

TEST_CASE("The robot converges from random offsets across the heading wrap and in reverse") {
  Random random;
  const LyapunovTracker tracker{{.max_speed = 1.2, .max_turn_rate = 3}};
  for (int trial = 0; trial < 40; ++trial) {
    const double way = trial % 2 == 0 ? 1 : -1;
    const Piece first{{0, 0, pi - 0.1}, 0.2 * way, 5 * way};
    const Trajectory trajectory = time_path(PlanePath{{first, {first.end(), -0.5 * way, 6 * way}}});
    const Run run = simulate(trajectory, tracker, {.start = support::random_pose(random, 0.5)});
    CHECK(support::gap(run.steps.back().pose, trajectory.at(99).pose) < 1e-3);
    CHECK(run.final_error < 1e-3);
    CHECK(run.steps.back().command == Twist{});
    for (const RunStep& step : run.steps) {
      REQUIRE((std::abs(step.command.speed) <= 1.2 && std::abs(step.command.turn_rate) <= 3));
    }
  }
}

TEST_CASE("A car's commands keep its turn radius") {
  const Trajectory trajectory = time_path(PlanePath{{{{}, 0.5, 12}}});
  const Run run = simulate(trajectory, LyapunovTracker{{.min_turn_radius = 1}}, {.start = Pose{0, 0.1, 0.2}});
  for (const RunStep& step : run.steps) REQUIRE(std::abs(step.command.turn_rate) <= std::abs(step.command.speed));
  CHECK(run.final_error < 1e-3);
}

TEST_CASE("A run reports its error and clearance and when it touches") {
  const DiscChecker checker{support::walled_room(), 0.2};
  const Trajectory trajectory = time_path(PlanePath{{{{4.5, 7.25, 0}, 0, 4}}});
  const Run clear = simulate(trajectory, LyapunovTracker{}, checker);
  CHECK(clear.greatest_error < 1e-6);
  CHECK_THAT(clear.least_clearance, near(0.05, 1e-6));
  CHECK_FALSE(clear.first_contact);

  const Run low = simulate(trajectory, LyapunovTracker{}, checker, {.start = Pose{4.5, 7, 0}});
  CHECK_THAT(low.greatest_error, near(0.25, 1e-3));
  CHECK(low.least_clearance < 0);
  CHECK(low.first_contact.value_or(9) < 1);
  CHECK_REFUSED("steps", simulate(trajectory, LyapunovTracker{}, {.period = 1e-9}));
  CHECK_REFUSED("heading_gain", LyapunovTracker{{.heading_gain = -1}});
}
