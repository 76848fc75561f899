#include <algorithm>
#include <cmath>
#include <vector>

#include <kinopath/spaces.hpp>
#include <kinopath/worlds.hpp>

#include "support/bodies.hpp"

TEST_CASE("A footprint's sweep agrees with dense sampling by GEOS") {
  const std::vector<Ring> footprints{
      {{-0.2, -0.2}, {0.6, -0.2}, {0.6, 0.2}, {-0.2, 0.2}},
      {{-0.3, -0.3}, {-0.3, 0.3}, {0.5, 0.3}, {0.5, 0.2}, {0.1, 0.2}, {0.1, -0.2}, {0.5, -0.2}, {0.5, -0.3}},
      {{0.2, 0.1}, {0.7, 0.2}, {0.3, 0.5}}};
  Random random;
  int free_count = 0;
  for (std::size_t trial = 0; trial < 9; ++trial) {
    const GridLayout layout{60, 50, 0.1, support::random_pose(random, 3)};
    const OccupancyGrid grid = support::random_grid(random, layout, 16, 2);
    const support::Shape obstacles = support::obstacles_of(grid);
    const Ring& footprint = footprints[trial % 3];
    const double padding = trial < 5 ? 0 : 0.07;
    const FootprintChecker checker{DiscChecker{grid, padding}, footprint};
    const auto gap_at = [&](const Pose& pose) {
      return obstacles.distance(support::Shape{Polygon{placed(footprint, pose)}});
    };
    for (int i = 0; i < 70; ++i) {
      const Point from = layout.to_world({random.uniform(5, 55), random.uniform(5, 45)});
      const Piece piece{
          {from.x(), from.y(), random.uniform(-pi, pi)}, i % 3 == 0 ? 0 : random.uniform(-4, 4), random.uniform(-1, 1)};
      REQUIRE(checker.is_free(piece.start) == (gap_at(piece.start) > padding));
      if (!checker.is_free(piece.start)) continue;
      REQUIRE_THAT(checker.clearance(piece.start), near(gap_at(piece.start) - padding, 1e-9));

      const bool is_sliding = i % 6 == 0;
      double least = infinity;
      for (const Pose& pose : support::poses_along(piece.pieces(), 0.004))
        least = std::min(least, gap_at({pose.x, pose.y, is_sliding ? 0 : pose.heading}));
      const bool is_free =
          is_sliding ? checker.is_free(Segment<2>{from, piece.end().position()}) : checker.is_free(piece);
      CAPTURE(trial, i, least);
      REQUIRE((is_free ? least > padding : least < padding + 0.008));
      free_count += is_free ? 1 : 0;
    }
  }
  CHECK(free_count > 150);
}

TEST_CASE("A cell wholly inside a footprint blocks it") {
  OccupancyGrid grid{GridLayout{100, 100, 0.1}};
  grid.set({50, 50}, occupied_cell);
  const FootprintChecker checker{DiscChecker{grid, 0}, {{-0.6, -0.4}, {0.6, -0.4}, {0.6, 0.4}, {-0.6, 0.4}}};
  CHECK_FALSE(checker.is_free(Pose{5, 5, 0.3}));
  CHECK_FALSE(checker.is_free(Piece{{2, 5, 0}, 0, 6}));
  CHECK(checker.is_free(Piece{{2, 5.501, 0}, 0, 6}));
  CHECK_REFUSED("the footprint is not a simple polygon: its edge from (0, 0) to (1, 1)",
                FootprintChecker{DiscChecker{grid, 0}, {{0, 0}, {1, 1}, {1, 0}, {0, 1}}});
  CHECK_REFUSED("not a simple polygon", FootprintChecker{DiscChecker{grid, 0}, {{0, 0}, {1, 0}, {2, 0}}});
}

TEST_CASE("An updated distance field equals a new one and redoes little") {
  Random random;
  OccupancyGrid grid = support::random_grid(random, GridLayout{200, 150}, 60, 12);
  DistanceField field{grid};
  for (int round = 0; round < 60; ++round) {
    const Cell first{static_cast<int>(random.index(200)), static_cast<int>(random.index(150))};
    const int side = round % 10 == 9 ? 90 : 6;
    std::vector<CellChange> changes;
    detail::Window{first.x, first.y, first.x + side, first.y + side}
        .within({0, 0, 200, 150})
        .for_each([&](int x, int y) {
          changes.push_back({{x, y}, round % 3 == 0 ? occupied_cell : free_cell});
          grid.set({x, y}, changes.back().value);
        });
    field.update(changes);
    if (round == 0)
      CHECK(detail::cells_of(field).redone().columns() * detail::cells_of(field).redone().rows() < 200 * 150 / 4);
    const DistanceField fresh{grid};
    int wrong = 0;
    detail::Window{0, 0, 201, 151}.for_each([&](int x, int y) {
      wrong += detail::cells_of(field).at_corner(x, y) == detail::cells_of(fresh).at_corner(x, y) ? 0 : 1;
    });
    REQUIRE(wrong == 0);
  }
  CHECK_REFUSED("outside the grid", field.update(std::vector<CellChange>{{{-1, 0}}}));
}
