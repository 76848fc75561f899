#pragma once

// The high level of extended ICTS (Walker, Sturtevant and Felner, 2018), with independence detection. Since durations
// differ, a node of the cost tree gives each agent an interval of costs, and not one cost.
//
// Invariant: nodes are taken in the order of the sums of their intervals' lower ends, so the next is a lower bound.

#include <cstddef>
#include <cstdint>
#include <map>
#include <numeric>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include <kinopath/multiagent/detail/discs/timed_search.hpp>
#include <kinopath/multiagent/detail/joint/independence_detection.hpp>

namespace kinopath::detail::mapf {

/// Which plan of a node is taken.
enum class Acceptance : std::uint8_t {
  cheapest,  ///< The search is optimal.
  first,     ///< It is within the widths of the intervals.
};

template <class = void>
class ExtendedIcts {
 public:
  /// `widths` has the ticks in each agent's intervals.
  ExtendedIcts(const TimedFleet& fleet, WorkMeter& budget, std::vector<Time> widths, Acceptance acceptance)
      : fleet_{&fleet},
        budget_{&budget},
        widths_{std::move(widths)},
        acceptance_{acceptance},
        schedules_(widths_.size()),
        leaders_(widths_.size()),
        bounds_(widths_.size()) {}

  /// Nothing if the budget is cut short.
  [[nodiscard]] std::optional<std::vector<Schedule>> solve() {
    for (Agent agent = 0; agent < leaders_.size(); ++agent) {
      leaders_[agent] = agent;
      solve_group({agent});
    }
    while (const auto pair = colliding_pair()) solve_group(merge_groups(leaders_, pair->first, pair->second));
    if (budget_->was_cut_short()) return std::nullopt;
    return schedules_;
  }

  [[nodiscard]] double lower_bound() const { return std::accumulate(bounds_.begin(), bounds_.end(), 0.0); }

 private:
  [[nodiscard]] std::optional<std::pair<Agent, Agent>> colliding_pair() const {
    for (Agent a = 0; a < leaders_.size() && !budget_->is_spent(); ++a) {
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
          verdict->second = TimedSearch{*fleet_, *budget_, {node[j], node[i]}}.find(forever, forever).has_value();
        if (!verdict->second) return false;
      }
    }
    return true;
  }

  [[nodiscard]] std::optional<std::vector<Schedule>> search_low_level(const std::vector<Deadline>& node, Time ceiling,
                                                                      Time enough) {
    if (!pairs_can_pass(node)) return std::nullopt;
    return TimedSearch{*fleet_, *budget_, node}.find(ceiling, enough);
  }

  /// Returns their sum of costs.
  Time adopt(const std::vector<Agent>& group, const std::vector<Schedule>& schedules) {
    Time sum = 0;
    for (std::size_t i = 0; i < group.size(); ++i) {
      schedules_[group[i]] = schedules[i];
      sum += schedules[i].back().begin;
    }
    return sum;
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
      if (!budget_->next_iteration()) return;
      auto [bound, node] = std::move(open.extract(open.begin()).value());
      const Time enough = acceptance_ == Acceptance::first && group.size() > 1 ? forever : bound;
      if (const auto found = search_low_level(node, best, enough)) {
        best = adopt(group, *found);
        if (acceptance_ == Acceptance::first) {
          bounds_[group[0]] = bound;
          return;
        }
        bounds_[group[0]] = best;
      }
      for (auto& [agent, latest] : node) {
        latest += widths_[agent];
        open.emplace(bound + widths_[agent], node);
        latest -= widths_[agent];
      }
    }
    if (best == forever) budget_->cut_short();  // Any plan is too long to count in ticks.
  }

  const TimedFleet* fleet_;
  WorkMeter* budget_;
  std::vector<Time> widths_;
  Acceptance acceptance_;
  std::vector<Schedule> schedules_;
  std::vector<Agent> leaders_;
  std::vector<Time> bounds_;  ///< Of each group, under one of its members.
  std::map<std::pair<Deadline, Deadline>, bool> passing_;
};

}  // namespace kinopath::detail::mapf
