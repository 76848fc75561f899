#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include <kinopath/roadmaps/detail/brushfire_grid.hpp>
#include <kinopath/spaces/detail/roadmap_query.hpp>
#include <kinopath/worlds/disc_checker.hpp>

namespace kinopath {

namespace detail {

/// What `BrushfireRoadmap` is. It is a template so that only a program that uses it compiles it.
template <class = void>
class BrushfirePlanner {
 public:
  /// For a disc, or a point: a cell is free if the robot fits at its centre. It keeps no reference to the grid.
  /// @throws InputError if the radius is negative or not finite.
  explicit BrushfirePlanner(const OccupancyGrid& grid, double radius = 0, const GridOptions& options = {})
      : layout_{grid.layout()},
        checker_{grid, radius, options},
        fire_{layout_, [&](Cell cell) { return checker_.is_free(layout_.centre_of(cell)); }},
        roadmap_{link_skeleton()} {}

  /// The steps from a cell to the nearest that is not free, across sides and corners. It is 0 for such a cell itself.
  /// This and the next two throw InputError if the cell is off the grid.
  [[nodiscard]] int steps(Cell cell) const { return fire_.steps(site_of(cell)); }

  /// The number of the obstacle whose wave reaches a cell first, which names its part of the decomposition. Cells that
  /// touch are one obstacle, and obstacle 0 has all that is outside the grid.
  [[nodiscard]] std::size_t nearest_obstacle(Cell cell) const { return fire_.nearest_obstacle(site_of(cell)); }

  [[nodiscard]] bool is_on_skeleton(Cell cell) const { return fire_.is_on_skeleton(site_of(cell)); }

  /// The centres of the skeleton's cells, joined where they share a side. Every edge of it is free for the disc.
  [[nodiscard]] const PlaneRoadmap& roadmap() const { return roadmap_; }

  /// A path to the skeleton, along it, and off it. An iteration of the budget expands a node, and the default is no
  /// limit. A disc may fit between the centres of cells, so only a point is told `no_path`.
  /// @throws InputError unless the ends are finite.
  [[nodiscard]] Result<Path<Segment<2>>> plan(const Point& start, const Point& goal, const Budget& budget = {}) {
    require_finite(start, "the start");
    require_finite(goal, "the goal");
    if (!checker_.is_free(start)) return {.status = Status::start_blocked};
    if (!checker_.is_free(goal)) return {.status = Status::goal_blocked};
    const std::vector<Site> way_on = way_to_skeleton(start);
    const std::vector<Site> way_off = way_to_skeleton(goal);
    if (way_on.empty() || way_off.empty()) return {.status = Status::budget_exhausted};

    const auto route =
        query_.route(roadmap_, start, {node_of(way_on.back())}, goal, {node_of(way_off.back())}, nullptr, budget);
    if (route.status == Status::no_path && checker_.radius() > 0)
      return {.status = Status::budget_exhausted, .statistics = route.statistics};
    if (!route) return {.status = route.status, .statistics = route.statistics};

    std::vector<Point> corners{start};
    for (std::size_t i = 0; i + 1 < way_on.size(); ++i) corners.push_back(centre_of(way_on[i]));
    for (const std::uint32_t node : route->nodes) corners.push_back(roadmap_.state(node));
    for (std::size_t i = way_off.size() - 1; i-- > 0;) corners.push_back(centre_of(way_off[i]));
    corners.push_back(goal);
    return {Status::solved, path_through(roadmap_.space(), corners), true, route.statistics};
  }

 private:
  using Site = BrushfireGrid<>::Site;

  [[nodiscard]] Site site_of(Cell cell) const {
    static_cast<void>(layout_.checked_index(cell));
    return fire_.site_of(cell);
  }

  [[nodiscard]] Point centre_of(Site site) const { return layout_.centre_of(fire_.cell_of(site)); }

  [[nodiscard]] std::uint32_t node_of(Site site) const {
    return static_cast<std::uint32_t>(std::lower_bound(skeleton_.begin(), skeleton_.end(), site) - skeleton_.begin());
  }

  /// Obstacles are squares of the same lattice, so a line between neighbouring centres is nearest to each at an end.
  [[nodiscard]] PlaneRoadmap link_skeleton() {
    std::vector<Point> centres;
    std::vector<PlaneRoadmap::Link> links;
    for (Site site = 0; site < fire_.size(); ++site) {
      if (!fire_.is_on_skeleton(site)) continue;
      skeleton_.push_back(site);
      centres.push_back(centre_of(site));
      const Cell cell = fire_.cell_of(site);
      for (const Site earlier : {fire_.site_of({cell.x - 1, cell.y}), fire_.site_of({cell.x, cell.y - 1})}) {
        if (fire_.is_on_skeleton(earlier)) links.emplace_back(node_of(earlier), node_of(site));
      }
    }
    return {EuclideanSpace{layout_.bounds()}, std::move(centres), links};
  }

  /// From the point's own cell, or one beside it. It is empty if the robot can go straight to none of them.
  [[nodiscard]] std::vector<Site> way_to_skeleton(const Point& point) const {
    const std::optional<Cell> own = layout_.cell_at(point);
    if (!own) return {};
    std::vector<Site> near{fire_.site_of(*own)};
    for (const Site site : fire_.around(near.front())) near.push_back(site);
    for (const Site first : near) {
      if (fire_.steps(first) == 0 || !checker_.is_free(Segment<2>{point, centre_of(first)})) continue;
      std::vector<Site> way{first};
      while (!fire_.is_on_skeleton(way.back())) way.push_back(fire_.towards_skeleton(way.back()));
      return way;
    }
    return {};
  }

  GridLayout layout_;
  DiscChecker checker_;
  BrushfireGrid<> fire_;
  std::vector<Site> skeleton_;  // By node, and so in rising order.
  PlaneRoadmap roadmap_;
  RoadmapQuery<EuclideanSpace<2>> query_;
};

}  // namespace detail

/// The brushfire decomposition of an occupancy grid, and paths along its Voronoi skeleton. A wave spreads from every
/// obstacle at once. `steps(cell)` is when it arrives, `nearest_obstacle(cell)` is where it came from, and
/// `is_on_skeleton(cell)` marks where fronts meet. It has `roadmap()` and `plan(start, goal)`, as the other roadmaps
/// do.
using BrushfireRoadmap = detail::BrushfirePlanner<>;

}  // namespace kinopath
