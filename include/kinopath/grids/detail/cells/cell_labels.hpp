#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <vector>

#include <kinopath/core/detail/metered_vector.hpp>
#include <kinopath/worlds/occupancy_grid.hpp>

namespace kinopath::detail {

/// Half a straight and half a diagonal move, as whole numbers whose ratio is within 2e-9 of the root of 2. Sums of
/// whole numbers tie exactly where the lengths do.
inline constexpr std::uint64_t half_straight = 13'860;
inline constexpr std::uint64_t half_diagonal = 19'601;

/// The cost between two cells by straight moves, where nothing is in the way.
[[nodiscard]] inline std::uint64_t manhattan_cost(Cell a, Cell b) {
  return 2 * half_straight * static_cast<std::uint64_t>(std::abs(a.x - b.x) + std::abs(a.y - b.y));
}

/// The same with diagonal moves, each of which takes the place of two straight ones.
[[nodiscard]] inline std::uint64_t octile_cost(Cell a, Cell b) {
  constexpr std::uint64_t saving = 4 * half_straight - 2 * half_diagonal;
  const auto diagonals = static_cast<std::uint64_t>(std::min(std::abs(a.x - b.x), std::abs(a.y - b.y)));
  return manhattan_cost(a, b) - saving * diagonals;
}

/// A word for each cell: from the top, the search's stamp, the cost, whether it is open, and the move that reached it.
/// Stamps fall from one search to the next, so one comparison says whether a way is new or cheaper.
class CellLabels {
 public:
  /// The bits that `cost_bound` leaves go to the stamps. When those run out, every word is cleared.
  template <class = void>
  CellLabels(std::size_t size, std::uint64_t cost_bound, BudgetMeter& meter)
      : words_{metered_vector(size, unused, meter)}, stamp_unit_{std::bit_ceil(cost_bound + 1) << cost_shift} {}

  void restart() {
    if (stamp_ == 0) std::fill(words_.begin(), words_.end(), unused);
    stamp_ = (stamp_ == 0 ? last_stamp() : stamp_) - stamp_unit_;
  }

  /// Takes the way if it is the cheapest so far.
  bool offer(std::uint32_t node, std::uint64_t cost, unsigned move) {
    const std::uint64_t word = stamp_ | (cost << cost_shift);
    if ((word | open_bit | move_bits) >= words_[node]) return false;
    words_[node] = word | open_bit | move;
    return true;
  }

  /// False if it was closed already.
  bool close(std::uint32_t node) {
    const bool was_open = (words_[node] & open_bit) != 0;
    words_[node] &= ~open_bit;
    return was_open;
  }

  [[nodiscard]] bool is_closed(std::uint32_t node) const {
    return (words_[node] & (last_stamp() | open_bit)) == stamp_;
  }
  [[nodiscard]] std::uint64_t cost(std::uint32_t node) const { return (words_[node] & ~last_stamp()) >> cost_shift; }
  [[nodiscard]] unsigned move(std::uint32_t node) const { return words_[node] & move_bits; }

 private:
  static constexpr std::uint64_t unused = ~std::uint64_t{0};
  static constexpr std::uint64_t move_bits = 7;
  static constexpr std::uint64_t open_bit = 8;
  static constexpr unsigned cost_shift = 4;

  [[nodiscard]] std::uint64_t last_stamp() const { return ~(stamp_unit_ - 1); }

  std::vector<std::uint64_t> words_;
  std::uint64_t stamp_unit_;
  std::uint64_t stamp_ = last_stamp();
};

}  // namespace kinopath::detail
