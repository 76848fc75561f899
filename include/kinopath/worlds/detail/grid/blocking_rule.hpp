#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>

#include <kinopath/core/budget.hpp>
#include <kinopath/worlds/detail/grid/cell_bits.hpp>
#include <kinopath/worlds/grid_options.hpp>
#include <kinopath/worlds/occupancy_grid.hpp>

namespace kinopath::detail {

/// Which values of a cell block it. As unsigned bytes they are one range, since that of an unknown cell is the last.
class BlockingRule {
 public:
  /// @throws InputError if the threshold is out of range.
  explicit BlockingRule(const GridOptions& options)
      : first_{static_cast<std::uint8_t>(options.occupied_from)},
        span_{static_cast<std::uint8_t>(byte_of(unknown_cell) - first_ - (options.unknown == Unknown::free ? 1 : 0))} {
    if (options.occupied_from < 1 || options.occupied_from > occupied_cell)
      refuse("occupied_from", "from 1 to 100", options.occupied_from);
  }

  [[nodiscard]] bool blocks(Occupancy value) const {
    return static_cast<std::uint8_t>(byte_of(value) - first_) <= span_;
  }

  template <class = void>
  [[nodiscard]] CellBits blocked_cells(const OccupancyGrid& grid, BudgetMeter& meter) const {
    const GridLayout& layout = grid.layout();
    CellBits bits{layout.width(), layout.height()};
    for (int y = 0; y < layout.height() && !meter.is_spent(); ++y) {
      const Occupancy* row = &grid.cells()[layout.index({0, y})];
      int x = 0;
      for (; x + 64 <= layout.width(); x += 64) bits.set_word(x, y, blocked_among_64(row + x), 64);
      for (; x < layout.width(); ++x) bits.set(x, y, blocks(row[x]));
    }
    return bits;
  }

 private:
  [[nodiscard]] static constexpr std::uint8_t byte_of(Occupancy value) { return static_cast<std::uint8_t>(value); }

  /// The compiler turns the first loop into vector code. A product then gathers eight bytes of 0 or 1 in the top one.
  [[nodiscard]] std::uint64_t blocked_among_64(const Occupancy* values) const {
    constexpr std::uint64_t gather =
        std::endian::native == std::endian::little ? 0x0102'0408'1020'4080U : 0x8040'2010'0804'0201U;
    std::array<std::uint8_t, 64> flags;
    for (std::size_t i = 0; i < 64; ++i) flags[i] = static_cast<std::uint8_t>(blocks(values[i]));
    std::uint64_t word = 0;
    for (std::size_t i = 0; i < 64; i += 8) {
      std::uint64_t eight = 0;
      std::memcpy(&eight, &flags[i], sizeof eight);
      word |= (eight * gather >> 56U) << i;
    }
    return word;
  }

  std::uint8_t first_;
  std::uint8_t span_;  // From the first value that blocks to the last.
};

}  // namespace kinopath::detail
