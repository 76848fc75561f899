#pragma once

// RRT* (Karaman and Frazzoli, 2011), with k nearest neighbours. Each new node takes the cheapest parent among its
// neighbours, and then rewires to itself the neighbours that it reaches more cheaply than their parents do.
// Invariant: every edge is free, and no node's cost ever rises.
//
// It departs from the paper in four ways. For a car, the candidate parents and children are two different sets. As in
// Quick-RRT* (Jeong, Lee and Kim, 2019), an edge skips to an ancestor where it can, which straightens the tree with few
// neighbours. The goal is a neighbour of every node, so no samples are spent on it. And once there is a path, sampling
// is informed (Gammell, Srinivasa and Barfoot, 2014). The textbook variant does only the first.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include <kinopath/sampling/detail/informed.hpp>
#include <kinopath/sampling/detail/samples.hpp>
#include <kinopath/sampling/detail/tree.hpp>

namespace kinopath {

/// Which RRT* to run.
enum class RrtStarVariant : std::uint8_t {
  quick,  ///< With k nearest neighbours, edges that skip to ancestors, and the goal as a neighbour of every node.

  /// As Karaman and Frazzoli give it. The neighbours are those within min(gamma (ln n / n)^(1/d), range), an edge joins
  /// only neighbours, and no sample is informed. One sample in twenty is the goal, until the tree has reached that.
  textbook,
};

/// For `rrt_star`.
struct RrtStarOptions {
  Budget budget{};  ///< An iteration is one sample. The default is 10,000.
  std::uint64_t seed = default_seed;
  std::optional<double> range{};  ///< The longest step towards a sample. The default suits the size of the space.
  double neighbour_factor = 1;    ///< Scales the number of neighbours, e (1 + 1 / dimension) ln(nodes).
  bool is_informed = true;        ///< Once there is a path, takes only the samples that could shorten it.
  RrtStarVariant variant = RrtStarVariant::quick;  ///< For the textbook's, `neighbour_factor` scales gamma.
};

/// RRT* (Karaman and Frazzoli, 2011) as an object, which keeps its memory between queries and shows its tree.
template <ConfigurationSpace Space>
class RrtStar {
 public:
  using State = Space::State;
  using Motion = Space::Motion;

  explicit RrtStar(Space space) : tree_{std::move(space), detail::Direction::outward} {}

  /// See `rrt_star`.
  template <CollisionChecker<Space> Checker>
  [[nodiscard]] Result<Path<Motion>> plan(const Checker& checker, const State& start, const State& goal,
                                          const RrtStarOptions& options = {}) {
    const Space& space = tree_.space();
    detail::BudgetMeter meter{options.budget, default_iterations};
    range_ = detail::range_or_share(space, options.range, default_range_share);
    neighbour_factor_ = detail::require_positive(options.neighbour_factor, "neighbour_factor");
    is_textbook_ = options.variant == RrtStarVariant::textbook;
    if (is_textbook_) gamma_ = neighbour_factor_ * least_gamma();
    tree_.clear();
    if (auto result = detail::settle_at_once(space, checker, start, goal, meter)) return std::move(*result);

    tree_.plant(start, meter);
    goal_ = detail::no_node;
    detail::UniformSampler sample{options.seed};
    while (meter.next(best_cost())) {
      if (is_textbook_) {
        extend_as_textbook(checker, goal, sample);
        continue;
      }
      const double cost_to_beat = options.is_informed ? best_cost() : infinity;
      std::optional<State> state = sample_within(cost_to_beat, checker, start, goal, sample);
      if (!state || !steer(checker, *state)) continue;
      const NodeId node = add_with_best_parent(checker, *state);
      if (node == detail::no_node) continue;
      rewire(checker, node, neighbour_count() + 1, infinity);  // One is the node itself.
      connect_to_goal(checker, node, goal);
    }
    if (goal_ == detail::no_node) return {.status = meter.reason(), .statistics = meter.statistics(tree_.size())};
    return detail::solved<Checker>(tree_.branch(goal_), meter.statistics(tree_.size()));
  }

