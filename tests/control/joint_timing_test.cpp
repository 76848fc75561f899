#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include <kinopath/control/joint_timing.hpp>

#include "support/arms.hpp"

namespace {

/// Joint space with a blocked disc, exactly. A tube is taken as wide as its box's diagonal.
struct DiscInJointSpace {
  Point centre{1e3, 1e3};
  double radius = 0;

  [[nodiscard]] bool is_free(const Eigen::VectorXd& state) const { return (state.head<2>() - centre).norm() > radius; }
  [[nodiscard]] bool is_free(const JointSpace::Motion& motion, const Eigen::VectorXd& deviation) const {
    const Point from = motion.from.head<2>();
    const Point along = motion.to.head<2>() - from;
    const double share = along.isZero(0) ? 0 : std::clamp((centre - from).dot(along) / along.squaredNorm(), 0.0, 1.0);
    return (from + share * along - centre).norm() > radius + deviation.head<2>().norm();
  }
};

JointSpace joint_space_of(Eigen::Index joints) {
  return JointSpace{{Eigen::VectorXd::Constant(joints, -9), Eigen::VectorXd::Constant(joints, 9)}};
}

/// The greatest share of a limit that a trajectory takes, by differences of its positions and by what it states.
double share_of_joint_limits(const JointTrajectory& timed, const JointTimingOptions& limits) {
  constexpr int steps = 400;
  const double step = timed.duration() / steps;
  double share = 0;
  const auto note = [&](const Eigen::VectorXd& values, const Eigen::VectorXd& most) {
    share = std::max(share, values.cwiseAbs().cwiseQuotient(most).maxCoeff());
  };
  for (int i = 0; i <= steps; ++i) {
    const auto [position, velocity] = timed.at(i * step);
    const Eigen::VectorXd before = timed.at((i - 1) * step).position;
    const Eigen::VectorXd after = timed.at((i + 1) * step).position;
    note((after - position) / step, limits.max_speeds);
    note((after - 2 * position + before) / (step * step), limits.max_accelerations);
    note(((after - position) / step - velocity) / (step / 2), limits.max_accelerations);
    note(velocity, limits.max_speeds);
    note(timed.acceleration_at(i * step), limits.max_accelerations);
  }
  return share;
}

}  // namespace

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

TEST_CASE("A blend at a right angle lets both joints move at once") {
  const auto path = path_through(joint_space_of(2), {Point{0, 0}, Point{4, 0}, Point{4, 4}});
  JointTimingOptions limits{Point{1, 1}, Point{1, 1}};
  CHECK_THAT(time_path(path, limits).duration(), near(10));
  const JointTrajectory wide = time_path(path, DiscInJointSpace{}, limits);
  CHECK(wide.duration() > 5);  // What each joint takes by itself.
  CHECK(wide.duration() < 7.2);
  const double middle = 0.43 * wide.duration();
  const Eigen::VectorXd change = wide.at(middle + 1e-6).velocity - wide.at(middle).velocity;
  CHECK((change / 1e-6 - wide.acceleration_at(middle)).norm() < 1e-4);

  limits.max_deviation = 0.1;
  const JointTrajectory tight = time_path(path, DiscInJointSpace{}, limits);
  CHECK_THAT((tight.at(tight.duration() / 2).position - Point{4, 0}).norm(), near(0.1, 1e-3));
  limits.max_deviation = 0;
  CHECK_THAT(time_path(path, DiscInJointSpace{}, limits).duration(), near(10));
  limits.max_deviation = -1;
  CHECK_REFUSED("max_deviation", time_path(path, DiscInJointSpace{}, limits));
}

