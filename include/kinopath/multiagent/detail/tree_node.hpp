#pragma once

// What a node of a conflict-based search holds, most of which it shares with others.

#include <cstddef>
#include <map>
#include <memory>
#include <utility>
#include <vector>

#include <kinopath/multiagent/detail/reservations.hpp>
#include <kinopath/multiagent/detail/split.hpp>

namespace kinopath::detail::mapf {

/// The bans of one agent, kept once however many nodes share them, and what follows from them alone.
struct Rules {
  Agent agent = 0;
  Bans bans;
  std::unique_ptr<Diagram> diagram;
  std::map<const Rules*, Time> rises;  ///< By how much this agent and another must raise their costs to pass.
};

class RuleBook {
 public:
  /// Time is set aside to free each, with the course and the node that it brings: a tenth of a search for few agents.
  [[nodiscard]] Rules* find(Job& job, Agent agent, Bans bans) {
    constexpr double seconds_to_free = 7e-7;
    const auto [entry, is_new] = all_.try_emplace({agent, bans});
    Rules& rules = entry->second;
    if (is_new) {
      rules.agent = agent;
      rules.bans = std::move(bans);
      job.set_aside(seconds_to_free);
    }
    return &rules;
  }

  [[nodiscard]] const Diagram* diagram(Job& job, Rules& rules, Time cost) {
    if (!rules.diagram) {
      rules.diagram = std::make_unique<Diagram>(job, rules.agent, cost, rules.bans);
      levels_ += cost;
    }
    return rules.diagram.get();
  }

  /// Drops the diagrams if they have grown many. None may be in use.
  void tidy() {
    if (levels_ < 500'000) return;
    for (auto& entry : all_) entry.second.diagram.reset();
    levels_ = 0;
  }

 private:
  std::map<std::pair<Agent, Bans>, Rules> all_;
  std::size_t levels_ = 0;
};

struct Course {
  Rules* rules;
  Walk walk;
  Time bound;  ///< No walk under the rules costs less.
};

struct TreeNode {
  struct Conflict {
    Clash clash;
    std::shared_ptr<const Split> split{};
  };

  std::vector<std::shared_ptr<const Course>> courses;  ///< By agent. Null for one that takes no part.
  std::vector<Conflict> conflicts;
  Time cost = 0;
  Time own_bound = 0;  ///< From the courses alone.
  Time bound = 0;
  bool is_estimated = false;

  [[nodiscard]] Walks walks() const {
    Walks all;
    for (const auto& course : courses) all.push_back(course->walk);
    return all;
  }
};

}  // namespace kinopath::detail::mapf
