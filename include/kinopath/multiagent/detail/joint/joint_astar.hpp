#pragma once

// A* over the joint states of some agents, with operator decomposition (Standley, 2010): the agents move one at a time,
// so a node has a few successors and not exponentially many.
//
// Invariant: the moves made so far in a step have no conflict. An agent at its goal may retire, after which it stays
// there and costs nothing. That prices the waits of one that leaves its goal again, with no history in the state.
// For the windows of X*, agents may also come and go during the search, keep to a region, and avoid other agents.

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
#include <kinopath/multiagent/detail/low_level/safe_intervals.hpp>
#include <kinopath/multiagent/detail/solver_context.hpp>
#include <kinopath/search/detail/best_first.hpp>

namespace kinopath::detail::mapf {

/// One agent's part in a joint search.
struct Passage {
  Vertex from;
  Vertex to;
  Time entry = 0;        ///< The step at which it appears.
  bool is_final = true;  ///< It stays where it is going. Otherwise it vanishes there.
  Time weight = 1;       ///< Of each of its steps in the sum of costs.
};

/// What a joint search must heed besides its own agents.
struct JointScope {
  const std::vector<bool>* region = nullptr;  ///< If given, the vertices that they may use.
  const ReservationTable<>* others = nullptr;
  Obstacles obstacles = Obstacles::soft;  ///< Soft ones only break ties.
  Time settled = 0;                       ///< From this step on, none of the others moves.
  std::int64_t most_expansions = unlimited_iterations;
};

/// A node has each agent's place, then the step, and then, for those that have moved in this step, the place before.
template <class = void>
class JointGraph {
 public:
  struct Node : std::u32string_view {
    std::size_t hash;
  };
  using Cost = std::uint64_t;  ///< The objective, and in the low bits the conflicts with soft obstacles.

  JointGraph(SolverContext& context, std::vector<Passage> passages, const JointScope& scope = {})
      : context_{&context}, passages_{std::move(passages)}, scope_{scope}, pool_{context} {
    for (const Passage& passage : passages_) {
      distances_.push_back(context.distances(passage.to).data());
      free_from_.push_back(0);
      if (scope.obstacles == Obstacles::hard && passage.is_final) {
        for (const auto& visit : scope.others->at(passage.to))
          free_from_.back() = std::max(free_from_.back(), visit.end);
      }
      first_entry_ = std::min(first_entry_, passage.entry);
      last_entry_ = std::max(last_entry_, passage.entry);
    }
  }

  [[nodiscard]] static std::size_t hash(const Node& node) { return node.hash; }

  template <class Visit>
  void for_each_edge(const Node& node, const Visit& visit) const {
    const std::size_t turn = turn_of(node);
    const Passage& passage = passages_[turn];
    const Vertex from = place(node, turn);
    const Time time = time_of(node);
    const auto go = [&](Vertex to, char32_t mark, Time steps) {
      if (const auto cost = cost_of_move(node, to, steps)) visit(successor(node, to | mark), *cost);
    };
    if (from == outside) return go(time + 1 == passage.entry ? passage.from : outside, 0, 0);
    if (from == vanished || (from == passage.to && !passage.is_final)) return go(vanished, 0, 0);
    if (from == passage.to && context_->is_sum() && time >= free_from_[turn]) go(from, retired, 0);
    if (node[turn] >= retired) return;
    for (const Vertex to : context_->fleet.network.steps(from)) {
      if (may_enter(turn, to)) go(to, 0, 1);
    }
  }

  /// The cheapest paths, each from its entry. Nothing if there are none, if it gives up, or if the budget is cut short.
  [[nodiscard]] std::optional<Paths> solve() {
    const auto key_of = [&](const Node& node, Cost cost) {
      const auto [objective, sum] = estimate(node);
      return std::optional{Estimate<Cost>{cost + (Cost{objective} << conflict_bits), sum}};
    };
    std::u32string first;
    for (const Passage& passage : passages_) first.push_back(passage.entry == first_entry_ ? passage.from : outside);
    first.push_back(first_entry_);
    const SearchOptionsFor<JointGraph> options;
    BestFirst<JointGraph> astar{*this};
    MinHeap<Estimate<Cost>> open;
    astar.start(kept(first), open, key_of, options);
    for (std::int64_t expansions = 0; !context_->was_cut_short() && astar.first_open(open) != no_id; ++expansions) {
      const Node node = astar.table().node(open.top());
      if (turn_of(node) == 0 && time_of(node) >= last_entry_ && estimate(node).second == 0)
        return paths_along(astar.route_to(node).nodes);
      has_given_up_ = expansions == scope_.most_expansions;
      if (has_given_up_) break;
      if (context_->next_iteration()) astar.template expand<Revisit::if_cheaper>(open, key_of);
    }
    return std::nullopt;
  }

  /// Whether the search came to its most expansions.
  [[nodiscard]] bool has_given_up() const { return has_given_up_; }

  /// Whether the edge of the region kept the search from some move.
  [[nodiscard]] bool was_impeded() const { return was_impeded_; }

 private:
  static constexpr unsigned conflict_bits = 28;
  static constexpr char32_t retired = 1U << 31U;   // A mark on a place.
  static constexpr Vertex outside = retired - 2;   // The place of an agent before its entry.
  static constexpr Vertex vanished = retired - 1;  // And after its passage.

