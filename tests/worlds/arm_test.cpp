#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <vector>

#include <kinopath/spaces/function_checkers.hpp>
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
      for (const Obstacle& obstacle : scene) {
        if (a != 0) least = std::min(least, obstacle.distance(poses[a] * centre).first - radius);
      }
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
    const detail::ArmModel model{description};
    const detail::PreparedScene setting{model, scene};
    detail::UniformSampler sample{trial};
    for (int i = 0; i < 20; ++i) {
      const auto motion = checker.arm().space().connect(sample(checker.arm().space()), sample(checker.arm().space()));
      double least = infinity;
      for (int step = 0; step <= 400; ++step)
        least = std::min(least, plain_clearance(description, scene, motion.at(motion.length() * step / 400)));
      for (std::size_t width = 1; width <= detail::widest_lanes(); width *= 2) {
        REQUIRE((detail::is_proved_free(setting, {motion.from.data(), motion.to.data()}, width) ? least > 0
                                                                                                : least < 0.003));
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
    const detail::ArmModel boom{
        ArmDescription{.links = {{"post", {}}, {"boom", {{{reach, 0, 0}, 0.1}}}},
                       .joints = {{"slew", "post", "boom", Joint::Type::revolute, {hub}, {0, 0, 1}, -2, 2}}}};
    for (const double gap : {-1e-4, -1e-7, 3e-5, 1e-3}) {
      const Vector<3> place = hub + (reach + 0.2 + gap) * Vector<3>{std::cos(0.3), std::sin(0.3), 0};
      const detail::PreparedScene setting{boom, {Obstacle::sphere("ball", place, 0.1)}};
      for (std::size_t width = 1; width <= detail::widest_lanes(); width *= 2) {
        CAPTURE(reach, offset, gap, width);
        const std::array ends{-1.0, 1.5};
        CHECK(detail::is_proved_free(setting, {&ends.front(), &ends.back()}, width) == (gap > 0));
      }
    }
  }
}

TEST_CASE("An obstacle that is huge and far is not lost in rounding") {
  const Arm boom{
      ArmDescription{.links = {{"post"}, {"boom", {{{1, 0, 0}, 0.1}}}}, .joints = {{"slew", "post", "boom"}}}};
  const Vector<1> ahead{0};
  Random random;
  for (int i = 0; i < 200; ++i) {
    // Whole numbers with a^2 + b^2 = c^2, scaled so that the ball's surface passes exactly through the root.
    const double m = std::floor(random.uniform(2e6, 4e6));
    const double n = std::floor(random.uniform(1, 1e6));
    const Vector<3> centre{1024 * (m * m - n * n), 1024 * 2 * m * n, 0};
    REQUIRE(!ArmChecker{boom, {Obstacle::sphere("planet", centre, 1024 * (m * m + n * n))}}.is_free(ahead));
  }
  CHECK(!ArmChecker{boom, {Obstacle::sphere("all", {1e200, 0, 0}, 2e200)}}.is_free(ahead));
  CHECK(ArmChecker{boom, {Obstacle::sphere("star", {1e20, 0, 0}, 1e9)}}.is_free(ahead));
  CHECK(!ArmChecker{boom, {Obstacle::box("floor", {}, {1e300, 1e300, 0})}}.is_free(ahead));
}

TEST_CASE("Vast limits of a slide hide no collision, and hang no check") {
  using enum Joint::Type;
  // At the rail's far end, rounding would put the two spheres apart.
  const ArmDescription gantry{.links = {{"floor"}, {"cart", {{{1.1, 0, 0}, 0.1}}}, {"tool", {{{0.5, 0, 0}, 0.1}}}},
                              .joints = {{"rail", "floor", "cart", prismatic, {}, {1, 0, 0}, -1e17, 1e17},
                                         {"spin", "cart", "tool", revolute, {{0.6, 0, 0}}}}};
  CHECK(!ArmChecker{Arm{gantry}, {}}.is_free(Point{0, 0}));

  const Arm telescope{ArmDescription{
      .links = {{"post"}, {"boom"}, {"tip", {{{0, 0, 0}, 0.1}}}},
      .joints = {{"slew", "post", "boom"}, {"reach", "boom", "tip", prismatic, {}, {1, 0, 0}, 0, 1e16}}}};
  const ArmChecker checker{telescope, {Obstacle::sphere("ball", {std::cos(0.3), std::sin(0.3), 0}, 0.1)}};
  CHECK(checker.is_free(Point{0, 1}));
  CHECK(!checker.is_free(telescope.space().connect(Point{0, 1}, Point{1, 1})));
}

