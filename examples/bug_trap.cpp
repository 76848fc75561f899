// Why two trees help. The goal is in a trap whose narrow mouth is easier to leave than to enter.

#include <iostream>
#include <string>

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
  const kp::Point start{2, 6};
  const kp::Point goal{12, 5};
  const auto slow = one.plan(checker, start, goal, {.budget = {.iterations = 1500}});
  const auto quick = two.plan(checker, start, goal);
  const auto summary = [](const std::string& name, const auto& result) {
    return name + ": " + (result ? "solved" : "unsolved") + " with " + std::to_string(result.statistics.nodes) +
           " nodes";
  };
  const std::string title = summary("One tree", slow) + ". " + summary("Two trees", quick);
  std::cout << title << '\n';

  kp::Picture picture{map.bounds(), {.title = title}};
  picture.add_map(map);
  picture.add_edges(one.edges(), {.label = "RRT", .stroke = "#b6bec9", .width = 0.8});
  picture.add_edges(two.edges(), {.label = "RRT-Connect", .stroke = "#00694d", .width = 1.4});
  picture.add_path(*quick);
  picture.add_disc(start, 0.15, kp::styles::start());
  picture.add_disc(goal, 0.15, kp::styles::goal());
  picture.save(argc > 1 ? argv[1] : "bug_trap.svg");
}
