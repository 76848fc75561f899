#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <deque>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include <kinopath/multiagent/detail/conflict_tree.hpp>
#include <kinopath/multiagent/detail/vertex_cover.hpp>

namespace kinopath::detail::mapf {

/// Nodes by their bounds, and then by their conflicts.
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

/// Optimal conflict-based search, with the weighted dependency graph for a heuristic (Li, Felner, Boyarski, Ma and
/// Koenig, 2019). It goes a node at a time, so that another solver can share the time and the best plan with it.
class Cbs {
 public:
  Cbs(Job& job, IntervalSearch& search) : job_{&job}, tree_{job, search, book_, 1}, pairs_{job, search, book_, 1} {
    open_.push(tree_.root());
  }

  /// The job must not be settled.
  void step() {
    job_->iterate();
    book_.tidy();
    TreeNode node = open_.pop();
    if (node.conflicts.empty()) {
      job_->offer(node.walks());
    } else if (tree_.is_exact() && !std::exchange(node.is_estimated, true)) {
      node.bound = std::max(node.bound, node.cost + least_rise(node));
      keep(std::move(node));
    } else {
      const Time affordable = tree_.is_exact() ? node.cost : node.bound;
      for (TreeNode& child : tree_.branch(std::move(node), affordable)) keep(std::move(child));
    }
    job_->has_no_plan = open_.empty() && !job_->best;
    const double bound = std::min(job_->best_cost, open_.empty() ? infinity : open_.least_bound());
    if (!job_->has_no_plan) job_->raise_bound(static_cast<Time>(bound));
  }

 private:
  void keep(TreeNode node) {
    if (node.bound < std::min<double>(job_->best_cost, forever)) open_.push(std::move(node));
  }

  Time least_rise(const TreeNode& node) {
    std::set<std::pair<Agent, Agent>> pairs;
    for (const auto& conflict : node.conflicts) pairs.insert(std::minmax(conflict.clash.first, conflict.clash.second));
    std::vector<Dependency> dependencies;
    for (const auto& [first, second] : pairs) {
      const auto [known, is_new] = node.courses[first]->rules->rises.try_emplace(node.courses[second]->rules);
      if (is_new) known->second = rise_of(pairs_.root(node, first, second));
      if (known->second == forever) return forever;
      if (known->second > 0) dependencies.push_back({first, second, known->second});
    }
    return VertexCover::least(dependencies);
  }

  /// A lower bound, from a short search for two agents.
  Time rise_of(TreeNode root) {
    constexpr int most_nodes = 24;
    const Time cost = root.cost;
    OpenNodes open;
    open.push(std::move(root));
    for (int nodes = 0; !open.empty(); ++nodes) {
      TreeNode node = open.pop();
      if (node.conflicts.empty() || nodes == most_nodes) return node.bound - cost;
      const Time affordable = node.cost;
      for (TreeNode& child : pairs_.branch(std::move(node), affordable)) open.push(std::move(child));
    }
    return forever;
  }

  Job* job_;
  RuleBook book_;
  ConflictTree tree_;
  ConflictTree pairs_;
  OpenNodes open_;
};

inline void solve_by_cbs(Job& job) {
  IntervalSearch search{job};
  for (Cbs cbs{job, search}; !job.is_settled();) cbs.step();
}

/// An optimal search beside another solver, which raises the job's lower bound with a share of the work.
class Prover {
 public:
  Prover(Job& job, IntervalSearch& search, double share) : job_{&job}, search_{&search}, share_{share} {}

  /// Takes a step if it has had less than its share, and if the gap that is to be closed is small enough to hope.
  bool takes_turn(double gap) {
    constexpr double widest_gap = 100;
    if (gap > widest_gap || static_cast<double>(work_) > share_ * static_cast<double>(++job_->work)) return false;
    const std::uint64_t before = job_->work;
    cbs_ ? cbs_->step() : void(cbs_.emplace(*job_, *search_));
    work_ += job_->work - before + job_->fleet.agents();
    return true;
  }

 private:
  Job* job_;
  IntervalSearch* search_;
  double share_;
  std::uint64_t work_ = 0;
  std::optional<Cbs> cbs_;
};

}  // namespace kinopath::detail::mapf
