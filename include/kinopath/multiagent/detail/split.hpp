#pragma once

#include <array>
#include <cstdint>

#include <kinopath/multiagent/detail/diagram.hpp>

namespace kinopath::detail::mapf {

/// A way to branch on a conflict: bans for two agents, such that a plan with no conflicts keeps one set or the other.
struct Split {
  enum class Kind : std::uint8_t { plain, mutex, rectangle, corridor, target };

  Kind kind;
  std::array<Agent, 2> agents;
  std::array<Bans, 2> bans;
  int rises = 0;  ///< In how many of the two branches the cost must rise.
};

/// One of the two agents in a conflict.
struct Party {
  Agent agent;
  const Walk* walk;
  const Bans* bans;
  const Diagram* diagram = nullptr;
};

using Parties = std::array<Party, 2>;

}  // namespace kinopath::detail::mapf
