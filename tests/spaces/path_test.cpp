#include <kinopath/spaces.hpp>

#include "support/plane.hpp"

TEST_CASE("A path is measured and cut across its joins") {
  const Path<Segment<2>> path{{{{0, 0}, {3, 0}}, {{3, 0}, {3, 0}}, {{3, 0}, {3, 4}}}};
  CHECK(path.length() == 7);
  CHECK(path.at(5) == Point{3, 2});
  CHECK(path.at(-1) == path.start());
  CHECK(path.at(99) == path.goal());
  CHECK(path.part(1, 5).length() == 4);
  CHECK(path.part(1, 5).goal() == Point{3, 2});
  CHECK(path.waypoints().size() == 4);
  CHECK(path.pieces().size() == 2);
  CHECK(path.part(2, 2).pieces().size() == 1);
  CHECK_REFUSED("at least one motion", Path<Piece>{{}});
}
