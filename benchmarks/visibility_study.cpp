#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <string>
#include <vector>

#include <kinopath/roadmaps.hpp>
#include <kinopath/search.hpp>
#include <kinopath/worlds/random_scenes.hpp>

#include "plot.hpp"

namespace {

/// Della Rocca's mean numbers of nodes, by uniform cost and by A* with the 6-norm and the 2-norm.
const std::map<std::size_t, std::array<double, 3>> published_nodes{{2, {67.04, 38.6, 27.64}},
                                                                   {10, {1105.76, 389.88, 223.6}},
                                                                   {25, {3696.16, 1171.92, 603.83}},
                                                                   {50, {13275.04, 3044.58, 1511.88}},
                                                                   {100, {29698.52, 6543.2, 2381.4}}};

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
      "`scripts/bench visibility_study`. Means over 25 scenes of each size from `random_convex_scene`, between two "
      "random\n"
      "vertices, on a visibility graph that is built as it is searched. Every successor counts as a node. The "
      "branching\n"
      "factor is the median over the routes of two edges or more, since one edge makes it the number of nodes. All "
      "sizes\n"
      "go to `visibility_study.csv`. The published nodes are quoted from Della Rocca's study, which moved some ends "
      "far\n"
      "apart in its larger scenes, and does not give the size of its plane. Its A* took 0.9 s at 100 polygons.");
  const std::array norms{0.0, 6.0, 2.0};
  std::vector<bench::Series> curves{{"uniform cost", {}}, {"A*, 6-norm", {}}, {"A*, 2-norm", {}}};
  std::string csv = "polygons,norm,nodes,seconds,kilobytes,branching_factor\n";
  bench::table({"polygons", "search", "nodes", "published nodes", "time", "memory", "branching factor",
                "routes of two edges or more"});
  kp::Random random;
  for (const std::size_t count : {2U, 4U, 6U, 8U, 10U, 12U, 14U, 16U, 18U, 20U, 25U, 50U, 75U, 100U}) {
    std::array<Figures, 3> figures;
    for (int number = 0; number < 25; ++number) {
      const int max_vertices = 8 + static_cast<int>(random.index(13));
      const kp::ConvexScene scene =
          kp::random_convex_scene(count, {.max_vertices = max_vertices, .seed = random.bits()});
      const kp::PolygonMap map{scene.polygons};
      const auto corner_at = [&](const kp::Point& vertex) {
        const auto& corners = kp::detail::triangles_of(map).corners();
        return static_cast<std::uint32_t>(std::ranges::find(corners, vertex, &kp::detail::FreeSpace::Corner::vertex) -
                                          corners.begin());
      };
      const std::array ends{corner_at(scene.start), corner_at(scene.goal)};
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
      if (!published_nodes.contains(count)) continue;
      bench::row({std::to_string(count), curves[i].name, bench::figure(summary[0]),
                  bench::figure(published_nodes.at(count)[i]), bench::time(summary[1]),
                  bench::figure(summary[2]) + " kB", bench::figure(summary[3]), std::to_string(branching.size())});
    }
  }
  kp::detail::write_file(bench::result_file("visibility_study.csv"), csv);
  bench::plot("visibility_study.svg", "Nodes generated, against the number of polygons", curves);
}
