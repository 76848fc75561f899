#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include <kinopath/spaces/laws.hpp>
#include <kinopath/worlds/arm_checker.hpp>

#include "support/catch.hpp"

namespace {

Vector<3> random_offset(Random& random, double extent) {
  return Vector<3>::NullaryExpr([&] { return random.uniform(-extent, extent); });
}

Transform random_transform(Random& random, double extent) {
  return Transform{random_offset(random, extent)} * Transform::turn(random_offset(random, 1), 2);
}

/// A tree with every kind of joint. Links that share a joint may touch.
ArmDescription random_arm(Random& random) {
  using enum Joint::Type;
  ArmDescription arm{.links = {{"0", {{{0, 0, 0}, 0.05}}}}};
  for (const auto type : {continuous, revolute, fixed, prismatic, revolute, revolute}) {
    const std::string name = std::to_string(arm.links.size());
    const std::string parent = std::to_string(arm.links.size() == 6 ? 3 : arm.links.size() - 1);
    arm.joints.push_back({name, parent, name, type, random_transform(random, 0.4), random_offset(random, 1), -0.2,
                          type == prismatic ? 0.3 : 2});
    arm.links.push_back({name, {{random_offset(random, 0.2), 0.04}, {random_offset(random, 0.2), 0.03}}});
    arm.allowed_contacts.emplace_back(name, parent);
  }
  arm.joints.back().mimic = {"2", -1.5, 0.1};
  return arm;
}

/// Straight from the description, joint by joint.
std::vector<Transform> plain_poses(const ArmDescription& arm, const Eigen::VectorXd& state) {
  const std::array values{state[0], state[1], 0.0, state[2], state[3], 0.1 - 1.5 * state[1]};
  std::vector<Transform> poses(1);
  for (const Joint& joint : arm.joints) {
    const double value = values.at(poses.size() - 1);
    const Transform moved = joint.type == Joint::Type::prismatic ? Transform{value * joint.axis.normalized()}
                                                                 : Transform::turn(joint.axis, value);
    poses.push_back(poses[std::stoul(joint.parent)] * joint.origin * moved);
  }
  return poses;
}

double plain_clearance(const ArmDescription& arm, const Scene& scene, const Eigen::VectorXd& state) {
  const auto poses = plain_poses(arm, state);
  double least = infinity;
  for (std::size_t a = 0; a < poses.size(); ++a) {
    for (const auto& [centre, radius] : arm.links[a].spheres) {
      for (const Obstacle& obstacle : scene)
        least = std::min(least, obstacle.distance(poses[a] * centre).first - radius);
      for (std::size_t b = 0; b < a; ++b) {
        if (std::stoul(arm.joints[a - 1].parent) == b) continue;
        for (const Sphere& other : arm.links[b].spheres)
          least = std::min(least, (poses[a] * centre - poses[b] * other.centre).norm() - radius - other.radius);
      }
    }
  }
  return least;
}

}  // namespace

TEST_CASE("An arm's poses and Jacobians agree with plain kinematics") {
  Random random;
  const ArmDescription description = random_arm(random);
  const Arm arm{description};
  CHECK(check_space_laws(arm.space()).empty());
  const Eigen::VectorXd state = detail::UniformSampler{1}(arm.space());
  for (const std::size_t link : {3U, 5U, 6U}) {
    const Transform pose = plain_poses(description, state)[link];
    CHECK(arm.pose_of(std::to_string(link), state).rotation.isApprox(pose.rotation));
    for (int joint = 0; joint < 4; ++joint) {
      const Transform nudged = plain_poses(description, state + 1e-7 * Eigen::VectorXd::Unit(4, joint))[link];
      const Eigen::Matrix3d spin = nudged.rotation * pose.rotation.transpose() / 1e-7;
      const Vector<6> column = arm.jacobian(std::to_string(link), state).col(joint);
      CHECK((column.head<3>() - (nudged.translation - pose.translation) / 1e-7).norm() < 1e-5);
      CHECK((column.tail<3>() - Vector<3>{spin(2, 1), spin(0, 2), spin(1, 0)}).norm() < 1e-5);
    }
  }
  CHECK_REFUSED("the goal of joint 2 must be from -0.2 to 2", arm.validate(Vector<4>{9, 9, 0, 0}, "the goal"));
  CHECK_REFUSED("must have 4 values", arm.validate(Point{0, 0}, "the goal"));
  CHECK_REFUSED("no one joint named elbow", Arm{{description.links, description.joints, {}, {"elbow"}}});
}

