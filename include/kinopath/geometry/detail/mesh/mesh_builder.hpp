#pragma once

// The constrained Delaunay triangulation, built incrementally: points go in by Lawson's flips (1977), and then each
// wall by flipping away the edges that it crosses (Sloan, 1993). Invariant: between steps the mesh is a triangulation
// of its frame, and Delaunay but for its walls. Unlike the papers' constraints, walls may cross, overlap and all but
// touch.

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <limits>
#include <utility>
#include <vector>

#include <kinopath/core/budget.hpp>
#include <kinopath/core/random.hpp>
#include <kinopath/geometry/detail/mesh/mesh.hpp>
#include <kinopath/geometry/polygon.hpp>

namespace kinopath::detail {

inline constexpr double least_divisor = 1e-300;  // Stands for a length of 0 in a division.

/// The rounding of coordinates in a box.
[[nodiscard]] inline double rounding_in(const Box<2>& box) {
  const double magnitude = std::max(std::max(std::abs(box.min.x()), std::abs(box.max.x())),
                                    std::max(std::abs(box.min.y()), std::abs(box.max.y())));
  return std::numeric_limits<double>::epsilon() * magnitude;
}

inline constexpr unsigned hilbert_bits = 14;  // For each axis. With the round, a key then fits 32 bits.

/// How far along a Hilbert curve a cell of a square lattice lies.
[[nodiscard]] constexpr std::uint64_t hilbert_index(std::uint32_t x, std::uint32_t y) {
  std::uint64_t index = 0;
  for (unsigned bit = hilbert_bits; bit-- > 0;) {
    const std::uint32_t right = (x >> bit) & 1U;
    const std::uint32_t up = (y >> bit) & 1U;
    index = index << 2U | ((3 * right) ^ up);
    // In the lower half, swap x and y, and on its right, flip both.
    const std::uint32_t change = ((x ^ y) ^ (0 - right)) & (up - 1);
    x ^= change;
    y ^= change;
  }
  return index;
}

/// The biased randomised insertion order (Amenta, Choi and Rote, 2003): rounds of growing size that are drawn at
/// random, in which each point is near the last. It is empty if the meter is spent.
template <class = void>
[[nodiscard]] std::vector<std::uint32_t> insertion_order(const std::vector<Point>& points, const Box<2>& box,
                                                         BudgetMeter& meter) {
  constexpr int last_round = 15;
  constexpr int doublings_in_a_round = 3;  // Each round is eight times the one before.
  const double scale = ((1U << hilbert_bits) - 1) / std::max(box.size().maxCoeff(), least_divisor);
  Random random;
  std::vector<std::uint64_t> keys;
  keys.reserve(points.size());
  for (const Point& point : points) {
    if (meter.is_spent_at(keys.size())) return {};
    const auto x = static_cast<std::uint32_t>((point.x() - box.min.x()) * scale);
    const auto y = static_cast<std::uint32_t>((point.y() - box.min.y()) * scale);
    const int round = last_round - std::min(std::countr_zero(random.bits()) / doublings_in_a_round, last_round);
    const std::uint64_t key = static_cast<std::uint64_t>(round) << (2 * hilbert_bits) | hilbert_index(x, y);
    keys.push_back(key << 32U | keys.size());
  }
  std::sort(keys.begin(), keys.end());
  std::vector<std::uint32_t> order(keys.size());
  for (std::size_t i = 0; i < keys.size(); ++i) order[i] = static_cast<std::uint32_t>(keys[i]);
  return order;
}

/// What the coordinates of a mesh's points are, also where walls cross.
enum class MeshCoordinates : std::uint8_t { real, whole_numbers };

/// Builds the constrained Delaunay triangulation of points and of walls between them, which may cross and overlap.
///
/// Whatever is closer than 16 roundings of the coordinates is taken to touch: such points merge, and a wall bends to
/// pass through such a point. So shapes that were placed side by side leave no crack, however they were turned.
template <class = void>
class MeshBuilder {
 public:
  using Id = Mesh::Id;

  /// If the meter is spent, points are missing, and no wall may be added.
  /// @throws InputError unless every coordinate is finite and under 1e30.
  MeshBuilder(const std::vector<Point>& points, MeshCoordinates coordinates, BudgetMeter& meter)
      : box_{checked_bounds(points)},
        mesh_{frame_round(box_)},
        tolerance_{tolerance_for(coordinates, box_)},
        coordinates_{coordinates},
        vertices_(points.size()) {
    mesh_.reserve(points.size() + points.size() / 8);  // Walls that cross add some.
    for (const std::uint32_t i : insertion_order(points, box_, meter)) {
      if (meter.is_spent_at(mesh_.points().size())) return;
      vertices_[i] = add_point(points[i]);
    }
  }

  [[nodiscard]] const Mesh& mesh() const& { return mesh_; }
  [[nodiscard]] Mesh mesh() && { return std::move(mesh_); }

  /// The vertex that a given point became.
  [[nodiscard]] Id vertex_of(std::size_t point) const { return vertices_[point]; }

  /// Between two of the given points. The winding on its left is `step` more than on its right.
  void add_wall(std::size_t from, std::size_t to, Winding step) {
    pending_.push_back({vertices_[from], vertices_[to], step});
    for (std::size_t work = 0; !pending_.empty(); ++work) {
      const Wall wall = pending_.back();
      pending_.pop_back();
      if (work > most_steps_for_a_wall() || mesh_.points().size() > max_vertices) {
        throw InputError{"too many edges cross near " + to_text(point(wall.from))};
      }
      if (wall.from != wall.to) build(wall);
    }
  }

