// Each checker in the plane against GEOS, on motions that aim at trouble. KINOPATH_CASES sets the cases of each test.

#include <iostream>
#include <limits>
#include <sstream>

#include <kinopath/worlds.hpp>

#include "support/trouble.hpp"

namespace {

struct ProofTally {
  long cases = 0;
  long blocked = 0;
  long free = 0;
  long false_free = 0;
  long false_blocked = 0;
  long beyond_margin = 0;  ///< Of the falsely blocked.

  void count(bool is_called_free, const trouble::Judge::Verdict& verdict, double margin) {
    ++cases;
    blocked += verdict.is_blocked ? 1 : 0;
    free += verdict.least_room > 0 ? 1 : 0;
    false_free += is_called_free && verdict.is_blocked ? 1 : 0;
    false_blocked += !is_called_free && verdict.least_room > 0 ? 1 : 0;
    beyond_margin += !is_called_free && verdict.least_room > margin ? 1 : 0;
  }

  void check(const std::string& name) const {
    std::cout << name << ": " << cases << " cases, " << blocked << " blocked and " << free << " free by GEOS, "
              << false_free << " falsely free, " << false_blocked << " falsely blocked\n";
    CHECK(false_free == 0);
    CHECK(beyond_margin == 0);
    CHECK(blocked > cases / 4);
    CHECK(free > cases / 50);
  }
};

template <class Checker>
bool is_sweep_free(const Checker& checker, const trouble::Sweep& sweep) {
  using enum trouble::Sweep::Kind;
  if (sweep.kind == segment) return checker.is_free(Segment<2>{sweep.start.position(), sweep.end});
  if (sweep.kind == spin) return checker.is_free(BodyMove{sweep.start, 0, sweep.turn});
  if (sweep.kind == slide) return checker.is_free(BodyMove{sweep.start, sweep.travel, sweep.turn, sweep.bearing});
  return checker.is_free(Piece{sweep.start, sweep.travel == 0 ? 0 : sweep.turn / sweep.travel, sweep.travel});
}

/// A rectangle, one whose reference point is outside it, or an L.
Ring some_footprint(Random& random, double cell) {
  Ring ring = trouble::one_of<Ring>(random, {{{-1, -0.5}, {2, -0.5}, {2, 0.5}, {-1, 0.5}},
                                             {{0.5, 0.25}, {1, 0.25}, {1, 0.75}, {0.5, 0.75}},
                                             {{-1, -1}, {2, -1}, {2, 0}, {0, 0}, {0, 2}, {-1, 2}}});
  for (Point& vertex : ring) vertex *= cell;
  return ring;
}

double some_radius(Random& random, double cell) {
  return cell * trouble::one_of(random, {0.0, 0.0, 1e-9, 0.3, 0.5, 0.6, 1.0, random.uniform()});
}

OccupancyGrid grid_of(const trouble::Floor& floor) {
  OccupancyGrid grid{GridLayout{trouble::Floor::side, trouble::Floor::side, floor.cell, floor.origin}};
  for (const auto& [min, max] : floor.walls) {
    for (int y = static_cast<int>(min.y()); y < max.y(); ++y) {
      for (int x = static_cast<int>(min.x()); x < max.x(); ++x) grid.set({x, y}, occupied_cell);
    }
  }
  return grid;
}

PolygonMap polygons_of(const trouble::Floor& floor) {
  std::vector<Polygon> polygons;
  for (const Box<2>& wall : floor.walls) {
    Ring& ring = polygons.emplace_back().outer;
    for (const Point& corner : ring_of(wall)) ring.push_back(trouble::Floor::point_of(floor.to_world(corner)));
  }
  return PolygonMap{polygons, {.warn = {}}};
}

enum class Hull { disc, footprint };

void report(const trouble::Floor& floor, const trouble::Sweep& sweep, double radius, bool is_free) {
  std::ostringstream text;
  text.precision(17);
  const auto in_cells = [&](double share) { return floor.to_local(sweep.place_of({0, 0}, share)).transpose().eval(); };
  text << (is_free ? "falsely free" : "falsely blocked") << ": radius " << radius << ", kind "
       << static_cast<int>(sweep.kind) << ", from " << in_cells(0) << " to " << in_cells(1) << ", travel "
       << sweep.travel << ", turn " << sweep.turn << ", on cells of " << floor.cell << " at " << floor.origin
       << ", with walls";
  for (const auto& [min, max] : floor.walls) text << " [" << min.transpose() << ", " << max.transpose() << ']';
  std::cout << text.str() << '\n';
}

/// `margin` is how near to a wall, in cells, the checker may call a motion blocked.
template <class Discs>
void try_sweeps(Random& random, const trouble::Floor& floor, const Discs& discs, Hull hull, const trouble::Judge& judge,
                double margin, ProofTally& tally) {
  constexpr int sweeps_on_a_floor = 100;
  const Ring body = hull == Hull::disc ? Ring{{0, 0}} : some_footprint(random, floor.cell);
  std::optional<FootprintChecker<Discs>> footprint;
  if (hull == Hull::footprint) footprint.emplace(discs, body);
  for (int i = 0; i < sweeps_on_a_floor; ++i) {
    const trouble::Sweep sweep = trouble::aimed_sweep(random, floor, body, discs.radius());
    const bool is_free = footprint ? is_sweep_free(*footprint, sweep) : is_sweep_free(discs, sweep);
    const double slide_margin = sweep.kind == trouble::Sweep::Kind::slide ? 1e-4 / floor.cell : 0;
    const trouble::Judge::Verdict verdict = judge.of(sweep, body, discs.radius());
    tally.count(is_free, verdict, margin + slide_margin);
    if (is_free ? verdict.is_blocked : verdict.least_room > margin + slide_margin)
      report(floor, sweep, discs.radius(), is_free);
  }
}

ProofTally tally_on_grids(Hull hull, long cases) {
  constexpr double side = trouble::Floor::side;
  const Polygon outside{ring_of({{-99, -99}, {99, 99}}), {ring_of({{0, 0}, {side, side}})}};
  Random random;
  ProofTally tally;
  while (tally.cases < cases) {
    const trouble::Floor floor{random, 1};
    const DiscChecker discs{grid_of(floor), some_radius(random, floor.cell)};
    try_sweeps(random, floor, discs, hull, {floor, {outside}, -1e-9}, 2 * discs.margin() / floor.cell, tally);
  }
  return tally;
}

ProofTally tally_among_polygons(Hull hull, long cases) {
  Random random;
  ProofTally tally;
  while (tally.cases < cases) {
    const trouble::Floor floor{random, 0};
    const PolygonChecker discs{polygons_of(floor), some_radius(random, floor.cell)};
    const double tolerance = discs.tolerance() / floor.cell;
    try_sweeps(random, floor, discs, hull, {floor, {}, 2 * tolerance}, 100 * tolerance, tally);
  }
  return tally;
}

}  // namespace

