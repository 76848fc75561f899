// CHOMP bends a straight line out of obstacles, down the slope of the distance field.

#include <iostream>
#include <vector>

#include <kinopath/io/picture.hpp>
#include <kinopath/smoothing/chomp.hpp>
#include <kinopath/spaces/euclidean_space.hpp>
#include <kinopath/worlds/disc_checker.hpp>

int main(int argc, char** argv) {
  namespace kp = kinopath;
  kp::OccupancyGrid map{kp::GridLayout{240, 120, 0.05}};
  map.fill({{3, 2.6}, {4.5, 4.4}}, kp::occupied_cell);
  map.fill({{7.5, 1.5}, {9, 3.3}}, kp::occupied_cell);
  const kp::DiscChecker checker{map, 0.2};

  kp::Picture picture{map.bounds(), {.title = "CHOMP's iterates over the distance field"}};
  for (const double level : {0.25, 0.5, 0.75, 1.0}) {
    const auto is_within = [&](kp::Cell cell) { return checker.field().at(map.layout().centre_of(cell)) < level; };
    picture.add_cells(map.layout(), is_within, {.fill = "#2f3742", .opacity = 0.07});
  }
  picture.add_cells(map.layout(), [&](kp::Cell cell) { return map.at(cell) != kp::free_cell; }, kp::styles::obstacle());
  const auto draw = [&](const Eigen::MatrixXd& points) {
    picture.add_line(std::vector<kp::Point>(points.colwise().begin(), points.colwise().end()),
                     {.label = "iterates", .stroke = "#4f9d82"});
  };
  const auto path = kp::chomp(kp::EuclideanSpace{map.bounds()}, checker, {1, 3}, {11, 3},
                              {.preferred_clearance = 0.6, .on_iterate = draw});
  std::cout << to_string(path.status) << " after " << path.statistics.iterations << " iterations\n";
  picture.add_line(std::vector{path->start(), path->goal()},
                   {.label = "first guess", .stroke = "#c2410c", .is_dashed = true});
  picture.add_path(*path);
  picture.add_disc(path->start(), checker.radius(), kp::styles::start());
  picture.add_disc(path->goal(), checker.radius(), kp::styles::goal());
  picture.save(argc > 1 ? argv[1] : "chomp_iterates.svg");
}
