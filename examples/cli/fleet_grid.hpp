#pragma once

// What the two kinds of fleet on a grid share: with one goal for each agent, and lifelong.

#include <cstddef>
#include <iterator>
#include <string>
#include <vector>

#include <kinopath/io/picture.hpp>
#include <kinopath/multiagent/lanes.hpp>
#include <kinopath/multiagent/problem.hpp>

#include "fleet_arguments.hpp"
#include "report.hpp"

namespace cli {

/// The map, the agents and the traffic rules, as the files give them.
class FleetGrid {
 public:
  explicit FleetGrid(const FleetArguments& arguments);

  /// Adds `paths`, prints the report, and writes the files that were asked for.
  void publish(Report& report, const kinopath::FleetPlan<>& plan, const CommonArguments& common) const;

  /// With the map and its lanes.
  [[nodiscard]] kinopath::Picture picture(const Report& report) const;

  /// Drops the rows of a file that are for agents beyond `--agents`, with a warning if any of them says something.
  template <class Row>
  [[nodiscard]] std::vector<Row> for_agents(std::vector<Row> rows, const std::string& file) const {
    if (std::vector<Row>(rows.size() - tasks.size()) != std::vector<Row>(rows.begin() + std::ssize(tasks), rows.end()))
      warn_of_spare_rows(file);
    rows.resize(tasks.size());
    return rows;
  }

  kinopath::OccupancyGrid map;
  kinopath::LaneGraph graph;
  std::vector<kinopath::Task<>> tasks;
  std::size_t agents_in_scenario = 0;
  std::vector<int> priorities;

 private:
  void warn_of_spare_rows(const std::string& file) const;

  const FleetArguments* arguments_;
};

/// How long a step lasts in the animation of a plan, in seconds.
[[nodiscard]] double animation_step(const kinopath::FleetPlan<>& plan);

[[nodiscard]] bool lifelong_fleet(const FleetArguments& arguments, const CommonArguments& common);

}  // namespace cli
