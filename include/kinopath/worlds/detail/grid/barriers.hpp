#pragma once

// Whether a disc can pass between two places on a grid, exactly. It cannot cross an obstacle, nor the line across a gap
// that is no wider than itself. It has no way if and only if those close a loop round one place and not the other.
// So runs of blocked cells are joined in disjoint sets, which also count, modulo 2, how often the way from each run to
// its root crosses a ray from either place. A loop that crosses them an odd number of times parts the two.
// Everything is in grid coordinates.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include <kinopath/geometry/detail/stretch.hpp>
#include <kinopath/worlds/detail/grid/cell_bits.hpp>

namespace kinopath::detail {

template <class = void>
class Barriers {
 public:
  /// A disc of this diameter must be free at both places. False also if the meter is spent before there is a proof.
  [[nodiscard]] static bool part(const CellBits& blocked, double diameter, const Point& a, const Point& b,
                                 BudgetMeter& meter) {
    Barriers barriers{blocked, a, b, meter};
    if (barriers.join_touching_runs(meter)) return true;
    if (meter.was_spent()) return false;
    bool has_loop = false;
    const Box<2> grid{{0, 0}, {blocked.width(), blocked.height()}};
    blocked.any_convex_corner(grid, [&](int x, int y) {
      if (meter.is_spent()) return true;
      has_loop = barriers.join_across_gaps(x, y, diameter);
      return has_loop;
    });
    return has_loop;
  }

 private:
  /// The outside of the grid is a frame of blocked cells, so the rows run from -1.
  struct Run {
    Box<2> box;
    std::size_t parent;
    bool is_odd = false;  ///< The crossings on the way to the parent.
  };

  Barriers(const CellBits& blocked, const Point& a, const Point& b, BudgetMeter& meter) : places_{a, b} {
    const int width = blocked.width();
    for (int y = -1; y <= blocked.height(); ++y) {
      if (meter.is_spent()) return;
      row_starts_.push_back(runs_.size());
      const bool is_frame = y < 0 || y == blocked.height();
      for (int first = -1; first <= width;) {
        const int free = is_frame ? width : blocked.find(false, std::max(first, 0), width, y);
        const int end = free == width ? width + 1 : free;
        runs_.push_back({{{first, y}, {end, y + 1}}, runs_.size()});
        first = end > width ? end : blocked.find(true, end, width, y);
      }
    }
    row_starts_.push_back(runs_.size());
  }

  [[nodiscard]] int last_row() const { return static_cast<int>(row_starts_.size()) - 3; }
  [[nodiscard]] std::size_t first_in_row(int y) const { return row_starts_[static_cast<std::size_t>(y + 1)]; }

  /// The first run of a row that reaches to `x` or beyond.
  [[nodiscard]] std::size_t first_reaching(double x, int y) const {
    const auto ends_before = [&](const Run& run) { return run.box.max.x() < x; };
    const Run* row = runs_.data();
    return static_cast<std::size_t>(
        std::partition_point(row + first_in_row(y), row + first_in_row(y + 1), ends_before) - row);
  }

  [[nodiscard]] bool join_touching_runs(BudgetMeter& meter) {
    for (int y = 0; y <= last_row() && !meter.is_spent(); ++y) {
      for (std::size_t run = first_in_row(y); run < first_in_row(y + 1); ++run) {
        const Box<2> box = runs_[run].box;
        for (std::size_t below = first_reaching(box.min.x(), y - 1);
             below < first_in_row(y) && runs_[below].box.min.x() <= box.max.x(); ++below) {
          const Point contact{std::max(box.min.x(), runs_[below].box.min.x()), y};
          if (join(run, contact, contact, below)) return true;
        }
      }
    }
    return false;
  }

  /// The narrowest line across a gap has a convex corner at one end.
  [[nodiscard]] bool join_across_gaps(int x, int y, double diameter) {
    const Point corner{x, y};
    std::size_t own = first_reaching(x, y);
    if (!runs_[own].box.contains(corner)) own = first_reaching(x, y - 1);
    const int rows = static_cast<int>(std::min<double>(diameter, last_row())) + 1;
    for (int row = std::max(y - rows, -1); row <= std::min(y + rows, last_row()); ++row) {
      for (std::size_t run = first_reaching(x - diameter, row);
           run < first_in_row(row + 1) && runs_[run].box.min.x() <= x + diameter; ++run) {
        const Box<2>& box = runs_[run].box;
        const Point nearest{std::clamp(corner.x(), box.min.x(), box.max.x()),
                            std::clamp(corner.y(), box.min.y(), box.max.y())};
        if (distance_between(corner, nearest) <= diameter && join(own, corner, nearest, run)) return true;
      }
    }
    return false;
  }

  /// Joins two runs by a line from a point of one to a point of the other. True if that closes a loop that parts the
  /// places.
  [[nodiscard]] bool join(std::size_t one, const Point& from, const Point& to, std::size_t other) {
    bool is_odd = crosses_oddly(runs_[one].box.min, from) != crosses_oddly(from, to);
    is_odd = is_odd != crosses_oddly(to, runs_[other].box.min);
    const std::size_t first_root = root_of(one, is_odd);
    const std::size_t second_root = root_of(other, is_odd);
    if (first_root == second_root) return is_odd;
    Run& later = runs_[std::max(first_root, second_root)];
    later.parent = std::min(first_root, second_root);
    later.is_odd = is_odd;
    return false;
  }

  /// With path halving. It adds the crossings on the way to `is_odd`.
  [[nodiscard]] std::size_t root_of(std::size_t id, bool& is_odd) {
    for (; runs_[id].parent != id; id = runs_[id].parent) {
      Run& run = runs_[id];
      run.is_odd = run.is_odd != runs_[run.parent].is_odd;
      run.parent = runs_[run.parent].parent;
      is_odd = is_odd != run.is_odd;
    }
    return id;
  }

  /// The rays run from the places towards +x. Exact.
  [[nodiscard]] bool crosses_oddly(const Point& from, const Point& to) const {
    bool is_odd = false;
    for (const Point& place : places_) {
      const bool rises = to.y() > place.y();
      if ((from.y() > place.y()) != rises && (orientation(from, to, place) > 0) == rises) is_odd = !is_odd;
    }
    return is_odd;
  }

  std::array<Point, 2> places_;
  std::vector<Run> runs_;
  std::vector<std::size_t> row_starts_;
};

}  // namespace kinopath::detail
