#pragma once

#include <cmath>
#include <concepts>
#include <optional>
#include <utility>
#include <vector>

#include <kinopath/smoothing/chomp_options.hpp>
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
  constexpr int max_waypoints = 1'000'000;
  constexpr double max_condition = 1e16;  // Of the metric. Beyond it, doubles cannot factorise that.
  if (options.waypoints < 3 || options.waypoints > max_waypoints)
    refuse("waypoints", "from 3 to 1,000,000", options.waypoints);
  if (options.order < 1 || options.order > 3) refuse("order", "1, 2 or 3", options.order);
  if (std::pow(options.waypoints, 2 * options.order) > max_condition)
    refuse("waypoints", "at most 10,000 at order 2, and 464 at order 3", options.waypoints);
  require_positive(options.preferred_clearance, "preferred_clearance");
  require_positive(options.preferred_self_clearance, "preferred_self_clearance");
  require_positive(options.obstacle_weight, "obstacle_weight");
  require_positive(options.weight_growth, "weight_growth");
}

/// Evenly along a path, with each angle that wraps taken next to the last.
template <class Space, class M>
[[nodiscard]] Eigen::MatrixXd resampled(const Space& space, const Path<M>& path, int count) {
  Eigen::MatrixXd points{path.start().size(), count};
  points.col(0) = path.start();
  for (int i = 1; i < count; ++i) {
    const bool is_last = i + 1 == count;
    const auto step =
        space.connect(points.col(i - 1), is_last ? path.goal() : path.at(path.length() * i / (count - 1)));
    points.col(i) = step.at(step.length());
  }
  return points;
}

/// The bounds of a space, but none for an angle that wraps.
template <class Space>
[[nodiscard]] Box<Eigen::Dynamic> coordinate_limits(const Space& space) {
  Box<Eigen::Dynamic> limits{space.bounds().min, space.bounds().max};
  if constexpr (requires { space.angles(); }) {
    for (const int i : space.angles()) {
      limits.min[i] = -infinity;
      limits.max[i] = infinity;
    }
  }
  return limits;
}

template <class Space, class Matrix>
[[nodiscard]] Path<typename Space::Motion> path_through_columns(const Space& space, const Matrix& points) {
  std::vector<typename Space::State> states;
  for (Eigen::Index i = 0; i < points.cols(); ++i) states.emplace_back(points.col(i));
  return path_through(space, states);
}

}  // namespace detail

/// CHOMP (Zucker, Ratliff and others, 2013): bends a path, free or not, to be smooth and to keep clear of obstacles
/// and of the robot itself.
///
/// The checker is one of the library's for a disc or an arm, or is a `SphereChecker`. Only a
/// path that it proves free is returned: the last such iterate, or else the given path, or else the status is
/// `budget_exhausted`. The method is local, so it may fail where a path exists.
/// @throws InputError if an end is not a state of the space, or an option is out of range.
template <VectorSpace Space, CollisionChecker<Space> Checker>
[[nodiscard]] Result<Path<typename Space::Motion>> chomp(const Space& space, const Checker& checker,
                                                         const Path<typename Space::Motion>& path,
                                                         const ChompOptions& options = {}) {
  using State = Space::State;
  constexpr int default_iterations = 1000;
  detail::BudgetMeter meter{options.budget, default_iterations};
  detail::require_options(options);
  if (auto result = detail::blocked_end(space, checker, path.start(), path.goal(), meter)) return std::move(*result);

  std::optional<Path<typename Space::Motion>> best;
  const auto keep_if_free = [&](const Path<typename Space::Motion>& candidate) {
    for (const auto& motion : candidate.motions()) {
      if (!checker.is_free(motion)) return false;
    }
    best = candidate;
    return true;
  };
  keep_if_free(path);

  const auto obstacles = [&](const Eigen::MatrixXd& points, double weight, Eigen::MatrixXd& gradient) {
    return detail::obstacle_cost<State>(
        checker, points, {options.preferred_clearance, options.preferred_self_clearance}, weight, gradient, meter);
  };
  detail::CovariantDescent<> descent{detail::resampled(space, path, options.waypoints),
                                     detail::coordinate_limits(space), obstacles, options, meter};
  while (path.length() != 0 && meter.left() > 0 && !meter.is_spent()) {
    const bool has_converged = !descent.descend();
    const bool is_free = keep_if_free(detail::path_through_columns(space, descent.points()));
    if (has_converged && is_free) break;
    if (has_converged) descent.restart();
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
