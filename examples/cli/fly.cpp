#include <optional>
#include <string>
#include <vector>

#include <kinopath/control/flight_timing.hpp>
#include <kinopath/io/scene.hpp>
#include <kinopath/io/scene_picture.hpp>
#include <kinopath/roadmaps/cell_tree.hpp>
#include <kinopath/roadmaps/prism_roadmap.hpp>
#include <kinopath/sampling/rrt_connect.hpp>
#include <kinopath/sampling/rrt_star.hpp>
#include <kinopath/smoothing/chomp.hpp>
#include <kinopath/smoothing/shortcut.hpp>
#include <kinopath/worlds/ball_checker.hpp>

#include "arm_loading.hpp"
#include "console.hpp"
#include "fly_arguments.hpp"
#include "report.hpp"
#include "stopwatch.hpp"
#include "values.hpp"

namespace cli {
namespace {

using Place = kp::Vector<3>;
using Flight = kp::Result<kp::Path<kp::Segment<3>>>;

Place place_of(const std::string& text, const char* option) {
  const std::vector<double> numbers = numbers_of(text, option, "X,Y,Z");
  return {numbers[0], numbers[1], numbers[2]};
}

kp::Box<3> flight_bounds(const std::string& text) {
  const std::vector<double> numbers = numbers_of(text, "--bounds", "X0,Y0,Z0,X1,Y1,Z1");
  return {{numbers[0], numbers[1], numbers[2]}, {numbers[3], numbers[4], numbers[5]}};
}

/// The ball that it plans for has the checker's margin too, and its bounds are for the ball and not for its centre.
kp::PrismRoadmap prisms_for(const kp::BallChecker& checker, const std::string& file) {
  std::vector<kp::Polytope<3>> boxes;
  for (const kp::Obstacle& obstacle : checker.scene()) {
    if (obstacle.shape() != kp::Obstacle::Shape::box || obstacle.half_size().minCoeff() == 0)
      refuse_file(file, "--planner prisms needs boxes with some volume, but obstacle " + obstacle.name() + " is none");
    boxes.emplace_back(obstacle.surface().vertices);
  }
  const double radius = checker.radius() + kp::BallChecker::margin;
  return {checker.bounds().grown(radius), boxes, radius};
}

Flight search_in_space(const kp::BallChecker& checker, const Place& start, const Place& goal,
                       const FlyArguments& arguments, const CommonArguments& common) {
  if (!checker.is_free(start)) return {.status = kp::Status::start_blocked};
  if (!checker.is_free(goal)) return {.status = kp::Status::goal_blocked};
  const kp::EuclideanSpace space{checker.bounds()};
  const kp::Budget budget = budget_of(common);
  if (arguments.planner == "prisms") return prisms_for(checker, arguments.scene).plan(start, goal, budget);
  if (arguments.planner == "octree")
    return kp::CellTree<3>{checker.bounds(), [&](const kp::Box<3>& box) { return checker.filling(box); }}.plan(
        start, goal, budget);
  if (arguments.planner == "rrt-star")
    return rrt_star(space, checker, start, goal, {.budget = budget, .seed = common.seed});
  return rrt_connect(space, checker, start, goal, {.budget = budget, .seed = common.seed});
}

void smooth_flight(const kp::BallChecker& checker, Flight& flight, const std::string& smoother,
                   const CommonArguments& common) {
  if (smoother == "none") return;
  const kp::EuclideanSpace space{checker.bounds()};
  const kp::Budget until_cancelled{.cancel = budget_of(common).cancel};
  flight.value = shortcut(space, checker, *flight, {.budget = until_cancelled, .seed = common.seed});
  if (smoother != "chomp") return;
  if (const Flight bent = chomp(space, checker, *flight, {.budget = until_cancelled, .seed = common.seed}))
    flight.value = *bent;
}

}  // namespace

bool fly(const FlyArguments& arguments, const CommonArguments& common) {
  const Place start = place_of(arguments.start, "--start");
  const Place goal = place_of(arguments.goal, "--goal");
  const kp::FlightTimingOptions limits{
      Place::Constant(require_limit(arguments.max_speed, "--max-speed")),
      Place::Constant(require_positive(arguments.max_acceleration, "--max-acceleration"))};
  if (arguments.period) require_positive(*arguments.period, "--period");
  kp::ScenePictureOptions drawing;
  if (!arguments.view.empty()) {
    const std::vector<double> angles = numbers_of(arguments.view, "--view", "AZIMUTH,ELEVATION");
    drawing = {.azimuth = angles[0], .elevation = angles[1]};
  }
  const kp::BallChecker checker{kp::read_scene(arguments.scene, load_mesh, warn),
                                require_non_negative(arguments.radius, "--radius"), flight_bounds(arguments.bounds)};

  const Stopwatch stopwatch;
  Flight flight = search_in_space(checker, start, goal, arguments, common);
  std::optional<kp::JointTrajectory> trajectory;
  if (flight) {
    smooth_flight(checker, flight, arguments.smoother, common);
    trajectory = time_path(*flight, checker, limits);
  }
  Report report{flight.status, stopwatch.seconds()};
  std::vector<Place> way;
  if (trajectory) {
    const auto json_of = [](const auto& place) { return json_array(place, json_number); };
    report.add_number("length", flight->length());
    report.add_number("duration", trajectory->duration());
    report.add_json("waypoints", json_array(flight->waypoints(), json_of));
    const auto row_at = [&](double time) { return json_of(trajectory->at(time).position); };
    if (arguments.period)
      report.add_json("trajectory", json_array(trajectory->sample_times(*arguments.period), row_at));
    constexpr int drawn_steps = 400;
    for (int i = 0; i <= drawn_steps; ++i)
      way.emplace_back(trajectory->at(trajectory->duration() * i / drawn_steps).position);
  }
  report.print(common);
  drawing.title = name_of(arguments.scene) + ": " + report.summary();
  if (!common.svg.empty()) draw_scene(checker.scene(), trajectory ? way : std::vector{start}, drawing).save(common.svg);
  return trajectory.has_value();
}

}  // namespace cli
