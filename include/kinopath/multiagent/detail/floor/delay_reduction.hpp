#pragma once

// Earlier arrivals, as in MAPF-LNS (Li and others, 2021): a robot that is late is planned again ahead of some that are
// in its way. The new routes stay if the group's delay is less, for the highest priority at which it differs.

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include <kinopath/multiagent/detail/floor/traffic.hpp>

namespace kinopath::detail::floors {

template <class = void>
class DelayReduction {
 public:
  /// The routes must have no conflict.
  DelayReduction(Traffic<>& traffic, const std::vector<int>& priorities, Random& random)
      : traffic_{&traffic}, priorities_{&priorities}, random_{&random} {}

  /// Until the meter is spent, or there is next to nothing to gain.
  void run(BudgetMeter& meter) {
    if (!descend(meter)) return;
    // Robots that wait for each other may have room to pass that the roadmap does not show.
    constexpr double delay_worth_refining = 0.05;  // Of the sum of costs.
    double delay = 0;
    for (RobotId robot = 0; robot < traffic_->robots(); ++robot) delay += traffic_->delay(robot);
    if (delay <= delay_worth_refining * sum_of_costs() || !traffic_->roadmap().can_refine()) return;
    if (traffic_->refine()) descend(meter);
  }

 private:
  /// In rounds, until one gains next to nothing. False if the meter is spent first.
  bool descend(BudgetMeter& meter) {
    constexpr double stall_share = 1e-3;  // Of the sum of costs.
    const std::size_t round_size = 50 + 2 * std::size_t{traffic_->robots()};
    for (double gain = infinity; gain > stall_share * sum_of_costs();) {
      gain = 0;
      for (std::size_t i = 0; i < round_size; ++i) {
        const RobotId late = some_late_robot();
        if (late == none) return true;
        if (!meter.next()) return false;
        gain += replan(neighbourhood_of(late));
      }
      traffic_->retime();
    }
    return true;
  }

  /// A smaller delay or gain is not worth a search.
  [[nodiscard]] double negligible() const { return traffic_->floor().radius / 10; }

  [[nodiscard]] double sum_of_costs() const {
    double sum = 0;
    for (RobotId robot = 0; robot < traffic_->robots(); ++robot) sum += traffic_->route(robot).back().arrival;
    return sum;
  }

  /// Drawn in proportion to its delay. Half of the time, only the highest priority that has one takes part.
  [[nodiscard]] RobotId some_late_robot() {
    Group late;
    for (RobotId robot = 0; robot < traffic_->robots(); ++robot) {
      if (traffic_->delay(robot) >= negligible()) late.push_back(robot);
    }
    if (late.empty()) return none;
    if (random_->uniform() < 0.5) {
      int highest = (*priorities_)[late.front()];
      for (const RobotId robot : late) highest = std::max(highest, (*priorities_)[robot]);
      std::erase_if(late, [&](RobotId robot) { return (*priorities_)[robot] < highest; });
    }
    double total = 0;
    for (const RobotId robot : late) total += traffic_->delay(robot);
    double left = random_->uniform(0, total);
    for (const RobotId robot : late) {
      left -= traffic_->delay(robot);
      if (left < 0) return robot;
    }
    return late.back();
  }

  /// The robots that it would meet on a shortest route, if it set out so late.
  [[nodiscard]] Group robots_in_the_way_of(RobotId robot, double lateness) const {
    const FleetRoadmap<>& roadmap = traffic_->roadmap();
    const std::vector<float>& distances = roadmap.distances(robot);
    Route route{{roadmap.start(robot), none, 0, lateness}};
    while (route.back().node != roadmap.goal(robot) && route.size() <= roadmap.graph().size()) {
      const std::vector<Link>& links = roadmap.graph().links(route.back().node);
      const Link& next = *std::min_element(links.begin(), links.end(), [&](const Link& a, const Link& b) {
        return a.duration + distances[a.to] < b.duration + distances[b.to];
      });
      const double arrival = route.back().departure + next.duration;
      route.push_back({next.to, next.place, arrival, arrival});
    }
    route.back().departure = infinity;
    Group group;
    for (const Conflict& conflict : traffic_->table().conflicts_of(robot, route)) group.push_back(conflict.other);
    return group;
  }

  [[nodiscard]] Group neighbourhood_of(RobotId late) {
    const double share = random_->uniform(-1, 1);  // Half of the time, it sets out at once.
    Group others = robots_in_the_way_of(late, std::max(share, 0.0) * traffic_->delay(late));
    constexpr std::size_t most_others = 6;
    constexpr double chance_of_any_order = 0.25;  // Otherwise the late robot is planned first.
    shuffle(others, *random_);
    others.resize(std::min(others.size(), 1 + random_->index(most_others)));
    Group group{late};
    group.insert(group.end(), others.begin(), others.end());
    if (random_->uniform() < chance_of_any_order) shuffle(group, *random_);
    sort_by_priority(group, *priorities_);
    return group;
  }

  /// Returns the gain at the priority that decided.
  double replan(const Group& group) {
    std::vector<double> old_delays;
    for (const RobotId robot : group) old_delays.push_back(traffic_->delay(robot));
    std::vector<Route> old_routes = traffic_->take_routes(group);
    double gain = 0;
    for (std::size_t first = 0, end = 0; first < group.size(); first = end) {
      double allowance = 0;
      for (; end < group.size() && (*priorities_)[group[end]] == (*priorities_)[group[first]]; ++end)
        allowance += old_delays[end];
      const bool is_decided = gain > negligible();
      const std::optional<double> left = plan_peers({group.data() + first, group.data() + end},
                                                    is_decided ? infinity : allowance + negligible() / 100);
      if (!left) {
        traffic_->restore_routes(group, std::move(old_routes));
        return 0;
      }
      if (!is_decided) gain = *left;
    }
    return gain;
  }

  /// Greedy searches are quick, and careful ones find the last of the gains.
  [[nodiscard]] double some_weight() {
    constexpr double least = 1.02;  // A lattice has very many shortest routes, and this keeps to one.
    constexpr double range = 2;
    const double share = random_->uniform();
    return least + range * share * share;
  }

  /// Plans robots in turn, within an allowance for the sum of their delays. Returns what is left of it.
  [[nodiscard]] std::optional<double> plan_peers(const Group& peers, double allowance) {
    for (const RobotId robot : peers) {
      RouteQuery query = traffic_->query_for(robot);
      query.weight = some_weight();
      query.most_cost = traffic_->roadmap().shortest(robot) + allowance;
      std::optional<Route> route = traffic_->search(query);
      if (!route) return std::nullopt;
      traffic_->set_route(robot, std::move(*route));
      allowance -= traffic_->delay(robot);
    }
    return allowance;
  }

  Traffic<>* traffic_;
  const std::vector<int>* priorities_;
  Random* random_;
};

}  // namespace kinopath::detail::floors
