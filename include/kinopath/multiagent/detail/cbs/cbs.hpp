#pragma once

// Conflict-based search, CBS (Sharon, Stern, Felner and Sturtevant, 2015): plan each agent alone, and where two
// conflict, branch on which of them must keep away. The heuristic is the weighted dependency graph, WDG (Li, Felner,
// Boyarski, Ma and Koenig, 2019), which a node gets when it first comes to the top.
//
// Invariant: every plan cheaper than the best so far keeps the constraints of some open node, so their least bound is a
// lower bound. Ours goes a node at a time, so that another solver can share the budget and the best plan with it.

#include <algorithm>
#include <array>
#include <cstdint>
#include <deque>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include <kinopath/multiagent/detail/cbs/constraint_tree.hpp>
#include <kinopath/multiagent/detail/cbs/vertex_cover.hpp>

namespace kinopath::detail::mapf {

/// Nodes by their bounds, then by their conflicts, and then the newest first.
template <class = void>
class OpenNodes {
 public:
  [[nodiscard]] bool empty() const { return heap_.empty(); }
  [[nodiscard]] Time least_bound() const { return heap_.top_key()[0]; }

  void push(TreeNode node) {
    heap_.push({node.bound, count_of(node.conflicts), no_id - count_of(nodes_)}, count_of(nodes_));
    nodes_.push_back(std::move(node));
  }

  TreeNode pop() { return std::move(nodes_[heap_.pop()]); }

 private:
  std::deque<TreeNode> nodes_;
  MinHeap<std::array<std::uint32_t, 3>> heap_;
};

template <class = void>
class Cbs {
 public:
  Cbs(SolverContext& context, Sipp& sipp)
      : context_{&context}, tree_{context, sipp, sets_, 1}, pairs_{context, sipp, sets_, 1} {
    open_.push(tree_.root());
  }

  /// Takes the best open node. The search must not be over.
  void step() {
    if (!context_->next_iteration()) return;
    sets_.tidy();
    TreeNode node = open_.pop();
    if (node.conflicts.empty()) {
      context_->offer(node.paths());
    } else if (tree_.is_exact() && !node.has_heuristic) {
      add_heuristic(node);
      keep(std::move(node));
    } else {
      expand(std::move(node));
    }
    if (!context_->was_cut_short()) record_bound();
  }

 private:
  void add_heuristic(TreeNode& node) {
    node.bound = std::max(node.bound, node.cost + wdg_heuristic(node));
    node.has_heuristic = true;
  }

  void expand(TreeNode node) {
    const Conflict& conflict = node.conflicts.front();
    context_->note_jam(conflict.first, conflict.second, conflict.vertex);
    const Time affordable = tree_.is_exact() ? node.cost : node.bound;
    for (TreeNode& child : tree_.branch(std::move(node), affordable)) keep(std::move(child));
  }

  void record_bound() {
    if (!open_.empty()) {
      context_->raise_bound(static_cast<Time>(std::min<double>(context_->best_cost, open_.least_bound())));
    } else if (context_->best) {
      context_->raise_bound(static_cast<Time>(context_->best_cost));
    } else {
      context_->conclude_no_plan();
    }
  }

  /// Unless it cannot beat the best plan.
  void keep(TreeNode node) {
    if (node.bound < std::min<double>(context_->best_cost, forever)) open_.push(std::move(node));
  }

  /// `forever` if some two agents cannot pass at all.
  Time wdg_heuristic(const TreeNode& node) {
    std::set<std::pair<Agent, Agent>> pairs;
    for (const auto& conflict : node.conflicts) pairs.insert(std::minmax(conflict.first, conflict.second));
    std::vector<Dependency> dependencies;
    for (const auto& [first, second] : pairs) {
      const auto [known, is_new] = node.planned_paths[first]->set->weights.try_emplace(node.planned_paths[second]->set);
      if (is_new) known->second = pair_weight(pairs_.root(node, first, second));
      if (known->second == forever) return forever;
      if (known->second > 0) dependencies.push_back({first, second, known->second});
    }
    return VertexCover<>::least(dependencies);
  }

  /// A lower bound on how much the costs of two agents must rise, from a short search for them alone.
  Time pair_weight(TreeNode root) {
    constexpr int most_nodes = 24;  // A pair that needs more gives the bound that it has reached.
    const Time cost = root.cost;
    OpenNodes<> open;
    open.push(std::move(root));
    for (int nodes = 0; !open.empty(); ++nodes) {
      TreeNode node = open.pop();
      if (node.conflicts.empty() || nodes == most_nodes) return node.bound - cost;
      const Time affordable = node.cost;
      for (TreeNode& child : pairs_.branch(std::move(node), affordable)) open.push(std::move(child));
    }
    return forever;
  }

  SolverContext* context_;
  ConstraintSets<> sets_;
  ConstraintTree<> tree_;
  ConstraintTree<> pairs_;
  OpenNodes<> open_;
};

template <class = void>
void solve_by_cbs(SolverContext& context) {
  Sipp sipp{context};
  Cbs cbs{context, sipp};
  while (!context.is_over()) cbs.step();
}

/// An optimal search beside another solver, which raises the lower bound with a share of the work.
template <class = void>
class BackgroundCbs {
 public:
  BackgroundCbs(SolverContext& context, Sipp& sipp, double share) : context_{&context}, sipp_{&sipp}, share_{share} {}

  /// Takes a step if it has had less than its share, and if the gap that is to be closed is small enough to hope.
  bool takes_turn(double gap) {
    constexpr double widest_gap = 100;  // In steps. The tree grows exponentially with the gap.
    if (gap > widest_gap) return false;
    ++context_->work;
    if (static_cast<double>(work_) > share_ * static_cast<double>(context_->work)) return false;
    const std::uint64_t before = context_->work;
    if (cbs_) {
      cbs_->step();
    } else {
      cbs_.emplace(*context_, *sipp_);
    }
    work_ += context_->work - before + context_->fleet.agents();
    return true;
  }

 private:
  SolverContext* context_;
  Sipp* sipp_;
  double share_;
  std::uint64_t work_ = 0;
  std::optional<Cbs<>> cbs_;
};

}  // namespace kinopath::detail::mapf
