// From a ROS map to a driven path, a step at a time: plan with RRT*, shorten, time, simulate and draw.

#include <iostream>

#include <kinopath/control.hpp>
#include <kinopath/io/picture.hpp>
#include <kinopath/io/ros_map.hpp>
#include <kinopath/sampling/rrt_star.hpp>
#include <kinopath/smoothing/shortcut.hpp>
#include <kinopath/spaces/dubins_space.hpp>
#include <kinopath/worlds/disc_checker.hpp>

int main(int argc, char** argv) {
  namespace kp = kinopath;
  const auto map = kp::read_ros_map("examples/data/warehouse.yaml");
  const kp::DubinsSpace car{map.bounds(), {.turn_radius = 0.8}};
  const kp::DiscChecker robot{map, 0.3};
  const kp::DiscChecker with_margin{robot.field(), 0.4};  // Leaves the tracker room for its errors.

  const kp::Pose start{2, 2, 0};
  const kp::Pose goal{27, 15.5, kp::pi / 2};
  kp::RrtStar planner{car};
  const auto found = planner.plan(with_margin, start, goal, {.budget = {.iterations = 4000}});
  if (!found) {
    std::cerr << to_string(found.status) << '\n';
    return 1;
  }
  const auto path = kp::shortcut(car, with_margin, *found);

  const auto trajectory = kp::time_path(path, {.max_speed = 1, .max_acceleration = 0.5});
  const kp::LyapunovTracker tracker{{.max_speed = 1.1}};
  const auto run = kp::simulate(trajectory, tracker, robot, {.start = kp::Pose{2, 2.3, 0.3}});
  std::cout << path.length() << " m in " << trajectory.duration() << " s, never nearer than " << run.least_clearance
            << " m to an obstacle\n";

  kp::Picture picture{map.bounds(), {.title = "RRT* for a car, and the run that tracks its path"}};
  picture.add_map(map);
  auto edges = planner.edges();
  edges.erase(edges.begin() + std::ssize(edges) / 4, edges.end());
  picture.add_edges(edges, {.label = "the oldest quarter of the tree", .stroke = "#a9c9bc", .width = 0.7});
  picture.add_path(path);
  picture.add_run(run);
  picture.add_robot(start, robot.radius(), kp::styles::start());
  picture.add_robot(goal, robot.radius(), kp::styles::goal());
  picture.save(argc > 1 ? argv[1] : "drive_a_car.svg");
  return run.first_contact ? 1 : 0;
}
