#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <limits>
#include <utility>
#include <vector>

#include <kinopath/core/detail/checkpoint.hpp>
#include <kinopath/core/random.hpp>
#include <kinopath/geometry/detail/mesh.hpp>
#include <kinopath/geometry/polygon.hpp>

namespace kinopath::detail {

/// The rounding of coordinates in a box.
[[nodiscard]] inline double rounding_in(const Box<2>& box) {
  return std::numeric_limits<double>::epsilon() * box.min.cwiseAbs().cwiseMax(box.max.cwiseAbs()).maxCoeff();
}

/// An order in which each point is near the last, along a Hilbert curve, in rounds of growing size that are drawn at
/// random (Amenta, Choi and Rote, 2003).
[[nodiscard]] inline std::vector<std::uint32_t> insertion_order(const std::vector<Point>& points, const Box<2>& box) {
  Random random;
  std::vector<std::uint64_t> keys;
  keys.reserve(points.size());
  for (const Point& point : points) {
    checkpoint(keys.size());
    const Point place = (point - box.min) * (16383 / std::max(box.size().maxCoeff(), 1e-300));
    auto x = static_cast<std::uint32_t>(place.x());
    auto y = static_cast<std::uint32_t>(place.y());
    auto key = static_cast<std::uint64_t>(15 - std::min(std::countr_zero(random.bits()) / 3, 15));
    for (unsigned bit = 14; bit-- > 0;) {
      const std::uint32_t right = (x >> bit) & 1U;
      const std::uint32_t up = (y >> bit) & 1U;
      key = key << 2U | ((3 * right) ^ up);
      const std::uint32_t change =
          ((x ^ y) ^ (0 - right)) & (up - 1);  // Below, swap x and y, and on the right, flip both.
      x ^= change;
      y ^= change;
    }
    keys.push_back(key << 32U | keys.size());
  }
  std::ranges::sort(keys);
  std::vector<std::uint32_t> order(keys.size());
  std::ranges::transform(keys, order.begin(), [](std::uint64_t key) { return static_cast<std::uint32_t>(key); });
  return order;
}

/// Builds the constrained Delaunay triangulation of points and of walls between them, which may cross and overlap.
///
/// Whatever is closer than 16 roundings of the coordinates is taken to touch: such points merge, and a wall bends to
/// pass through such a point. So shapes that were placed side by side leave no crack, however they were turned.
class MeshBuilder {
 public:
  using Id = Mesh::Id;

  /// With `is_on_lattice`, the points are whole numbers, and so are those where walls cross.
  /// @throws InputError unless every coordinate is finite and under 1e30.
  explicit MeshBuilder(const std::vector<Point>& points, bool is_on_lattice = false)
      : box_{checked_bounds(points)},
        mesh_{box_.grown(box_.size().maxCoeff() + 1e4 * rounding_in(box_) + 1e-30)},
        tolerance_{is_on_lattice ? 1.5 : 16 * rounding_in(box_)},
        is_on_lattice_{is_on_lattice},
        vertices_(points.size()) {
    mesh_.reserve(points.size());
    for (const std::uint32_t i : insertion_order(points, box_)) vertices_[i] = add_point(points[i]);
  }

  [[nodiscard]] const Mesh& mesh() const& { return mesh_; }
  [[nodiscard]] Mesh mesh() && { return std::move(mesh_); }

  /// The vertex that a given point became.
  [[nodiscard]] Id vertex_of(std::size_t point) const { return vertices_[point]; }

  /// Between two of the given points. The winding on its left is `step` more than on its right.
  void add_wall(std::size_t from, std::size_t to, Winding step) {
    checkpoint(from);
    pending_.push_back({vertices_[from], vertices_[to], step});
    for (std::size_t work = 0; !pending_.empty(); ++work) {
      const Wall wall = pending_.back();
      pending_.pop_back();
      if (work > 1000 + 20 * mesh_.points().size() || mesh_.points().size() > max_vertices) {
        throw InputError{"too many edges cross near " + to_text(point(wall.from))};
      }
      if (wall.from != wall.to) build(wall);
    }
  }

 private:
  static constexpr std::size_t max_vertices = 30'000'000;

  struct Wall {
    Id from;
    Id to;
    Winding step;
  };

  [[nodiscard]] static Box<2> checked_bounds(const std::vector<Point>& points) {
    if (points.size() > max_vertices)
      refuse("the number of vertices", "at most 3e7", static_cast<double>(points.size()));
    for (const Point& point : points) {
      if (!(point.array().abs() < 1e30).all())
        throw InputError{"a vertex must be finite and under 1e30, but is " + to_text(point)};
    }
    return points.empty() ? Box<2>{{0, 0}, {1, 1}} : bounds_of(points);
  }

  [[nodiscard]] const Point& point(Id vertex) const { return mesh_.points()[vertex]; }

  Id add_point(Point added) {
    checkpoint(mesh_.points().size());
    added = (added.array().abs() < 1e-50).select(0, added);  // Below this the predicates could underflow.
    hint_ = mesh_.walk_to(added, hint_);
    bool is_on_edge = false;
    for (const Id edge : {hint_, Mesh::next(hint_), Mesh::previous(hint_)}) {
      if ((mesh_.from(edge) - added).squaredNorm() <= tolerance_ * tolerance_) return mesh_.origin(edge);
      if (!is_on_edge && orientation(mesh_.from(edge), mesh_.to(edge), added) == 0) {
        hint_ = edge;
        is_on_edge = true;
      }
    }
    if (is_on_edge && mesh_.is_wall(hint_)) split(take_down(hint_), static_cast<Id>(mesh_.points().size()));
    return mesh_.insert(added, hint_, is_on_edge);
  }

