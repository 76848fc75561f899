#include <iostream>

#include "map.hpp"

int main() {
  const auto map = consumer_map();
#ifdef WITH_IO
  const kinopath::Robot base{.footprint = {{-0.3, -0.2}, {0.3, -0.2}, {0.3, 0.2}, {-0.3, 0.2}},
                             .drive = kinopath::Drive::differential};
  const auto path = kinopath::plan(map, base, {2, 2, 0}, {1, 9, 1.57});
  const kinopath::Arm arm{kinopath::read_urdf_with_meshes("fork_arm.urdf")};
  std::cout << "consumer: an arm of " << arm.links().size() << " links\n";
#else
  const kinopath::DubinsSpace car{map.bounds(), {.turn_radius = 0.5}};
  const auto path = kinopath::rrt_connect(car, kinopath::DiscChecker{map, 0.2}, {2, 2, 0}, {1, 9, 1.57});
#endif
  std::cout << "consumer: " << to_string(path.status) << '\n';
  return path && path.certified ? 0 : 1;
}
