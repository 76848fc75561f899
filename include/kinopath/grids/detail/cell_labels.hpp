#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <vector>

#include <kinopath/core/detail/checkpoint.hpp>
#include <kinopath/worlds/occupancy_grid.hpp>

namespace kinopath::detail {

/// Half a straight and half a diagonal move, as whole numbers whose ratio is within 2e-9 of the root of 2. Sums of
/// whole numbers tie exactly where the lengths do.
inline constexpr std::uint64_t half_straight = 13'860;
inline constexpr std::uint64_t half_diagonal = 19'601;

/// The cost between two cells where nothing is in the way. Without diagonal moves, one counts as two straight ones.
[[nodiscard]] inline std::uint64_t open_cost(Cell a, Cell b, bool has_diagonals = true) {
  const auto across = static_cast<std::uint64_t>(std::abs(a.x - b.x));
  const auto along = static_cast<std::uint64_t>(std::abs(a.y - b.y));
  return 2 * half_straight * (across + along) -
         (has_diagonals ? 4 * half_straight - 2 * half_diagonal : 0) * std::min(across, along);
}

/// A word for each cell: from the top, the search's stamp, the cost, whether it is open, and the move that reached it.
/// Stamps fall from one search to the next, so one comparison says whether a way is new or cheaper.
class CellLabels {
 public:
  /// The bits that `cost_bound` leaves go to the stamps. When those run out, every word is cleared.
  CellLabels(std::size_t size, std::uint64_t cost_bound)
      : words_{filled(size, unused)}, stamp_unit_{std::bit_ceil(cost_bound + 1) << 4U} {}

  void restart() {
    if (stamp_ == 0) std::ranges::fill(words_, unused);
    stamp_ = (stamp_ == 0 ? last_stamp() : stamp_) - stamp_unit_;
  }

  /// Takes the way if it is the cheapest so far.
  bool offer(std::uint32_t node, std::uint64_t cost, unsigned move) {
    const std::uint64_t word = stamp_ | (cost << 4U);
    if ((word | 15U) >= words_[node]) return false;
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
  [[nodiscard]] std::uint64_t cost(std::uint32_t node) const { return (words_[node] & ~last_stamp()) >> 4U; }
  [[nodiscard]] unsigned move(std::uint32_t node) const { return words_[node] & 7U; }

 private:
  static constexpr std::uint64_t unused = ~std::uint64_t{0};
  static constexpr std::uint64_t open_bit = 8;

  [[nodiscard]] std::uint64_t last_stamp() const { return ~(stamp_unit_ - 1); }

  std::vector<std::uint64_t> words_;
  std::uint64_t stamp_unit_;
  std::uint64_t stamp_ = last_stamp();
};

}  // namespace kinopath::detail
