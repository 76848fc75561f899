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
    if (!result.enclose(normals) || !result.surrounds_origin()) throw InputError{"the half-spaces are not bounded"};
    if (!result.enclose(corners_within(sides))) return std::nullopt;
    return result;
  }

  /// In the plane, counter-clockwise.
  [[nodiscard]] const Points& vertices() const { return vertices_; }

  /// One for each side, with a unit normal.
  [[nodiscard]] const std::vector<HalfSpace<Dimension>>& half_spaces() const { return sides_; }

  /// Its boundary counts, to rounding.
  [[nodiscard]] bool contains(const Vector<Dimension>& point) const {
    constexpr double rounding = 1e-14;  // Of the magnitudes that are compared.
    for (const auto& [normal, offset] : sides_) {
      if (!(normal.dot(point) - offset <= rounding * (point.norm() + std::abs(offset)))) return false;
    }
    return true;
  }

  /// By separating axes: the normals of both, and in space, the cross products of their edges.
  [[nodiscard]] bool intersects(const Polytope& other) const {
    for (const auto& side : sides_) {
      if (is_separating_axis(side.normal, other)) return false;
    }
    for (const auto& side : other.sides_) {
      if (is_separating_axis(side.normal, other)) return false;
    }
    if constexpr (Dimension == 3) {
      for (const auto& edge : edges_) {
        for (const auto& theirs : other.edges_) {
          if (is_separating_axis(detail::cross_in_space(edge, theirs), other)) return false;
        }
      }
    }
    return true;
  }

 private:
  using Sides = std::vector<HalfSpace<Dimension>>;

  static constexpr double least_determinant = 1e-12;  // Of unit normals. With less, they count as dependent.

  Polytope() = default;

  [[nodiscard]] bool is_separating_axis(const Vector<Dimension>& axis, const Polytope& other) const {
    return reach(axis) < -other.reach(-axis) || other.reach(axis) < -reach(-axis);
  }

  /// Half-spaces are bounded just when the hull of their normals does.
  [[nodiscard]] bool surrounds_origin() const {
    for (const auto& side : sides_) {
      if (side.offset <= least_determinant) return false;
    }
    return true;
  }

  /// Vertex enumeration: where each `Dimension` of the sides meet, by Cramer's rule.
  [[nodiscard]] static Points corners_within(const Sides& sides) {
    Points corners;
    const auto offer = [&](const Vector<Dimension>& scaled, double determinant) {
      if (std::abs(determinant) > least_determinant) add_if_corner(scaled / determinant, sides, corners);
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
    return corners;
  }

  /// If it is within all the sides, and new.
  static void add_if_corner(const Vector<Dimension>& point, const Sides& sides, Points& corners) {
    constexpr double relative_slack = 1e-10;  // For the rounding of a corner where sides meet at a small angle.
    const double slack = relative_slack * (1 + point.norm());
    for (const auto& side : sides) {
      if (!(side.normal.dot(point) <= side.offset + slack)) return;
    }
    for (const auto& other : corners) {
      if ((other - point).norm() <= slack) return;
    }
    corners.push_back(point);
  }

  /// The support function.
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
      enclose_in_space(points);
    }
    return vertices_.size() > Dimension;
  }

  void enclose_in_space(const Points& points)
    requires(Dimension == 3)
  {
    constexpr double least_sine = 1e-10;  // A thinner triangle has no sure normal.
    const auto faces = detail::solid_hull(points);
    std::set<std::size_t> used;
    for (const auto& face : faces) used.insert(face.begin(), face.end());
    for (const std::size_t i : used) vertices_.push_back(points[i]);
    for (const auto& [a, b, c] : faces) {
      const Vector<3> first = points[b] - points[a];
      const Vector<3> second = points[c] - points[a];
      const Vector<3> normal = detail::cross_in_space(first, second);
      if (normal.norm() > least_sine * first.norm() * second.norm()) add_side(normal);
      for (const auto& [from, to] : {std::pair{a, b}, {b, c}, {c, a}}) {
        if (from < to) edges_.push_back(points[to] - points[from]);
      }
    }
    drop_flat_vertices();
  }

  /// A point that was added before the corners round it may lie on a face or an edge.
  void drop_flat_vertices()
    requires(Dimension == 3)
  {
    constexpr double relative_slack = 1e-9;  // Of the polytope's width.
    const double slack = relative_slack * (reach({1, 1, 1}) + reach({-1, -1, -1}));
    std::erase_if(vertices_, [&](const Vector<3>& vertex) {
      int touching = 0;
      for (const auto& side : sides_) touching += static_cast<int>(side.offset - side.normal.dot(vertex) <= slack);
      return touching < 3;
    });
  }

  /// The triangles of one face give it once.
  void add_side(const Vector<Dimension>& outward) {
    const Vector<Dimension> normal = outward.normalized();
    if constexpr (Dimension == 3) {
      constexpr double least_angle = 1e-9;  // Between the normals of two faces, in radians.
      for (const auto& side : sides_) {
        if ((side.normal - normal).norm() < least_angle) return;
      }
    }
    sides_.push_back({normal, reach(normal)});
  }

  Points vertices_;
  std::vector<HalfSpace<Dimension>> sides_;
  Points edges_;  // In space: their directions.
};

}  // namespace kinopath
