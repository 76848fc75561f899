#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <vector>

#include <kinopath/roadmaps.hpp>
#include <kinopath/search.hpp>

#include "plot.hpp"

namespace {

/// Disjoint convex polygons. Their centres are some of a Poisson-disk sample, and their vertices lie on circles that
/// tend to be as large as the neighbours allow.
std::vector<kp::Polygon> convex_scene(kp::Random& random, std::size_t count) {
  constexpr double least_radius = 21;
  std::vector<kp::Point> centres;
  for (int misses = 0; misses < 500; ++misses) {
    const kp::Point dart{random.uniform(0, 1600), random.uniform(0, 900)};
    if (std::ranges::any_of(centres, [&](const kp::Point& other) { return (other - dart).norm() < 3 * least_radius; }))
      continue;
    centres.push_back(dart);
    misses = 0;
  }
  for (std::size_t i = 0; i < count; ++i) std::swap(centres[i], centres[i + random.index(centres.size() - i)]);
  centres.resize(count);

  const std::size_t most_vertices = 8 + random.index(13);
  std::vector<kp::Polygon> polygons;
  for (const kp::Point& centre : centres) {
    double room = kp::infinity;
    for (const kp::Point& other : centres) room = other == centre ? room : std::min(room, (other - centre).norm() / 2);
    const double shortfall = -std::log(1 - random.uniform() * 15 / 16) / std::log(16.0);  // Exponential, cut off at 1.
    kp::Ring ring(3 + random.index(most_vertices - 2));
    for (kp::Point& vertex : ring)
      vertex =
          centre + std::lerp(room, least_radius, shortfall) * kp::detail::unit_vector(random.uniform(0, kp::two_pi));
    polygons.push_back({kp::convex_hull(ring)});
  }
  return polygons;
}

/// Of one search, over the scenes of one size.
struct Figures {
  std::vector<double> nodes;
  std::vector<double> seconds;
  std::vector<double> kilobytes;
  std::vector<double> branching;  // A route of one edge has none: it would be just the number of nodes.
};

/// Norm 0 is no heuristic: uniform cost. Every vertex in sight is a successor, found when its node is expanded.
void search_scene(const kp::detail::FreeSpace& space, std::uint32_t start, std::uint32_t goal, double norm,
                  Figures& figures) {
  const auto vertex = [&](std::uint32_t corner) -> const kp::Point& { return space.corners()[corner].vertex; };
  kp::detail::Sight sight{space};
  std::int64_t generated = 1;
  const auto graph = kp::implicit_graph<std::uint32_t>([&](std::uint32_t corner, const auto& visit) {
    std::vector<std::uint32_t> seen;
    sight.look(
        vertex(corner), space.triangles_at(vertex(corner)), [](auto&&...) { return true; },
        [&](std::uint32_t other) { seen.push_back(other); });
    std::ranges::sort(seen);
    seen.erase(std::unique(seen.begin(), seen.end()), seen.end());
    std::erase_if(seen, [&](std::uint32_t other) { return !space.corners()[other].is_reflex; });
    generated += std::ssize(seen);
    for (const std::uint32_t other : seen) visit(other, (vertex(other) - vertex(corner)).norm());
  });
  const double before = bench::bytes_in_use();
  kp::Searcher searcher{graph};
  auto route = searcher.astar(start, goal, [&](std::uint32_t corner) {
    return norm == 0 ? 0 : std::pow((vertex(goal) - vertex(corner)).array().abs().pow(norm).sum(), 1 / norm);
  });
  route.statistics.nodes = generated;
  figures.kilobytes.push_back((bench::bytes_in_use() - before) / 1000);
  figures.nodes.push_back(static_cast<double>(generated));
  figures.seconds.push_back(route.statistics.seconds);
  if (route->nodes.size() > 2) figures.branching.push_back(kp::effective_branching_factor(route));
}

}  // namespace

int main() {
  bench::section(
      "Uniform cost against A* among convex polygons",
      "`scripts/bench visibility_study`. Means over 25 random scenes of each size, between two random vertices, on a\n"
      "visibility graph that is built as it is searched. Every successor counts as a node. The branching factor\n"
      "is the median over the routes of two edges or more, since one edge makes it the number of nodes. All sizes go "
      "to\n"
      "`visibility_study.csv`. A published study with scenes of this kind, some of whose ends it chose to be far "
      "apart,\n"
      "found 29,699, 6,543 and 2,381 nodes at 100 polygons, and took 0.9 s for the last.");
  const std::array norms{0.0, 6.0, 2.0};
  std::vector<bench::Series> curves{{"uniform cost", {}}, {"A*, 6-norm", {}}, {"A*, 2-norm", {}}};
  std::string csv = "polygons,norm,nodes,seconds,kilobytes,branching_factor\n";
  bench::table({"polygons", "search", "nodes", "time", "memory", "branching factor", "routes of two edges or more"});
  kp::Random random;
  for (const std::size_t count : {2U, 4U, 6U, 8U, 10U, 12U, 14U, 16U, 18U, 20U, 25U, 50U, 75U, 100U}) {
    std::array<Figures, 3> figures;
    for (int scene = 0; scene < 25; ++scene) {
      const auto polygons = convex_scene(random, count);
      const kp::PolygonMap map{polygons};
      const auto corner_on = [&](const kp::Ring& ring) {
        const auto& corners = kp::detail::triangles_of(map).corners();
        return static_cast<std::uint32_t>(
            std::ranges::find(corners, ring[random.index(ring.size())], &kp::detail::FreeSpace::Corner::vertex) -
            corners.begin());
      };
      const std::array ends{corner_on(polygons[0].outer), corner_on(polygons[1].outer)};
      for (std::size_t i = 0; i < 3; ++i)
        search_scene(kp::detail::triangles_of(map), ends[0], ends[1], norms[i], figures[i]);
    }
    for (std::size_t i = 0; i < 3; ++i) {
      const auto& [nodes, seconds, kilobytes, branching] = figures[i];
      const std::array summary{bench::mean(nodes), bench::mean(seconds), bench::mean(kilobytes),
                               branching.empty() ? std::nan("") : bench::median(branching)};
      curves[i].points.emplace_back(static_cast<double>(count), summary[0]);
      csv += std::to_string(count) + ',' + kp::detail::to_text(norms[i]);
      for (const double value : summary) csv += ',' + kp::detail::to_text(value);
      csv += '\n';
      if (count != 10 && count != 100) continue;
      bench::row({std::to_string(count), curves[i].name, bench::figure(summary[0]), bench::time(summary[1]),
                  bench::figure(summary[2]) + " kB", bench::figure(summary[3]), std::to_string(branching.size())});
    }
  }
  kp::detail::write_file(bench::result_file("visibility_study.csv"), csv);
  bench::plot("visibility_study.svg", "Nodes generated, against the number of polygons", curves);
}
