#include <cmath>
#include <map>
#include <string>
#include <vector>

#include <kinopath/geometry.hpp>

#include "support/geos.hpp"
#include "support/scenes.hpp"

TEST_CASE("The union and its triangles have the area that GEOS finds") {
  Random random;
  for (int number = 0; number < 1000; ++number) {
    const support::Scene scene{random, number};
    support::Scene upright = scene;  // GEOS is surest where touching is exact.
    upright.frame = {};
    const auto polygons = union_of(scene.polygons(), [](const std::string& warning) { FAIL(warning); });
    CAPTURE(number);
    REQUIRE_THAT(support::total_area(polygons), near(support::Shape{upright.polygons()}.area(), 1e-6));
    REQUIRE(polygons.size() == union_of(upright.polygons()).size());
    for (const Polygon& polygon : polygons) REQUIRE(support::Shape{polygon}.is_valid());

    const auto [vertices, triangles] = triangulate(scene.polygons());
    double sum = 0;
    for (const auto& [a, b, c] : triangles) sum += std::abs(signed_area({vertices[a], vertices[b], vertices[c]}));
    REQUIRE_THAT(sum, near(support::total_area(polygons), 1e-6));
  }
}

TEST_CASE("A triangulation is Delaunay but for its constraints") {
  Random random;
  for (int trial = 0; trial < 40; ++trial) {
    std::vector<Point> points(80);
    const double grain = trial % 2 == 0 ? 1e-9 : 0.5;  // On a lattice, many are repeated, collinear and cocircular.
    for (Point& point : points) point = grain * (support::random_pose(random, 3).position() / grain).array().round();
    const std::vector<std::pair<std::size_t, std::size_t>> edges{{0, 1}, {2, 3}, {4, 5}, {6, 7}};
    const auto [vertices, triangles] = triangulate(points, edges);

    std::map<std::pair<std::uint32_t, std::uint32_t>, std::uint32_t> apexes;
    for (const auto& [a, b, c] : triangles) apexes.insert({{{a, b}, c}, {{b, c}, a}, {{c, a}, b}});
    double sum = 0;
    for (const auto& [edge, apex] : apexes) {
      const Segment<2> side{vertices[edge.first], vertices[edge.second]};
      sum += signed_area({side.from, side.to, vertices[apex]}) / 3;
      bool is_constrained = false;
      for (const auto& [from, to] : edges) {
        const Segment<2> given{points[from], points[to]};
        const double least = std::min(distance(side.from, given), distance(side.to, given));
        is_constrained |= std::max(distance(side.from, given), distance(side.to, given)) < 1e-12;
        REQUIRE((least < 1e-12 || !crosses(side, given)));
      }
      const auto other = apexes.find({edge.second, edge.first});
      if (other != apexes.end() && !is_constrained)
        REQUIRE(in_circle(side.from, side.to, vertices[apex], vertices[other->second]) <= 0);
    }
    CHECK_THAT(sum, near(signed_area(convex_hull(points))));
  }
}

TEST_CASE("An offset never cuts inside the true one and is not much beyond it") {
  Random random;
  for (int number = 0; number < 60; number += 2) {
    const auto polygons = union_of(support::Scene{random, number}.polygons());
    const double distance = random.uniform(0.1, 1.5) * (number % 4 == 0 ? 1 : -0.4);
    const support::Shape given{polygons};
    const support::Shape moved{offset(polygons, distance)};
    const auto [inner, outer] = std::minmax({distance, 1.006 * distance});
    CHECK(given.grown(inner - 2e-4 * (distance < 0 ? 1 : 0)).without(moved).area() < 1e-9);
    CHECK(moved.without(given.grown(outer)).area() < 1e-9);
  }
}

TEST_CASE("A configuration obstacle holds the places where the footprint overlaps") {
  Random random;
  const std::vector<Ring> footprints{{{0.2, 0.1}, {0.9, 0.2}, {0.3, 0.8}},
                                     {{-1, -1}, {1, -1}, {1, 1}, {0.8, 1}, {0.8, -0.8}, {-1, -0.8}}};
  for (int number = 0; number < 16; ++number) {
    const support::Scene scene{random, number};
    const Ring& footprint = footprints[random.index(2)];
    const auto grown = configuration_obstacles(scene.polygons(), footprint);
    const support::Shape obstacles{scene.polygons(1e-7)};
    for (int i = 0; i < 100; ++i) {
      const Point point = scene.to_world(support::random_pose(random, 6).position());
      REQUIRE(std::ranges::any_of(grown, [&](const Polygon& polygon) { return intersects(point, polygon); }) ==
              obstacles.intersects(support::Shape{Polygon{placed(footprint, {point.x(), point.y(), 0})}}));
    }
  }
}

TEST_CASE("A ring that crosses itself is repaired with a warning that names the place") {
  std::string warning;
  const auto keep = [&](const std::string& message) { warning = message; };
  CHECK_THAT(support::total_area(union_of({{{{0, 0}, {2, 2}, {2, 0}, {0, 2}}}}, keep)), near(2));
  CHECK(warning.starts_with("polygon 0 crosses itself"));
  CHECK(warning.find("at (1, 1)") != std::string::npos);
  CHECK(union_of({{{{0, 0}, {1, 1}, {2, 2}}}}, keep).empty());
  CHECK(warning.find("has no area") != std::string::npos);
  CHECK_REFUSED("polygon 0 must be finite", union_of({{{{0, 0}, {1, infinity}, {2, 2}}}}));
}
