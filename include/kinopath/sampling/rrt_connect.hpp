#pragma once

// RRT-Connect (Kuffner and LaValle, 2000). One tree grows from the start, and one grows backwards from the goal. In
// each iteration one extends towards a sample, and the other tries to connect to the new node. Invariant: every edge is
// free, and runs the way that it will be driven.
//
// It departs from the paper in three ways. The smaller tree leads, where the paper swaps them. To connect is to check
// one whole motion, and to take a single step if that is blocked, not to step until blocked. And a blocked extension is
// tried again at half its length. It may also have many goals, and take a sidestep where a tree is hemmed in.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include <kinopath/sampling/detail/samples.hpp>
#include <kinopath/sampling/detail/tree.hpp>

namespace kinopath {

/// What `rrt_connect` takes.
struct RrtConnectOptions {
  Budget budget{};  ///< An iteration is one sample. The default is 1,000,000.
  std::uint64_t seed = default_seed;

  /// The longest step towards a sample. The default suits the size and the dimension of the space.
  std::optional<double> range{};
};

/// RRT-Connect (Kuffner and LaValle, 2000) as an object, which keeps its memory between queries and shows its trees.
template <ConfigurationSpace Space>
class RrtConnect {
 public:
  using State = Space::State;
  using Motion = Space::Motion;

  explicit RrtConnect(const Space& space)
      : from_start_{space, detail::Direction::outward}, to_goal_{space, detail::Direction::inward} {}

  /// See `rrt_connect`.
  template <CollisionChecker<Space> Checker>
  [[nodiscard]] Result<Path<Motion>> plan(const Checker& checker, const State& start, const State& goal,
                                          const RrtConnectOptions& options = {}) {
    return reach(checker, start, std::span{&goal, 1}, options);
  }

  /// The same to any one of several goals, of which the first are preferred. It is `goal_blocked` if none is free.
  ///
  /// `sidestep(state, random)`, if it is given, returns a state that is worth trying to move to from a tight place.
  /// A tree whose steps towards samples keep failing tries those too. They are checked like any other.
  /// @throws InputError also if there is no goal.
  template <CollisionChecker<Space> Checker, class Sidestep = std::nullptr_t>
  [[nodiscard]] Result<Path<Motion>> reach(const Checker& checker, const State& start, std::span<const State> goals,
                                           const RrtConnectOptions& options = {}, Sidestep&& sidestep = nullptr) {
    detail::BudgetMeter meter{options.budget, detail::default_max_samples};
    if (options.range) detail::require_limit(*options.range, "range");
    if (auto result = plant_or_settle(checker, start, goals, meter)) return std::move(*result);

    range_ = detail::range_or_share(from_start_.space(), options.range, default_range_share());
    detail::UniformSampler sample{options.seed};
    std::int64_t failures = 0;  // In a row. They are all of one tree, which leads for as long as it is the smaller.
    while (meter.next()) {
      const bool is_start_leading = from_start_.size() + roots_ - 1 <= to_goal_.size();
      Tree& leader = is_start_leading ? from_start_ : to_goal_;
      Tree& follower = is_start_leading ? to_goal_ : from_start_;
      const NodeId led = lead(leader, checker, failures, sidestep, sample);
      failures = led == detail::no_node ? failures + 1 : 0;
      if (led == detail::no_node) continue;
      const auto [followed, has_arrived] = connect(follower, checker, leader.state(led));
      if (!has_arrived) continue;
      auto motions = is_start_leading ? join_branches(led, followed) : join_branches(followed, led);
      return detail::solved<Checker>(std::move(motions), meter.statistics(node_count()));
    }
    return {.status = meter.reason(), .statistics = meter.statistics(node_count())};
  }

  /// The edges of both trees of the last query.
  [[nodiscard]] std::vector<Motion> edges() const {
    std::vector<Motion> all(from_start_.edges().begin(), from_start_.edges().end());
    all.insert(all.end(), to_goal_.edges().begin(), to_goal_.edges().end());
    return all;
  }

 private:
  using Tree = detail::Tree<Space>;
  using NodeId = detail::NodeId;

  // A car's nearest node often faces a wall, and would stall the tree if it were the only one tried.
  static constexpr std::size_t least_parents = SymmetricSpace<Space> ? 1 : 4;

  struct Step {
    NodeId node = detail::no_node;
    bool has_arrived = false;
  };

  [[nodiscard]] std::size_t node_count() const { return from_start_.size() + to_goal_.size(); }

  /// Plants the trees, unless the query needs no search: an end is blocked, or the direct motion to a goal is free.
  template <class Checker>
  [[nodiscard]] std::optional<Result<Path<Motion>>> plant_or_settle(const Checker& checker, const State& start,
                                                                    std::span<const State> goals,
                                                                    detail::BudgetMeter& meter) {
    const Space& space = from_start_.space();
    from_start_.clear();
    to_goal_.clear();
    if (goals.empty()) throw InputError{"there must be at least one goal"};
    detail::validate_state(space, start, "the start");
    for (const State& goal : goals) detail::validate_state(space, goal, "the goal");
    if (!checker.is_free(start)) return {{.status = Status::start_blocked, .statistics = meter.statistics(0)}};
    std::vector<const State*> free_goals;
    for (const State& goal : goals) {
      if (!checker.is_free(goal)) continue;
      Motion direct = space.connect(start, goal);
      if (checker.is_free(direct))
        return detail::solved<Checker>(std::vector<Motion>{std::move(direct)}, meter.statistics(0));
      free_goals.push_back(&goal);
    }
    if (free_goals.empty()) return {{.status = Status::goal_blocked, .statistics = meter.statistics(0)}};

    from_start_.plant(start, meter);
    std::reverse(free_goals.begin(), free_goals.end());  // The first goal is then the newest node.
    to_goal_.plant(*free_goals.front(), meter);
    roots_ = free_goals.size();
    for (std::size_t i = 1; i < roots_; ++i) to_goal_.add_root(*free_goals[i]);
    return std::nullopt;
  }

