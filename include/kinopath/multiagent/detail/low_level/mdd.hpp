#pragma once

// The multi-valued decision diagram, or MDD (Sharon, Stern, Goldenberg and Felner, 2013): where an agent can be at each
// step, if it keeps its constraints and is at its goal from a given step on.
//
// Invariant: each level is sorted, and each vertex in it lies on such a path. Only vertices are stored: the edges are
// those of the network.

#include <algorithm>
#include <span>
#include <vector>

#include <kinopath/multiagent/detail/low_level/constraint.hpp>
#include <kinopath/multiagent/detail/solver_context.hpp>

namespace kinopath::detail::mapf {

template <class = void>
class BasicMdd {
 public:
  /// There must be such a path. If the budget is cut short, the MDD is unfinished and must not be read.
  BasicMdd(SolverContext& context, Agent agent, Time cost, const Constraints& constraints = {}) : levels_(cost + 1) {
    std::vector<Time> marks(context.fleet.network.size());
    grow_forward(context, agent, constraints, marks);
    if (!context.was_cut_short()) prune_backward(context.fleet.network, constraints, marks);
  }

  [[nodiscard]] Time cost() const { return count_of(levels_) - 1; }
  [[nodiscard]] std::span<const Vertex> level(Time time) const { return levels_[std::min(time, cost())]; }
  [[nodiscard]] bool holds(Vertex vertex, Time time) const {
    const auto vertices = level(time);
    return std::binary_search(vertices.begin(), vertices.end(), vertex);
  }

  /// True only if every path in it breaks one of these further constraints, so that they raise the agent's cost.
  [[nodiscard]] bool is_cut_by(const Network& network, const Constraints& constraints) const {
    Time first = forever;
    Time last = 0;
    for (const Constraint& constraint : constraints) {
      if (constraint.kind == Constraint::Kind::length) return constraint.covers(cost());
      if (constraint.kind == Constraint::Kind::vertex && constraint.vertex == level(cost())[0] &&
          constraint.last >= cost())
        return true;
      for (Time time = std::max(constraint.first, 1U); time <= std::min(constraint.last, cost()); ++time) {
        if (!holds(constraint.vertex, time)) continue;
        first = std::min(first, time);
        last = std::max(last, time);
      }
    }
    return first <= last && !has_way_through(network, constraints, first, last);
  }

 private:
  /// Adds each vertex that can be reached in time, and from which the goal is near enough.
  void grow_forward(SolverContext& context, Agent agent, const Constraints& constraints, std::vector<Time>& marks) {
    const Network& network = context.fleet.network;
    const Distances& distances = context.distances(context.fleet.goals[agent]);
    const Time end = cost();
    levels_[0] = {context.fleet.starts[agent]};
    for (Time time = 1; time <= end; ++time) {
      for (const Vertex from : levels_[time - 1]) {
        if (!context.next_work()) return;
        for (const Vertex to : network.steps(from)) {
          if (marks[to] == time || time + distances[to] > end || !allows(constraints, from, to, time)) continue;
          marks[to] = time;
          levels_[time].push_back(to);
        }
      }
    }
  }

  /// Drops each vertex from which the constraints leave no step to the next level.
  void prune_backward(const Network& network, const Constraints& constraints, std::vector<Time>& marks) {
    for (Time time = cost(); time > 0; --time) {
      const Time mark = forever + time;  // Unlike any of the forward pass.
      std::sort(levels_[time].begin(), levels_[time].end());
      for (const Vertex vertex : levels_[time]) marks[vertex] = mark;
      std::erase_if(levels_[time - 1], [&](Vertex from) {
        const auto steps = network.steps(from);
        return std::none_of(steps.begin(), steps.end(),
                            [&](Vertex to) { return marks[to] == mark && allows(constraints, from, to, time); });
      });
    }
  }

  /// Whether some path keeps the constraints from step `first` to step `last`.
  [[nodiscard]] bool has_way_through(const Network& network, const Constraints& constraints, Time first,
                                     Time last) const {
    std::vector<Vertex> alive = levels_[first - 1];
    std::vector<Vertex> next;
    for (Time time = first; time <= last && !alive.empty(); ++time, alive.swap(next)) {
      next.clear();
      for (const Vertex from : alive) {
        for (const Vertex to : network.steps(from)) {
          if (holds(to, time) && allows(constraints, from, to, time)) next.push_back(to);
        }
      }
      std::sort(next.begin(), next.end());
      next.erase(std::unique(next.begin(), next.end()), next.end());
    }
    return !alive.empty();
  }

  std::vector<std::vector<Vertex>> levels_;
};

using Mdd = BasicMdd<>;

}  // namespace kinopath::detail::mapf
