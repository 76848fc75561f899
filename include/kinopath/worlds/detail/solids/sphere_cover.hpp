#pragma once

// A few spheres that cover a solid: the level of its hierarchy that the SIMD kernel tests. They hold all of a box, a
// cylinder or a capsule, and the surface of a mesh. How well they fit decides only how often the narrow phase is asked.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

#include <kinopath/worlds/obstacle.hpp>

namespace kinopath::detail {

struct CoverSphere {
  Vector<3> centre;
  double radius = 0;
  double inner_radius = 0;  ///< How deep the centre is in the solid. It is negative outside.
};

inline constexpr std::size_t max_cover_spheres = 8;

/// Cuts the solid's box into tiles that are nearly cubes. Each gets the sphere through its corners, or through its rims
/// if it is a slice of a rod.
template <class = void>
[[nodiscard]] std::vector<CoverSphere> cover_by_tiles(const Obstacle& solid) {
  const Vector<3>& half = solid.half_size();
  const bool is_rod = solid.shape() == Obstacle::Shape::cylinder && 2 * half.z() >= half.x();
  std::array<int, 3> counts{1, 1, 1};
  Vector<3> half_tile = half;
  for (;;) {
    int axis = 2;
    if (!is_rod) half_tile.maxCoeff(&axis);
    int& count = counts[static_cast<std::size_t>(axis)];
    const auto tiles = static_cast<std::size_t>(counts[0] * counts[1] * counts[2] / count * (count + 1));
    if (tiles > max_cover_spheres || half_tile[axis] <= (half.minCoeff() + solid.rounding()) / 4) break;
    half_tile[axis] = half[axis] / ++count;
  }

  const double radius = solid.rounding() + (is_rod ? half_tile.tail<2>().norm() : half_tile.norm());
  std::vector<CoverSphere> cover;
  for (int tile = 0; tile < counts[0] * counts[1] * counts[2]; ++tile) {
    const int row = tile / counts[0];
    const int layer = row / counts[1];
    const Vector<3> steps{2.0 * (tile % counts[0]) + 1, 2.0 * (row % counts[1]) + 1, 2.0 * layer + 1};
    const Vector<3> centre = half_tile.cwiseProduct(steps) - half;
    cover.push_back({centre, radius, -solid.distance(centre).first});
  }
  return cover;
}

/// Covers a mesh with spheres that stand out little, so they lie near its medial axis. A sphere stands out by at most
/// its radius less its inner radius. The centres are chosen one by one from a grid, and improved by pattern search.
template <class = void>
class MeshCover {
 public:
  /// The solid must outlive it.
  explicit MeshCover(const Obstacle& solid)
      : solid_{&solid}, tree_{mesh_tree_of(solid)}, size_{tree_->bounds().size().norm()} {
    sample_surface();
    choose_from_grid();
    for (const double step : {size_ / 16, size_ / 32, size_ / 32, size_ / 64, size_ / 128}) {
      for (std::size_t i = 0; i < spheres_.size(); ++i) improve(i, step);
    }
    for (CoverSphere& sphere : spheres_) sphere.radius = -1;
    for (std::size_t i = 0; i < tree_->mesh().triangles.size(); ++i) enclose(tree_->triangle(i));
    std::erase_if(spheres_, [](const CoverSphere& sphere) { return sphere.radius < 0; });
  }

  [[nodiscard]] const std::vector<CoverSphere>& spheres() const { return spheres_; }

 private:
  /// How far a sphere stands out if it must reach a point.
  [[nodiscard]] static double excess_of(const CoverSphere& sphere, const Vector<3>& point) {
    return (point - sphere.centre).norm() - sphere.inner_radius;
  }

  [[nodiscard]] CoverSphere sphere_at(const Vector<3>& centre) const {
    return {centre, 0, -solid_->distance(centre).first};
  }

  /// The points of the surface that are nearest to a lattice, so that dense parts of the mesh weigh no more.
  void sample_surface() {
    constexpr int cells = 250;
    for (const Vector<3>& point : lattice_in(tree_->bounds().grown(size_ / 16), cells))
      samples_.push_back(tree_->nearest_to(point));
  }

  /// The centres of about so many cells that are nearly cubes. Their number along each axis is odd.
  [[nodiscard]] static std::vector<Vector<3>> lattice_in(const Box<3>& box, int cells) {
    std::array<int, 3> counts{1, 1, 1};
    Vector<3> cell = box.size();
    while (counts[0] * counts[1] * counts[2] < cells && cell.maxCoeff() > 0) {
      int axis = 0;
      cell.maxCoeff(&axis);
      cell[axis] = box.size()[axis] / (counts[static_cast<std::size_t>(axis)] += 2);
    }
    std::vector<Vector<3>> points;
    for (int x = 0; x < counts[0]; ++x) {
      for (int y = 0; y < counts[1]; ++y) {
        for (int z = 0; z < counts[2]; ++z)
          points.emplace_back(box.min + cell.cwiseProduct(Vector<3>{x + 0.5, y + 0.5, z + 0.5}));
      }
    }
    return points;
  }

