// The shortest closed lap through some gates for a forward car, and a turn in a tight place for one that can reverse.

#include <iostream>
#include <vector>

#include <kinopath/curves.hpp>
#include <kinopath/io/picture.hpp>
#include <kinopath/spaces/path.hpp>

int main(int argc, char** argv) {
  namespace kp = kinopath;
  const std::vector<kp::Waypoint> gates{
      kp::Pose{2, 0, 0},    // This heading is fixed,
      {10, 1, {1.2, 1.9}},  // this one is kept in a range,
      {8, 3},               // and the others are free.
      {11, 6},
      {5, 6.5},
      {3.5, 4},
      {0, 5},
  };
  const kp::Path lap{*kp::multipoint_dubins(gates, 1.0, {.is_closed = true})};
  const kp::ReedsSheppCurve turn = kp::shortest_reeds_shepp({14, 2, kp::pi / 2}, {15, 3, -kp::pi / 2}, 2.0);
  std::cout << "a lap of " << lap.length() << " m, and the turn " << turn.word() << '\n';

  kp::Picture picture{kp::bounds_of(lap).including(kp::bounds_of(turn)),
                      {.title = "Multipoint Dubins, and Reeds-Shepp"}};
  picture.add_path(lap);
  for (const kp::Pose& pose : lap.waypoints()) picture.add_robot(pose, 0.12, kp::styles::target());
  picture.add_path(turn);
  picture.add_robot(turn.at(0), 0.12, kp::styles::start());
  picture.add_robot(turn.at(turn.length()), 0.12, kp::styles::goal());
  picture.save(argc > 1 ? argv[1] : "curve_through_points.svg");
}
