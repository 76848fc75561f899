#include <iostream>

#include "map.hpp"

int main() {
  const auto map = consumer_map();
  const kinopath::DubinsSpace car{map.bounds(), {.turn_radius = 0.5}};
  const auto path = kinopath::rrt_connect(car, kinopath::DiscChecker{map, 0.2}, {2, 2, 0}, {1, 9, 1.57});
  std::cout << "consumer: " << to_string(path.status) << '\n';
  return path && path.certified ? 0 : 1;
}
