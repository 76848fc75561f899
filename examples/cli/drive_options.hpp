#pragma once

#include "drive_arguments.hpp"
#include "options.hpp"

namespace cli {

inline constexpr const char* trajectory_heading = "Trajectories";

inline void add_trajectory(CLI::App& command, DriveArguments& drive) {
  const OptionGroup group{command, trajectory_heading};
  auto* period =
      group.add("--period", "SECONDS", drive.period,
                "Smooth and time the path, and give a row of the trajectory this often. Default: only the path.");
  group
      .add("--trajectory", "FILE", drive.trajectory,
           "Write those rows as CSV with t,x,y,heading,v,omega. Default: none.")
      ->needs(period);
  group.add("--max-speed", "M/S", drive.max_speed, "The top speed. Default: 1.");
  group.add("--max-reverse-speed", "M/S", drive.max_reverse_speed, "The top speed in reverse. Default: --max-speed.");
  group.add("--max-acceleration", "M/S^2", drive.max_acceleration,
            "The limit on speeding up and braking along the path. Default: 1.");
  group.add("--max-lateral-acceleration", "M/S^2", drive.max_lateral_acceleration,
            "The limit on the acceleration towards the centre of a bend. Default: no limit.");
  group.add("--max-turn-rate", "RAD/S", drive.max_turn_rate,
            "The top turn rate. Default: 1 on the spot, and no limit on arcs.");
  group.add("--max-turn-acceleration", "RAD/S^2", drive.max_turn_acceleration,
            "How fast the turn rate can change. Default: no limit.");
  group.add("--wheelbase", "METRES", drive.wheelbase,
            "The distance between a car's axles. It adds the steering angle to the rows. Default: none.");
  group.add("--max-steering-rate", "RAD/S", drive.max_steering_rate,
            "How fast the steering angle of a car with a --wheelbase can change. Default: no limit.");
  group.add(
      "--speed-mask", "FILE", drive.speed_mask,
      "Limit the speed by a ROS map, whose cells of 1 to 100 allow that percentage of the top speed. Default: none.");
  group.add_flag("--stop-to-steer", drive.stops_to_steer, "Drive the path as it is planned, with no smoothing.");
}

inline void add_simulation(CLI::App& command, DriveArguments& drive) {
  const OptionGroup group{command, "Simulation"};
  auto* track = group.add("--track", "FILE", drive.track,
                          "Drive a simulated robot, and write its true motion as CSV with t,x,y,heading,v,omega. "
                          "Default: no simulation.");
  group
      .add("--track-from", "X,Y,HEADING", drive.from,
           "Where the robot really starts, in metres and radians. Default: on the path.")
      ->needs(track);
  group
      .add("--noise", "SIGMA", drive.noise,
           "The standard deviation of the pose that the tracker is told, in metres and radians. Default: 0.")
      ->needs(track);
  group.add("--delay", "SECONDS", drive.delay, "How long it takes until a command acts. Default: 0.")->needs(track);
  group.add("--min-turn-radius", "METRES", drive.min_turn_radius,
            "The tightest that the tracker may steer. Default: --turn-radius with a --wheelbase, and else 0.");
}

inline void add_drive(CLI::App& command, DriveArguments& drive) {
  add_trajectory(command, drive);
  add_simulation(command, drive);
}

/// For a subcommand that can plan again from where the robot stops.
inline void add_moving_start(CLI::App& command, DriveArguments& drive) {
  const OptionGroup group{command, trajectory_heading};
  group.add("--start-speed", "M/S", drive.start_speed, "The speed at the start, negative in reverse. Default: 0.");
  group.add("--start-steering", "RADIANS", drive.start_steering,
            "A car's steering angle at the start. Default: 0 at speed, and else as the path needs.");
}

}  // namespace cli
