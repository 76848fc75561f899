#include "map.hpp"

kinopath::OccupancyGrid consumer_map() {
#ifdef WITH_IO
  return kinopath::read_ros_map("warehouse.yaml");
#else
  kinopath::OccupancyGrid map{kinopath::GridLayout{100, 100, 0.1}};
  map.fill({{0, 5}, {4, 6}}, kinopath::occupied_cell);
  return map;
#endif
}
