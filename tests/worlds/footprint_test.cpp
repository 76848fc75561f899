#include <algorithm>
#include <cmath>
#include <vector>

#include <kinopath/spaces.hpp>
#include <kinopath/worlds.hpp>
#include <kinopath/worlds/detail/grid/disc_fitting.hpp>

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
  for (int round = 0; round < 40; ++round) {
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
    const detail::CellDistances& tiles = detail::cells_of(field);
    if (round > 0 && side < 64) CHECK(tiles.filled_tiles() >= 12 - 4);
    const DistanceField fresh{grid};
    int wrong = 0;
    detail::Window{0, 0, 201, 151}.for_each([&](int x, int y) {
      const float expected = std::clamp(detail::cells_of(fresh).at_corner(x, y), -tiles.range(), tiles.range());
      wrong += tiles.at_corner(x, y) == expected ? 0 : 1;
    });
    const Point point{random.uniform(-5, 205), random.uniform(-5, 155)};
    CHECK(field.at(point) == fresh.at(point));
    REQUIRE(wrong == 0);
  }
  CHECK_REFUSED("outside the grid", field.update(std::vector<CellChange>{{{-1, 0}}}));
}

TEST_CASE("A checker that has been updated stays right far from the obstacles") {
  OccupancyGrid grid{GridLayout{700, 500}};
  DiscChecker checker{grid, 70};
  checker.update(std::vector<CellChange>{{{20, 250}}});
  const DiscChecker copy = checker;
  CHECK(copy.clearance(Point{221, 250.5}) == 130);
  CHECK_THAT(copy.clearance_estimate(Point{221, 250.5}), near(130, copy.clearance_error()));
  CHECK(copy.is_free(Segment<2>{{91.01, 100}, {91.01, 400}}));
  CHECK_FALSE(copy.is_free(Segment<2>{{91, 100}, {91, 400}}));
  CHECK(copy.keeps_room({{300, 250, 0}, 100}, 170));
  CHECK(detail::cells_of(copy.field()).filled_tiles() < 20);
}

TEST_CASE("A disc fits at the places of the cells where a checker says so") {
  Random random;
  for (const double radius : {0.0, 0.5, 1.0, std::sqrt(0.5), 2.3, 6.5, 1e9}) {
    const OccupancyGrid grid = support::random_grid(random, GridLayout{130, 40}, 14, 5);
    const DiscChecker checker{grid, radius};
    detail::DiscFitting fitting{detail::cells_of(checker.field()).blocked(), radius + checker.margin()};
    using detail::FreePlaces;
    for (const auto& [member, offset] : {std::pair{&FreePlaces::centres, Point{0.5, 0.5}},
                                         {&FreePlaces::left_sides, {0, 0.5}},
                                         {&FreePlaces::lower_sides, {0.5, 0}},
                                         {&FreePlaces::corners, {0, 0}}}) {
      const auto choose = [kind = member](const FreePlaces&, const FreePlaces& row, const FreePlaces&) {
        return row.*kind;
      };
      const detail::CellBits fits = fitting.cells_where({0, 0, 130, 40}, detail::unlimited_meter(), choose);
      int wrong = 0;
      for (int i = 0; i < 130 * 40; ++i)
        wrong += fits.get(i % 130, i / 130) == checker.is_free(Point{offset + Point{i % 130, i / 130}}) ? 0 : 1;
      CHECK(wrong == 0);
    }
  }
}
