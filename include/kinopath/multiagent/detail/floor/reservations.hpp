#pragma once

// Who is where, and when. A robot reserves the whole of an edge for as long as it is on it, and with it every place at
// which another robot would overlap it. So routes that have no conflict stay safe at any speeds, as long as the robots
// take the places in the same order.
//
// The clock of these routes counts in about metres at full speed. It only sets that order: `drive_in_order` makes the
// real one.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include <kinopath/multiagent/detail/floor/floor_graph.hpp>

namespace kinopath::detail::floors {

/// A stay at a node, which may take no time.
struct Stop {
  Node node;
  Place edge;  ///< By which the robot came. `none` at its start.
  double arrival;
  double departure;
};

using Route = std::vector<Stop>;  ///< The last departure is infinite, and the last arrival is the route's cost.

struct Reservation {
  double begin;
  double end;
  RobotId robot;
  double latest_end = 0;  ///< Of this one and those before it at its place.
};

/// Two robots at places that overlap, at one time.
struct Conflict {
  RobotId other;
  std::size_t stop;  ///< Of the route at which, or on the way to which, they first meet.
};

template <class = void>
class ReservationTable {
 public:
  ReservationTable(const Floor<>& floor, const FloorGraph<>& graph, std::size_t robots)
      : graph_{&graph},
        separation_{floor.separation},
        buckets_{floor.bounds, floor.separation},
        reservations_(graph.place_count()),
        overlapping_(graph.place_count()),
        latest_(graph.place_count(), none),
        last_tried_for_(graph.place_count(), none),
        held_(robots) {
    for (Place place = 0; place < graph.place_count(); ++place) {
      const auto [from, to] = graph.segment_of(place);
      buckets_.add(place, box_round(from, to));
    }
  }

  /// In the order in which they begin.
  [[nodiscard]] const std::vector<Reservation>& at(Place place) const { return reservations_[place]; }

  /// Those from the first that is not over by a time.
  [[nodiscard]] std::span<const Reservation> after(double time, Place place) const {
    const std::vector<Reservation>& all = reservations_[place];
    const auto is_past = [&](const Reservation& reservation) { return reservation.latest_end <= time; };
    return {std::partition_point(all.begin(), all.end(), is_past), all.end()};
  }

  /// The robot must have no reservations.
  void reserve(RobotId robot, const Route& route) {
    std::vector<std::pair<Place, Reservation>>& held = held_[robot];
    for_each_stay(route, [&](Place own, double begin, double end, std::size_t /*stop*/) {
      for (const Place place : overlapping(own)) {
        std::uint32_t& latest = latest_[place];
        if (latest < held.size() && held[latest].first == place && held[latest].second.end >= begin) {
          held[latest].second.end = end;
        } else {
          latest = static_cast<std::uint32_t>(held.size());
          held.push_back({place, {begin, end, robot}});
        }
      }
    });
    for (const auto& [place, reservation] : held) {
      std::vector<Reservation>& all = reservations_[place];
      auto later = all.end();
      while (later != all.begin() && (later - 1)->begin > reservation.begin) --later;
      all.insert(later, reservation);
      find_latest_ends(all);
    }
  }

  void release(RobotId robot) {
    for (const auto& [place, reservation] : held_[robot]) {
      std::erase_if(reservations_[place], [&](const Reservation& other) { return other.robot == robot; });
      find_latest_ends(reservations_[place]);
    }
    held_[robot].clear();
  }

  /// One for each other robot that the route meets.
  [[nodiscard]] std::vector<Conflict> conflicts_of(RobotId robot, const Route& route) const {
    std::vector<Conflict> conflicts;
    for_each_stay(route, [&](Place place, double begin, double end, std::size_t stop) {
      for (const Reservation& other : after(begin, place)) {
        if (other.begin >= end) break;
        if (other.end <= begin || other.robot == robot) continue;
        const auto is_known = [&](const Conflict& conflict) { return conflict.other == other.robot; };
        if (std::none_of(conflicts.begin(), conflicts.end(), is_known)) conflicts.push_back({other.robot, stop});
      }
    });
    return conflicts;
  }

  /// Gives every edge of every route its time at full speed, as early as the order of the robots allows. Robots that
  /// had no conflict still have none. It reserves nothing.
  void retime(std::vector<Route>& routes) {
    std::vector<std::pair<double, RobotId>> moves;
    for (RobotId robot = 0; robot < routes.size(); ++robot) {
      for (std::size_t i = 0; i + 1 < routes[robot].size(); ++i) moves.emplace_back(routes[robot][i].departure, robot);
    }
    std::sort(moves.begin(), moves.end());
    std::vector<double> free_from(graph_->place_count());
    std::vector<std::size_t> done(routes.size());
    for (const auto& [old_departure, robot] : moves) {
      Stop& from = routes[robot][done[robot]];
      Stop& to = routes[robot][++done[robot]];
      from.departure = std::max(from.arrival, free_from[to.edge]);
      to.arrival = arrival_after(from.departure, graph_->link(from.node, to.edge).duration);
      for (const Place place : overlapping(to.edge)) free_from[place] = std::max(free_from[place], to.arrival);
    }
  }

  /// Every move takes some time, even one that is too short for the clock's digits.
  [[nodiscard]] static double arrival_after(double departure, double duration) {
    constexpr double least_share = 1e-12;
    return departure + std::max(duration, least_share * departure);
  }

 private:
  static void find_latest_ends(std::vector<Reservation>& reservations) {
    double latest = 0;
    for (Reservation& reservation : reservations) reservation.latest_end = latest = std::max(latest, reservation.end);
  }

  /// Each edge of a route, and each node at which it waits.
  template <class Visit>
  void for_each_stay(const Route& route, const Visit& visit) const {
    for (std::size_t i = 0; i < route.size(); ++i) {
      const Stop& stop = route[i];
      if (i > 0) visit(stop.edge, route[i - 1].departure, stop.arrival, i);
      if (stop.departure > stop.arrival) visit(graph_->place_of(stop.node), stop.arrival, stop.departure, i);
    }
  }

  /// The places at which a robot would overlap one that is at this place. They are found on first use.
  const std::vector<Place>& overlapping(Place own) {
    std::vector<Place>& places = overlapping_[own];
    if (!places.empty()) return places;
    const Segment<2> segment = graph_->segment_of(own);
    buckets_.for_each_near(box_round(segment.from, segment.to, separation_), [&](Place place) {
      if (std::exchange(last_tried_for_[place], own) != own &&
          are_within(segment, graph_->segment_of(place), separation_))
        places.push_back(place);
    });
    return places;
  }

  const FloorGraph<>* graph_;
  double separation_;
  Buckets<> buckets_;
  std::vector<std::vector<Reservation>> reservations_;
  std::vector<std::vector<Place>> overlapping_;
  std::vector<std::uint32_t> latest_;  ///< Of each place, its entry in the list that `reserve` last made.
  std::vector<Place> last_tried_for_;
  std::vector<std::vector<std::pair<Place, Reservation>>> held_;
};

}  // namespace kinopath::detail::floors
