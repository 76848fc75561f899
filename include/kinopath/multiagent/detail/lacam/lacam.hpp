#pragma once

// LaCAM, lazy constraints addition search (Okumura, 2023): a depth-first search over configurations, which has PIBT
// make one successor at a time. Each time that it comes back to a configuration it constrains the moves of more agents.
//
// Invariant: a configuration is closed only when every joint move from it has been tried, so an empty stack proves that
// there is no plan. The paper keeps a tree of constraints in each node; ours keeps a counter that numbers them. It
// starts again when its memory is full.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include <kinopath/multiagent/detail/lacam/pibt.hpp>
#include <kinopath/multiagent/detail/solver_context.hpp>

namespace kinopath::detail::mapf {

/// What PIBT asks of agents that each have one goal, and a table of distances to it.
struct FixedGoals {
  static constexpr std::uint32_t no_way = unreachable;
  static constexpr bool are_goals_final = true;

  const Vertex* goals;
  std::vector<const std::uint16_t*> tables{};

  [[nodiscard]] std::uint32_t cost(Agent agent, Vertex vertex) const { return tables[agent][vertex]; }
  [[nodiscard]] Vertex goal(Agent agent) const { return goals[agent]; }
  [[nodiscard]] static Vertex planned_move(Agent /*agent*/) { return no_id; }
};

template <class = void>
class Lacam {
 public:
  explicit Lacam(SolverContext& context)
      : context_{&context}, wishes_{context.fleet.goals.data()}, pibt_{context.fleet.network, wishes_, context.random} {
    follow({});
    restart();
  }
  Lacam(const Lacam&) = delete;
  Lacam& operator=(const Lacam&) = delete;

  /// The guides must outlive their use. With none, agents go by their distances.
  void follow(const std::vector<Distances>& guides) {
    wishes_.tables.clear();
    for (const Distances& guide : guides) wishes_.tables.push_back(guide.data());
    if (!guides.empty()) return;
    for (const Vertex goal : context_->fleet.goals) wishes_.tables.push_back(context_->distances(goal).data());
  }

  /// One more successor. True when the search is over: it has found `paths`, or concluded that there is no plan.
  [[nodiscard]] bool step() {
    if (open_.empty()) {
      context_->conclude_no_plan();
      return true;
    }
    auto& [configuration, node] = *open_.back();
    if (node.tries == 0) note_who_is_left(configuration);
    if (configuration == context_->fleet.goals) return true;

    const std::vector<Agent> order = agents_by_priority(node);
    const auto constraints = nth_constraints(node.tries++, configuration, order);
    if (!constraints) {
      open_.pop_back();
    } else if (auto successor = pibt_.step(configuration, order, *constraints)) {
      push(std::move(*successor));
    }
    context_->work += order.size();
    return false;
  }

  [[nodiscard]] Paths paths() const {
    Paths all(context_->fleet.agents());
    for (const Entry* entry = open_.back(); entry != nullptr; entry = entry->second.parent) {
      for (Agent agent = 0; agent < all.size(); ++agent) all[agent].push_back(entry->first[agent]);
    }
    for (Path& path : all) {
      std::reverse(path.begin(), path.end());
      trim(path);
    }
    return all;
  }

  void restart() {
    explored_.clear();
    open_ = {&*explored_.try_emplace(context_->fleet.starts).first};
    // An agent starts as far ahead of the others as its priority is, and keeps that lead until it comes to its goal.
    constexpr std::uint32_t most_lead = 30'000;
    for (const std::uint32_t rank : context_->ranks)
      open_[0]->second.steps_off_goal.push_back(static_cast<std::uint16_t>(most_lead - std::min(rank, most_lead)));
  }

 private:
  struct Node;
  using Entry = std::pair<const Configuration, Node>;

  struct Node {
    const Entry* parent = nullptr;
    std::vector<std::uint16_t> steps_off_goal;  ///< For each agent, since it was last there.
    std::uint64_t tries = 0;
  };

  /// For the message if there is no plan: the fewest agents yet that are off their goals, and those in their way.
  void note_who_is_left(const Configuration& configuration) {
    constexpr std::size_t few = 16;  // For more, it does not look who is in their way.
    if (context_->best) return;
    const std::vector<Vertex>& goals = context_->fleet.goals;
    std::vector<Agent> left;
    for (Agent agent = 0; agent < goals.size(); ++agent) {
      if (configuration[agent] != goals[agent]) left.push_back(agent);
    }
    if (left.size() >= fewest_left_) return;
    fewest_left_ = left.size();
    for (std::size_t i = 0; i < fewest_left_ && fewest_left_ <= few; ++i) {
      const Agent blocker = first_in_way_of(left[i], configuration);
      if (blocker != no_id && !contains(left, blocker)) left.push_back(blocker);
    }
    std::vector<Deadlock::Member> members;
    members.reserve(left.size());
    for (const Agent agent : left) members.push_back({agent, configuration[agent]});
    context_->note_jam(std::move(members));
  }

