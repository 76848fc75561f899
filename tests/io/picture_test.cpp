#include <sstream>
#include <string>

#include <kinopath/io/picture.hpp>

#include "support/plane.hpp"

TEST_CASE("The outline of cells covers each of them once") {
  Random random;
  const OccupancyGrid grid = support::random_grid(random, GridLayout{30, 20}, 25, 6);
  const auto is_in = [&](Cell cell) { return grid.at(cell) != free_cell; };
  std::istringstream outline{detail::cell_outline(grid.layout(), is_in)};
  std::vector<int> covers(grid.layout().size());
  char letter = 0;
  for (Cell first, last; outline >> letter >> first.x >> first.y >> letter >> last.x >> letter >> last.y;) {
    outline.ignore(99, 'Z');
    for (int y = first.y; y < last.y; ++y) {
      for (int x = first.x; x < last.x; ++x) ++covers[grid.layout().index({x, y})];
    }
  }
  for (std::size_t i = 0; i < covers.size(); ++i) REQUIRE(covers[i] == (grid.cells()[i] == free_cell ? 0 : 1));
}

TEST_CASE("A picture has arcs and a scale and keeps text as text") {
  Picture picture{{{0, 0}, {20, 10}}, {.title = "<b>&\"\x01\xFC", .size = 210}};
  picture.add_path(Piece{{0, 0, 0}, 0.2, 2.5 * pi - 1e-9});
  const std::string svg = picture.svg();
  CHECK(svg.find("M5 105A50 50 0 0 0 55 55") != std::string::npos);
  CHECK(svg.find(">10 m<") != std::string::npos);
  CHECK(svg.find(">&#60;b&#62;&#38;&#34; \xC3\xBC<") != std::string::npos);
}
