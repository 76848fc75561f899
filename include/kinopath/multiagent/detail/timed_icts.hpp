#pragma once

#include <cstddef>
#include <map>
#include <numeric>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include <kinopath/multiagent/detail/independence.hpp>
#include <kinopath/multiagent/detail/timed_search.hpp>

namespace kinopath::detail::mapf {

/// The high level of extended ICTS, with independence detection. A node gives each agent an interval of costs, as many
/// ticks wide as `widths` says. Either each node is searched for its best plan, or the first plan is taken.
class TimedIcts {
 public:
  TimedIcts(const TimedFleet& fleet, Allowance& allowance, std::vector<Time> widths, bool takes_first)
      : fleet_{&fleet},
        allowance_{&allowance},
        widths_{std::move(widths)},
        takes_first_{takes_first},
        schedules_(widths_.size()),
        leaders_(widths_.size()),
        bounds_(widths_.size()) {}

  [[nodiscard]] std::vector<Schedule> solve() {
    for (Agent agent = 0; agent < leaders_.size(); ++agent) {
      leaders_[agent] = agent;
      solve_group({agent});
    }
    while (const auto pair = colliding_pair()) solve_group(merge_groups(leaders_, pair->first, pair->second));
    return schedules_;
  }

  [[nodiscard]] double lower_bound() const { return std::accumulate(bounds_.begin(), bounds_.end(), 0.0); }

 private:
  [[nodiscard]] std::optional<std::pair<Agent, Agent>> colliding_pair() const {
    for (Agent a = 0; a < leaders_.size(); ++a) {
      allowance_->check();
      for (Agent b = 0; b < a; ++b) {
        if (leaders_[a] != leaders_[b] && fleet_->collide(schedules_[a], schedules_[b])) return {{a, b}};
      }
    }
    return std::nullopt;
  }

  bool pairs_can_pass(const std::vector<Deadline>& node) {
    for (std::size_t i = 0; i < node.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        const auto [verdict, is_new] = passing_.try_emplace({node[j], node[i]});
        if (is_new)
          verdict->second = TimedSearch{*fleet_, *allowance_, {node[j], node[i]}}.find(forever, forever).has_value();
        if (!verdict->second) return false;
      }
    }
    return true;
  }

  void solve_group(const std::vector<Agent>& group) {
    std::pair<Time, std::vector<Deadline>> root;  // With the sum of the intervals' lower ends.
    for (const Agent agent : group) {
      root.first += fleet_->shortest(agent);
      root.second.emplace_back(agent, fleet_->shortest(agent) + widths_[agent] - 1);
      bounds_[agent] = 0;
    }
    Time best = forever;
    for (std::set open{root}; open.begin()->first < best;) {
      allowance_->iterate();
      auto [bound, node] = std::move(open.extract(open.begin()).value());
      const Time enough = takes_first_ && group.size() > 1 ? forever : bound;
      if (auto found =
              pairs_can_pass(node) ? TimedSearch{*fleet_, *allowance_, node}.find(best, enough) : std::nullopt) {
        best = 0;
        for (std::size_t i = 0; i < group.size(); ++i) best += (schedules_[group[i]] = (*found)[i]).back().begin;
        bounds_[group[0]] = takes_first_ ? bound : best;
        if (takes_first_) return;
      }
      for (auto& [agent, latest] : node) {
        latest += widths_[agent];
        open.emplace(bound + widths_[agent], node);
        latest -= widths_[agent];
      }
    }
    if (best == forever) throw BudgetSpent{};
  }

  const TimedFleet* fleet_;
  Allowance* allowance_;
  std::vector<Time> widths_;
  bool takes_first_;
  std::vector<Schedule> schedules_;
  std::vector<Agent> leaders_;
  std::vector<Time> bounds_;  ///< Of each group, under one of its members.
  std::map<std::pair<Deadline, Deadline>, bool> passing_;
};

}  // namespace kinopath::detail::mapf
