#pragma once

// One robot's earliest route among the reservations of the others: safe interval path planning (Phillips and Likhachev,
// 2011) on edges of any length. As in SIPPS (Li and others, 2022), it may run into other robots, at a price for each.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <kinopath/multiagent/detail/floor/reservations.hpp>
#include <kinopath/search/detail/queues.hpp>

namespace kinopath::detail::floors {

struct RouteQuery {
  Route beginning;  ///< The search goes on from the departure of its last stop.
  Node goal;
  const std::vector<float>* distances;  ///< From each node to the goal.
  double weight = 1;                    ///< Of the heuristic, as in weighted A*.
  double pace = 1;                      ///< The time for a metre. Below 1, the others in effect wait for this robot.
  double conflict_cost = 0;             ///< Of each robot that it runs into.
  std::size_t most_conflicts = 0;
  double most_cost = infinity;
};

template <class = void>
class RouteSearch {
 public:
  RouteSearch(const FloorGraph<>& graph, const ReservationTable<>& table)
      : graph_{&graph}, table_{&table}, arrivals_(graph.size()) {}

  /// Nothing if every route costs more than the query allows, or if the meter is spent.
  [[nodiscard]] std::optional<Route> find(const RouteQuery& query, BudgetMeter& meter) {
    begin(query);
    for (std::size_t expansions = 1; !open_.empty() && !meter.is_spent_at(expansions); ++expansions) {
      const std::uint32_t id = open_.pop();
      if (labels_[id].is_dominated) continue;
      if (labels_[id].is_final) return route_to(labels_[id].parent);
      if (labels_[id].node == query.goal) finish(id);
      for (const Link& link : graph_->links(labels_[id].node)) follow(id, link);
    }
    return std::nullopt;
  }

 private:
  struct Label {
    Node node;
    Place edge;
    std::uint32_t parent;
    double left_parent;  ///< The time of that departure.
    double arrival;
    std::uint32_t conflicts = 0;
    RobotId last_met = none;  ///< To go on overlapping this robot is no new conflict.
    double interval_end = 0;  ///< When the node is next reserved, or if it is now, when it is free again.
    bool is_safe = true;      ///< Whether the node is free at the arrival.
    bool is_dominated = false;
    bool is_final = false;
  };

  /// What dominance needs of a label, side by side with its rivals'.
  struct Arrival {
    double time;
    double interval;  ///< Known by its end, which is negated for one that is not safe.
    std::uint32_t conflicts;
    std::uint32_t label;
  };

  void begin(const RouteQuery& query) {
    for (const Label& label : labels_) arrivals_[label.node].clear();
    labels_.clear();
    open_.clear();
    query_ = &query;
    goal_free_from_ = 0;
    for (const Reservation& other : table_->at(graph_->place_of(query.goal))) {
      if (other.end < infinity) goal_free_from_ = std::max(goal_free_from_, other.end);
    }
    const Stop& last = query.beginning.back();
    offer({last.node, last.edge, none, last.departure, last.departure});
  }

  /// Offers the earliest departure in each gap between the edge's reservations, and one at once if that is in none.
  void follow(std::uint32_t id, const Link& link) {
    const Label from = labels_[id];
    const double duration = link.duration * query_->pace;
    const auto leaving_at = [&](double departure) {
      const double arrival = ReservationTable<>::arrival_after(departure, duration);
      return Label{link.to, link.place, id, departure, arrival, from.conflicts, from.last_met};
    };
    const std::span<const Reservation> reservations = table_->after(from.arrival, link.place);
    if (from.conflicts < query_->most_conflicts) {
      Label at_once = leaving_at(from.arrival);
      for (const Reservation& other : reservations) {
        if (other.begin >= at_once.arrival) break;
        if (other.end <= from.arrival || other.robot == from.last_met) continue;
        ++at_once.conflicts;
        at_once.last_met = other.robot;
      }
      if (at_once.conflicts > from.conflicts && at_once.conflicts <= query_->most_conflicts) offer(at_once);
    }
    const double latest = from.is_safe ? from.interval_end : from.arrival;
    Label next = leaving_at(from.arrival);
    for (const Reservation& other : reservations) {
      if (other.end <= next.left_parent || other.robot == from.last_met) continue;
      if (other.begin >= next.arrival) offer(next);
      if (other.end > latest || other.end == infinity) return;
      next = leaving_at(other.end);
    }
    offer(next);
  }

  /// Offers to stay at the goal for good.
  void finish(std::uint32_t id) {
    Label last = labels_[id];
    for (const Reservation& other : table_->at(graph_->place_of(last.node))) {
      if (other.end > last.arrival && other.robot != last.last_met) ++last.conflicts;
    }
    last.parent = id;
    last.is_final = true;
    if (const double cost = cost_of(last); cost < query_->most_cost && last.conflicts <= query_->most_conflicts)
      push(last, cost);
  }

  void offer(Label label) {
    const double cost = cost_of(label);
    if (!(cost < query_->most_cost)) return;
    find_interval(label);
    std::vector<Arrival>& rivals = arrivals_[label.node];
    const double interval = label.is_safe ? label.interval_end : -label.interval_end;
    const Arrival own{label.arrival, interval, label.conflicts, static_cast<std::uint32_t>(labels_.size())};
    constexpr double rounding_share = 1e-9;  // Routes of one length differ by this, and one of them is enough.
    Arrival* beaten = nullptr;
    for (Arrival& rival : rivals) {
      if (rival.interval != own.interval) continue;
      if (rival.time <= own.time * (1 + rounding_share) && rival.conflicts <= own.conflicts) return;
      if (rival.time >= own.time && rival.conflicts >= own.conflicts) beaten = &rival;
    }
    if (beaten == nullptr) {
      rivals.push_back(own);
    } else {
      labels_[std::exchange(*beaten, own).label].is_dominated = true;
    }
    push(label, cost);
  }

  void push(const Label& label, double cost) {
    open_.push(cost + (query_->weight - 1) * time_left(label), static_cast<std::uint32_t>(labels_.size()));
    labels_.push_back(label);
  }

  void find_interval(Label& label) const {
    const std::span<const Reservation> coming = table_->after(label.arrival, graph_->place_of(label.node));
    label.interval_end = infinity;
    if (coming.empty()) return;
    label.is_safe = coming.front().begin >= label.arrival;
    label.interval_end = label.is_safe ? coming.front().begin : coming.front().end;
  }

  [[nodiscard]] double time_left(const Label& label) const { return query_->pace * (*query_->distances)[label.node]; }

  /// What a route through the label costs at least, if it is to meet no robot at its goal.
  [[nodiscard]] double cost_of(const Label& label) const {
    const double time = std::max(label.arrival + time_left(label), goal_free_from_);
    return time + label.conflicts * query_->conflict_cost;
  }

  [[nodiscard]] Route route_to(std::uint32_t id) const {
    Route backward;
    double departure = infinity;
    for (; labels_[id].parent != none; id = labels_[id].parent) {
      const Label& label = labels_[id];
      backward.push_back({label.node, label.edge, label.arrival, std::exchange(departure, label.left_parent)});
    }
    Route route = query_->beginning;
    route.back().departure = departure;
    route.insert(route.end(), backward.rbegin(), backward.rend());
    return route;
  }

  const FloorGraph<>* graph_;
  const ReservationTable<>* table_;
  const RouteQuery* query_ = nullptr;
  double goal_free_from_ = 0;
  std::vector<Label> labels_;
  std::vector<std::vector<Arrival>> arrivals_;  ///< At each node.
  MinHeap<double> open_;
};

}  // namespace kinopath::detail::floors
