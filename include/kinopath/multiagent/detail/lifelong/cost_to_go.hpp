#pragma once

// What it costs to come to a vertex through the traffic, by traffic flow optimisation (after Chen, Harabor, Li and
// Stuckey, 2024): a step pays a toll for the routes that come the other way, and for those that share its end.
//
// Invariant: the tolls count each agent's latest route. The paper's tolls are counts of routes. Ours are rates, in
// agents a step, so that they estimate a delay and vanish in light traffic.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include <kinopath/multiagent/detail/lifelong/road_layout.hpp>

namespace kinopath::detail::mapf {

using TravelCost = std::uint32_t;

inline constexpr TravelCost plain_step = 16;  ///< Above 1, so that whole numbers can hold the tolls.
inline constexpr TravelCost out_of_reach = TravelCost{1} << 30U;

/// The cost from each vertex to one target. It holds only the run of vertices that its search came to.
struct CostToGo {
  Vertex first = 0;
  std::vector<TravelCost> costs{};
  TravelCost beyond = 0;  ///< For the others: a lower bound, or `out_of_reach`.

  [[nodiscard]] TravelCost at(Vertex vertex) const {
    const std::size_t index = vertex - first;
    return index < costs.size() ? costs[index] : beyond;
  }
};

template <class = void>
class TrafficMap {
 public:
  explicit TrafficMap(const RoadLayout<>& roads)
      : roads_{&roads},
        oncoming_(roads.back.edge_count()),
        loads_(roads.back.size()),
        is_closed_(roads.back.size()),
        labels_(roads.back.size(), out_of_reach),
        buckets_(bucket_count) {}

  void add(const Path& route) { count(route, 1); }
  void remove(const Path& route) { count(route, -1); }

  /// A route passes a closed vertex only if it has no other way.
  void set_closed(Vertex vertex, bool is_closed) { is_closed_[vertex] = is_closed; }

  /// Dijkstra's search from the target. It ends a little beyond `source`, unless that is `no_id`. No edge costs less
  /// than a plain step, so buckets of that width need no order within them (Dinitz, 1978).
  [[nodiscard]] CostToGo costs_to(Vertex target, Vertex source) {
    constexpr TravelCost margin = 12 * plain_step;  // Room for the agent to be pushed back, or to go round.
    TravelCost limit = out_of_reach;
    reached_.clear();
    lower_label(target, 0);
    for (TravelCost steps = 0; waiting_ > 0; ++steps) {
      std::vector<Vertex>& bucket = buckets_[steps % bucket_count];
      for (const Vertex to : bucket) {
        if (labels_[to] / plain_step != steps || labels_[to] >= limit) continue;
        if (to == source && !roads_->has_traps) limit = labels_[to] + margin;
        relax_edges_into(to);
      }
      waiting_ -= bucket.size();
      bucket.clear();
    }
    return take_labels(limit);
  }

  /// Whether a route enters a closed vertex.
  [[nodiscard]] bool is_closed(const Path& route) const {
    return std::any_of(route.begin() + 1, route.end(), [&](Vertex vertex) { return is_closed_[vertex]; });
  }

  /// The cheapest way down a table, at today's tolls.
  [[nodiscard]] Path route_from(Vertex source, const CostToGo& table) const {
    Path route{source};
    for (Vertex at = source; table.at(at) > 0;) {
      Vertex best = no_id;
      TravelCost least = ~TravelCost{0};
      for (const Vertex next : roads_->network.neighbours(at)) {
        if (table.at(next) >= table.at(at)) continue;
        const TravelCost cost = table.at(next) + entry_cost(next) + contraflow_toll(roads_->back.edge(next, at));
        if (cost < least) best = next;
        least = std::min(least, cost);
      }
      if (best == no_id) break;
      at = route.emplace_back(best);
    }
    return route;
  }

 private:
  static constexpr TravelCost most_toll = 64;       // In steps.
  static constexpr TravelCost closed_steps = 1900;  // To enter a closed vertex.
  static constexpr TravelCost bucket_count = 2048;  // In a ring, which must span the dearest edge.
  static_assert(closed_steps + most_toll + 1 < bucket_count);

