#pragma once

// The low level of extended ICTS (Walker, Sturtevant and Felner, 2018), for discs on straight edges of unequal
// duration: depth first through what a group of agents can do by their deadlines. The agent whose action ends first
// chooses next.
//
// Invariant: no two actions chosen so far collide. Time is in whole ticks, so that equal states are known again, and
// the MDDs of the paper are not built: distances to the goals stand in for them.

#include <algorithm>
#include <array>
#include <compare>
#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/geometry/pose.hpp>
#include <kinopath/multiagent/detail/discs/disc_overlap.hpp>
#include <kinopath/multiagent/detail/joint/joint_states.hpp>
#include <kinopath/multiagent/detail/network.hpp>
#include <kinopath/search/stored_graph.hpp>

namespace kinopath::detail::mapf {

/// A move, a wait, or with no end, the rest at the goal.
struct Action {
  Vertex from;
  Vertex to;
  Time begin;
  Time end;

  friend auto operator<=>(const Action&, const Action&) = default;
};

using Schedule = std::vector<Action>;  ///< It ends with the rest, whose beginning is its cost.

struct TimedFleet {
  std::vector<Point> points;
  StoredGraph<Time> graph;  ///< With a loop at each vertex for a wait.
  double diameter = 0;
  std::vector<Vertex> starts;
  std::vector<Vertex> goals;
  std::vector<std::vector<Time>> distances;  ///< For each agent, to its goal. `forever` if there is no way.

  [[nodiscard]] Time shortest(Agent agent) const { return distances[agent][starts[agent]]; }

  /// Whether two discs overlap at some moment that both actions cover. It is exact, and touching is no overlap.
  [[nodiscard]] bool collide(const Action& a, const Action& b) const {
    const Time begin = std::max(a.begin, b.begin);
    const Time end = std::min(a.end, b.end);
    return begin < end && discs_overlap(part_of(a, begin, end), part_of(b, begin, end), diameter);
  }

  [[nodiscard]] bool collide(const Schedule& first, const Schedule& second) const {
    auto a = first.begin();
    auto b = second.begin();
    while (a != first.end() && b != second.end()) {
      if (collide(*a, *b)) return true;
      if (a->end <= b->end) {
        ++a;
      } else {
        ++b;
      }
    }
    return false;
  }

 private:
  [[nodiscard]] MovePart part_of(const Action& action, Time begin, Time end) const {
    if (action.from == action.to) return {points[action.from], points[action.to]};
    return {points[action.from], points[action.to], action.end - action.begin, begin - action.begin,
            end - action.begin};
  }
};

/// An agent, and the latest time at which it may finish.
using Deadline = std::pair<Agent, Time>;

template <class = void>
class TimedSearch {
 public:
  TimedSearch(const TimedFleet& fleet, WorkMeter& budget, std::vector<Deadline> group)
      : fleet_{&fleet}, budget_{&budget}, group_{std::move(group)}, seen_{budget} {}

  /// Schedules that cost less than `ceiling` in all: the cheapest, or the first that costs `enough` or less.
  /// Nothing if there are none, or if the budget is cut short.
  [[nodiscard]] std::optional<std::vector<Schedule>> find(Time ceiling, Time enough) {
    Time least = 0;
    for (const auto& [agent, latest] : group_) {
      schedules_.push_back({{fleet_->starts[agent], fleet_->starts[agent], 0, 0}});
      least += fleet_->shortest(agent);
    }
    std::optional<std::vector<Schedule>> best;
    for (branch(least); !choices_.empty();) {
      if (budget_->was_cut_short()) return std::nullopt;
      const Choice choice = choices_.back();
      Schedule& schedule = schedules_[choice.member];
      if (choice.is_taken || choice.total >= ceiling) {
        if (choice.is_taken) schedule.pop_back();
        choices_.pop_back();
        continue;
      }
      choices_.back().is_taken = true;
      schedule.push_back(choice.action);
      if (branch(choice.total)) continue;
      best = schedules_;
      ceiling = choice.total;
      if (ceiling <= enough) break;
    }
    return best;
  }

 private:
  struct Choice {
    Time total;  ///< No schedules that follow from it cost less.
    Action action;
    std::size_t member;
    bool is_taken = false;

    friend auto operator<=>(const Choice&, const Choice&) = default;
  };

  /// Stacks the next agent's choices, with the best on top. False if all agents are at rest.
  bool branch(Time total) {
    std::vector<Action> state;
    state.reserve(schedules_.size());
    for (const Schedule& schedule : schedules_) state.push_back(schedule.back());
    const auto ends_sooner = [](const Action& a, const Action& b) { return a.end < b.end; };
    const auto member =
        static_cast<std::size_t>(std::min_element(state.begin(), state.end(), ends_sooner) - state.begin());
    const Vertex place = state[member].to;
    const Time now = state[member].end;
    if (now == forever) return false;
    state[member] = {place, place, now, now};
    text_.clear();
    for (const auto& [from, to, begin, end] : state) text_.append({from, to, begin, end});
    if (!seen_.insert(text_) || !budget_->next_iteration()) return true;

    const Agent agent = group_[member].first;
    const auto& distances = fleet_->distances[agent];
    const std::size_t first = choices_.size();
    const auto offer = [&](const Action& action, Time finish) {
      const auto is_hit = [&](const Action& other) { return fleet_->collide(action, other); };
      if (finish <= group_[member].second && std::none_of(state.begin(), state.end(), is_hit))
        choices_.push_back({total + finish - now - distances[place], action, member});
    };
    if (place == fleet_->goals[agent]) offer({place, place, now, forever}, now);
    fleet_->graph.for_each_edge(
        place, [&](Vertex to, Time ticks) { offer({place, to, now, now + ticks}, now + ticks + distances[to]); });
    std::sort(choices_.begin() + static_cast<std::ptrdiff_t>(first), choices_.end(), std::greater{});
    return true;
  }

  const TimedFleet* fleet_;
  WorkMeter* budget_;
  std::vector<Deadline> group_;
  std::vector<Schedule> schedules_;
  std::vector<Choice> choices_;
  std::u32string text_;
  StateSet<> seen_;
};

}  // namespace kinopath::detail::mapf
