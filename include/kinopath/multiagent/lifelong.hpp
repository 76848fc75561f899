#pragma once

// Lifelong multi-agent path finding (MAPF): a fleet whose goals keep coming, planned one step at a time. Moves obey the
// rules of `problem.hpp`.

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/multiagent/detail/lifelong/lifelong_planner.hpp>
#include <kinopath/multiagent/detail/place_names.hpp>

namespace kinopath {

/// What a `LifelongFleet` takes.
struct LifelongOptions {
  int horizon = 12;  ///< How many steps it plans ahead, from 1 to 63.
  std::uint64_t seed = default_seed;
  std::vector<int> priorities{};  ///< Empty, or one for each agent. The larger goes first.
};

/// What an agent of a `LifelongFleet` is doing.
enum class AgentState : std::uint8_t {
  idle,        ///< It has no goal, and moves only to make way.
  travelling,  ///< It is on the way to its goal.
  arrived,     ///< The last step has left it at its goal. Unless it gets another, it is idle from the next step on.
  stopped,     ///< It stays where it is until it is resumed.
  obstructed,  ///< Every way to its goal passes an agent that is stopped. It waits near that one.
  stranded,    ///< The graph has no way to its goal. It behaves as if it were idle.
};

/// A fleet in service on a finite graph. Give agents their goals, and call `step` for each next move. Goals may be
/// shared, and may change at any time. Its memory does not grow with the steps. Every member that takes an agent throws
/// `InputError` if there is no such agent.
template <Graph G>
class LifelongFleet {
 public:
  using Node = G::Node;

  /// It keeps the graph. The agents are numbered from 0, and are idle.
  /// @throws InputError, naming the agents, if two have one start or one is on a blocked cell, and if an option is out
  /// of range.
  LifelongFleet(G graph, const std::vector<Node>& starts, const LifelongOptions& options = {})
      : graph_{std::make_unique<const G>(std::move(graph))}, numbering_{*graph_}, is_goal_unknown_(starts.size()) {
    if (options.horizon < 1 || std::cmp_greater(options.horizon, detail::mapf::longest_horizon))
      detail::refuse("horizon", "from 1 to 63", options.horizon);
    if (!options.priorities.empty()) detail::require_size(options.priorities.size(), starts.size(), "priorities");
    detail::mapf::Network network;
    std::vector<Vertex> places;
    for (const Node& start : starts) {
      places.push_back(numbering_.vertex_of(start));
      detail::mapf::require_passable(*graph_, start, places.size() - 1, "start");
      numbering_.explore(network);
    }
    detail::mapf::require_distinct(*graph_, numbering_.nodes(), places, "start");
    planner_ = std::make_unique<detail::mapf::LifelongPlanner<>>(
        std::move(network), std::move(places), static_cast<detail::mapf::Time>(options.horizon), options.seed);
    for (std::size_t agent = 0; agent < options.priorities.size(); ++agent)
      set_priority(agent, options.priorities[agent]);
  }

  [[nodiscard]] std::size_t agents() const { return planner_->agents(); }

  /// It replaces any other. An agent that is there already arrives by being there after a step.
  /// @throws InputError if the goal is a blocked cell, or is out of the range of a dense graph.
  void set_goal(std::size_t agent, const Node& goal) {
    const Agent own = checked(agent);
    const Vertex vertex = numbering_.find(goal);
    detail::mapf::require_passable(*graph_, goal, agent, "goal");
    planner_->set_goal(own, vertex);
    is_goal_unknown_[agent] = vertex == detail::no_id;
  }

  /// Makes an agent idle.
  void clear_goal(std::size_t agent) {
    planner_->set_goal(checked(agent), detail::no_id);
    is_goal_unknown_[agent] = false;
  }

  /// Where agents meet, the one with the larger priority goes first, unless the other is stuck or is leaving a dead
  /// end. The default is 0.
  void set_priority(std::size_t agent, int priority) { planner_->set_priority(checked(agent), priority); }

