#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <set>
#include <vector>

#include <kinopath/core/detail/disjoint_sets.hpp>
#include <kinopath/geometry.hpp>
#include <kinopath/roadmaps.hpp>
#include <kinopath/roadmaps/prism_roadmap.hpp>
#include <kinopath/roadmaps/voronoi.hpp>
#include <kinopath/worlds/random_scenes.hpp>

#include "support/geos.hpp"
#include "support/plane.hpp"
#include "support/scenes.hpp"

namespace {

/// The cells' areas add up to that of free space, and each of some free points lies in exactly one.
void check_tiling(const std::vector<Ring>& cells, const PolygonMap& map, double free_area, Random& random) {
  double area = 0;
  for (const Ring& cell : cells) area += signed_area(cell);
  REQUIRE_THAT(area, near(free_area, 1e-6));
  const PolygonChecker checker{map};
  for (int i = 0; i < 20; ++i) {
    const Point point = map.bounds().min + map.bounds().size().cwiseProduct(Point{random.uniform(), random.uniform()});
    const auto holders =
        std::ranges::count_if(cells, [&](const Ring& cell) { return locate(point, cell) == Place::inside; });
    REQUIRE(holders == (checker.is_free(point) ? 1 : 0));
  }
}

/// The parts of a grid's free cells, which join by their sides.
detail::DisjointSets parts_of(const OccupancyGrid& grid) {
  const GridLayout& layout = grid.layout();
  detail::DisjointSets parts{layout.size()};
  for (int y = 0; y < layout.height(); ++y) {
    for (int x = 0; x < layout.width(); ++x) {
      for (const Cell next : {Cell{x + 1, y}, Cell{x, y + 1}}) {
        if (layout.contains(next) && grid.at({x, y}) == free_cell && grid.at(next) == free_cell)
          parts.join(static_cast<std::uint32_t>(layout.index({x, y})), static_cast<std::uint32_t>(layout.index(next)));
      }
    }
  }
  return parts;
}

/// To the nearest cell of each obstacle, by the brushfire's own numbering of the blocked cells.
std::map<std::size_t, int> steps_to_obstacles(const OccupancyGrid& grid, const BrushfireRoadmap& fire, Cell cell) {
  const GridLayout& layout = grid.layout();
  std::map<std::size_t, int> steps{
      {0, std::min({cell.x + 1, cell.y + 1, layout.width() - cell.x, layout.height() - cell.y})}};
  for (int y = 0; y < layout.height(); ++y) {
    for (int x = 0; x < layout.width(); ++x) {
      if (grid.at({x, y}) == free_cell) continue;
      int& least = steps.try_emplace(fire.nearest_obstacle({x, y}), layout.width()).first->second;
      least = std::min(least, std::max(std::abs(x - cell.x), std::abs(y - cell.y)));
    }
  }
  return steps;
}

/// Blocks on a lattice of 5 by 5 by 4, so that they touch, overlap and wall places off. Its unit cubes are the oracle.
struct BlockWorld {
  static constexpr std::array<int, 3> size{5, 5, 4};
  std::vector<Box<3>> blocks;

  explicit BlockWorld(Random& random) {
    for (std::size_t count = 4 + random.index(6); count > 0; --count) {
      Box<3>& block = blocks.emplace_back();
      const std::size_t thin_axis = random.index(3);
      for (std::size_t axis = 0; axis < 3; ++axis) {
        const auto i = static_cast<Eigen::Index>(axis);
        const bool is_whole = axis != thin_axis && random.index(3) > 0;
        block.min[i] = is_whole ? 0 : static_cast<double>(random.index(4));
        block.max[i] =
            is_whole ? size[axis] : block.min[i] + 1 + static_cast<double>(axis == thin_axis ? 0 : random.index(3));
        block.max[i] = std::min<double>(block.max[i], size[axis]);
      }
    }
  }

  [[nodiscard]] static Vector<3> centre(std::uint32_t cube) {
    return Eigen::Array<std::uint32_t, 3, 1>{cube % 5, cube / 5 % 5, cube / 25}.cast<double>() + 0.5;
  }

  [[nodiscard]] bool is_free(const Vector<3>& point) const {
    const bool is_within = Box<3>{{0, 0, 0}, {5, 5, 4}}.contains(point);
    return is_within && std::ranges::none_of(blocks, [&](const Box<3>& block) { return block.contains(point); });
  }