TEST_CASE("Fixed joints that cancel from afar hide no collision") {
  using enum Joint::Type;
  // The boom's hub is at x = 0.9, which is lost beside 1e17.
  const ArmDescription arm{.links = {{"a"}, {"b"}, {"c"}, {"boom", {{{0, 0, 0}, 0.1}}}},
                           .joints = {{"out", "a", "b", fixed, {{1e17, 0, 0}}},
                                      {"on", "b", "c", fixed, {{0.9, 0, 0}}},
                                      {"back", "c", "boom", revolute, {{-1e17, 0, 0}}}}};
  CHECK(!ArmChecker{Arm{arm}, {Obstacle::sphere("ball", {0.9, 0, 0}, 0.1)}}.is_free(Vector<1>{0}));
}

TEST_CASE("An arm's joints have one name each, and passive ones stay still") {
  ArmDescription arm{
      .links = {{"a"}, {"b"}, {"c"}}, .joints = {{"hip", "a", "b"}, {"knee", "b", "c"}}, .passive_joints = {"hip"}};
  CHECK(Arm{arm}.joints().size() == 1);
  arm.moving_joints = {"hip"};
  CHECK_REFUSED("joint hip does not move by itself", Arm{arm});
  arm.joints[1].name = "hip";
  CHECK_REFUSED("two joints are named hip", Arm{arm});
}

TEST_CASE("An arm's spheres are where plain kinematics puts them, and within its workspace") {
  Random random;
  const ArmDescription description = random_arm(random);
  const Arm arm{description};
  STATIC_REQUIRE(SphereChecker<ArmChecker, Eigen::VectorXd>);
  detail::UniformSampler sample{1};
  for (int i = 0; i < 50; ++i) {
    const Eigen::VectorXd state = sample(arm.space());
    const std::vector<Sphere> spheres = arm.spheres(state);
    REQUIRE(spheres[1].centre.isApprox(plain_poses(description, state)[1] * description.links[1].spheres[0].centre));
    for (const auto& [centre, radius] : spheres) REQUIRE(arm.workspace().grown(1e-12 - radius).contains(centre));
  }
}

TEST_CASE("Sines and cosines of floats keep the bound that an arm's proof counts on") {
  Random random;
  double worst = 0;
  for (int i = 0; i < 20'000; ++i) {
    const double angle = static_cast<float>(random.uniform(-1, 1) * std::pow(10, i % 5));
    const auto [cosine, sine] = detail::direction_of(detail::Lanes<1, float>{angle});
    const double error = std::hypot(cosine[0] - std::cos(angle), sine[0] - std::sin(angle));
    worst = std::max(worst, error / (0x1p-24 * (21 + 2 * std::abs(angle))));
  }
  CHECK(worst < 1);
}

TEST_CASE("A clearance checker's step is never rounded over a wall") {
  // Doubles are 16 apart at the wall, so a first step that rounds up would clear it.
  for (int rate = 3; rate < 40; ++rate) {
    for (double wall = 1e17; wall < 1e17 + 320; wall += 16) {
      const auto clearance = [&](const Vector<1>& at) { return rate * std::abs(wall - at[0]); };
      const ClearanceChecker checker{clearance, {.rate = 1.0 * rate}};
      REQUIRE(!checker.is_free(Glide<1>{Vector<1>{0}, Vector<1>{0x1p57}, 0x1p57}));
    }
  }
  const Glide<1> backwards{Vector<1>{0}, Vector<1>{1}, -1};
  CHECK_REFUSED("the length of a motion",
                SampledChecker{[](const Vector<1>&) { return true; }, 0.1}.is_free(backwards));
}