  /// For each sample, the least excess among all spheres but one.
  [[nodiscard]] std::vector<double> excesses_without(std::size_t left_out) const {
    std::vector<double> least(samples_.size(), infinity);
    for (std::size_t k = 0; k < spheres_.size(); ++k) {
      for (std::size_t i = 0; i < samples_.size() && k != left_out; ++i)
        least[i] = std::min(least[i], excess_of(spheres_[k], samples_[i]));
    }
    return least;
  }

  /// Of one sphere with the others. Fourth powers heed the worst sample most, but all of them a little.
  [[nodiscard]] double cost_of(const CoverSphere& sphere, const std::vector<double>& excesses_of_others) const {
    double sum = 0;
    for (std::size_t i = 0; i < samples_.size(); ++i) {
      const double excess = std::min(excesses_of_others[i], excess_of(sphere, samples_[i]));
      sum += (excess * excess) * (excess * excess);
    }
    return sum;
  }

  void choose_from_grid() {
    constexpr int cells = 100;
    constexpr double good_excess = 0.01;  // In metres. More spheres would cost more than they save.
    std::vector<CoverSphere> candidates;
    for (const Vector<3>& point : lattice_in(tree_->bounds(), cells)) candidates.push_back(sphere_at(point));
    while (spheres_.size() < max_cover_spheres) {
      const std::vector<double> excesses = excesses_without(spheres_.size());
      if (*std::max_element(excesses.begin(), excesses.end()) <= good_excess) return;
      const CoverSphere* best = candidates.data();
      double least = infinity;
      for (const CoverSphere& candidate : candidates) {
        if (const double cost = cost_of(candidate, excesses); cost < least) {
          least = cost;
          best = &candidate;
        }
      }
      spheres_.push_back(*best);
    }
  }

  void improve(std::size_t number, double step) {
    const std::vector<double> excesses = excesses_without(number);
    double least = cost_of(spheres_[number], excesses);
    for (int axis = 0; axis < 3; ++axis) {
      for (const double change : {step, -step}) {
        Vector<3> centre = spheres_[number].centre;
        centre[axis] += change;
        const CoverSphere moved = sphere_at(centre);
        if (const double cost = cost_of(moved, excesses); cost < least) {
          least = cost;
          spheres_[number] = moved;
          break;
        }
      }
    }
  }

  /// Grows the sphere that then stands out least. A long triangle that no sphere holds yet is halved first.
  void enclose(SpatialTriangle triangle) {
    constexpr double pieces_across = 40;  // Of the mesh's size.
    CoverSphere* best = spheres_.data();
    double best_reach = infinity;
    for (CoverSphere& sphere : spheres_) {
      double square = 0;
      for (const Vector<3>& corner : triangle) square = std::max(square, (corner - sphere.centre).squaredNorm());
      const double reach = std::sqrt(square) + solid_->rounding();
      if (reach <= sphere.radius) return;
      if (reach - sphere.inner_radius >= best_reach - best->inner_radius) continue;
      best = &sphere;
      best_reach = reach;
    }

    std::size_t longest = 0;
    const auto length_of = [&](std::size_t edge) { return (triangle[(edge + 1) % 3] - triangle[edge]).norm(); };
    for (const std::size_t edge : {1U, 2U}) {
      if (length_of(edge) > length_of(longest)) longest = edge;
    }
    const double least_length = std::max(size_ / pieces_across, 1e-12 * triangle[0].norm());  // Halving must gain.
    if (length_of(longest) <= least_length) {
      best->radius = best_reach;
      return;
    }
    std::rotate(triangle.begin(), triangle.begin() + static_cast<std::ptrdiff_t>(longest), triangle.end());
    const Vector<3> middle = (triangle[0] + triangle[1]) / 2;
    enclose({triangle[0], middle, triangle[2]});
    enclose({middle, triangle[1], triangle[2]});
  }

  const Obstacle* solid_;
  const MeshTree* tree_;
  double size_;
  std::vector<Vector<3>> samples_;
  std::vector<CoverSphere> spheres_;
};

/// In the solid's own frame, whatever its pose.
template <class = void>
[[nodiscard]] std::vector<CoverSphere> sphere_cover_of(const Obstacle& solid) {
  constexpr double round_up = 1e-13;  // Of the solid's extent, for the rounding of the cover itself.
  const Obstacle local = solid.at({});
  std::vector<CoverSphere> cover = mesh_tree_of(local) != nullptr ? MeshCover{local}.spheres() : cover_by_tiles(local);
  for (CoverSphere& sphere : cover) sphere.radius += round_up * (solid.half_size().sum() + solid.rounding());
  return cover;
}

}  // namespace kinopath::detail