  [[nodiscard]] detail::DisjointSets parts() const {
    detail::DisjointSets parts{100};
    for (std::uint32_t a = 0; a < 100; ++a) {
      for (std::uint32_t b = 0; b < a; ++b) {
        if ((centre(a) - centre(b)).norm() == 1 && is_free(centre(a)) && is_free(centre(b))) parts.join(a, b);
      }
    }
    return parts;
  }

  /// The blocks, and six slabs that close the room, turned as a whole.
  [[nodiscard]] std::vector<Polytope<3>> turned(const Eigen::Matrix3d& rotation) const {
    std::vector<Box<3>> boxes = blocks;
    for (int axis = 0; axis < 3; ++axis) {
      const Box<3> shell{{-1, -1, -1}, {6, 6, 5}};
      boxes.emplace_back(shell).max[axis] = 0;
      boxes.emplace_back(shell).min[axis] = size[static_cast<std::size_t>(axis)];
    }
    std::vector<Polytope<3>> solids;
    for (const auto& [low, high] : boxes) {
      std::vector<Vector<3>> corners;
      for (int i = 0; i < 8; ++i)
        corners.emplace_back(rotation * Vector<3>{i % 2 == 0 ? low.x() : high.x(), i / 2 % 2 == 0 ? low.y() : high.y(),
                                                  i < 4 ? low.z() : high.z()});
      solids.emplace_back(corners);
    }
    return solids;
  }
};

/// A prism's slice has an area that is quadratic in x, so Simpson's rule is exact.
double volume_of(const Prism& prism) {
  const auto area_at = [&](double share) {
    const auto corner = [&](std::size_t i) -> Vector<3> { return prism[i] + share * (prism[i + 1] - prism[i]); };
    return (corner(2).y() - corner(0).y()) * (corner(4).z() - corner(0).z() + corner(6).z() - corner(2).z()) / 2;
  };
  return (prism[1].x() - prism[0].x()) * (area_at(0) + 4 * area_at(0.5) + area_at(1)) / 6;
}

bool holds(const Prism& prism, const Vector<3>& point) {
  const double along = (point.x() - prism[0].x()) / (prism[1].x() - prism[0].x());
  const auto corner = [&](std::size_t i) -> Vector<3> { return prism[i] + along * (prism[i + 1] - prism[i]); };
  const double across = (point.y() - corner(0).y()) / (corner(2).y() - corner(0).y());
  return along > 0 && along < 1 && across > 0 && across < 1 &&
         point.z() > std::lerp(corner(0).z(), corner(2).z(), across) &&
         point.z() < std::lerp(corner(4).z(), corner(6).z(), across);
}

}  // namespace

TEST_CASE("Cylindrical and Morse cells tile the free space, and join what it joins") {
  Random random;
  int walled_off = 0;
  for (int number = 0; number < 200; ++number) {
    CAPTURE(number);
    const support::Scene scene{random, number};
    const PolygonMap map{scene.polygons()};
    CylindricalRoadmap columns{map};
    BoustrophedonRoadmap morse{map};
    const double free_area = map.bounds().size().prod() - support::total_area(union_of(scene.polygons()));
    check_tiling(columns.cells(), map, free_area, random);
    check_tiling(morse.cells(), map, free_area, random);

    ShortestPaths shortest{map};
    const PolygonChecker checker{map};
    for (int query = 0; query < 10; ++query) {
      const Point start = scene.to_world(support::random_pose(random, 3).position());
      const Point goal = scene.to_world(support::random_pose(random, 3).position());
      const Status status = shortest.plan(start, goal).status;
      walled_off += status == Status::no_path ? 1 : 0;
      for (const auto& path : {columns.plan(start, goal), morse.plan(start, goal)}) {
        REQUIRE(path.status == status);
        if (path) REQUIRE(checker.is_free(*path));
      }
    }
  }
  CHECK(walled_off > 0);
}

TEST_CASE("Each convex obstacle adds three Morse cells, and cylindrical cells stand in columns") {
  const ConvexScene scene = random_convex_scene(12);
  const PolygonMap map{scene.polygons};
  CHECK(BoustrophedonRoadmap{map}.cells().size() == 3 * 12 + 1);
  const PolygonMap square{{{ring_of({{1, 1}, {2, 2}})}}, {.bounds = Box<2>{{0, 0}, {3, 3}}}};
  const BoustrophedonRoadmap round_square{square};
  CHECK(round_square.cells().size() == 4);
  for (const Ring& cell : round_square.cells()) CHECK(cell.size() == 4);

  const CylindricalRoadmap columns{map};
  std::set<double> walls;
  for (const Polygon& polygon : scene.polygons) {
    for (const Point& vertex : polygon.outer) walls.insert(vertex.x());
  }
  for (const Ring& cell : columns.cells()) {
    const auto next = walls.upper_bound(bounds_of(cell).min.x() + 1e-6);
    CHECK((next == walls.end() || *next > bounds_of(cell).max.x() - 1e-6));
  }
}

