#pragma once

#include "drive_arguments.hpp"
#include "options.hpp"

namespace cli {

inline void add_drive(CLI::App& command, DriveArguments& drive) {
  command.option_defaults()->group("Trajectory");
  auto* period =
      command.add_option("--period", drive.period, "Smooth and time the path, and give a row every so many seconds");
  command.add_option("--trajectory", drive.trajectory, "Write those rows as CSV t,x,y,heading,v,omega")
      ->type_name("FILE")
      ->needs(period);
  command.add_option("--max-speed", drive.max_speed, "The top speed, in m/s (default: 1)");
  command.add_option("--max-reverse-speed", drive.max_reverse_speed,
                     "The top speed in reverse, in m/s (default: the same)");
  command.add_option("--max-acceleration", drive.max_acceleration, "The limit along the path, in m/s^2 (default: 1)");
  command.add_option("--max-lateral-acceleration", drive.max_lateral_acceleration,
                     "The limit across the path, in m/s^2 (default: none)");
  command.add_option("--max-turn-rate", drive.max_turn_rate,
                     "The top turn rate, in rad/s (default: 1 on the spot, and no limit on arcs)");
  command.add_option("--max-turn-acceleration", drive.max_turn_acceleration,
                     "How fast the turn rate can change, in rad/s^2 (default: at once)");
  command.add_option("--wheelbase", drive.wheelbase,
                     "The metres between a car's axles. It adds the steering angle to the rows");
  command.add_option("--max-steering-rate", drive.max_steering_rate,
                     "How fast that angle can change, in rad/s (default: at once)");
  command
      .add_option("--speed-mask", drive.speed_mask,
                  "A ROS map whose cells of 1 to 100 allow that percentage of the top speed")
      ->type_name("FILE");
  command.add_flag("--stop-to-steer", drive.stops_to_steer, "Drive the path as it is planned, with no smoothing");

  command.option_defaults()->group("Simulation");
  auto* track = command.add_option("--track", drive.track, "Simulate the drive, and write CSV t,x,y,heading,v,omega");
  track->type_name("FILE");
  command.add_option("--track-from", drive.from, "Where the robot really starts (default: on the path)")
      ->type_name("X,Y,HEADING")
      ->needs(track);
  command
      .add_option("--noise", drive.noise,
                  "The standard deviation of the pose that the tracker is told, in metres and radians (default: 0)")
      ->needs(track);
  command.add_option("--delay", drive.delay, "The seconds before a command acts (default: 0)")->needs(track);
  command.add_option(
      "--min-turn-radius", drive.min_turn_radius,
      "The tightest that the tracker may steer, in metres (default: --turn-radius with a --wheelbase, and else 0)");
  command.option_defaults()->group("Options");
}

/// For a subcommand that can plan again from where the robot stops.
inline void add_moving_start(CLI::App& command, DriveArguments& drive) {
  command
      .add_option("--start-speed", drive.start_speed,
                  "The speed at the start, in m/s, negative in reverse (default: 0)")
      ->group("Trajectory");
  command
      .add_option("--start-steering", drive.start_steering,
                  "A car's steering angle at the start, in radians (default: 0 at speed, and else as the path needs)")
      ->group("Trajectory");
}

}  // namespace cli
