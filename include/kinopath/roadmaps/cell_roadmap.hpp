#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

#include <kinopath/roadmaps/detail/polygon_planner.hpp>
#include <kinopath/roadmaps/detail/regrouped_trapezoids.hpp>
#include <kinopath/roadmaps/detail/trapezoid_sweep.hpp>
#include <kinopath/spaces/detail/roadmap_query.hpp>

namespace kinopath {

/// What free space is cut into.
enum class CellShape : std::uint8_t { trapezoid, triangle, cylindrical, boustrophedon };

namespace detail {

/// The nodes of its roadmap are the middles of the cells, and then those of the portals.
template <CellShape Shape>
class CellMethod {
 public:
  CellMethod(const PolygonMap& map, double radius, BudgetMeter& meter)
      : map_{map.shrunk(radius, ArcFit::circumscribed, meter)}, cells_{decompose(meter)}, roadmap_{link(meter)} {
    if (meter.was_spent()) return;
    if constexpr (Shape == CellShape::boustrophedon) morse_cells_ = morse_cells(cells_);
    std::vector<Box<2>> boxes;
    boxes.reserve(cells_.cells.size());
    for (const Ring& cell : cells_.cells) boxes.push_back(bounds_of(cell));
    tree_ = BoxTree<2>{boxes, meter};
  }

  [[nodiscard]] const std::vector<Ring>& tiles() const {
    return Shape == CellShape::boustrophedon ? morse_cells_ : cells();
  }
  [[nodiscard]] const PlaneRoadmap& roadmap() const { return roadmap_; }

  [[nodiscard]] bool holds(const Point& point) const { return !cells_at(point).empty(); }

  [[nodiscard]] Result<std::vector<Point>> find(const Point& start, const Point& goal, const Budget& budget) {
    const auto route = query_.route(roadmap_, start, cells_at(start), goal, cells_at(goal), nullptr, budget);
    if (!route) return {.status = route.status, .statistics = route.statistics};
    std::vector<Point> middles{start};
    std::vector<Segment<2>> gates;
    for (std::size_t i = 1; i + 1 < route->nodes.size(); ++i) {
      middles.push_back(roadmap_.state(route->nodes[i]));
      if (i % 2 == 0) continue;
      const auto& [from, to, gate] = cells_.portals[route->nodes[i] - cells().size()];
      gates.push_back(from == route->nodes[i - 1] ? gate : Segment<2>{gate.to, gate.from});
    }
    middles.push_back(goal);
    return {Status::solved, Shape == CellShape::triangle ? funnel(start, gates, goal) : middles, true,
            route.statistics};
  }

 private:
  [[nodiscard]] const std::vector<Ring>& cells() const { return cells_.cells; }

  /// A Morse cell is not convex, so paths go through its trapezoids.
  [[nodiscard]] ConvexCells decompose(BudgetMeter& meter) const {
    if (Shape == CellShape::triangle) return triangle_cells(triangles_of(map_));
    ConvexCells trapezoids = TrapezoidSweep<>{triangles_of(map_)}.run();
    if constexpr (Shape == CellShape::cylindrical) return cylindrical_cells(trapezoids, meter);
    return trapezoids;
  }

  [[nodiscard]] PlaneRoadmap link(BudgetMeter& meter) const {
    std::vector<Point> middles;
    std::vector<PlaneRoadmap::Link> links;
    middles.reserve(cells().size() + cells_.portals.size());
    links.reserve(2 * cells_.portals.size());
    for (const Ring& cell : cells()) {
      Point sum = Point::Zero();
      for (const Point& vertex : cell) sum += vertex - cell[0];
      middles.emplace_back(cell[0] + sum / static_cast<double>(cell.size()));
    }
    for (const auto& [from, to, gate] : cells_.portals) {
      const auto node = static_cast<std::uint32_t>(middles.size());
      middles.emplace_back((gate.from + gate.to) / 2);
      links.insert(links.end(), {{from, node}, {node, to}});
    }
    return {EuclideanSpace{map_.bounds()}, std::move(middles), links, meter};
  }

  /// None where cells that lie on two sides of touching obstacles could hold it: at a vertex.
  [[nodiscard]] std::vector<std::uint32_t> cells_at(const Point& point) const {
    std::vector<std::uint32_t> found;
    const bool is_at_vertex = tree_.any_in(Box<2>::around(point), [&](std::size_t i) {
      if (locate(point, cells()[i]) != Place::outside) found.push_back(static_cast<std::uint32_t>(i));
      return std::count(cells()[i].begin(), cells()[i].end(), point) > 0;
    });
    return is_at_vertex ? std::vector<std::uint32_t>{} : found;
  }

  PolygonMap map_;
  ConvexCells cells_;
  std::vector<Ring> morse_cells_;
  PlaneRoadmap roadmap_;
  BoxTree<2> tree_;
  RoadmapQuery<EuclideanSpace<2>> query_;
};

}  // namespace detail

/// An exact decomposition of free space into cells, and paths through them. All but the cylindrical are built in
/// O(n log n).
template <CellShape Shape>
class CellRoadmap : public detail::PolygonPlanner<detail::CellMethod<Shape>> {
 public:
  using detail::PolygonPlanner<detail::CellMethod<Shape>>::PolygonPlanner;

  /// They tile the places of the robot's centre. A trapezoid between two vertices with the same x has no width.
  [[nodiscard]] const std::vector<Ring>& cells() const { return this->method().tiles(); }
};

/// Vertical walls from every vertex. A path runs through the middles of cells and of walls.
using TrapezoidRoadmap = CellRoadmap<CellShape::trapezoid>;

/// The constrained Delaunay triangulation. A path is the shortest within the channel of triangles that the roadmap
/// gives.
using TriangleRoadmap = CellRoadmap<CellShape::triangle>;

/// The cylindrical decomposition: the walls of every vertex run on through the obstacles, so cells stand in columns.
/// Their number grows with the square of the vertices.
using CylindricalRoadmap = CellRoadmap<CellShape::cylindrical>;

/// The Morse, or boustrophedon, decomposition: walls only where a vertical line's stretches of free space split or
/// merge. A cell need not be convex, but up and down strokes cover it. The roadmap is the Reeb graph, drawn along their
/// middles.
using BoustrophedonRoadmap = CellRoadmap<CellShape::boustrophedon>;

}  // namespace kinopath
