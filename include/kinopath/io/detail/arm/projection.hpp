#pragma once

// Solids as a camera far away sees them, and the order in which to paint them.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <vector>

#include <kinopath/core/angles.hpp>
#include <kinopath/geometry/box.hpp>
#include <kinopath/geometry/transform.hpp>
#include <kinopath/geometry/triangle_mesh.hpp>

namespace kinopath::detail {

/// Takes a point of the world to one whose x is to the right, y is up, and z is towards the viewer.
template <class = void>
[[nodiscard]] Transform camera_at(double azimuth, double elevation) {
  return Transform::turn({1, 0, 0}, elevation - pi / 2) * Transform::turn({0, 0, 1}, -azimuth - pi / 2);
}

template <class = void>
[[nodiscard]] TriangleMesh seen_by(const Transform& camera, TriangleMesh mesh) {
  for (Vector<3>& vertex : mesh.vertices) vertex = camera * vertex;
  return mesh;
}

/// A coarse z-buffer of one solid: in each square of a grid over the view, how near to the viewer it comes.
template <class = void>
class DepthImage {
 public:
  static constexpr int side = 128;

  /// The mesh is in the camera's frame.
  DepthImage(const TriangleMesh& mesh, const Box<2>& view) : origin_{view.min}, scale_{side / view.size().maxCoeff()} {
    for (const Vector<3>& vertex : mesh.vertices) window_ = window_.including(square_of(vertex));
    if (mesh.vertices.empty()) return;
    nearness_.assign(index_of(window_.right, window_.top) + 1, -infinity);
    for (const auto& [a, b, c] : mesh.triangles) add_triangle(mesh.vertices[a], mesh.vertices[b], mesh.vertices[c]);
  }

  /// Calls `visit(square, nearness)` for each square that the solid covers. Squares are numbered across the view.
  template <class Visit>
  void for_each_square(const Visit& visit) const {
    for (int y = window_.bottom; y <= window_.top; ++y) {
      for (int x = window_.left; x <= window_.right; ++x) {
        if (const double nearness = nearness_[index_of(x, y)]; nearness > -infinity)
          visit(static_cast<std::size_t>(y * side + x), nearness);
      }
    }
  }

  /// In how many more squares it hides another solid than it is hidden by that.
  [[nodiscard]] int lead_over(const DepthImage& other) const {
    int lead = 0;
    for (int y = std::max(window_.bottom, other.window_.bottom); y <= std::min(window_.top, other.window_.top); ++y) {
      for (int x = std::max(window_.left, other.window_.left); x <= std::min(window_.right, other.window_.right); ++x) {
        const double own = nearness_[index_of(x, y)];
        const double others = other.nearness_[other.index_of(x, y)];
        if (own > -infinity && others > -infinity && own != others) lead += own > others ? 1 : -1;
      }
    }
    return lead;
  }

  /// Of its nearest point that was sampled.
  [[nodiscard]] double nearness() const {
    return nearness_.empty() ? 0 : *std::max_element(nearness_.begin(), nearness_.end());
  }

 private:
  using Square = std::array<int, 2>;

  struct Window {
    int left = side;
    int bottom = side;
    int right = -1;
    int top = -1;

    [[nodiscard]] Window including(const Square& square) const {
      const auto [x, y] = square;
      return {std::min(left, x), std::min(bottom, y), std::max(right, x), std::max(top, y)};
    }
  };

  /// The nearest one, for a point outside the view.
  [[nodiscard]] Square square_of(const Vector<3>& point) const {
    const auto along = [&](int axis) {
      return static_cast<int>(std::clamp(scale_ * (point[axis] - origin_[axis]), 0.0, side - 1.0));
    };
    return {along(0), along(1)};
  }

  [[nodiscard]] std::size_t index_of(int x, int y) const {
    return static_cast<std::size_t>((y - window_.bottom) * (window_.right - window_.left + 1) + x - window_.left);
  }

  void add_triangle(const Vector<3>& a, const Vector<3>& b, const Vector<3>& c) {
    const auto twice_area = [](const Vector<3>& p, const Vector<3>& q, const Vector<3>& r) {
      return (q.x() - p.x()) * (r.y() - p.y()) - (q.y() - p.y()) * (r.x() - p.x());
    };
    const double whole = twice_area(a, b, c);
    if (whole == 0) return;
    const Window window = Window{}.including(square_of(a)).including(square_of(b)).including(square_of(c));
    for (int y = window.bottom; y <= window.top; ++y) {
      for (int x = window.left; x <= window.right; ++x) {
        const Vector<3> centre{origin_.x() + (x + 0.5) / scale_, origin_.y() + (y + 0.5) / scale_, 0};
        const double of_a = twice_area(centre, b, c) / whole;  // Barycentric coordinates.
        const double of_b = twice_area(a, centre, c) / whole;
        const double of_c = 1 - of_a - of_b;
        if (of_a < 0 || of_b < 0 || of_c < 0) continue;
        double& nearness = nearness_[index_of(x, y)];
        nearness = std::max(nearness, of_a * a.z() + of_b * b.z() + of_c * c.z());
      }
    }
  }

  Point origin_;
  double scale_;  // Squares to the metre.
  Window window_;
  std::vector<double> nearness_;
};

/// The painter's algorithm, for whole solids: next comes the one that hides least of those that are left. Sorting by
/// distance alone would put a wide table over what stands on it.
template <class Image>
[[nodiscard]] std::vector<std::size_t> painting_order(const std::vector<Image>& images) {
  std::vector<std::size_t> order(images.size());
  std::iota(order.begin(), order.end(), std::size_t{0});
  std::vector<double> nearness;
  std::vector<int> hidden_squares(images.size(), 0);
  for (std::size_t i = 0; i < images.size(); ++i) {
    nearness.push_back(images[i].nearness());
    for (const Image& other : images) hidden_squares[i] += std::max(images[i].lead_over(other), 0);
  }
  const auto comes_before = [&](std::size_t a, std::size_t b) {
    if (hidden_squares[a] == hidden_squares[b]) return nearness[a] < nearness[b];
    return hidden_squares[a] < hidden_squares[b];
  };
  for (auto next = order.begin(); next != order.end(); ++next) {
    std::iter_swap(next, std::min_element(next, order.end(), comes_before));
    for (auto later = next + 1; later != order.end(); ++later)
      hidden_squares[*later] -= std::max(images[*later].lead_over(images[*next]), 0);
  }
  return order;
}

}  // namespace kinopath::detail
