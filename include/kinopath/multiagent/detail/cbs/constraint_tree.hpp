#pragma once

// The constraint tree of conflict-based search (Sharon, Stern, Felner and Sturtevant, 2015): how a node is made from
// its parent, with the prioritised conflicts and the bypass of ICBS (Boyarski and others, 2015). The order in which
// nodes are taken is left to CBS and ECBS.
//
// Invariant: each path of a node keeps its agent's constraints, and the node lists all conflicts among its paths. Nodes
// share their paths, and one conflict avoidance table is changed from node to node. Once the budget is cut short, a
// root may lack paths and a branch may lack children.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <tuple>
#include <utility>
#include <vector>

#include <kinopath/multiagent/detail/cbs/symmetry_reasoning.hpp>
#include <kinopath/multiagent/detail/cbs/tree_node.hpp>

namespace kinopath::detail::mapf {

template <class = void>
class ConstraintTree {
 public:
  /// A node costs at most `factor` times its bound, unless it has drawn on a higher lower bound from the context.
  ConstraintTree(SolverContext& context, Sipp& sipp, ConstraintSets<>& sets, double factor)
      : context_{&context},
        sipp_{&sipp},
        sets_{&sets},
        factor_{factor},
        table_{context.fleet.network.size()},
        loaded_(context.fleet.agents()) {}

  /// Whether every path is a shortest one, and every rise in an agent's cost counts.
  [[nodiscard]] bool is_exact() const { return factor_ == 1 && context_->is_sum(); }

  [[nodiscard]] TreeNode root() {
    TreeNode node = empty_node();
    if (!context_->is_sum()) node.bound = context_->lower_bound();
    for (const Agent agent : context_->nearest_first())
      static_cast<void>(replan(node, sets_->find(*context_, agent, {})));
    return node;
  }

  /// For two agents of a node, alone.
  [[nodiscard]] TreeNode root(const TreeNode& whole, Agent first, Agent second) {
    TreeNode node = empty_node();
    for (const Agent agent : {first, second}) adopt(node, whole.planned_paths[agent]);
    return node;
  }

  /// The children of a node that has conflicts. If one costs at most `affordable` and has fewer, it is a bypass: the
  /// node takes its paths in place of branching, and is the only child.
  [[nodiscard]] std::vector<TreeNode> branch(TreeNode node, double affordable) {
    const std::shared_ptr<const Split> split = choose_split(node);
    std::vector<TreeNode> children;
    for (std::size_t side = 0; side < 2; ++side) {
      load(node);
      TreeNode child = node;
      child.has_heuristic = false;
      if (!constrain(child, *split, side)) continue;
      if (child.conflicts.size() < node.conflicts.size() && child.cost <= affordable) {
        bypass(node, child);
        children.clear();
        children.push_back(std::move(node));
        break;
      }
      children.push_back(std::move(child));
    }
    return children;
  }

 private:
  [[nodiscard]] TreeNode empty_node() {
    TreeNode node;
    node.planned_paths.resize(loaded_.size());
    load(node);
    return node;
  }

  const std::shared_ptr<const Split>& split_of(const TreeNode& node, NodeConflict& conflict) {
    if (!conflict.split) {
      const ConflictingAgents agents{describe(node, conflict.first), describe(node, conflict.second)};
      conflict.split = std::make_shared<Split>(best_split(*context_, *sipp_, conflict, agents));
    }
    return conflict.split;
  }

  /// Cardinal conflicts come first, then those of the most dependent agents, the best kind of split, and the earliest.
  using Priority = std::tuple<Cardinality, Time, Split::Kind, Time>;

  /// Only an exact search repays the MDDs that cardinality needs.
  Priority priority_of(const TreeNode& node, NodeConflict& conflict) {
    const PlannedPath& low = *node.planned_paths[std::min(conflict.first, conflict.second)];
    const PlannedPath& high = *node.planned_paths[std::max(conflict.first, conflict.second)];
    const Time earliness = forever - conflict.time;
    if (!is_exact()) {
      const bool is_target = conflict.time >= std::min(cost_of(low.path), cost_of(high.path));
      return {Cardinality::non_cardinal, 0, is_target ? Split::Kind::target : Split::Kind::plain, earliness};
    }
    const Split& split = *split_of(node, conflict);
    Time weight = 0;
    if (const auto known = low.set->weights.find(high.set); known != low.set->weights.end()) weight = known->second;
    return {split.cardinality, weight, split.kind, earliness};
  }

  std::shared_ptr<const Split> choose_split(TreeNode& node) {
    NodeConflict* chosen = &node.conflicts.front();
    for (std::size_t i = 1; i < node.conflicts.size(); ++i) {
      const Priority priority = priority_of(node, node.conflicts[i]);
      if (priority_of(node, *chosen) < priority) chosen = &node.conflicts[i];
    }
    return split_of(node, *chosen);
  }