TEST_CASE("No disc is called free through a wall of cells") {
  tally_on_grids(Hull::disc, trouble::cases_or(4000)).check("discs on grids");
}

TEST_CASE("No footprint is called free through a wall of cells") {
  tally_on_grids(Hull::footprint, trouble::cases_or(2000)).check("footprints on grids");
}

TEST_CASE("No disc is called free through a polygon") {
  tally_among_polygons(Hull::disc, trouble::cases_or(4000)).check("discs among polygons");
}

TEST_CASE("No footprint is called free through a polygon") {
  tally_among_polygons(Hull::footprint, trouble::cases_or(2000)).check("footprints among polygons");
}

TEST_CASE("A wall of one cell stops a point that crosses it within rounding of an axis") {
  OccupancyGrid grid{GridLayout{40, 40, 0.05}};
  for (int x = 0; x < 40; ++x) grid.set({x, 20}, occupied_cell);
  const DiscChecker point{grid, 0};
  for (int half_cells = 16; half_cells < 64; ++half_cells) {
    const double x = 0.025 * half_cells;
    CHECK_FALSE(point.is_free(Piece{{x, 0.4, pi / 2}, 0, 1.2}));
    CHECK_FALSE(point.is_free(Segment<2>{{x, 0.4}, {std::nextafter(x, 9), 1.6}}));
    CHECK_FALSE(point.is_free(Piece{{x, 0.4, pi / 2}, std::numeric_limits<double>::denorm_min(), 1.2}));
  }
  const Piece wound{{1, 0.4, 1e17}, 0, 0.5};  // The checker and the piece must agree on where that heading points.
  CHECK(point.is_free(wound) == point.is_free(Segment<2>{wound.start.position(), wound.end().position()}));
  CHECK(DiscChecker{OccupancyGrid{GridLayout{4, 4, 10}}, 0}.is_free(Piece{{15, 15, 0}, 1e308, 1}));
}

