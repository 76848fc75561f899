#pragma once

// Bounded-suboptimal CBS. ECBS (Barer, Sharon, Stern and Felner, 2014) takes the node with the fewest conflicts among
// those within a factor of the lower bound. EECBS (Li, Ruml and Koenig, 2021) orders them by explicit estimation
// search, and learns as it goes what it costs to be rid of a conflict.
//
// Invariant: the least bound of the open nodes, and of those closed with no conflicts, is a lower bound. Our EECBS has
// no heuristic of its own: where the factor leaves little room, it gives a share of the work to CBS, to raise that
// bound.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <utility>
#include <vector>

#include <kinopath/multiagent/detail/cbs/cbs.hpp>

namespace kinopath::detail::mapf {

template <class = void>
class Ecbs {
 public:
  Ecbs(SolverContext& context, BoundedOrder order)
      : context_{&context},
        order_{order},
        factor_{context.options.suboptimality},
        sipp_{context},
        tree_{context, sipp_, sets_, factor_},
        open_{factor_, order},
        cbs_{context, sipp_, proof_share} {}

  void solve() {
    push(tree_.root());
    while (!is_within_factor() && !context_->is_over()) {
      if (open_.empty()) {
        finish_without_open_nodes();
      } else if (!is_slow() || !cbs_.takes_turn((factor_ - 1) * context_->lower_bound())) {
        step();
      }
    }
    if (!is_within_factor()) context_->best.reset();  // A plan that is not known to keep the bound is no answer.
  }

 private:
  static constexpr double proof_share = 0.3;              // Of the work, once the search is slow.
  static constexpr std::size_t slow_nodes_per_agent = 4;  // With room to spare, a plan takes fewer.

  [[nodiscard]] bool is_within_factor() const { return context_->best_cost <= factor_ * context_->lower_bound(); }

  [[nodiscard]] bool is_slow() const {
    return order_ == BoundedOrder::explicit_estimation &&
           nodes_.size() > slow_nodes_per_agent * context_->fleet.agents();
  }

  void step() {
    if (!context_->next_iteration()) return;
    context_->raise_bound(static_cast<Time>(std::min(open_.least_bound(), least_closed_)));
    open_.raise_bound(context_->lower_bound());
    TreeNode node = std::move(nodes_[open_.pop()]);
    if (node.conflicts.empty()) {
      least_closed_ = std::min<double>(least_closed_, node.bound);
      context_->offer(node.paths());
    } else {
      expand(std::move(node));
    }
  }

  void expand(TreeNode node) {
    const Conflict& conflict = node.conflicts.front();
    context_->note_jam(conflict.first, conflict.second, conflict.vertex);
    const double cost = node.cost;
    const double conflicts = count_of(node.conflicts);
    std::vector<TreeNode> children = tree_.branch(std::move(node), factor_ * context_->lower_bound());
    if (children.empty()) return;
    const TreeNode& best =
        children.back().conflicts.size() < children.front().conflicts.size() ? children.back() : children.front();
    cost_added_ += best.cost - cost;
    conflicts_removed_ += conflicts - count_of(best.conflicts);
    for (TreeNode& child : children) push(std::move(child));
  }

  void push(TreeNode node) {
    const double cost = node.cost;
    const double cost_per_conflict = std::max(cost_added_, 0.0) / std::max(conflicts_removed_, 1.0);
    const std::uint32_t conflicts = count_of(node.conflicts);
    open_.push(count_of(nodes_), {.bound = static_cast<double>(node.bound),
                                  .cost = cost,
                                  .guess = cost + cost_per_conflict * conflicts,
                                  .rank = {conflicts, node.cost}});
    nodes_.push_back(std::move(node));
  }

  /// Only dear plans were found, or none.
  void finish_without_open_nodes() {
    if (context_->best) {
      solve_by_cbs(*context_);
    } else {
      context_->conclude_no_plan();
    }
  }

  SolverContext* context_;
  BoundedOrder order_;
  double factor_;
  Sipp sipp_;
  ConstraintSets<> sets_;
  ConstraintTree<> tree_;
  BoundedQueue<std::array<std::uint32_t, 2>> open_;
  std::deque<TreeNode> nodes_;
  BackgroundCbs<> cbs_;
  double least_closed_ = infinity;  ///< The least bound of the nodes that had no conflicts.
  double cost_added_ = 0;           ///< From parent to best child, over all expansions.
  double conflicts_removed_ = 0;
};

template <class = void>
void solve_by_bounded_cbs(SolverContext& context, BoundedOrder order) {
  if (context.options.suboptimality == 1) {
    solve_by_cbs(context);
  } else {
    Ecbs{context, order}.solve();
  }
}

}  // namespace kinopath::detail::mapf
