#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include <kinopath/multiagent/detail/pibt.hpp>

namespace kinopath::detail::mapf {

/// LaCAM (Okumura, 2023): a depth-first search over the places of all agents, which makes one successor at a time. Each
/// time that it comes back to a state it fixes the moves of more agents, so in the end it tries them all.
class Lacam {
 public:
  explicit Lacam(Job& job) : job_{&job}, pibt_{job} { restart(); }

  /// The guides must outlive their use. With none, agents go by their distances.
  void follow(const std::vector<Distances>& guides) { pibt_.follow(guides); }

  /// One more successor. True when the search is over: it has found `walks`, or told the job that there is no plan.
  [[nodiscard]] bool step() {
    if (stack_.empty()) return job_->has_no_plan = true;
    auto& [places, state] = *stack_.back();
    if (places == job_->fleet.goals) return true;
    std::vector<Agent> order = job_->all_agents();
    std::ranges::sort(order, std::greater{}, [&, &away = state.away](Agent agent) {
      return std::uint64_t{away[agent]} << 48U | std::uint64_t{job_->shortest[agent]} << 28U | agent;
    });
    const auto fixed = moves_numbered(state.tries++, places, order);
    if (!fixed) {
      stack_.pop_back();
    } else if (auto next = pibt_.step(places, order, *fixed); !next.empty()) {
      reach(std::move(next));
    }
    job_->work += order.size();
    return false;
  }

  [[nodiscard]] Walks walks() const {
    Walks all(job_->fleet.agents());
    for (const Entry* entry = stack_.back(); entry != nullptr; entry = entry->second.parent) {
      for (Agent agent = 0; agent < all.size(); ++agent) all[agent].push_back(entry->first[agent]);
    }
    for (Walk& walk : all) {
      std::ranges::reverse(walk);
      trim(walk);
    }
    return all;
  }

  void restart() {
    states_.clear();
    stack_ = {&*states_.try_emplace(job_->fleet.starts).first};
    stack_[0]->second.away.resize(job_->fleet.agents());
  }

 private:
  struct State;
  using Entry = std::pair<const std::vector<Vertex>, State>;

  struct State {
    const Entry* parent = nullptr;
    std::vector<std::uint16_t> away;  ///< For how long each agent has been off its goal, which is its priority.
    std::uint64_t tries = 0;
  };

  /// Counts through no fixed move, every move of the first agent, every pair of moves of the first two, and so on.
  [[nodiscard]] std::optional<std::vector<Vertex>> moves_numbered(std::uint64_t number,
                                                                  const std::vector<Vertex>& places,
                                                                  const std::vector<Agent>& order) const {
    std::vector<Vertex> fixed;
    for (; number > 0; number /= job_->fleet.network.steps(places[order[fixed.size() - 1]]).size()) {
      if (fixed.size() == order.size()) return std::nullopt;
      const auto steps = job_->fleet.network.steps(places[order[fixed.size()]]);
      fixed.push_back(steps[--number % steps.size()]);
    }
    return fixed;
  }

  void reach(std::vector<Vertex> places) {
    const auto& goals = job_->fleet.goals;
    for (Agent agent = 0; agent < goals.size() && !job_->fleet.is_two_way; ++agent) {
      if (job_->distances(goals[agent])[places[agent]] == unreachable) return;
    }
    const auto [entry, is_new] = states_.try_emplace(std::move(places));
    if (is_new) {
      entry->second = {stack_.back(), stack_.back()->second.away};
      for (Agent agent = 0; auto& away : entry->second.away) {
        away = entry->first[agent] == goals[agent] ? std::uint16_t{0} : static_cast<std::uint16_t>(away + 1);
        ++agent;
      }
    }
    stack_.push_back(&*entry);
    constexpr std::size_t most_bytes = 200'000'000;
    if (states_.size() * (6 * goals.size() + 160) > most_bytes) restart();
  }

  Job* job_;
  Pibt pibt_;
  std::map<std::vector<Vertex>, State> states_;
  std::vector<Entry*> stack_;
};

}  // namespace kinopath::detail::mapf
