#include <atomic>
#include <vector>

#include <kinopath/plan/arm.hpp>

#include "support/arms.hpp"

namespace {

/// By states close together, and the distances of the arm's spheres from the obstacles.
bool is_arm_path_clear(const Arm& arm, const Scene& scene, const Path<JointSpace::Motion>& path) {
  for (int i = 0; i <= 300; ++i) {
    for (const auto& [centre, radius] : arm.spheres(path.at(path.length() * i / 300))) {
      for (const Obstacle& obstacle : scene) {
        if (obstacle.distance(centre).first < radius) return false;
      }
    }
  }
  return true;
}

/// A pigeonhole round (0.7, 0, 0.5) that opens towards the arm.
Scene pigeonhole() {
  return {Obstacle::box("floor", {{0.7, 0, 0.4}}, {0.3, 0.3, 0.02}),
          Obstacle::box("roof", {{0.7, 0, 0.6}}, {0.3, 0.3, 0.02}),
          Obstacle::box("left", {{0.7, 0.1, 0.5}}, {0.3, 0.02, 0.2}),
          Obstacle::box("right", {{0.7, -0.1, 0.5}}, {0.3, 0.02, 0.2})};
}

const PoseGoal into_pigeonhole{"tip", Transform{{0.7, 0, 0.5}} * Transform::turn({0, 1, 0}, pi / 2)};

}  // namespace

TEST_CASE("An arm reaches into a pigeonhole, and comes out again") {
  const Arm arm{support::six_joints()};
  const ArmChecker checker{arm, pigeonhole()};
  const Eigen::VectorXd start = support::state_of({2, 1, 1, 0, 1, 0});
  for (std::uint64_t seed = 1; seed <= 4; ++seed) {
    const auto in = plan_arm_to_pose(checker, start, into_pigeonhole, {.seed = seed});
    REQUIRE(in);
    CHECK(in.certified);
    CHECK(in->start() == start);
    CHECK(support::meets(arm, into_pigeonhole, in->goal()));
    CHECK(is_arm_path_clear(arm, pigeonhole(), *in));
    CHECK(plan_arm_to_pose(checker, start, into_pigeonhole, {.seed = seed})->waypoints() == in->waypoints());

    const auto rough = plan_arm(checker, in->goal(), start, {.seed = seed, .smoothing = ArmSmoothing::none});
    const auto out = plan_arm(checker, in->goal(), start, {.seed = seed});
    CHECK(out->goal() == start);
    CHECK(out->length() <= rough->length());
    CHECK(is_arm_path_clear(arm, pigeonhole(), *rough));
  }
}

TEST_CASE("An approach ends a path with a straight move along the tool's axis") {
  const Arm arm{support::six_joints()};
  const ArmChecker checker{arm, pigeonhole()};
  const Eigen::VectorXd start = support::state_of({2, 1, 1, 0, 1, 0});
  const auto path = plan_arm_to_pose(checker, start, into_pigeonhole, {.approach = {0, 0, 0.25}});
  CHECK(support::meets(arm, into_pigeonhole, path->goal()));
  CHECK(is_arm_path_clear(arm, pigeonhole(), *path));
  for (std::size_t i = 1; i < path->motions().size(); ++i)
    CHECK((path->motions()[i].from - path->motions()[i - 1].to).norm() < 1e-12);
  for (double back = 0, x = 0.7; x > 0.46; back += 0.01) {
    const Vector<3> position = arm.pose_of("tip", path->at(path->length() - back)).translation;
    REQUIRE(std::hypot(position.y(), position.z() - 0.5) <= 5e-4);
    x = position.x();
  }

  const auto sideways =
      plan_arm_to_pose(checker, start, into_pigeonhole, {.budget = {.iterations = 20}, .approach = {0.2, 0, 0}});
  CHECK(sideways.status == Status::budget_exhausted);
  CHECK(support::says(sideways.reason, "touches obstacle roof"));
  CHECK_REFUSED("an approach needs a goal that is a pose", plan_arm(checker, start, start, {.approach = {0, 0, 1}}));
}

