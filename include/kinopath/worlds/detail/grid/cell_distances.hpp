#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include <kinopath/core/detail/inline.hpp>
#include <kinopath/geometry/detail/stretch.hpp>
#include <kinopath/worlds/detail/grid/distance_transform.hpp>

namespace kinopath::detail {

/// Blocked cells and the signed distances to them. Everything is in grid coordinates.
class CellDistances {
 public:
  struct Bounds {
    double low;
    double high;
  };

  template <class = void>
  CellDistances(CellBits blocked, int threads, BudgetMeter& meter)
      : blocked_{std::move(blocked)}, corners_{signed_distance_transform(blocked_, all_corners(), threads, meter)} {}

  [[nodiscard]] const CellBits& blocked() const { return blocked_; }
  [[nodiscard]] Point size() const { return {blocked_.width(), blocked_.height()}; }

  [[nodiscard]] bool is_inside(const Point& point) const {
    return point.x() > 0 && point.y() > 0 && point.x() < blocked_.width() && point.y() < blocked_.height();
  }

  [[nodiscard]] float at_corner(int x, int y) const { return corners_[all_corners().index(x, y)]; }

  [[nodiscard]] float at_corner_nearest(const Point& point) const {
    const Corner corner = nearest_corner(point);
    return at_corner(corner.x, corner.y);
  }

  /// The least and the greatest among a cell's corners.
  [[nodiscard]] std::pair<float, float> corner_range(int x, int y) const {
    const float a = at_corner(x, y);
    const float b = at_corner(x + 1, y);
    const float c = at_corner(x, y + 1);
    const float d = at_corner(x + 1, y + 1);
    return {std::min(std::min(a, b), std::min(c, d)), std::max(std::max(a, b), std::max(c, d))};
  }

  /// Bounds on the distance at a point of the grid, from the nearest corner: a distance changes no faster than one
  /// moves.
  [[nodiscard]] Bounds bounds_at(const Point& point) const {
    const Corner corner = nearest_corner(point);
    const double distance = at_corner(corner.x, corner.y);
    constexpr double float_rounding = 2e-7;  // As a share.
    const double doubt = distance_between(point, Point{corner.x, corner.y}) + float_rounding * std::abs(distance);
    return {distance - doubt, distance + doubt};
  }

  /// An estimate that is quick and has no jumps, by interpolation between the corners. On the grid it errs by at most
  /// half a cell's diagonal. Off the grid it is negative, as the distance is.
  [[nodiscard]] KINOPATH_INLINE double interpolated(const Point& point) const {
    if (!is_inside(point)) return estimate_outside(point);
    return between_corners(point, static_cast<int>(point.x()), static_cast<int>(point.y()));
  }

  /// The distance at any point. The bounds say how far to look, and the cells there give the exact value.
  template <class = void>
  [[nodiscard]] double at(const Point& point) const {
    const bool is_free = is_inside(point) && !blocked_.get(static_cast<int>(point.x()), static_cast<int>(point.y()));
    const Point on_grid = nearest_on_grid(point);
    const auto [low, high] = bounds_at(on_grid);
    const double reach = std::max(high, -low) + distance_between(on_grid, point);
    const double to_edge =
        std::min(std::min(point.x(), point.y()), std::min(size().x() - point.x(), size().y() - point.y()));
    double nearest = is_free ? to_edge * to_edge : infinity;
    const Box<2> here = Box<2>::around(point);
    blocked_.any_run(is_free, here.grown(reach), [&](const Box<2>& run) {
      nearest = std::min(nearest, squared_gap(here, run));
      return false;
    });
    return is_free ? std::sqrt(nearest) : -std::sqrt(nearest);
  }

  /// Until `refresh`, the distances are those from before.
  void set(int x, int y, bool is_blocked) { blocked_.set(x, y, is_blocked); }

  /// Redoes the distances that a change of some cells may have altered.
  template <class = void>
  void refresh(const Window& cells) {
    redone_ = cells.is_empty() ? cells : affected_by(cells);
    constexpr int first_margin = 16;  // Cells. Indoors, most corners are so near to a wall.
    for (int margin = first_margin; !redone_.is_empty(); margin *= 2) {
      const Window seen = redone_.grown(margin).within(all_corners());
      const std::vector<float> distances = signed_distance_transform(blocked_, seen, 1, unlimited_meter());
      // A distance is right unless something outside the window could be nearer.
      bool is_sure = true;
      redone_.for_each([&](int x, int y) {
        const float distance = corners_[all_corners().index(x, y)] = distances[seen.index(x, y)];
        is_sure &= std::abs(distance) <= static_cast<float>(margin + redone_.depth_of(x, y));
      });
      if (is_sure || seen == all_corners()) return;
    }
  }

  /// The corners that the last `refresh` worked out again.
  [[nodiscard]] const Window& redone() const { return redone_; }

 private:
  struct Corner {
    int x;
    int y;
  };

  [[nodiscard]] KINOPATH_INLINE double between_corners(const Point& point, int x, int y) const {
    const float* below = &corners_[all_corners().index(x, y)];
    const float* above = below + blocked_.width() + 1;
    const double low = below[0] + (point.x() - x) * (below[1] - below[0]);
    const double high = above[0] + (point.x() - x) * (above[1] - above[0]);
    return low + (point.y() - y) * (high - low);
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

  /// A corner keeps its distance if the changed cells are farther than that. The others form a star about those cells,
  /// so the search ends at the first frame round them that holds none.
  [[nodiscard]] Window affected_by(const Window& cells) const {
    constexpr double over_a_diagonal = 1.5;  // So that no ray of the star slips between two corners of a frame.
    const Box<2> changed{{cells.left, cells.bottom}, {cells.right, cells.top}};
    for (int margin = 2;; margin += 1 + margin / 4) {
      const Window frame = cells.grown(margin).within(all_corners());
      bool is_touched = false;
      const auto look = [&](int x, int y) {
        is_touched |=
            std::sqrt(squared_gap(changed, Box<2>::around({x, y}))) <= std::abs(at_corner(x, y)) + over_a_diagonal;
      };
      if (frame.left > 0) Window{frame.left, frame.bottom, frame.left + 1, frame.top}.for_each(look);
      if (frame.bottom > 0) Window{frame.left, frame.bottom, frame.right, frame.bottom + 1}.for_each(look);
      if (frame.right < all_corners().right)
        Window{frame.right - 1, frame.bottom, frame.right, frame.top}.for_each(look);
      if (frame.top < all_corners().top) Window{frame.left, frame.top - 1, frame.right, frame.top}.for_each(look);
      if (!is_touched) return frame;
    }
  }

  CellBits blocked_;
  std::vector<float> corners_;
  Window redone_;
};

}  // namespace kinopath::detail
