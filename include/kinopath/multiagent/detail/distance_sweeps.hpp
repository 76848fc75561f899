#pragma once

// Tables of distances to many targets on a grid, by fast sweeping (Zhao, 2005): relax every cell, row by row down the
// grid and then up it, until nothing changes. A sweep serves 32 targets at once in vector lanes (SIMD), and a floor
// that is mostly open needs only a few. `distances_to` is its plain twin, and is the quicker in a maze.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

#include <kinopath/core/budget.hpp>
#include <kinopath/multiagent/detail/instance.hpp>

namespace kinopath::detail::mapf {

template <class = void>
class DistanceSweeps {
 public:
  static constexpr std::size_t width = 32;

  /// The instance must have four moves.
  explicit DistanceSweeps(const Instance& fleet) : slots_(fleet.network.size()) {
    std::vector<Vertex> order(slots_.size());
    std::iota(order.begin(), order.end(), 0U);
    const auto row_and_column = [&](Vertex vertex) {
      return std::array{fleet.cells[vertex][1], fleet.cells[vertex][0]};
    };
    std::sort(order.begin(), order.end(), [&](Vertex a, Vertex b) { return row_and_column(a) < row_and_column(b); });
    for (std::uint32_t slot = 0; slot < order.size(); ++slot) {
      slots_[order[slot]] = slot;
      if (slot == 0 || fleet.cells[order[slot]][1] != fleet.cells[order[slot - 1]][1]) row_starts_.push_back(slot);
    }
    row_starts_.push_back(count_of(order));
    for (const Vertex vertex : order) {
      auto& ways = neighbours_.emplace_back();
      ways.fill(slots_[vertex]);
      for (std::size_t i = 0; const Vertex next : fleet.network.neighbours(vertex)) ways[i++] = slots_[next];
    }
  }

  /// A table for each of at most `width` targets, or none if the grid is too winding or the budget ends.
  [[nodiscard]] std::vector<Distances> distances_to(std::span<const Vertex> targets, BudgetMeter& meter) const {
    constexpr int most_sweeps = 16;  // About the time of breadth-first searches.
    Lanes all_far{};
    all_far.fill(far);
    std::vector<Lanes> cells(slots_.size(), all_far);
    for (std::size_t lane = 0; lane < targets.size(); ++lane) cells[slots_[targets[lane]]][lane] = 0;

    const std::size_t rows = row_starts_.size() - 1;
    std::vector<bool> is_stale(rows + 2, true);  // With a spare at each end.
    for (int sweep = 0; sweep < most_sweeps && !meter.is_spent(); ++sweep) {
      bool has_changed = false;
      for (std::size_t i = 0; i < rows; ++i) {
        const std::size_t row = sweep % 2 == 0 ? i : rows - 1 - i;
        if (!is_stale[row + 1]) continue;
        is_stale[row + 1] = false;
        if (relax_row(cells, row)) has_changed = is_stale[row] = is_stale[row + 2] = true;
      }
      if (!has_changed) return tables_from(cells, targets.size());
    }
    return {};
  }

 private:
  using Lanes = std::array<std::int16_t, width>;  // Signed, since every x86-64 has a vector minimum of those.

  static constexpr std::int16_t far = 32'766;

  /// To the right and then to the left, which settles the row. Returns whether anything changed.
  bool relax_row(std::vector<Lanes>& cells, std::size_t row) const {
    Lanes changes{};
    const std::uint32_t first = row_starts_[row];
    const std::uint32_t length = row_starts_[row + 1] - first;
    for (std::uint32_t i = 0; i + 1 < 2 * length; ++i) {
      const std::uint32_t slot = first + std::min(i, 2 * length - 2 - i);
      const auto& [a, b, c, d] = neighbours_[slot];
      Lanes next{};
      for (std::size_t lane = 0; lane < width; ++lane) {
        const std::int16_t nearest =
            lesser(lesser(cells[a][lane], cells[b][lane]), lesser(cells[c][lane], cells[d][lane]));
        next[lane] = lesser(cells[slot][lane], static_cast<std::int16_t>(nearest + 1));
        changes[lane] = static_cast<std::int16_t>(changes[lane] | (next[lane] ^ cells[slot][lane]));
      }
      cells[slot] = next;
    }
    return changes != Lanes{};
  }

  [[nodiscard]] static std::int16_t lesser(std::int16_t a, std::int16_t b) { return a < b ? a : b; }

  /// None if some distance may be too long for a lane.
  [[nodiscard]] std::vector<Distances> tables_from(const std::vector<Lanes>& cells, std::size_t count) const {
    constexpr std::size_t block = 256;  // Of vertices, whose lanes stay in the cache until every table has had its own.
    std::vector<Distances> tables(count, Distances(slots_.size()));
    std::vector<Lanes> gathered(block);
    bool is_too_long = false;
    for (std::size_t first = 0; first < slots_.size(); first += block) {
      const std::size_t size = std::min(block, slots_.size() - first);
      for (std::size_t i = 0; i < size; ++i) {
        Lanes lanes = cells[slots_[first + i]];
        std::int16_t is_last = 0;
        for (std::int16_t& steps : lanes) {
          is_last = static_cast<std::int16_t>(is_last | static_cast<std::int16_t>(steps == far - 1));
          steps = steps == far ? static_cast<std::int16_t>(unreachable) : steps;
        }
        is_too_long = is_too_long || is_last != 0;
        gathered[i] = lanes;
      }
      for (std::size_t lane = 0; lane < count; ++lane) {
        for (std::size_t i = 0; i < size; ++i) tables[lane][first + i] = static_cast<std::uint16_t>(gathered[i][lane]);
      }
    }
    if (is_too_long) return {};
    return tables;
  }

  std::vector<std::uint32_t> slots_;  ///< Each vertex's place in the order of rows and columns.
  std::vector<std::uint32_t> row_starts_;
  std::vector<std::array<std::uint32_t, 4>> neighbours_;  ///< Of each slot, padded with itself.
};

}  // namespace kinopath::detail::mapf
