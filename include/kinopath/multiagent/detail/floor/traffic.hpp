#pragma once

// A route for each robot, with the reservations and the conflicts that follow from them.

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include <kinopath/core/random.hpp>
#include <kinopath/multiagent/detail/floor/fleet_roadmap.hpp>
#include <kinopath/multiagent/detail/floor/route_search.hpp>

namespace kinopath::detail::floors {

using Group = std::vector<RobotId>;

template <class = void>
class Traffic {
 public:
  /// No robot has a route at first.
  Traffic(const Floor<>& floor, FleetRoadmap<>& roadmap, BudgetMeter& meter)
      : floor_{&floor}, roadmap_{&roadmap}, meter_{&meter}, routes_(roadmap.robots()), partners_(roadmap.robots()) {
    make_table();
  }

  [[nodiscard]] const Floor<>& floor() const { return *floor_; }
  [[nodiscard]] const FleetRoadmap<>& roadmap() const { return *roadmap_; }
  [[nodiscard]] const ReservationTable<>& table() const { return *table_; }
  [[nodiscard]] RobotId robots() const { return static_cast<RobotId>(routes_.size()); }
  [[nodiscard]] const Route& route(RobotId robot) const { return routes_[robot]; }

  /// How much later the robot arrives than it would alone.
  [[nodiscard]] double delay(RobotId robot) const { return routes_[robot].back().arrival - roadmap_->shortest(robot); }

  /// Of all routes together, in metres.
  [[nodiscard]] double length() const {
    double sum = 0;
    for (const Route& route : routes_) {
      for (std::size_t i = 1; i < route.size(); ++i) sum += roadmap_->graph().segment_of(route[i].edge).length();
    }
    return sum;
  }

  /// The robots that it runs into.
  [[nodiscard]] const Group& partners(RobotId robot) const { return partners_[robot]; }
  [[nodiscard]] std::size_t colliding_pairs() const { return colliding_pairs_; }

  /// The query for a robot's whole route, with no conflict.
  [[nodiscard]] RouteQuery query_for(RobotId robot) const {
    return {{{roadmap_->start(robot), none, 0, 0}}, roadmap_->goal(robot), &roadmap_->distances(robot)};
  }

  [[nodiscard]] std::optional<Route> search(const RouteQuery& query) { return search_->find(query, *meter_); }

  /// The robot must have no route.
  void set_route(RobotId robot, Route route) {
    for (const Conflict& conflict : table_->conflicts_of(robot, route)) {
      partners_[robot].push_back(conflict.other);
      partners_[conflict.other].push_back(robot);
      ++colliding_pairs_;
    }
    table_->reserve(robot, route);
    routes_[robot] = std::move(route);
  }

  Route take_route(RobotId robot) {
    for (const RobotId other : std::exchange(partners_[robot], {})) {
      std::erase(partners_[other], robot);
      --colliding_pairs_;
    }
    table_->release(robot);
    return std::exchange(routes_[robot], {});
  }

  std::vector<Route> take_routes(const Group& group) {
    std::vector<Route> routes;
    for (const RobotId robot : group) routes.push_back(take_route(robot));
    return routes;
  }

  /// In place of those that the robots have.
  void restore_routes(const Group& group, std::vector<Route> routes) {
    take_routes(group);
    for (std::size_t i = 0; i < group.size(); ++i) set_route(group[i], std::move(routes[i]));
  }

  /// See `ReservationTable::retime`.
  void retime() {
    std::vector<Route> routes;
    for (RobotId robot = 0; robot < robots(); ++robot) routes.push_back(take_route(robot));
    table_->retime(routes);
    for (RobotId robot = 0; robot < robots(); ++robot) set_route(robot, std::move(routes[robot]));
  }

  /// Moves to a finer roadmap, with the same routes. False if the meter is spent, after which there must be no search.
  bool refine() {
    roadmap_->refine();
    if (meter_->was_spent()) return false;
    make_table();
    for (RobotId robot = 0; robot < robots(); ++robot) table_->reserve(robot, routes_[robot]);
    return true;
  }

 private:
  void make_table() {
    table_.emplace(*floor_, roadmap_->graph(), routes_.size());
    search_.emplace(roadmap_->graph(), *table_);
  }

  const Floor<>* floor_;
  FleetRoadmap<>* roadmap_;
  BudgetMeter* meter_;
  std::optional<ReservationTable<>> table_;
  std::optional<RouteSearch<>> search_;
  std::vector<Route> routes_;
  std::vector<Group> partners_;
  std::size_t colliding_pairs_ = 0;
};

/// Adds a robot to a group, unless it is there.
inline void enlist(Group& group, RobotId robot) {
  for (const RobotId member : group) {
    if (member == robot) return;
  }
  group.push_back(robot);
}

template <class = void>
void shuffle(Group& group, Random& random) {
  for (std::size_t count = group.size(); count > 1; --count) std::swap(group[count - 1], group[random.index(count)]);
}

/// Robots of one priority keep their order.
template <class = void>
void sort_by_priority(Group& group, const std::vector<int>& priorities) {
  std::stable_sort(group.begin(), group.end(), [&](RobotId a, RobotId b) { return priorities[a] > priorities[b]; });
}

}  // namespace kinopath::detail::floors
