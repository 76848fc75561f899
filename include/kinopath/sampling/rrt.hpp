#pragma once

// The rapidly exploring random tree (LaValle, 1998): extend the nearest node by one step towards each sample.
// Invariant: every edge is free. Beside the paper's steps, each new node near a goal tries to join it at once. The
// dense tree is that of LaValle's Planning Algorithms, section 5.5.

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
    detail::BudgetMeter meter{options.budget, detail::default_max_samples};
    if (!(options.goal_bias >= 0 && options.goal_bias <= 1))
      detail::refuse("goal_bias", "from 0 to 1", options.goal_bias);
    range_ = detail::range_or_share(space, options.range, default_range_share);
    tree_.clear();
    detail::validate_state(space, start, "the start");
    for (const State& state : goal.states) detail::validate_state(space, state, "the goal");
    if (!checker.is_free(start)) return {.status = Status::start_blocked};
    const auto blocked_goals = std::erase_if(goal.states, [&](const State& state) { return !checker.is_free(state); });
    if (blocked_goals > 0 && goal.states.empty() && !goal.contains) return {.status = Status::goal_blocked};

    tree_.plant(start, meter);
    detail::UniformSampler sample{options.seed};
    for (NodeId newest = Tree::root;;) {
      if (auto motions = connect_to_goal(checker, newest, goal))
        return detail::solved<Checker>(std::move(*motions), meter.statistics(tree_.size()));
      if (!meter.next()) return {.status = meter.reason(), .statistics = meter.statistics(tree_.size())};
      const State target = sample_target(goal.states, options.goal_bias, sample);
      newest = options.is_dense ? extend_swath(checker, target) : extend(checker, target);
    }
  }

  /// The edges of the last query's tree.
  [[nodiscard]] std::vector<Motion> edges() const { return {tree_.edges().begin(), tree_.edges().end()}; }

 private:
  using Tree = detail::Tree<Space>;
  using NodeId = detail::NodeId;

  static constexpr double default_range_share = 0.1;  // Of the mean distance between states.

  // These are in ranges.
  static constexpr double goal_reach = 3;  // A motion to the goal from farther is too seldom free to be worth a check.
  static constexpr double least_step = 1e-6;  // A shorter edge would only repeat its parent.

  [[nodiscard]] State sample_target(const std::vector<State>& goals, double goal_bias,
                                    detail::UniformSampler& sample) const {
    if (!goals.empty() && sample.random().uniform() < goal_bias) return goals[sample.random().index(goals.size())];
    return sample(tree_.space());
  }

  /// The whole path, if a node is in the region, or a step from one of its states.
  template <class Checker>
  [[nodiscard]] std::optional<std::vector<Motion>> connect_to_goal(const Checker& checker, NodeId node,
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
      if ((node == Tree::root || last.length() <= goal_reach * range_) && checker.is_free(last))
        return ending_with(last);
    }
    return std::nullopt;
  }

  /// The motion from a node towards a target, for one step at most.
  [[nodiscard]] Motion steer(NodeId from, const State& target) const {
    Motion edge = tree_.connect(from, target);
    if (edge.length() > range_) return edge.part(0.0, range_);
    return edge;
  }

  template <class Checker>
  NodeId add_if_free(const Checker& checker, NodeId parent, const Motion& edge) {
    if (edge.length() < least_step * range_ || !checker.is_free(edge)) return detail::no_node;
    return tree_.add(parent, tree_.tip(edge), edge);
  }

  template <class Checker>
  NodeId extend(const Checker& checker, const State& target) {
    const NodeId parent = tree_.nearest_parents(target, 1)[0].node;
    return add_if_free(checker, parent, steer(parent, target));
  }

  /// From the nearest point of any edge, up to the stopping configuration.
  template <class Checker>
  NodeId extend_swath(const Checker& checker, const State& target) {
    constexpr double stops_in_a_range = 100;  // It stops this part of a step short, so that it can move on from there.
    const NodeId parent = nearest_on_swath(target);
    Motion edge = steer(parent, target);
    if (!checker.is_free(edge))
      edge = edge.part(0.0, *first_collision(checker, Path{std::vector{edge}}) - range_ / stops_in_a_range);
    return add_if_free(checker, parent, edge);
  }

  [[nodiscard]] double distance_from(const Motion& edge, double along, const State& target) const {
    return detail::distance_between(tree_.space(), edge.at(along), target);
  }

  /// How far along an edge it is nearest to a target, by golden-section search. Exact where distance is a norm.
  [[nodiscard]] double nearest_along(const Motion& edge, const State& target) const {
    constexpr double golden_section = 0.382;
    double low = 0;
    double high = edge.length();
    while (high - low > least_step * range_) {
      const double step = golden_section * (high - low);
      if (distance_from(edge, low + step, target) < distance_from(edge, high - step, target)) {
        high -= step;
      } else {
        low += step;
      }
    }
    return low;
  }

  /// The node at the tree's nearest point to a target. If that is inside an edge, the edge is split there.
  NodeId nearest_on_swath(const State& target) {
    auto [least, nearest] = tree_.nearest_parents(target, 1)[0];
    std::optional<double> split;
    for (const auto& [distance, node] : tree_.nearest_parents(target, tree_.size(), least + range_)) {
      if (node == Tree::root || distance - tree_.edge(node).length() >= least) continue;
      const double along = nearest_along(tree_.edge(node), target);
      const double apart = distance_from(tree_.edge(node), along, target);
      if (apart < least - least_step * range_) {
        least = apart;
        nearest = node;
        split = along;
      }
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
