#include <kinopath/io/targets.hpp>

#include "support/catch.hpp"

namespace {

Targets targets_in(const std::string& text, const std::string& name = "t.txt") {
  return detail::parse_targets({name, text});
}

}  // namespace

TEST_CASE("Every layout of a TSPLIB matrix gives the same costs") {
  for (const auto& [format, weights] : {std::pair{"FULL_MATRIX", "-1 1 2 3 1 9 4 5 2 4 9 6 3 5 6 9"},
                                        {"UPPER_ROW", "1 2 3 4 5 6"},
                                        {"LOWER_COL", "1 2 3 4 5 6"},
                                        {"LOWER_ROW", "1 2 4 3 5 6"},
                                        {"UPPER_COL", "1 2 4 3 5 6"},
                                        {"UPPER_DIAG_ROW", "0 1 2 3 0 4 5 0 6 0"},
                                        {"LOWER_DIAG_COL", "0 1 2 3 0 4 5 0 6 0"},
                                        {"LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0"},
                                        {"UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 6 0"}}) {
    CAPTURE(format);
    const TourCosts costs = targets_in(std::string{"DIMENSION:4\nEDGE_WEIGHT_TYPE : EXPLICIT\nEDGE_WEIGHT_FORMAT: "} +
                                       format + "\nEDGE_WEIGHT_SECTION\n" + weights)
                                .costs;
    CHECK(costs.is_symmetric());
    CHECK(std::vector{costs(0, 1), costs(0, 2), costs(0, 3), costs(1, 2), costs(1, 3), costs(2, 3)} ==
          std::vector<double>{1, 2, 3, 4, 5, 6});
  }
}

TEST_CASE("OPLib, Tsiligirides and tables are told apart") {
  const Targets oplib = targets_in(
      "TYPE: OP\nDIMENSION: 2\nCOST_LIMIT: 9\nEDGE_WEIGHT_TYPE: CEIL_2D\nNODE_COORD_SECTION\n"
      "2 1 1\n1 0 0\nNODE_SCORE_SECTION\n1 5\n2 7\nDEPOT_SECTION\n2\n-1\nEOF\n");
  CHECK(oplib.costs(0, 1) == 2);
  CHECK(oplib.points[1] == Point{1, 1});
  CHECK(oplib.rewards == std::vector<double>{5, 7});
  CHECK(oplib.max_length == 9);
  CHECK(oplib.ends.first == 1U);

  const Targets course = targets_in("15\t1\r\n0\t0\t0\r\n3\t4\t0\r\n1.5\t1\t10\r\n");
  CHECK(course.max_length == 15);
  CHECK(course.costs(0, 1) == 5);
  CHECK(course.ends.last == 1U);
  CHECK(targets_in("reward;y;x\n2,5;1;0\n").rewards == std::vector{2.5});
  CHECK(targets_in("15 1\n0 0\n").points.size() == 2);
}

TEST_CASE("Bad files of targets are refused at their line") {
  const std::string head = "DIMENSION: 2\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n";
  CHECK_REFUSED("t.txt:4: the section ends after 1", targets_in(head + "EOF\n"));
  CHECK_REFUSED("t.txt:5: has node 1 twice", targets_in(head + "1 2 2\n"));
  CHECK_REFUSED("t.txt:5: y must be", targets_in(head + "2 2 nan\n"));
  CHECK_REFUSED("t.txt:6: has a number", targets_in(head + "2 2 2\n3 4 4\n"));
  CHECK_REFUSED("not supported", targets_in(head + "2 2 2\nFIXED_EDGES_SECTION\n1 2\n-1\n"));
  CHECK_REFUSED("m.tsp:1: DIMENSION must be", targets_in("DIMENSION: 2000000000\n", "m.tsp"));
  CHECK_REFUSED("EUC_2D", targets_in("EDGE_WEIGHT_TYPE: XRAY1\n", "m.tsp"));
  CHECK_REFUSED("t.txt:3: needs x, y and a score", targets_in("9 1\n0 0 0\n1 1\n2 2 2\n"));
  CHECK_REFUSED("t.txt:2: reward", targets_in("x,y,reward\n0,0,-1\n"));
  CHECK_REFUSED("no targets", targets_in("x,y\n"));
}

TEST_CASE("A table of targets gives rewards and headings in their usual spellings") {
  for (const std::string name : {"score", "Prize", "profit"})
    CHECK(targets_in("x,y," + name + "\n0,0,7\n").rewards == std::vector{7.0});
  const Targets mission = targets_in("x,y,yaw,heading_min,heading_max\n0,0,1.5\n1,1\n2,2,,1,2\n");
  REQUIRE(mission.headings.size() == 3);
  CHECK((mission.headings[0].is_fixed() && mission.headings[0].least == 1.5));
  CHECK(mission.headings[1].is_free());
  CHECK(mission.headings[2].greatest == 2);
  CHECK(targets_in("x,y,heading\n0,0,\n").headings.empty());
}
