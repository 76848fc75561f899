#include <string>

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
