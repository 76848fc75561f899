#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <kinopath/multiagent/detail/joint_states.hpp>
#include <kinopath/search/searcher.hpp>

namespace kinopath::detail::mapf {

/// The joint moves of some agents, made one agent at a time: operator decomposition (Standley, 2010).
///
/// A node has each agent's place, and then, for those that have moved in this step, the place before. An agent at its
/// goal may retire, after which it stays there and costs nothing.
class JointGraph {
 public:
  struct Node : std::u32string_view {
    std::size_t hash;
  };
  using Cost = Time;

  JointGraph(Job& job, std::vector<Vertex> goals) : job_{&job}, goals_{std::move(goals)} {
    for (const Vertex goal : goals_) distances_.push_back(job.distances(goal).data());
  }

  [[nodiscard]] static std::size_t hash(const Node& node) { return node.hash; }

  template <class Visit>
  void for_each_edge(const Node& node, const Visit& visit) const {
    const std::size_t turn = node.size() - goals_.size();
    const Vertex from = place(node, turn);
    const auto go = [&](Vertex to, char32_t mark, Cost cost) {
      for (std::size_t other = 0; other < goals_.size(); ++other) {
        const bool is_fixed = other < turn || (other > turn && node[other] >= retired);
        const bool swaps = other < turn && place(node, other) == from && node[goals_.size() + other] == to;
        if (swaps || (is_fixed && place(node, other) == to)) return;
      }
      draft_.assign(node).push_back(from);
      draft_[turn] = to | mark;
      if (turn + 1 == goals_.size()) draft_.resize(goals_.size());
      visit(kept(draft_), job_->is_sum() ? cost : Cost{turn == 0});
    };
    if (from == goals_[turn] && job_->is_sum()) go(from, retired, 0);
    if (node[turn] >= retired) return;
    for (const Vertex to : job_->fleet.network.steps(from)) {
      if (distances_[turn][to] != unreachable) go(to, 0, 1);
    }
  }

  /// The cheapest walks, or none if it is proved that there are none.
  [[nodiscard]] std::optional<Walks> solve(const std::vector<Vertex>& starts) const {
    const auto is_goal = [&](const Node& node) { return node.size() == goals_.size() && estimate(node) == 0; };
    const auto route =
        astar(*this, kept({starts.begin(), starts.end()}), is_goal, [&](const Node& node) { return estimate(node); },
              {.budget = {.iterations = unlimited_iterations},
               .on_expand = [&](const Node& /*node*/, Cost /*cost*/) { job_->iterate(); }});
    if (!route) return std::nullopt;
    Walks walks(goals_.size());
    for (const Node& node : route->nodes) {
      for (std::size_t i = 0; node.size() == walks.size() && i < walks.size(); ++i) walks[i].push_back(place(node, i));
    }
    for (Walk& walk : walks) trim(walk);
    return walks;
  }

 private:
  static constexpr char32_t retired = 1U << 31U;

  [[nodiscard]] static Vertex place(const Node& node, std::size_t agent) { return node[agent] & (retired - 1); }

  [[nodiscard]] Node kept(const std::u32string& text) const {
    return {pool_.keep(text), std::hash<std::u32string>{}(text)};
  }

  [[nodiscard]] Cost estimate(const Node& node) const {
    const std::size_t turn = node.size() - goals_.size();
    Cost total = 0;
    for (std::size_t i = 0; i < goals_.size(); ++i) {
      const Cost distance = distances_[i][place(node, i)];
      const bool is_paid = !job_->is_sum() && turn > 0 && i >= turn && distance > 0;  // Its move in this step.
      total = job_->combine(total, is_paid ? distance - 1 : distance);
    }
    return total;
  }

  Job* job_;
  std::vector<Vertex> goals_;
  std::vector<const std::uint16_t*> distances_;
  mutable StatePool pool_;
  mutable std::u32string draft_;
};

[[nodiscard]] inline std::optional<Walks> joint_walks(Job& job, const std::vector<Agent>& group) {
  std::vector<Vertex> starts;
  std::vector<Vertex> goals;
  for (const Agent agent : group) {
    starts.push_back(job.fleet.starts[agent]);
    goals.push_back(job.fleet.goals[agent]);
  }
  return JointGraph{job, goals}.solve(starts);
}

}  // namespace kinopath::detail::mapf
