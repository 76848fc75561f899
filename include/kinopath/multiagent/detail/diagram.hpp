#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include <kinopath/multiagent/detail/ban.hpp>
#include <kinopath/multiagent/detail/job.hpp>

namespace kinopath::detail::mapf {

/// A multi-valued decision diagram: where an agent can be at each step, if it keeps its bans and is at its goal from
/// step `cost` on. There must be such a walk.
class Diagram {
 public:
  Diagram(Job& job, Agent agent, Time cost, const Bans& bans = {}) : levels_(cost + 1) {
    const Network& network = job.fleet.network;
    const Distances& distances = job.distances(job.fleet.goals[agent]);
    std::vector<Time> marks(network.size());
    levels_[0] = {job.fleet.starts[agent]};
    for (Time time = 1; time <= cost; ++time) {
      for (const Vertex from : levels_[time - 1]) {
        job.tick();
        for (const Vertex to : network.steps(from)) {
          if (marks[to] == time || time + distances[to] > cost || !allows(bans, from, to, time)) continue;
          marks[to] = time;
          levels_[time].push_back(to);
        }
      }
    }
    for (Time time = cost; time > 0; --time) {
      std::ranges::sort(levels_[time]);
      for (const Vertex vertex : levels_[time]) marks[vertex] = forever + time;
      std::erase_if(levels_[time - 1], [&](Vertex from) {
        return std::ranges::none_of(network.steps(from), [&](Vertex to) {
          return marks[to] == forever + time && allows(bans, from, to, time);
        });
      });
    }
  }

  [[nodiscard]] Time cost() const { return count_of(levels_) - 1; }
  [[nodiscard]] std::span<const Vertex> level(Time time) const { return levels_[std::min(time, cost())]; }
  [[nodiscard]] bool holds(Vertex vertex, Time time) const { return std::ranges::binary_search(level(time), vertex); }

  /// True only if every walk in it breaks one of these further bans, so that they raise the agent's cost.
  [[nodiscard]] bool is_cut_by(const Network& network, const Bans& bans) const {
    Time first = forever;
    Time last = 0;
    for (const Ban& ban : bans) {
      if (ban.kind == Ban::Kind::finishing) return ban.covers(cost());
      if (ban.kind == Ban::Kind::being && ban.vertex == level(cost())[0] && ban.last >= cost()) return true;
      for (Time time = std::max(ban.first, 1U); time <= std::min(ban.last, cost()); ++time) {
        if (!holds(ban.vertex, time)) continue;
        first = std::min(first, time);
        last = std::max(last, time);
      }
    }
    if (first > last) return false;
    std::vector<Vertex> alive = levels_[first - 1];
    std::vector<Vertex> next;
    for (Time time = first; time <= last && !alive.empty(); ++time, alive.swap(next)) {
      next.clear();
      for (const Vertex from : alive) {
        for (const Vertex to : network.steps(from)) {
          if (holds(to, time) && allows(bans, from, to, time)) next.push_back(to);
        }
      }
      std::ranges::sort(next);
      next.erase(std::unique(next.begin(), next.end()), next.end());
    }
    return alive.empty();
  }

 private:
  std::vector<std::vector<Vertex>> levels_;
};

}  // namespace kinopath::detail::mapf
