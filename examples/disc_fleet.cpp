// Round robots change sides on a roadmap of a warehouse, and never touch.

#include <iostream>
#include <vector>

#include <kinopath/io/animation.hpp>
#include <kinopath/io/ros_map.hpp>
#include <kinopath/multiagent/disc_fleet.hpp>
#include <kinopath/sampling/prm.hpp>
#include <kinopath/worlds/disc_checker.hpp>

int main(int argc, char** argv) {
  namespace kp = kinopath;
  const auto map = kp::read_ros_map("examples/data/warehouse.yaml");
  const kp::DiscChecker checker{map, 0.35};
  kp::Prm prm{kp::EuclideanSpace<2>{map.bounds()}, checker, {.range = 2.2, .sequence = kp::Sequence::halton}};
  prm.grow(500);
  const kp::PlaneRoadmap& roadmap = prm.roadmap();

  std::vector<kp::Task<>> tasks;
  const auto swap_places = [&](const kp::Point& a, const kp::Point& b) {
    const auto first = roadmap.nearest_in_reach(checker, a).value();
    const auto second = roadmap.nearest_in_reach(checker, b).value();
    tasks.insert(tasks.end(), {{first, second}, {second, first}});
  };
  swap_places({2, 2}, {27, 15.5});
  swap_places({9, 4}, {23, 7.5});
  const auto plan =
      kp::plan_disc_fleet(roadmap, tasks, {.radius = checker.radius(), .tick = 0.1, .suboptimality = 1.1});
  std::cout << plan->sum_of_costs << " s in all, and no plan takes under " << plan->lower_bound << " s\n";

  kp::Picture picture{map.bounds(), {.title = "Four robots on one roadmap"}};
  picture.add_map(map);
  picture.add_edges(roadmap.edges(), {.stroke = "#d3dde3", .width = 0.6});
  std::vector<kp::Keyframes> robots;
  for (const kp::Trajectory& trajectory : plan->trajectories) robots.push_back(kp::keyframes_of(trajectory, 0.2));
  kp::add_animation(picture, robots, checker.radius());
  picture.save(argc > 1 ? argv[1] : "disc_fleet.svg");
}
