#pragma once

// Needs Boost.Polygon: link `kinopath::voronoi`.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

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
    const auto path = query_.path(roadmap_, start, door_of(start), goal, door_of(goal), budget);
    if (!path) return {.status = path.status, .statistics = path.statistics};
    return {Status::solved, path->waypoints(), true, path.statistics};
  }

 private:
  /// The nearest node that can be reached in a straight line, if there is one.
  [[nodiscard]] std::vector<std::uint32_t> door_of(const Point& point) const {
    std::vector<std::uint32_t> door;
    double least = infinity;
    static_cast<void>(tree_.least_distance(point, [&](std::size_t i) {
      const Segment<2> way{point, roadmap_.states()[i]};
      if (way.length() >= least || !checker_.is_free(way)) return least;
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

  /// The least room round the disc along an edge of the roadmap.
  /// @throws InputError if there is no such edge.
  [[nodiscard]] double clearance(PlaneRoadmap::Node from, PlaneRoadmap::Node to) const {
    return method().clearance(from, to);
  }
};

}  // namespace kinopath
