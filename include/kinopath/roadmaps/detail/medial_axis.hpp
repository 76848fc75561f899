#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include <boost/polygon/voronoi.hpp>

#include <kinopath/geometry/distance.hpp>
#include <kinopath/worlds/polygon_map.hpp>

namespace kinopath::detail {

/// The points of free space that have two nearest points on its boundary, as straight links, from Boost.Polygon's
/// Voronoi diagram of segments. That needs whole numbers and no crossings, so the boundary is first snapped to a
/// lattice.
class MedialAxis {
 public:
  struct Link {
    std::uint32_t from;
    std::uint32_t to;
    double clearance;  ///< The least along it, less the error of the lattice.
  };

  std::vector<Point> nodes;
  std::vector<Link> links;

  MedialAxis(const PolygonMap& map, BudgetMeter& meter)
      : lattice_{{map.bounds().min.x(), map.bounds().min.y(), 0},
                 std::max(map.bounds().size().maxCoeff() / most_steps, least_step * rounding_in(map.bounds()))} {
    boost::polygon::default_voronoi_builder builder;
    snap(map.free_space(), meter);
    if (meter.was_spent()) return;
    for (const auto& [from, to] : walls_) {
      builder.insert_segment(static_cast<int>(from.x()), static_cast<int>(from.y()), static_cast<int>(to.x()),
                             static_cast<int>(to.y()));
    }
    Diagram diagram;
    builder.construct(&diagram);
    nodes_of_.assign(diagram.num_vertices(), Mesh::none);
    for (const auto& edge : diagram.edges()) {
      if (edge.is_primary() && edge.is_finite() && &edge < edge.twin()) add(edge, diagram, triangles_of(map));
    }
  }

 private:
  using Diagram = boost::polygon::voronoi_diagram<double>;
  static constexpr double most_steps = 0x1p29;  // Across the lattice. Boost.Polygon takes 32-bit coordinates.
  static constexpr double least_step = 1e3;     // In roundings, so that the lattice is coarser than the coordinates.
  static constexpr double chord_loss = 0.005;   // The share of the clearance that a chord of a parabola may lose.
  static constexpr double error = 4;            // In steps of the lattice.

  void snap(const std::vector<Polygon>& polygons, BudgetMeter& meter) {
    Overlay overlay{MeshCoordinates::whole_numbers};
    for (const Polygon& polygon : polygons) {
      for_each_ring(polygon, [&](Ring ring) {
        for (Point& vertex : ring) vertex = lattice_.to_local(vertex).array().round();
        overlay.add(ring);
      });
    }
    const Region region = overlay.region(meter);
    for (Mesh::Id edge = 0; edge < region.mesh().edge_count(); ++edge) {
      if (region.is_border(edge)) walls_.push_back({region.mesh().from(edge), region.mesh().to(edge)});
    }
  }

  /// A wall, or one of its ends.
  [[nodiscard]] Segment<2> site_of(const Diagram::cell_type& cell) const {
    const Segment<2>& wall = walls_[cell.source_index()];
    if (cell.contains_segment()) return wall;
    const Point& end =
        cell.source_category() == boost::polygon::SOURCE_CATEGORY_SEGMENT_START_POINT ? wall.from : wall.to;
    return {end, end};
  }

  /// Edges that run into a corner are left out: no robot needs them, and they would join up where obstacles touch.
  void add(const Diagram::edge_type& edge, const Diagram& diagram, const FreeSpace& space) {
    std::array sites{site_of(*edge.cell()), site_of(*edge.twin()->cell())};
    if (edge.cell()->contains_segment()) std::swap(sites[0], sites[1]);  // The focus of a parabola comes first.
    const Segment<2> chord{{edge.vertex0()->x(), edge.vertex0()->y()}, {edge.vertex1()->x(), edge.vertex1()->y()}};
    const auto room = [&](const Point& point) { return distance(sites[0], point); };
    if (std::min(room(chord.from), room(chord.to)) <= 2 * error ||
        space.triangles_at(lattice_.to_world(chord.from)).empty())
      return;

    const auto node_of = [&](const Diagram::vertex_type* vertex) {
      std::uint32_t& node = nodes_of_[static_cast<std::size_t>(vertex - diagram.vertices().data())];
      return node == Mesh::none ? node = add_node({vertex->x(), vertex->y()}) : node;
    };
    const std::uint32_t first = node_of(edge.vertex0());
    link(first, node_of(edge.vertex1()), chord, sites, edge.is_curved());
  }

  std::uint32_t add_node(const Point& point) {
    nodes.push_back(lattice_.to_world(point));
    return static_cast<std::uint32_t>(nodes.size() - 1);
  }

  /// A chord of a parabola passes nearer to the focus, so it is halved until it loses little clearance.
  void link(std::uint32_t from, std::uint32_t to, const Segment<2>& chord, const std::array<Segment<2>, 2>& sites,
            bool is_curved) {
    const double clearance = std::min(distance(chord, sites[0]), distance(chord, sites[1]));
    if (is_curved) {
      const Point& focus = sites[0].from;
      const Point along = (sites[1].to - sites[1].from).normalized();
      const double height = cross(along, focus - sites[1].from);
      const double x = along.dot((chord.from + chord.to) / 2 - focus);
      const Point middle = focus + x * along + (x * x / height - height) / 2 * left_of(along);
      if (distance(chord, middle) > chord_loss * clearance + error && middle.allFinite()) {
        const std::uint32_t node = add_node(middle);
        link(from, node, {chord.from, middle}, sites, true);
        return link(node, to, {middle, chord.to}, sites, true);
      }
    }
    links.push_back({from, to, (clearance - error) * lattice_.unit()});
  }

  Frame lattice_;
  std::vector<Segment<2>> walls_;
  std::vector<std::uint32_t> nodes_of_;
};

}  // namespace kinopath::detail
