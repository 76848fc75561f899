#pragma once

// The reservation table of cooperative search (Silver, 2005). It holds visits, not single steps, and its paths may
// conflict, so it also serves as the conflict avoidance table of CBS.

#include <algorithm>
#include <cstdint>
#include <optional>
#include <vector>

#include <kinopath/multiagent/detail/network.hpp>

namespace kinopath::detail::mapf {

/// A vertex conflict: two agents at `vertex` at `time`. Or with a `from`, an edge conflict: `first` comes from there
/// as `second` goes there.
struct Conflict {
  Agent first;
  Agent second;
  Time time;
  Vertex vertex;
  Vertex from = no_id;

  [[nodiscard]] bool is_on_edge() const { return from != no_id; }
};

/// Who is at each vertex, and when. The paths in it may conflict.
template <class = void>
class ReservationTable {
 public:
  struct Visit {
    Time begin;
    Time end;  ///< The first step at which it is gone, or `forever`.
    Agent agent;
    Vertex next;
  };

  explicit ReservationTable(std::size_t vertices) : visits_(vertices) {}

  /// In the order of their beginnings.
  [[nodiscard]] const std::vector<Visit>& at(Vertex vertex) const { return visits_[vertex]; }

  void add(Agent agent, const Path& path) {
    for_each_visit(agent, path, [&](Vertex vertex, const Visit& visit) {
      auto& visits = visits_[vertex];
      const auto is_not_later = [&](const Visit& other) { return other.begin <= visit.begin; };
      visits.insert(std::partition_point(visits.begin(), visits.end(), is_not_later), visit);
    });
  }

  void remove(Agent agent, const Path& path) {
    for_each_visit(agent, path, [&](Vertex vertex, const Visit& /*visit*/) {
      auto& visits = visits_[vertex];
      visits.erase(std::find_if(visits.begin(), visits.end(), [&](const Visit& each) { return each.agent == agent; }));
    });
  }

  /// With how many agents a step that ends at `time` conflicts.
  [[nodiscard]] std::uint32_t conflicts_of_step(Vertex from, Vertex to, Time time) const {
    std::uint32_t count = 0;
    for (const Visit& other : visits_[to]) {
      if (other.begin > time) break;
      if (other.end > time || (other.end == time && other.next == from)) ++count;
    }
    return count;
  }

  /// Calls `act(conflict)` for each conflict of a path with those of other agents. `agent` is the first of each.
  template <class Act>
  void for_each_conflict(Agent agent, const Path& path, const Act& act) const {
    for_each_visit(agent, path, [&](Vertex vertex, const Visit& own) {
      for (const Visit& other : visits_[vertex]) {
        if (other.begin >= own.end) break;
        if (other.agent == agent) continue;
        if (other.end > own.begin) {
          act(Conflict{agent, other.agent, std::max(own.begin, other.begin), vertex});
        } else if (other.end == own.begin && other.next == path[own.begin - 1]) {
          act(Conflict{agent, other.agent, own.begin, vertex, other.next});
        }
      }
    });
  }

 private:
  template <class Act>
  static void for_each_visit(Agent agent, const Path& path, const Act& act) {
    Time begin = 0;
    for (Time time = 1; time < path.size(); ++time) {
      if (path[time] == path[begin]) continue;
      act(path[begin], Visit{begin, time, agent, path[time]});
      begin = time;
    }
    if (!path.empty()) act(path[begin], Visit{begin, forever, agent, no_id});
  }

  std::vector<std::vector<Visit>> visits_;
};

/// Changes to a reservation table that leave it as it is, so that several threads may try their own on one table.
struct TableOverlay {
  const std::uint8_t* is_lifted;  ///< For each agent, whether its visits in the table are to be ignored.
  const ReservationTable<>* added;
};

/// The earliest conflict among paths.
template <class = void>
[[nodiscard]] std::optional<Conflict> first_conflict(const Paths& paths, std::size_t vertices) {
  ReservationTable table{vertices};
  std::optional<Conflict> first;
  for (Agent agent = 0; agent < paths.size(); ++agent) {
    table.for_each_conflict(agent, paths[agent], [&](const Conflict& conflict) {
      if (!first || conflict.time < first->time) first = conflict;
    });
    table.add(agent, paths[agent]);
  }
  return first;
}

}  // namespace kinopath::detail::mapf
