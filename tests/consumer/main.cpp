#include <iostream>

#include "map.hpp"

int main() {
  const auto map = consumer_map();
#ifdef KINOPATH_PRECOMPILED
  const auto path = kinopath::plan(map, {.radius = 0.2, .turn_radius = 0.5}, {2, 2, 0}, {1, 9, 1.57});
#else
  const kinopath::DubinsSpace car{map.bounds(), {.turn_radius = 0.5}};
  const auto path = kinopath::rrt_connect(car, kinopath::DiscChecker{map, 0.2}, {2, 2, 0}, {1, 9, 1.57});
#endif
  std::cout << "consumer: " << to_string(path.status) << '\n';
  return path && path.certified ? 0 : 1;
}
