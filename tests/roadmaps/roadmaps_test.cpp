#include <algorithm>
#include <cmath>
#include <vector>

#include <kinopath/roadmaps.hpp>
#include <kinopath/roadmaps/voronoi.hpp>
#include <kinopath/worlds.hpp>

#include "support/geos.hpp"
#include "support/scenes.hpp"

namespace {

/// Whether a segment of the scene's frame enters some box that is grown by `margin`, by clipping it to each.
bool is_cut(const support::Scene& scene, const Point& a, const Point& b, double margin) {
  return std::ranges::any_of(scene.boxes, [&](const OrientedBox& box) {
    const detail::Frame frame{box.centre};
    const Eigen::Array2d from = frame.to_local(a);
    const Eigen::Array2d along = frame.to_local(b).array() - from + 1e-300;
    const Eigen::Array2d low = (-box.size.array() / 2 - margin - from) / along;
    const Eigen::Array2d high = (box.size.array() / 2 + margin - from) / along;
    return std::max(low.min(high).maxCoeff(), 0.0) < std::min(low.max(high).minCoeff(), 1.0);
  });
}

/// Over the whole visibility graph. The boxes grow by a hair, so that those which touch let nothing through.
double length_by_brute_force(const support::Scene& scene, const Point& start, const Point& goal) {
  std::vector<Point> points{start, goal};
  for (const auto& [centre, size] : scene.boxes)
    std::ranges::copy(OrientedBox{centre, size.array() + 4e-7}.corners(), std::back_inserter(points));
  std::vector<double> lengths(points.size(), infinity);
  std::vector<double> open = lengths;
  for (open[0] = 0; std::ranges::min(open) < infinity;) {
    const auto i = static_cast<std::size_t>(std::ranges::min_element(open) - open.begin());
    lengths[i] = std::exchange(open[i], infinity);
    for (std::size_t j = 0; j < points.size(); ++j) {
      const double length = lengths[i] + (points[i] - points[j]).norm();
      if (lengths[j] == infinity && length < open[j] && !is_cut(scene, points[i], points[j], 1.5e-7)) open[j] = length;
    }
  }
  return lengths[1];
}

Point free_point(Random& random, const support::Scene& scene, double room) {
  for (;;) {
    Point point = support::random_pose(random, 5).position();
    if (!is_cut(scene, point, point, room)) return point;
  }
}

double area_of(const std::vector<Ring>& cells) {
  double sum = 0;
  for (const Ring& cell : cells) sum += std::abs(signed_area(cell));
  return sum;
}

}  // namespace

TEST_CASE("Shortest paths equal those of a whole visibility graph and cells tile the free space") {
  Random random;
  int walled_off = 0;
  for (int number = 0; number < 1000; ++number) {
    const support::Scene scene{random, number};
    const PolygonMap map{scene.polygons()};
    const PolygonChecker checker{map};
    ShortestPaths shortest{map};
    if (number % 3 == 0) shortest.prepare();
    TrapezoidRoadmap trapezoids{map};
    TriangleRoadmap triangles{map};
    CAPTURE(number);
    const double free_area = map.bounds().size().prod() - support::total_area(union_of(scene.polygons()));
    REQUIRE_THAT(area_of(trapezoids.cells()), near(free_area, 1e-6));
    REQUIRE_THAT(area_of(triangles.cells()), near(free_area, 1e-6));

    const std::array ends{free_point(random, scene, 1e-3), free_point(random, scene, 1e-3)};
    const double length = length_by_brute_force(scene, ends[0], ends[1]);
    const Point start = scene.to_world(ends[0]);
    const Point goal = scene.to_world(ends[1]);
    const std::array paths{shortest.plan(start, goal), trapezoids.plan(start, goal), triangles.plan(start, goal)};
    for (const auto& path : paths) {
      REQUIRE(path.status == (length < infinity ? Status::solved : Status::no_path));
      if (!path) continue;
      REQUIRE(path->length() > length - 1e-5);
      REQUIRE((checker.is_free(*path) && checker.is_free(PlanePath{path->pieces()})));
      const detail::Frame frame{scene.frame};
      for (const auto& [from, to] : path->motions())
        REQUIRE_FALSE(is_cut(scene, frame.to_local(from), frame.to_local(to), -1e-6));
    }
    if (paths[0]) REQUIRE_THAT(paths[0]->length(), near(length, 1e-5));
    walled_off += paths[0] ? 0 : 1;
  }
  CHECK(walled_off > 0);
}