  [[nodiscard]] static Vertex place(const Node& node, std::size_t agent) { return node[agent] & (retired - 1); }
  [[nodiscard]] Time time_of(const Node& node) const { return node[passages_.size()]; }
  [[nodiscard]] std::size_t turn_of(const Node& node) const { return node.size() - passages_.size() - 1; }

  [[nodiscard]] bool may_enter(std::size_t agent, Vertex vertex) const {
    if (distances_[agent][vertex] == unreachable) return false;
    if (scope_.region == nullptr || (*scope_.region)[vertex]) return true;
    was_impeded_ = true;
    return false;
  }

  /// For the agent whose turn it is, which pays so many steps. Nothing if it may not make the move.
  [[nodiscard]] std::optional<Cost> cost_of_move(const Node& node, Vertex to, Time steps) const {
    const std::size_t turn = turn_of(node);
    std::uint32_t conflicts = 0;
    if (to < outside) {
      if (has_conflict(node, turn, to)) return std::nullopt;
      if (scope_.others != nullptr)
        conflicts = scope_.others->conflicts_of_step(place(node, turn), to, time_of(node) + 1);
      if (conflicts > 0 && scope_.obstacles == Obstacles::hard) return std::nullopt;
    }
    Cost objective = Cost{steps} * passages_[turn].weight;
    if (!context_->is_sum()) objective = turn == 0 ? 1 : 0;  // A makespan counts each step once.
    return (objective << conflict_bits) + conflicts;
  }

  /// Whether the move of the agent whose turn it is meets one that has moved or retired.
  [[nodiscard]] bool has_conflict(const Node& node, std::size_t turn, Vertex to) const {
    const Vertex from = place(node, turn);
    for (std::size_t other = 0; other < passages_.size(); ++other) {
      const bool is_fixed = other < turn || (other > turn && node[other] >= retired);
      const bool swaps = other < turn && place(node, other) == from && node[passages_.size() + 1 + other] == to;
      if (swaps || (is_fixed && place(node, other) == to)) return true;
    }
    return false;
  }

  /// The clock stops once nothing else changes with it, so that the states are finite.
  [[nodiscard]] Node successor(const Node& node, char32_t new_place) const {
    const std::size_t turn = turn_of(node);
    draft_.assign(node).push_back(place(node, turn));
    draft_[turn] = new_place;
    if (turn + 1 == passages_.size()) {
      draft_.resize(passages_.size() + 1);
      draft_.back() = std::min(time_of(node) + 1, std::max(scope_.settled, last_entry_));
    }
    return kept(draft_);
  }

  [[nodiscard]] Paths paths_along(const std::vector<Node>& nodes) const {
    Paths paths(passages_.size());
    for (const Node& node : nodes) {
      for (std::size_t i = 0; turn_of(node) == 0 && i < paths.size(); ++i) {
        if (place(node, i) < outside) paths[i].push_back(place(node, i));
      }
    }
    for (Path& path : paths) trim(path);
    return paths;
  }

  [[nodiscard]] Node kept(const std::u32string& text) const {
    return {pool_.keep(text), std::hash<std::u32string>{}(text)};
  }

  /// What is left of the objective, and of the sum of costs.
  [[nodiscard]] std::pair<Time, Time> estimate(const Node& node) const {
    const std::size_t turn = turn_of(node);
    Time makespan = 0;
    Time sum = 0;
    for (std::size_t i = 0; i < passages_.size(); ++i) {
      if (place(node, i) == vanished) continue;
      const Time now = time_of(node) + (i < turn ? 1 : 0);
      const bool is_outside = place(node, i) == outside;
      const Time begin = is_outside ? passages_[i].entry : now;
      const Time distance = distances_[i][is_outside ? passages_[i].from : place(node, i)];
      const Time steps = std::max(begin + distance, free_from_[i]) - begin;
      const Time until_end = begin - now + steps;
      const bool is_paid = turn > 0 && i >= turn && until_end > 0;  // Its move in this step.
      makespan = std::max(makespan, until_end - (is_paid ? 1 : 0));
      sum += steps * passages_[i].weight;
    }
    return {context_->is_sum() ? sum : makespan, sum};
  }

  SolverContext* context_;
  std::vector<Passage> passages_;
  JointScope scope_;
  std::vector<const std::uint16_t*> distances_;
  std::vector<Time> free_from_;  ///< For each agent, the step from which no hard obstacle comes to its goal.
  Time first_entry_ = forever;
  Time last_entry_ = 0;
  bool has_given_up_ = false;
  mutable bool was_impeded_ = false;
  mutable StatePool<> pool_;
  mutable std::u32string draft_;
};

template <class = void>
[[nodiscard]] std::optional<Paths> joint_astar_paths(SolverContext& context, const std::vector<Agent>& group) {
  std::vector<Passage> passages;
  passages.reserve(group.size());
  for (const Agent agent : group) passages.push_back({context.fleet.starts[agent], context.fleet.goals[agent]});
  return JointGraph{context, std::move(passages)}.solve();
}

}  // namespace kinopath::detail::mapf
