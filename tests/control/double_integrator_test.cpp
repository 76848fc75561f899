#include <cmath>

#include <Eigen/Dense>

#include <kinopath/control/double_integrator.hpp>
#include <kinopath/core/random.hpp>

#include "support/catch.hpp"

namespace {

/// The states that can be reached in a time form a convex set. The origin is in it if no direction separates them.
bool can_stop_within(const LineState& start, double limit, double time) {
  for (int turn = 0; turn < 4000; ++turn) {
    const double a = std::cos(two_pi * turn / 4000);
    const double b = std::sin(two_pi * turn / 4000);
    double reach = a * (start.position + start.speed * time) + b * start.speed;
    for (int i = 0; i < 100; ++i) reach += limit * std::abs(a * time * (i + 0.5) / 100 + b) * time / 100;
    if (reach < 0) return false;
  }
  return true;
}

}  // namespace

TEST_CASE("Bang-bang control stops at the origin and nothing stops sooner") {
  Random random;
  for (int trial = 0; trial < 20; ++trial) {
    const double limit = random.uniform(0.5, 3);
    LineState state{random.uniform(-5, 5), random.uniform(-3, 3)};
    const BangBang plan{state, limit};
    CHECK(can_stop_within(state, limit, 1.005 * plan.duration()));
    CHECK_FALSE(can_stop_within(state, limit, 0.995 * plan.duration()));

    const double step = plan.duration() / 20'000;
    for (int i = 0; i < 20'000; ++i) {
      if (i % 1000 == 0) REQUIRE_THAT(state.position, near(plan.at(i * step).position, 0.02));
      state.speed += step * BangBang{state, limit}.acceleration();
      state.position += step * state.speed;
    }
    CHECK(std::hypot(state.position, state.speed) < 0.02);
  }
}

TEST_CASE("Bang-bang control has its known times") {
  CHECK(BangBang({4, 0}, 1).switch_time() == 2);
  CHECK(BangBang({4, 0}, 1).duration() == 4);
  CHECK(BangBang({2, -2}, 1).duration() == 2);
  CHECK(BangBang({2, -2}, 1).acceleration() == 1);
  CHECK(BangBang({}, 1).acceleration() == 0);
  CHECK_REFUSED("max_acceleration", BangBang{{}, 0});
}

TEST_CASE("The farthest push is where gradient ascent on a simulation ends") {
  const FarthestPush push{3, 2};
  constexpr int steps = 60;
  const double step = 3.0 / steps;
  const auto payoff = [&](const Eigen::VectorXd& controls) {
    LineState state;
    for (const double control : controls)
      state = {state.position + step * (state.speed + step * control / 2), state.speed + step * control};
    return state.position - step * controls.squaredNorm();
  };
  Eigen::VectorXd controls = Eigen::VectorXd::Zero(steps);
  for (int update = 0; update < 40 * steps; ++update) {
    const Eigen::VectorXd nudge = 1e-4 * Eigen::VectorXd::Unit(steps, update % steps);
    controls[update % steps] += 5 * (payoff(controls + nudge) - payoff(controls - nudge)) / 2e-4;
  }
  for (int i = 0; i < steps; ++i) CHECK_THAT(push.acceleration((i + 0.5) * step), near(controls[i], 1e-6));
  CHECK_THAT(push.payoff(), near(payoff(controls), 1e-3));
  CHECK_THAT(push.at(3).speed, near(step * controls.sum(), 1e-6));
}

TEST_CASE("Bang-bang control reaches a moving target at the first time at which that is possible") {
  // In a time T, the positions that end at the target's speed lie between those of the two extreme controls.
  const auto can_reach = [](const LineState& start, const LineState& target, double time) {
    const double change = target.speed - start.speed;
    const double leeway = (time * time - change * change) / 4;
    return time >= std::abs(change) &&
           std::abs(target.position - start.position - (start.speed + target.speed) / 2 * time) <= leeway + 1e-9;
  };
  Random random;
  for (int trial = 0; trial < 200; ++trial) {
    const LineState start{random.uniform(-3, 3), random.uniform(-2, 2)};
    const LineState target{random.uniform(-3, 3), random.uniform(-2, 2)};
    const BangBang plan{start, 1, target};
    CHECK(can_reach(start, target, plan.duration() + 1e-12));
    int earlier = 0;
    for (int i = 0; i < 500; ++i) earlier += can_reach(start, target, plan.duration() * i / 500) ? 1 : 0;
    CHECK(earlier == 0);
    CHECK_THAT(plan.at(plan.switch_time() - 1e-12).position, near(plan.at(plan.switch_time()).position));
    CHECK_THAT(plan.at(plan.switch_time() - 1e-12).speed, near(plan.at(plan.switch_time()).speed));
    CHECK(plan.at(plan.duration()).speed == target.speed);
  }
  CHECK_THAT(BangBang({0.1, 0.1}, 0.1, {0.1 + 0.4, 0.3}).duration(), near(2));  // On the curve, but for rounding.
  CHECK(BangBang({1, 2}, 1, {1, 2}).duration() == 0);
}
