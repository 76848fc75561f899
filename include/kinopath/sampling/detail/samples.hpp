#pragma once

#include <optional>

#include <kinopath/spaces/detail/query.hpp>

namespace kinopath::detail {

/// The user's range if there is one, and else a share of the mean distance between states.
template <ConfigurationSpace Space>
[[nodiscard]] double range_or_share(const Space& space, const std::optional<double>& range, double share) {
  if (range) return require_limit(*range, "range");
  constexpr int pairs = 32;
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
  for (int draw = 0; draw < 32; ++draw) {
    auto state = sample(space);
    if (checker.is_free(state)) return state;
  }
  return std::nullopt;
}

}  // namespace kinopath::detail
