#pragma once

// The support points of convex hulls: which of a hull's vertices is farthest along a direction. The vertices are in
// single precision, laid out for SIMD lanes. A large hull has a cube map of directions, each of whose cells keeps only
// the vertices that could be farthest there.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <kinopath/core/detail/float_lanes.hpp>
#include <kinopath/geometry/pose.hpp>

namespace kinopath::detail {

struct PointBlock {
  static constexpr std::size_t size = 8;
  std::array<std::array<float, size>, 3> coordinates;
};

/// A kernel for `run_on_lanes`.
struct FarthestPointKernel {
  std::span<const PointBlock> blocks;
  const Vector<3>* direction;

  template <class Doubles>
  [[nodiscard]] KINOPATH_INLINE Vector<3> run() const {
    using Real = Lanes<std::min(FloatLanes<Doubles>::width, PointBlock::size), float>;
    const std::array<Real, 3> along{direction->x(), direction->y(), direction->z()};
    std::array<float, PointBlock::size> heights;  // The greatest at each place of a block,
    std::array<float, PointBlock::size> numbers;  // and the number of its block.
    for (std::size_t i = 0; i < PointBlock::size; i += Real::width) {
      Real highest = -infinity;
      Real its_number = 0;
      Real number = 0;
      for (const PointBlock& block : blocks) {
        const auto& [x, y, z] = block.coordinates;
        const Real height = along[0] * Real::load(&x[i]) + along[1] * Real::load(&y[i]) + along[2] * Real::load(&z[i]);
        its_number = if_less(highest, height, number, its_number);
        highest = max(highest, height);
        number = number + 1;
      }
      highest.store(&heights[i]);
      its_number.store(&numbers[i]);
    }

    std::size_t best = 0;
    float greatest = heights[0];
    for (std::size_t i = 1; i < PointBlock::size; ++i) {
      best += static_cast<std::size_t>(heights[i] > greatest) * (i - best);  // A branch here is seldom foreseen.
      greatest = std::max(greatest, heights[i]);
    }
    const auto& [x, y, z] = blocks[static_cast<std::uint32_t>(numbers[best])].coordinates;
    return {x[best], y[best], z[best]};
  }
};

template <class Kernel = FarthestPointKernel>
class SupportMaps {
 public:
  /// Along a unit direction, `support` falls short by at most this share of the hull's distance from its origin. That
  /// is 16 roundings of a float: one of a point, and five of each of the two heights that are compared.
  static constexpr double relative_error = 1e-6;

  /// A hull that was added. The default stands for none.
  struct Hull {
    std::uint32_t first_list = 0;
    std::uint32_t lists = 0;
  };

  /// A cube map makes `support` several times as quick, and takes about a microsecond for each vertex to build.
  enum class Index : std::uint8_t { cube_map, none };

  /// There must be a point.
  Hull add(const std::vector<Vector<3>>& points, Index index) {
    constexpr std::size_t max_points_without_map = 120;
    const auto first = static_cast<std::uint32_t>(list_starts_.size() - 1);
    if (index == Index::none || points.size() <= max_points_without_map) {
      add_list(points);
      return {first, 1};
    }
    for (int cell = 0; cell < cells; ++cell) add_list(undominated(points, corners_of(cell)));
    return {first, cells};
  }

  [[nodiscard, gnu::noinline]] Vector<3> support(const Hull& hull, const Vector<3>& direction) const {
    const std::size_t list = hull.first_list + (hull.lists == 1 ? 0 : cell_of(direction));
    const std::span blocks{blocks_.data() + list_starts_[list], list_starts_[list + 1] - list_starts_[list]};
    return run_on_lanes(Kernel{blocks, &direction});
  }

 private:
  using Corners = std::array<Vector<3>, 4>;

  static constexpr int cells_across = 4;  // A face of the cube.
  static constexpr int cells = 6 * cells_across * cells_across;