TEST_CASE("Blends keep every joint's limits on random paths, and save time") {
  Random random;
  for (int trial = 0; trial < 60; ++trial) {
    const Eigen::Index joints = 2 + trial % 5;
    std::vector<Eigen::VectorXd> corners{Eigen::VectorXd::Zero(joints)};
    for (int leg = 0; leg < 2 + trial % 7; ++leg) {
      Eigen::VectorXd next = corners.back();
      const double size = std::pow(10, random.uniform(-4, 1));  // Legs of very different lengths, in which joints rest.
      for (double& value : next) value += random.index(3) == 0 ? 0 : size * random.normal();
      corners.push_back(next);
    }
    JointTimingOptions limits{Eigen::VectorXd{joints}, Eigen::VectorXd{joints}};
    for (double& speed : limits.max_speeds) speed = random.index(5) == 0 ? infinity : random.uniform(0.2, 3);
    for (double& acceleration : limits.max_accelerations) acceleration = std::pow(10, random.uniform(-1, 2));
    const auto path = path_through(joint_space_of(joints), corners);
    const JointTrajectory timed = time_path(path, DiscInJointSpace{}, limits);
    CAPTURE(trial);
    const double share = share_of_joint_limits(timed, limits);
    CHECK(share < 1 + 1e-6);
    CHECK(share > 0.95);
    CHECK(timed.duration() <= 1.001 * time_path(path, limits).duration());
    CHECK((timed.at(0).position - corners.front()).norm() < 1e-12);
    CHECK((timed.at(timed.duration() * (1 - 1e-12)).position - corners.back()).norm() < 1e-9);
  }
}

TEST_CASE("A blend gives way to an obstacle inside its corner") {
  const auto path = path_through(joint_space_of(2), {Point{0, 0}, Point{4, 0}, Point{4, 4}});
  const JointTimingOptions limits{Point{1, 1}, Point{1, 1}};
  double longest = time_path(path, DiscInJointSpace{}, limits).duration();
  for (const double inset : {2.0, 1.0, 0.6}) {
    const DiscInJointSpace disc{{4 - inset, inset}, 0.999 * inset};
    const JointTrajectory timed = time_path(path, disc, limits);
    for (const double time : timed.sample_times(0.005)) REQUIRE(disc.is_free(timed.at(time).position));
    CHECK(timed.duration() > std::exchange(longest, timed.duration()));
  }
  CHECK(longest <= 10);
}

TEST_CASE("An arm's blends are free, and a joint that wraps runs on through them") {
  const Arm arm{support::two_links()};
  const ArmChecker checker{arm, {Obstacle::sphere("post", {-1.7, 0, 0}, 0.3)}};
  const auto path = path_through(arm.space(), {Point{2.2, 0}, Point{2.2, 2}, Point{-2.6, 2}, Point{-2, 0}});
  REQUIRE(checker.is_free(path));
  const auto limits = JointTimingOptions::for_joints(arm.joints(), 3);
  const JointTrajectory timed = time_path(path, checker, limits);
  CHECK(timed.duration() < 0.85 * time_path(path, limits).duration());
  CHECK(share_of_joint_limits(timed, limits) < 1 + 1e-6);
  CHECK((timed.at(99).position - Point{two_pi - 2, 0}).norm() < 1e-12);
  for (const double time : timed.sample_times(0.005)) REQUIRE(checker.is_free(timed.at(time).position));
}

TEST_CASE("A joint path that stands still, or turns back on itself, is timed too") {
  const JointTimingOptions limits{Point{1, 1}, Point{1, 1}};
  const auto still = time_path(path_through(joint_space_of(2), {Point{1, 2}, Point{1, 2}}), DiscInJointSpace{}, limits);
  CHECK(still.duration() == 0);
  CHECK(still.sample_times(0.1) == std::vector{0.0});
  CHECK(still.acceleration_at(0).isZero(0));

  const auto back =
      time_path(path_through(joint_space_of(2), {Point{0, 0}, Point{2, 1}, Point{0, 0}}), DiscInJointSpace{}, limits);
  CHECK((back.at(3).position - Point{2, 1}).norm() < 1e-12);
  CHECK(back.sample_times(2.5) == std::vector{0.0, 2.5, 5.0, 7.5});
  CHECK_REFUSED("period must be positive", back.sample_times(0));
  CHECK_REFUSED("period must be at least", back.sample_times(1e-12));
}
