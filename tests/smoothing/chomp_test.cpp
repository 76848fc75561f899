#include <cmath>
#include <vector>

#include <kinopath/geometry/detail/stretch.hpp>
#include <kinopath/smoothing.hpp>
#include <kinopath/spaces.hpp>
#include <kinopath/worlds/arm_checker.hpp>

#include "support/catch.hpp"

namespace {

/// A point outside the unit disc.
struct RoundPost {
  [[nodiscard]] static bool is_free(const Point& point) { return point.norm() > 1; }
  [[nodiscard]] static bool is_free(const Segment<2>& line) { return is_free(detail::nearest_on(line, {0, 0})); }
  [[nodiscard]] static std::vector<SphereReading<2>> spheres(const Point& point) {
    return {{point, Eigen::Matrix2d::Identity(), point.norm() - 1, point.normalized()}};
  }
};

/// Its hand hits a knob on its base when the arm is nearly straight ahead.
const ArmChecker& folding_arm() {
  static const ArmChecker checker{
      Arm{{.links = {{"base", {{{2, 0, 0}, 0.1}}}, {"upper"}, {"hand", {{{1, 0, 0}, 0.1}}}},
           .joints = {{"shoulder", "base", "upper"}, {"elbow", "upper", "hand", Joint::Type::revolute, {{1, 0, 0}}}}}},
      {}};
  return checker;
}

const EuclideanSpace<2> garden{{{-4, -4}, {4, 4}}};

}  // namespace

TEST_CASE("CHOMP's gradients agree with finite differences") {
  const Eigen::ArrayXd time = Eigen::ArrayXd::LinSpaced(400, 0, 1);
  Eigen::MatrixXd points{2, 400};
  points << (6 * time - 3).transpose(), (0.3 + 0.4 * (5 * time).sin()).transpose();
  Eigen::MatrixXd change{2, 400};
  change << (pi * time).sin().pow(4).transpose(), (two_pi * time).sin().pow(4).transpose();
  const auto check = [&](const auto& cost) {
    Eigen::MatrixXd gradient = 0 * points;
    Eigen::MatrixXd unused = gradient;
    cost(points, gradient);
    const double slope = (cost(points + 1e-5 * change, unused) - cost(points - 1e-5 * change, unused)) / 2e-5;
    CHECK_THAT(gradient.cwiseProduct(change).sum() / slope, near(1, 5e-3));
  };
  const Budget budget;
  detail::BudgetMeter meter{budget, 1};
  check([&](const Eigen::MatrixXd& at, Eigen::MatrixXd& gradient) {
    return detail::obstacle_cost<Point>(RoundPost{}, at, {0.5, 0.5}, 1, gradient, meter);
  });
  check([&](const Eigen::MatrixXd& at, Eigen::MatrixXd& gradient) {
    return detail::obstacle_cost<Eigen::VectorXd>(folding_arm(), at, {0.5, 0.9}, 1, gradient, meter);
  });
  for (const int order : {1, 2}) {
    const detail::Smoothness smoothness{400, order};
    check([&](const Eigen::MatrixXd& at, Eigen::MatrixXd& gradient) { return smoothness.cost(at, 1, gradient); });
    Eigen::MatrixXd gradient = 0 * points;
    smoothness.cost(change, 1, gradient);
    CHECK((smoothness.solve(gradient) - change).norm() < 1e-4);
  }
}

TEST_CASE("A straight line through the centre of a disc ends free at every order") {
  for (const int order : {1, 2, 3}) {
    const auto path =
        chomp(garden, RoundPost{}, {-3, 0}, {3, 0}, {.waypoints = 60, .preferred_clearance = 0.3, .order = order});
    REQUIRE(path);
    CHECK((path->start() == Point{-3, 0} && path->goal() == Point{3, 0}));
    CHECK(path->length() < 7.5);
    for (int i = 0; i < 1000; ++i) REQUIRE(path->at(path->length() * i / 1000).norm() > 1);
  }
}

TEST_CASE("CHOMP keeps an arm clear of itself") {
  const ArmChecker& checker = folding_arm();
  const JointSpace& space = checker.arm().space();
  REQUIRE(!checker.is_free(space.connect(Point{-1, 0.3}, Point{1, 0.3})));
  const auto path = chomp(space, checker, Point{-1, 0.3}, Point{1, 0.3},
                          {.budget = {.iterations = 100}, .waypoints = 40, .preferred_self_clearance = 0.2});
  REQUIRE(path);
  for (int i = 0; i <= 200; ++i) {
    const Vector<3> hand = checker.arm().pose_of("hand", path->at(path->length() * i / 200)) * Vector<3>{1, 0, 0};
    REQUIRE((hand - Vector<3>{2, 0, 0}).norm() > 0.25);
  }
}

TEST_CASE("CHOMP keeps to limits and goal sets and says when it fails") {
  const auto squeezed =
      chomp(EuclideanSpace<2>{{{-4, -0.5}, {4, 1.1}}}, RoundPost{}, {-3, 0.1}, {3, 0.1}, {.preferred_clearance = 1});
  for (const Point& point : squeezed->waypoints()) REQUIRE(point.y() <= 1.1 + 1e-12);
  CHECK(chomp(EuclideanSpace<2>{{{-4, -0.5}, {4, 0.5}}}, RoundPost{}, {-3, 0}, {3, 0}, {.budget = {.iterations = 200}})
            .status == Status::budget_exhausted);

  const auto on_wall = [](const Eigen::VectorXd& state) -> Eigen::VectorXd { return Point{3, state.y()}; };
  CHECK((chomp(garden, RoundPost{}, {-3, 2}, {3, 3.5}, {.nearest_goal = on_wall})->goal() - Point{3, 2}).norm() < 0.2);
  CHECK_REFUSED("order", chomp(garden, RoundPost{}, {-3, 2}, {3, 2}, {.order = 0}));
}

TEST_CASE("Binary and partial shortcuts near the way round a disc") {
  const auto rough = path_through(garden, {{-2, 0}, {-3, 3}, {0, 1.1}, {3, 3}, {2, 0}});
  for (const auto method : {ShortcutMethod::binary, ShortcutMethod::partial}) {
    const double length = shortcut(garden, RoundPost{}, rough, {.method = method}).length();
    CHECK((length > 2 * std::sqrt(3) + pi / 3 && length < 1.01 * (2 * std::sqrt(3) + pi / 3)));
  }
}