  void count(const Path& route, int change) {
    constexpr int corridor_factor = 4;  // Two that meet where neither can step aside lose so much more.
    if (route.size() < 2) return;
    for (std::size_t i = 1; i < route.size(); ++i) {
      const Vertex from = route[i - 1];
      const Vertex to = route[i];
      loads_[to] += change;
      const std::uint32_t opposite = roads_->back.edge(from, to);
      if (opposite == roads_->back.first_edge(from + 1)) continue;  // The edge is one-way.
      const bool is_narrow = roads_->is_corridor(from) || roads_->is_corridor(to);
      oncoming_[opposite] += is_narrow ? corridor_factor * change : change;
    }
    routes_ += change;
    steps_ += change * static_cast<std::int64_t>(cost_of(route));
    constexpr std::int64_t few_steps = 100;  // Added, so that a few short routes do not pass for heavy traffic.
    rate_of_route_ = static_cast<float>(routes_) / static_cast<float>(steps_ + few_steps);
  }

  [[nodiscard]] static TravelCost toll_of(float steps) {
    return static_cast<TravelCost>(std::min(steps, float{most_toll}) * plain_step);
  }

  [[nodiscard]] TravelCost entry_cost(Vertex vertex) const {
    constexpr float crowding_delay = 2;  // In steps, at a vertex that is entered in every step.
    if (is_closed_[vertex]) return closed_steps * plain_step;
    const float rate = rate_of_route_ * static_cast<float>(loads_[vertex]);
    return plain_step + toll_of(crowding_delay * rate * rate);
  }

  [[nodiscard]] TravelCost contraflow_toll(std::uint32_t back_edge) const {
    constexpr float meeting_delay = 1.5;  // In steps, for each agent that is met head on.
    return toll_of(meeting_delay * rate_of_route_ * static_cast<float>(oncoming_[back_edge]));
  }

  void relax_edges_into(Vertex to) {
    const TravelCost base = labels_[to] + entry_cost(to);
    for (std::uint32_t edge = roads_->back.first_edge(to); const Vertex from : roads_->back.neighbours(to)) {
      const std::uint32_t back_edge = edge++;
      if (base >= labels_[from]) continue;
      if (const TravelCost cost = base + contraflow_toll(back_edge); cost < labels_[from]) lower_label(from, cost);
    }
  }

  void lower_label(Vertex vertex, TravelCost cost) {
    const TravelCost old = std::exchange(labels_[vertex], cost);
    if (old == out_of_reach) reached_.push_back(vertex);
    if (old / plain_step == cost / plain_step) return;
    buckets_[cost / plain_step % bucket_count].push_back(vertex);
    ++waiting_;
  }

  [[nodiscard]] CostToGo take_labels(TravelCost limit) {
    const auto [least, greatest] = std::minmax_element(reached_.begin(), reached_.end());
    CostToGo table{*least, std::vector<TravelCost>(*greatest - *least + 1, limit), limit};
    for (const Vertex vertex : reached_) {
      table.costs[vertex - table.first] = std::min(labels_[vertex], limit);
      labels_[vertex] = out_of_reach;
    }
    return table;
  }

  const RoadLayout<>* roads_;
  std::vector<int> oncoming_;  ///< For each edge, by its number in `back`: the routes that come the other way.
  std::vector<int> loads_;     ///< For each vertex, the routes that enter it.
  std::vector<bool> is_closed_;
  std::int64_t routes_ = 0;
  std::int64_t steps_ = 0;
  float rate_of_route_ = 0;  ///< How often in a step a route stands for an agent that passes: 1 over the mean length.
  std::vector<TravelCost> labels_;
  std::vector<Vertex> reached_;
  std::vector<std::vector<Vertex>> buckets_;
  std::size_t waiting_ = 0;  ///< In all the buckets.
};

}  // namespace kinopath::detail::mapf
