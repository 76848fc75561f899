// A rectangular base on two wheels crosses a warehouse, and a controller gets its poses.

#include <iostream>

#include <kinopath/io/picture.hpp>
#include <kinopath/io/ros_map.hpp>
#include <kinopath/plan.hpp>

int main(int argc, char** argv) {
  namespace kp = kinopath;
  const auto map = kp::read_ros_map("examples/data/warehouse.yaml");
  const kp::Robot base{.radius = 0.05,  // It keeps 5 cm from everything.
                       .footprint = {{-0.45, -0.3}, {0.45, -0.3}, {0.45, 0.3}, {-0.45, 0.3}},
                       .drive = kp::Drive::differential};
  kp::Planner planner{map, base};

  const auto refusal = planner.plan({2, 2, 0}, {0.5, 9, 0});
  std::cout << refusal.status << ": " << refusal.reason << '\n';

  const auto path = planner.plan({2, 2, 3.14}, {27, 15.5, 3.14}, {.via = {{14, 16.5}}});
  const std::vector<kp::Pose> poses = kp::dense_poses(*path, 0.05);
  std::cout << path.status << ": " << poses.size() << " poses, from " << poses.front() << " to " << poses.back()
            << '\n';

  kp::Picture picture{map.bounds(), {.title = "A differential base, through a via point"}};
  picture.add_map(map);
  picture.add_body_along(*path, base.footprint);
  picture.add_path(*path);
  picture.add_polygon({kp::placed(base.footprint, path->start())}, kp::styles::start());
  picture.add_polygon({kp::placed(base.footprint, path->goal())}, kp::styles::goal());
  if (const auto& place = refusal.reason.place) picture.add_cross({(*place)[0], (*place)[1]});
  picture.save(argc > 1 ? argv[1] : "drive_a_base.svg");
}