  Wall take_down(Id edge) {
    const Wall wall{mesh_.origin(edge), mesh_.origin(Mesh::next(edge)), mesh_.step(edge)};
    mesh_.remove_wall(edge);
    return wall;
  }

  void split(const Wall& wall, Id vertex) {
    pending_.insert(pending_.end(), {{wall.from, vertex, wall.step}, {vertex, wall.to, wall.step}});
  }

  [[nodiscard]] bool is_on(const Wall& wall, Id vertex) const {
    const Point along = point(wall.to) - point(wall.from);
    const Point away = point(vertex) - point(wall.from);
    const double aside = cross(along, away);
    return aside * aside <= tolerance_ * tolerance_ * along.squaredNorm() && along.dot(away) > 0 &&
           along.dot(point(vertex) - point(wall.to)) < 0;
  }

  void build(const Wall& wall) {
    const auto side_of = [&](Id vertex) { return orientation(point(wall.from), point(wall.to), point(vertex)); };
    const auto end_of = [&](Id edge) { return mesh_.origin(Mesh::next(edge)); };
    Id edge = mesh_.find_leaving(wall.from, [&](Id out) { return end_of(out) == wall.to || is_on(wall, end_of(out)); });
    if (edge != Mesh::none) return end_of(edge) == wall.to ? raise(wall, edge) : split(wall, end_of(edge));

    edge = Mesh::next(mesh_.find_leaving(
        wall.from, [&](Id out) { return side_of(end_of(out)) < 0 && side_of(end_of(Mesh::next(out))) > 0; }));
    std::deque<std::pair<Id, Id>> crossed;
    for (;;) {  // Each crossed edge runs from the right of the wall to its left.
      if (mesh_.is_wall(edge)) return meet(wall, edge);
      crossed.emplace_back(mesh_.origin(edge), end_of(edge));
      const Id beyond = mesh_.origin(Mesh::previous(mesh_.twin(edge)));
      if (beyond == wall.to) break;
      if (is_on(wall, beyond)) return split(wall, beyond);
      edge = side_of(beyond) > 0 ? Mesh::next(mesh_.twin(edge)) : Mesh::previous(mesh_.twin(edge));
    }
    clear_way(wall, crossed);
  }

  /// Flips the crossed edges away (Sloan, 1993). One whose triangles do not form a convex shape waits for the others.
  void clear_way(const Wall& wall, std::deque<std::pair<Id, Id>>& crossed) {
    std::vector<std::pair<Id, Id>> made;
    for (; !crossed.empty(); crossed.pop_front()) {
      const Id edge = mesh_.edge_between(crossed.front().first, crossed.front().second);
      if (crosses({mesh_.from(edge), mesh_.to(edge)}, {mesh_.apex(edge), mesh_.apex(mesh_.twin(edge))}))
        mesh_.flip(edge);
      const std::pair ends{mesh_.origin(edge), mesh_.origin(Mesh::next(edge))};
      crosses({mesh_.from(edge), mesh_.to(edge)}, {point(wall.from), point(wall.to)}) ? crossed.push_back(ends)
                                                                                      : made.push_back(ends);
    }
    mesh_.add_wall(mesh_.edge_between(wall.from, wall.to), {});
    std::vector<Id> suspects;
    suspects.reserve(made.size());
    for (const auto& [from, to] : made) suspects.push_back(mesh_.edge_between(from, to));
    mesh_.restore_delaunay(suspects);
    raise(wall, mesh_.edge_between(wall.from, wall.to));
  }

  /// Puts a wall on its edge, unless a vertex beside that touches it.
  void raise(const Wall& wall, Id edge) {
    mesh_.add_wall(edge, wall.step);
    for (const Id side : {edge, mesh_.twin(edge)}) {
      const Id apex = mesh_.origin(Mesh::previous(side));
      if (!is_on(wall, apex)) continue;
      split(take_down(edge), apex);
      return mesh_.restore_delaunay({edge});
    }
  }

  /// Breaks a new wall, and a standing one that it crosses, where they meet.
  void meet(const Wall& wall, Id edge) {
    const Wall standing = take_down(edge);
    mesh_.restore_delaunay({edge});
    Id vertex = is_on(standing, wall.from) ? wall.from : is_on(standing, wall.to) ? wall.to : Mesh::none;
    if (vertex == Mesh::none) {
      const Point along = point(wall.to) - point(wall.from);
      const double before = std::abs(cross(along, point(standing.from) - point(wall.from)));
      const double after = std::abs(cross(along, point(standing.to) - point(wall.from)));
      const Point crossing =
          point(standing.from) + before / (before + after + 1e-300) * (point(standing.to) - point(standing.from));
      hint_ = edge;
      vertex = add_point(is_on_lattice_ ? Point{crossing.array().round()} : crossing);
    }
    split(wall, vertex);
    split(standing, vertex);
  }

  Box<2> box_;
  Mesh mesh_;
  double tolerance_;
  bool is_on_lattice_;
  std::vector<Id> vertices_;
  std::vector<Wall> pending_;
  Id hint_ = 0;
};

}  // namespace kinopath::detail