TEST_CASE("Obstacles know their distances") {
  CHECK_THAT(Obstacle::box("", {{1, 0, 0}}, {2, 2, 2}).distance({5, 5, 0}).first, near(5));
  CHECK_THAT(Obstacle::cylinder("", {}, 2, 2).distance({3, 4, 5}).first, near(5));
  CHECK_THAT(Obstacle::cylinder("", {}, 2, 2).distance({0, 0, 0.5}).first, near(-0.5));
  CHECK_THAT(Obstacle::capsule("", Transform::turn({0, 1, 0}, pi / 2), 1, 2).distance({4, 4, 0}).first, near(4));
  CHECK_REFUSED("a size of obstacle ball", Obstacle::sphere("ball", {0, 0, 0}, -1));
}

TEST_CASE("An arm's sweep agrees with dense sampling at every width") {
  Random random;
  int free_count = 0;
  for (std::uint64_t trial = 0; trial < 12; ++trial) {
    const ArmDescription description = random_arm(random);
    const Scene scene{Obstacle::box("box", random_transform(random, 1), {0.5, 0.3, 0.002}),
                      Obstacle::cylinder("can", random_transform(random, 1), 0.1, 0.4),
                      Obstacle::capsule("rod", random_transform(random, 1), 0.01, 1)};
    const ArmChecker checker{Arm{description}, scene};
    const detail::ArmSetting setting{checker.arm(), scene};
    detail::UniformSampler sample{trial};
    for (int i = 0; i < 20; ++i) {
      const auto motion = checker.arm().space().connect(sample(checker.arm().space()), sample(checker.arm().space()));
      double least = infinity;
      for (int step = 0; step <= 400; ++step)
        least = std::min(least, plain_clearance(description, scene, motion.at(motion.length() * step / 400)));
      for (std::size_t width = 1; width <= detail::widest_lanes(); width *= 2) {
        REQUIRE((detail::is_proved_free(setting, motion.from, motion.to, width) ? least > 0 : least < 0.003));
      }
      REQUIRE(checker.contact_at(motion.from).has_value() == (plain_clearance(description, scene, motion.from) < 0));
      free_count += least > 0 ? 1 : 0;
    }
  }
  CHECK((free_count > 40 && free_count < 220));
}

TEST_CASE("An arm's sweep tells a graze from a near miss, at any size and far from the origin") {
  for (const auto& [reach, offset] : {std::pair{0.5, 0.0}, {40.0, 0.0}, {0.5, 3000.0}}) {
    const Vector<3> hub{offset, -offset, 0};
    const Arm boom{
        ArmDescription{.links = {{"post", {}}, {"boom", {{{reach, 0, 0}, 0.1}}}},
                       .joints = {{"slew", "post", "boom", Joint::Type::revolute, {hub}, {0, 0, 1}, -2, 2}}}};
    for (const double gap : {-1e-4, -1e-7, 3e-5, 1e-3}) {
      const Vector<3> place = hub + (reach + 0.2 + gap) * Vector<3>{std::cos(0.3), std::sin(0.3), 0};
      const detail::ArmSetting setting{boom, {Obstacle::sphere("ball", place, 0.1)}};
      for (std::size_t width = 1; width <= detail::widest_lanes(); width *= 2) {
        CAPTURE(reach, offset, gap, width);
        CHECK(detail::is_proved_free(setting, Vector<1>{-1}, Vector<1>{1.5}, width) == (gap > 0));
      }
    }
  }
}
