#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include <kinopath/geometry/box.hpp>
#include <kinopath/geometry/predicates.hpp>

namespace kinopath::detail {

/// How many times each of two sets of outlines winds round a place.
struct Winding {
  std::int16_t first = 0;
  std::int16_t second = 0;

  friend Winding operator+(Winding a, Winding b) {
    return {static_cast<std::int16_t>(a.first + b.first), static_cast<std::int16_t>(a.second + b.second)};
  }
  friend Winding operator-(Winding a) {
    return {static_cast<std::int16_t>(-a.first), static_cast<std::int16_t>(-a.second)};
  }
};

/// A triangulation of a box, as half-edges. Those of triangle t are 3t, 3t + 1 and 3t + 2, counter-clockwise.
/// It is Delaunay but for its walls, which are never flipped. The first four vertices are the corners of the box.
class Mesh {
 public:
  using Id = std::uint32_t;
  static constexpr Id none = ~Id{0};

  template <class = void>
  explicit Mesh(const Box<2>& box) : half_edges_{{0}, {1}, {2, 3}, {0, 2}, {2}, {3}}, leaving_{0, 1, 2, 5} {
    for (const Point& corner : corners_of(box)) points_.push_back(corner);
  }

  [[nodiscard]] static Id next(Id edge) { return edge % 3 == 2 ? edge - 2 : edge + 1; }
  [[nodiscard]] static Id previous(Id edge) { return edge % 3 == 0 ? edge + 2 : edge - 1; }

  [[nodiscard]] Id edge_count() const { return static_cast<Id>(half_edges_.size()); }
  [[nodiscard]] Id triangle_count() const { return edge_count() / 3; }
  [[nodiscard]] const std::vector<Point>& points() const { return points_; }

  [[nodiscard]] Id twin(Id edge) const { return half_edges_[edge].twin; }
  [[nodiscard]] Id origin(Id edge) const { return half_edges_[edge].origin; }
  [[nodiscard]] const Point& from(Id edge) const { return points_[origin(edge)]; }
  [[nodiscard]] const Point& to(Id edge) const { return from(next(edge)); }
  [[nodiscard]] const Point& apex(Id edge) const { return from(previous(edge)); }
  [[nodiscard]] bool is_wall(Id edge) const { return half_edges_[edge].is_wall; }

  /// The winding on an edge's left, less that on its right.
  [[nodiscard]] Winding step(Id edge) const { return half_edges_[edge].step; }

  /// The first edge out of a vertex for which `test(edge)` holds, or `none`.
  template <class Test>
  [[nodiscard]] Id find_leaving(Id vertex, const Test& test) const {
    Id edge = leaving_[vertex];
    do {
      if (test(edge)) return edge;
      edge = twin(previous(edge));
    } while (edge != leaving_[vertex] && edge != none);
    if (edge != none) return none;
    for (edge = leaving_[vertex]; twin(edge) != none;) {  // A corner of the box, whose fan does not close.
      edge = next(twin(edge));
      if (test(edge)) return edge;
    }
    return none;
  }

  [[nodiscard]] Id edge_between(Id a, Id b) const {
    if (a < 4) std::swap(a, b);  // The corners of the box have very many.
    return find_leaving(a, [&](Id edge) { return origin(next(edge)) == b; });
  }

  /// An edge of a triangle that holds a point of the box, found by walking from `edge`. The order in which it tries the
  /// sides varies, which keeps it from circling.
  [[nodiscard]] Id walk_to(const Point& point, Id edge) const {
    if (orientation(from(edge), to(edge), point) < 0) edge = twin(edge);
    for (std::uint32_t dice = edge;;) {
      dice = dice * 1664525U + 1013904223U;
      Id side = (dice >> 31U) != 0 ? next(edge) : previous(edge);
      if (orientation(from(side), to(side), point) >= 0) {
        side = side == next(edge) ? previous(edge) : next(edge);
        if (orientation(from(side), to(side), point) >= 0) return edge;
      }
      edge = twin(side);
    }
  }

