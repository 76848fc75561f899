#pragma once

#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>

namespace kinopath {

/// Of every call that is given no other, so that its runs repeat.
inline constexpr std::uint64_t default_seed = 1;

/// Random numbers that are the same with every compiler and standard library, which those of `<random>`'s
/// distributions are not. The generator is xoshiro256++ (Blackman and Vigna), seeded through SplitMix64.
class Random {
 public:
  explicit constexpr Random(std::uint64_t seed = default_seed) {
    for (auto& word : state_) {
      word = seed += 0x9e3779b97f4a7c15U;
      word = (word ^ (word >> 30U)) * 0xbf58476d1ce4e5b9U;
      word = (word ^ (word >> 27U)) * 0x94d049bb133111ebU;
      word ^= word >> 31U;
    }
  }

  /// Sixty-four random bits.
  constexpr std::uint64_t bits() {
    auto& [a, b, c, d] = state_;
    const std::uint64_t result = std::rotl(a + d, 23) + a;
    const std::uint64_t shifted = b << 17U;
    c ^= a;
    d ^= b;
    b ^= c;
    a ^= d;
    c ^= shifted;
    d = std::rotl(d, 45);
    return result;
  }

  /// Uniform in [0, 1).
  constexpr double uniform() { return static_cast<double>(bits() >> 11U) * 0x1p-53; }

  /// Uniform between `low` and `high`.
  constexpr double uniform(double low, double high) { return low + (high - low) * uniform(); }

  /// Uniform among 0 to `count` - 1, for a `count` from 1 to 2^53.
  constexpr std::size_t index(std::size_t count) {
    return static_cast<std::size_t>(uniform() * static_cast<double>(count));
  }

  /// Gaussian, with mean 0 and deviation 1, by the method of Box and Muller.
  double normal() {
    const double radius = std::sqrt(-2 * std::log(1 - uniform()));
    return radius * std::cos(2 * std::numbers::pi * uniform());
  }

 private:
  std::array<std::uint64_t, 4> state_{};
};

}  // namespace kinopath
