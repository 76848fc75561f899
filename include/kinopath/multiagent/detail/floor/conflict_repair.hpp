#pragma once

// Routes with no conflicts, as in MAPF-LNS2 (Li and others, 2022): each robot takes the route that meets the fewest
// others, and then small groups are planned again, for as long as that adds no colliding pair.
//
// Two things free robots that no order of planning would. A robot may hurry, on the routes' clock, which in the end
// means that the others wait until it has stepped aside. And the first of a group may be sent by way of a refuge.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include <kinopath/multiagent/detail/floor/traffic.hpp>

namespace kinopath::detail::floors {

template <class = void>
class ConflictRepair {
 public:
  ConflictRepair(Traffic<>& traffic, const std::vector<int>& priorities, Random& random, BudgetMeter& meter)
      : traffic_{&traffic}, priorities_{&priorities}, random_{&random}, meter_{&meter}, failures_(traffic.robots()) {}

  /// Gives every robot a route, whatever its conflicts. False if the meter is spent first. Those that go far are
  /// planned first, before the others have parked in their way.
  [[nodiscard]] bool plan_all() {
    Group all(traffic_->robots());
    std::iota(all.begin(), all.end(), 0U);
    const FleetRoadmap<>& roadmap = traffic_->roadmap();
    std::stable_sort(all.begin(), all.end(),
                     [&](RobotId a, RobotId b) { return roadmap.shortest(a) > roadmap.shortest(b); });
    sort_by_priority(all, *priorities_);
    for (const RobotId robot : all) hold_start(robot);
    return std::all_of(all.begin(), all.end(), [&](RobotId robot) { return !meter_->is_spent() && plan(robot, none); });
  }

  /// Whether it ended with no conflict.
  [[nodiscard]] bool repair_all() {
    std::size_t fewest = traffic_->colliding_pairs();
    std::size_t idle_repairs = 0;
    while (traffic_->colliding_pairs() > 0 && meter_->next()) {
      repair(neighbourhood());
      ++idle_repairs;
      if (hurried_routes_ > traffic_->robots() / robots_for_a_hurried_route) retime();
      if (traffic_->colliding_pairs() < fewest) {
        fewest = traffic_->colliding_pairs();
        idle_repairs = 0;
      }
      if (idle_repairs > patience() && traffic_->roadmap().can_refine()) {
        traffic_->refine();
        idle_repairs = 0;
      }
    }
    if (traffic_->colliding_pairs() > 0) return false;
    retime();
    return true;
  }

 private:
  static constexpr std::size_t largest_group = 8;
  static constexpr double head_start = 2;      // In diameters, for a robot that is yet to be planned.
  static constexpr double conflict_cost = 60;  // In diameters of detour. It grows with each failure.
  static constexpr double search_weight = 5;   // In a crowd, a greedy search is far quicker, and its routes no worse.

  // Each remedy has even odds after so many failures.
  static constexpr double failures_before_hurrying = 2;
  static constexpr double failures_before_any_order = 4;
  static constexpr double failures_before_refuge = 20;

  static constexpr std::size_t robots_for_a_hurried_route = 8;  // With more, they would only race each other.

  [[nodiscard]] double diameter() const { return traffic_->floor().separation; }

  /// The repairs that may gain nothing before the roadmap is taken to be too coarse.
  [[nodiscard]] std::size_t patience() const {
    constexpr std::size_t least = 100;
    constexpr std::size_t for_each_pair = 10;
    return least + for_each_pair * traffic_->colliding_pairs();
  }

  [[nodiscard]] bool happens(double chance) { return random_->uniform() < chance; }

  void retime() {
    traffic_->retime();
    hurried_routes_ = 0;
  }

  /// So that the robots that are planned before this one leave it the time to get away.
  void hold_start(RobotId robot) {
    traffic_->set_route(robot, {{traffic_->roadmap().start(robot), none, 0, head_start * diameter()}});
  }

  /// Whether a robot has been in enough failed repairs for a remedy that costs time, which grows more likely with each.
  [[nodiscard]] bool needs_remedy(RobotId robot, double failures_for_even_odds) {
    return happens(failures_[robot] / (failures_[robot] + failures_for_even_odds));
  }

  [[nodiscard]] RouteQuery soft_query_for(RobotId robot, std::size_t most_conflicts) const {
    RouteQuery query = traffic_->query_for(robot);
    query.conflict_cost = conflict_cost * diameter() * (1 + failures_[robot]);
    query.most_conflicts = most_conflicts;
    query.weight = search_weight;
    return query;
  }

  [[nodiscard]] std::size_t conflicts_of(RobotId robot, const Route& route) const {
    return traffic_->table().conflicts_of(robot, route).size();
  }

  /// False if every route has more conflicts than it may, or if the meter is spent.
  bool plan(RobotId robot, std::size_t most_conflicts) {
    traffic_->take_route(robot);
    RouteQuery query = soft_query_for(robot, most_conflicts);
    std::optional<Route> route = traffic_->search(query);
    const std::size_t conflicts = route ? conflicts_of(robot, *route) : most_conflicts + 1;
    if (conflicts > 0 && needs_remedy(robot, failures_before_hurrying)) {
      query.most_conflicts = conflicts - 1;
      constexpr double most_doublings = 6;
      query.pace = std::exp2(-random_->uniform(1, most_doublings));
      if (auto hurried = traffic_->search(query); hurried && conflicts_of(robot, *hurried) < conflicts) {
        route = std::move(hurried);
        ++hurried_routes_;
      }
    }
    if (route) traffic_->set_route(robot, std::move(*route));
    return route.has_value();
  }

