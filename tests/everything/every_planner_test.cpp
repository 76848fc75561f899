// Every planner on every kind of space and map that it takes. All must go round one wall, which the test knows by its
// coordinates and not through the library.

#include <algorithm>
#include <cmath>
#include <functional>
#include <string>
#include <utility>

#include <kinopath/grids.hpp>
#include <kinopath/plan.hpp>
#include <kinopath/roadmaps.hpp>
#include <kinopath/roadmaps/voronoi.hpp>
#include <kinopath/sampling.hpp>
#include <kinopath/smoothing.hpp>
#include <kinopath/spaces.hpp>
#include <kinopath/worlds.hpp>

#include "support/plane.hpp"

namespace every_planner {

constexpr double radius = 0.2;
const Box<2> room{{0, 0}, {10, 10}};
const Ring square = ring_of({{-radius, -radius}, {radius, radius}});  // It covers the disc.

Point place_of(const Point& point) { return point; }
Point place_of(const Pose& pose) { return pose.position(); }
Point place_of(const Eigen::VectorXd& values) { return {values[0], values[1]}; }
Point place_of(const std::pair<Point, Vector<1>>& both) { return both.first; }

const auto room_at = [](const auto& state) {
  const Point at = place_of(state);
  const double to_wall = std::hypot(std::max(std::abs(at.x() - 5) - 0.1, 0.0), std::max(at.y() - 7, 0.0));
  return std::min({to_wall, at.x(), at.y(), 10 - at.x(), 10 - at.y()}) - radius;
};

template <class M>
void check_way_round(const std::string& planner, const Result<Path<M>>& path) {
  CAPTURE(planner);
  REQUIRE(path);
  CHECK(path.certified);
  CHECK((place_of(path->start()) - Point{1, 1}).norm() < 1e-9);
  CHECK((place_of(path->goal()) - Point{9, 1}).norm() < 1e-9);
  double least = infinity;
  double longest_step = 0;
  for (double s = 0; s < path->length(); s += 0.02) {
    least = std::min(least, room_at(path->at(s)));
    longest_step = std::max(longest_step, (place_of(path->at(s + 0.02)) - place_of(path->at(s))).norm());
  }
  CHECK(least > -1e-9);
  CHECK(longest_step < 0.02 + 1e-9);
}

/// Any checker, with only what the concept asks for.
template <class Space>
class BareChecker {
 public:
  template <CollisionChecker<Space> Checker>
  explicit BareChecker(const Checker& checker)
      : state_{[&](const Space::State& state) { return checker.is_free(state); }},
        motion_{[&](const Space::Motion& motion) { return checker.is_free(motion); }} {}

  [[nodiscard]] bool is_free(const Space::State& state) const { return state_(state); }
  [[nodiscard]] bool is_free(const Space::Motion& motion) const { return motion_(motion); }

 private:
  std::function<bool(const typename Space::State&)> state_;
  std::function<bool(const typename Space::Motion&)> motion_;
};

/// The plane, with none of the optional members.
struct BareSpace {
  using State = Point;
  using Motion = Segment<2>;

