#pragma once

// The published queries on ROS maps.

#include <string>
#include <vector>

#include <kinopath/io/detail/table.hpp>
#include <kinopath/io/ros_map.hpp>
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

/// What many runs of one planner came to.
class Tally {
 public:
  template <class Path, class Checker>
  void add(double seconds, const std::optional<Path>& path, const Checker& checker, double unit_of_length = 1) {
    seconds_.push_back(seconds);
    if (!path) return;
    lengths_.push_back(path->length() / unit_of_length);
    if (!checker.is_free(*path)) ++colliding_;
  }

  struct Summary {
    double median_seconds, mean_length;
    int runs, solved, colliding;

    [[nodiscard]] std::string failures() const {
      return std::to_string(colliding) + " of " + std::to_string(solved) +
             (solved < runs ? " (" + std::to_string(runs - solved) + " unsolved)" : "");
    }
  };

  [[nodiscard]] Summary summary() const {
    return {median(seconds_), mean(lengths_), static_cast<int>(seconds_.size()), static_cast<int>(lengths_.size()),
            colliding_};
  }

 private:
  std::vector<double> seconds_;
  std::vector<double> lengths_;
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
  row({task, time(a.median_seconds), time(b.median_seconds), ratio(b.median_seconds, a.median_seconds),
       figure(a.mean_length, 4) + " / " + figure(b.mean_length, 4), a.failures() + " / " + b.failures(),
       memory(a_memory) + " / " + memory(b_memory)});
}

}  // namespace bench
