#pragma once

// Turning words of cells round, by the swaps of ever smaller halves of Warren's "Hacker's Delight", chapter 7.

#include <array>
#include <cstddef>
#include <cstdint>

namespace kinopath::detail {

/// Sixty-four rows of as many bits.
using BitSquare = std::array<std::uint64_t, 64>;

[[nodiscard]] constexpr std::uint64_t reversed_bits(std::uint64_t word) {
  if (word == 0 || ~word == 0) return word;
  std::uint64_t lower_halves = 0xFFFF'FFFFU;
  for (unsigned half = 32; half > 0; half /= 2, lower_halves ^= lower_halves << half)
    word = ((word >> half) & lower_halves) | (word & lower_halves) << half;
  return word;
}

/// Swaps bit x of row y with bit y of row x.
inline void transpose(BitSquare& rows) {
  std::uint64_t lower_halves = 0xFFFF'FFFFU;
  for (unsigned half = 32; half > 0; half /= 2, lower_halves ^= lower_halves << half) {
    for (std::size_t row = 0; row < 64; row = (row + half + 1) & ~std::size_t{half}) {
      const std::uint64_t differing = ((rows[row] >> half) ^ rows[row + half]) & lower_halves;
      rows[row] ^= differing << half;
      rows[row + half] ^= differing;
    }
  }
}

}  // namespace kinopath::detail
