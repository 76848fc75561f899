#pragma once

// What every planner does before and after its search.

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

/// The result of a query whose start or goal is blocked.
template <ConfigurationSpace Space, class Checker, class Outcome = Result<Path<typename Space::Motion>>>
[[nodiscard]] std::optional<Outcome> blocked_end(const Space& space, const Checker& checker,
                                                 const typename Space::State& start, const typename Space::State& goal,
                                                 const BudgetMeter& meter) {
  validate_state(space, start, "the start");
  validate_state(space, goal, "the goal");
  if (!checker.is_free(start)) return {{.status = Status::start_blocked, .statistics = meter.statistics(0)}};
  if (!checker.is_free(goal)) return {{.status = Status::goal_blocked, .statistics = meter.statistics(0)}};
  return std::nullopt;
}

/// The result of a query that needs no search: an end is blocked, or the shortest motion of all is free.
template <ConfigurationSpace Space, class Checker, class Outcome = Result<Path<typename Space::Motion>>>
[[nodiscard]] std::optional<Outcome> settle_at_once(const Space& space, const Checker& checker,
                                                    const typename Space::State& start,
                                                    const typename Space::State& goal, const BudgetMeter& meter) {
  if (auto result = blocked_end(space, checker, start, goal, meter)) return result;
  auto direct = space.connect(start, goal);
  if (!checker.is_free(direct)) return std::nullopt;
  return solved<Checker>(std::vector<typename Space::Motion>{std::move(direct)}, meter.statistics(0));
}

}  // namespace kinopath::detail
