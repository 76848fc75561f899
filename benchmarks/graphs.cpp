#include <array>
#include <cmath>
#include <functional>
#include <string>
#include <vector>

#include <boost/graph/astar_search.hpp>
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/dijkstra_shortest_paths.hpp>

#include <kinopath/grids/grid_search.hpp>
#include <kinopath/io/moving_ai.hpp>
#include <kinopath/search.hpp>

#include "harness.hpp"

namespace {

using Node = std::uint32_t;

struct Weight {
  double cost;
};

template <class Value>
auto map_of(std::vector<Value>& values) {
  return boost::make_iterator_property_map(values.begin(), boost::typed_identity_property_map<Node>{});
}

/// Boost.Graph's fastest graph, with its arrays kept between queries.
class BoostSearch {
 public:
  template <kp::DenseGraph G>
  explicit BoostSearch(const G& graph)
      : costs_(graph.size()), ranks_(graph.size()), parents_(graph.size()), colours_(graph.size()) {
    std::vector<std::pair<Node, Node>> ends;
    std::vector<Weight> weights;
    for (Node from = 0; from < graph.size(); ++from) {
      graph.for_each_edge(from, [&](Node to, double cost) {
        ends.emplace_back(from, to);
        weights.push_back({cost});
      });
    }
    graph_ = Csr{boost::edges_are_sorted, ends.begin(), ends.end(), weights.begin(), static_cast<Node>(graph.size())};
  }

  /// With a goal that is no node, it visits all.
  double dijkstra(Node start, Node goal) {
    return until(goal, [&] {
      boost::dijkstra_shortest_paths(graph_, start,
                                     boost::weight_map(boost::get(&Weight::cost, graph_))
                                         .distance_map(map_of(costs_))
                                         .predecessor_map(map_of(parents_))
                                         .visitor(StopAt<boost::default_dijkstra_visitor>{{}, goal}));
    });
  }

  template <class Heuristic>
  double astar(Node start, Node goal, const Heuristic& heuristic) {
    return until(goal, [&] {
      boost::astar_search(graph_, start, heuristic,
                          boost::weight_map(boost::get(&Weight::cost, graph_))
                              .distance_map(map_of(costs_))
                              .predecessor_map(map_of(parents_))
                              .rank_map(map_of(ranks_))
                              .color_map(map_of(colours_))
                              .visitor(StopAt<boost::default_astar_visitor>{{}, goal}));
    });
  }

 private:
  using Csr =
      boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, Weight, boost::no_property, Node, Node>;
  struct Arrived {};

  template <class Base>
  struct StopAt : Base {
    Node goal;
    void examine_vertex(Node node, const Csr& /*graph*/) const {
      if (node == goal) throw Arrived{};
    }
  };

  template <class Search>
  double until(Node goal, const Search& search) {
    try {
      search();
    } catch (const Arrived&) {
      return costs_[goal];
    }
    return 0;
  }

