#pragma once

// Points in single precision, laid out so that SIMD lanes find the farthest along a direction.

#include <algorithm>
#include <array>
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

/// `farthest_point` falls short by at most this share of the points' distance from the origin, along a unit direction.
/// That is 16 roundings of a float: one of a point, and five of each of the two heights that are compared.
inline constexpr double point_block_error = 1e-6;

/// Adds the chosen points, as seen from an origin. The last is repeated to fill its block.
template <class = void>
void append_blocks(const std::vector<Vector<3>>& points, const std::vector<std::uint32_t>& chosen,
                   const Vector<3>& origin, std::vector<PointBlock>& blocks) {
  for (std::size_t first = 0; first < chosen.size(); first += PointBlock::size) {
    auto& [x, y, z] = blocks.emplace_back().coordinates;
    for (std::size_t i = 0; i < PointBlock::size; ++i) {
      const Vector<3> point = points[chosen[std::min(first + i, chosen.size() - 1)]] - origin;
      x[i] = static_cast<float>(point.x());
      y[i] = static_cast<float>(point.y());
      z[i] = static_cast<float>(point.z());
    }
  }
}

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

/// The support point along a direction. There must be a block.
template <class Kernel = FarthestPointKernel>
[[nodiscard, gnu::noinline]] Vector<3> farthest_point(std::span<const PointBlock> blocks, const Vector<3>& direction) {
  return run_on_lanes(Kernel{blocks, &direction});
}

}  // namespace kinopath::detail