TEST_CASE("A small arc is stopped by a long wall") {
  const PolygonChecker point{PolygonMap{{{{{-5000, -3001}, {5000, 3000}, {5000, 4000}}}}}};
  Random random;
  for (int i = 0; i < 200; ++i) {
    const double x = random.uniform(-10, 10);
    CHECK_FALSE(point.is_free(Piece{{x, 0.6 * x - 0.6, pi / 2}, random.uniform(1, 3), 0.5}));
  }
}

TEST_CASE("An obstacle with no width is a wall") {
  const Polygon line{{{2, -1}, {2, 1}, {2, 0}}};
  const Polygon spiked{{{1, -3}, {3, -3}, {2, -1}, {2, 1}, {2, -1}}};
  for (const Polygon& polygon : {line, spiked}) {
    const PolygonChecker point{PolygonMap{{polygon}, {.warn = {}}}};
    CHECK_FALSE(point.is_free(Segment<2>{{0, 0}, {4, 0}}));
    CHECK(point.is_free(Segment<2>{{0, 1.001}, {4, 1.001}}));
  }
  const Polygon slit_room{{{0, 0}, {2, 0}, {2, 3}, {2, 0}, {4, 0}, {4, 4}, {0, 4}}};
  CHECK_FALSE(PolygonChecker{PolygonMap{{slit_room}, {.is_free_space = true}}}.is_free(Segment<2>{{1, 1}, {3, 1}}));
}

TEST_CASE("A point beside the corner where two obstacles touch cannot enter them") {
  const PolygonChecker point{PolygonMap{{{ring_of({{5, 5}, {11, 7}})}, {ring_of({{11, 7}, {17, 9}})}}, {.warn = {}}}};
  for (int doublings = -2; doublings < 12; ++doublings) {
    const double hair = std::ldexp(point.tolerance(), doublings);
    CAPTURE(hair);
    for (const Point& start : {Point{11 + hair, 7 - hair}, Point{11 - hair, 7 + hair}}) {
      CHECK_FALSE(point.is_free(Segment<2>{start, {12, 8}}));
      CHECK_FALSE(point.is_free(Segment<2>{start, {10, 6}}));
    }
  }
  CHECK(point.is_free(Segment<2>{{11 + 1e-9, 7 - 1e-9}, {12, 6}}));
}

TEST_CASE("Far coordinates do not make obstacles vanish") {
  const std::vector<Polygon> box{{ring_of({{2, -1}, {2.1, 1}})}};
  CHECK_REFUSED("give tighter bounds", PolygonMap{box, {.bounds = Box<2>{{-1e20, -1e20}, {1e20, 1e20}}}});
  CHECK_REFUSED("lost in the rounding", PolygonMap{box}.reaching(Box<2>::around({1e15, 9})));
  CHECK_FALSE(PolygonChecker{PolygonMap{box, {.bounds = Box<2>{{-1e9, -1e9}, {1e9, 1e9}}}}, 0.3}.is_free(
      Segment<2>{{0, 0}, {5, 0}}));

  const PolygonChecker point{PolygonMap{box}};
  const FootprintChecker body{point, ring_of({{-0.1, -0.1}, {0.1, 0.1}})};
  for (const double far : {1e3, 1e9, 1e15, 1e18, 1e200}) {
    const Segment<2> through{{-far, -far / 2}, {far, far / 2}};
    CAPTURE(far);
    CHECK_FALSE(point.is_free(Segment<2>{through.from + Point{2, 0}, through.to + Point{2, 0}}));
    CHECK_FALSE(body.is_free(Segment<2>{{-far, 0}, {far, 0}}));
  }
  CHECK(body.is_free(Segment<2>{{-1e9, 2}, {1e9, 2}}));
}

TEST_CASE("A body far from the origin enters a sharp corner by no more than a tenth of a millimetre") {
  const Point far{7e9, -8e9};
  const PolygonMap needle{{{{far, far + Point{10, -0.05}, far + Point{10, 0.05}}}}};
  CHECK_FALSE(PolygonChecker{needle, 0.5}.is_free(Point{far - Point{0.4999, 0}}));
  const FootprintChecker body{PolygonChecker{needle}, ring_of({{-1, -1}, {1, 1}})};
  CHECK_FALSE(body.is_free(Point{far - Point{0.9999, 0}}));
  CHECK(body.is_free(Point{far - Point{1, 0}}));
}
