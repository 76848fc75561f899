#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <deque>
#include <utility>

#include <kinopath/multiagent/detail/cbs.hpp>

namespace kinopath::detail::mapf {

/// ECBS (Barer, Sharon, Stern and Felner, 2014), or with guesses EECBS (Li, Ruml and Koenig, 2021), which learns as it
/// goes what it costs to be rid of a conflict. If the factor leaves little room, EECBS also raises its bound.
inline void search_bounded_tree(Job& job, bool uses_guesses) {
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

  Prover prover{job, search, 0.3};
  double least_closed = infinity;  // Of the nodes that had no conflicts.
  for (push(tree.root()); job.best_cost > factor * job.lower_bound && !job.has_no_plan;) {
    if (open.empty()) {  // Only dear plans are left, or none.
      job.best ? solve_by_cbs(job) : void(job.has_no_plan = true);
      return;
    }
    const bool is_slow = uses_guesses && nodes.size() > 4 * std::size_t{job.fleet.agents()};
    if (is_slow && prover.takes_turn((factor - 1) * job.lower_bound)) continue;
    job.iterate();
    job.raise_bound(static_cast<Time>(std::min(open.least_bound(), least_closed)));
    open.raise_bound(job.lower_bound);
    TreeNode node = std::move(nodes[open.pop()]);
    if (node.conflicts.empty()) {
      least_closed = std::min<double>(least_closed, node.bound);
      job.offer(node.walks());
      continue;
    }
    const double cost = node.cost;
    const double conflicts = count_of(node.conflicts);
    auto children = tree.branch(std::move(node), factor * job.lower_bound);
    if (children.empty()) continue;
    const auto& best = *std::ranges::min_element(children, {}, [](const TreeNode& n) { return n.conflicts.size(); });
    cost_added += best.cost - cost;
    conflicts_removed += conflicts - count_of(best.conflicts);
    for (TreeNode& child : children) push(std::move(child));
  }
}

/// A plan that is not known to keep the bound when the budget ends is no answer.
inline void solve_by_bounded_cbs(Job& job, bool uses_guesses) {
  try {
    search_bounded_tree(job, uses_guesses);
  } catch (const BudgetSpent&) {
    if (job.best_cost > job.options.suboptimality * job.lower_bound) job.best.reset();
    throw;
  }
}

}  // namespace kinopath::detail::mapf
