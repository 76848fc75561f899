// The stock arms against FCL, at the states where the checker changes its answer. KINOPATH_CASES sets the number of
// scenes for each arm.

#include "support/stock_arms.hpp"

#include <cstdint>
#include <cstdlib>
#include <iostream>
#include <utility>

#include <kinopath/spaces/laws.hpp>
#include <kinopath/worlds/arm_checker.hpp>

#include "support/catch.hpp"
#include "support/fcl_arm.hpp"

namespace stock_arms_test {
namespace {

/// Boxes, cylinders and meshes.
Scene mixed_scene(const support::StockArm& robot, const Arm& arm, Random& random) {
  Scene scene = robot.random_boxes(random);
  for (const std::size_t i : {0U, 1U})
    scene[i] = Obstacle::cylinder("can", scene[i].pose(), scene[i].half_size().x(), 0.3);
  scene[2] = Obstacle::mesh("crate", {}, scene[2].surface());
  scene[3] = arm.solids(arm.space().bounds().min).at(2).at(scene[3].pose());
  return scene;
}

/// The two sides, very near to each other, of a place from 0 to 1 where a test stops holding.
template <class Test>
std::pair<double, double> sides_of_boundary(const Test& holds) {
  std::pair<double, double> sides{0, 1};
  for (int i = 0; i < 20; ++i) {
    const double middle = (sides.first + sides.second) / 2;
    (holds(middle) ? sides.first : sides.second) = middle;
  }
  return sides;
}

struct Comparison {
  const ArmChecker& checker;
  const support::FclArm& oracle;
  int& boundaries;
  int& grazes;

  void at_first_contact(const Eigen::VectorXd& from, const Eigen::VectorXd& to) const {
    const auto state_at = [&](double share) -> Eigen::VectorXd { return from + share * (to - from); };
    if (!checker.is_free(from)) return;
    REQUIRE(oracle.is_free(from));
    if (checker.is_free(to)) return;
    const auto [free, blocked] = sides_of_boundary([&](double share) { return checker.is_free(state_at(share)); });
    CAPTURE(checker.contact_at(state_at(blocked + 1e-4)).value_or(""));
    REQUIRE(oracle.is_free(state_at(free)));
    REQUIRE(!oracle.has_room(state_at(blocked), 0.002));
    ++boundaries;
  }

  /// A free motion is moved sideways until it grazes something.
  void along_graze(const Eigen::VectorXd& from, const Eigen::VectorXd& to, const Eigen::VectorXd& aside) const {
    const auto motion_at = [&](double share) {
      return checker.arm().space().connect(from + share / 2 * (aside - from), to + share / 2 * (aside - to));
    };
    if (!checker.is_free(motion_at(0)) || checker.is_free(motion_at(1))) return;
    const auto motion =
        motion_at(sides_of_boundary([&](double share) { return checker.is_free(motion_at(share)); }).first);
    REQUIRE(oracle.is_free_between(motion.from, motion.to, 0.01));
    ++grazes;
  }
};

TEST_CASE("No state of a stock arm that FCL finds in collision is free, and none with 2 mm of room is blocked") {
  if (!support::has_data("stock-arms")) return;
  const char* const wanted = std::getenv("KINOPATH_CASES");
  const int scenes = wanted != nullptr ? std::atoi(wanted) : 8;
  for (const support::StockArm& robot : support::stock_arms) {
    const ArmDescription description = robot.read(support::data("stock-arms"));
    const Arm arm{description};
    support::FclArm oracle{description};
    Random random;
    detail::UniformSampler sample{1};
    int boundaries = 0;
    int grazes = 0;
    for (int number = 0; number < scenes; ++number) {
      CAPTURE(robot.name, number);
      const ArmChecker checker{arm, number % 4 == 0 ? Scene{} : mixed_scene(robot, arm, random)};
      oracle.set_scene(checker.scene());
      const Comparison compare{checker, oracle, boundaries, grazes};
      for (int i = 0; i < 40; ++i) {
        const Eigen::VectorXd from = sample(arm.space());
        const Eigen::VectorXd to = sample(arm.space());
        compare.at_first_contact(from, to);
        if (i % 4 == 0) compare.along_graze(from, from + (to - from).normalized(), sample(arm.space()));
      }
    }
    CHECK((boundaries > 3 * scenes && grazes > scenes / 2));
    if (wanted != nullptr) std::cout << robot.name << ": " << boundaries << " contacts and " << grazes << " grazes\n";
  }
}

}  // namespace
}  // namespace stock_arms_test
