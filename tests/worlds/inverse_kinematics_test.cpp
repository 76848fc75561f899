#include <atomic>
#include <cmath>
#include <string>

#include <kinopath/worlds/inverse_kinematics.hpp>
#include <kinopath/worlds/straight_move.hpp>

#include "support/arms.hpp"

namespace {

/// A chain of every kind of joint, on skew axes, that ends in the link "tip".
ArmDescription random_serial_chain(Random& random, std::size_t joints, double size) {
  const auto direction = [&] { return Vector<3>{random.normal(), random.normal(), random.normal()}; };
  ArmDescription arm{.links = {{"0"}}};
  for (std::size_t i = 0; i < joints; ++i) {
    arm.links.push_back({i + 1 == joints ? "tip" : std::to_string(i + 1)});
    Joint joint{.name = "j" + std::to_string(i),
                .parent = arm.links[i].name,
                .child = arm.links[i + 1].name,
                .origin = Transform{0.2 * size * direction()} * Transform::turn(direction(), random.uniform(0, pi)),
                .axis = direction(),
                .lower = random.uniform(-4, 0),
                .upper = random.uniform(0.5, 4)};
    const std::size_t kind = i == 0 ? 9 : random.index(10);
    if (kind == 0) joint.type = Joint::Type::continuous;
    if (kind == 1) joint.type = Joint::Type::fixed;
    if (kind == 2) joint.mimic = {"j0", -0.5, 0.3};
    if (kind == 3) {
      joint.type = Joint::Type::prismatic;
      joint.lower *= 0.1 * size;
      joint.upper *= 0.1 * size;
    }
    arm.joints.push_back(joint);
  }
  return arm;
}

}  // namespace

TEST_CASE("Inverse kinematics reaches the poses of random chains, within their limits") {
  Random random;
  for (std::size_t trial = 0; trial < 150; ++trial) {
    const Arm arm{random_serial_chain(random, 1 + trial % 10, std::pow(10, random.uniform(-2, 2)))};
    Eigen::VectorXd state = support::random_state(arm, random);
    if (trial % 4 == 0) state[0] = arm.joints()[0].upper;
    const PoseGoal goal{"tip", arm.pose_of("tip", state), static_cast<PoseMatch>(trial % 3)};
    const auto result = inverse_kinematics(arm, goal, support::random_state(arm, random));
    CAPTURE(trial, result.reason.text);
    REQUIRE(result);
    CHECK(support::meets(arm, goal, *result));
    CHECK_NOTHROW(arm.validate(*result, "the solution"));
  }
}

TEST_CASE("Inverse kinematics keeps to the elbow, the turn and the idle joints of its guess") {
  const Arm arm{support::two_links()};
  const PoseGoal goal{"tip", {{1, 1, 0}}, PoseMatch::position};
  CHECK((*inverse_kinematics(arm, goal, Point{0.2, 1}) - Point{0, pi / 2}).norm() < 1e-8);
  CHECK((*inverse_kinematics(arm, goal, Point{1.2 + 2 * two_pi, -1}) - Point{pi / 2 + 2 * two_pi, -pi / 2}).norm() <
        1e-8);
  CHECK((*inverse_kinematics(arm, {"upper", Transform::turn({0, 0, 1}, pi)}, Point{0, 0.7}))
            .cwiseAbs()
            .isApprox(Point{pi, 0.7}));
  CHECK(*inverse_kinematics(arm, {"base"}, Point{1, 2}) == Point{1, 2});

  const PoseGoal stretched{"tip", {{0, 2, 0}}, PoseMatch::position};  // Singular, as is the guess.
  CHECK(support::meets(arm, stretched, *inverse_kinematics(arm, stretched, Point{-pi / 2, 0})));
}

