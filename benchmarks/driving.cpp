// Trajectories for robots of real shapes and limits, with and without smoothing.

#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <vector>

#include <kinopath/control.hpp>
#include <kinopath/io/wkt.hpp>
#include <kinopath/plan/trajectory.hpp>
#include <kinopath/worlds/polygon_map.hpp>

#include "ompl_unit.hpp"
#include "robot_queries.hpp"

namespace {

constexpr std::size_t drives_on_a_map = 8;
constexpr double driving_margin = 0.15;

kp::TimingOptions limits_of_published(const bench::NamedRobot& named) {
  kp::TimingOptions limits{.max_speed = named.max_speed, .max_acceleration = named.max_acceleration};
  if (named.wheelbase > 0) {
    limits.min_turn_radius = named.robot.turn_radius;
    limits.wheelbase = named.wheelbase;
    limits.max_steering_rate = 0.5;
  } else {
    limits.max_turn_rate = limits.spin_rate = 1.5;
    limits.max_turn_acceleration = 2;
  }
  return limits;
}

/// One way to time the paths of one robot.
struct DrivingTally {
  std::vector<double> durations;  ///< Over that of a straight run.
  std::vector<double> seconds;
  std::vector<double> errors;
  int contacts = 0;

  [[nodiscard]] std::string tracking() const {
    if (errors.empty()) return "";
    return bench::figure(100 * bench::median(errors), 2) + " / " + bench::figure(100 * std::ranges::max(errors), 2) +
           " cm, " + std::to_string(contacts) + " touch";
  }
};

struct DrivingTallies {
  DrivingTally smoothed;
  DrivingTally stopping;
  DrivingTally heedless;  ///< Timed as if the robot could steer at once.
};

template <class Map>
void time_drive(kp::Planner<Map>& planner, const bench::MapQuery& query, const kp::TimingOptions& limits,
                kp::Joins joins, DrivingTally& tally) {
  const auto trajectory = kp::plan_trajectory(planner, query.start, query.goal, limits, {.joins = joins});
  if (!trajectory) return;
  const kp::TimingOptions straight{limits.max_speed, limits.max_acceleration};
  tally.durations.push_back(trajectory->duration() /
                            time_path(kp::PlanePath{{{{}, 0, query.known_length}}}, straight).duration());
  tally.seconds.push_back(trajectory.statistics.seconds);
}

void track_drive(const kp::Trajectory& trajectory, const kp::AnyPlaneChecker& body, const kp::TimingOptions& limits,
                 DrivingTally& tally) {
  const kp::Pose start = trajectory.at(0).pose;
  const kp::SimulationOptions options{.start = kp::Pose{start.x + 0.02, start.y - 0.02, start.heading + 0.02},
                                      .limits = limits,
                                      .noise = 0.01,
                                      .delay = 0.1};
  const kp::Run run =
      simulate(trajectory, kp::LyapunovTracker{tracker_options_for(limits, options.delay)}, body, options);
  tally.errors.push_back(run.greatest_error);
  if (run.first_contact) ++tally.contacts;
}

template <class Map>
void drive_on(const Map& map, const bench::NamedRobot& named, const std::vector<bench::MapQuery>& queries,
              DrivingTallies& tallies) {
  const kp::TimingOptions limits = limits_of_published(named);
  const kp::TimingOptions timing = with_tracking_reserve(limits);
  kp::TimingOptions heedless = timing;
  heedless.max_steering_rate = heedless.max_turn_acceleration = kp::infinity;
  kp::Robot padded = named.robot;
  padded.radius = driving_margin;
  kp::Planner planner{map, named.robot};
  kp::Planner cautious{map, padded};
  planner.prepare();
  for (std::size_t i = 0; i < std::min(queries.size(), drives_on_a_map); ++i) {
    time_drive(planner, queries[i], limits, kp::Joins::smooth, tallies.smoothed);
    time_drive(planner, queries[i], limits, kp::Joins::stop_to_steer, tallies.stopping);
    const auto path = cautious.plan(queries[i].start, queries[i].goal, {.budget = {.iterations = 20'000}});
    if (!path) continue;
    track_drive(*trajectory_along(*path, cautious.checker(), padded, timing), planner.checker(), limits,
                tallies.smoothed);
    track_drive(time_path(*path, timing), planner.checker(), limits, tallies.stopping);
    track_drive(time_path(*path, heedless), planner.checker(), limits, tallies.heedless);
  }
}

DrivingTallies drive_everywhere(const bench::NamedRobot& named) {
  DrivingTallies tallies;
  for (const bench::MapQueries& map : bench::queries_of_robot(named.name)) {
    const auto file = bench::data(map.file);
    if (file.extension() == ".wkt") {
      drive_on(kp::PolygonMap{kp::read_wkt(file, {})}, named, map.queries, tallies);
    } else {
      drive_on(kp::read_ros_map(file, {}), named, map.queries, tallies);
    }
  }
  return tallies;
}

}  // namespace

int main() {
  bench::section("Trajectories",
                 "`scripts/bench driving`. `plan_trajectory` for the real robots, on up to eight queries of each map. "
                 "Cars steer at\n"
                 "0.5 rad/s. Bases turn at 1.5 rad/s and 2 rad/s². The duration is a median, over that of a straight "
                 "run of the best\n"
                 "known length. The time to compute is a median, with planning, and a unit is one Dubins distance of "
                 "OMPL's. Where a\n"
                 "cell has two figures, the smoothed path's is first, and that of stopping to steer is second.");
  const double unit = bench::ompl_unit();
  std::vector<std::vector<std::string>> tracking_rows;
  bench::table({"robot", "duration", "time to compute", "in units"});
  for (const bench::NamedRobot& named : bench::published_robots()) {
    const auto [smoothed, stopping, heedless] = drive_everywhere(named);
    const std::array seconds{bench::median(smoothed.seconds), bench::median(stopping.seconds)};
    bench::row(
        {named.name + ", " + std::to_string(smoothed.durations.size()) + " queries",
         bench::figure(bench::median(smoothed.durations)) + " / " + bench::figure(bench::median(stopping.durations)),
         bench::time(seconds[0]) + " / " + bench::time(seconds[1]),
         bench::figure(seconds[0] / unit) + " / " + bench::figure(seconds[1] / unit)});
    if (smoothed.errors.empty()) continue;
    tracking_rows.push_back({named.name + ", " + std::to_string(smoothed.errors.size()) + " runs", smoothed.tracking(),
                             stopping.tracking(), heedless.tracking()});
  }
  bench::note(
      "The same robots in simulation, wherever a path with 0.15 m of margin is found. Each keeps its limits, starts "
      "2.8 cm\n"
      "and 0.02 rad off its path, and has 1 cm of noise and 0.1 s of delay. A cell gives the median and the worst of "
      "the\n"
      "runs' greatest errors, and the runs that touch an obstacle. The last column times the planned path as if the "
      "robot\n"
      "could steer at once.");
  bench::table({"robot", "smoothed", "stopping to steer", "ignoring the steering"});
  for (const auto& row : tracking_rows) bench::row(row);
}
