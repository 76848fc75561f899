// The example in the README of the first release. It stays as it is, so that compile times can be compared.

#include <iostream>

#include <kinopath/control.hpp>
#include <kinopath/io/ros_map.hpp>
#include <kinopath/plan.hpp>

int main() {
  namespace kp = kinopath;
  const auto map = kp::read_ros_map("examples/data/warehouse.yaml");
  const auto path = kp::plan(map, {.radius = 0.3, .turn_radius = 0.8}, {2, 2, 0}, {27, 15.5, 1.57});
  if (!path) return 1;  // path.status says why

  const auto trajectory = kp::time_path(*path, {.max_speed = 1.0, .max_acceleration = 0.5});
  std::cout << path->length() << " m in " << trajectory.duration() << " s\n";
}
