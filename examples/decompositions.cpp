// Roadmaps of one floor, each with its path.

#include <iostream>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/io/picture.hpp>
#include <kinopath/io/wkt.hpp>
#include <kinopath/roadmaps.hpp>
#include <kinopath/roadmaps/voronoi.hpp>
#include <kinopath/worlds/conversions.hpp>

int main(int argc, char** argv) {
  namespace kp = kinopath;
  const auto obstacles = kp::read_wkt("examples/data/yard.wkt");
  kp::Picture picture{{{0, -60}, {42, 15}}, {.title = "Roadmaps among polygons", .size = 1300, .unit = ""}};

  // Each gets a copy of the floor in a panel of its own. `draw(map, start, goal)` returns the path.
  int panel = 0;
  const auto show = [&](const std::string& name, const auto& draw) {
    const auto [row, column] = std::div(panel++, 2);
    const kp::Pose corner{22.0 * column, 2 - 15.5 * row, 0};
    std::vector<kp::Polygon> moved;
    moved.reserve(obstacles.size());
    for (const kp::Polygon& obstacle : obstacles) moved.push_back({kp::placed(obstacle.outer, corner)});
    const kp::Point origin = corner.position();
    const kp::PolygonMap map{moved, {.bounds = kp::Box<2>{origin, origin + kp::Point{20, 12}}}};
    const auto path = draw(map, kp::Point{origin + kp::Point{1, 1.3}}, kp::Point{origin + kp::Point{19, 10.7}});
    picture.add_polygons(map.obstacles());
    picture.add_polygon({kp::ring_of(map.bounds())}, {.stroke = "#2f3742"});
    picture.add_path(*path);
    picture.add_disc(path->start(), 0.25, kp::styles::start());
    picture.add_disc(path->goal(), 0.25, kp::styles::goal());
    picture.add_label(origin + kp::Point{10, 12}, name);
    std::cout << name << ": " << path->length() << " m\n";
  };
  const auto outline = [&](const kp::Ring& cell) { picture.add_polygon({cell}, kp::styles::cells()); };
  const auto plan_on = [&](auto planner, const kp::Point& start, const kp::Point& goal) {
    if constexpr (requires { planner.cells(); }) std::ranges::for_each(planner.cells(), outline);
    picture.add_edges(planner.roadmap().edges(), kp::styles::roadmap());
    return planner.plan(start, goal);
  };

  show("trapezoids", [&](const auto& map, const auto&... ends) { return plan_on(kp::TrapezoidRoadmap{map}, ends...); });
  show("cylindrical cells",
       [&](const auto& map, const auto&... ends) { return plan_on(kp::CylindricalRoadmap{map}, ends...); });
  show("Morse (boustrophedon) cells",
       [&](const auto& map, const auto&... ends) { return plan_on(kp::BoustrophedonRoadmap{map}, ends...); });
  show("triangles and the funnel",
       [&](const auto& map, const auto&... ends) { return plan_on(kp::TriangleRoadmap{map}, ends...); });
  show("bitangents", [&](const auto& map, const auto&... ends) { return plan_on(kp::ShortestPaths{map}, ends...); });
  show("bitangents, for a disc of 0.4 m",
       [&](const auto& map, const auto&... ends) { return plan_on(kp::ShortestPaths{map, 0.4}, ends...); });
  show("quadtree", [&](const auto& map, const auto&... ends) {
    const kp::PolygonChecker checker{map};
    kp::CellTree<2> tree{map.bounds(), [&](const kp::Box<2>& box) { return checker.filling(box); }};
    const auto path = tree.plan(ends...);
    for (const auto& leaf : tree.leaves()) outline(kp::ring_of(leaf.box));
    return path;
  });
  show("Voronoi", [&](const auto& map, const auto&... ends) { return plan_on(kp::VoronoiRoadmap{map}, ends...); });
  show("Voronoi: the widest route to another goal",
       [&](const auto& map, const kp::Point& start, const kp::Point& /*goal*/) {
         const kp::Point goal = start + kp::Point{5, 9.9};
         kp::VoronoiRoadmap voronoi{map};
         picture.add_edges(voronoi.roadmap().edges(), kp::styles::roadmap());
         picture.add_path(*voronoi.plan(start, goal), {.label = "shortest along it", .stroke = "#f59f00", .width = 2});
         return voronoi.plan_widest(start, goal);
       });
  show("brushfire, and its skeleton", [&](const auto& map, const auto&... ends) {
    const kp::OccupancyGrid grid = kp::to_grid(map, 0.2);
    kp::BrushfireRoadmap fire{grid};
    picture.add_cells(grid.layout(), [&](kp::Cell cell) { return fire.steps(cell) / 2 % 2 == 1; }, {.fill = "#fde6c4"});
    return plan_on(std::move(fire), ends...);
  });
  picture.save(argc > 1 ? argv[1] : "decompositions.svg");
}
