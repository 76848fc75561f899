#include "driver.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <kinopath/io/drive_picture.hpp>
#include <kinopath/plan/trajectory_along.hpp>

#include "console.hpp"
#include "drive_limits.hpp"
#include "maps.hpp"

namespace cli {
namespace {

kp::OccupancyGrid read_speed_mask(const std::string& file, const World& world) {
  if (is_polygon_file(file)) refuse_file(file, "has polygons, but a --speed-mask is a ROS map");
  WorldArguments arguments;
  arguments.map = file;
  kp::OccupancyGrid mask = read_grid(arguments);
  if (!mask.bounds().touches(world.bounds())) refuse_file(file, "is a --speed-mask that lies wholly outside the map");
  if (std::ranges::none_of(mask.cells(), [](kp::Occupancy value) { return value > 0 && value < 100; }))
    warn(file +
         ": this --speed-mask has no cell from 1 to 99, so it sets no limit. Its mode may need to be scale or raw");
  return mask;
}

std::string row_json(const kp::TrajectoryRow& row, bool slides, bool steers) {
  std::string json = R"({"t":)" + json_number(row.time) + R"(,"x":)" + json_number(row.pose.x) + R"(,"y":)" +
                     json_number(row.pose.y) + R"(,"heading":)" + json_number(row.pose.heading) + R"(,"v":)" +
                     json_number(row.twist.speed) + R"(,"omega":)" + json_number(row.twist.turn_rate);
  if (slides) json += R"(,"v_sideways":)" + json_number(row.sideways_speed);
  if (steers) json += R"(,"steering":)" + json_number(row.steering);
  return json + '}';
}

}  // namespace

Driver::Driver(const DriveArguments& arguments, const Vehicle& vehicle, const CommonArguments& common)
    : arguments_{arguments},
      is_json_{common.is_json},
      limits_{limits_of(arguments, vehicle)},
      timing_{arguments.track.empty() ? limits_ : with_tracking_reserve(limits_)} {
  if (arguments.period) require_positive(*arguments.period, "--period");
  simulation_.period = 0.01 / std::clamp(limits_.max_speed / 2, 1.0, 10.0);
  simulation_.limits = limits_;
  simulation_.noise = require_non_negative(arguments.noise, "--noise");
  simulation_.delay = require_non_negative(arguments.delay, "--delay");
  simulation_.seed = common.seed;
  if (!arguments.from.empty()) {
    const auto pose = numbers_of(arguments.from, "--track-from", "X,Y,HEADING");
    simulation_.start = kp::Pose{pose[0], pose[1], pose[2]};
  }
}

void Driver::prepare(const World& world) {
  if (!is_needed()) return;
  world_ = &world;
  checker_ = world.checker();
  if (!arguments_.speed_mask.empty())
    speed_mask_.emplace(read_speed_mask(arguments_.speed_mask, world), limits_.max_speed);
}

kp::Result<kp::Trajectory> Driver::trajectory_along(const kp::PlanePath& path, const kp::CurvatureOptions& smoothing,
                                                    const Replanner& replan) const {
  kp::TrajectoryAlongOptions options{.smoothing = smoothing, .replan = replan};
  if (speed_mask_) options.speed_limit = std::cref(*speed_mask_);
  if (arguments_.stops_to_steer) options.joins = kp::Joins::stop_to_steer;
  return kp::trajectory_along(path, *checker_, world_->robot(), timing_, options);
}

kp::PlanePath Driver::braking_before(const kp::Pose& start, const kp::PlanePath& rest) const {
  std::vector<kp::BodyMove> moves = rest.moves();
  moves.insert(moves.begin(), braking_move(start, timing_));
  return kp::PlanePath{moves};
}

Journey Driver::drive(kp::Trajectory trajectory, Report& report) const {
  Journey journey{std::move(trajectory)};
  if (arguments_.period) add_rows(journey.trajectory, report);
  if (!arguments_.track.empty()) journey.run = simulate(journey.trajectory, report);
  return journey;
}

void Driver::add_rows(const kp::Trajectory& trajectory, Report& report) const {
  constexpr double most_rows = 2e6;  // Their JSON takes about 300 MB.
  const double period = *arguments_.period;
  if (const double rows = std::ceil(trajectory.duration() / period) + 1; rows > most_rows) {
    throw kp::InputError{"--period " + text_of(period) + " would give " + text_of(rows) + " rows in " +
                         text_of(std::ceil(trajectory.duration())) + " s, and at most two million are allowed"};
  }
  report.add_number("duration", trajectory.duration());
  if (!arguments_.trajectory.empty()) write_trajectory(arguments_.trajectory, trajectory, period);
  if (!is_json_) return;
  const auto to_json = [slides = trajectory.slides(), steers = trajectory.wheelbase() > 0](const auto& row) {
    return row_json(row, slides, steers);
  };
  report.add_json("trajectory", json_array(trajectory_rows(trajectory, period), to_json));
}

kp::Run Driver::simulate(const kp::Trajectory& trajectory, Report& report) const {
  kp::TrackerOptions tracking = tracker_options_for(limits_, simulation_.delay);
  tracking.min_turn_radius = arguments_.min_turn_radius.value_or(tracking.min_turn_radius);
  kp::Run run = kp::simulate(trajectory, kp::LyapunovTracker{tracking}, world_->checker(false), simulation_);
  write_run(arguments_.track, run);
  report.add_number(arguments_.period ? "run_duration" : "duration", run.steps.back().time);
  report.add_number("greatest_error", run.greatest_error);
  report.add_number("final_error", run.final_error);
  report.add_number("least_clearance", run.least_clearance);
  if (run.first_contact) {
    warn("the driven robot touches an obstacle after " + json_number(std::round(100 * *run.first_contact) / 100) +
         " s. Plan with a --margin above its tracking error");
  }
  return run;
}

void Driver::draw(kp::Picture& picture, const Journey& journey) const {
  kp::Robot body = world_->robot();
  body.radius = world_->checker(false).radius();  // Without the margin.
  add_drive(picture, journey.trajectory, body, {.run = journey.run ? &*journey.run : nullptr});
}

}  // namespace cli