  /// For a robot that has broken down, or is loading. It keeps its goal, and the others are planned round it.
  void stop(std::size_t agent) { planner_->set_stopped(checked(agent), true); }
  void resume(std::size_t agent) { planner_->set_stopped(checked(agent), false); }

  /// Plans one step, and returns where each agent is to be after it. It takes those moves as made, unless it is then
  /// told otherwise. However small the budget, they have no conflicts. An iteration is one repair of the plan; the
  /// default is 2,000.
  std::vector<Node> step(const Budget& budget = {}) {
    statistics_ = planner_->step(budget);
    return positions();
  }

  /// Takes back the last move of robots that have not made it, and of those that were to follow them and so must wait.
  void report_late(const std::vector<std::size_t>& late) {
    std::vector<Agent> own;
    own.reserve(late.size());
    for (const std::size_t agent : late) own.push_back(checked(agent));
    move_to(planner_->places_without_moves_of(own));
  }

  /// Says where all the robots really are.
  /// @throws InputError, and changes nothing, if two are at one node, or one is where no start leads.
  void set_positions(const std::vector<Node>& nodes) {
    detail::require_size(nodes.size(), agents(), "positions");
    std::vector<Vertex> places;
    for (const Node& node : nodes) {
      if (numbering_.find(node) == detail::no_id) {
        throw InputError{"agent " + std::to_string(places.size()) + " is at " +
                         detail::mapf::name_of(node, detail::mapf::cell_in(*graph_, node)) + ", where no start leads"};
      }
      places.push_back(numbering_.find(node));
    }
    move_to(places);
  }

  [[nodiscard]] std::vector<Node> positions() const {
    std::vector<Node> nodes;
    nodes.reserve(agents());
    for (const Vertex place : planner_->places()) nodes.push_back(numbering_.nodes()[place]);
    return nodes;
  }

  /// The agents that the last step has left at their goals, and that have had no new goal since.
  [[nodiscard]] std::vector<std::size_t> arrivals() const {
    std::vector<std::size_t> arrived;
    for (Agent agent = 0; agent < planner_->agents(); ++agent) {
      if (planner_->has_arrived(agent)) arrived.push_back(agent);
    }
    return arrived;
  }

  /// That an agent is obstructed or stranded may show only after a step.
  [[nodiscard]] AgentState state(std::size_t agent) const {
    const Agent own = checked(agent);
    const auto& guidance = planner_->guidance();
    if (planner_->has_arrived(own)) return AgentState::arrived;
    if (planner_->is_stopped(own)) return AgentState::stopped;
    if (is_goal_unknown_[agent] || guidance.is_stranded(own)) return AgentState::stranded;
    if (guidance.goal(own) == detail::no_id) return AgentState::idle;
    return guidance.is_obstructed(own) ? AgentState::obstructed : AgentState::travelling;
  }

  /// For how many steps an agent has come no nearer to its goal. It keeps growing for one that is stuck.
  [[nodiscard]] std::size_t steps_stalled(std::size_t agent) const { return planner_->steps_stalled(checked(agent)); }

  /// Of the last step.
  [[nodiscard]] const Statistics& statistics() const { return statistics_; }

 private:
  using Agent = detail::mapf::Agent;
  using Vertex = detail::mapf::Vertex;

  [[nodiscard]] Agent checked(std::size_t agent) const {
    if (agent < agents()) return static_cast<Agent>(agent);
    throw InputError{"agent " + std::to_string(agent) + " is out of range: the fleet has " + std::to_string(agents())};
  }

  void move_to(const std::vector<Vertex>& places) {
    detail::mapf::require_distinct(*graph_, numbering_.nodes(), places, "position");
    planner_->set_places(places);
  }

  // On the heap, since they are pointed to, and the fleet may be moved.
  std::unique_ptr<const G> graph_;
  std::unique_ptr<detail::mapf::LifelongPlanner<>> planner_;
  detail::mapf::Numbering<G> numbering_;
  std::vector<bool> is_goal_unknown_;  ///< No start leads to it, so it has no number.
  Statistics statistics_;
};

}  // namespace kinopath
