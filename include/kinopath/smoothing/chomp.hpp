#pragma once

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include <kinopath/smoothing/detail/covariant_descent.hpp>
#include <kinopath/smoothing/detail/obstacle_cost.hpp>
#include <kinopath/spaces/detail/query.hpp>

namespace kinopath {

/// A space whose states are Eigen vectors within `bounds()`, and whose motions are straight lines through them.
template <class S>
concept VectorSpace =
    ConfigurationSpace<S> && std::derived_from<typename S::State, Eigen::MatrixBase<typename S::State>> &&
    requires(const S& space) { space.bounds().min; };

namespace detail {

inline void require_options(const ChompOptions& options) {
  if (options.waypoints < 3 || options.waypoints > 1'000'000)
    refuse("waypoints", "from 3 to 1,000,000", options.waypoints);
  if (options.order < 1 || options.order > 3) refuse("order", "1, 2 or 3", options.order);
  if (std::pow(options.waypoints, 2 * options.order) > 1e16)
    refuse("waypoints", "at most 10,000 at order 2, and 464 at order 3", options.waypoints);
  require_positive(options.preferred_clearance, "preferred_clearance");
  require_positive(options.obstacle_weight, "obstacle_weight");
  require_positive(options.weight_growth, "weight_growth");
}

/// Evenly along a path, with each angle that wraps taken next to the last.
template <class Space, class M>
[[nodiscard]] Eigen::MatrixXd resampled(const Space& space, const Path<M>& path, int count) {
  Eigen::MatrixXd points{path.start().size(), count};
  points.col(0) = path.start();
  for (int i = 1; i < count; ++i) {
    const auto step =
        space.connect(points.col(i - 1), i + 1 < count ? path.at(path.length() * i / (count - 1)) : path.goal());
    points.col(i) = step.at(step.length());
  }
  return points;
}

}  // namespace detail

/// CHOMP (Zucker, Ratliff and others, 2013): bends a path, free or not, to be smooth and to keep clear of obstacles.
///
/// The checker is one of the library's for a disc or an arm, or has the member that `SphereReading` describes. Only a
/// path that it proves free is returned: the last such iterate, or else the given path, or else the status is
/// `budget_exhausted`. The method is local, so it may fail where a path exists.
/// @throws InputError if an end is not a state of the space, or an option is out of range.
template <VectorSpace Space, CollisionChecker<Space> Checker>
[[nodiscard]] Result<Path<typename Space::Motion>> chomp(const Space& space, const Checker& checker,
                                                         const Path<typename Space::Motion>& path,
                                                         const ChompOptions& options = {}) {
  using State = Space::State;
  detail::BudgetMeter meter{options.budget, 1000};
  detail::require_options(options);
  if (auto result = detail::blocked_end(space, checker, path.start(), path.goal(), meter)) return std::move(*result);

  std::optional<Path<typename Space::Motion>> best;
  const auto offer = [&](const Path<typename Space::Motion>& candidate) {
    const bool is_free =
        std::ranges::all_of(candidate.motions(), [&](const auto& motion) { return checker.is_free(motion); });
    if (is_free) best = candidate;
    return is_free;
  };
  offer(path);
  Box<Eigen::Dynamic> limits{space.bounds().min, space.bounds().max};
  if constexpr (requires { space.angles(); }) {
    for (const int i : space.angles()) limits.min[i] = -(limits.max[i] = infinity);
  }
  const auto obstacles = [&](const Eigen::MatrixXd& points, double weight, Eigen::MatrixXd& gradient) {
    return detail::obstacle_cost<State>(checker, points, options.preferred_clearance, weight, gradient, meter);
  };
  detail::CovariantDescent descent{detail::resampled(space, path, options.waypoints), limits, obstacles, options,
                                   meter};
  for (bool is_done = path.length() == 0; !is_done && meter.left() > 0 && !meter.is_spent();) {
    const bool is_settled = !descent.descend();
    const auto columns = descent.points().colwise();
    is_done = offer(path_through(space, std::vector<State>(columns.begin(), columns.end()))) && is_settled;
    if (is_settled && !is_done) descent.restart();
  }
  if (!best) return {.status = meter.reason(), .statistics = meter.statistics(0)};
  return {Status::solved, std::move(best), detail::is_certified<Checker>, meter.statistics(0)};
}

/// The same from a straight line.
template <VectorSpace Space, CollisionChecker<Space> Checker>
[[nodiscard]] Result<Path<typename Space::Motion>> chomp(const Space& space, const Checker& checker,
                                                         const typename Space::State& start,
                                                         const typename Space::State& goal,
                                                         const ChompOptions& options = {}) {
  detail::validate_state(space, start, "the start");
  detail::validate_state(space, goal, "the goal");
  return chomp(space, checker, path_through(space, {start, goal}), options);
}

}  // namespace kinopath