  /// The edges of the last query's tree.
  [[nodiscard]] std::vector<Motion> edges() const { return {tree_.edges().begin(), tree_.edges().end()}; }

 private:
  using NodeId = detail::NodeId;

  static constexpr int default_iterations = 10'000;
  static constexpr double default_range_share = 0.2;  // Of the mean distance between states. Rewiring mends long steps.

  // A share of a node's cost. A gain must outweigh the rounding in the costs, or a node could become the child of its
  // own descendant.
  static constexpr double least_gain = 1e-9;

  /// A parent, and the free edge from it.
  struct Link {
    NodeId parent;
    Motion edge;
  };

  [[nodiscard]] double best_cost() const {
    if (goal_ == detail::no_node) return infinity;
    return tree_.cost(goal_);
  }

  [[nodiscard]] double distance(const State& from, const State& to) const {
    return detail::distance_between(tree_.space(), from, to);
  }

  [[nodiscard]] std::size_t neighbour_count() const {
    const auto nodes = static_cast<double>(tree_.size());
    const double rate = detail::k_nearest_constant(tree_.space().dimension());
    return static_cast<std::size_t>(std::min(neighbour_factor_ * rate * std::log(nodes), nodes)) + 1;
  }

  /// The gamma above which the paths converge to the shortest: 2 (1 + 1/d)^(1/d) (volume / that of a unit ball)^(1/d).
  /// A space does not say its volume, so it is taken for a cube with the same mean distance between states.
  [[nodiscard]] double least_gamma() const {
    const auto dimension = static_cast<double>(tree_.space().dimension());
    const double side = detail::range_or_share(tree_.space(), std::nullopt, std::sqrt(6 / dimension));
    const double unit_ball = std::pow(pi, dimension / 2) / std::tgamma(dimension / 2 + 1);
    return 2 * side * std::pow((1 + 1 / dimension) / unit_ball, 1 / dimension);
  }

  /// One iteration of the textbook's loop: sample, nearest, steer, near, choose the parent, and rewire.
  template <class Checker>
  void extend_as_textbook(const Checker& checker, const State& goal, detail::UniformSampler& sample) {
    constexpr double goal_bias = 0.05;
    const bool is_goal = goal_ == detail::no_node && sample.random().uniform() < goal_bias;
    State state = is_goal ? goal : sample(tree_.space());
    if (!checker.is_free(state)) return;
    const detail::Neighbour nearest = tree_.nearest_parents(state, 1).front();
    if (nearest.distance > range_) state = tree_.connect(nearest.node, state).at(range_);
    if (!checker.is_free(tree_.connect(nearest.node, state))) return;

    const auto nodes = static_cast<double>(tree_.size());
    const double root = 1 / static_cast<double>(tree_.space().dimension());
    const double radius = std::min(gamma_ * std::pow(std::log(nodes) / nodes, root), range_);
    const std::size_t all = tree_.size() + 2;
    const auto near = tree_.nearest_parents(state, all, radius);
    neighbours_.assign(near.begin(), near.end());
    neighbours_.push_back({distance(tree_.state(nearest.node), state), nearest.node});
    const NodeId node = add_with_best_parent(checker, state);
    neighbours_.pop_back();
    rewire(checker, node, all, radius);
    if (is_goal && nearest.distance <= range_) goal_ = node;
  }

  /// A free state that a path of less than this cost could pass, if one is drawn.
  template <class Checker>
  [[nodiscard]] std::optional<State> sample_within(double cost, const Checker& checker, const State& start,
                                                   const State& goal, detail::UniformSampler& sample) const {
    const auto draw = [&](const Space& space) -> State {
      if (cost < infinity) {
        if (auto state = detail::sample_informed(space, start, goal, cost, sample.random())) return std::move(*state);
      }
      return sample(space);
    };
    std::optional<State> state = detail::sample_free(tree_.space(), checker, draw);
    if (state && distance(start, *state) + distance(*state, goal) >= cost) return std::nullopt;
    return state;
  }

