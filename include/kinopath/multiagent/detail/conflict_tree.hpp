#pragma once

// How one node of a conflict-based search (Sharon, Stern, Felner and Sturtevant, 2015) is made from another. The order
// in which they are taken is left to the optimal search and to the bounded one.

#include <algorithm>
#include <cstdint>
#include <memory>
#include <tuple>
#include <utility>
#include <vector>

#include <kinopath/multiagent/detail/choose_split.hpp>
#include <kinopath/multiagent/detail/tree_node.hpp>

namespace kinopath::detail::mapf {

class ConflictTree {
 public:
  /// A node costs at most `factor` times its bound, unless it has drawn on a higher lower bound of the job's.
  ConflictTree(Job& job, IntervalSearch& search, RuleBook& book, double factor)
      : job_{&job},
        search_{&search},
        book_{&book},
        factor_{factor},
        table_{job.fleet.network.size()},
        shown_(job.fleet.agents()) {}

  /// Whether every walk is a shortest one, and every rise in an agent's cost counts.
  [[nodiscard]] bool is_exact() const { return factor_ == 1 && job_->is_sum(); }

  [[nodiscard]] TreeNode root() {
    TreeNode node = empty_node();
    if (!job_->is_sum()) node.bound = job_->lower_bound;
    for (const Agent agent : job_->nearest_first()) static_cast<void>(replan(node, book_->find(*job_, agent, {})));
    return node;
  }

  /// For two agents of a node, alone.
  [[nodiscard]] TreeNode root(const TreeNode& whole, Agent first, Agent second) {
    TreeNode node = empty_node();
    for (const Agent agent : {first, second}) adopt(node, whole.courses[agent]);
    return node;
  }

  /// The children of a node that has conflicts. If one is as cheap and has fewer, the node takes its walks in place of
  /// branching (Boyarski and others, 2015), and is the only child.
  [[nodiscard]] std::vector<TreeNode> branch(TreeNode node, double affordable) {
    const std::shared_ptr<const Split> split = choose(node);
    std::vector<TreeNode> children;
    for (std::size_t side = 0; side < 2; ++side) {
      show(node);
      TreeNode child = node;
      child.is_estimated = false;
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
    node.courses.resize(shown_.size());
    show(node);
    return node;
  }

  /// Conflicts that must raise the cost come first. Only those are worth the diagrams.
  std::shared_ptr<const Split> choose(TreeNode& node) {
    const auto split_of = [&](TreeNode::Conflict& conflict) {
      if (conflict.split) return conflict.split;
      const Parties parties{party(node, conflict.clash.first), party(node, conflict.clash.second)};
      return conflict.split = std::make_shared<Split>(best_split(*job_, *search_, conflict.clash, parties));
    };
    const auto urgency = [&](TreeNode::Conflict& conflict) {
      const auto [first, second, time, vertex, from] = conflict.clash;
      const Course& a = *node.courses[first];
      const Course& b = *node.courses[second];
      if (!is_exact()) {
        const bool is_target = time >= std::min(cost_of(a.walk), cost_of(b.walk));
        return std::tuple{0, Time{0}, is_target ? Split::Kind::target : Split::Kind::plain, forever - time};
      }
      const auto split = split_of(conflict);
      const auto& rises = (first < second ? a : b).rules->rises;
      const auto rise = rises.find((first < second ? b : a).rules);
      return std::tuple{split->rises, rise != rises.end() ? rise->second : 0, split->kind, forever - time};
    };
    return split_of(*std::ranges::max_element(node.conflicts, {}, urgency));
  }

  Party party(const TreeNode& node, Agent agent) {
    const Course& course = *node.courses[agent];
    return {agent, &course.walk, &course.rules->bans,
            is_exact() ? book_->diagram(*job_, *course.rules, course.bound) : nullptr};
  }

  [[nodiscard]] Rules* stricter(const TreeNode& node, Agent agent, const Bans& bans) {
    return book_->find(*job_, agent, joined(node.courses[agent]->rules->bans, bans));
  }

  bool constrain(TreeNode& node, const Split& split, std::size_t side) {
    const Bans& bans = split.bans[side];
    if (split.kind != Split::Kind::target || side == 0) return replan(node, stricter(node, split.agents[side], bans));
    const Agent resting = split.agents[0];
    Course course = *node.courses[resting];
    course.rules = stricter(node, resting, {Ban::on_finishing(bans[0].first + 1, forever)});
    adopt(node, std::make_shared<Course>(std::move(course)));
    for (Agent agent = 0; agent < node.courses.size(); ++agent) {
      if (agent == resting || !node.courses[agent] || !breaks(node.courses[agent]->walk, bans)) continue;
      if (!replan(node, stricter(node, agent, bans))) return false;
    }
    return true;
  }

  /// An agent may use what the others have left of the factor (Chan and others, 2022).
  bool replan(TreeNode& node, Rules* rules) {
    const auto old = node.courses[rules->agent];
    show(rules->agent, nullptr);
    Errand errand{.agent = rules->agent,
                  .aim = is_exact() ? Aim::shortest : Aim::bounded,
                  .others = &table_,
                  .bans = rules->bans,
                  .factor = factor_};
    if (!job_->is_sum()) {
      errand.floor = node.bound;
    } else if (old) {
      const double spare = factor_ * (node.own_bound - old->bound) - (node.cost - cost_of(old->walk));
      errand.floor = old->bound;
      errand.slack = std::min(spare, spare / 2);
      const double room = factor_ * job_->lower_bound - node.cost;
      errand.allowed = cost_of(old->walk) + std::min(room, room / 2);
    }
    Walk walk = search_->find(errand);
    if (walk.empty()) return false;
    adopt(node, std::make_shared<Course>(Course{rules, std::move(walk), search_->bound()}));
    return true;
  }

  void bypass(TreeNode& node, const TreeNode& child) {
    show(node);
    for (Agent agent = 0; agent < node.courses.size(); ++agent) {
      const auto old = node.courses[agent];
      if (old == child.courses[agent]) continue;
      adopt(node, std::make_shared<Course>(Course{old->rules, child.courses[agent]->walk, old->bound}));
    }
  }

  /// The table must show the node.
  void adopt(TreeNode& node, const std::shared_ptr<const Course>& course) {
    const Agent agent = course->rules->agent;
    std::erase_if(node.conflicts,
                  [&](const auto& old) { return old.clash.first == agent || old.clash.second == agent; });
    table_.for_each_clash(agent, course->walk, [&](const Clash& clash) { node.conflicts.push_back({clash}); });
    show(agent, node.courses[agent] = course);
    node.cost = node.own_bound = 0;
    for (const auto& each : node.courses) {
      if (!each) continue;
      node.cost = job_->combine(node.cost, cost_of(each->walk));
      node.own_bound = job_->combine(node.own_bound, each->bound);
    }
    node.bound = std::max(node.bound, node.own_bound);
  }

  void show(const TreeNode& node) {
    for (Agent agent = 0; agent < shown_.size(); ++agent) show(agent, node.courses[agent]);
  }

  void show(Agent agent, const std::shared_ptr<const Course>& course) {
    if (shown_[agent] == course) return;
    if (shown_[agent]) table_.remove(agent, shown_[agent]->walk);
    if (course) table_.add(agent, course->walk);
    shown_[agent] = course;
  }

  Job* job_;
  IntervalSearch* search_;
  RuleBook* book_;
  double factor_;
  Reservations table_;
  std::vector<std::shared_ptr<const Course>> shown_;  ///< What is in the table.
};

}  // namespace kinopath::detail::mapf