 private:
  static constexpr std::size_t max_vertices = 30'000'000;  // Their mesh takes gigabytes.
  static constexpr double largest_coordinate = 1e30;       // Above it, the predicates could overflow,
  static constexpr double least_coordinate = 1e-50;        // and below this, underflow.

  struct Wall {
    Id from;
    Id to;
    Winding step;
  };

  [[nodiscard]] static Box<2> checked_bounds(const std::vector<Point>& points) {
    if (points.size() > max_vertices)
      refuse("the number of vertices", "at most 3e7", static_cast<double>(points.size()));
    for (const Point& point : points) {
      if (!(std::abs(point.x()) < largest_coordinate && std::abs(point.y()) < largest_coordinate))
        throw InputError{"a vertex must be finite and under 1e30, but is " + to_text(point)};
    }
    return points.empty() ? Box<2>{{0, 0}, {1, 1}} : bounds_of(points);
  }

  /// Well clear of the points, even if they all coincide.
  [[nodiscard]] static Box<2> frame_round(const Box<2>& box) {
    constexpr double least_roundings = 1e4;
    constexpr double least_at_origin = 1e-30;
    return box.grown(box.size().maxCoeff() + least_roundings * rounding_in(box) + least_at_origin);
  }

  [[nodiscard]] static double tolerance_for(MeshCoordinates coordinates, const Box<2>& box) {
    constexpr double lattice_steps = 1.5;  // Just over a diagonal.
    constexpr double roundings = 16;
    return coordinates == MeshCoordinates::whole_numbers ? lattice_steps : roundings * rounding_in(box);
  }

  /// Far more than a wall needs to pass every vertex. Beyond it, rounded crossings are breeding new ones without end.
  [[nodiscard]] std::size_t most_steps_for_a_wall() const { return 1000 + 20 * mesh_.points().size(); }

  [[nodiscard]] const Point& point(Id vertex) const { return mesh_.points()[vertex]; }

  Id add_point(Point added) {
    if (std::abs(added.x()) < least_coordinate) added.x() = 0;
    if (std::abs(added.y()) < least_coordinate) added.y() = 0;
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
    return mesh_.insert(added, hint_, is_on_edge ? Mesh::Location::on_edge : Mesh::Location::in_triangle);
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
    crossed_.clear();
    for (;;) {  // Each crossed edge runs from the right of the wall to its left.
      if (mesh_.is_wall(edge)) return meet(wall, edge);
      crossed_.emplace_back(mesh_.origin(edge), end_of(edge));
      const Id beyond = mesh_.origin(Mesh::previous(mesh_.twin(edge)));
      if (beyond == wall.to) break;
      if (is_on(wall, beyond)) return split(wall, beyond);
      edge = side_of(beyond) > 0 ? Mesh::next(mesh_.twin(edge)) : Mesh::previous(mesh_.twin(edge));
    }
    clear_way(wall, crossed_);
  }

  /// Flips the crossed edges away (Sloan, 1993). One whose triangles do not form a convex shape waits for the others.
  void clear_way(const Wall& wall, std::deque<std::pair<Id, Id>>& crossed) {
    std::vector<std::pair<Id, Id>> made;
    for (; !crossed.empty(); crossed.pop_front()) {
      const Id edge = mesh_.edge_between(crossed.front().first, crossed.front().second);
      if (crosses({mesh_.from(edge), mesh_.to(edge)}, {mesh_.apex(edge), mesh_.apex(mesh_.twin(edge))}))
        mesh_.flip(edge);
      const std::pair ends{mesh_.origin(edge), mesh_.origin(Mesh::next(edge))};
      if (crosses({mesh_.from(edge), mesh_.to(edge)}, {point(wall.from), point(wall.to)})) {
        crossed.push_back(ends);
      } else {
        made.push_back(ends);
      }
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

  /// An end of the new wall if that touches the standing one, and else a new vertex, which is near the edge.
  Id meeting_of(const Wall& wall, const Wall& standing, Id edge) {
    if (is_on(standing, wall.from)) return wall.from;
    if (is_on(standing, wall.to)) return wall.to;
    const Point along = point(wall.to) - point(wall.from);
    const double before = std::abs(cross(along, point(standing.from) - point(wall.from)));
    const double after = std::abs(cross(along, point(standing.to) - point(wall.from)));
    const Point span = point(standing.to) - point(standing.from);
    Point crossing = point(standing.from) + before / (before + after + least_divisor) * span;
    if (coordinates_ == MeshCoordinates::whole_numbers)
      crossing = Point{std::round(crossing.x()), std::round(crossing.y())};
    hint_ = edge;
    return add_point(crossing);
  }

  /// Breaks a new wall, and a standing one that it crosses, where they meet.
  void meet(const Wall& wall, Id edge) {
    const Wall standing = take_down(edge);
    mesh_.restore_delaunay({edge});
    const Id vertex = meeting_of(wall, standing, edge);
    split(wall, vertex);
    split(standing, vertex);
  }

  Box<2> box_;
  Mesh mesh_;
  double tolerance_;
  MeshCoordinates coordinates_;
  std::vector<Id> vertices_;
  std::vector<Wall> pending_;
  std::deque<std::pair<Id, Id>> crossed_;
  Id hint_ = 0;
};

}  // namespace kinopath::detail
