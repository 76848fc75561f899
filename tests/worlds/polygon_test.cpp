#include <algorithm>
#include <vector>

#include <kinopath/worlds.hpp>

#include "support/geos.hpp"
#include "support/scenes.hpp"

TEST_CASE("Discs and footprints among polygons agree with GEOS along lines and arcs") {
  Random random;
  const Ring footprint{{-0.2, -0.2}, {0.6, -0.2}, {0.2, 0}, {0.6, 0.2}, {-0.2, 0.2}};
  int free_count = 0;
  for (int number = 0; number < 40; ++number) {
    const support::Scene scene{random, number};
    const support::Shape obstacles{scene.polygons(1e-7)};
    const double radius = number % 3 == 0 ? 0 : random.uniform(0, 0.5);
    const PolygonChecker disc{PolygonMap{scene.polygons()}, radius};
    const FootprintChecker body{disc, footprint};
    for (int i = 0; i < 25; ++i) {
      const Point from = scene.to_world(support::random_pose(random, 7).position());
      const Piece piece{
          {from.x(), from.y(), random.uniform(-pi, pi)}, i % 3 == 0 ? 0 : random.uniform(-2, 2), random.uniform(-2, 2)};
      Ring track;
      double least = infinity;
      for (const Pose& pose : support::poses_along(piece.pieces(), 0.02)) {
        track.push_back(pose.position());
        if (i < 5) least = std::min(least, obstacles.distance(support::Shape{Polygon{placed(footprint, pose)}}));
      }
      const double apart = obstacles.distance(support::Shape::line(track));
      CAPTURE(number, i, apart, least);
      REQUIRE((disc.is_free(piece) ? apart > std::max(radius - 2e-4, 0.0) : apart < radius + 2e-4));
      if (i < 5) REQUIRE((body.is_free(piece) ? least > radius : least < radius + 0.03));
      if (apart > 0)
        REQUIRE_THAT(disc.clearance(from), near(obstacles.distance(support::Shape::point(from)) - radius, 1e-5));
      free_count += disc.is_free(piece) ? 1 : 0;
    }
  }
  CHECK(free_count > 300);
}

TEST_CASE("A grid goes to polygons and back unchanged") {
  Random random;
  for (int trial = 0; trial < 10; ++trial) {
    OccupancyGrid grid = support::random_grid(random, GridLayout{40, 30, 0.1, {3, -7, 0}}, 60, 1 + trial);
    for (const Cell cell : {Cell{0, 0}, Cell{39, 29}}) grid.set(cell, free_cell);
    const PolygonMap map = to_polygons(grid);
    CHECK_THAT(support::total_area(map.free_space()),
               near(0.01 * static_cast<double>(std::ranges::count(grid.cells(), free_cell))));
    CHECK(std::ranges::equal(to_grid(map, 0.1).cells(), grid.cells(),
                             [](Occupancy a, Occupancy b) { return (a == free_cell) == (b == free_cell); }));
  }
}
