// The cells that Dijkstra's search, A* and jump point search expand to find the same route.

#include <iostream>

#include <kinopath/grids.hpp>
#include <kinopath/io/picture.hpp>
#include <kinopath/io/ros_map.hpp>

int main(int argc, char** argv) {
  namespace kp = kinopath;
  const auto map = kp::read_ros_map("examples/data/warehouse.yaml");
  const kp::DiscChecker checker{map, 0.3};
  const kp::Point start{9, 4};
  const kp::Point goal{23, 7.5};

  kp::Picture picture{map.bounds(), {.title = "The cells that three searches expand"}};
  picture.add_map(map);
  const auto show = [&](kp::GridMethod method, const kp::Style& style) {
    kp::GridPlanner planner{checker, {.method = method}};
    const auto path = planner.plan(start, goal);
    std::cout << style.label << ": " << path->length() << " m, " << path.statistics.iterations << " cells\n";
    picture.add_cells(map.layout(), [&](kp::Cell cell) { return planner.search().was_expanded(cell); }, style);
    return *path;
  };
  show(kp::GridMethod::dijkstra, {.label = "Dijkstra", .fill = "#dcefe7"});
  show(kp::GridMethod::astar, {.label = "A*", .fill = "#9fd0bb"});
  picture.add_path(
      show(kp::GridMethod::jump_points, {.label = "jump points", .stroke = "#c2410c", .fill = "#c2410c", .width = 2}));
  picture.add_disc(start, checker.radius(), kp::styles::start());
  picture.add_disc(goal, checker.radius(), kp::styles::goal());
  picture.save(argc > 1 ? argv[1] : "expanded_cells.svg");
}
