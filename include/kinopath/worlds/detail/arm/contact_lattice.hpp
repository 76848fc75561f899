#pragma once

// Where, in the range of the one or two joints between them, two parts of an arm might touch. Those that are near at
// every state, as at a wrist, then cost nothing on the many motions that keep out of those cells.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

#include <kinopath/worlds/detail/arm/joint_line.hpp>
#include <kinopath/worlds/detail/arm/kinematic_tree.hpp>

namespace kinopath::detail {

template <class = void>
class ContactLattice {
 public:
  static constexpr std::size_t max_variables = 2;

  /// A rectangle of cells, from `first` up to but not including `end`.
  struct Cells {
    std::array<std::size_t, max_variables> first;
    std::array<std::size_t, max_variables> end;
  };

  /// The cells along one variable. If its range is over a whole turn, they span one and wrap. An axis that is not used
  /// has one cell.
  struct Axis {
    std::size_t variable = 0;
    std::size_t count = 1;
    double lower = 0;
    double step = 0;
    bool wraps = false;
  };

  /// With no cell marked. Two variables have `side` cells each, and one alone has eight times as many.
  ContactLattice(const KinematicTree& tree, const std::vector<std::size_t>& variables, std::size_t side) {
    const std::size_t count = variables.size() == 1 ? 8 * side : side;
    for (std::size_t i = 0; i < variables.size(); ++i) {
      const Joint& joint = tree.variables[variables[i]];
      const double lower = joint.lower - joint_limit_tolerance;
      const double range = joint.upper + joint_limit_tolerance - lower;
      const bool wraps = range >= two_pi && tree.is_periodic(variables[i]);
      axes_[i] = {variables[i], count, wraps ? -pi : lower, (wraps ? two_pi : range) / static_cast<double>(count),
                  wraps};
    }
    counts_.resize((axes_[0].count + 1) * (axes_[1].count + 1));
  }

  [[nodiscard]] const std::array<Axis, max_variables>& axes() const { return axes_; }
  [[nodiscard]] Cells all_cells() const { return {{0, 0}, {axes_[0].count, axes_[1].count}}; }

  void mark(const Cells& cells) {
    for (std::size_t row = cells.first[0]; row < cells.end[0]; ++row) {
      for (std::size_t column = cells.first[1]; column < cells.end[1]; ++column) counts_[at(row + 1, column + 1)] = 1;
    }
  }

  /// Turns the marks into a summed-area table. It must be called once, after the last mark.
  void finish() {
    for (std::size_t row = 1; row <= axes_[0].count; ++row) {
      for (std::size_t column = 1; column <= axes_[1].count; ++column) {
        const int before =
            counts_[at(row - 1, column)] + counts_[at(row, column - 1)] - counts_[at(row - 1, column - 1)];
        counts_[at(row, column)] = static_cast<std::uint16_t>(counts_[at(row, column)] + before);
      }
    }
  }

  /// Whether no marked cell meets the box round a part of a line, with its deviation.
  [[nodiscard]] bool is_clear(const JointLine& line, const LineInterval& interval) const {
    const auto [first_row, end_row] = span_of(axes_[0], line, interval);
    const auto [first_column, end_column] = span_of(axes_[1], line, interval);
    return marks_before(end_row, end_column) + marks_before(first_row, first_column) ==
           marks_before(first_row, end_column) + marks_before(end_row, first_column);
  }

 private:
  /// The first cell and the end of those that a line meets. Where the axis wraps, the end may be in a second turn.
  [[nodiscard]] static std::array<std::size_t, 2> span_of(const Axis& axis, const JointLine& line,
                                                          const LineInterval& interval) {
    constexpr double max_cells = 1e6;  // From the lower end. With more, rounding could tell on which cell is meant.
    if (axis.count == 1) return {0, 1};
    const std::size_t i = axis.variable;
    const double reach = line.deviation != nullptr ? line.deviation[i] : 0;
    const double start = line.from[i] + interval.first * (line.to[i] - line.from[i]);
    const double end = line.from[i] + interval.last * (line.to[i] - line.from[i]);
    const double least = (std::min(start, end) - reach - axis.lower) / axis.step;
    const double greatest = (std::max(start, end) + reach - axis.lower) / axis.step;
    if (!(least > -max_cells && greatest < max_cells)) return {0, axis.count};

    const int count = static_cast<int>(axis.count);
    const int first = static_cast<int>(least + max_cells) - static_cast<int>(max_cells);
    const int last = static_cast<int>(greatest + max_cells) - static_cast<int>(max_cells);
    if (!axis.wraps)
      return {static_cast<std::size_t>(std::clamp(first, 0, count - 1)),
              static_cast<std::size_t>(std::clamp(last, 0, count - 1) + 1)};
    const auto wrapped = static_cast<std::size_t>((first % count + count) % count);
    return {wrapped, wrapped + static_cast<std::size_t>(std::min(last - first + 1, count))};
  }

  [[nodiscard]] int marks_before(std::size_t row, std::size_t column) const {
    const std::size_t rows = axes_[0].count;
    const std::size_t columns = axes_[1].count;
    const auto in_rows_before = [&](std::size_t end) -> int {
      if (column <= columns) return counts_[at(end, column)];
      return counts_[at(end, columns)] + counts_[at(end, column - columns)];
    };
    return row <= rows ? in_rows_before(row) : in_rows_before(rows) + in_rows_before(row - rows);
  }

  [[nodiscard]] std::size_t at(std::size_t row, std::size_t column) const {
    return row * (axes_[1].count + 1) + column;
  }

  std::array<Axis, max_variables> axes_{};
  std::vector<std::uint16_t> counts_;  // Of the marked cells before each row and column.
};

}  // namespace kinopath::detail
