#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include <kinopath/sampling/detail/samples.hpp>
#include <kinopath/sampling/detail/tree.hpp>
#include <kinopath/spaces/first_collision.hpp>

namespace kinopath {

/// For `rrt`.
struct RrtOptions {
  Budget budget{};  ///< An iteration is one sample. The default is 1,000,000.
  std::uint64_t seed = default_seed;
  std::optional<double> range{};  ///< The longest step towards a sample. The default suits the size of the space.
  double goal_bias = 0.05;        ///< The share of samples that are goals.

  /// Grows LaValle's rapidly exploring dense tree: from the nearest point of any edge, which it splits there, and up to
  /// the stopping configuration just short of an obstacle.
  bool is_dense = false;
};

/// Where a tree may end: at any of some states, or at any state that passes a test. Only the states draw it on.
template <class State>
struct GoalRegion {
  std::vector<State> states{};
  std::function<bool(const State&)> contains{};
};

/// RRT (LaValle, 1998) as an object, which keeps its memory between queries and shows its tree.
template <ConfigurationSpace Space>
class Rrt {
 public:
  using State = Space::State;
  using Motion = Space::Motion;

  explicit Rrt(Space space) : tree_{std::move(space), detail::Direction::outward} {}

  /// See `rrt`.
  template <CollisionChecker<Space> Checker>
  [[nodiscard]] Result<Path<Motion>> plan(const Checker& checker, const State& start, const State& goal,
                                          const RrtOptions& options = {}) {
    return reach(checker, start, {.states = {goal}}, options);
  }

  /// The same to a set or a region of goals. It is `goal_blocked` if it has only states, and none is free.
  /// With neither states nor a test, the tree explores until the budget ends.
  template <CollisionChecker<Space> Checker>
  [[nodiscard]] Result<Path<Motion>> reach(const Checker& checker, const State& start, GoalRegion<State> goal,
                                           const RrtOptions& options = {}) {
    const Space& space = tree_.space();
    detail::BudgetMeter meter{options.budget, 1'000'000};
    if (!(options.goal_bias >= 0 && options.goal_bias <= 1))
      detail::refuse("goal_bias", "from 0 to 1", options.goal_bias);
    range_ = detail::range_or_share(space, options.range, 0.1);
    tree_.clear();
    detail::validate_state(space, start, "the start");
    for (const State& state : goal.states) detail::validate_state(space, state, "the goal");
    if (!checker.is_free(start)) return {.status = Status::start_blocked};
    if (std::erase_if(goal.states, [&](const State& state) { return !checker.is_free(state); }) > 0 &&
        goal.states.empty() && !goal.contains) {
      return {.status = Status::goal_blocked};
    }

    tree_.plant(start, meter);
    detail::UniformSampler sample{options.seed};
    for (NodeId newest = Tree::root;;) {
      if (auto motions = finish(checker, newest, goal))
        return detail::solved<Checker>(std::move(*motions), meter.statistics(tree_.size()));
      if (!meter.next()) return {.status = meter.reason(), .statistics = meter.statistics(tree_.size())};
      const bool is_biased = !goal.states.empty() && sample.random().uniform() < options.goal_bias;
      const State target = is_biased ? goal.states[sample.random().index(goal.states.size())] : sample(space);
      newest = extend(checker, target, options.is_dense);
    }
  }

  /// The edges of the last query's tree.
  [[nodiscard]] std::vector<Motion> edges() const { return {tree_.edges().begin(), tree_.edges().end()}; }

 private:
  using Tree = detail::Tree<Space>;
  using NodeId = detail::NodeId;

  /// The whole path, if a node is in the region, or a step from one of its states.
  template <class Checker>
  [[nodiscard]] std::optional<std::vector<Motion>> finish(const Checker& checker, NodeId node,
                                                          const GoalRegion<State>& goal) const {
    if (node == detail::no_node) return std::nullopt;
    const auto ending_with = [&](const Motion& last) {
      std::vector<Motion> motions = tree_.branch(node);
      if (motions.empty() || last.length() > 0) motions.push_back(last);
      return motions;
    };
    if (goal.contains && goal.contains(tree_.state(node))) return ending_with(tree_.connect(node, tree_.state(node)));
    for (const State& state : goal.states) {
      const Motion last = tree_.connect(node, state);
      if ((node == Tree::root || last.length() <= 3 * range_) && checker.is_free(last)) return ending_with(last);
    }
    return std::nullopt;
  }

  template <class Checker>
  NodeId extend(const Checker& checker, const State& target, bool is_dense) {
    const NodeId parent = is_dense ? nearest_on_swath(target) : tree_.nearest_parents(target, 1)[0].node;
    Motion edge = tree_.connect(parent, target);
    if (edge.length() > range_) edge = edge.part(0.0, range_);
    if (is_dense && !checker.is_free(edge))
      edge = edge.part(0.0, *first_collision(checker, Path{std::vector{edge}}) - range_ / 100);
    if (edge.length() < 1e-6 * range_ || !checker.is_free(edge)) return detail::no_node;
    return tree_.add(parent, tree_.tip(edge), edge);
  }

  /// A golden-section search of each edge that could hold it, which is exact where distance is a norm.
  NodeId nearest_on_swath(const State& target) {
    auto [least, nearest] = tree_.nearest_parents(target, 1)[0];
    std::optional<double> split;
    for (const auto& [distance, node] : tree_.nearest_parents(target, tree_.size(), least + range_)) {
      if (node == Tree::root || distance - tree_.edge(node).length() >= least) continue;
      const Motion& edge = tree_.edge(node);
      const auto apart = [&](double along) { return detail::distance_between(tree_.space(), edge.at(along), target); };
      double low = 0;
      for (double high = edge.length(); high - low > 1e-6 * range_;) {
        const double step = 0.382 * (high - low);
        apart(low + step) < apart(high - step) ? high -= step : low += step;
      }
      if (apart(low) < least - 1e-6 * range_) std::tie(least, nearest, split) = std::tuple{apart(low), node, low};
    }
    if (!split) return nearest;
    const Motion whole = tree_.edge(nearest);
    const NodeId middle = tree_.add(tree_.parent(nearest), whole.at(*split), whole.part(0.0, *split));
    tree_.reparent(nearest, middle, whole.part(*split, whole.length()));
    return middle;
  }

  Tree tree_;
  double range_ = 0;
};

/// Finds a path by growing one tree. `rrt_connect` is nearly always faster. It never says `no_path`.
/// @throws InputError if an end is not a state of the space, or an option is out of range.
template <ConfigurationSpace Space, CollisionChecker<Space> Checker>
[[nodiscard]] Result<Path<typename Space::Motion>> rrt(const Space& space, const Checker& checker,
                                                       const typename Space::State& start,
                                                       const typename Space::State& goal,
                                                       const RrtOptions& options = {}) {
  return Rrt<Space>{space}.plan(checker, start, goal, options);
}

}  // namespace kinopath