  [[nodiscard]] static std::size_t cell_of(const Vector<3>& direction) {
    int axis = static_cast<int>(std::abs(direction[1]) > std::abs(direction[0]));
    axis += static_cast<int>(std::abs(direction[2]) > std::abs(direction[axis])) * (2 - axis);
    const double scale = cells_across / 2.0 / std::abs(direction[axis]);
    const auto place = [&](int other) {  // The order of the arguments turns a NaN into 0.
      return static_cast<int>(
          std::min(std::max(0.0, direction[other % 3] * scale + cells_across / 2.0), cells_across - 1.0));
    };
    const int face = 2 * axis + static_cast<int>(direction[axis] < 0);
    const int cell = (face * cells_across + place(axis + 1)) * cells_across + place(axis + 2);
    return static_cast<std::size_t>(cell);
  }

  [[nodiscard]] static Corners corners_of(int cell) {
    const int face = cell / (cells_across * cells_across);
    const int axis = face / 2;
    Corners corners;
    for (int i = 0; Vector<3> & corner : corners) {
      const int row = cell / cells_across % cells_across + i / 2;
      const int column = cell % cells_across + i % 2;
      corner[axis] = face % 2 == 0 ? 1 : -1;
      corner[(axis + 1) % 3] = 2.0 * row / cells_across - 1;
      corner[(axis + 2) % 3] = 2.0 * column / cells_across - 1;
      ++i;
    }
    return corners;
  }

  /// A point is dominated by one that is as far along each corner of a cell, and so along all its directions. Those
  /// that are tried are the farthest along each corner, and along their sum.
  [[nodiscard]] KINOPATH_FLATTEN static std::vector<Vector<3>> undominated(const std::vector<Vector<3>>& points,
                                                                           const Corners& corners) {
    std::vector<std::array<double, 5>> heights(points.size());
    std::array<std::size_t, 5> leaders{};
    std::array<double, 5> greatest;
    greatest.fill(-infinity);
    for (std::size_t i = 0; i < points.size(); ++i) {
      auto& [sum, a, b, c, d] = heights[i];
      a = corners[0].dot(points[i]);
      b = corners[1].dot(points[i]);
      c = corners[2].dot(points[i]);
      d = corners[3].dot(points[i]);
      sum = a + b + c + d;
      for (std::size_t k = 0; k < leaders.size(); ++k) {
        if (heights[i][k] <= greatest[k]) continue;
        greatest[k] = heights[i][k];
        leaders[k] = i;
      }
    }
    std::vector<Vector<3>> kept;
    for (std::size_t i = 0; i < points.size(); ++i) {
      const auto dominates = [&](std::size_t leader) {
        const auto lead = [&](std::size_t corner) { return heights[leader][corner] - heights[i][corner]; };
        return std::min({lead(1), lead(2), lead(3), lead(4)}) >= 0;
      };
      if (std::none_of(leaders.begin(), leaders.end(), dominates) || std::count(leaders.begin(), leaders.end(), i) > 0)
        kept.push_back(points[i]);
    }
    return kept;
  }

  /// The last point is repeated to fill its block.
  void add_list(const std::vector<Vector<3>>& points) {
    for (std::size_t first = 0; first < points.size(); first += PointBlock::size) {
      auto& [x, y, z] = blocks_.emplace_back().coordinates;
      for (std::size_t i = 0; i < PointBlock::size; ++i) {
        const Vector<3>& point = points[std::min(first + i, points.size() - 1)];
        x[i] = static_cast<float>(point.x());
        y[i] = static_cast<float>(point.y());
        z[i] = static_cast<float>(point.z());
      }
    }
    list_starts_.push_back(static_cast<std::uint32_t>(blocks_.size()));
  }

  std::vector<PointBlock> blocks_;
  std::vector<std::uint32_t> list_starts_{0};  // Among the blocks, with the end of the last.
};

}  // namespace kinopath::detail
