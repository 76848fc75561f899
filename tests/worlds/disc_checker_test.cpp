#include <cmath>

#include <kinopath/spaces.hpp>
#include <kinopath/worlds.hpp>

#include "support/plane.hpp"

TEST_CASE("A grid's origin turns and moves it") {
  const GridLayout layout{100, 40, 0.05, {1, 2, pi / 2}};
  CHECK((layout.centre_of({0, 0}) - Point{0.975, 2.025}).norm() < 1e-12);
  CHECK(layout.cell_at({-0.99, 6.99}) == Cell{99, 39});
  CHECK_FALSE(layout.cell_at({1.01, 3}));
  CHECK((layout.bounds().min - Point{-1, 2}).norm() < 1e-12);
  CHECK_REFUSED("resolution", GridLayout{1, 1, 0});
  CHECK_REFUSED("out of range", GridLayout{60'000, 60'000});
  CHECK_REFUSED("outside the grid", OccupancyGrid{layout}.at({100, 0}));
}

TEST_CASE("The distance field is the exact distance to the squares") {
  Random random;
  for (int trial = 0; trial < 10; ++trial) {
    const GridLayout layout{70 + trial, 40, 0.1, support::random_pose(random, 3)};
    const OccupancyGrid grid = support::random_grid(random, layout, 3 * trial, 9);
    const DistanceField field{grid, {.threads = 1 + trial % 2}};
    for (int i = 0; i < 300; ++i) {
      const Point point = layout.to_world({random.uniform(-2, layout.width() + 2), random.uniform(-2, 42)});
      REQUIRE_THAT(std::max(field.at(point), 0.0), near(support::clearance_by_cells(grid, point.x(), point.y(), 99)));
    }
  }
}

TEST_CASE("The distance field is negative inside obstacles") {
  OccupancyGrid grid{GridLayout{20, 20}};
  grid.fill({{4, 4}, {14, 10}}, unknown_cell);
  CHECK_THAT(DistanceField{grid}.at({9, 6.5}), near(-2.5));
  CHECK_THAT(DistanceField{grid}.at({-3, 24}), near(-5));
  CHECK_THAT(DistanceField(grid, {.unknown = Unknown::free}).at({9, 6.5}), near(6.5));
}

TEST_CASE("The disc checker agrees with dense sampling on lines and arcs") {
  Random random;
  int free_count = 0;
  for (int trial = 0; trial < 24; ++trial) {
    Pose origin = support::random_pose(random, 3);
    origin.x += trial % 2 * 5e6;
    const GridLayout layout{60, 50, 0.1, origin};
    const OccupancyGrid grid = support::random_grid(random, layout, 14, 4);
    const double radius = trial % 3 == 0 ? 0 : random.uniform(0, 0.4);
    const DiscChecker checker{grid, radius};
    for (int i = 0; i < 120; ++i) {
      const Point from = layout.to_world({random.uniform(0, 60), random.uniform(0, 50)});
      const double curvature = i % 3 == 0 ? 0 : random.uniform(-1, 1) * std::pow(10, random.uniform(-9, 1.5) * (i % 2));
      const Piece piece{{from.x(), from.y(), random.uniform(-pi, pi)}, curvature, random.uniform(-2, 2)};
      const double least = support::least_clearance(grid, piece.pieces(), 0.004, radius + 0.01);
      const bool is_free = checker.is_free(piece);
      CAPTURE(trial, i, least, radius);
      REQUIRE((is_free ? least > radius : least < radius + 0.0021));
      if (curvature == 0) REQUIRE(checker.is_free(Segment<2>{from, piece.end().position()}) == is_free);
      free_count += is_free ? 1 : 0;
    }
  }
  CHECK(free_count > 500);
}

TEST_CASE("The disc checker is exact at a graze") {
  const OccupancyGrid room = support::walled_room();
  const DiscChecker checker{room, 0.3};
  CHECK(checker.is_free(Segment<2>{{1, 7.30001}, {9, 7.30001}}));
  CHECK_FALSE(checker.is_free(Segment<2>{{1, 7.3}, {9, 7.3}}));
  for (const double radius : {0.29999, 0.30001}) {
    CHECK(checker.is_free(Piece{{4.9 - radius, 7, pi / 2}, -1 / radius, radius * pi / 2}) == (radius > 0.3));
  }
  CHECK_FALSE(checker.is_free(Point{0.29, 5}));
  CHECK_THAT(checker.clearance(Point{4, 3}), near(0.6));
  CHECK(check_checker_laws(DubinsSpace{room.bounds()}, checker).empty());
}

TEST_CASE("A point cannot slip between cells that meet at a corner") {
  OccupancyGrid grid{GridLayout{8, 8}};
  for (int i = 0; i < 8; ++i) grid.set({i, i}, occupied_cell);
  CHECK_FALSE(DiscChecker(grid, 0).is_free(Segment<2>{{3, 5}, {5, 3}}));
}

TEST_CASE("Bad questions to the disc checker are refused") {
  const OccupancyGrid room = support::walled_room();
  CHECK_REFUSED("radius", DiscChecker{room, -0.1});
  CHECK_REFUSED("finite", DiscChecker(room, 0).is_free(Point{std::nan(""), 0}));
  CHECK_REFUSED("curvature", DiscChecker(room, 0).is_free(Piece{{1, 1, 0}, infinity, 1}));
  CHECK_FALSE(DiscChecker(room, 1e300).is_free(Point{2, 2}));
  CHECK_FALSE(DiscChecker(room, 0).is_free(Segment<2>{{1, 1}, {1e300, 1e300}}));
  CHECK(DiscChecker(room, 0).is_free(Piece{{1, 1, 0}, 1e12, 1e12}));
}
