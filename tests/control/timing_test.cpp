#include <cmath>
#include <vector>

#include <kinopath/control.hpp>

#include "support/plane.hpp"

TEST_CASE("Timing matches the closed forms on a line") {
  CHECK_THAT(time_path(PlanePath{{{{}, 0, 10}}}, {.max_speed = 2, .max_acceleration = 1}).duration(), near(7));
  CHECK_THAT(time_path(PlanePath{{{{}, 0, -1}}}, {.max_speed = 2, .max_acceleration = 4}).duration(), near(1));
  CHECK_THAT(time_path(PlanePath{{{{}, 0, 1}, {{1, 0, 0}, 0, 9}}}, {.max_speed = 2}).duration(), near(7));
  CHECK(time_path(PlanePath{{{{1, 2, 3}, 0, 0}}}).at(0).pose == Pose{1, 2, 3});
  CHECK_REFUSED("max_speed", time_path(PlanePath{{{{}, 0, 1}}}, {.max_speed = 0}));
}

TEST_CASE("Timing stops at cusps and turns on the spot at corners") {
  const auto shuttle = time_path(PlanePath{{{{}, 0, 1}, {{1, 0, 0}, 0, -1}}});
  CHECK_THAT(shuttle.duration(), near(4));
  CHECK_THAT(shuttle.at(2).twist.speed, near(0));
  CHECK_THAT(shuttle.at(3).twist.speed, near(-1));

  const auto corner = time_path(Path<Piece>{{{{}, 0, 1}, {{1, 0, -1}, 0, 1}}}, {.spin_rate = 0.5});
  CHECK_THAT(corner.duration(), near(6));
  CHECK(support::gap(corner.at(3).pose, {1, 0, -0.5}) < 1e-12);
}

TEST_CASE("A timed path keeps its limits and always presses against one") {
  const TimingOptions limits{
      .max_speed = 2, .max_acceleration = 0.7, .max_lateral_acceleration = 0.5, .max_turn_rate = 0.8};
  Random random;
  for (int trial = 0; trial < 20; ++trial) {
    std::vector<Piece> pieces;
    for (Pose pose; pieces.size() < 8; pose = pieces.back().end()) {
      pieces.push_back({pose, random.index(2) == 0 ? 0 : random.uniform(-2, 2), random.uniform(-1, 5)});
    }
    const Trajectory trajectory = time_path(PlanePath{pieces}, limits);
    const double step = 1e-5;
    for (int i = 0; i < 500; ++i) {
      const double time = random.uniform(0, trajectory.duration() - step);
      const auto [pose, twist] = trajectory.at(time);
      const Setpoint next = trajectory.at(time + step);
      const double load = std::max({std::abs(twist.speed) / 2, std::abs(next.twist.speed - twist.speed) / step / 0.7,
                                    std::abs(twist.speed * twist.turn_rate) / 0.5, std::abs(twist.turn_rate) / 0.8});
      REQUIRE_THAT(load, near(1, 1e-6));
      REQUIRE(support::gap(drive(pose, twist, step), next.pose) < 1e-8);
    }
    CHECK(support::gap(trajectory.at(trajectory.duration() - 1e-6).pose, pieces.back().end()) < 1e-9);
  }
}