TEST_CASE("Every roadmap keeps a disc clear and the Voronoi roadmap knows by how much") {
  Random random;
  for (int number = 0; number < 40; ++number) {
    const support::Scene scene{random, number};
    const double radius = random.uniform(0.05, 0.45);
    const std::array ends{scene.to_world(free_point(random, scene, 0.46)),
                          scene.to_world(free_point(random, scene, 0.46))};
    const PolygonMap map = PolygonMap{scene.polygons()}.reaching(Box<2>::around(scene.to_world({0, 0})).grown(9));
    const support::Shape obstacles{scene.polygons(-1e-7)};
    const PolygonChecker checker{map, radius};
    VoronoiRoadmap voronoi{map, radius};
    CellTree<2> tree{map.bounds(), [&](const Box<2>& box) { return checker.filling(box); }, {.max_depth = 9}};
    const auto best = ShortestPaths{map, radius}.plan(ends[0], ends[1]);
    CAPTURE(number);
    if (!best) continue;
    for (const auto& path : {best, voronoi.plan(ends[0], ends[1]), TrapezoidRoadmap{map, radius}.plan(ends[0], ends[1]),
                             TriangleRoadmap{map, radius}.plan(ends[0], ends[1]), tree.plan(ends[0], ends[1])}) {
      REQUIRE(path);
      CHECK(obstacles.distance(support::Shape::line(path->waypoints())) > radius - 1e-6);
      CHECK(best->length() < 1.001 * path->length());
    }
    const support::Shape frame = support::Shape{Polygon{ring_of(map.bounds().grown(1)), {ring_of(map.bounds())}}};
    for (const auto& [from, to] : voronoi.roadmap().links()) {
      const auto edge = support::Shape::line({voronoi.roadmap().state(from), voronoi.roadmap().state(to)});
      if (obstacles.distance(edge) < frame.distance(edge))
        REQUIRE(voronoi.clearance(from, to) < obstacles.distance(edge) - radius + 1e-6);
      if (obstacles.distance(edge) < 2)
        REQUIRE_THAT(voronoi.clearance(from, to), near(obstacles.distance(edge) - radius, 1e-4));
    }
  }
}

TEST_CASE("Awkward ends and touching corners are handled") {
  const PolygonMap touching{{{ring_of({{0, 0}, {2, 2}})}, {ring_of({{2, 2}, {4, 4}})}}};
  ShortestPaths paths{touching};
  CHECK_THAT(paths.plan({1, 3}, {3, 1})->length(), near(4 + 2 * std::sqrt(2)));
  CHECK_THAT(paths.plan({0, 1}, {2, 0})->length(), near(3));
  CHECK_THAT(paths.plan({-1e6, 0}, {1e6, 0})->length(), near(2e6));
  CHECK(paths.plan({0, 0}, {0, 0})->length() == 0);
  CHECK(paths.plan({1, 1}, {9, 9}).status == Status::start_blocked);
  CHECK(paths.plan({9, 9}, {2, 2}).status == Status::goal_blocked);
  CHECK_FALSE(PolygonChecker{touching}.is_free(Segment<2>{{1, 3}, {3, 1}}));
  CHECK_FALSE(PolygonChecker{touching}.is_free(Segment<2>{{0, 2}, {4, 2}}));
  CHECK(TrapezoidRoadmap{touching}.plan({0, 0}, {4, 4}).status == Status::solved);
  CHECK(ShortestPaths{touching, 1}.plan({-0.7072, -0.7072}, {9, 9}).status == Status::solved);
  CHECK(ShortestPaths{PolygonMap{{}}}.plan({5, 5}, {8, 9})->length() == 5);

  const PolygonMap slit{{{ring_of({{4, 0}, {5, 4}})}, {ring_of({{4, 5}, {5, 9}})}}, {.bounds = Box<2>{{0, 0}, {9, 9}}}};
  CHECK(ShortestPaths{slit, 0.49}.plan({1, 1}, {8, 1}).status == Status::solved);
  CHECK(VoronoiRoadmap{slit, 0.49}.plan({1, 1}, {8, 1}).status == Status::solved);
  CHECK(ShortestPaths{slit, 0.51}.plan({1, 1}, {8, 1}).status == Status::no_path);
}

TEST_CASE("An octree finds the hole in a wall and proves a wall with none") {
  for (const double hole : {0.1, 0.0}) {
    const auto clearance = [&](const Vector<3>& p) {
      return std::max(std::abs(p.x() - 0.5) - 0.1, hole - std::hypot(p.y() - 0.8, p.z() - 0.3) - (hole > 0 ? 0 : 9));
    };
    const auto filling = [&](const Box<3>& box) {
      const double value = clearance((box.min + box.max) / 2);
      return std::abs(value) < box.size().norm() / 2 ? Filling::mixed : value > 0 ? Filling::empty : Filling::full;
    };
    CellTree<3> tree{{{0, 0, 0}, {1, 1, 1}}, filling};
    const auto path = tree.plan({0.1, 0.1, 0.9}, {0.9, 0.1, 0.9});
    REQUIRE(path.status == (hole > 0 ? Status::solved : Status::no_path));
    for (int i = 0; path && i < 1000; ++i) REQUIRE(clearance(path->at(path->length() * i / 1000)) > 0);
    for (const auto& edge : tree.roadmap().edges()) REQUIRE(clearance(edge.at(edge.length() / 2)) > 0);
  }
}
