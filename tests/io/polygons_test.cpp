#include <cmath>
#include <string>

#include <kinopath/io/footprint.hpp>
#include <kinopath/io/geojson.hpp>
#include <kinopath/io/wkt.hpp>

#include "support/catch.hpp"
#include "support/scratch.hpp"

namespace {

std::vector<Polygon> wkt_in(const std::string& text, const WarningHandler& warn = {}) {
  return read_wkt(support::Scratch{}.write("a.wkt", text), warn);
}
std::vector<Polygon> geojson_in(const std::string& text, const WarningHandler& warn = {}) {
  return detail::parse_geojson({"a.json", text}, warn);
}

}  // namespace

TEST_CASE("Polygons read alike from WKT and GeoJSON") {
  for (
      const auto& polygons : {
          wkt_in("POLYGON((0 0,4 0,4 4,0 4,0 0),(1 1,2 1,1 2,1 1))"),
          wkt_in("SRID=32616;multipolygon Z (((0 0 9, 4 0 9, 4 4 9, 0 4 9),\r\n(1 1 9, 2 1 9, 1 2 9)))"),
          wkt_in("WKT\n\"GEOMETRYCOLLECTION (POLYGON EMPTY, POLYGON ((0 0, 4e0 0, 4 4, 0 4), (1 1, 2 1, 1 2)))\"\n"),
          geojson_in(
              R"({"type":"FeatureCollection","features":[{"type":"Feature","geometry":null},{"type":"Feature","geometry":
                      {"type":"MultiPolygon","coordinates":[[[[0,0,5],[4,0],[4,4],[0,4]],[[1,1],[2,1],[1,2]]]]}}]})"),
      }) {
    REQUIRE(polygons.size() == 1);
    CHECK(area(polygons[0]) == 15.5);
  }
}

TEST_CASE("Degrees and shapes with no area are warned of") {
  std::string warnings;
  const auto keep = [&](const std::string& message) { warnings += message; };
  wkt_in("POLYGON((0 0,40 0,40 40))", keep);
  CHECK(warnings.empty());
  geojson_in(R"([{"type":"Point"},{"type":"Polygon","coordinates":[[[14.4,50.1],[14.41,50.1],[14.4,50.11]]]}])", keep);
  CHECK(warnings.find("look like degrees") != std::string::npos);
  CHECK(warnings.find("1 points or lines") != std::string::npos);
}