  ConflictingAgent describe(const TreeNode& node, Agent agent) {
    const PlannedPath& planned = *node.planned_paths[agent];
    ConflictingAgent member{agent, &planned.path, &planned.set->constraints};
    if (is_exact()) member.mdd = sets_->mdd(*context_, *planned.set, planned.bound);
    return member;
  }

  [[nodiscard]] ConstraintSet* stricter(const TreeNode& node, Agent agent, const Constraints& constraints) {
    return sets_->find(*context_, agent, joined(node.planned_paths[agent]->set->constraints, constraints));
  }

  /// Adds the constraints of one branch, and plans again. False if that leaves some agent no path.
  bool constrain(TreeNode& node, const Split& split, std::size_t side) {
    const Constraints& constraints = split.constraints[side];
    if (split.kind != Split::Kind::target || side == 0)
      return replan(node, stricter(node, split.agents[side], constraints));
    // The resting agent keeps its goal from this step on, so every other agent must keep away.
    const Agent resting = split.agents[0];
    PlannedPath planned = *node.planned_paths[resting];
    planned.set = stricter(node, resting, {Constraint::on_length(constraints[0].first + 1, forever)});
    adopt(node, std::make_shared<PlannedPath>(std::move(planned)));
    for (Agent agent = 0; agent < node.planned_paths.size(); ++agent) {
      if (agent == resting || !node.planned_paths[agent] || !breaks(node.planned_paths[agent]->path, constraints))
        continue;
      if (!replan(node, stricter(node, agent, constraints))) return false;
    }
    return true;
  }

  /// Flex distribution (Chan and others, 2022): an agent may use half of what the others have left of the factor, and
  /// must make up all that they have overspent.
  bool replan(TreeNode& node, ConstraintSet* set) {
    const auto old = node.planned_paths[set->agent];
    load(set->agent, nullptr);
    LowLevelQuery query{.agent = set->agent,
                        .aim = is_exact() ? Aim::shortest : Aim::bounded,
                        .others = &table_,
                        .constraints = set->constraints,
                        .factor = factor_};
    if (!context_->is_sum()) {
      query.floor = node.bound;
    } else if (old) {
      const double spare = factor_ * (node.own_bound - old->bound) - (node.cost - cost_of(old->path));
      query.floor = old->bound;
      query.slack = std::min(spare, spare / 2);
      const double room = factor_ * context_->lower_bound() - node.cost;
      query.allowed = cost_of(old->path) + std::min(room, room / 2);
    }
    Path path = sipp_->find(query);
    if (path.empty()) return false;
    adopt(node, std::make_shared<PlannedPath>(PlannedPath{set, std::move(path), sipp_->bound()}));
    return true;
  }

  void bypass(TreeNode& node, const TreeNode& child) {
    load(node);
    for (Agent agent = 0; agent < node.planned_paths.size(); ++agent) {
      const auto old = node.planned_paths[agent];
      if (old == child.planned_paths[agent]) continue;
      adopt(node, std::make_shared<PlannedPath>(PlannedPath{old->set, child.planned_paths[agent]->path, old->bound}));
    }
  }

  /// Gives an agent a new path, and brings the conflicts and costs up to date. The table must hold the node.
  void adopt(TreeNode& node, const std::shared_ptr<const PlannedPath>& planned) {
    const Agent agent = planned->set->agent;
    std::erase_if(node.conflicts, [&](const auto& old) { return old.first == agent || old.second == agent; });
    table_.for_each_conflict(agent, planned->path,
                             [&](const Conflict& conflict) { node.conflicts.push_back({conflict}); });
    node.planned_paths[agent] = planned;
    load(agent, planned);
    node.cost = 0;
    node.own_bound = 0;
    for (const auto& each : node.planned_paths) {
      if (!each) continue;
      node.cost = context_->combine(node.cost, cost_of(each->path));
      node.own_bound = context_->combine(node.own_bound, each->bound);
    }
    node.bound = std::max(node.bound, node.own_bound);
  }

  /// Makes the conflict avoidance table hold the paths of a node.
  void load(const TreeNode& node) {
    for (Agent agent = 0; agent < loaded_.size(); ++agent) load(agent, node.planned_paths[agent]);
  }

  void load(Agent agent, const std::shared_ptr<const PlannedPath>& planned) {
    if (loaded_[agent] == planned) return;
    if (loaded_[agent]) table_.remove(agent, loaded_[agent]->path);
    if (planned) table_.add(agent, planned->path);
    loaded_[agent] = planned;
  }

  SolverContext* context_;
  Sipp* sipp_;
  ConstraintSets<>* sets_;
  double factor_;
  ReservationTable<> table_;
  std::vector<std::shared_ptr<const PlannedPath>> loaded_;  ///< What is in the table.
};

}  // namespace kinopath::detail::mapf
