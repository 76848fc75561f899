#pragma once

// What a node of a conflict-based search holds, most of which it shares with others.

#include <cstddef>
#include <map>
#include <memory>
#include <utility>
#include <vector>

#include <kinopath/multiagent/detail/cbs/split.hpp>
#include <kinopath/multiagent/detail/low_level/reservation_table.hpp>

namespace kinopath::detail::mapf {

/// The constraints of one agent, kept once however many nodes share them, and what follows from them alone.
struct ConstraintSet {
  Agent agent = 0;
  Constraints constraints;
  std::unique_ptr<Mdd> mdd;
  /// Edges of the weighted dependency graph: by how much this agent and another must raise their costs to pass.
  std::map<const ConstraintSet*, Time> weights;
};

template <class = void>
class ConstraintSets {
 public:
  /// Time is set aside to free each, with the path and the node that it brings: a tenth of a search for few agents.
  [[nodiscard]] ConstraintSet* find(SolverContext& context, Agent agent, Constraints constraints) {
    constexpr double seconds_to_free = 7e-7;
    const auto [entry, is_new] = all_.try_emplace({agent, constraints});
    ConstraintSet& set = entry->second;
    if (is_new) {
      set.agent = agent;
      set.constraints = std::move(constraints);
      context.set_aside(seconds_to_free);
    }
    return &set;
  }

  [[nodiscard]] const Mdd* mdd(SolverContext& context, ConstraintSet& set, Time cost) {
    if (!set.mdd) {
      set.mdd = std::make_unique<Mdd>(context, set.agent, cost, set.constraints);
      levels_ += cost;
    }
    return set.mdd.get();
  }

  /// Drops the MDDs if they have grown many. None may be in use.
  void tidy() {
    constexpr std::size_t most_levels = 500'000;  // Some tens of megabytes.
    if (levels_ < most_levels) return;
    for (auto& entry : all_) entry.second.mdd.reset();
    levels_ = 0;
  }

 private:
  std::map<std::pair<Agent, Constraints>, ConstraintSet> all_;
  std::size_t levels_ = 0;
};

/// One agent's part of a node.
struct PlannedPath {
  ConstraintSet* set;
  Path path;
  Time bound;  ///< No path under the constraints costs less.
};

/// A conflict, with the way to branch on it once that has been found.
struct NodeConflict : Conflict {
  std::shared_ptr<const Split> split{};
};

struct TreeNode {
  std::vector<std::shared_ptr<const PlannedPath>> planned_paths;  ///< By agent. Null for one that takes no part.
  std::vector<NodeConflict> conflicts;
  Time cost = 0;
  Time own_bound = 0;  ///< From the paths alone.
  Time bound = 0;      ///< No plan below this node costs less.
  bool has_heuristic = false;

  [[nodiscard]] Paths paths() const {
    Paths all;
    for (const auto& planned : planned_paths) all.push_back(planned->path);
    return all;
  }
};

}  // namespace kinopath::detail::mapf