TEST_CASE("The brushfire gives each cell its nearest obstacle, and its skeleton joins what the free cells join") {
  Random random;
  int walled_off = 0;
  for (int number = 0; number < 60; ++number) {
    CAPTURE(number);
    const GridLayout layout{30, 20, 0.1, {1, 2, number % 2 * 0.7}};
    const OccupancyGrid grid =
        number % 3 == 0 ? support::random_grid(random, layout, 250, 1) : support::random_grid(random, layout, 14, 7);
    BrushfireRoadmap fire{grid};
    BrushfireRoadmap for_disc{grid, 0.12};
    detail::DisjointSets parts = parts_of(grid);
    const auto any_cell = [&] { return Cell{static_cast<int>(random.index(30)), static_cast<int>(random.index(20))}; };
    for (int query = 0; query < 20; ++query) {
      const std::array ends{any_cell(), any_cell()};
      const std::map<std::size_t, int> steps = steps_to_obstacles(grid, fire, ends[0]);
      REQUIRE(steps.at(fire.nearest_obstacle(ends[0])) == fire.steps(ends[0]));
      for (const auto& [obstacle, count] : steps) REQUIRE(count >= fire.steps(ends[0]));
      if (grid.at(ends[0]) != free_cell || grid.at(ends[1]) != free_cell) continue;

      const auto part = [&](Cell cell) { return parts.find(static_cast<std::uint32_t>(layout.index(cell))); };
      const auto path = fire.plan(layout.centre_of(ends[0]), layout.centre_of(ends[1]));
      REQUIRE(path.status == (part(ends[0]) == part(ends[1]) ? Status::solved : Status::no_path));
      if (path) REQUIRE(DiscChecker{grid, 0.049}.is_free(*path));
      walled_off += path ? 0 : 1;
      const auto wide = for_disc.plan(layout.centre_of(ends[0]), layout.centre_of(ends[1]));
      if (wide) REQUIRE(DiscChecker{grid, 0.12}.is_free(*wide));
    }
  }
  CHECK(walled_off > 0);
}

TEST_CASE("The brushfire's skeleton runs along the middle of a corridor") {
  const BrushfireRoadmap fire{OccupancyGrid{GridLayout{40, 9}}};
  for (int y = 0; y < 9; ++y) {
    for (int x = 6; x < 34; ++x) CHECK(fire.is_on_skeleton({x, y}) == (y == 4));
  }
  CHECK_REFUSED("outside the grid", fire.steps({40, 0}));
}

TEST_CASE("Prisms tile the free space, and join what it joins") {
  Random random;
  int walled_off = 0;
  for (int number = 0; number < 18; ++number) {
    CAPTURE(number);
    const BlockWorld world{random};
    const Vector<3> angles{number % 3 == 2 ? random.uniform(0, pi) : 0, number % 6 == 5 ? random.uniform(0, pi) : 0,
                           number % 3 == 0 ? pi / 2 : random.uniform(0, pi)};
    const Eigen::Matrix3d rotation = (Transform::turn({0, 0, 1}, angles.z()) * Transform::turn({0, 1, 0}, angles.y()) *
                                      Transform::turn({1, 0, 0}, angles.x()))
                                         .rotation;
    PrismRoadmap prisms{{{-11, -11, -11}, {11, 11, 11}}, world.turned(rotation)};

    double free_volume = 22 * 22 * 22 - 7 * 7 * 6;
    for (std::uint32_t cube = 0; cube < 100; ++cube) free_volume += world.is_free(BlockWorld::centre(cube)) ? 1 : 0;
    double volume = 0;
    for (const Prism& prism : prisms.cells()) volume += volume_of(prism);
    REQUIRE_THAT(volume, near(free_volume, 0.02));  // Less the margin, over all the surfaces.

    detail::DisjointSets parts = world.parts();
    for (int query = 0; query < 25; ++query) {
      const std::array cubes{static_cast<std::uint32_t>(random.index(100)),
                             static_cast<std::uint32_t>(random.index(100))};
      const Vector<3> start =
          BlockWorld::centre(cubes[0]) + 0.4 * Vector<3>{random.uniform(), random.uniform(), random.uniform()};
      const auto holders =
          std::ranges::count_if(prisms.cells(), [&](const Prism& prism) { return holds(prism, rotation * start); });
      REQUIRE(holders == (world.is_free(start) ? 1 : 0));
      if (!world.is_free(start) || !world.is_free(BlockWorld::centre(cubes[1]))) continue;

      const auto path = prisms.plan(rotation * start, rotation * BlockWorld::centre(cubes[1]));
      REQUIRE(static_cast<bool>(path) == (parts.find(cubes[0]) == parts.find(cubes[1])));
      walled_off += path ? 0 : 1;
      for (int i = 0; path && i < 200; ++i)
        REQUIRE(world.is_free(rotation.transpose() * path->at(path->length() * i / 200)));
    }
  }
  CHECK(walled_off > 0);
}