  /// Brings a state within range of the tree, and finds its neighbours. False if it is then blocked.
  template <class Checker>
  bool steer(const Checker& checker, State& state) {
    auto near = tree_.nearest_parents(state, neighbour_count());
    if (const auto nearest = *std::min_element(near.begin(), near.end()); nearest.distance > range_) {
      state = tree_.connect(nearest.node, state).at(range_);
      if (!checker.is_free(state)) return false;
      near = tree_.nearest_parents(state, neighbour_count());
    }
    neighbours_.assign(near.begin(), near.end());
    return true;
  }

  /// Tries the neighbours cheapest first, so that the first free edge is the best and the others need no check.
  template <class Checker>
  NodeId add_with_best_parent(const Checker& checker, const State& state) {
    candidates_.clear();
    for (const auto& [length, node] : neighbours_) candidates_.push_back({tree_.cost(node) + length, node});
    for (; !candidates_.empty(); candidates_.pop_back()) {
      std::iter_swap(std::min_element(candidates_.begin(), candidates_.end()), candidates_.end() - 1);
      if (auto link = try_link(checker, candidates_.back().node, state)) {
        return tree_.add(link->parent, state, std::move(link->edge));
      }
    }
    return detail::no_node;
  }

  /// Where the children are not the parents, they are so many of the nearest within a radius.
  template <class Checker>
  void rewire(const Checker& checker, NodeId node, [[maybe_unused]] std::size_t count, [[maybe_unused]] double radius) {
    if constexpr (!SymmetricSpace<Space>) {
      const auto near = tree_.nearest_children(tree_.state(node), count, radius);
      neighbours_.assign(near.begin(), near.end());
    }
    for (const auto& [length, neighbour] : neighbours_) reparent_if_cheaper(checker, node, neighbour, length);
  }

  template <class Checker>
  void connect_to_goal(const Checker& checker, NodeId node, const State& goal) {
    if (goal_ != detail::no_node) {
      reparent_if_cheaper(checker, node, goal_, distance(tree_.state(node), goal));
    } else if (auto link = try_link(checker, node, goal)) {
      goal_ = tree_.add(link->parent, goal, std::move(link->edge));
    }
  }

  template <class Checker>
  void reparent_if_cheaper(const Checker& checker, NodeId parent, NodeId child, double length) {
    const double to_beat = tree_.cost(child) * (1 - least_gain);
    if (tree_.cost(parent) + length >= to_beat) return;
    auto link = try_link(checker, parent, tree_.state(child));
    if (link && tree_.cost(link->parent) + link->edge.length() < to_beat) {
      tree_.reparent(child, link->parent, std::move(link->edge));
    }
  }

  /// A free edge to the state from `parent` or, better, from the earliest of its unbroken line of ancestors with one.
  template <class Checker>
  [[nodiscard]] std::optional<Link> try_link(const Checker& checker, NodeId parent, const State& state) const {
    std::optional<Link> link;
    for (; parent != detail::no_node; parent = tree_.parent(parent)) {
      Motion edge = tree_.connect(parent, state);
      if (!checker.is_free(edge)) break;
      link = Link{parent, std::move(edge)};
      if (is_textbook_) break;
    }
    return link;
  }

  detail::Tree<Space> tree_;
  NodeId goal_ = detail::no_node;
  double range_ = 0;
  double neighbour_factor_ = 1;
  bool is_textbook_ = false;
  double gamma_ = 0;
  std::vector<detail::Neighbour> neighbours_;
  std::vector<detail::Neighbour> candidates_;  // Parents, each with the cost through it.
};

/// Finds a path and shortens it until the budget ends, towards the shortest. It never says `no_path`.
/// @throws InputError if an end is not a state of the space, or an option is out of range.
template <ConfigurationSpace Space, CollisionChecker<Space> Checker>
[[nodiscard]] Result<Path<typename Space::Motion>> rrt_star(const Space& space, const Checker& checker,
                                                            const typename Space::State& start,
                                                            const typename Space::State& goal,
                                                            const RrtStarOptions& options = {}) {
  return RrtStar<Space>{space}.plan(checker, start, goal, options);
}

}  // namespace kinopath
