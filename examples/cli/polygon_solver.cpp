#include <memory>

#include <kinopath/roadmaps.hpp>
#include <kinopath/roadmaps/voronoi.hpp>

#include "console.hpp"
#include "solvers.hpp"

namespace cli {
namespace {

template <class Planner, class Draw>
Solver solver_of(const std::shared_ptr<Planner>& planner, const kp::Budget& budget, const Draw& draw) {
  return [=](const kp::Query& query) -> Answer {
    return {in_pieces(planner->plan(query.start, query.goal, budget)),
            [=](kp::Picture& picture) { draw(picture, *planner); }};
  };
}

void draw_cells(kp::Picture& picture, const std::vector<kp::Ring>& cells) {
  std::vector<kp::Polygon> polygons;
  polygons.reserve(cells.size());
  for (const kp::Ring& cell : cells) polygons.push_back({cell});
  picture.add_polygons(polygons, kp::styles::cells());
}

Solver quadtree_solver(const kp::PolygonMap& map, double radius, const kp::Budget& budget) {
  const kp::PolygonChecker checker{map, radius};
  const auto tree = std::make_shared<kp::CellTree<2>>(
      map.bounds(), [checker](const kp::Box<2>& box) { return checker.filling(box); });
  const Solver solve = solver_of(tree, budget, [](kp::Picture& picture, const kp::CellTree<2>& drawn) {
    std::vector<kp::Ring> cells;
    for (const auto& leaf : drawn.leaves()) cells.push_back(kp::ring_of(leaf.box));
    draw_cells(picture, cells);
  });
  return [=](const kp::Query& query) -> Answer {  // The tree would only close in on a blocked end.
    if (!checker.is_free(query.start)) return {{.status = kp::Status::start_blocked}};
    return checker.is_free(query.goal) ? solve(query) : Answer{{.status = kp::Status::goal_blocked}};
  };
}

}  // namespace

Solver polygon_solver(const World& world, const std::string& name, bool has_many_queries,
                      const CommonArguments& common) {
  const kp::PolygonMap map = world.polygons();
  // On a grid, to touch is to collide.
  const double radius = world.robot().radius + (world.has_polygons() ? 0 : 1e-4 * world.grid().layout().resolution());
  const kp::Budget budget = budget_of(common);
  const auto draw_roadmap = [](kp::Picture& picture, auto& planner) {
    picture.add_edges(planner.roadmap().edges(), kp::styles::roadmap());
  };
  const auto draw_both = [=](kp::Picture& picture, auto& planner) {
    draw_cells(picture, planner.cells());
    draw_roadmap(picture, planner);
  };
  if (name == "trapezoids") return solver_of(std::make_shared<kp::TrapezoidRoadmap>(map, radius), budget, draw_both);
  if (name == "triangles") return solver_of(std::make_shared<kp::TriangleRoadmap>(map, radius), budget, draw_both);
  if (name == "voronoi") return solver_of(std::make_shared<kp::VoronoiRoadmap>(map, radius), budget, draw_roadmap);
  if (name == "cylindrical") return solver_of(std::make_shared<kp::CylindricalRoadmap>(map, radius), budget, draw_both);
  if (name == "boustrophedon")
    return solver_of(std::make_shared<kp::BoustrophedonRoadmap>(map, radius), budget, draw_both);
  if (name == "voronoi-widest") {
    return [=, voronoi = std::make_shared<kp::VoronoiRoadmap>(map, radius)](const kp::Query& query) -> Answer {
      return {in_pieces(voronoi->plan_widest(query.start, query.goal, budget)),
              [=](kp::Picture& picture) { draw_roadmap(picture, *voronoi); }};
    };
  }
  if (name == "quadtree") return quadtree_solver(map, radius, budget);

  const auto paths = std::make_shared<kp::ShortestPaths>(map, radius);
  if (has_many_queries || name == "visibility")
    paths->prepare({.seconds = 5, .cancel = budget.cancel});  // The rest is found on demand.
  if (name == "visibility") return solver_of(paths, budget, draw_roadmap);
  return solver_of(paths, budget, [](kp::Picture& /*picture*/, kp::ShortestPaths& /*planner*/) {});
}

}  // namespace cli
