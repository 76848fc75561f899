#pragma once

// Each agent's goal, and its guide: the cost to go there through the traffic. The guides are renewed in turn, so the
// agents spread over the routes as these fill.
//
// In a large fleet on a large graph, a search for each agent would take too long and too much memory. There, an agent
// that is far from its goal shares the guide to the hub of the goal's district, and gets its own when it comes near.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include <kinopath/multiagent/detail/lifelong/cost_to_go.hpp>

namespace kinopath::detail::mapf {

template <class = void>
class Guidance {
 public:
  /// Up to so many agents times vertices, each agent has its own guide all the way. They then take at most 32 MB.
  static constexpr std::size_t default_most_entries = std::size_t{1} << 23U;

  Guidance(const RoadLayout<>& roads, std::size_t agents, Time horizon, std::size_t most_entries)
      : roads_{&roads}, horizon_{horizon}, traffic_{roads}, guides_(agents) {
    if (agents > roads.hubs.size() && agents * roads.network.size() > most_entries) hubs_.resize(roads.hubs.size());
  }

  /// `no_id` for none.
  void set_goal(Agent agent, Vertex goal) {
    traffic_.remove(guides_[agent].route);
    guides_[agent] = {.goal = goal};
  }

  [[nodiscard]] Vertex goal(Agent agent) const { return guides_[agent].goal; }

  /// Null for an agent that has no goal, no way to it, or no guide yet.
  [[nodiscard]] const CostToGo* table(Agent agent) const { return guides_[agent].table; }

  /// Whether a search has shown that the goal is out of reach.
  [[nodiscard]] bool is_stranded(Agent agent) const { return guides_[agent].is_stranded; }

  /// Whether every route to the goal passes a closed vertex.
  [[nodiscard]] bool is_obstructed(Agent agent) const { return guides_[agent].is_obstructed; }

  void set_closed(Vertex vertex, bool is_closed) {
    traffic_.set_closed(vertex, is_closed);
    ++closures_;
  }

  [[nodiscard]] bool has_own_table(Agent agent) const { return guides_[agent].table == &guides_[agent].own; }

  /// Whether a vertex that was closed or opened since this was last asked may change the way of an agent with a guide.
  [[nodiscard]] bool take_news_of_closure(Agent agent, Vertex place) {
    Guide& guide = guides_[agent];
    if (std::exchange(guide.closures_seen, closures_) == closures_) return false;
    return guide.is_obstructed || traffic_.is_closed(traffic_.route_from(place, *guide.table));
  }

  /// Whether the agent has a goal and no guide that serves where it is.
  [[nodiscard]] bool needs_guide(Agent agent, Vertex place) const {
    const Guide& guide = guides_[agent];
    if (guide.goal == no_id || guide.is_stranded) return false;
    if (guide.table == nullptr || guide.table->at(place) >= guide.table->beyond) return true;
    return guide.table != &guide.own && is_near(place, guide.goal, *guide.table);
  }

  /// For an agent that has been carried to where its guide may not hold.
  void forget_guide(Agent agent) { set_goal(agent, goal(agent)); }

  /// Routes an agent again, given the others. It must have a goal.
  void renew(Agent agent, Vertex place) {
    Guide& guide = guides_[agent];
    traffic_.remove(guide.route);
    if (guide.table != &guide.own) guide.table = shared_table(guide.goal, place);
    if (guide.table == nullptr || guide.table == &guide.own) {
      guide.own = traffic_.costs_to(guide.goal, place);
      guide.table = &guide.own;
    }
    if (guide.table->at(place) == out_of_reach) {
      guide = {.goal = guide.goal, .is_stranded = true};
      return;
    }
    guide.route = traffic_.route_from(place, *guide.table);
    guide.is_obstructed = has_own_table(agent) && traffic_.is_closed(guide.route);
    if (has_own_table(agent)) guide.closures_seen = closures_;
    traffic_.add(guide.route);
  }

  /// As `renew`, with a guide of its own however far it has to go.
  void renew_own(Agent agent, Vertex place) {
    guides_[agent].table = &guides_[agent].own;
    renew(agent, place);
  }

  /// Renews the guide to the next hub that has one.
  void renew_next_hub() {
    if (hubs_.empty()) return;
    next_hub_ = (next_hub_ + 1) % hubs_.size();
    if (!hubs_[next_hub_].costs.empty()) hubs_[next_hub_] = traffic_.costs_to(roads_->hubs[next_hub_], no_id);
  }

  [[nodiscard]] TrafficMap<>& traffic() { return traffic_; }
  [[nodiscard]] std::size_t hubs() const { return hubs_.size(); }

 private:
  struct Guide {
    Vertex goal = no_id;
    const CostToGo* table = nullptr;  ///< Its own, or that of a hub.
    CostToGo own{};
    Path route{};
    std::uint64_t closures_seen = 0;
    bool is_stranded = false;
    bool is_obstructed = false;
  };

  /// From farther off, the way to the hub is hardly longer than that to the goal, and the plan does not come to it.
  [[nodiscard]] bool is_near(Vertex place, Vertex goal, const CostToGo& to_hub) const {
    return to_hub.at(place) <= 2 * to_hub.at(goal) + horizon_ * plain_step;
  }

  /// Null if the agent needs its own.
  [[nodiscard]] const CostToGo* shared_table(Vertex goal, Vertex place) {
    if (hubs_.empty()) return nullptr;
    const std::uint32_t district = roads_->district_of[goal];
    CostToGo& table = hubs_[district];
    if (table.costs.empty()) table = traffic_.costs_to(roads_->hubs[district], no_id);
    if (table.at(place) == out_of_reach || is_near(place, goal, table)) return nullptr;
    return &table;
  }

  const RoadLayout<>* roads_;
  Time horizon_;
  TrafficMap<> traffic_;
  std::vector<Guide> guides_;
  std::vector<CostToGo> hubs_;
  std::size_t next_hub_ = 0;
  std::uint64_t closures_ = 0;  ///< How often a vertex has been closed or opened.
};

}  // namespace kinopath::detail::mapf
