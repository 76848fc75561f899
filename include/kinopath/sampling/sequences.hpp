#pragma once

// Random and low-discrepancy sequences of states, and their dispersion (LaValle, Planning Algorithms, section 5.2).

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
template <class = void>
class UnitPoints {
 public:
  UnitPoints(Sequence sequence, std::size_t dimension, std::uint64_t seed)
      : sequence_{sequence}, random_{seed}, point_(dimension) {
    for (unsigned number = 2; primes_.size() < dimension; ++number) {
      if (is_next_prime(number)) primes_.push_back(number);
    }
  }

  /// Returns how many of `count` points there are.
  std::size_t begin(std::size_t count) {
    const auto dimension = static_cast<double>(point_.size());
    if (sequence_ != Sequence::halton) index_ = 0;
    if (sequence_ != Sequence::sukharev) {
      steps_ = count;
      return count;
    }
    constexpr double slack = 1e-9;  // A whole root may be rounded to just under itself.
    steps_ = static_cast<std::size_t>(std::pow(static_cast<double>(count), 1 / dimension) + slack);
    return static_cast<std::size_t>(std::llround(std::pow(static_cast<double>(steps_), dimension)));
  }

  [[nodiscard]] std::span<const double> next() {
    switch (sequence_) {
      case Sequence::uniform:
        for (double& coordinate : point_) coordinate = random_.uniform();
        break;
      case Sequence::halton:
        for (std::size_t i = 0; i < point_.size(); ++i) point_[i] = van_der_corput(index_ + 1, primes_[i]);
        break;
      case Sequence::hammersley:
        if (!point_.empty()) point_[0] = centre_of(index_);
        for (std::size_t i = 1; i < point_.size(); ++i) point_[i] = van_der_corput(index_, primes_[i - 1]);
        break;
      case Sequence::sukharev:
        for (std::size_t i = 0, rest = index_; i < point_.size(); ++i, rest /= steps_) point_[i] = centre_of(rest);
        break;
    }
    ++index_;
    return point_;
  }

 private:
  [[nodiscard]] bool is_next_prime(unsigned number) const {
    for (const unsigned prime : primes_) {
      if (number % prime == 0) return false;
    }
    return true;
  }

  /// Of one of the even steps from 0 to 1.
  [[nodiscard]] double centre_of(std::size_t step) const {
    return (static_cast<double>(step % steps_) + 0.5) / static_cast<double>(steps_);
  }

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
