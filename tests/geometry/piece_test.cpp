#include <kinopath/geometry.hpp>

#include "support/plane.hpp"

TEST_CASE("A piece follows its circle forward and in reverse") {
  Random random;
  for (int trial = 0; trial < 500; ++trial) {
    const double curvature = trial % 3 == 0 ? 0 : random.uniform(-2, 2);
    const Piece piece{support::random_pose(random, 5), curvature, random.uniform(-9, 9)};
    const double share = random.uniform();
    CHECK(support::gap(piece.at(share * piece.length()), support::along(piece, share)) < 1e-12);
    CHECK(support::gap(piece.part(share * piece.length(), 99).end(), piece.end()) < 1e-12);
    CHECK(piece.at(-1) == piece.start);
  }
}

TEST_CASE("A piece's bounds hold it tightly") {
  Random random;
  for (int trial = 0; trial < 200; ++trial) {
    const Piece piece{support::random_pose(random, 5), trial % 4 == 0 ? 0 : random.uniform(-2, 2),
                      random.uniform(-9, 9)};
    auto sampled = Box<2>::around(piece.start.position());
    for (const Pose& pose : support::poses_along(piece.pieces(), 0.01)) sampled = sampled.including(pose.position());
    const Box<2> bounds = bounds_of(piece);
    CHECK((bounds.min - sampled.min).norm() + (bounds.max - sampled.max).norm() < 1e-4);
  }
}

TEST_CASE("A segment ends exactly on its ends") {
  const Segment<3> segment{{0.1, 0.2, 0.3}, {1.1, 2.2, 2.3}};
  CHECK_THAT(segment.length(), near(3));
  CHECK(segment.at(segment.length()) == segment.to);
  CHECK(segment.at(0) == segment.from);
  CHECK_THAT(segment.part(1, 2.5).length(), near(1.5));
}
