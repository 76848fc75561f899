#include <string>

#include <kinopath/io/csv.hpp>

#include "support/catch.hpp"
#include "support/scratch.hpp"

namespace {

std::vector<Query> queries_in(const std::string& text) { return read_queries(support::Scratch{}.write("q.csv", text)); }

std::string in_utf16(const std::string& ascii, bool is_big_endian) {
  std::string bytes = is_big_endian ? "\xFE\xFF" : "\xFF\xFE";
  for (const char c : ascii) bytes += is_big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  return bytes;
}

}  // namespace

TEST_CASE("A table reads alike however it was saved") {
  const std::string clean = "x0,y0,x1,y1\n1.5,-2,3,4\n5,6,7,8.25\n";
  for (const std::string& text : std::vector<std::string>{
           clean,
           "\xEF\xBB\xBFx0,y0,x1,y1\r\n1.5,-2,3,4\r\n5,6,7,8.25",
           in_utf16("x0\ty0\tx1\ty1\r1.5\t-2\t3\t4\r5\t6\t7\t8.25\r", false),
           in_utf16(clean, true),
           "sep=;\nx0;y0;x1;y1\n1,5;-2;3;4\n;;;\n5;6;7;8,25;\n",
           "Tuesday's jobs\n\n X0 (m), Y0 , X1 , Y1\n\"1,5\", -2, +3, 4\n\n5, 6, 7, \"8,25\"\n",
           "name,y1,x1,y0,x0\n\"S\xFC"
           "d, \"\"A\"\"\nTor\",4,3,\xE2\x88\x92"
           "2,1.5\n#2,8.25,7,6,5\n",
           "1.5e+00 -2.0e+00  3 4\n5 6 7 8.25\n",
           "# x0 y0 x1 y1\n1.5 -2 3 4\n# a comment\n5 6 7 8.25\n",
       }) {
    CAPTURE(text);
    const auto queries = queries_in(text);
    REQUIRE(queries.size() == 2);
    CHECK(queries[0].start == Point{1.5, -2});
    CHECK(queries[1].goal == Point{7, 8.25});
    CHECK_FALSE(queries[0].start_heading);
  }
  CHECK(queries_in("x0,y0,theta0,x1,y1,theta1\n1,2,,4,5,6")[0].goal_heading == 6);
}

TEST_CASE("A doubtful table is refused with its line") {
  CHECK_REFUSED("q.csv:3: y0 must be a finite number, but is 'abc'", queries_in("x0,y0,x1,y1\n1,2,3,4\n1,abc,3,4"));
  CHECK_REFUSED("q.csv:2: x1 must be a finite number", queries_in("x0,y0,x1,y1\n1,2,nan,4"));
  CHECK_REFUSED("q.csv:2: has no value for y1", queries_in("x0,y0,x1,y1\n1,2,3"));
  CHECK_REFUSED("q.csv:2: has 5 values", queries_in("x0,y0,x1,y1\n1,5,2,3,4"));
  CHECK_REFUSED("thousands", queries_in("x0;y0;x1;y1\n1,5;1.200;3;4"));
  CHECK_REFUSED("q.csv:1: has 6 values, and no header", queries_in("1,2,3,4,5,6"));
  CHECK_REFUSED("q.csv:1: is neither numbers nor a header", queries_in("a,b,c,d\n1,2,3,4"));
  CHECK_REFUSED("q.csv:1: is neither numbers nor a header", queries_in("1,2,?,4\n1,2,3,4"));
  CHECK_REFUSED("two columns named x0", queries_in("x0,y0,x1,y1,x0\n1,2,3,4,5"));
  CHECK_REFUSED("no rows", queries_in("x0,y0,x1,y1\n"));
  CHECK_REFUSED("is empty", queries_in(""));
  CHECK_REFUSED("is not text", queries_in(std::string{"\x7F"
                                                      "ELF\0\0",
                                                      6}));
}

TEST_CASE("A file is written whole or not at all") {
  const support::Scratch scratch;
  const Run run{.steps = {{0.5, {1, 2, 3}, {0.1, -0.2}}}};
  std::filesystem::create_symlink(scratch.write("run.csv", "old"), scratch / "link.csv");
  write_run(scratch / "link.csv", run);
  CHECK(scratch.read("run.csv") == "t,x,y,heading,v,omega\n0.5,1,2,3,0.1,-0.2\n");
  CHECK(std::distance(std::filesystem::directory_iterator{scratch / ""}, {}) == 2);
  CHECK_REFUSED("cannot be written", write_run(scratch / "no-folder/run.csv", run));
  CHECK_REFUSED("cannot be written", write_run(scratch / "", run));
}

TEST_CASE("Headings are read in their usual spellings") {
  const support::Scratch scratch;
  const WarningHandler fail = [](const std::string& warning) { FAIL(warning); };
  for (const std::string name : {"heading", "Theta", "yaw", "yaw_rad", "yaw (rad)", "\xCE\xB8"}) {
    CAPTURE(name);
    const HeadingRange range = read_waypoints(scratch.write("p.csv", "x,y," + name + "\n0,0,1.5\n"), fail)[0].headings;
    CHECK((range.least == 1.5 && range.greatest == 1.5));
  }
  CHECK(read_waypoints(scratch.write("p.csv", "x,y,min_yaw,yaw_max\n0,0,1,2\n"), fail)[0].headings.greatest == 2);
  for (const std::string header :
       {"x0,y0,x1,y1,heading0,heading1", "x0,y0,x1,y1,yaw_0,yaw_1", "x0,y0,x1,y1,theta_start,theta_end",
        "start_x,start_y,goal_x,goal_y,start_yaw,goal_yaw"}) {
    CAPTURE(header);
    const Query query = read_queries(scratch.write("q.csv", header + "\n1,2,3,4,0.5,-1\n"), fail)[0];
    CHECK(query.goal == Point{3, 4});
    CHECK(query.start_heading == 0.5);
    CHECK(query.goal_heading == -1);
  }
}

TEST_CASE("A column that may matter is named if it is not read") {
  const auto warnings_of = [](const std::string& text) {
    std::string all;
    const auto note = [&](const std::string& warning) { all += warning; };
    CHECK(read_waypoints(support::Scratch{}.write("p.csv", text), note).size() == 1);
    return all;
  };
  for (const auto& [name, content] : {std::pair<std::string, std::string>{"yaw_deg", "a heading"},
                                      {"yaw (deg)", "a heading"},
                                      {"Bearing", "a heading"},
                                      {"theta0", "a heading"},
                                      {"score", "a reward"},
                                      {"units", "a unit"}}) {
    CAPTURE(name);
    CHECK(warnings_of("x,y," + name + "\n0,0,1\n").find("'" + name + "' looks like " + content) != std::string::npos);
  }
  CHECK(warnings_of("x,y,yaw,heading\n0,0,1,2\n").find("'yaw'") != std::string::npos);
  CHECK(warnings_of("x,y,yaw\n0,0,90\n").find("p.csv:2: the heading 90 looks like degrees") != std::string::npos);
  CHECK(warnings_of("name,x,y,length,id\na,0,0,1,2\n").empty());
}
