#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include <kinopath/multiagent/detail/network.hpp>

namespace kinopath::detail::mapf {

/// Two agents at `vertex` at `time`. Or, if there is a `from`, `first` comes from there as `second` goes there.
struct Clash {
  Agent first;
  Agent second;
  Time time;
  Vertex vertex;
  Vertex from = no_id;
};

/// Who is at each vertex, and when. The walks in it may conflict.
class Reservations {
 public:
  struct Visit {
    Time begin;
    Time end;  ///< The first step at which it is gone, or `forever`.
    Agent agent;
    Vertex next;
  };

  explicit Reservations(std::size_t vertices) : visits_(vertices) {}

  /// In the order of their beginnings.
  [[nodiscard]] const std::vector<Visit>& at(Vertex vertex) const { return visits_[vertex]; }

  void add(Agent agent, const Walk& walk) {
    for_each_visit(agent, walk, [&](Vertex vertex, const Visit& visit) {
      auto& visits = visits_[vertex];
      visits.insert(std::ranges::upper_bound(visits, visit.begin, {}, &Visit::begin), visit);
    });
  }

  void remove(Agent agent, const Walk& walk) {
    for_each_visit(agent, walk, [&](Vertex vertex, const Visit& /*visit*/) {
      visits_[vertex].erase(std::ranges::find(visits_[vertex], agent, &Visit::agent));
    });
  }

  /// Calls `act(clash)` for each conflict of a walk with those of other agents. `agent` is the first of each.
  template <class Act>
  void for_each_clash(Agent agent, const Walk& walk, const Act& act) const {
    for_each_visit(agent, walk, [&](Vertex vertex, const Visit& own) {
      for (const Visit& other : visits_[vertex]) {
        if (other.begin >= own.end) break;
        if (other.agent == agent) continue;
        if (other.end > own.begin) {
          act(Clash{agent, other.agent, std::max(own.begin, other.begin), vertex});
        } else if (other.end == own.begin && other.next == walk[own.begin - 1]) {
          act(Clash{agent, other.agent, own.begin, vertex, other.next});
        }
      }
    });
  }

 private:
  template <class Act>
  static void for_each_visit(Agent agent, const Walk& walk, const Act& act) {
    Time begin = 0;
    for (Time time = 1; time < walk.size(); ++time) {
      if (walk[time] == walk[begin]) continue;
      act(walk[begin], Visit{begin, time, agent, walk[time]});
      begin = time;
    }
    if (!walk.empty()) act(walk[begin], Visit{begin, forever, agent, no_id});
  }

  std::vector<std::vector<Visit>> visits_;
};

/// The earliest conflict among walks.
[[nodiscard]] inline std::optional<Clash> first_clash(const Walks& walks, std::size_t vertices) {
  Reservations table{vertices};
  std::optional<Clash> first;
  for (Agent agent = 0; agent < walks.size(); ++agent) {
    table.for_each_clash(agent, walks[agent], [&](const Clash& clash) {
      if (!first || clash.time < first->time) first = clash;
    });
    table.add(agent, walks[agent]);
  }
  return first;
}

}  // namespace kinopath::detail::mapf