  /// On one of its shortest paths, or `no_id`.
  [[nodiscard]] Agent first_in_way_of(Agent agent, const Configuration& configuration) const {
    const Distances& distances = context_->distances(context_->fleet.goals[agent]);
    for (Vertex at = configuration[agent]; distances[at] > 0;) {
      const auto ways = context_->fleet.network.neighbours(at);
      const auto next =
          std::find_if(ways.begin(), ways.end(), [&](Vertex way) { return distances[way] < distances[at]; });
      if (next == ways.end()) break;
      at = *next;
      const auto there = std::find(configuration.begin(), configuration.end(), at);
      if (there != configuration.end()) return static_cast<Agent>(there - configuration.begin());
    }
    return no_id;
  }

  /// First those that have been longest off their goals, and then those with the farthest to go.
  [[nodiscard]] std::vector<Agent> agents_by_priority(const Node& node) const {
    constexpr unsigned agent_bits = 28;
    constexpr unsigned distance_bits = 20;
    const auto priority = [&](Agent agent) {
      return (std::uint64_t{node.steps_off_goal[agent]} << distance_bits | context_->shortest[agent]) << agent_bits |
             agent;
    };
    std::vector<Agent> order = context_->all_agents();
    std::sort(order.begin(), order.end(), [&](Agent a, Agent b) { return priority(a) > priority(b); });
    return order;
  }

  /// Where the first agents of `order` must go. It counts through no constraint, every move of the first agent, every
  /// pair of moves of the first two, and so on. Nothing when all are counted.
  [[nodiscard]] std::optional<std::vector<Vertex>> nth_constraints(std::uint64_t number,
                                                                   const Configuration& configuration,
                                                                   const std::vector<Agent>& order) const {
    std::vector<Vertex> moves;
    while (number > 0) {
      if (moves.size() == order.size()) return std::nullopt;
      const auto steps = context_->fleet.network.steps(configuration[order[moves.size()]]);
      --number;
      moves.push_back(steps[number % steps.size()]);
      number /= steps.size();
    }
    return moves;
  }

  /// Whether some agent has taken a one-way edge after which its goal is out of reach.
  [[nodiscard]] bool is_dead_end(const Configuration& configuration) const {
    if (context_->fleet.is_two_way) return false;
    for (Agent agent = 0; agent < configuration.size(); ++agent) {
      if (context_->distances(context_->fleet.goals[agent])[configuration[agent]] == unreachable) return true;
    }
    return false;
  }

  [[nodiscard]] Node child_of(const Entry& parent, const Configuration& configuration) const {
    Node child{&parent, parent.second.steps_off_goal};
    for (Agent agent = 0; agent < configuration.size(); ++agent) {
      ++child.steps_off_goal[agent];
      if (configuration[agent] == context_->fleet.goals[agent]) child.steps_off_goal[agent] = 0;
    }
    return child;
  }

  [[nodiscard]] bool is_memory_full() const {
    constexpr std::size_t most_bytes = 200'000'000;
    constexpr std::size_t bytes_per_agent = sizeof(Vertex) + sizeof(std::uint16_t);
    constexpr std::size_t bytes_per_node = 160;  // The map's entry, and what the allocator adds.
    return explored_.size() * (bytes_per_agent * context_->fleet.agents() + bytes_per_node) > most_bytes;
  }

  /// A configuration that is known already goes on top again.
  void push(Configuration configuration) {
    if (is_dead_end(configuration)) return;
    const auto [entry, is_new] = explored_.try_emplace(std::move(configuration));
    if (is_new) entry->second = child_of(*open_.back(), entry->first);
    open_.push_back(&*entry);
    if (is_memory_full()) restart();
  }

  SolverContext* context_;
  FixedGoals wishes_;
  Pibt<FixedGoals> pibt_;
  std::map<Configuration, Node> explored_;
  std::vector<Entry*> open_;
  std::size_t fewest_left_ = no_id;
};

}  // namespace kinopath::detail::mapf