  Csr graph_;
  std::vector<double> costs_;
  std::vector<double> ranks_;
  std::vector<Node> parents_;
  std::vector<boost::default_color_type> colours_;
};

struct Timed {
  double seconds;  // For one query.
  double cost;     // Of all together.
};

template <class Query>
Timed time_queries(std::size_t count, const Query& query) {
  double cost = 0;
  const auto all = [&] {
    cost = 0;
    for (std::size_t i = 0; i < count; ++i) cost += query(i);
  };
  const double seconds = bench::seconds_of(all, 2);
  return {seconds / static_cast<double>(count), cost};
}

void compare(const std::string& task, const bench::Isolated<Timed>& ours, const bench::Isolated<Timed>& peer) {
  if (std::abs(ours.value.cost - peer.value.cost) > 1e-8 * peer.value.cost)
    throw std::logic_error{task + ": the costs differ"};
  bench::row({task, bench::time(ours.value.seconds), bench::time(peer.value.seconds),
              bench::ratio(peer.value.seconds, ours.value.seconds),
              bench::memory(ours.megabytes) + " / " + bench::memory(peer.megabytes)});
}

constexpr Node side = 1000;

/// One random point in each square of a lattice, joined to those within one and a half squares.
kp::StoredGraph<> geometric_graph() {
  kp::Random random;
  std::vector<kp::Point> points;
  for (Node y = 0; y < side; ++y) {
    for (Node x = 0; x < side; ++x) points.emplace_back(random.uniform(x, x + 1), random.uniform(y, y + 1));
  }
  std::vector<kp::Edge<>> edges;
  for (Node node = 0; node < points.size(); ++node) {
    for (const Node row : {0U, side, 2 * side}) {
      for (Node other = node + std::max(row, 3U) - 2; other <= node + row + 2 && other < points.size(); ++other) {
        if (const double length = (points[node] - points[other]).norm(); length < 1.5)
          edges.push_back({node, other, length});
      }
    }
  }
  return {points.size(), edges, kp::Edges::undirected};
}

void compare_on_geometric_graph() {
  const auto graph = geometric_graph();
  const auto start = [](std::size_t i) { return static_cast<Node>((100 + 7 * i) * side + 100 + 7 * i); };
  const auto contest = [&](const std::string& task, std::size_t count, bool is_whole) {
    const auto ours = bench::isolated([&] {
      kp::Searcher searcher{graph};
      return time_queries(count, [&](std::size_t i) {
        if (!is_whole) return searcher.dijkstra(start(i), start(i + 1))->cost;
        searcher.explore(start(i));
        return 0.0;
      });
    });
    compare(task, ours, bench::isolated([&] {
              BoostSearch peer{graph};
              return time_queries(
                  count, [&](std::size_t i) { return peer.dijkstra(start(i), is_whole ? side * side : start(i + 1)); });
            }));
  };
  contest("Dijkstra to all of a million nodes", 3, true);
  contest("Dijkstra to a node ten squares away", 100, false);
}

void compare_on_grid(const std::string& name) {
  const auto grid = kp::read_moving_ai_map(bench::data("grids/" + name + ".map"));
  const auto queries = kp::read_moving_ai_queries(bench::data("grids/" + name + ".map.scen"), grid.layout());
  constexpr std::size_t count = 80;
  const auto query = [&](std::size_t i) { return queries[i * queries.size() / count]; };
  const auto peer = bench::isolated([&] {
    const kp::CellGraph graph{grid};
    BoostSearch search{graph};
    return time_queries(count, [&](std::size_t i) {
      const kp::Cell goal = query(i).goal;
      return search.astar(graph.node_of(query(i).start), graph.node_of(goal), [&](Node node) {
        const kp::Cell cell = graph.cell_of(node);
        const auto [least, most] = std::minmax({std::abs(cell.x - goal.x), std::abs(cell.y - goal.y)});
        return most + (std::numbers::sqrt2 - 1) * least;
      });
    });
  });
  for (const auto& [method, label] :
       {std::pair{&kp::GridSearch::astar, "A*"}, {&kp::GridSearch::jump_points, "jump points"}}) {
    const auto ours = bench::isolated([&, find = method] {
      kp::GridSearch search{kp::CellGraph{grid}};
      return time_queries(count,
                          [&](std::size_t i) { return (search.*find)(query(i).start, query(i).goal, {})->cost; });
    });
    compare(name + ", " + label, ours, peer);
  }
}

double bytes_for_a_cell() {
  const auto grid = kp::read_moving_ai_map(bench::data("grids/random512-10-0.map"));
  const double before = bench::bytes_in_use();
  kp::GridSearch search{kp::CellGraph{grid}};
  for (const auto& query : kp::read_moving_ai_queries(bench::data("grids/random512-10-0.map.scen"), grid.layout())) {
    search.jump_points(query.start, query.goal);
  }
  return (bench::bytes_in_use() - before) / static_cast<double>(grid.layout().size());
}

}  // namespace

int main() {
  bench::section(
      "Graph search",
      "`scripts/bench graphs`. The mean time of a query, beside Boost.Graph on its compressed sparse row graph. The\n"
      "million nodes are one random point in each square of a lattice, joined within 1.5 squares. On each Moving AI\n"
      "grid there are 80 queries from all its buckets, and the peer is Boost's A*. Both sides find the same costs.");
  bench::table({"task", "kinopath", "Boost.Graph", "ratio", "peak memory, kinopath / Boost"});
  compare_on_geometric_graph();
  for (const char* name : {"brc202d", "random512-10-0", "maze512-8-0", "Berlin_0_512"}) compare_on_grid(name);
  bench::note("A grid search that has used jump points holds " + bench::figure(bytes_for_a_cell()) +
              " bytes a cell, with its queue.");
}