  [[nodiscard]] static std::size_t dimension() { return 2; }
  [[nodiscard]] static Point from_unit_cube(std::span<const double> unit) { return {10 * unit[0], 10 * unit[1]}; }
  [[nodiscard]] static Motion connect(const Point& from, const Point& to) { return {from, to}; }
};

template <ConfigurationSpace Space>
void check_samplers(const Space& space, const BareChecker<Space>& checker, const typename Space::State& start,
                    const typename Space::State& goal) {
  check_way_round("rrt", rrt(space, checker, start, goal));
  check_way_round("rrt_star", rrt_star(space, checker, start, goal, {.budget = {.iterations = 600}}));
  check_way_round("prm", Prm{space, checker}.plan(start, goal));
  auto path = rrt_connect(space, checker, start, goal);
  check_way_round("rrt_connect", path);
  path.value = shortcut(space, checker, *path, {.budget = {.iterations = 100}});
  check_way_round("shortcut", path);
  if constexpr (CarSpace<Space>)
    check_way_round("hybrid_astar", hybrid_astar(space, checker, start, goal, {.cell_size = 0.4}));
}

template <class Checker>
void check_plane_spaces(const Checker& checker) {
  check_samplers(EuclideanSpace{room}, BareChecker<EuclideanSpace<2>>{checker}, {1, 1}, {9, 1});
  check_samplers(BareSpace{}, BareChecker<BareSpace>{checker}, {1, 1}, {9, 1});
  const CarOptions car{.turn_radius = 0.5};
  check_samplers(DubinsSpace{room, car}, BareChecker<DubinsSpace>{checker}, {1, 1, 1}, {9, 1, -1});
  check_samplers(ReedsSheppSpace{room, car}, BareChecker<ReedsSheppSpace>{checker}, {1, 1, 1}, {9, 1, -1});
}

template <class Map, class Discs>
void check_map(const Map& map, const Discs& discs) {
  check_plane_spaces(discs);
  check_plane_spaces(FootprintChecker{discs, square});
  const EuclideanSpace plane{room};
  check_way_round("chomp", chomp(plane, discs, path_through(plane, {{1, 1}, {5, 6.9}, {9, 1}}), {.waypoints = 40}));
  for (const auto& [turn_radius, can_reverse] : {std::pair{0.0, false}, {0.5, false}, {0.5, true}}) {
    check_way_round("plan", plan(map, {radius, turn_radius, can_reverse}, {1, 1}, {9, 1}));
    check_way_round("plan, with a footprint", plan(map, {0, turn_radius, can_reverse, square}, {1, 1}, {9, 1}));
  }
}

void check_both_forms(const OccupancyGrid& grid, const PolygonMap& polygons) {
  const DiscChecker on_grid{grid, radius};
  check_map(grid, on_grid);
  for (const GridMethod method : {GridMethod::dijkstra, GridMethod::astar, GridMethod::jump_points})
    check_way_round("cells", GridPlanner{on_grid, {.method = method}}.plan({1, 1}, {9, 1}));

  const PolygonChecker among_polygons{polygons, radius};
  check_map(polygons, among_polygons);
  check_way_round("shortest paths", ShortestPaths{polygons, radius}.plan({1, 1}, {9, 1}));
  check_way_round("trapezoids", TrapezoidRoadmap{polygons, radius}.plan({1, 1}, {9, 1}));
  check_way_round("triangles", TriangleRoadmap{polygons, radius}.plan({1, 1}, {9, 1}));
  check_way_round("voronoi", VoronoiRoadmap{polygons, radius}.plan({1, 1}, {9, 1}));
  const auto filling = [&](const Box<2>& box) { return among_polygons.filling(box); };
  check_way_round("quadtree", CellTree<2>{room, filling}.plan({1, 1}, {9, 1}));
}

TEST_CASE("Every planner of the plane runs on a grid, and on the polygons made from it") {
  const OccupancyGrid grid = support::walled_room();
  check_both_forms(grid, to_polygons(grid));
}

TEST_CASE("Every planner of the plane runs on polygons, and on the grid made from them") {
  const PolygonMap polygons{{{ring_of({{4.9, 0}, {5.1, 7}})}}, {.bounds = room}};
  check_both_forms(to_grid(polygons, 0.1), polygons);
}

TEST_CASE("Every sampling planner runs in the other spaces, on a clearance function") {
  const ClearanceChecker checker{room_at};
  check_samplers(Se2Space{room}, BareChecker<Se2Space>{checker}, {1, 1, 3}, {9, 1, -3});

  const ProductSpace lift{EuclideanSpace{room}, EuclideanSpace<1>{{Vector<1>{0}, Vector<1>{2}}}};
  check_samplers(lift, BareChecker<std::remove_const_t<decltype(lift)>>{checker}, {{1, 1}, Vector<1>{0}},
                 {{9, 1}, Vector<1>{2}});
}

TEST_CASE("Every sampling planner, and CHOMP, moves an arm") {
  using enum Joint::Type;
  const Arm gantry{ArmDescription{.links = {{"floor", {}}, {"bridge", {}}, {"hook", {{{0, 0, 0}, radius}}}},
                                  .joints = {{"x", "floor", "bridge", prismatic, {}, {1, 0, 0}, 0.3, 9.7},
                                             {"y", "bridge", "hook", prismatic, {}, {0, 1, 0}, 0.3, 9.7}}}};
  const ArmChecker checker{gantry, {Obstacle::box("wall", Transform{{5, 3.5, 0}}, {0.2, 7, 4})}};
  const JointSpace& space = gantry.space();
  check_samplers(space, BareChecker<JointSpace>{checker}, Point{1, 1}, Point{9, 1});
  const auto grazing = path_through(space, {Point{1, 1}, Point{5, 7.1}, Point{9, 1}});
  check_way_round("chomp", chomp(space, checker, grazing, {.waypoints = 40}));
}

}  // namespace every_planner
