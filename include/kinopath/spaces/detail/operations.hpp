#pragma once

// The optional members of spaces and checkers, each with what stands in for it where it is missing.

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include <kinopath/core/detail/inline.hpp>
#include <kinopath/core/random.hpp>
#include <kinopath/spaces/concepts.hpp>

namespace kinopath::detail {

/// Which way motions run, seen from a given state.
enum class Direction : std::uint8_t { outward, inward };

[[nodiscard]] constexpr Direction opposite(Direction direction) {
  return direction == Direction::outward ? Direction::inward : Direction::outward;
}

template <class Checker>
inline constexpr bool is_certified = !requires { requires !Checker::is_certified; };

template <ConfigurationSpace Space>
[[nodiscard]] double distance_between(const Space& space, const typename Space::State& from,
                                      const typename Space::State& to) {
  if constexpr (requires { space.distance(from, to); }) {
    return space.distance(from, to);
  } else {
    return space.connect(from, to).length();
  }
}

/// The distance from `one` to `other` (outward), or back (inward).
template <ConfigurationSpace Space>
[[nodiscard]] KINOPATH_INLINE double distance_along(const Space& space, const typename Space::State& one,
                                                    Direction direction, const typename Space::State& other) {
  const bool is_outward = SymmetricSpace<Space> || direction == Direction::outward;
  return distance_between(space, is_outward ? one : other, is_outward ? other : one);
}

/// The same for each of `many`.
template <ConfigurationSpace Space>
void distances_between(const Space& space, const typename Space::State& one, Direction direction,
                       std::span<const typename Space::State> many, std::span<double> out) {
  if constexpr (BatchSpace<Space>) {
    direction == Direction::outward ? space.distances(one, many, out) : space.distances(many, one, out);
  } else {
    for (std::size_t i = 0; i < many.size(); ++i) out[i] = distance_along(space, one, direction, many[i]);
  }
}

template <ConfigurationSpace Space>
void validate_state(const Space& space, const typename Space::State& state, const std::string& name) {
  if constexpr (requires { space.validate(state, name); }) {
    space.validate(state, name);
  } else if (!std::isfinite(distance_between(space, state, state))) {
    throw InputError{name + " must be finite"};
  }
}

/// A pose as the state of a car, or of a robot that has only a position.
template <class State>
[[nodiscard]] State plane_state(const Pose& pose) {
  if constexpr (std::same_as<State, Pose>) {
    return pose;
  } else {
    return pose.position();
  }
}

/// Draws states uniformly.
class UniformSampler {
 public:
  explicit UniformSampler(std::uint64_t seed) : random_{seed} {}

  template <ConfigurationSpace Space>
  [[nodiscard]] Space::State operator()(const Space& space) {
    unit_.resize(space.dimension());
    for (double& coordinate : unit_) coordinate = random_.uniform();
    return space.from_unit_cube(std::span<const double>{unit_});
  }

  [[nodiscard]] Random& random() { return random_; }

 private:
  Random random_;
  std::vector<double> unit_;
};

}  // namespace kinopath::detail
