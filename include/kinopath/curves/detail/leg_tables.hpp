#pragma once

// The two kernels of dynamic programming over headings. A leg's table has a row for each heading at its end, and a
// column for each heading at its start. Rows are padded to whole vectors of any width.

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

#include <kinopath/curves/detail/dubins_words.hpp>

namespace kinopath::detail {

inline constexpr std::size_t most_lanes = 8;

[[nodiscard]] constexpr std::size_t padded(std::size_t count) {
  return (count + most_lanes - 1) / most_lanes * most_lanes;
}

/// Numbers from `first` on. Lanes past the end repeat the last.
template <class Real>
KINOPATH_INLINE Real load_padded(std::span<const double> numbers, std::size_t first) {
  if (first + Real::width <= numbers.size()) return Real::load(&numbers[first]);
  std::array<double, Real::width> lanes;
  for (std::size_t i = 0; i < Real::width; ++i) lanes[i] = numbers[std::min(first + i, numbers.size() - 1)];
  return Real::load(lanes.data());
}

/// Fills a leg's table with lengths, in turning radii.
template <class Length = DubinsLength>
struct LegLengths {
  Point from;
  Point to;
  std::span<const double> from_headings;
  std::span<const double> to_headings;
  double turn_radius;
  double* table;

  /// A search converges on the very edge of the tolerance within which a curve needs no loop. With less of it here, the
  /// curve that is built from its headings, with other rounding, has none either.
  double share_of_tolerance = 0.5;

  template <class Real>
  KINOPATH_INLINE void run() const {
    constexpr std::size_t tile = 32;  // Rows whose sines and cosines are worked out together, and then used again.
    const std::size_t stride = padded(from_headings.size());
    const double curvature = 1 / turn_radius;
    for (std::size_t top = 0; top < to_headings.size(); top += tile) {
      const std::size_t rows = std::min(tile, to_headings.size() - top);
      std::array<double, tile> cosines;
      std::array<double, tile> sines;
      for (std::size_t row = 0; row < rows; row += Real::width) {
        const Planar<Real> direction = direction_of(load_padded<Real>(to_headings, top + row));
        direction.x.store(&cosines[row]);
        direction.y.store(&sines[row]);
      }
      for (std::size_t column = 0; column < from_headings.size(); column += Real::width) {
        const auto start = PoseLanes<Real>::of(from.x(), from.y(), load_padded<Real>(from_headings, column));
        for (std::size_t row = 0; row < rows; ++row) {
          const PoseLanes<Real> end{{to.x(), to.y()}, to_headings[top + row], {cosines[row], sines[row]}};
          StandardProblem<Real> problem = standard_problem(start, end, curvature);
          problem.tolerance = problem.tolerance * share_of_tolerance;
          Length::of(problem).store(table + (top + row) * stride + column);
        }
      }
    }
  }
};

/// The least sum of one of a row's lengths and the cost to come to its column.
[[nodiscard]] inline double least_sum(const double* row, std::span<const double> to_come) {
  double least = infinity;
  for (std::size_t column = 0; column < to_come.size(); ++column)
    least = std::min(least, to_come[column] + row[column]);
  return least;
}

/// One stage of Bellman's recursion: for each column, the least of a length plus the cost to go from its row, and that
/// row. The first row wins a tie. The outputs must have room for the padding.
struct LegRelaxation {
  const double* table;
  std::size_t columns;
  std::span<const double> later_costs;
  double* costs;
  double* rows;

  template <class Real>
  KINOPATH_INLINE void run() const {
    const std::size_t stride = padded(columns);
    for (std::size_t column = 0; column < columns; column += Real::width) {
      Real least = infinity;
      Real best = 0;
      Real row_number = 0;
      for (std::size_t row = 0; row < later_costs.size(); ++row, row_number = row_number + 1) {
        const Real cost = Real::load(table + row * stride + column) + later_costs[row];
        best = if_less(cost, least, row_number, best);
        least = min(cost, least);
      }
      least.store(costs + column);
      best.store(rows + column);
    }
  }
};

}  // namespace kinopath::detail
