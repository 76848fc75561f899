// A rectangular car parks between two others. All the area that it sweeps is proved free.

#include <iostream>

#include <kinopath/io/picture.hpp>
#include <kinopath/plan.hpp>

int main(int argc, char** argv) {
  namespace kp = kinopath;
  kp::OccupancyGrid street{kp::GridLayout{400, 140, 0.05}};
  street.fill({{2, 0.2}, {6.5, 2}}, kp::occupied_cell);
  street.fill({{12.8, 0.2}, {17.3, 2}}, kp::occupied_cell);

  // Its position is the middle of its rear axle. It keeps 5 cm from everything.
  const kp::Robot car{.radius = 0.05,
                      .turn_radius = 4,
                      .can_reverse = true,
                      .footprint = {{-0.9, -0.9}, {3.5, -0.9}, {3.5, 0.9}, {-0.9, 0.9}}};
  const auto path = kp::plan(street, car, {3, 4, 0}, {8.3, 1.2, 0});
  std::cout << path.status << ": " << path->length() << " m\n";

  kp::Picture picture{street.bounds(), {.title = "Parallel parking"}};
  picture.add_map(street);
  picture.add_body_along(*path, car.footprint);
  picture.add_polygon({kp::placed(car.footprint, path->start())}, kp::styles::start());
  picture.add_polygon({kp::placed(car.footprint, path->goal())}, kp::styles::goal());
  picture.add_path(*path);
  picture.save(argc > 1 ? argv[1] : "park_a_car.svg");
}
