#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include <kinopath/geometry/detail/rigid_motion.hpp>
#include <kinopath/worlds/occupancy_grid.hpp>

namespace kinopath::detail {

/// What the cells of a costmap add to each metre over them. Unknown cells add nothing, and nor does the outside.
template <class = void>
class CellCosts {
 public:
  /// A cell of value 100 adds `weight`. The grid must outlive it, and may change.
  CellCosts(const OccupancyGrid& grid, double weight) : grid_{&grid}, for_each_percent_{weight / occupied_cell} {}

  [[nodiscard]] const GridLayout& layout() const { return grid_->layout(); }

  [[nodiscard]] double at(const Point& point) const {
    const std::optional<Cell> cell = layout().cell_at(point);
    return cell ? for_each_percent_ * value_of(*cell) : 0;
  }

  /// Exactly. A line that runs along the sides of cells pays for the dearer side, so that no path gains by rounding.
  [[nodiscard]] double along(const Segment<2>& line) const {
    constexpr double epsilon = 1e-5;  // Cells.
    const Point from = near_grid(line.from);
    const Point to = near_grid(line.to);
    const auto mean_beside = [&](double shift) {
      return mean_value({from.x() + shift, from.y() + shift}, {to.x() + shift, to.y() + shift});
    };
    const bool follows_an_axis = std::abs(to.x() - from.x()) < epsilon || std::abs(to.y() - from.y()) < epsilon;
    const double mean = follows_an_axis ? std::max(mean_beside(epsilon), mean_beside(-epsilon)) : mean_value(from, to);
    return for_each_percent_ * mean * distance_between(line.from, line.to);
  }

  /// An arc is taken as chords that stray from it by under a twentieth of a cell.
  [[nodiscard]] double along(const BodyMove& move) const {
    constexpr double sagitta = 0.05;
    constexpr double most_chords = 1000;
    if (move.travel == 0) return 0;
    const double bulge = move.bearing ? 0 : std::abs(move.travel * move.turn) / 8;
    const double chords = std::clamp(std::ceil(std::sqrt(bulge / (sagitta * layout().resolution()))), 1.0, most_chords);
    double cost = 0;
    Point from = move.start.position();
    for (int chord = 1; chord <= chords; ++chord) {
      const Point to = move.after(chord / chords).position();
      cost += along(Segment<2>{from, to});
      from = to;
    }
    return cost;
  }

 private:
  /// Where a line passes from one column to the next, or from row to row, as shares of its length.
  struct Crossings {
    int index;
    int step;
    double interval;
    double next = infinity;

    Crossings(double from, double to)
        : index{static_cast<int>(std::floor(from))}, step{to > from ? 1 : -1}, interval{1 / std::abs(to - from)} {
      if (interval < infinity) next = interval * (to > from ? index + 1 - from : from - index);
    }

    void advance() {
      index += step;
      next += interval;
    }
  };

  /// In grid coordinates. It bounds the work for a line that runs far off the grid, which no robot drives.
  [[nodiscard]] Point near_grid(const Point& point) const {
    constexpr double farthest = 2.0 * GridLayout::max_side;
    const Point on_grid = layout().to_grid(point);
    return {std::clamp(on_grid.x(), -farthest, farthest), std::clamp(on_grid.y(), -farthest, farthest)};
  }

  /// By the traversal of Amanatides and Woo (1987), in grid coordinates.
  [[nodiscard]] double mean_value(const Point& from, const Point& to) const {
    Crossings columns{from.x(), to.x()};
    Crossings rows{from.y(), to.y()};
    double sum = 0;
    for (double share = 0; share < 1;) {
      const double next = std::min({columns.next, rows.next, 1.0});
      sum += (next - share) * value_of({columns.index, rows.index});
      share = next;
      (columns.next < rows.next ? columns : rows).advance();
    }
    return sum;
  }

  [[nodiscard]] int value_of(Cell cell) const {
    return layout().contains(cell) ? std::max<int>(grid_->cells()[layout().index(cell)], 0) : 0;
  }

  const OccupancyGrid* grid_;
  double for_each_percent_;
};

}  // namespace kinopath::detail
