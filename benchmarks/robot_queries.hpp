#pragma once

// The published robots of real shapes, and their queries.

#include <string>
#include <vector>

#include <kinopath/plan/robot.hpp>

#include "map_queries.hpp"

namespace bench {

struct NamedRobot {
  std::string name;
  kp::Robot robot;
  double wheelbase;
  double max_speed;
  double max_acceleration;
};

inline std::vector<NamedRobot> published_robots() {
  const kp::detail::TextFile file{data("robots/robots.csv")};
  std::vector<NamedRobot> robots;
  for (kp::detail::Table row{file, {"name"}}; row.next();) {
    const double half_width = row.number("width") / 2;
    kp::Robot robot{.turn_radius = row.number("turn_radius"),
                    .can_reverse = row.text("vehicle") == "reeds-shepp",
                    .footprint = kp::ring_of({{-row.number("back"), -half_width}, {row.number("front"), half_width}})};
    if (row.text("vehicle") == "differential") {
      robot.drive = kp::Drive::differential;
      robot.reverse_cost = 0;  // As for the known lengths, and for the peer.
    }
    robots.push_back({std::string{row.text("name")}, robot, row.number("wheelbase"), row.number("max_speed"),
                      row.number("max_acceleration")});
  }
  return robots;
}

/// Those for which a path is known.
inline std::vector<MapQueries> queries_of_robot(const std::string& name) {
  const kp::detail::TextFile file{data("robots/queries.csv")};
  std::vector<MapQueries> maps;
  for (kp::detail::Table row{file, {"robot"}}; row.next();) {
    if (row.text("robot") != name || row.text("verdict") != "path") continue;
    if (maps.empty() || maps.back().file != row.text("map")) maps.push_back({std::string{row.text("map")}, {}});
    maps.back().queries.push_back({{row.number("x0"), row.number("y0"), row.number("theta0")},
                                   {row.number("x1"), row.number("y1"), row.number("theta1")},
                                   row.number("known_length")});
  }
  return maps;
}

}  // namespace bench