TEST_CASE("A pose is reached by a far solution where the near one is walled off") {
  // The elbow cannot pass the posts, so the shoulder stays between 0.4 and 2.4. The solution at 0 is the nearer.
  const Arm arm{support::two_links()};
  const auto post_at = [](double angle) {
    return Obstacle::sphere("post", {std::cos(angle), std::sin(angle), 0}, 0.05);
  };
  const ArmChecker checker{arm, {post_at(0.3), post_at(2.5)}};
  const auto path = plan_arm_to_pose(checker, Point{0.6, 1.5}, {"tip", {{1, 1, 0}}, PoseMatch::position});
  CHECK(arm.space().distance(path->goal(), Point{pi / 2, -pi / 2}) < 1e-8);

  const auto walled = plan_arm(checker, Point{0.6, 1.5}, Point{0, pi / 2}, {.budget = {.iterations = 100}});
  CHECK(walled.status == Status::budget_exhausted);
  CHECK(walled.statistics.iterations == 100);
  CHECK(support::says(walled.reason, "both ends are free"));
}

TEST_CASE("An arm's planner says why it fails") {
  const Arm arm{support::two_links()};
  const ArmChecker checker{arm, {Obstacle::sphere("ball", {2, 0, 0}, 0.2)}};
  const PoseGoal far{"tip", {{0, 3, 0}}, PoseMatch::position};
  CHECK(support::says(plan_arm(checker, Point{0, 0}, Point{1, 0}).reason,
                      "at the start, link tip touches obstacle ball"));
  CHECK(
      support::says(plan_arm(checker, Point{1, 0}, Point{0, 0}).reason, "at the goal, link tip touches obstacle ball"));
  CHECK(plan_arm_to_pose(checker, Point{0, 0}, far).status == Status::start_blocked);
  CHECK(plan_arm_to_pose(checker, Point{1, 0}, far).status == Status::no_path);
  CHECK(support::says(plan_arm_to_pose(checker, Point{1, 0}, far).reason, "than 1 m"));
  CHECK(plan_arm_to_pose(checker, Point{1, 0}, {"tip", arm.pose_of("tip", Point{0, 0.1})}).status ==
        Status::goal_blocked);
  CHECK(plan_arm_to_pose(checker, Point{1, 0}, {"tip", {{1, 0, 0.5}}}).statistics.iterations == 1000);
  const std::atomic<bool> cancel = true;
  CHECK(plan_arm(checker, Point{1, 0}, Point{-1, 0}, {.budget = {.cancel = &cancel}}).status == Status::cancelled);
  CHECK_REFUSED("the goal of joint elbow", plan_arm(checker, Point{1, 0}, Point{0, 3}));
}

TEST_CASE("RRT-Connect ends at whichever of its goals it can reach") {
  const Arm arm{support::two_links()};
  const auto post_at = [](double angle) {
    return Obstacle::sphere("post", {std::cos(angle), std::sin(angle), 0}, 0.05);
  };
  const ArmChecker checker{arm, {post_at(-1.5), post_at(1.5), Obstacle::sphere("ball", {2, 0, 0}, 0.2)}};
  RrtConnect planner{arm.space()};
  std::vector<Eigen::VectorXd> goals{Point{0, 0}};
  CHECK(planner.reach(checker, Point{-1, 0}, goals).status == Status::goal_blocked);
  goals.insert(goals.end(), {Point{3, 0}, Point{1, 0}, Point{-2.5, 1}});
  const auto path = planner.reach(checker, Point{-1, 0}, goals);
  CHECK(path->goal() == Point{1, 0});
  CHECK(checker.is_free(*path));
  CHECK_REFUSED("at least one goal", planner.reach(checker, Point{-1, 0}, {}));
}
