#include <vector>

#include <kinopath/core/budget.hpp>
#include <kinopath/curves.hpp>
#include <kinopath/io/picture.hpp>

#include "console.hpp"
#include "report.hpp"
#include "stopwatch.hpp"
#include "values.hpp"

namespace cli {
namespace {

struct Sketch {
  std::string title;
  std::vector<kp::PlanePath> paths;
  std::vector<kp::Waypoint> points;
};

void draw(const Sketch& sketch, const std::string& file) {
  kp::Box<2> view = kp::bounds_of(sketch.paths.front());
  for (const auto& path : sketch.paths) view = view.including(kp::bounds_of(path));
  kp::Picture picture{view, {.title = sketch.title}};
  for (const auto& path : sketch.paths) picture.add_path(path);
  for (const auto& point : sketch.points) picture.add_disc(point.position, 0);
  for (const auto& path : sketch.paths) {
    picture.add_robot(path.goal(), 0, kp::styles::goal());
    picture.add_robot(path.start(), 0, kp::styles::start());
  }
  picture.save(file);
}

Sketch between_poses(const EndArguments& ends, const Vehicle& vehicle, const CommonArguments& common) {
  const auto queries = queries_of(ends);
  if (vehicle.kind == Vehicle::Kind::reeds_shepp) require_headings(queries, ends);
  Sketch sketch;
  for (const kp::Query& query : queries) {
    const Stopwatch stopwatch;
    const auto add = [&](const auto& shortest) {
      Report report{kp::Status::solved, stopwatch.seconds()};
      report.add_path(sketch.paths.emplace_back(kp::Path{std::vector{shortest}}.pieces()));
      if (shortest.length() > 0) report.add_word("word", shortest.word());
      report.print(common);
      sketch.title = queries.size() == 1 ? report.summary() : std::to_string(queries.size()) + " curves";
    };
    if (vehicle.kind == Vehicle::Kind::reeds_shepp) {
      add(kp::shortest_reeds_shepp(start_of(query), goal_of(query), vehicle.turn_radius));
    } else if (query.start_heading && query.goal_heading) {
      add(kp::shortest_dubins(start_of(query), goal_of(query), vehicle.turn_radius));
    } else {
      const std::vector points{waypoint_of(query.start, query.start_heading),
                               waypoint_of(query.goal, query.goal_heading)};
      add(kp::multipoint_dubins(points, vehicle.turn_radius)->front());
    }
  }
  return sketch;
}

Sketch through_points(const CurveArguments& arguments, const Vehicle& vehicle, const CommonArguments& common) {
  if (vehicle.kind != Vehicle::Kind::dubins)
    throw kp::InputError{"a curve through points is only for --vehicle dubins"};
  if (arguments.is_closed && arguments.goal_heading) {
    throw kp::InputError{"a --closed curve ends with its --start-heading, and has no --goal-heading"};
  }
  Sketch sketch{.title = {}, .paths = {}, .points = kp::read_waypoints(arguments.points)};
  if (sketch.points.size() < 2) refuse_file(arguments.points, "has one point, but a curve needs two");
  const auto fix = [](kp::Waypoint& point, const std::optional<double>& heading, const char* option) {
    if (heading) point.headings = kp::HeadingRange::exactly(require_finite(*heading, option));
  };
  fix(sketch.points.front(), arguments.start_heading, "--start-heading");
  fix(sketch.points.back(), arguments.goal_heading, "--goal-heading");

  kp::MultipointOptions options{
      .budget = budget_of(common), .is_closed = arguments.is_closed, .threads = common.threads};
  const auto legs = kp::multipoint_dubins(sketch.points, vehicle.turn_radius, options);
  Report report{legs.status, legs.statistics.seconds};
  if (legs) {
    const kp::Path path{*legs};
    report.add_path(sketch.paths.emplace_back(path.pieces()));
    options.budget = budget_for_bound(common, legs.statistics.seconds);
    report.add_number("lower_bound", kp::multipoint_lower_bound(sketch.points, vehicle.turn_radius, options));
    report.add_json("headings",
                    json_array(path.waypoints(), [](const kp::Pose& pose) { return json_number(pose.heading); }));
  }
  report.print(common);
  sketch.title = name_of(arguments.points) + ": " + report.summary();
  return sketch;
}

}  // namespace

bool curve(const CurveArguments& arguments, const CommonArguments& common) {
  const Vehicle vehicle = vehicle_of(arguments.vehicle);
  if (vehicle.kind == Vehicle::Kind::holonomic) throw kp::InputError{"a curve is for a car: give a --turn-radius"};
  const Sketch sketch = arguments.points.empty() ? between_poses(arguments.ends, vehicle, common)
                                                 : through_points(arguments, vehicle, common);
  if (sketch.paths.empty()) return false;
  if (!common.svg.empty()) draw(sketch, common.svg);
  return true;
}

}  // namespace cli
