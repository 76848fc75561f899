#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <deque>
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

/// ECBS (Barer, Sharon, Stern and Felner, 2014), or with guesses EECBS (Li, Ruml and Koenig, 2021), which learns as it
/// goes what it costs to be rid of a conflict.
inline void solve_by_bounded_cbs(Job& job, bool uses_guesses) {
  const double factor = job.options.suboptimality;
  IntervalSearch search{job};
  RuleBook book;
  ConflictTree tree{job, search, book, factor};
  BoundedQueue<std::array<std::uint32_t, 2>> open{factor, uses_guesses};
  std::deque<TreeNode> nodes;
  double cost_added = 0;
  double conflicts_removed = 0;
  const auto push = [&](TreeNode node) {
    const double cost = node.cost;
    const double rate = std::max(cost_added, 0.0) / std::max(conflicts_removed, 1.0);
    const std::uint32_t conflicts = count_of(node.conflicts);
    open.push(count_of(nodes), {1.0 * node.bound, cost, cost + rate * conflicts, {conflicts, node.cost}});
    nodes.push_back(std::move(node));
  };

  for (push(tree.root()); !open.empty();) {
    job.iterate();
    job.raise_bound(static_cast<Time>(open.least_bound()));
    TreeNode node = std::move(nodes[open.pop()]);
    if (node.conflicts.empty()) {
      job.offer(node.walks());
      return;
    }
    const double cost = node.cost;
    const double conflicts = count_of(node.conflicts);
    const double affordable = factor * std::min(job.lower_bound, node.own_bound);
    auto children = tree.branch(std::move(node), affordable);
    if (children.empty()) continue;
    const auto& best = *std::ranges::min_element(children, {}, [](const TreeNode& n) { return n.conflicts.size(); });
    cost_added += best.cost - cost;
    conflicts_removed += conflicts - count_of(best.conflicts);
    for (TreeNode& child : children) push(std::move(child));
  }
  job.has_no_plan = true;
}

}  // namespace kinopath::detail::mapf
