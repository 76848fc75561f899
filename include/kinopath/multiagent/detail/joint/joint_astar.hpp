#pragma once

// A* over the joint states of some agents, with operator decomposition (Standley, 2010): the agents move one at a time,
// so a node has a few successors and not exponentially many.
//
// Invariant: the moves made so far in a step have no conflict. An agent at its goal may retire, after which it stays
// there and costs nothing. That prices the waits of one that leaves its goal again, with no history in the state.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <kinopath/multiagent/detail/joint/joint_states.hpp>
#include <kinopath/multiagent/detail/solver_context.hpp>
#include <kinopath/search/detail/best_first.hpp>

namespace kinopath::detail::mapf {

/// A node has each agent's place, and then, for those that have moved in this step, the place before.
template <class = void>
class JointGraph {
 public:
  struct Node : std::u32string_view {
    std::size_t hash;
  };
  using Cost = Time;

  JointGraph(SolverContext& context, std::vector<Vertex> goals)
      : context_{&context}, goals_{std::move(goals)}, pool_{context} {
    for (const Vertex goal : goals_) distances_.push_back(context.distances(goal).data());
  }

  [[nodiscard]] static std::size_t hash(const Node& node) { return node.hash; }

  template <class Visit>
  void for_each_edge(const Node& node, const Visit& visit) const {
    const std::size_t turn = node.size() - goals_.size();
    const Vertex from = place(node, turn);
    const auto go = [&](Vertex to, char32_t mark, Cost cost) {
      if (has_conflict(node, turn, to)) return;
      draft_.assign(node).push_back(from);
      draft_[turn] = to | mark;
      if (turn + 1 == goals_.size()) draft_.resize(goals_.size());
      visit(kept(draft_), context_->is_sum() ? cost : Cost{turn == 0});  // A makespan counts each step once.
    };
    if (from == goals_[turn] && context_->is_sum()) go(from, retired, 0);
    if (node[turn] >= retired) return;
    for (const Vertex to : context_->fleet.network.steps(from)) {
      if (distances_[turn][to] != unreachable) go(to, 0, 1);
    }
  }

  /// The cheapest paths. Nothing if there are none, or if the budget is cut short.
  [[nodiscard]] std::optional<Paths> solve(const std::vector<Vertex>& starts) const {
    const auto key_of = [&](const Node& node, Cost cost) {
      const Cost rest = estimate(node);
      return std::optional{Estimate<Cost>{cost + rest, rest}};
    };
    const SearchOptionsFor<JointGraph> options;
    BestFirst<JointGraph> astar{*this};
    MinHeap<Estimate<Cost>> open;
    astar.start(kept({starts.begin(), starts.end()}), open, key_of, options);
    while (!context_->was_cut_short() && astar.first_open(open) != no_id) {
      const Node node = astar.table().node(open.top());
      if (node.size() == goals_.size() && estimate(node) == 0) return paths_along(astar.route_to(node).nodes);
      if (context_->next_iteration()) astar.template expand<Revisit::if_cheaper>(open, key_of);
    }
    return std::nullopt;
  }

 private:
  static constexpr char32_t retired = 1U << 31U;

  /// Whether the move of the agent whose turn it is meets one that has moved or retired.
  [[nodiscard]] bool has_conflict(const Node& node, std::size_t turn, Vertex to) const {
    const Vertex from = place(node, turn);
    for (std::size_t other = 0; other < goals_.size(); ++other) {
      const bool is_fixed = other < turn || (other > turn && node[other] >= retired);
      const bool swaps = other < turn && place(node, other) == from && node[goals_.size() + other] == to;
      if (swaps || (is_fixed && place(node, other) == to)) return true;
    }
    return false;
  }

  [[nodiscard]] Paths paths_along(const std::vector<Node>& nodes) const {
    Paths paths(goals_.size());
    for (const Node& node : nodes) {
      for (std::size_t i = 0; node.size() == paths.size() && i < paths.size(); ++i) paths[i].push_back(place(node, i));
    }
    for (Path& path : paths) trim(path);
    return paths;
  }

  [[nodiscard]] static Vertex place(const Node& node, std::size_t agent) { return node[agent] & (retired - 1); }

  [[nodiscard]] Node kept(const std::u32string& text) const {
    return {pool_.keep(text), std::hash<std::u32string>{}(text)};
  }

  [[nodiscard]] Cost estimate(const Node& node) const {
    const std::size_t turn = node.size() - goals_.size();
    Cost total = 0;
    for (std::size_t i = 0; i < goals_.size(); ++i) {
      const Cost distance = distances_[i][place(node, i)];
      const bool is_paid = !context_->is_sum() && turn > 0 && i >= turn && distance > 0;  // Its move in this step.
      total = context_->combine(total, distance - Cost{is_paid});
    }
    return total;
  }

  SolverContext* context_;
  std::vector<Vertex> goals_;
  std::vector<const std::uint16_t*> distances_;
  mutable StatePool<> pool_;
  mutable std::u32string draft_;
};

template <class = void>
[[nodiscard]] std::optional<Paths> joint_astar_paths(SolverContext& context, const std::vector<Agent>& group) {
  std::vector<Vertex> starts;
  std::vector<Vertex> goals;
  for (const Agent agent : group) {
    starts.push_back(context.fleet.starts[agent]);
    goals.push_back(context.fleet.goals[agent]);
  }
  return JointGraph{context, goals}.solve(starts);
}

}  // namespace kinopath::detail::mapf
