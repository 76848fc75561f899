#pragma once

// Operations on the area that polygons cover. They take polygons as they come: overlapping, touching, wound either way,
// with repeated and collinear vertices. They give valid ones that touch at most at points, with outer rings
// counter-clockwise and holes clockwise. What is apart only by the rounding of its coordinates counts as touching.
// Each throws InputError unless every coordinate is finite and under 1e30.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include <kinopath/core/warning.hpp>
#include <kinopath/geometry/detail/mesh/overlay.hpp>
#include <kinopath/geometry/detail/stretch.hpp>
#include <kinopath/geometry/hull.hpp>

namespace kinopath {

namespace detail {

/// Turns one way at every vertex, and once round in all.
[[nodiscard]] inline bool is_convex(const Ring& ring) {
  int turns = 0;
  int reversals = 0;
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const auto [from, to] = edge_of(ring, i);
    const Point& after = ring[(i + 2) % ring.size()];
    turns += orientation(from, to, after);
    reversals += precedes(from, to) != precedes(to, after) ? 1 : 0;
  }
  return std::abs(turns) == std::ssize(ring) && reversals == 2;
}

/// Where an outline crosses itself or a hole leaves its polygon, if one does: at the edge of an area that is wound
/// wrongly.
template <class = void>
[[nodiscard]] std::optional<Point> fault_in(const Mesh& mesh) {
  const std::vector<Winding> windings = windings_of(mesh, unlimited_meter());
  std::optional<Point> place;
  for (Mesh::Id edge = 0; edge < mesh.edge_count(); ++edge) {
    const auto [outer, holes] = windings[edge / 3];
    if (0 <= holes && holes <= outer && outer <= 1) continue;
    place = mesh.from(edge);
    int walls = 0;
    if (mesh.find_leaving(mesh.origin(edge), [&](Mesh::Id out) { return mesh.is_wall(out) && ++walls > 2; }) !=
        Mesh::none)
      break;
  }
  return place;
}

/// Edges that bound no area, because an outline runs along them both ways. A lone vertex is an edge of no length.
struct BareEdges {
  std::vector<Segment<2>> inside;   ///< Slits in a region.
  std::vector<Segment<2>> outside;  ///< Spikes, and shapes with no area.

  template <class = void>
  void gather(const Region& region) {
    constexpr Mesh::Id frame_vertices = 4;
    const Mesh& mesh = region.mesh();
    std::vector<bool> is_taken(mesh.points().size());
    for (Mesh::Id edge = 0; edge < mesh.edge_count(); ++edge) {
      if (!mesh.is_wall(edge)) continue;
      is_taken[mesh.origin(edge)] = true;
      const bool is_cancelled = mesh.step(edge).first == 0 && mesh.step(edge).second == 0;
      if (is_cancelled && edge < mesh.twin(edge)) on_side_of(region, edge).push_back({mesh.from(edge), mesh.to(edge)});
    }
    for (Mesh::Id edge = 0; edge < mesh.edge_count(); ++edge) {
      if (mesh.origin(edge) < frame_vertices || is_taken[mesh.origin(edge)]) continue;
      is_taken[mesh.origin(edge)] = true;
      on_side_of(region, edge).push_back({mesh.from(edge), mesh.from(edge)});
    }
  }

