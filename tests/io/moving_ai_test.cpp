#include <string>

#include <kinopath/io/moving_ai.hpp>

#include "support/catch.hpp"

namespace {

OccupancyGrid grid_in(const std::string& text) { return detail::parse_moving_ai_map({"a.map", text}); }
std::vector<GridQuery> scenario_in(const std::string& text) {
  return detail::parse_moving_ai_queries({"a.scen", text}, {3, 2});
}

}  // namespace

TEST_CASE("A Moving AI map counts its rows from the top") {
  const OccupancyGrid grid = grid_in("type octile\r\nHEIGHT 2\r\nwidth 3\r\nmap\r\n..@\r\nTGS");
  CHECK(std::vector<int>(grid.cells().begin(), grid.cells().end()) == std::vector{0, 0, 100, 100, 0, 0});
  CHECK(grid.layout().centre_of({2, 0}) == Point{2, 0});
  for (const char* text : {"version 1\n0\tmy map.map\t3\t2\t0\t0\t2\t1\t2.41\n", "version 1;;\n0;m;3;2;0;0;2;1;2,41"}) {
    CHECK(scenario_in(text).at(0).goal == Cell{2, 1});
    CHECK(scenario_in(text).at(0).length == 2.41);
  }
}

TEST_CASE("Broken Moving AI files are refused with their line") {
  CHECK_REFUSED("a.map:4: has 2 cells, but the width is 3", grid_in("height 1\nwidth 3\nmap\n.."));
  CHECK_REFUSED("a.map:4: ends where another row", grid_in("height 2\nwidth 1\nmap\n."));
  CHECK_REFUSED("a.map:5: has more rows", grid_in("height 1\nwidth 1\nmap\n.\n."));
  CHECK_REFUSED("a.map:4: '?' is not", grid_in("height 1\nwidth 1\nmap\n?"));
  CHECK_REFUSED("a.map:1: height must be a whole number", grid_in("height 2000000000"));
  CHECK_REFUSED("a.scen:2: is for a map of another size", scenario_in("version 1\n0 m 9 9 0 0 1 1 1"));
  CHECK_REFUSED("a.scen:1: has an end outside", scenario_in("0 m 3 2 0 0 3 1 1"));
  CHECK_REFUSED("a.scen:1: 'x' is not a whole", scenario_in("0 m 3 2 0 x 1 1 1"));
}
