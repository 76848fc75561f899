#pragma once

// Every operation on areas: lay outlines over one another, count how they wind round each triangle, and keep some.
// What a spent meter cuts short comes out empty, so the next operation has nothing to do.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include <kinopath/geometry/detail/mesh/mesh_builder.hpp>

namespace kinopath::detail {

/// A part of a mesh: the triangles that are kept, numbered by their connected components.
class Region {
 public:
  using Id = Mesh::Id;

  /// An empty one.
  template <class = void>
  Region() : mesh_{Box<2>{{0, 0}, {1, 1}}}, components_(mesh_.triangle_count(), Mesh::none) {}

  template <class IsKept>
  Region(Mesh mesh, const IsKept& is_kept, BudgetMeter& meter)
      : mesh_{std::move(mesh)}, components_(mesh_.triangle_count(), Mesh::none) {
    std::vector<Id> stack;
    const auto reach = [&](Id triangle) {
      if (components_[triangle] != Mesh::none || !is_kept(triangle)) return;
      components_[triangle] = component_count_;
      stack.push_back(triangle);
    };
    for (Id seed = 0; seed < components_.size(); ++seed) {
      reach(seed);
      if (stack.empty()) continue;
      while (!stack.empty()) {
        const Id triangle = stack.back();
        stack.pop_back();
        if (meter.is_spent_at(triangle)) {
          *this = {};
          return;
        }
        for (Id edge = 3 * triangle; edge < 3 * triangle + 3; ++edge) reach(mesh_.twin(edge) / 3);
      }
      ++component_count_;
    }
  }

  [[nodiscard]] const Mesh& mesh() const { return mesh_; }

  /// Of the triangle on an edge's left. `Mesh::none` if that is not kept.
  [[nodiscard]] Id component(Id edge) const { return components_[edge / 3]; }
  [[nodiscard]] bool is_kept(Id edge) const { return component(edge) != Mesh::none; }

  /// Whether the region lies on its left, and not on its right.
  [[nodiscard]] bool is_border(Id edge) const { return is_kept(edge) && !is_kept(mesh_.twin(edge)); }

  /// The border edge that follows one, across the wedge of the region at its end.
  [[nodiscard]] Id next_border(Id edge) const {
    for (edge = Mesh::next(edge); !is_border(edge);) edge = Mesh::next(mesh_.twin(edge));
    return edge;
  }

  /// Valid polygons: outer rings run counter-clockwise and holes clockwise, and rings touch only one another. A vertex
  /// on a straight run is left out, unless another ring touches it.
  template <class = void>
  [[nodiscard]] std::vector<Polygon> polygons(BudgetMeter& meter = unlimited_meter()) const {
    std::vector<std::uint8_t> wedges(mesh_.points().size());
    std::vector<bool> is_waiting(mesh_.edge_count());
    for (Id edge = 0; edge < mesh_.edge_count(); ++edge) {
      if (meter.is_spent_at(edge)) return {};
      is_waiting[edge] = is_border(edge);
      if (is_waiting[edge] && wedges[mesh_.origin(edge)] < 2) ++wedges[mesh_.origin(edge)];
    }
    std::vector<Polygon> polygons(component_count_);
    std::vector<bool> is_on_trail(wedges.size());
    std::vector<Id> trail;
    for (Id first = 0; first < mesh_.edge_count(); ++first) {
      for (Id edge = first; is_waiting[edge]; edge = next_border(edge)) {
        if (meter.is_spent_at(edge)) return {};
        is_waiting[edge] = false;
        trail.push_back(mesh_.origin(edge));
        is_on_trail[trail.back()] = true;
        const Id end = mesh_.origin(Mesh::next(edge));
        if (!is_on_trail[end]) continue;
        const auto loop = std::find(trail.rbegin(), trail.rend(), end).base() - 1;
        add_ring(polygons[component(edge)], {loop, trail.end()}, wedges);
        for (auto vertex = loop; vertex != trail.end(); ++vertex) is_on_trail[*vertex] = false;
        trail.erase(loop, trail.end());
      }
    }
    return polygons;
  }

