// Forty round robots cross a warehouse, and never touch.

#include <algorithm>
#include <iostream>
#include <vector>

#include <kinopath/io/animation.hpp>
#include <kinopath/io/ros_map.hpp>
#include <kinopath/multiagent/floor_fleet.hpp>

int main(int argc, char** argv) {
  namespace kp = kinopath;
  const auto map = kp::read_ros_map("examples/data/warehouse.yaml");
  constexpr double radius = 0.35;

  // Each robot goes to where the next one stands.
  const kp::DiscChecker roomy{map, 2 * radius};
  std::vector<kp::Point> places;
  for (kp::Random random; places.size() < 40;) {
    const double x = random.uniform(0, 30);
    const kp::Point place{x, random.uniform(0, 18)};
    const auto is_near = [&](const kp::Point& other) { return (other - place).norm() < 4 * radius; };
    if (roomy.is_free(place) && std::ranges::none_of(places, is_near)) places.push_back(place);
  }
  std::vector<kp::FloorTask> tasks;
  for (std::size_t i = 0; i < places.size(); ++i) tasks.push_back({places[i], places[(i + 1) % places.size()]});

  const auto plan = kp::plan_floor_fleet(
      map, tasks, {.budget = {.iterations = 800}, .radius = radius, .max_speed = 1.5, .max_acceleration = 1});
  if (!plan) {
    std::cerr << plan.status << ": " << plan.reason << '\n';
    return 1;
  }
  std::cout << "the last robot arrives after " << plan->makespan << " s, and " << plan->passing_order.size()
            << " rules keep them apart if any is late\n";

  kp::Picture picture{map.bounds(), {.title = "Forty robots in a warehouse"}};
  picture.add_map(map);
  std::vector<kp::Keyframes> robots;
  for (const kp::Trajectory& trajectory : plan->trajectories) robots.push_back(kp::keyframes_of(trajectory, 0.3));
  kp::add_animation(picture, robots, radius);
  picture.save(argc > 1 ? argv[1] : "disc_fleet.svg");
}
