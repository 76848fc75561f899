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
    namespace detail = kinopath::detail;
    const std::string kind = sample.extension().string();
    if (kind == ".pgm" || kind == ".png") {
      add(detail::decode_image(sample, bytes).grey);
      return;
    }
    const detail::TextFile text{sample, bytes};
    if (sample.filename() == "queries.csv") {
      add(detail::parse_queries(text));
    } else if (sample.filename() == "waypoints.csv") {
      add(detail::parse_waypoints(text));
    } else if (kind == ".map") {
      for (const auto grid = detail::parse_moving_ai_map(text); const auto cell : grid.cells()) add(cell);
    } else if (kind == ".scen") {
      add(detail::parse_moving_ai_queries(text, {5, 2}));
    } else if (kind == ".yaml") {
      add(detail::MapMetadataReader{text}.read());
    } else if (kind == ".wkt") {
      add(detail::WktParser{text}.parse().polygons);
    } else if (kind == ".geojson") {
      add(detail::parse_geojson(text, {}));
    } else if (kind == ".json") {
      add(detail::parse_arm_problems(text).problems);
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

  std::vector<double> numbers;

 private:
  void add(double number) { numbers.push_back(number); }
  void add(const kinopath::Point& point) { add(point.x(), point.y()); }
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
