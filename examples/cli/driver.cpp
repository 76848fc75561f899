#include "driver.hpp"

#include <algorithm>
#include <cmath>

#include "console.hpp"

namespace cli {

Driver::Driver(const DriveArguments& arguments, const Vehicle& vehicle) : file_{arguments.track} {
  timing_.max_speed = tracking_.max_speed = require_positive(arguments.max_speed, "--max-speed");
  timing_.max_acceleration = require_positive(arguments.max_acceleration, "--max-acceleration");
  timing_.max_lateral_acceleration =
      require_limit(arguments.max_lateral_acceleration.value_or(kp::infinity), "--max-lateral-acceleration");
  tracking_.max_turn_rate = require_limit(arguments.max_turn_rate.value_or(kp::infinity), "--max-turn-rate");
  timing_.max_turn_rate = 0.8 * tracking_.max_turn_rate;  // The rest is for the tracker's corrections.
  tracking_.min_turn_radius = require_non_negative(arguments.min_turn_radius, "--min-turn-radius");
  if (vehicle.is_base() && tracking_.min_turn_radius > 0)
    throw kp::InputError{"--min-turn-radius is for a car: a base must be free to turn on the spot"};
  simulation_.period = 0.01 / std::clamp(arguments.max_speed / 2, 1.0, 10.0);
  if (!arguments.from.empty()) {
    const auto pose = numbers_of(arguments.from, "--track-from", "X,Y,HEADING");
    simulation_.start = kp::Pose{pose[0], pose[1], pose[2]};
  }
}

std::optional<kp::Run> Driver::drive(const kp::PlanePath& path, const World& world, Report& report) const {
  if (file_.empty()) return std::nullopt;

  const kp::Run run =
      simulate(time_path(path, timing_), kp::LyapunovTracker{tracking_}, world.checker(false), simulation_);
  write_run(file_, run);
  report.add_number("duration", run.steps.back().time);
  report.add_number("greatest_error", run.greatest_error);
  report.add_number("final_error", run.final_error);
  report.add_number("least_clearance", run.least_clearance);
  if (run.first_contact) {
    warn("the driven robot touches an obstacle after " + json_number(std::round(100 * *run.first_contact) / 100) +
         " s. Plan with a --margin above its tracking error");
  }
  return run;
}

}  // namespace cli
