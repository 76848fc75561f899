#pragma once

// The published queries on ROS maps.

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/io/detail/table.hpp>
#include <kinopath/io/ros_map.hpp>
#include <kinopath/plan/robot.hpp>
#include <kinopath/spaces/detail/operations.hpp>

#include "harness.hpp"

namespace bench {

inline constexpr double robot_radius = 0.2;
inline constexpr double turn_radius = 0.5;

struct MapQuery {
  kp::Pose start;
  kp::Pose goal;
  double known_length;  ///< Of the best known path for a forward car.
};

struct MapQueries {
  std::string file;
  std::vector<MapQuery> queries;

  [[nodiscard]] kp::OccupancyGrid read() const { return kp::read_ros_map(data("ros-maps/" + file), {}); }
};

/// Those of the maps whose files start with `prefix`.
inline std::vector<MapQueries> map_queries(const std::string& prefix = {}) {
  const kp::detail::TextFile file{data("ros-maps/queries.csv")};
  std::vector<MapQueries> maps;
  for (kp::detail::Table row{file, {"map"}}; row.next();) {
    if (!row.text("map").starts_with(prefix)) continue;
    if (maps.empty() || maps.back().file != row.text("map")) maps.push_back({std::string{row.text("map")}, {}});
    maps.back().queries.push_back({{row.number("x0"), row.number("y0"), row.number("theta0")},
                                   {row.number("x1"), row.number("y1"), row.number("theta1")},
                                   row.number("dubins_length")});
  }
  return maps;
}

template <class Space>
constexpr auto state_in = kp::detail::plane_state<typename Space::State>;

/// The plane, or the space of a car.
template <class Space>
Space space_for(const kp::Robot& robot, const kp::Box<2>& bounds) {
  if constexpr (std::same_as<typename Space::State, kp::Pose>) {
    return Space{bounds, {.turn_radius = robot.turn_radius}};
  } else {
    return Space{bounds};
  }
}

/// What many runs of one planner came to.
class Tally {
 public:
  /// One run of the present query.
  template <class Path, class Checker>
  void add(double seconds, const std::optional<Path>& path, const Checker& checker, double unit_of_length = 1) {
    runs_of_query_.push_back(seconds);
    ++runs_;
    if (!path) return;
    lengths_.push_back(path->length() / unit_of_length);
    if (!checker.is_free(*path)) ++colliding_;
  }

  void end_query() { times_.add(median(std::exchange(runs_of_query_, {}))); }

  struct Summary {
    QueryTimes times;
    double mean_length;
    int runs, solved, colliding;

    [[nodiscard]] std::string failures() const {
      return std::to_string(colliding) + " of " + std::to_string(solved) +
             (solved < runs ? " (" + std::to_string(runs - solved) + " unsolved)" : "");
    }
  };

  [[nodiscard]] Summary summary() const {
    return {times_, mean(lengths_), runs_, static_cast<int>(lengths_.size()), colliding_};
  }

 private:
  std::vector<double> runs_of_query_;
  QueryTimes times_;
  std::vector<double> lengths_;
  int runs_ = 0;
  int colliding_ = 0;
};

inline void planner_table() {
  table({"task", "kinopath", "OMPL", "ratio", "mean length, kinopath / OMPL", "paths that collide, kinopath / OMPL",
         "peak memory, kinopath / OMPL"});
}

inline void planner_row(const std::string& task, const Isolated<Tally::Summary>& ours,
                        const Isolated<Tally::Summary>& peer) {
  const auto& [a, a_memory] = ours;
  const auto& [b, b_memory] = peer;
  row({task, time(a.times.median()), time(b.times.median()), ratio(b.times, a.times),
       figure(a.mean_length, 4) + " / " + figure(b.mean_length, 4), a.failures() + " / " + b.failures(),
       memory(a_memory) + " / " + memory(b_memory)});
}

}  // namespace bench
