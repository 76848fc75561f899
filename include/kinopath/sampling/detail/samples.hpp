#pragma once

#include <cstddef>
#include <numbers>
#include <optional>

#include <kinopath/spaces/detail/query.hpp>

namespace kinopath::detail {

/// The default budget of a planner that stops at its first path.
inline constexpr int default_max_samples = 1'000'000;

/// PRM* and RRT* join a node to this many times ln(nodes) of its nearest (Karaman and Frazzoli, 2011).
[[nodiscard]] inline double k_nearest_constant(std::size_t dimension) {
  return std::numbers::e * (1 + 1 / static_cast<double>(dimension));
}

/// The user's range if there is one, and else a share of the mean distance between states.
template <ConfigurationSpace Space>
[[nodiscard]] double range_or_share(const Space& space, const std::optional<double>& range, double share) {
  if (range) return require_limit(*range, "range");
  constexpr int pairs = 32;  // Gives the mean to about a tenth, which is enough for a step.
  UniformSampler sample{default_seed};
  double sum = 0;
  for (int i = 0; i < pairs; ++i) {
    const auto from = sample(space);
    sum += distance_between(space, from, sample(space));
  }
  return share * sum / pairs;
}

/// A free state, unless many draws in a row are blocked. Most of a robot's map is often unknown.
template <ConfigurationSpace Space, class Checker, class Sampler>
[[nodiscard]] std::optional<typename Space::State> sample_free(const Space& space, const Checker& checker,
                                                               Sampler& sample) {
  constexpr int max_draws = 32;  // Then the planner looks at its budget again.
  for (int draw = 0; draw < max_draws; ++draw) {
    auto state = sample(space);
    if (checker.is_free(state)) return state;
  }
  return std::nullopt;
}

}  // namespace kinopath::detail
