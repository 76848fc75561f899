#pragma once

// Where, in the range of the one or two joints between them, two parts of an arm might touch. Those that are near at
// every state, as at a wrist, then cost nothing on the many motions that keep out of those cells.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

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

  /// The cells along one variable. A continuous joint's span a whole turn. An axis that is not used has one cell.
  struct Axis {
    std::size_t variable = 0;
    std::size_t count = 1;
    double lower = 0;
    double step = 1;
    bool wraps = false;
  };

  /// With no cell marked.
  ContactLattice(const KinematicTree& tree, const std::vector<std::size_t>& variables) {
    const std::size_t count = variables.size() == 1 ? cells_of_a_line : cells_of_a_side;
    for (std::size_t i = 0; i < variables.size(); ++i) {
      const Joint& joint = tree.variables[variables[i]];
      const double lower = joint.lower - joint_limit_tolerance;
      const double range = joint.upper + joint_limit_tolerance - lower;
      axes_[i] = {variables[i], count, lower, range / static_cast<double>(count),
                  joint.type == Joint::Type::continuous};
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

  /// Whether no marked cell meets the box of a line's ends, grown by the deviation if there is one.
  [[nodiscard]] bool is_clear(const double* from, const double* to, const double* deviation) const {
    Cells cells = all_cells();
    for (std::size_t i = 0; i < max_variables; ++i) {
      const Axis& axis = axes_[i];
      const double reach = deviation != nullptr ? deviation[axis.variable] : 0;
      const double least = (std::min(from[axis.variable], to[axis.variable]) - reach - axis.lower) / axis.step;
      const double greatest = (std::max(from[axis.variable], to[axis.variable]) + reach - axis.lower) / axis.step;
      const auto count = static_cast<double>(axis.count);
      const bool is_within = least >= 0 && greatest < count;
      if (!is_within && (axis.wraps || !(least <= greatest))) continue;
      cells.first[i] = static_cast<std::size_t>(static_cast<int>(std::clamp(least, 0.0, count - 1)));
      cells.end[i] = static_cast<std::size_t>(static_cast<int>(std::clamp(greatest, 0.0, count - 1))) + 1;
    }
    const auto& [first, end] = cells;
    return counts_[at(end[0], end[1])] + counts_[at(first[0], first[1])] ==
           counts_[at(first[0], end[1])] + counts_[at(end[0], first[1])];
  }

 private:
  static constexpr std::size_t cells_of_a_line = 512;
  static constexpr std::size_t cells_of_a_side = 64;

  [[nodiscard]] std::size_t at(std::size_t row, std::size_t column) const {
    return row * (axes_[1].count + 1) + column;
  }

  std::array<Axis, max_variables> axes_{};
  std::vector<std::uint16_t> counts_;  // Of the marked cells before each row and column.
};

}  // namespace kinopath::detail
