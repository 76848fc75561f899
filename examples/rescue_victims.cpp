// A car has 20 s to reach the gate, and rescues the victims who are worth most on its way.

#include <iostream>
#include <string>
#include <vector>

#include <kinopath/io/picture.hpp>
#include <kinopath/plan.hpp>
#include <kinopath/tours/timed_tour.hpp>

int main(int argc, char** argv) {
  namespace kp = kinopath;
  kp::OccupancyGrid yard{kp::GridLayout{240, 240, 0.05, {-1, -1, 0}}};
  yard.fill({{1, 7}, {3, 9}}, kp::occupied_cell);
  yard.fill({{3.25, 3.75}, {4.75, 5.25}}, kp::occupied_cell);
  yard.fill({{7.5, 3.5}, {8.5, 4.5}}, kp::occupied_cell);

  // The start, the gate, and five victims.
  const std::vector<kp::Point> targets{{4, 9}, {0, 1}, {9.1, 9.5}, {6.7, 5.4}, {1.36, 6.34}, {3, 6.34}, {8, 9}};
  const std::vector<double> rewards{0, 0, 500, 200, 150, 300, 40};

  const kp::Robot car{.radius = 0.1, .turn_radius = 0.5};
  kp::Planner planner{yard, car};
  const kp::TimingOptions limits{.max_speed = 1.5, .max_acceleration = 1, .max_lateral_acceleration = 1};
  std::vector<kp::HeadingRange> headings(targets.size());
  headings[0] = kp::HeadingRange::exactly(0);
  headings[1] = kp::HeadingRange::exactly(kp::pi);
  const auto rescue = kp::orienteering_in_time(
      kp::legs_by(planner), targets, rewards, 20, limits,
      {.ends = kp::TourEnds::open(0, 1), .turn_radius = car.turn_radius, .headings = headings});
  std::cout << "a reward of " << rescue->reward << " in " << rescue->trajectory.duration() << " s\n";

  kp::Picture picture{yard.bounds(), {.title = "A rescue within 20 s", .size = 600}};
  picture.add_map(yard);
  picture.add_path(rescue->path);
  for (std::size_t victim = 2; victim < targets.size(); ++victim) {
    picture.add_disc(targets[victim], 0);
    picture.add_label(targets[victim], std::to_string(static_cast<int>(rewards[victim])));
  }
  picture.add_robot(rescue->path.start(), car.radius, kp::styles::start());
  picture.add_robot(rescue->path.goal(), car.radius, kp::styles::goal());
  picture.save(argc > 1 ? argv[1] : "rescue_victims.svg");
}
