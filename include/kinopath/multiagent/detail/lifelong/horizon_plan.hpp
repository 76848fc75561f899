#pragma once

// The next few steps of every agent, as in rolling-horizon collision resolution (Li and others, 2021), and the search
// in space and time for those of one agent.
//
// A path costs its delay: by how much each step falls short of bringing the agent a plain step nearer to its goal. That
// is the reduced cost of A*, so Dijkstra's order on it needs no heuristic. From its goal on, an agent is idle.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include <kinopath/multiagent/detail/lifelong/cost_to_go.hpp>
#include <kinopath/search/detail/radix_queue.hpp>

namespace kinopath::detail::mapf {

inline constexpr Time longest_horizon = 63;  ///< So that a word has a bit for each step.

/// Where one agent is bound.
struct Destination {
  Vertex goal = no_id;
  const CostToGo* table = nullptr;  ///< Null if it is idle.

  /// `out_of_reach` for a step after which the goal is.
  [[nodiscard]] TravelCost delay_of(Vertex from, Vertex to) const {
    constexpr TravelCost most_delay = 4 * plain_step;  // Or a step out of a lane would seem worse than any wait.
    const TravelCost before = table->at(from);
    const TravelCost after = table->at(to);
    if (after == out_of_reach) return out_of_reach;
    const TravelCost delay = std::max(after + plain_step, before) - before;
    return std::min(delay, most_delay);
  }

  /// So that an idle agent moves only to make way.
  [[nodiscard]] static TravelCost idle_delay_of(Vertex from, Vertex to) { return from == to ? 0 : 1; }

  [[nodiscard]] TravelCost delay_along(std::span<const Vertex> path) const {
    TravelCost total = 0;
    bool is_idle = table == nullptr;
    for (std::size_t i = 1; i < path.size(); ++i) {
      total += is_idle ? idle_delay_of(path[i - 1], path[i]) : delay_of(path[i - 1], path[i]);
      is_idle = is_idle || path[i] == goal;
    }
    return total;
  }
};

/// Paths of one length with no conflicts, and who is at each vertex at each of their steps.
template <class = void>
class HorizonPlan {
 public:
  /// All stay where they are, and none is entered.
  HorizonPlan(std::size_t vertices, const std::vector<Vertex>& places, Time horizon)
      : length_{horizon + std::size_t{1}}, occupants_(vertices * length_, no_id) {
    for (const Vertex place : places) paths_.insert(paths_.end(), length_, place);
  }

  [[nodiscard]] Time horizon() const { return static_cast<Time>(length_ - 1); }

  /// It may be changed only while it is lifted.
  [[nodiscard]] std::span<Vertex> path(Agent agent) { return {paths_.data() + agent * length_, length_}; }
  [[nodiscard]] std::span<const Vertex> path(Agent agent) const { return {paths_.data() + agent * length_, length_}; }

  [[nodiscard]] Agent occupant(Vertex vertex, Time time) const { return occupants_[vertex * length_ + time]; }

  /// Who would be in conflict with a step that ends at `time`, or `no_id`.
  [[nodiscard]] Agent blocker(Vertex from, Vertex to, Time time) const {
    if (const Agent there = occupant(to, time); there != no_id) return there;
    const Agent leaving = occupant(to, time - 1);
    return leaving != no_id && leaving == occupant(from, time) ? leaving : no_id;
  }

  void enter(Agent agent) { mark(agent, agent); }
  void lift(Agent agent) { mark(agent, no_id); }

 private:
  void mark(Agent agent, Agent occupant) {
    for (std::size_t time = 0; const Vertex vertex : path(agent)) occupants_[vertex * length_ + time++] = occupant;
  }

  std::size_t length_;
  std::vector<Vertex> paths_;
  std::vector<Agent> occupants_;
};

template <class = void>
class HorizonSearch {
 public:
  HorizonSearch(const Network& network, Random& random)
      : network_{&network}, random_{&random}, closed_(network.size()) {}

  /// Gives a lifted agent the path of least delay round the others, if that is at most `limit`. Returns the delay.
  [[nodiscard]] std::optional<TravelCost> replan(HorizonPlan<>& plan, Agent agent, const Destination& destination,
                                                 TravelCost limit) {
    const std::span<Vertex> path = plan.path(agent);
    labels_.assign(1, {path[0], no_id, 0, 0, destination.table == nullptr});
    open_.clear();
    open_.push(0, 0);
    std::optional<TravelCost> delay;
    while (!open_.empty() && !delay) {
      const std::uint32_t id = open_.pop();
      if (labels_[id].time < plan.horizon()) {
        expand(id, plan, destination, limit);
        continue;
      }
      for (std::uint32_t at = id; at != no_id; at = labels_[at].parent) path[labels_[at].time] = labels_[at].vertex;
      delay = labels_[id].delay;
    }
    for (const Label& label : labels_) closed_[label.vertex] = {};
    return delay;
  }

 private:
  struct Label {
    Vertex vertex;
    std::uint32_t parent;
    TravelCost delay;
    std::uint8_t time;
    bool is_idle;
  };

  /// A bit for each step at which a vertex has been expanded.
  struct Closed {
    std::uint64_t busy = 0;
    std::uint64_t idle = 0;
  };

  [[nodiscard]] std::uint64_t& closed_steps(Vertex vertex, bool is_idle) {
    return is_idle ? closed_[vertex].idle : closed_[vertex].busy;
  }

  /// Equal delays leave the queue last in, first out, so the steps begin at a random one to vary the paths.
  void expand(std::uint32_t id, const HorizonPlan<>& plan, const Destination& destination, TravelCost limit) {
    const Label label = labels_[id];
    std::uint64_t& closed = closed_steps(label.vertex, label.is_idle);
    if ((closed >> label.time & 1U) != 0) return;
    closed |= std::uint64_t{1} << label.time;

    const auto time = static_cast<std::uint8_t>(label.time + 1);
    const auto steps = network_->steps(label.vertex);
    std::size_t index = (random_->bits() >> 32U) * steps.size() >> 32U;
    for (std::size_t count = 0; count < steps.size(); ++count) {
      if (++index == steps.size()) index = 0;
      const Vertex next = steps[index];
      const TravelCost delay = label.delay + (label.is_idle ? Destination::idle_delay_of(label.vertex, next)
                                                            : destination.delay_of(label.vertex, next));
      const bool is_idle = label.is_idle || next == destination.goal;
      if (delay > limit || (closed_steps(next, is_idle) >> time & 1U) != 0) continue;
      if (plan.blocker(label.vertex, next, time) != no_id) continue;
      open_.push(delay, count_of(labels_));
      labels_.push_back({next, id, delay, time, is_idle});
    }
  }

  const Network* network_;
  Random* random_;
  std::vector<Label> labels_;
  std::vector<Closed> closed_;
  RadixQueue<TravelCost> open_;
};

}  // namespace kinopath::detail::mapf
