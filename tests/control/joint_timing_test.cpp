#include <kinopath/control/joint_timing.hpp>

#include "support/catch.hpp"

TEST_CASE("A joint path is timed by whichever joint is at its limit") {
  const JointSpace space{{Point{-9, -9}, Point{9, 9}}};
  const auto path = path_through(space, {Point{0, 0}, Point{2, 0.5}, Point{4, 1}, Point{4, -1}});
  const JointTrajectory timed = time_path(path, {Point{1, infinity}, Point{1, 2}});
  CHECK_THAT(timed.duration(), near(5 + 2));
  CHECK((timed.at(2.5).velocity - Point{1, 0.25}).norm() < 1e-12);
  CHECK((timed.at(6).position - Point{4, 0}).norm() < 1e-12);
  CHECK(timed.at(5).velocity.norm() < 1e-12);
  CHECK_REFUSED("max_speeds must have 2", time_path(path, {}));
}
