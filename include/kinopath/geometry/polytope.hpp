#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include <kinopath/geometry/detail/solid_hull.hpp>
#include <kinopath/geometry/hull.hpp>

namespace kinopath {

/// The points x with normal . x <= offset.
template <int Dimension>
struct HalfSpace {
  Vector<Dimension> normal;
  double offset = 0;
};

/// A bounded convex set with flat sides and some volume, in the plane or in space. It has both its forms.
template <int Dimension>
  requires(Dimension == 2 || Dimension == 3)
class Polytope {
 public:
  using Points = std::vector<Vector<Dimension>>;

  /// The convex hull of points.
  /// @throws InputError unless they are finite and enclose some volume.
  explicit Polytope(const Points& points) {
    for (const auto& point : points) detail::require_finite(point, "a point");
    if (!enclose(points)) throw InputError{"a polytope's points must not all lie in one line or plane"};
  }

  /// What lies in all the half-spaces, if that has any volume. It tries each corner, so it is for tens of them.
  /// @throws InputError unless they are finite, with normals that are not 0, and bound it on every side.
  [[nodiscard]] static std::optional<Polytope> inside(std::vector<HalfSpace<Dimension>> sides) {
    Points normals;
    for (auto& [normal, offset] : sides) {
      offset = detail::require_finite(offset, "an offset") /
               detail::require_positive(normal.norm(), "the length of a normal");
      normals.push_back(normal = normal.normalized().eval());
    }
    Polytope result;
    const auto surrounds_origin = [](const HalfSpace<Dimension>& side) { return side.offset > 1e-12; };
    if (!result.enclose(normals) || !std::ranges::all_of(result.sides_, surrounds_origin))
      throw InputError{"the half-spaces are not bounded"};

    Points corners;
    const auto offer = [&](const Vector<Dimension>& scaled, double determinant) {
      const Vector<Dimension> corner = scaled / determinant;
      const double slack = 1e-10 * (1 + corner.norm());
      const auto holds = [&](const HalfSpace<Dimension>& side) {
        return side.normal.dot(corner) <= side.offset + slack;
      };
      const auto is_same = [&](const Vector<Dimension>& other) { return (other - corner).norm() <= slack; };
      if (std::abs(determinant) > 1e-12 && std::ranges::all_of(sides, holds) && std::ranges::none_of(corners, is_same))
        corners.push_back(corner);
    };
    for (auto a = sides.begin(); a != sides.end(); ++a) {
      for (auto b = a + 1; b != sides.end(); ++b) {
        if constexpr (Dimension == 2) {
          offer(detail::left_of(b->offset * a->normal - a->offset * b->normal), detail::cross(a->normal, b->normal));
        } else {
          const Vector<3> ab = detail::cross_in_space(a->normal, b->normal);
          for (auto c = b + 1; c != sides.end(); ++c) {
            offer(a->offset * detail::cross_in_space(b->normal, c->normal) +
                      b->offset * detail::cross_in_space(c->normal, a->normal) + c->offset * ab,
                  ab.dot(c->normal));
          }
        }
      }
    }
    return result.enclose(corners) ? std::optional{result} : std::nullopt;
  }

  /// In the plane, counter-clockwise.
  [[nodiscard]] const Points& vertices() const { return vertices_; }

  /// One for each side, with a unit normal.
  [[nodiscard]] const std::vector<HalfSpace<Dimension>>& half_spaces() const { return sides_; }

  /// Its boundary counts, to rounding.
  [[nodiscard]] bool contains(const Vector<Dimension>& point) const {
    return std::ranges::all_of(sides_, [&](const auto& side) {
      return side.normal.dot(point) - side.offset <= 1e-14 * (point.norm() + std::abs(side.offset));
    });
  }

  /// By separating axes: the normals of both, and in space, the cross products of their edges.
  [[nodiscard]] bool intersects(const Polytope& other) const {
    const auto separates = [&](const Vector<Dimension>& axis) {
      return reach(axis) < -other.reach(-axis) || other.reach(axis) < -reach(-axis);
    };
    const auto is_separating = [&](const HalfSpace<Dimension>& side) { return separates(side.normal); };
    if (std::ranges::any_of(sides_, is_separating) || std::ranges::any_of(other.sides_, is_separating)) return false;
    if constexpr (Dimension == 3) {
      for (const auto& edge : edges_) {
        if (std::ranges::any_of(
                other.edges_, [&](const Vector<3>& theirs) { return separates(detail::cross_in_space(edge, theirs)); }))
          return false;
      }
    }
    return true;
  }

 private:
  Polytope() = default;

  [[nodiscard]] double reach(const Vector<Dimension>& direction) const {
    double greatest = -infinity;
    for (const auto& vertex : vertices_) greatest = std::max(greatest, direction.dot(vertex));
    return greatest;
  }

  bool enclose(const Points& points) {
    *this = {};
    if constexpr (Dimension == 2) {
      vertices_ = convex_hull(points);
      for (std::size_t i = 0; i < vertices_.size(); ++i)
        add_side(detail::left_of(vertices_[i] - detail::edge_of(vertices_, i).to));
    } else {
      const auto faces = detail::solid_hull(points);
      std::set<std::size_t> used;
      for (const auto& face : faces) used.insert(face.begin(), face.end());
      for (const std::size_t i : used) vertices_.push_back(points[i]);
      for (const auto& [a, b, c] : faces) {
        const Vector<3> first = points[b] - points[a];
        const Vector<3> second = points[c] - points[a];
        if (const Vector<3> normal = detail::cross_in_space(first, second);
            normal.norm() > 1e-10 * first.norm() * second.norm())
          add_side(normal);
        for (const auto& [from, to] : {std::pair{a, b}, {b, c}, {c, a}}) {
          if (from < to) edges_.push_back(points[to] - points[from]);
        }
      }
      // A point that was added before the corners round it may lie on a face or an edge.
      std::erase_if(vertices_, [&](const Vector<3>& vertex) {
        const double slack = 1e-9 * (reach({1, 1, 1}) + reach({-1, -1, -1}));
        return std::ranges::count_if(
                   sides_, [&](const auto& side) { return side.offset - side.normal.dot(vertex) <= slack; }) < 3;
      });
    }
    return vertices_.size() > Dimension;
  }

  /// The triangles of one face give it once.
  void add_side(const Vector<Dimension>& outward) {
    const Vector<Dimension> normal = outward.normalized();
    if (Dimension == 3 &&
        std::ranges::any_of(sides_, [&](const auto& side) { return (side.normal - normal).norm() < 1e-9; }))
      return;
    sides_.push_back({normal, reach(normal)});
  }

  Points vertices_;
  std::vector<HalfSpace<Dimension>> sides_;
  Points edges_;  // In space: their directions.
};

}  // namespace kinopath