TEST_CASE("An arm with too few joints meets a pose within its tolerances, if it can") {
  const Arm arm{support::two_links()};
  const Transform exact = arm.pose_of("tip", Point{0.4, 1});
  PoseGoal goal{"tip", exact * Transform::turn({0, 0, 1}, 9e-4)};
  CHECK(support::meets(arm, goal, *inverse_kinematics(arm, goal, Point{0, 0})));
  goal.pose = exact * Transform::turn({1, 0, 0}, 0.2);
  const auto tilted = inverse_kinematics(arm, goal, Point{0, 0}, {.budget = {.iterations = 20}});
  CHECK(tilted.status == Status::budget_exhausted);
  CHECK_THAT(tilted.error.angle, near(0.2, 1e-6));
  goal.angle_tolerance = 0.25;
  CHECK(inverse_kinematics(arm, goal, Point{0, 0}));
}

TEST_CASE("An unreachable pose says how near the arm got") {
  const Arm arm{support::two_links(pi / 2)};
  const auto far = inverse_kinematics(arm, {"tip", {{0, 2.5, 0}}, PoseMatch::position}, Point{0, 1});
  CHECK(far.status == Status::no_path);
  CHECK(support::says(far.reason, "link tip came no nearer to its goal than 0.5 m"));
  CHECK((far.nearest - Point{pi / 2, 0}).norm() < 0.01);

  const auto close =
      inverse_kinematics(arm, {"tip", {{1, 0, 0}}, PoseMatch::position}, Point{0, 1}, {.budget = {.iterations = 20}});
  CHECK(close.status == Status::budget_exhausted);
  CHECK_THAT(close.error.distance, near(std::sqrt(2) - 1, 1e-5));

  const std::atomic<bool> cancel = true;
  CHECK(inverse_kinematics(arm, {"tip", {{1, 1, 0}}}, Point{0, 0}, {.budget = {.cancel = &cancel}}).status ==
        Status::cancelled);
  CHECK(inverse_kinematics(arm, {"tip", {{1e300, 0, 0}}}, Point{0, 0}).status == Status::no_path);
}

TEST_CASE("Inverse kinematics with a checker gives a free solution, or names what touches") {
  const Arm arm{support::two_links()};
  const Obstacle east = Obstacle::sphere("east", {1, 0, 0}, 0.1);
  const Obstacle north = Obstacle::sphere("north", {0, 1, 0}, 0.1);
  const PoseGoal goal{"tip", {{1, 1, 0}}, PoseMatch::position};
  CHECK((*inverse_kinematics(ArmChecker{arm, {east}}, goal, Point{0, 1.5}) - Point{pi / 2, -pi / 2}).norm() < 1e-8);

  const auto neither =
      inverse_kinematics(ArmChecker{arm, {east, north}}, goal, Point{0, 1.5}, {.budget = {.iterations = 60}});
  CHECK(neither.status == Status::budget_exhausted);
  CHECK(support::says(neither.reason, "link upper touches obstacle east"));

  const ArmChecker buried{arm, {Obstacle::box("crate", {{1, 1, 0}}, {0.3, 0.3, 0.3})}};
  const auto inside = inverse_kinematics(buried, {"tip", arm.pose_of("tip", Point{0, pi / 2})}, Point{0, 0});
  CHECK(inside.status == Status::goal_blocked);
  CHECK(support::says(inside.reason, "link tip is inside obstacle crate"));
}

TEST_CASE("Inverse kinematics refuses what is not a goal") {
  const Arm arm{support::two_links()};
  CHECK_REFUSED("no link named hand", inverse_kinematics(arm, {"hand"}, Point{0, 0}));
  CHECK_REFUSED("the guess of joint elbow", inverse_kinematics(arm, {"tip"}, Point{0, 3}));
  CHECK_REFUSED("must be finite", inverse_kinematics(arm, {"tip", {{infinity, 0, 0}}}, Point{0, 0}));
  CHECK_REFUSED("angle_tolerance", inverse_kinematics(arm, {.link = "tip", .angle_tolerance = 0}, Point{0, 0}));
  CHECK_REFUSED("reflection", inverse_kinematics(arm, {"tip", {{1, 0, 0}, -Eigen::Matrix3d::Identity()}}, Point{0, 0}));
}

