#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include <kinopath/core/detail/inline.hpp>
#include <kinopath/geometry/detail/stretch.hpp>
#include <kinopath/worlds/detail/grid/distance_tiles.hpp>
#include <kinopath/worlds/detail/grid/distance_transform.hpp>

namespace kinopath::detail {

/// Blocked cells and the signed distances to them, at the cells' corners. Everything is in grid coordinates.
///
/// A grid that never changes may have one table of all the distances. Any other has tiles, in which they stop at
/// `range()`, so that a change stays local.
class CellDistances {
 public:
  struct Bounds {
    double low;
    double high;
  };

  /// With every distance worked out at once.
  template <class = void>
  CellDistances(CellBits blocked, int threads, BudgetMeter& meter)
      : blocked_{std::move(blocked)}, corners_{signed_distance_transform(blocked_, threads, meter)} {}

  /// With each worked out when it is first needed.
  template <class = void>
  explicit CellDistances(CellBits blocked) : blocked_{std::move(blocked)}, tiles_{all_corners(), spare_range} {}

  [[nodiscard]] const CellBits& blocked() const { return blocked_; }
  [[nodiscard]] Point size() const { return {blocked_.width(), blocked_.height()}; }

  [[nodiscard]] KINOPATH_INLINE bool is_inside(const Point& point) const {
    return point.x() > 0 && point.y() > 0 && point.x() < blocked_.width() && point.y() < blocked_.height();
  }

  /// A distance of this size, of either sign, stands for any greater one.
  [[nodiscard]] float range() const { return tiles_.range(); }

  /// Makes the range at least so many cells, and some more by which conservative advancement can stride.
  void cover(double distance) {
    const double beyond_every_free_place = std::min(blocked_.width(), blocked_.height()) / 2.0;
    const int needed = static_cast<int>(std::min(distance, beyond_every_free_place)) + spare_range;
    if (needed <= needed_range_) return;
    needed_range_ = needed;
    if (has_tiles()) tiles_ = {all_corners(), needed_range_};
  }

  [[nodiscard]] KINOPATH_INLINE float at_corner(int x, int y) const {
    if (has_tiles()) return *tiles_.find(blocked_, x, y);
    return corners_[all_corners().index(x, y)];
  }

  [[nodiscard]] float at_corner_nearest(const Point& point) const {
    const Corner corner = nearest_corner(point);
    return at_corner(corner.x, corner.y);
  }

  /// Bounds on the distance at a point of the grid, from the nearest corner: a distance changes no faster than one
  /// moves.
  [[nodiscard]] KINOPATH_INLINE Bounds bounds_at(const Point& point) const {
    const Corner corner = nearest_corner(point);
    const double distance = at_corner(corner.x, corner.y);
    constexpr double float_rounding = 2e-7;  // As a share.
    const double doubt = distance_between(point, Point{corner.x, corner.y}) + float_rounding * std::abs(distance);
    if (distance >= range()) return {distance - doubt, infinity};
    return {distance - doubt, distance + doubt};
  }

  /// An estimate that is quick and has no jumps, by interpolation between the corners. On the grid it errs by at most
  /// half a cell's diagonal, within the range. Off the grid it is negative, as the distance is.
  [[nodiscard]] KINOPATH_INLINE double interpolated(const Point& point) const {
    if (!is_inside(point)) return estimate_outside(point);
    return between_corners(point, static_cast<int>(point.x()), static_cast<int>(point.y()));
  }

  /// The distance at any point. The nearest corner says how far to look, and the cells there give the exact value.
  template <class = void>
  [[nodiscard]] double at(const Point& point) const {
    const bool is_free = is_inside(point) && !blocked_.get(static_cast<int>(point.x()), static_cast<int>(point.y()));
    const Point on_grid = nearest_on_grid(point);
    const double to_grid = distance_between(on_grid, point);
    const double to_edge =
        std::min(std::min(point.x(), point.y()), std::min(size().x() - point.x(), size().y() - point.y()));
    double nearest = is_free ? to_edge * to_edge : infinity;
    const Box<2> here = Box<2>::around(point);
    for (double reach = std::abs(at_corner_nearest(on_grid)) + 1.0;; reach *= 2) {
      blocked_.any_run(is_free, here.grown(to_grid + reach), [&](const Box<2>& run) {
        nearest = std::min(nearest, squared_gap(here, run));
        return false;
      });
      if (std::sqrt(nearest) <= to_grid + reach || reach > size().x() + size().y()) break;
    }
    return is_free ? std::sqrt(nearest) : -std::sqrt(nearest);
  }

