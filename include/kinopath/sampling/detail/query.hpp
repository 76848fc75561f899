#pragma once

// What every sampling planner does before and after its search.

#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include <kinopath/core/budget.hpp>
#include <kinopath/spaces/detail/operations.hpp>
#include <kinopath/spaces/path.hpp>

namespace kinopath::detail {

template <class Checker, class M>
[[nodiscard]] Result<Path<M>> solved(std::vector<M> motions, const Statistics& statistics) {
  return {Status::solved, Path<M>{std::move(motions)}, is_certified<Checker>, statistics};
}

/// The result of a query that needs no search: an end is blocked, or the shortest motion of all is free.
template <ConfigurationSpace Space, class Checker>
[[nodiscard]] std::optional<Result<Path<typename Space::Motion>>> settle_at_once(const Space& space,
                                                                                 const Checker& checker,
                                                                                 const typename Space::State& start,
                                                                                 const typename Space::State& goal,
                                                                                 const BudgetMeter& meter) {
  validate_state(space, start, "the start");
  validate_state(space, goal, "the goal");
  if (!checker.is_free(start)) return {{.status = Status::start_blocked, .statistics = meter.statistics(0)}};
  if (!checker.is_free(goal)) return {{.status = Status::goal_blocked, .statistics = meter.statistics(0)}};
  auto direct = space.connect(start, goal);
  if (!checker.is_free(direct)) return std::nullopt;
  return solved<Checker>(std::vector<typename Space::Motion>{std::move(direct)}, meter.statistics(0));
}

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
template <ConfigurationSpace Space, class Checker>
[[nodiscard]] std::optional<typename Space::State> sample_free(const Space& space, const Checker& checker,
                                                               UniformSampler& sample) {
  for (int draw = 0; draw < 32; ++draw) {
    auto state = sample(space);
    if (checker.is_free(state)) return state;
  }
  return std::nullopt;
}

}  // namespace kinopath::detail
