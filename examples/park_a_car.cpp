// A rectangular car parks between two others. All the area that it sweeps is proved free, and its steering takes time.

#include <iostream>

#include <kinopath/io/drive_picture.hpp>
#include <kinopath/plan/trajectory.hpp>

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
  const kp::TimingOptions limits{.max_speed = 2, .max_reverse_speed = 1, .wheelbase = 2.7, .max_steering_rate = 0.5};
  const kp::Pose start{3, 4, 0};
  const kp::Pose goal{8.3, 1.2, 0};
  const auto trajectory = kp::plan_trajectory(street, car, start, goal, limits);
  const auto stopping = kp::plan_trajectory(street, car, start, goal, limits, {.joins = kp::Joins::stop_to_steer});
  std::cout << trajectory->duration() << " s, or " << stopping->duration() << " s if it stops to steer\n";

  kp::Picture picture{street.bounds(), {.title = "Parallel parking", .size = 700}};
  picture.add_map(street);
  picture.add_polygon({kp::placed(car.footprint, start)}, kp::styles::start());
  picture.add_polygon({kp::placed(car.footprint, goal)}, kp::styles::goal());
  kp::add_drive(picture, *trajectory, car);
  picture.save(argc > 1 ? argv[1] : "park_a_car.svg");
}