  /// Changes one cell. The distances near it are worked out again when they are next needed.
  void set(int x, int y, bool is_blocked) {
    if (blocked_.get(x, y) == is_blocked) return;
    blocked_.set(x, y, is_blocked);
    if (!has_tiles()) {
      corners_ = std::vector<float>{};
      tiles_ = {all_corners(), needed_range_};
    }
    tiles_.forget_near({x, y, x + 2, y + 2});
  }

  /// Works out now what would else wait until it is needed.
  template <class = void>
  void fill_tiles(int threads) const {
    if (!has_tiles()) return;
    const Window tiles = all_corners().in_squares_of(tile_side);
    parallel_for(tiles.rows(), threads, [&](std::size_t row) {
      for (int column = 0; column < tiles.right; ++column)
        static_cast<void>(at_corner(column * tile_side, static_cast<int>(row) * tile_side));
    });
  }

  [[nodiscard]] std::size_t filled_tiles() const { return tiles_.filled(); }

 private:
  static constexpr int spare_range = 24;

  struct Corner {
    int x;
    int y;
  };

  [[nodiscard]] bool has_tiles() const { return tiles_.range() < infinity; }

  [[nodiscard]] KINOPATH_INLINE double between_corners(const Point& point, int x, int y) const {
    const double right = point.x() - x;
    const double up = point.y() - y;
    if (!has_tiles()) {
      const float* below = &corners_[all_corners().index(x, y)];
      return blend(below, below + blocked_.width() + 1, right, up);
    }
    if (DistanceTiles::is_on_seam(x, y)) {
      const std::array<float, 4> square = corners_across_seam(x, y);
      return blend(square.data(), square.data() + 2, right, up);
    }
    const float* below = tiles_.find(blocked_, x, y);
    return blend(below, below + tile_side, right, up);
  }

  [[nodiscard]] KINOPATH_INLINE static double blend(const float* below, const float* above, double right, double up) {
    const double low = below[0] + right * (below[1] - below[0]);
    const double high = above[0] + right * (above[1] - above[0]);
    return low + up * (high - low);
  }

  [[nodiscard, gnu::noinline]] std::array<float, 4> corners_across_seam(int x, int y) const {
    return {at_corner(x, y), at_corner(x + 1, y), at_corner(x, y + 1), at_corner(x + 1, y + 1)};
  }

  [[nodiscard]] Point nearest_on_grid(const Point& point) const {
    return {std::min(std::max(0.0, point.x()), size().x()), std::min(std::max(0.0, point.y()), size().y())};
  }

  [[nodiscard]] double estimate_outside(const Point& point) const {
    const Point rim = nearest_on_grid(point);
    const int x = std::min(static_cast<int>(rim.x()), blocked_.width() - 1);
    const int y = std::min(static_cast<int>(rim.y()), blocked_.height() - 1);
    return between_corners(rim, x, y) - std::hypot(point.x() - rim.x(), point.y() - rim.y());
  }

  [[nodiscard]] Window all_corners() const { return {0, 0, blocked_.width() + 1, blocked_.height() + 1}; }
  [[nodiscard]] static Corner nearest_corner(const Point& point) {
    // NOLINTNEXTLINE(bugprone-incorrect-roundings): no coordinate is negative, and std::lround is slow.
    return {static_cast<int>(point.x() + 0.5), static_cast<int>(point.y() + 0.5)};
  }

  CellBits blocked_;
  int needed_range_ = spare_range;
  std::vector<float> corners_;  // Empty if it has tiles.
  DistanceTiles tiles_;
};

}  // namespace kinopath::detail