 private:
  template <class = void>
  void add_ring(Polygon& polygon, std::span<const Id> loop, const std::vector<std::uint8_t>& wedges) const {
    const auto point = [&](std::size_t i) -> const Point& { return mesh_.points()[loop[i % loop.size()]]; };
    Ring ring;
    std::size_t least = 0;  // The turn there tells the winding exactly.
    for (std::size_t i = 0; i < loop.size(); ++i) {
      if (wedges[loop[i]] > 1 || orientation(point(i + loop.size() - 1), point(i), point(i + 1)) != 0)
        ring.push_back(point(i));
      if (precedes(point(i), point(least))) least = i;
    }
    const bool is_outer = orientation(point(least + loop.size() - 1), point(least), point(least + 1)) > 0;
    if (is_outer) {
      polygon.outer = std::move(ring);
    } else {
      polygon.holes.push_back(std::move(ring));
    }
  }

  Mesh mesh_;
  std::vector<Id> components_;
  Id component_count_ = 0;
};

/// The winding round each triangle.
template <class = void>
[[nodiscard]] std::vector<Winding> windings_of(const Mesh& mesh, BudgetMeter& meter) {
  std::vector<Winding> windings(mesh.triangle_count());
  std::vector<bool> is_known(windings.size());
  std::vector stack{mesh.find_leaving(0, [](Mesh::Id /*edge*/) { return true; }) / 3};
  is_known[stack.back()] = true;
  while (!stack.empty()) {
    const Mesh::Id triangle = stack.back();
    stack.pop_back();
    if (meter.is_spent_at(triangle)) return {};
    for (Mesh::Id edge = 3 * triangle; edge < 3 * triangle + 3; ++edge) {
      const Mesh::Id other = mesh.twin(edge);
      if (other == Mesh::none || is_known[other / 3]) continue;
      is_known[other / 3] = true;
      windings[other / 3] = windings[triangle] + mesh.step(other);
      stack.push_back(other / 3);
    }
  }
  return windings;
}

class Overlay {
 public:
  static constexpr Winding first{1, 0};
  static constexpr Winding second{0, 1};

  Overlay() = default;
  explicit Overlay(MeshCoordinates coordinates) : coordinates_{coordinates} {}

  /// The winding is `step` higher on the ring's left.
  template <class = void>
  void add(const Ring& ring, Winding step = first) {
    const std::size_t base = points_.size();
    points_.insert(points_.end(), ring.begin(), ring.end());
    for (std::size_t i = 0; i < ring.size(); ++i) edges_.push_back({base + i, base + (i + 1) % ring.size(), step});
  }

  /// The winding is `step` higher inside the ring, whichever way it runs.
  template <class = void>
  void add_area(const Ring& ring, Winding step = first) {
    add(ring, signed_area(ring) < 0 ? -step : step);
  }

  /// Polygons as `Region` gives them.
  template <class = void>
  void add(const std::vector<Polygon>& polygons, Winding step = first) {
    for (const Polygon& polygon : polygons) for_each_ring(polygon, [&](const Ring& ring) { add(ring, step); });
  }

  /// Loose edges must add up to closed outlines.
  template <class = void>
  void add(const Segment<2>& edge) {
    edges_.push_back({points_.size(), points_.size() + 1, first});
    points_.insert(points_.end(), {edge.from, edge.to});
  }

  /// Where `is_kept(winding)` holds, which it must not for no winding at all.
  template <class IsKept>
  [[nodiscard]] Region region_where(const IsKept& is_kept, BudgetMeter& meter = unlimited_meter()) const {
    if (meter.was_spent()) return {};
    MeshBuilder<> builder{points_, coordinates_, meter};
    for (const auto& [from, to, step] : edges_) {
      if (meter.is_spent_at(from)) return {};
      builder.add_wall(from, to, step);
    }
    const std::vector<Winding> windings = windings_of(builder.mesh(), meter);
    if (meter.was_spent()) return {};
    return {std::move(builder).mesh(), [&](Mesh::Id triangle) { return is_kept(windings[triangle]); }, meter};
  }

  /// Where the first winding is positive.
  template <class = void>
  [[nodiscard]] Region region(BudgetMeter& meter = unlimited_meter()) const {
    return region_where([](Winding winding) { return winding.first > 0; }, meter);
  }

 private:
  struct Edge {
    std::size_t from;
    std::size_t to;
    Winding step;
  };

  MeshCoordinates coordinates_ = MeshCoordinates::real;
  std::vector<Point> points_;
  std::vector<Edge> edges_;
};

}  // namespace kinopath::detail
