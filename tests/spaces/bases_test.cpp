#include <vector>

#include <kinopath/spaces.hpp>

#include "support/bodies.hpp"

TEST_CASE("The spaces of bases keep the laws") {
  const Box<2> near_by{{0, 0}, {1, 1}};  // Zigzags win only between poses that are near each other.
  CHECK(check_space_laws(DifferentialSpace{near_by}, {.trials = 2000}).empty());
  CHECK(check_space_laws(DifferentialSpace{near_by, {.turn_weight = 2}}, {.trials = 2000}).empty());
  CHECK(check_space_laws(DifferentialSpace{near_by, {.can_reverse = false}}, {.trials = 2000}).empty());
  CHECK(check_space_laws(OmnidirectionalSpace{near_by}).empty());
  CHECK_REFUSED("turn_weight", DifferentialSpace{near_by, {.turn_weight = 0}});
}

TEST_CASE("A differential drive's way reaches its goal, and none with two runs is shorter") {
  const DifferentialSpace base{{{0, 0}, {1, 1}}, {.turn_weight = 0.4}};
  Random random;
  for (int trial = 0; trial < 30; ++trial) {
    const Pose from = support::random_pose(random, 0.5);
    const Pose to = support::random_pose(random, 0.5);
    const BaseMotion way = base.connect(from, to);
    CHECK(support::gap(way.moves().back().end(), to) < 1e-9);
    double least = infinity;
    for (int i = 0; i < 120; ++i) {
      for (int j = 0; j < 120; ++j) {
        const double a = from.heading + i * pi / 60;
        const double b = to.heading + j * pi / 60;
        const double first = ((to.x - from.x) * std::sin(b) - (to.y - from.y) * std::cos(b)) / std::sin(b - a);
        const double second = ((to.y - from.y) * std::cos(a) - (to.x - from.x) * std::sin(a)) / std::sin(b - a);
        const double turning =
            std::abs(wrap_angle(a - from.heading)) + std::abs(wrap_angle(b - a)) + std::abs(wrap_angle(to.heading - b));
        least = std::min(least, std::abs(first) + std::abs(second) + 0.4 * turning);
      }
    }
    CHECK(way.length() < least + 1e-9);
    CHECK(way.length() > least - 0.05);
  }
}

TEST_CASE("A plane path keeps the moves that it was made of") {
  const BodyMove spin{{1, 2, 0.5}, 0, -5};
  const BodyMove arc{spin.end(), -2, 1};
  const BodyMove last_spin{arc.end(), 0, 0.3};
  const PlanePath rolling{std::vector{spin, arc, last_spin}};
  CHECK(rolling.length() == 2);
  CHECK(rolling.at(0) == spin.start);
  CHECK(support::gap(rolling.goal(), last_spin.end()) < 1e-12);
  for (const PlanePath& copy : {rolling, PlanePath{rolling.pieces()}, rolling.part(0, 2)})
    CHECK_THAT(support::Wheelwork{dense_poses(copy, 0.1)}.turning, near(6.3));

  const PlanePath sliding{std::vector{spin, BodyMove::sliding(spin.end(), {4, 6, spin.end().heading + 1})}};
  CHECK(sliding.length() == 5);
  CHECK(support::gap(sliding.at(2.5), {2.5, 4, -4}) < 1e-12);
  CHECK(support::gap(sliding.part(2.5, 5).at(1.25), sliding.at(3.75)) < 1e-12);
}

TEST_CASE("Dense poses keep their step, and hold every cusp") {
  const Path path{std::vector{shortest_reeds_shepp({0, 0, 0}, {0, 1, 0}, 0.3)}};
  const std::vector<Pose> poses = dense_poses(path, 0.07);
  CHECK(support::Wheelwork{poses}.widest_step <= 0.07 + 1e-12);
  for (const Piece& piece : path.pieces()) CHECK(std::ranges::count(poses, piece.start) == 1);
  CHECK(support::gap(poses.back(), {0, 1, 0}) < 1e-9);
  CHECK_REFUSED("step", dense_poses(path, 0));
  CHECK_REFUSED("at most 1e7", dense_poses(path, 1e-12));
}