  /// Sends a robot to a random node near a place, where it waits before it goes on to its goal.
  bool plan_by_refuge(RobotId robot, Node place, std::size_t most_conflicts) {
    const FleetRoadmap<>& roadmap = traffic_->roadmap();
    const std::vector<float> from_place = roadmap.distances_to(place);
    constexpr double most_doublings = 6;
    const double reach = diameter() * std::exp2(random_->uniform(1, most_doublings));
    std::vector<Node> refuges;
    for (Node node = 0; node < from_place.size(); ++node) {
      if (from_place[node] <= reach) refuges.push_back(node);
    }
    const Node refuge = refuges[random_->index(refuges.size())];
    const std::vector<float> to_refuge = roadmap.distances_to(refuge);
    if (to_refuge[roadmap.start(robot)] == infinity || roadmap.distances(robot)[refuge] == infinity)
      return plan(robot, most_conflicts);

    traffic_->take_route(robot);
    RouteQuery query = soft_query_for(robot, most_conflicts);
    RouteQuery outward = query;
    outward.goal = refuge;
    outward.distances = &to_refuge;
    std::optional<Route> route = traffic_->search(outward);
    if (!route) return false;
    query.beginning = std::move(*route);
    query.beginning.back().departure = query.beginning.back().arrival + random_->uniform(0, reach);
    route = traffic_->search(query);
    if (route) traffic_->set_route(robot, std::move(*route));
    return route.has_value();
  }

  /// Where the robot first meets one of its partners, as a stop of its route.
  [[nodiscard]] std::size_t some_conflict_of(RobotId robot) {
    const std::vector<Conflict> conflicts = traffic_->table().conflicts_of(robot, traffic_->route(robot));
    return conflicts[random_->index(conflicts.size())].stop;
  }

  /// A robot with a conflict, some that are tied to it by conflicts, and then some that cross their ways.
  [[nodiscard]] Group neighbourhood() {
    Group colliding;
    for (RobotId robot = 0; robot < traffic_->robots(); ++robot) {
      if (!traffic_->partners(robot).empty()) colliding.push_back(robot);
    }
    Group group{colliding[random_->index(colliding.size())]};
    const std::size_t size = 2 + random_->index(largest_group - 1);
    for (std::size_t i = 0; i < group.size(); ++i) {
      Group partners = traffic_->partners(group[i]);
      shuffle(partners, *random_);
      for (const RobotId partner : partners) {
        if (group.size() < size) enlist(group, partner);
      }
    }
    const std::size_t with_conflicts = group.size();
    for (std::size_t tries = 0; tries < 3 * size && group.size() < size; ++tries) {
      const RobotId member = group[random_->index(with_conflicts)];
      if (const RobotId other = bystander_of(member, group); other != none) enlist(group, other);
    }
    return group;
  }

  /// The robot that is nearest in time at a random stop, of those up to the conflict or of all.
  [[nodiscard]] RobotId bystander_of(RobotId robot, const Group& group) {
    const Route& route = traffic_->route(robot);
    const std::size_t conflict = some_conflict_of(robot);
    const double share = random_->uniform();
    std::size_t index = conflict - static_cast<std::size_t>(share * share * static_cast<double>(conflict + 1));
    constexpr double chance_of_any_stop = 0.3;
    if (happens(chance_of_any_stop)) index = random_->index(route.size());
    const Stop& stop = route[index];
    RobotId nearest = none;
    double least = infinity;
    for (const Reservation& other : traffic_->table().at(traffic_->roadmap().graph().place_of(stop.node))) {
      const double gap = std::max(other.begin - stop.arrival, stop.arrival - other.end);
      if (gap >= least || std::find(group.begin(), group.end(), other.robot) != group.end()) continue;
      least = gap;
      nearest = other.robot;
    }
    return nearest;
  }

  void repair(Group group) {
    const RobotId seed = group.front();
    const Node conflict = traffic_->route(seed)[some_conflict_of(seed)].node;
    const std::size_t pairs_before = traffic_->colliding_pairs();
    for (const RobotId robot : group) {
      if (!traffic_->partners(robot).empty()) ++failures_[robot];
    }
    shuffle(group, *random_);
    if (!needs_remedy(seed, failures_before_any_order)) sort_by_priority(group, *priorities_);
    std::vector<Route> old_routes = traffic_->take_routes(group);
    const bool holds_starts = happens(0.5);
    for (const RobotId robot : group) {
      if (holds_starts) hold_start(robot);
    }
    const bool takes_refuge = happens(0.5) && needs_remedy(seed, failures_before_refuge);
    bool is_no_worse = true;
    for (std::size_t i = 0; i < group.size() && is_no_worse; ++i) {
      const std::size_t allowed = pairs_before - pairs_without(group, i) + 1;  // One may be with a start that is held.
      const bool is_planned =
          i == 0 && takes_refuge ? plan_by_refuge(group[i], conflict, allowed) : plan(group[i], allowed);
      is_no_worse = is_planned && pairs_without(group, i + 1) <= pairs_before;
    }
    if (!is_no_worse) traffic_->restore_routes(group, std::move(old_routes));
    for (const RobotId robot : group) {
      if (traffic_->partners(robot).empty()) failures_[robot] /= 2;
    }
  }

  /// The colliding pairs, but for those with the robots of a group that only hold their starts as yet.
  [[nodiscard]] std::size_t pairs_without(const Group& group, std::size_t planned) const {
    std::size_t pairs = traffic_->colliding_pairs();
    for (std::size_t i = planned; i < group.size(); ++i) pairs -= traffic_->partners(group[i]).size();
    return pairs;
  }

  Traffic<>* traffic_;
  const std::vector<int>* priorities_;
  Random* random_;
  BudgetMeter* meter_;
  std::vector<double> failures_;  ///< Of each robot, the repairs that it has needed of late.
  std::size_t hurried_routes_ = 0;
};

}  // namespace kinopath::detail::floors