TEST_CASE("One box in a room leaves six prisms, and a ball keeps its radius from it") {
  const Polytope<3> box{{{1, 1, 1}, {2, 1, 1}, {1, 2, 1}, {2, 2, 1}, {1, 1, 2}, {2, 1, 2}, {1, 2, 2}, {2, 2, 2}}};
  PrismRoadmap prisms{{{0, 0, 0}, {3, 3, 3}}, {box}, 0.4};
  CHECK(prisms.cells().size() == 6);
  const auto path = *prisms.plan({0.5, 1.5, 1.5}, {2.5, 1.5, 1.5});
  for (int i = 0; i <= 100; ++i) CHECK((path.at(path.length() * i / 100).array() - 1.5).abs().maxCoeff() > 0.9);
  CHECK(prisms.plan({1.5, 1.5, 1.5}, {2.5, 1.5, 1.5}).status == Status::start_blocked);
  CHECK_REFUSED("radius", PrismRoadmap{{{0, 0, 0}, {3, 3, 3}}, {box}, 1.5});
}

TEST_CASE("The widest route has the room of the largest disc that can pass") {
  Random random;
  int wider = 0;
  for (std::uint64_t seed = 1; seed <= 15; ++seed) {
    CAPTURE(seed);
    const Box<2> bounds{{0, 0}, {500, 300}};
    const ConvexScene scene = random_convex_scene(20, {.bounds = bounds, .seed = seed});
    const PolygonMap map{scene.polygons, {.bounds = bounds}};
    const PolygonChecker checker{map};
    const auto roomy_point = [&](double x) {
      Point best{x, 150};
      for (int i = 0; i < 30; ++i) {
        const Point point{x + random.uniform(-50, 50), random.uniform(0, 300)};
        if (checker.clearance(point) > checker.clearance(best)) best = point;
      }
      return best;
    };
    const std::array ends{roomy_point(60), roomy_point(440)};
    const support::Shape obstacles = support::Shape::all_of(
        {support::Shape{scene.polygons}, support::Shape{Polygon{ring_of(bounds.grown(1)), {ring_of(bounds)}}}});
    VoronoiRoadmap voronoi{map};
    const double room = obstacles.distance(support::Shape::line(voronoi.plan_widest(ends[0], ends[1])->waypoints()));
    CHECK_FALSE(ShortestPaths{map, 1.02 * room}.plan(ends[0], ends[1]));
    wider += room > 1.1 * obstacles.distance(support::Shape::line(voronoi.plan(ends[0], ends[1])->waypoints())) ? 1 : 0;
  }
  CHECK(wider > 0);
}

TEST_CASE("Random convex scenes keep their spacing and their law of radii") {
  Random random;
  const Box<2> bounds{{-3, 0}, {17, 10}};
  const std::vector<Point> points = poisson_disc_points(bounds, 1, random);
  const auto nearest = [&](const Point& point) {
    double least = infinity;
    for (const Point& other : points) least = other == point ? least : std::min(least, (other - point).norm());
    return least;
  };
  for (const Point& point : points) CHECK((bounds.contains(point) && nearest(point) >= 1));
  for (int i = 0; i < 200; ++i) CHECK(nearest({random.uniform(-3, 17), random.uniform(0, 10)}) < 1.5);

  int large = 0;
  for (int i = 0; i < 4000; ++i) large += detail::draw_radius(21, 61, random) > 41 ? 1 : 0;
  CHECK_THAT(large / 4000.0, near(0.75 / (1 - 1 / 16.0), 0.02));

  const ConvexScene scene = random_convex_scene(100, {.max_vertices = 20});
  REQUIRE(scene.polygons.size() == 100);
  CHECK(union_of(scene.polygons).size() == 100);
  CHECK(ShortestPaths{PolygonMap{scene.polygons}}.plan(scene.start, scene.goal));
  CHECK_REFUSED("the number of polygons", random_convex_scene(1000));
  CHECK_REFUSED("spacing", random_convex_scene(5, {.spacing = 42}));
}