  /// Among many dimensions, as an arm has, long steps pay.
  [[nodiscard]] bool has_many_dimensions() const {
    constexpr std::size_t dimensions_of_a_pose = 3;
    return from_start_.space().dimension() > dimensions_of_a_pose;
  }

  /// Of the mean distance between states.
  [[nodiscard]] double default_range_share() const {
    constexpr double short_step = 0.1;
    constexpr double long_step = 0.2;
    return has_many_dimensions() ? long_step : short_step;
  }

  /// Among many dimensions a step ends so far from its sample that it is not worth asking whether that is free.
  template <class Checker>
  [[nodiscard]] std::optional<State> sample_target(const Checker& checker, detail::UniformSampler& sample) const {
    if (has_many_dimensions()) return sample(from_start_.space());
    return detail::sample_free(from_start_.space(), checker, sample);
  }

  /// The path through two nodes, one of each tree, that have the same state.
  [[nodiscard]] std::vector<Motion> join_branches(NodeId from_start, NodeId to_goal) const {
    std::vector<Motion> motions = from_start_.branch(from_start);
    const std::vector<Motion> rest = to_goal_.branch(to_goal);
    motions.insert(motions.end(), rest.begin(), rest.end());
    return motions;
  }

  /// Grows a tree towards a sample, or after a few failures by a sidestep. That starts from the newest node, which is
  /// the likeliest to be on the way out.
  template <class Checker, class Sidestep>
  NodeId lead(Tree& tree, const Checker& checker, [[maybe_unused]] std::int64_t failures,
              [[maybe_unused]] Sidestep& sidestep, detail::UniformSampler& sample) {
    if constexpr (!std::is_null_pointer_v<Sidestep>) {
      constexpr std::int64_t failures_for_each_sidestep = 2;
      if (failures > 0 && failures % failures_for_each_sidestep == 0) {
        const auto newest = static_cast<NodeId>(tree.size() - 1);
        return step(tree, checker, newest, sidestep(tree.state(newest), sample.random()), range_);
      }
    }
    const std::optional<State> target = sample_target(checker, sample);
    if (!target) return detail::no_node;
    return extend(tree, checker, *target, range_, least_parents).node;
  }

  /// Among many dimensions most steps fail, so a new node is dear, and is worth a few tries.
  template <class Checker>
  Step connect(Tree& tree, const Checker& checker, const State& target) {
    constexpr std::size_t parents_of_a_dear_node = 3;
    return extend(tree, checker, target, infinity,
                  std::max(least_parents, has_many_dimensions() ? parents_of_a_dear_node : 1));
  }

  /// Joins the target if it is no farther than `longest`, and the way is free. Failing that, steps towards it.
  template <class Checker>
  Step extend(Tree& tree, const Checker& checker, const State& target, double longest, std::size_t parents_to_try) {
    const auto near = tree.nearest_parents(target, parents_to_try);
    parents_.assign(near.begin(), near.end());
    std::sort(parents_.begin(), parents_.end());
    for (const auto& [distance, parent] : parents_) {
      if (distance > longest) break;
      Motion edge = tree.connect(parent, target);
      if (checker.is_free(edge)) return {.node = tree.add(parent, target, std::move(edge)), .has_arrived = true};
    }
    const auto [distance, nearest] = parents_.front();
    return {.node = step(tree, checker, nearest, target, distance > range_ ? range_ : distance / 2)};
  }

  /// Adds a node at most `length` along the way from `parent` to a target, if that stretch is free.
  template <class Checker>
  NodeId step(Tree& tree, const Checker& checker, NodeId parent, const State& target, double length) {
    Motion edge = tree.connect(parent, target);
    if (edge.length() > length) edge = tree.shortened(edge, length);
    if (edge.length() == 0 || !checker.is_free(edge)) return detail::no_node;
    const State tip = tree.tip(edge);
    return tree.add(parent, tip, std::move(edge));
  }

  Tree from_start_;
  Tree to_goal_;
  std::size_t roots_ = 1;  // Of the goals' tree. They do not count when the trees' sizes are compared.
  double range_ = 0;
  std::vector<detail::Neighbour> parents_;
};

/// Finds a path quickly, with no regard for its length: follow it with `shortcut`. It never says `no_path`.
/// @throws InputError if an end is not a state of the space, or an option is out of range.
template <ConfigurationSpace Space, CollisionChecker<Space> Checker>
[[nodiscard]] Result<Path<typename Space::Motion>> rrt_connect(const Space& space, const Checker& checker,
                                                               const typename Space::State& start,
                                                               const typename Space::State& goal,
                                                               const RrtConnectOptions& options = {}) {
  return RrtConnect<Space>{space}.plan(checker, start, goal, options);
}

}  // namespace kinopath