TEST_CASE("The error of a pose is the angle between them, up to half a turn") {
  const Arm arm{support::two_links()};
  Random random;
  for (const double angle : {0.0, 1e-9, 1.0, 2.69, 2.7, pi - 1e-9, pi}) {
    const Vector<3> axis = Vector<3>{random.normal(), random.normal(), random.normal()}.normalized();
    const Transform turn = Transform::turn(axis, angle);
    CHECK_THAT(pose_error(arm, {"base", turn}, Point{0, 0}).angle, near(angle));
    const Vector<3> vector = detail::rotation_vector(turn.rotation);
    if (angle > 0) CHECK(support::angle_between(Transform::turn(vector, vector.norm()), turn) < 1e-9);
    CHECK_THAT(pose_error(arm, {"base", Transform::turn({1, 0, 0}, angle), PoseMatch::z_axis}, Point{0, 0}).angle,
               near(angle));
  }
}

TEST_CASE("A straight move keeps the tool on its line, and turns it steadily") {
  const Arm arm{support::six_joints()};
  const ArmChecker checker{arm, {}};
  Random random;
  int solved = 0;
  for (int trial = 0; trial < 20; ++trial) {
    const Eigen::VectorXd start = 0.7 * support::random_state(arm, random);
    const Transform from = arm.pose_of("tip", start);
    const Vector<3> axis{random.normal(), random.normal(), random.normal()};
    const double angle = trial % 2 == 0 ? 0 : 0.5;
    const Vector<3> shift = -0.2 * (from.translation - Vector<3>{0, 0, 0.3});
    const PoseGoal goal{"tip", {from.translation + shift, Transform::turn(axis, angle).rotation * from.rotation}};
    const auto move = straight_move(checker, start, goal);
    if (!move) continue;
    ++solved;
    CHECK(move->start() == start);
    CHECK(support::meets(arm, goal, move->goal()));
    for (int i = 0; i <= 100; ++i) {
      const Transform pose = arm.pose_of("tip", move->at(move->length() * i / 100));
      const double share = (pose.translation - from.translation).dot(shift) / shift.squaredNorm();
      CHECK((pose.translation - from.translation - share * shift).norm() <= 5e-4);
      CHECK(support::angle_between(pose, Transform::turn(axis, share * angle) * from) <=
            5e-3 + angle * 5e-4 / shift.norm());
    }
  }
  CHECK(solved >= 15);
}

TEST_CASE("A straight move says how far it got, and what stopped it") {
  const Arm arm{support::two_links(2 * pi / 3)};
  const ArmChecker open{arm, {}};
  const Point start{-std::acos(0.75), 2 * std::acos(0.75)};  // The tip is at (1.5, 0).
  const auto along_x = [](double x) { return PoseGoal{"tip", {{x, 0, 0}}, PoseMatch::position}; };
  CHECK(straight_move(open, start, along_x(1.5))->length() < 1e-9);
  CHECK(
      support::says(straight_move(open, start, along_x(0.5)).reason, "after 0.5 of 1 m: joint elbow is at its limit"));
  CHECK(
      support::says(straight_move(open, start, along_x(2.5)).reason, "after 0.5 of 1 m: the arm is at a singularity"));
  CHECK(support::says(straight_move(open, start, along_x(1.2), {.budget = {.iterations = 2}}).reason,
                      "the budget is spent"));

  const ArmChecker walled{arm, {Obstacle::box("wall", {{1.8, 0, 0}}, {0.1, 1, 1})}};
  CHECK(support::says(straight_move(walled, start, along_x(1.9)).reason,
                      "after 0.2 of 0.4 m: link tip touches obstacle wall"));
  CHECK(straight_move(walled, Point{-0.45, 0.9}, along_x(1.5)).status == Status::start_blocked);
  CHECK_REFUSED("max_deviation", straight_move(open, start, along_x(1.2), {.max_deviation = 0}));
}
