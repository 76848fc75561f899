// Why two trees help. The goal is in a trap whose narrow mouth is easier to leave than to enter.

#include <iostream>

#include <kinopath/io/picture.hpp>
#include <kinopath/sampling/rrt.hpp>
#include <kinopath/sampling/rrt_connect.hpp>
#include <kinopath/spaces/euclidean_space.hpp>
#include <kinopath/worlds/disc_checker.hpp>

int main(int argc, char** argv) {
  namespace kp = kinopath;
  kp::OccupancyGrid map{kp::GridLayout{400, 240, 0.05}};
  map.fill({{11, 4}, {15, 8}}, kp::occupied_cell);
  map.fill({{15, 5.6}, {16, 6.4}}, kp::occupied_cell);
  map.fill({{11.2, 4.2}, {14.8, 7.8}}, kp::free_cell);
  map.fill({{14.8, 5.8}, {16, 6.2}}, kp::free_cell);
  const kp::DiscChecker checker{map, 0.1};

  kp::Rrt one{kp::EuclideanSpace{map.bounds()}};
  kp::RrtConnect two{kp::EuclideanSpace{map.bounds()}};
  const auto slow = one.plan(checker, {2, 6}, {12, 5});
  const auto quick = two.plan(checker, {2, 6}, {12, 5});
  std::cout << "one tree: " << slow.statistics.nodes << " nodes, two trees: " << quick.statistics.nodes << '\n';

  kp::Picture picture{map.bounds(), {.title = "A bug trap"}};
  picture.add_map(map);
  picture.add_edges(one.edges(), {.label = "one tree", .stroke = "#c3c9d1", .width = 0.7});
  picture.add_edges(two.edges(), {.label = "two trees", .stroke = "#00694d"});
  picture.add_path(*quick);
  picture.save(argc > 1 ? argv[1] : "bug_trap.svg");
}
