#pragma once

// Needs Boost.Polygon: link `kinopath::voronoi`.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include <kinopath/core/detail/disjoint_sets.hpp>
#include <kinopath/roadmaps/detail/medial_axis.hpp>
#include <kinopath/roadmaps/detail/polygon_planner.hpp>
#include <kinopath/spaces/detail/roadmap_query.hpp>

namespace kinopath {

namespace detail {

class VoronoiMethod {
 public:
  VoronoiMethod(const PolygonMap& map, double radius, BudgetMeter& meter)
      : checker_{map, radius, meter}, roadmap_{EuclideanSpace{map.bounds()}, {}, {}} {
    const MedialAxis axis{map.reaching(map.bounds().grown(4 * radius), meter), meter};
    std::vector<std::uint32_t> kept(axis.nodes.size(), Mesh::none);
    std::vector<Point> nodes;
    std::vector<PlaneRoadmap::Link> links;
    const auto keep = [&](std::uint32_t node) {
      if (kept[node] == Mesh::none) {
        kept[node] = static_cast<std::uint32_t>(nodes.size());
        nodes.push_back(axis.nodes[node]);
      }
      return kept[node];
    };
    for (const auto& [from, to, clearance] : axis.links) {
      if (clearance <= radius) continue;
      const std::uint32_t first = keep(from);
      links.emplace_back(first, keep(to));
      clearances_.emplace_back(std::minmax(links.back().first, links.back().second), clearance - radius);
    }
    std::sort(clearances_.begin(), clearances_.end());
    std::vector<Box<2>> boxes;
    boxes.reserve(nodes.size());
    for (const Point& node : nodes) boxes.push_back(Box<2>::around(node));
    tree_ = BoxTree<2>{boxes, meter};
    roadmap_ = {roadmap_.space(), std::move(nodes), links, meter};
  }

  [[nodiscard]] const PlaneRoadmap& roadmap() const { return roadmap_; }
  [[nodiscard]] bool holds(const Point& point) const { return checker_.is_free(point); }

  [[nodiscard]] double clearance(std::uint32_t a, std::uint32_t b) const {
    const PlaneRoadmap::Link link = std::minmax(a, b);
    const auto entry = std::lower_bound(clearances_.begin(), clearances_.end(), std::pair{link, -infinity});
    if (entry != clearances_.end() && entry->first == link) return entry->second;
    throw InputError{"nodes " + std::to_string(a) + " and " + std::to_string(b) + " are not joined"};
  }

  [[nodiscard]] Result<std::vector<Point>> find(const Point& start, const Point& goal, const Budget& budget) {
    return corners_of_route(start, door_of(start, checker_), goal, door_of(goal, checker_), -infinity, budget);
  }

  [[nodiscard]] Result<std::vector<Point>> find_widest(const Point& start, const Point& goal, const Budget& budget) {
    const std::vector<std::uint32_t> entry = wide_door_of(start);
    const std::vector<std::uint32_t> exit = wide_door_of(goal);
    if (entry.empty() || exit.empty()) return {};
    return corners_of_route(start, entry, goal, exit, bottleneck_between(entry.front(), exit.front()), budget);
  }

 private:
  /// The shortest over the edges that have at least so much clearance.
  [[nodiscard]] Result<std::vector<Point>> corners_of_route(const Point& start, const std::vector<std::uint32_t>& entry,
                                                            const Point& goal, const std::vector<std::uint32_t>& exit,
                                                            double least_clearance, const Budget& budget) {
    const auto is_open = [&](std::uint32_t a, std::uint32_t b) {
      return least_clearance < 0 || clearance(a, b) >= least_clearance;
    };
    const auto route = query_.route(roadmap_, start, entry, goal, exit, is_open, budget);
    if (!route) return {.status = route.status, .statistics = route.statistics};
    return {Status::solved, decltype(query_)::path_via(roadmap_, start, route->nodes, goal).waypoints(), true,
            route.statistics};
  }

  /// The greatest least clearance of a route between two nodes: edges are added from the widest down until they join.
  [[nodiscard]] double bottleneck_between(std::uint32_t a, std::uint32_t b) const {
    auto edges = clearances_;
    std::sort(edges.begin(), edges.end(), [](const auto& one, const auto& other) { return one.second > other.second; });
    DisjointSets joined{roadmap_.size()};
    for (const auto& [link, room] : edges) {
      joined.join(link.first, link.second);
      if (joined.find(a) == joined.find(b)) return room;
    }
    return 0;
  }

  /// The nearest node may lie in a narrows. So this is the nearest to which a line loses next to none of the point's
  /// room.
  [[nodiscard]] std::vector<std::uint32_t> wide_door_of(const Point& point) const {
    for (const double share_kept : {0.99, 0.9, 0.5}) {
      const PolygonChecker wider{checker_.map(),
                                 checker_.radius() + share_kept * std::max(checker_.clearance(point), 0.0)};
      if (std::vector<std::uint32_t> door = door_of(point, wider); !door.empty()) return door;
    }
    return door_of(point, checker_);
  }

  /// The nearest node that can be reached in a straight line, if there is one.
  [[nodiscard]] std::vector<std::uint32_t> door_of(const Point& point, const PolygonChecker& checker) const {
    std::vector<std::uint32_t> door;
    double least = infinity;
    static_cast<void>(tree_.least_distance(point, [&](std::size_t i) {
      const Segment<2> way{point, roadmap_.states()[i]};
      if (way.length() >= least || !checker.is_free(way)) return least;
      door = {static_cast<std::uint32_t>(i)};
      return least = way.length();
    }));
    return door;
  }

  PolygonChecker checker_;
  PlaneRoadmap roadmap_;
  std::vector<std::pair<PlaneRoadmap::Link, double>> clearances_;
  BoxTree<2> tree_;
  RoadmapQuery<EuclideanSpace<2>> query_;
};

}  // namespace detail

/// The maximum-clearance roadmap: paths keep to the middle between obstacles. It has the lines and parabolas of the
/// Voronoi diagram of the boundary on which the disc fits, with parabolas as short chords.
class VoronoiRoadmap : public detail::PolygonPlanner<detail::VoronoiMethod> {
 public:
  using PolygonPlanner::PolygonPlanner;

  /// The route of greatest least clearance, and of those the shortest. `plan` gives the shortest of all, however
  /// narrow. An end that is nearer to a wall than the route is does not narrow it. In all else it is as `plan`.
  [[nodiscard]] Result<Path<Segment<2>>> plan_widest(const Point& start, const Point& goal, const Budget& budget = {}) {
    detail::BudgetMeter meter{budget, detail::unlimited_iterations};
    return plan_by(&detail::VoronoiMethod::find_widest, start, goal, meter, budget.iterations);
  }

  /// The least room round the disc along an edge of the roadmap.
  /// @throws InputError if there is no such edge.
  [[nodiscard]] double clearance(PlaneRoadmap::Node from, PlaneRoadmap::Node to) const {
    return method().clearance(from, to);
  }
};

}  // namespace kinopath
