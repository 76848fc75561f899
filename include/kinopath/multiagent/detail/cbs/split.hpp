#pragma once

#include <array>
#include <cstdint>

#include <kinopath/multiagent/detail/low_level/mdd.hpp>

namespace kinopath::detail::mapf {

/// In how many branches of a split the cost must rise: none, one or both (Boyarski and others, 2015).
enum class Cardinality : std::uint8_t { non_cardinal, semi_cardinal, cardinal };

/// A way to branch on a conflict: constraints for two agents, such that a plan with no conflicts keeps one set or the
/// other.
struct Split {
  enum class Kind : std::uint8_t {
    plain,
    mutex,
    rectangle,
    corridor,
    target
  };  ///< The later, the more it is preferred.

  Kind kind;
  std::array<Agent, 2> agents;
  std::array<Constraints, 2> constraints;
  Cardinality cardinality = Cardinality::non_cardinal;
};

/// One of the two agents in a conflict.
struct ConflictingAgent {
  Agent agent;
  const Path* path;
  const Constraints* constraints;
  const Mdd* mdd = nullptr;
};

using ConflictingAgents = std::array<ConflictingAgent, 2>;

/// Finds the cardinality, if the agents have MDDs.
template <class = void>
[[nodiscard]] Split classified(Split split, const Network& network, const ConflictingAgents& agents) {
  int dearer_branches = 0;
  for (const ConflictingAgent& member : agents) {
    const Constraints& constraints = split.constraints[member.agent == split.agents[0] ? 0 : 1];
    if (member.mdd != nullptr && member.mdd->is_cut_by(network, constraints)) ++dearer_branches;
  }
  split.cardinality = static_cast<Cardinality>(dearer_branches);
  return split;
}

/// Which way to go along a path from a conflict.
enum class Towards : std::uint8_t { start, goal };

/// Before step 0 it wraps round, to a step that no path has.
[[nodiscard]] inline Time one_step(Time time, Towards end) { return end == Towards::goal ? time + 1 : time - 1; }

}  // namespace kinopath::detail::mapf
