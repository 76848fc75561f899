#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <kinopath/sampling/detail/nearest_neighbours.hpp>

namespace kinopath {

/// Ways to spread points over the unit cube, and so over any space.
enum class Sequence : std::uint8_t {
  uniform,     ///< Random.
  halton,      ///< Each coordinate is a van der Corput sequence in another prime base. Every prefix is well spread.
  hammersley,  ///< The same with even steps in the first coordinate: better, for a count that is known beforehand.
  sukharev,    ///< The centres of the finest grid of cubes that the count allows, so it may give fewer.
};

/// The digits of `index` in `base`, mirrored about the point.
/// @throws InputError if the base is below 2.
[[nodiscard]] inline double van_der_corput(std::uint64_t index, unsigned base = 2) {
  if (base < 2) detail::refuse("base", "at least 2", base);
  double value = 0;
  for (double weight = 1.0 / base; index > 0; index /= base, weight /= base)
    value += weight * static_cast<double>(index % base);
  return value;
}

namespace detail {

/// Gives the points of a sequence one by one. Those that are sets start a new set at each call of `begin`.
class UnitPoints {
 public:
  UnitPoints(Sequence sequence, std::size_t dimension, std::uint64_t seed)
      : sequence_{sequence}, random_{seed}, point_(dimension) {
    for (unsigned number = 2; primes_.size() < dimension; ++number) {
      if (std::ranges::none_of(primes_, [&](unsigned prime) { return number % prime == 0; })) primes_.push_back(number);
    }
  }

  /// Returns how many of `count` points there are.
  std::size_t begin(std::size_t count) {
    const auto dimension = static_cast<double>(point_.size());
    if (sequence_ != Sequence::halton) index_ = 0;
    if (sequence_ != Sequence::sukharev) return steps_ = count;
    steps_ = static_cast<std::size_t>(std::pow(static_cast<double>(count), 1 / dimension) + 1e-9);
    return static_cast<std::size_t>(std::llround(std::pow(static_cast<double>(steps_), dimension)));
  }

  [[nodiscard]] std::span<const double> next() {
    const auto centre = [&](std::size_t step) {
      return (static_cast<double>(step % steps_) + 0.5) / static_cast<double>(steps_);
    };
    for (std::size_t i = 0, rest = index_; i < point_.size(); ++i, rest /= steps_) {
      point_[i] = sequence_ == Sequence::uniform              ? random_.uniform()
                  : sequence_ == Sequence::halton             ? van_der_corput(index_ + 1, primes_[i])
                  : sequence_ == Sequence::sukharev || i == 0 ? centre(rest)
                                                              : van_der_corput(index_, primes_[i - 1]);
    }
    ++index_;
    return point_;
  }

 private:
  Sequence sequence_;
  Random random_;
  std::vector<double> point_;
  std::vector<unsigned> primes_;
  std::size_t index_ = 0;
  std::size_t steps_ = 1;
};

}  // namespace detail

/// States spread over a space, free or not. A Sukharev grid may have fewer than `count`.
template <ConfigurationSpace Space>
[[nodiscard]] std::vector<typename Space::State> sample_states(const Space& space, Sequence sequence, std::size_t count,
                                                               std::uint64_t seed = default_seed) {
  detail::UnitPoints points{sequence, space.dimension(), seed};
  std::vector<typename Space::State> states;
  for (count = points.begin(count); states.size() < count;) states.push_back(space.from_unit_cube(points.next()));
  return states;
}

/// The farthest that a state can be from the nearest of `states`: the radius of the largest empty ball. It is estimated
/// from below, at so many well-spread probes.
template <ConfigurationSpace Space>
[[nodiscard]] double dispersion(const Space& space, const std::vector<typename Space::State>& states,
                                std::size_t probes = 20'000) {
  if (states.empty()) return infinity;
  detail::NearestNeighbours<Space> index{space};
  detail::BudgetMeter meter;
  for (const auto& state : states) index.add(state, meter);
  double farthest = 0;
  for (const auto& probe : sample_states(space, Sequence::hammersley, probes)) {
    farthest = std::max(farthest, index.nearest(probe, detail::Direction::outward, 1)[0].distance);
  }
  return farthest;
}

}  // namespace kinopath