 private:
  [[nodiscard]] std::vector<Segment<2>>& on_side_of(const Region& region, Mesh::Id edge) {
    return region.is_kept(edge) ? inside : outside;
  }
};

/// Adds each polygon so that the winding is 1 higher in it. A faulty one covers all that its outer ring winds round,
/// less its holes. It returns what of them bounds no area, and `fate` tells the warning what becomes of that.
template <class = void>
BareEdges add_repaired(Overlay& overlay, const std::vector<Polygon>& polygons, const WarningHandler& warn,
                       const std::string& fate = "is left out") {
  BareEdges bare;
  for (std::size_t i = 0; i < polygons.size(); ++i) {
    for_each_ring(polygons[i], [&](const Ring& ring) {
      for (const Point& vertex : ring) {
        if (!vertex.allFinite()) refuse_not_finite(vertex, "a vertex of polygon " + std::to_string(i));
      }
    });
    const Ring outer = without_repeats(polygons[i].outer);
    if (polygons[i].holes.empty() && is_convex(outer)) {
      overlay.add_area(outer);
      continue;
    }
    Overlay own;
    own.add_area(outer);
    for (const Ring& hole : polygons[i].holes) own.add_area(hole, Overlay::second);
    const Region region = own.region_where([](Winding winding) { return winding.first != 0 && winding.second == 0; });
    const std::vector<Polygon> parts = region.polygons();
    overlay.add(parts);
    bare.gather(region);
    if (!warn) continue;
    const std::string name = "polygon " + std::to_string(i);
    if (const auto place = fault_in(region.mesh())) {
      warn(name + " crosses itself, or has a hole that is not inside it, at " + to_text(*place) +
           ": all that it encloses is taken");
    } else if (parts.empty()) {
      warn(name + (outer.empty() ? "" : " at " + to_text(outer[0])) + " has no area, and " + fate);
    }
  }
  return bare;
}

/// How the polygon that stands for the arc round a corner lies to that arc.
enum class ArcFit : std::uint8_t { inscribed, circumscribed };

/// The outline at `distance` to the right of a ring, with its loops left in: they wind the wrong way, or twice
/// (Chen and McMains, 2005). A corner is rounded by steps of at most `step` radians, which touch the circle or lie in
/// it.
template <class = void>
[[nodiscard]] Ring raw_offset(const Ring& ring, double distance, double step, ArcFit fit, BudgetMeter& meter) {
  const bool is_circumscribed = fit == ArcFit::circumscribed;
  Ring outline;
  for (std::size_t i = 0; i < ring.size(); ++i) {
    if (meter.is_spent_at(i)) return {};
    const auto [before, vertex] = edge_of(ring, i);
    const Point in = -left_of(vertex - before).normalized();
    const Point out = -left_of(ring[(i + 2) % ring.size()] - vertex).normalized();
    const double turn = std::atan2(cross(in, out), in.dot(out));
    if (turn * distance <= 0) {
      outline.insert(outline.end(), {vertex + distance * in, vertex, vertex + distance * out});
      continue;
    }
    const double count = std::ceil(std::abs(turn) / step);
    const double radius = is_circumscribed ? distance / std::cos(turn / count / 2) : distance;
    for (int k = is_circumscribed ? 1 : 0; k <= 2 * count; k += 2)
      outline.emplace_back(vertex + radius * rotated(in, unit_vector(turn * k / (2 * count))));
  }
  return outline;
}

/// Of valid polygons. Inscribed, it never goes beyond the true offset.
template <class = void>
[[nodiscard]] std::vector<Polygon> offset_valid(const std::vector<Polygon>& polygons, double distance, double tolerance,
                                                ArcFit fit, BudgetMeter& meter) {
  if (distance == 0) return polygons;
  constexpr double snapping = 64;  // Roundings: a few times what the overlay may move a vertex by.
  double slack = 0;
  for (const Polygon& polygon : polygons)
    slack = std::max(slack, snapping * rounding_in(bounds_of(polygon.outer).grown(std::abs(distance))));
  distance =
      std::copysign(std::max(std::abs(distance) + (fit == ArcFit::circumscribed ? slack : -slack), 0.0), distance);
  const double step = 2 * std::acos(1 / (1 + tolerance));
  Overlay overlay;
  for (const Polygon& polygon : polygons) {
    for_each_ring(polygon, [&](const Ring& ring) { overlay.add(raw_offset(ring, distance, step, fit, meter)); });
  }
  return overlay.region(meter).polygons(meter);
}

}  // namespace detail

/// It warns of a polygon that crosses itself, and names the place.
template <class = void>
[[nodiscard]] std::vector<Polygon> union_of(const std::vector<Polygon>& polygons,
                                            const WarningHandler& warn = print_warning) {
  detail::Overlay overlay;
  detail::add_repaired(overlay, polygons, warn);
  return overlay.region().polygons();
}

/// The area grown by `distance`, or shrunk if that is negative. The outline never moves by less, and at a rounded
/// corner it moves by at most the share `tolerance` more.
/// @throws InputError also unless the distance is finite, and the tolerance is from 1e-6 to 1.
template <class = void>
[[nodiscard]] std::vector<Polygon> offset(const std::vector<Polygon>& polygons, double distance,
                                          double tolerance = 0.005) {
  if (!(tolerance >= 1e-6 && tolerance <= 1)) detail::refuse("tolerance", "from 1e-6 to 1", tolerance);
  return detail::offset_valid(union_of(polygons), detail::require_finite(distance, "distance"), tolerance,
                              detail::ArcFit::circumscribed, detail::unlimited_meter());
}

/// The positions at which a polygon robot that does not turn overlaps the obstacles: their Minkowski sum with the
/// footprint mirrored through its origin.
/// @throws InputError also unless the footprint is a simple polygon.
template <class = void>
[[nodiscard]] std::vector<Polygon> configuration_obstacles(const std::vector<Polygon>& obstacles,
                                                           const Ring& footprint) {
  const Ring body = detail::require_simple(footprint, "the footprint");
  std::vector<Ring> parts;  // Each is convex.
  if (detail::is_convex(body)) {
    parts.push_back(body);
  } else {
    detail::Overlay own;
    own.add(body);
    const detail::Region region = own.region();
    const detail::Mesh& mesh = region.mesh();
    for (detail::Mesh::Id edge = 0; edge < mesh.edge_count(); edge += 3) {
      if (region.is_kept(edge)) parts.push_back({mesh.from(edge), mesh.to(edge), mesh.apex(edge)});
    }
  }

  detail::Overlay overlay;
  for (const Polygon& polygon : union_of(obstacles)) {
    detail::for_each_ring(polygon, [&](const Ring& ring) {
      overlay.add(placed(ring, {-body[0].x(), -body[0].y(), 0}));
      for (std::size_t i = 0; i < ring.size(); ++i) {
        const auto edge = detail::edge_of(ring, i);
        for (const Ring& part : parts) {
          Ring swept;
          for (const Point& vertex : part) swept.insert(swept.end(), {edge.from - vertex, edge.to - vertex});
          overlay.add(convex_hull(swept));
        }
      }
    });
  }
  return overlay.region().polygons();
}

}  // namespace kinopath