TEST_CASE("Broken polygons are refused with their place") {
  std::string deep;
  for (int i = 0; i < 1000; ++i) deep += "GEOMETRYCOLLECTION(";
  CHECK_REFUSED("nested over", wkt_in(deep));
  CHECK_REFUSED("a.wkt:2: expected a finite number, but found 'nan'", wkt_in("POLYGON((0 0,\nnan 1,1 1))"));
  CHECK_REFUSED("the text ends", wkt_in("POLYGON((0 0,1 0,1 1"));
  CHECK_REFUSED("expected ',' or ')'", wkt_in("POLYGON((0 0,1 0 1 1,0 1))"));
  CHECK_REFUSED("found 'LINESTRING'", wkt_in("LINESTRING(0 0,1 1)"));
  CHECK_REFUSED("three different points", wkt_in("POLYGON((0 0,1 1,0 0))"));
  CHECK_REFUSED("nested over", geojson_in(std::string(100'000, '[')));
  CHECK_REFUSED("a.json:2: is not JSON", geojson_in("{\n\"type\": oops}"));
  CHECK_REFUSED("a.json:5: [1].coordinates[0][1] needs x and y",
                geojson_in(R"([{"type": "Point", "name": "[1].coordinates: [{", "coordinates": [[[0, 0], [1]]]},
                               {"type": "Polygon",
                                "coordinates": [[[0, 0],
                                                 // A comment, [with] {signs}:
                                                 [1]]]}])"));
  CHECK_REFUSED("coordinates[0][1][1] must be a number",
                geojson_in(R"({"type":"Polygon","coordinates":[[[0,0],[1,"x"]]]})"));
}

TEST_CASE("A path is written as a GeoJSON line") {
  const support::Scratch scratch;
  write_geojson(scratch / "path.json", {PlanePath{{{{1, 2, 0}, 0, 3}, {{4, 2, 0}, 1, pi / 2}}}});
  const auto feature = nlohmann::json::parse(scratch.read("path.json"))["features"][0];
  CHECK_THAT(feature["properties"]["length"].get<double>(), near(3 + pi / 2));
  CHECK(feature["geometry"]["coordinates"].size() > 90);
  CHECK_THAT(feature["geometry"]["coordinates"].back()[1].get<double>(), near(3));
}

TEST_CASE("What QGIS and PostGIS export is read") {
  for (const char* text : {
           "PolygonZ ((0 0 5, 2 0 5, 2 1 5, 0 0 5))",
           "POLYGONM((0 0 5, 2 0 5, 2 1 5))",
           "MultiPolygonZM (((0 0 5 6, 2 0 5 6, 2 1 5 6)))",
           "wkt_geom\tid\nPolygon ((0 0, 2 0, 2 1))\t1\nNULL\t2\n",
           "id,the_geom\n1,\n2,\"POLYGON ((0 0, 2 0, 2 1))\"\n3,\\N\n",
           "WKT,id\n\"POLYGON ((0 0, 2 0, 2 1))\",1\n,2\n",
       }) {
    const auto polygons = wkt_in(text);
    REQUIRE(polygons.size() == 1);
    CHECK(area(polygons[0]) == 1);
  }
  CHECK_REFUSED("ST_AsText", wkt_in("id,the_geom\n1,0103000020E6100000010000\n"));
  CHECK_REFUSED("no geometry in any row", wkt_in("WKT,id\n,1\n"));
  CHECK_REFUSED("a.wkt:2: has no value for wkt", wkt_in("id,WKT\n\"POLYGON ((0 0, 2 0, 2 1))\"\n"));
}

TEST_CASE("What is left out of a map of polygons is warned of") {
  std::string warning;
  const auto keep = [&](const std::string& message) { warning = message; };
  const auto mentions = [&](const char* words) { return warning.find(words) != std::string::npos; };
  const std::string triangle = R"("type":"Polygon","coordinates":[[[0,0],[9,0],[9,9]]])";
  wkt_in("WKT,id\n\"POLYGON ((0 0, 2 0, 2 1))\",1\n,2\n", keep);
  CHECK(mentions("1 rows have no geometry"));
  wkt_in("SRID=4326;POLYGON((0 0,9 0,9 9))", keep);
  CHECK(mentions("--geographic"));
  geojson_in(R"({"type":"Feature","geom":{)" + triangle + "}}", keep);
  CHECK(mentions("no 'geometry'"));
  geojson_in(R"({"crs":{"type":"EPSG","properties":{"code":4326}},)" + triangle + "}", keep);
  CHECK(mentions("declared to be longitude"));
  geojson_in(R"([{"type":"LineString","coordinates":[[0,0],[1,1]]},{)" + triangle + "}]", keep);
  CHECK(mentions("--line-width"));
  warning.clear();
  geojson_in(R"({"crs":{"type":"name","properties":{"name":"EPSG:32633"}},)" + triangle + "}", keep);
  CHECK(warning.empty());
}

TEST_CASE("Walls cover what is within half their width of a line") {
  const support::Scratch scratch;
  const auto lines = read_wkt_shapes(scratch.write("a.wkt", "MultiLineStringZ ((0 0 1, 3 4 1), (9 9 1, 9 9 1))")).lines;
  CHECK(lines == read_geojson_shapes(scratch.write("a.json", R"({"type":"MultiLineString",
                                                   "coordinates":[[[0,0],[3,4]],[[9,9],[9,9]]]})"))
                     .lines);
  const auto walls = walls_along(lines, 2);
  REQUIRE(walls.size() == 2);
  for (int degrees = 0; degrees < 360; ++degrees) {
    const Point outwards{std::cos(degrees * pi / 180), std::sin(degrees * pi / 180)};
    for (const Point& centre : {Point{0, 0}, Point{1.5, 2}, Point{3, 4}})
      CHECK(locate(centre + 0.9999 * outwards, walls[0]) == Place::inside);
    CHECK(locate(Point{9, 9} + 0.9999 * outwards, walls[1]) == Place::inside);
    CHECK(locate(Point{9, 9} + 1.02 * outwards, walls[1]) == Place::outside);
  }
  CHECK_REFUSED("width of lines", walls_along(lines, 0));
  CHECK_REFUSED("lost in rounding", walls_along(lines, 1e-15));
}

TEST_CASE("A footprint is read as WKT or as ROS spells it") {
  const Ring triangle{{-0.5, 0}, {1, 0}, {0, 2}};
  CHECK(parse_footprint("POLYGON((-0.5 0,1 0,0 2,-0.5 0))") == triangle);
  CHECK(parse_footprint("[[-0.5,0],[1,0],[0,2]]") == triangle);
  CHECK(parse_footprint(" \"[ [0, 2], [1.0, 0],\n [-.5, 0], ]\" ") == triangle);
  CHECK_REFUSED("the text ends", parse_footprint("[[0,0],[1,0],[0,1]"));
  CHECK_REFUSED("expected ']'", parse_footprint("[[0,0,0],[1,0],[0,1]]"));
  CHECK_REFUSED("nothing more", parse_footprint("[[0,0],[1,0],[0,1]],[1,1]"));
  CHECK_REFUSED("a finite number", parse_footprint("[[0,nan],[1,0],[0,1]]"));
  CHECK_REFUSED("body is not a simple polygon", parse_footprint("[[0,0],[1,1],[1,0],[0,1]]", "body"));
  CHECK_REFUSED("no holes", parse_footprint("POLYGON((0 0,9 0,0 9),(1 1,2 1,1 2))"));
}
