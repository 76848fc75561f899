#pragma once

// The low level of extended ICTS: discs that move along straight edges of unequal duration. Time is in whole ticks.

#include <algorithm>
#include <array>
#include <compare>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/geometry/pose.hpp>
#include <kinopath/multiagent/detail/disc_overlap.hpp>
#include <kinopath/multiagent/detail/joint_states.hpp>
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
    for (auto a = first.begin(), b = second.begin(); a != first.end() && b != second.end();
         a->end <= b->end ? ++a : ++b) {
      if (collide(*a, *b)) return true;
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

/// An agent, and the latest time at which it may finish. What it can do within that is its decision diagram.
using Deadline = std::pair<Agent, Time>;

/// Depth first through the product of such diagrams. The agent whose action ends first is the next to choose.
class TimedSearch {
 public:
  TimedSearch(const TimedFleet& fleet, Allowance& allowance, std::vector<Deadline> group)
      : fleet_{&fleet}, allowance_{&allowance}, group_{std::move(group)} {}

  /// Schedules that cost less than `ceiling` in all: the cheapest, or the first that costs `enough` or less.
  [[nodiscard]] std::optional<std::vector<Schedule>> find(Time ceiling, Time enough) {
    Time least = 0;
    for (const auto& [agent, latest] : group_) {
      schedules_.push_back({{fleet_->starts[agent], fleet_->starts[agent], 0, 0}});
      least += fleet_->shortest(agent);
    }
    std::optional<std::vector<Schedule>> best;
    for (branch(least); !choices_.empty();) {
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
    const auto member = static_cast<std::size_t>(std::ranges::min_element(state, {}, &Action::end) - state.begin());
    const Vertex place = state[member].to;
    const Time now = state[member].end;
    if (now == forever) return false;
    state[member] = {place, place, now, now};
    text_.clear();
    for (const auto& [from, to, begin, end] : state) text_.append({from, to, begin, end});
    if (!seen_.insert(text_)) return true;
    allowance_->iterate();

    const Agent agent = group_[member].first;
    const auto& distances = fleet_->distances[agent];
    const std::size_t first = choices_.size();
    const auto offer = [&](const Action& action, Time finish) {
      const auto is_hit = [&](const Action& other) { return fleet_->collide(action, other); };
      if (finish <= group_[member].second && std::ranges::none_of(state, is_hit))
        choices_.push_back({total + finish - now - distances[place], action, member});
    };
    if (place == fleet_->goals[agent]) offer({place, place, now, forever}, now);
    fleet_->graph.for_each_edge(
        place, [&](Vertex to, Time ticks) { offer({place, to, now, now + ticks}, now + ticks + distances[to]); });
    std::ranges::sort(std::span{choices_}.subspan(first), std::greater{});
    return true;
  }

  const TimedFleet* fleet_;
  Allowance* allowance_;
  std::vector<Deadline> group_;
  std::vector<Schedule> schedules_;
  std::vector<Choice> choices_;
  std::u32string text_;
  StateSet seen_;
};

}  // namespace kinopath::detail::mapf
