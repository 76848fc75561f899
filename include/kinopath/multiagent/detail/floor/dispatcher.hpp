#pragma once

// The real clock. The tracks give a temporal plan graph (Hönig and others, 2016): of two steps on which robots would
// overlap, the one that is earlier on the routes' clock must be left before the other is entered. The robots are then
// driven tick by tick, each cleared as far as the first step that it may not yet enter.
//
// No two overlap, because no two are ever on such steps at once. There is no deadlock, because the earliest step that
// is left on the routes' clock waits for none.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <utility>
#include <vector>

#include <kinopath/multiagent/detail/floor/buckets.hpp>
#include <kinopath/multiagent/detail/floor/driver.hpp>
#include <kinopath/multiagent/passing_order.hpp>

namespace kinopath::detail::floors {

template <class = void>
class Dispatcher {
 public:
  /// Drives every robot to its goal. `step` is about the length of the tracks' steps.
  Dispatcher(const std::vector<Track>& tracks, const Floor<>& floor, const Limits& limits, double step) {
    for (const Track& track : tracks) robots_.push_back({{track, limits, floor.rounding()}});
    find_dependencies(tracks, floor, step);
    drive(tracks, tick_for(limits, step));
  }

  [[nodiscard]] const Driver<>& driver(RobotId robot) const { return robots_[robot].driver; }

  /// One robot that follows another has a dependency for each step. Those in a row become one rule, for as long as that
  /// takes under half of the time that they have to spare.
  [[nodiscard]] PassingOrder passing_order() const {
    PassingOrder order;
    for (RobotId second = 0; second < robots_.size(); ++second) {
      std::vector<OpenRule> open_rules(robots_.size());
      for (const Dependency& dependency : robots_[second].dependencies) {
        const double leaves = robots_[dependency.first].reached[dependency.first_knot];
        const double enters = robots_[second].left[dependency.knot];
        auto& [rule, latest] = open_rules[dependency.first];
        if (leaves <= latest) {
          order[rule].first_leaves = leaves;
          continue;
        }
        rule = order.size();
        latest = (leaves + enters) / 2;
        order.push_back({dependency.first, leaves, second, enters});
      }
    }
    return order;
  }

 private:
  /// A robot may go past its `knot` only once `first` has reached `first_knot`.
  struct Dependency {
    std::uint32_t knot;
    RobotId first;
    std::uint32_t first_knot;
  };

  /// The last rule between two robots, and the latest `first_leaves` that it may come to have.
  struct OpenRule {
    std::size_t rule = 0;
    double latest = -infinity;
  };

  struct Robot {
    Driver<> driver;
    std::vector<Dependency> dependencies{};  ///< By knot.
    std::size_t met_dependencies = 0;
    std::vector<double> reached{};  ///< For each knot so far, a time by which it was there.
    std::vector<double> left{};     ///< And one until which it had not gone further.
  };

  /// A third of the least time that a step takes, by whichever limit holds the robots back most.
  [[nodiscard]] static double tick_for(const Limits& limits, double step) {
    constexpr double run_up = 8;          // In steps. Where the acceleration is the limit, few runs are much longer.
    constexpr double slight_turn = 0.01;  // In radians.
    const double speed = std::min(limits.speed, std::sqrt(2 * limits.acceleration * run_up * step));
    return std::max(step / speed, slight_turn / limits.turn_rate) / 3;
  }

  void find_dependencies(const std::vector<Track>& tracks, const Floor<>& floor, double step) {
    struct Step {
      double end;
      RobotId robot;
      std::uint32_t last_knot;
    };
    std::vector<Step> steps;
    Buckets<> buckets{floor.bounds, floor.radius + step};
    for (RobotId robot = 0; robot < tracks.size(); ++robot) {
      for (std::uint32_t knot = 0; knot + 1 < tracks[robot].size(); ++knot) {
        const Stay stay = step_of(tracks[robot], knot);
        buckets.add(static_cast<std::uint32_t>(steps.size()),
                    box_round(stay.segment.from, stay.segment.to, stay.padding));
        steps.push_back({stay.end, robot, knot + 1});
      }
    }
    for (RobotId robot = 0; robot < tracks.size(); ++robot) {
      std::vector<Dependency>& dependencies = robots_[robot].dependencies;
      // The last dependency on each robot, which implies those on that robot's earlier knots.
      std::vector<std::uint32_t> latest(tracks.size(), none);
      for (std::uint32_t knot = 0; knot + 1 < tracks[robot].size(); ++knot) {
        const Stay own = step_of(tracks[robot], knot);
        const Box<2> reach = box_round(own.segment.from, own.segment.to, floor.separation + own.padding);
        buckets.for_each_near(reach, [&](std::uint32_t id) {
          const auto [end, other, last_knot] = steps[id];
          if (other == robot || end > own.begin) return;
          std::uint32_t& known = latest[other];
          if (known != none && dependencies[known].first_knot >= last_knot) return;
          if (!own.overlaps(step_of(tracks[other], last_knot - 1), floor.separation)) return;
          if (known == none || dependencies[known].knot != knot) {
            known = static_cast<std::uint32_t>(dependencies.size());
            dependencies.push_back({knot, other, last_knot});
          }
          dependencies[known].first_knot = last_knot;
        });
      }
    }
  }

  /// How far along its path a robot may go, by where the others were before `now`.
  [[nodiscard]] double cleared_distance(Robot& robot, double now) {
    for (; robot.met_dependencies < robot.dependencies.size(); ++robot.met_dependencies) {
      const auto [knot, first, first_knot] = robot.dependencies[robot.met_dependencies];
      const std::vector<double>& reached = robots_[first].reached;
      if (first_knot >= reached.size() || reached[first_knot] >= now) return robot.driver.distance_to(knot);
    }
    return infinity;
  }

  void drive(const std::vector<Track>& tracks, double tick) {
    constexpr int deadlock_ticks = 3;  // A robot hears of another's move after two.
    bool is_done = false;
    int idle_ticks = 0;
    for (double ticks = 0; !is_done; ++ticks) {
      const double now = ticks * tick;
      const double next = require_finite((ticks + 1) * tick, "the time that the fleet takes");
      is_done = true;
      for (RobotId id = 0; id < robots_.size(); ++id) {
        if (drive_one_tick(robots_[id], tracks[id].size(), now, next)) idle_ticks = 0;
        is_done = is_done && robots_[id].driver.has_arrived();
      }
      if (++idle_ticks > deadlock_ticks) throw std::logic_error{"a fleet's passing order has a deadlock"};
    }
  }

  /// Whether the robot did anything.
  bool drive_one_tick(Robot& robot, std::size_t knots, double now, double next) {
    Driver<>& driver = robot.driver;
    const double before = driver.distance();
    const std::size_t reached_before = robot.reached.size();
    const double cleared = cleared_distance(robot, now);
    driver.drive(next, cleared);
    while (robot.reached.size() < knots && driver.distance_to(robot.reached.size()) <= driver.distance())
      robot.reached.push_back(std::min(next, driver.time()));
    while (robot.left.size() < knots &&
           (driver.has_arrived() || driver.distance_to(robot.left.size()) < driver.distance()))
      robot.left.push_back(now);
    return driver.distance() > before || robot.reached.size() > reached_before || driver.time() > next;
  }

  std::vector<Robot> robots_;
};

}  // namespace kinopath::detail::floors
