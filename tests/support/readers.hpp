#pragma once

// Every reader behind one call, for the files of tests/io/samples and whatever is made of them.

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include <kinopath/io.hpp>

namespace support {

/// The numbers that a reader finds in some bytes. The name of the sample chooses the reader.
class Reading {
 public:
  Reading(const std::filesystem::path& sample, std::string_view bytes) {
    const std::string kind = sample.extension().string();
    if (kind == ".pgm" || kind == ".png") {
      add(kinopath::detail::decode_image(sample, bytes).grey);
    } else if (kind == ".footprint") {
      add(kinopath::parse_footprint(bytes));
    } else if (kind == ".csv" || kind == ".json") {
      read_by_name(kinopath::detail::TextFile{sample, bytes}, sample.filename().string());
    } else {
      read_by_kind(kinopath::detail::TextFile{sample, bytes}, kind);
    }
  }

  std::vector<double> numbers;

 private:
  void read_by_name(const kinopath::detail::TextFile& text, const std::string& name) {
    namespace detail = kinopath::detail;
    if (name == "queries.csv") {
      add(detail::parse_queries(text));
    } else if (name == "waypoints.csv") {
      add(detail::parse_waypoints(text));
    } else if (name == "goals.csv") {
      add(detail::parse_goal_queues(text, kinopath::OccupancyGrid{kinopath::GridLayout{5, 2}}, 2));
    } else if (name == "priorities.csv") {
      add(detail::parse_priorities(text, 2));
    } else if (name == "grasp.json") {
      add(detail::parse_arm_tasks(text).tasks);
    } else if (name == "hall.json") {
      add(detail::parse_scene(text));
    } else if (name.ends_with(".json")) {
      add(detail::parse_arm_problems(text).problems);
    } else {
      add(detail::parse_targets(text));
    }
  }

  void read_by_kind(const kinopath::detail::TextFile& text, const std::string& kind) {
    namespace detail = kinopath::detail;
    if (kind == ".map") {
      for (const auto grid = detail::parse_moving_ai_map(text); const auto cell : grid.cells()) add(cell);
    } else if (kind == ".scen") {
      add(detail::parse_moving_ai_queries(text, {5, 2}));
    } else if (kind == ".lanes") {
      const kinopath::LaneMask lanes = detail::parse_lane_mask(text, {5, 2}, kinopath::MaskFit::stretched);
      for (int x = 0; x < 5; ++x) add(static_cast<int>(lanes.at({x, 0})), static_cast<int>(lanes.at({x, 1})));
    } else if (kind == ".yaml") {
      add(detail::MapMetadataReader{text}.read());
    } else if (kind == ".wkt") {
      add(detail::WktParser{text}.parse().polygons);
    } else if (kind == ".geojson") {
      add(detail::parse_geojson(text, {}));
    } else if (kind == ".urdf") {
      const kinopath::ArmDescription arm = detail::parse_urdf(text);
      add(arm.links, arm.joints);
    } else if (kind == ".srdf") {
      kinopath::ArmDescription arm{.links = {{"base"}, {"thigh"}, {"BASE"}, {"THIGH"}}};  // Names keep their case.
      detail::apply_srdf(text, arm);
      add(static_cast<double>(arm.allowed_contacts.size()));
    } else {
      add(detail::parse_targets(text));
    }
  }

  void add(double number) { numbers.push_back(number); }
  void add(const kinopath::Point& point) { add(point.x(), point.y()); }
  void add(const kinopath::Cell& cell) { add(cell.x, cell.y); }
  void add(const kinopath::ArmTask& task) { add(task.start.sum(), task.approach.sum(), task.scene); }
  void add(const kinopath::Polygon& polygon) { add(polygon.outer, polygon.holes); }
  void add(const kinopath::Waypoint& point) { add(point.position, point.headings.least, point.headings.greatest); }
  void add(const kinopath::Query& query) { add(query.start, query.goal, query.start_heading.value_or(9)); }
  void add(const kinopath::GridQuery& query) { add(query.start.x, query.start.y, query.goal.x, query.length); }
  void add(const kinopath::Sphere& sphere) { add(sphere.centre.sum(), sphere.radius); }
  void add(const kinopath::Link& link) { add(link.spheres, link.solids); }
  void add(const kinopath::Joint& joint) { add(joint.origin.translation.z(), joint.upper, joint.max_speed); }
  void add(const kinopath::Obstacle& obstacle) { add(obstacle.distance({3, 4, 5}).first); }
  void add(const kinopath::ArmProblem& problem) { add(problem.start.sum(), problem.goal.sum(), problem.scene); }
  void add(const kinopath::detail::MapMetadata& map) { add(map.resolution, map.origin.x, map.occupancy_of(128)); }

  void add(const kinopath::Targets& targets) {
    add(targets.costs(0, targets.costs.size() - 1), targets.points, targets.rewards, targets.max_length.value_or(-1));
  }

  template <class Item>
  void add(const std::vector<Item>& items) {
    for (const Item& item : items) add(item);
  }

  void add(const auto& first, const auto& second, const auto&... rest) {
    add(first);
    add(second, rest...);
  }
};

}  // namespace support
