#if defined(KINOPATH_HAS_GEOGRAPHIC)

#include <cmath>
#include <random>

#include <GeographicLib/Geodesic.hpp>

#include <kinopath/io/geographic.hpp>
#include <kinopath/io/geojson.hpp>

#include "support/catch.hpp"
#include "support/scratch.hpp"

TEST_CASE("A local projection keeps the lengths and headings of geodesics") {
  std::mt19937 random{7};
  std::uniform_real_distribution<double> within{-1, 1};
  for (int trial = 0; trial < 200; ++trial) {
    const LocalProjection projection{{180 * within(random), 80 * within(random)}};
    const Point from = projection.origin() + Point{within(random), within(random)};
    const double azimuth = 180 * within(random);
    Point to{0, 0};
    GeographicLib::Geodesic::WGS84().Direct(from.y(), from.x(), azimuth, 100, to.y(), to.x());

    const Point step = projection.to_plane(to) - projection.to_plane(from);
    CHECK(std::abs(step.norm() - 100) < 0.02);
    const double heading = projection.heading_in_plane(from, (90 - azimuth) * pi / 180);
    CHECK(std::abs(std::remainder(heading - std::atan2(step.y(), step.x()), two_pi)) < 1e-5);
    CHECK((projection.to_plane(projection.to_place(step)) - step).norm() < 1e-6);
  }
}

TEST_CASE("Projected edges follow their parallels, across longitude 180 too") {
  const Shapes island{.polygons = {{ring_of({{179.7, 60}, {180, 60.2}})}, {ring_of({{-180, 60}, {-179.7, 60.2}})}}};
  const auto projection = LocalProjection::centred_on(island);
  CHECK_THAT(std::abs(projection.origin().x()), near(180));
  const Polygon east = projection.to_plane(Shapes{.polygons = {island.polygons[0]}}).polygons.at(0);
  constexpr double centimetre = 1e-7;
  CHECK(locate(projection.to_plane(Point{179.86, 60 + centimetre}), east) == Place::inside);
  CHECK(locate(projection.to_plane(Point{179.86, 60 - centimetre}), east) == Place::outside);
  CHECK_REFUSED("over 280 km", projection.to_plane(Point{170, 60}));
  CHECK_REFUSED("not a longitude", projection.to_plane(Point{500'000, 6'000'000}));
}

TEST_CASE("A path goes back to longitude and latitude") {
  const support::Scratch scratch;
  // A degree of the equator has 111,319.49 m.
  write_geojson(scratch / "path.json", {PlanePath{{{{0, 0, 0}, 0, 1113.1949}}}}, LocalProjection{{10, 0}});
  const LineString line = read_geojson_shapes(scratch / "path.json").lines.at(0);
  CHECK((line.front() - Point{10, 0}).norm() < 1e-9);
  CHECK((line.back() - Point{10.01, 0}).norm() < 1e-8);
}

#endif
