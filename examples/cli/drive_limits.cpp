#include "drive_limits.hpp"

#include <cmath>
#include <string>

#include "console.hpp"

namespace cli {
namespace {

[[noreturn]] void refuse_excess(const std::string& option, double value, const std::string& other, double bound) {
  throw kp::InputError{option + " " + text_of(value) + " contradicts " + other + " " + text_of(bound)};
}

void set_rates(const DriveArguments& arguments, kp::TimingOptions& limits) {
  const auto limit = [](const std::optional<double>& value, const char* option) {
    return require_limit(value.value_or(kp::infinity), option);
  };
  limits.max_speed = require_positive(arguments.max_speed.value_or(limits.max_speed), "--max-speed");
  limits.max_acceleration =
      require_positive(arguments.max_acceleration.value_or(limits.max_acceleration), "--max-acceleration");
  limits.max_reverse_speed = limit(arguments.max_reverse_speed, "--max-reverse-speed");
  limits.max_lateral_acceleration = limit(arguments.max_lateral_acceleration, "--max-lateral-acceleration");
  limits.max_turn_rate = limit(arguments.max_turn_rate, "--max-turn-rate");
  limits.max_turn_acceleration = limit(arguments.max_turn_acceleration, "--max-turn-acceleration");
  limits.max_steering_rate = limit(arguments.max_steering_rate, "--max-steering-rate");
  if (limits.max_turn_rate < kp::infinity) limits.spin_rate = limits.max_turn_rate;
  if (arguments.max_reverse_speed > limits.max_speed)
    refuse_excess("--max-reverse-speed", limits.max_reverse_speed, "--max-speed", limits.max_speed);
}

void set_steering(const DriveArguments& arguments, const Vehicle& vehicle, kp::TimingOptions& limits) {
  const double tightest = require_non_negative(arguments.min_turn_radius.value_or(0), "--min-turn-radius");
  if (vehicle.is_base() && tightest > 0)
    throw kp::InputError{"--min-turn-radius is for a car: a base must be free to turn on the spot"};
  if (arguments.max_steering_rate && !arguments.wheelbase)
    throw kp::InputError{"--max-steering-rate needs the --wheelbase of a car, which gives the steering angle"};
  if (arguments.start_steering && !arguments.wheelbase)
    throw kp::InputError{"--start-steering needs the --wheelbase of a car"};
  if (arguments.wheelbase && vehicle.turn_radius == 0)
    throw kp::InputError{"--wheelbase is for a car: give a --turn-radius"};
  if (vehicle.turn_radius == 0) return;
  if (tightest > vehicle.turn_radius)
    refuse_excess("--min-turn-radius", tightest, "--turn-radius", vehicle.turn_radius);
  limits.min_turn_radius = tightest;
  if (!arguments.wheelbase) return;
  limits.wheelbase = require_positive(*arguments.wheelbase, "--wheelbase");
  limits.min_turn_radius = arguments.min_turn_radius.value_or(vehicle.turn_radius);
}

void set_start(const DriveArguments& arguments, const Vehicle& vehicle, kp::TimingOptions& limits) {
  const double speed = limits.start_speed = require_finite(arguments.start_speed.value_or(0), "--start-speed");
  if (speed != 0 && vehicle.kind == Vehicle::Kind::holonomic)
    throw kp::InputError{"--start-speed is along a heading, which a holonomic robot does not have: give a --vehicle"};
  if (speed < 0 && !vehicle.has_gears() && vehicle.kind != Vehicle::Kind::omnidirectional)
    throw kp::InputError{"--start-speed is negative, but this vehicle cannot reverse"};
  if (std::abs(speed) > limits.max_speed) refuse_excess("--start-speed", speed, "--max-speed", limits.max_speed);
  if (-speed > limits.max_reverse_speed)
    refuse_excess("--start-speed", speed, "--max-reverse-speed", limits.max_reverse_speed);
  if (!arguments.start_steering) return;
  const double angle = require_finite(*arguments.start_steering, "--start-steering");
  const double lock = std::atan2(limits.wheelbase, limits.min_turn_radius);
  if (std::abs(angle) > lock) refuse_excess("--start-steering", angle, "the turning radius, which allows", lock);
  limits.start_curvature = std::tan(angle) / limits.wheelbase;
}

void warn_of_idle_options(const DriveArguments& arguments, const Vehicle& vehicle) {
  if (arguments.min_turn_radius && arguments.track.empty()) warn("--min-turn-radius has no effect without --track");
  if (arguments.period || !arguments.track.empty() || arguments.times_a_mission) {
    const bool may_reverse = vehicle.has_gears() || vehicle.kind == Vehicle::Kind::omnidirectional;
    if (arguments.max_reverse_speed && !may_reverse && vehicle.kind != Vehicle::Kind::holonomic)
      warn("--max-reverse-speed has no effect on a vehicle that cannot reverse");
    return;
  }
  const auto warn_if = [](bool is_given, const std::string& option) {
    if (is_given) warn(option + " has no effect without --period or --track");
  };
  warn_if(arguments.max_speed.has_value(), "--max-speed");
  warn_if(arguments.max_reverse_speed.has_value(), "--max-reverse-speed");
  warn_if(arguments.max_acceleration.has_value(), "--max-acceleration");
  warn_if(arguments.max_lateral_acceleration.has_value(), "--max-lateral-acceleration");
  warn_if(arguments.max_turn_rate.has_value(), "--max-turn-rate");
  warn_if(arguments.max_turn_acceleration.has_value(), "--max-turn-acceleration");
  warn_if(arguments.wheelbase.has_value(), "--wheelbase");
  warn_if(arguments.max_steering_rate.has_value(), "--max-steering-rate");
  warn_if(arguments.start_speed.has_value(), "--start-speed");
  warn_if(arguments.start_steering.has_value(), "--start-steering");
  warn_if(!arguments.speed_mask.empty(), "--speed-mask");
  warn_if(arguments.stops_to_steer, "--stop-to-steer");
}

}  // namespace

kp::TimingOptions limits_of(const DriveArguments& arguments, const Vehicle& vehicle) {
  kp::TimingOptions limits;
  set_rates(arguments, limits);
  set_steering(arguments, vehicle, limits);
  set_start(arguments, vehicle, limits);
  warn_of_idle_options(arguments, vehicle);
  return limits;
}

}  // namespace cli