  template <class = void>
  void reserve(std::size_t vertices) {
    points_.reserve(vertices + 4);
    leaving_.reserve(vertices + 4);
    half_edges_.reserve(6 * vertices + 6);
  }

  enum class Location : std::uint8_t { in_triangle, on_edge };

  /// Adds a point in the triangle of `edge`, or on that edge, which must then be no wall.
  template <class = void>
  Id insert(const Point& point, Id edge, Location location) {
    const auto vertex = static_cast<Id>(points_.size());
    points_.push_back(point);
    leaving_.push_back(none);
    const std::array<Id, 3> bases{edge, edge_count(), edge_count() + 3};
    const std::array sides{half_edges_[edge], half_edges_[next(edge)], half_edges_[previous(edge)]};
    for (int i = 0; i < 6; ++i) half_edges_.emplace_back();
    for (std::size_t i = 0; i < 3; ++i) {
      place(bases[i], sides[i]);
      place(next(bases[i]), {sides[(i + 1) % 3].origin, previous(bases[(i + 1) % 3])});
      place(previous(bases[i]), {vertex, next(bases[(i + 2) % 3])});
    }
    suspects_.assign({bases[1], bases[2], edge});
    if (location == Location::on_edge) {
      suspects_.back() = previous(edge);
      suspects_.push_back(next(twin(edge)));
      flip(edge);
    }
    flip_suspects(Suspects::facing_new_vertex);
    return vertex;
  }

  /// Makes the edge the other diagonal of its two triangles: from the far apex to its own.
  void flip(Id edge) {
    const Id other = twin(edge);
    const std::array sides{half_edges_[previous(edge)], half_edges_[next(other)], half_edges_[previous(other)],
                           half_edges_[next(edge)]};
    half_edges_[edge].origin = sides[2].origin;
    half_edges_[other].origin = sides[0].origin;
    place(next(edge), sides[0]);
    place(previous(edge), sides[1]);
    place(next(other), sides[2]);
    place(previous(other), sides[3]);
  }

  void add_wall(Id edge, Winding step) {
    half_edges_[edge].is_wall = half_edges_[twin(edge)].is_wall = true;
    set_step(edge, half_edges_[edge].step + step);
  }

  void remove_wall(Id edge) {
    half_edges_[edge].is_wall = half_edges_[twin(edge)].is_wall = false;
    set_step(edge, {});
  }

  /// Flips until these edges, and all that the flips touch, are Delaunay.
  template <class = void>
  void restore_delaunay(const std::vector<Id>& edges) {
    suspects_ = edges;
    flip_suspects(Suspects::all_sides);
  }

 private:
  /// The edges that a flip may leave wrong. Round a new vertex, only those that face it can be.
  enum class Suspects : std::uint8_t { facing_new_vertex, all_sides };

  struct HalfEdge {
    Id origin = none;
    Id twin = none;
    Winding step{};
    bool is_wall = false;
  };

  void place(Id edge, const HalfEdge& content) {
    half_edges_[edge] = content;
    leaving_[content.origin] = edge;
    if (content.twin != none) half_edges_[content.twin].twin = edge;
  }

  void set_step(Id edge, Winding step) {
    half_edges_[edge].step = step;
    half_edges_[twin(edge)].step = -step;
  }

  /// Lawson's flips (1977).
  template <class = void>
  void flip_suspects(Suspects after_flip) {
    while (!suspects_.empty()) {
      const Id edge = suspects_.back();
      suspects_.pop_back();
      const Id other = twin(edge);
      if (other == none || is_wall(edge) || in_circle(from(edge), to(edge), apex(edge), apex(other)) <= 0) continue;
      flip(edge);
      suspects_.push_back(previous(edge));
      suspects_.push_back(next(other));
      if (after_flip == Suspects::all_sides) suspects_.insert(suspects_.end(), {next(edge), previous(other)});
    }
  }

  std::vector<Point> points_;
  std::vector<HalfEdge> half_edges_;
  std::vector<Id> leaving_;  // An edge out of each vertex.
  std::vector<Id> suspects_;
};

}  // namespace kinopath::detail
