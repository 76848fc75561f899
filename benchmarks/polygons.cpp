#include <cmath>
#include <string>
#include <vector>

#include <CGAL/Constrained_Delaunay_triangulation_2.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>

#include <kinopath/geometry.hpp>
#include <kinopath/io/detail/table.hpp>
#include <kinopath/io/wkt.hpp>
#include <kinopath/roadmaps.hpp>
#include <kinopath/roadmaps/voronoi.hpp>

#include "ompl_unit.hpp"

namespace {

/// Ragged islands of twenty vertices, one in each square of a lattice.
std::vector<kp::Polygon> islands(int vertices) {
  kp::Random random;
  const int side = static_cast<int>(std::ceil(std::sqrt(vertices / 20.0)));
  std::vector<kp::Polygon> polygons(static_cast<std::size_t>(vertices / 20));
  for (int i = 0; kp::Polygon & polygon : polygons) {
    const auto [row, column] = std::div(i++, side);
    const kp::Point centre{column + random.uniform(-0.1, 0.1), row + random.uniform(-0.1, 0.1)};
    for (int k = 0; k < 20; ++k)
      polygon.outer.emplace_back(centre + random.uniform(0.2, 0.39) * kp::detail::unit_vector(k * kp::pi / 10));
  }
  return polygons;
}

void compare_triangulation(const std::string& name, const std::vector<kp::Polygon>& polygons) {
  std::vector<kp::Point> points;
  std::vector<std::pair<std::size_t, std::size_t>> edges;
  for (const kp::Polygon& polygon : polygons) {
    kp::detail::for_each_ring(polygon, [&](const kp::Ring& given) {
      const kp::Ring ring = kp::detail::without_repeats(given);
      for (std::size_t i = 0; i < ring.size(); ++i)
        edges.emplace_back(points.size() + i, points.size() + (i + 1) % ring.size());
      points.insert(points.end(), ring.begin(), ring.end());
    });
  }
  struct Timed {
    bench::QueryTimes times;
    std::size_t triangles;
  };
  const auto timed = [&](const auto& count_triangles) {
    return bench::isolated([&] {
      Timed result{{}, 0};
      for (int turn = 0; turn < 4; ++turn) {  // A quarter turn is exact, and sorts the points in another order.
        result.times.add_runs(3, [&] { result.triangles = count_triangles(); });
        for (kp::Point& point : points) point = kp::Point{-point.y(), point.x()};
      }
      return result;
    });
  };
  const auto ours = timed([&] { return kp::triangulate(points, edges).triangles.size(); });
  const auto peer = timed([&] {
    using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;
    std::vector<Kernel::Point_2> theirs;
    theirs.reserve(points.size());
    for (const kp::Point& point : points) theirs.emplace_back(point.x(), point.y());
    CGAL::Constrained_Delaunay_triangulation_2<Kernel, CGAL::Default, CGAL::Exact_predicates_tag> triangulation;
    triangulation.insert_constraints(theirs.begin(), theirs.end(), edges.begin(), edges.end());
    return triangulation.number_of_faces();
  });
  if (ours.value.triangles != peer.value.triangles) throw std::logic_error{name + ": the numbers of triangles differ"};
  bench::row({name, bench::time(ours.value.times.median()), bench::time(peer.value.times.median()),
              bench::ratio(peer.value.times, ours.value.times),
              bench::memory(ours.megabytes) + " / " + bench::memory(peer.megabytes)});
}

template <class Build>
void report_scaling(const std::string& name, const Build& build) {
  std::vector<std::string> cells{name};
  double last = 0;
  for (const int vertices : {2000, 20'000, 200'000}) {
    const auto [seconds, megabytes] = bench::isolated([&] {
      const auto polygons = islands(vertices);
      const kp::PolygonMap map{polygons};
      return bench::seconds_of([&] { build(polygons, map); }, vertices < 100'000 ? 5 : 2);
    });
    cells.push_back(bench::time(seconds) + (last > 0 ? " (x " + bench::figure(seconds / last) + ")" : ""));
    if (vertices == 200'000) cells.push_back(bench::memory(megabytes));
    last = seconds;
  }
  bench::row(cells);
}

void report_queries(const std::string& name, double polyanya_units, double unit) {
  const auto [times, megabytes] = bench::isolated([&] {
    const kp::detail::Stopwatch stopwatch;
    kp::ShortestPaths paths{
        kp::PolygonMap{kp::read_wkt(bench::data("polygons/" + name + ".wkt"), {}), {.is_free_space = true}}};
    paths.prepare();
    const double preparation = stopwatch.seconds();
    std::vector<double> seconds;
    const kp::detail::TextFile file{bench::data("polygons/" + name + ".queries.csv")};
    for (kp::detail::Table row{file, {"length"}}; row.next();) {
      const auto path = paths.plan({row.number("x0"), row.number("y0")}, {row.number("x1"), row.number("y1")});
      if (std::abs(path->length() - row.number("length")) > 1e-6) throw std::logic_error{"a path is not the shortest"};
      seconds.push_back(path.statistics.seconds);
    }
    return std::array{preparation, bench::mean(seconds)};
  });
  bench::row({name, bench::time(times[0]), bench::time(times[1]), bench::figure(times[1] / unit),
              bench::figure(polyanya_units), bench::memory(megabytes)});
}

}  // namespace

int main() {
  bench::section(
      "Polygons",
      "`scripts/bench polygons`. Islands are ragged polygons of twenty vertices on a lattice. The triangulation is of\n"
      "every vertex and edge, turned to four angles, three times each.\nPolyanya is not run here: its units are "
      "quoted, and it needs no preparation but a mesh.");
  const auto coast = kp::read_wkt(bench::data("polygons/americas_north_50m.wkt"), {});
  bench::table(
      {"200 shortest paths", "reading and preparation", "mean query", "units", "Polyanya, quoted", "peak memory"});
  const double unit = bench::ompl_unit();
  report_queries("iron_harvest_mp_2p_01", 767, unit);
  report_queries("world_ocean_110m", 367, unit);
  report_queries("americas_north_50m", 10'170, unit);

  bench::table({"constrained Delaunay triangulation", "kinopath", "CGAL", "ratio", "peak memory, kinopath / CGAL"});
  compare_triangulation("North America, 21,804 vertices", coast);
  compare_triangulation("islands, 200,000 vertices", islands(200'000));

  bench::table({"to build, from islands", "2,000 vertices", "20,000", "200,000", "peak memory"});
  using Polygons = const std::vector<kp::Polygon>&;
  report_scaling("the map",
                 [](Polygons polygons, const kp::PolygonMap& /*map*/) { bench::keep(kp::PolygonMap{polygons}); });
  report_scaling("trapezoids",
                 [](Polygons /*polygons*/, const kp::PolygonMap& map) { bench::keep(kp::TrapezoidRoadmap{map}); });
  report_scaling("triangles",
                 [](Polygons /*polygons*/, const kp::PolygonMap& map) { bench::keep(kp::TriangleRoadmap{map}); });
  report_scaling("Voronoi",
                 [](Polygons /*polygons*/, const kp::PolygonMap& map) { bench::keep(kp::VoronoiRoadmap{map}); });
  report_scaling("bitangents",
                 [](Polygons /*polygons*/, const kp::PolygonMap& map) { kp::ShortestPaths{map}.prepare(); });
}
