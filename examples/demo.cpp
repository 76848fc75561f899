// The whole chain: a map, a trajectory for a rectangular base on two wheels, a simulated drive, and a moving picture.

#include <filesystem>
#include <iostream>

#include <kinopath/control/simulation.hpp>
#include <kinopath/io/csv.hpp>
#include <kinopath/io/drive_picture.hpp>
#include <kinopath/io/ros_map.hpp>
#include <kinopath/plan/trajectory.hpp>

int main(int argc, char** argv) {
  namespace kp = kinopath;
  const auto map = kp::read_ros_map("examples/data/warehouse.yaml");
  const kp::Ring outline{{-0.45, -0.3}, {0.45, -0.3}, {0.45, 0.3}, {-0.45, 0.3}};
  const kp::Robot base{.footprint = outline, .drive = kp::Drive::differential};
  const kp::TimingOptions limits{
      .max_speed = 1, .max_acceleration = 0.5, .max_turn_rate = 1.5, .max_turn_acceleration = 2};

  // The plan leaves the tracker some room and some power for its corrections.
  kp::Robot padded = base;
  padded.radius = 0.15;
  const auto trajectory =
      kp::plan_trajectory(map, padded, {2, 2, 0}, {27, 15.5, 1.57}, kp::with_tracking_reserve(limits));
  if (!trajectory) {
    std::cerr << trajectory.status << ": " << trajectory.reason << '\n';
    return 1;
  }

  const kp::SimulationOptions real{.start = kp::Pose{2, 2.05, 0.05}, .limits = limits, .noise = 0.01, .delay = 0.1};
  const kp::LyapunovTracker tracker{kp::tracker_options_for(limits, real.delay)};
  const kp::Run run = kp::simulate(*trajectory, tracker, kp::Planner{map, base}.checker(), real);
  std::cout << "The drive takes " << trajectory->duration() << " s, and keeps " << run.least_clearance
            << " m from every obstacle.\n";

  std::filesystem::path file = argc > 1 ? argv[1] : "demo.svg";
  kp::Picture picture{map.bounds(), {.title = "A differential base crosses a warehouse, with noise and delay"}};
  picture.add_map(map);
  picture.add_polygon({kp::placed(outline, trajectory->at(0).pose)}, kp::styles::start());
  picture.add_polygon({kp::placed(outline, trajectory->at(trajectory->duration()).pose)}, kp::styles::goal());
  kp::add_drive(picture, *trajectory, base, {.run = &run});
  picture.save(file);
  kp::write_run(file.replace_extension(".csv"), run);
  return run.first_contact ? 1 : 0;
}
