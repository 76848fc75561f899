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
using NodeMap = boost::iterator_property_map<Value*, boost::typed_identity_property_map<Node>>;

template <class Value>
NodeMap<Value> map_of(std::vector<Value>& values) {
  return NodeMap<Value>{values.data()};
}

/// Boost.Graph's fastest graph, and the loops of its `_no_init` searches. Those still clear an array of heap positions
/// for each query, so here that is kept too, and only the nodes that the last query reached are reset.
class BoostSearch {
 public:
  template <kp::DenseGraph G>
  explicit BoostSearch(const G& graph)
      : costs_(graph.size(), kp::infinity),
        ranks_(graph.size()),
        parents_(graph.size()),
        colours_(graph.size(), boost::white_color),
        heap_positions_(graph.size()) {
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
    using Stop = StopAt<boost::default_dijkstra_visitor>;
    Heap heap{map_of(costs_), map_of(heap_positions_)};
    const boost::detail::dijkstra_bfs_visitor<Stop, Heap, Weights, NodeMap<Node>, NodeMap<double>, std::plus<>,
                                              std::less<>>
        visitor{{{}, goal, &reached_}, heap, weights(), map_of(parents_), map_of(costs_), {}, {}, 0.0};
    return search(start, goal, heap, visitor);
  }

  template <class Heuristic>
  double astar(Node start, Node goal, const Heuristic& heuristic) {
    using Stop = StopAt<boost::default_astar_visitor>;
    Heap heap{map_of(ranks_), map_of(heap_positions_)};
    const boost::detail::astar_bfs_visitor<Heuristic, Stop, Heap, NodeMap<Node>, NodeMap<double>, NodeMap<double>,
                                           Weights, NodeMap<boost::default_color_type>, std::plus<>, std::less<>>
        visitor{heuristic,
                {{}, goal, &reached_},
                heap,
                map_of(parents_),
                map_of(ranks_),
                map_of(costs_),
                weights(),
                map_of(colours_),
                {},
                {},
                0.0};
    ranks_[start] = heuristic(start);
    return search(start, goal, heap, visitor);
  }

 private:
  using Csr =
      boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, Weight, boost::no_property, Node, Node>;
  using Weights = boost::property_map<Csr, double Weight::*>::type;
  using Heap = boost::d_ary_heap_indirect<Node, 4, NodeMap<std::size_t>, NodeMap<double>, std::less<>>;
  struct Arrived {};

  template <class Base>
  struct StopAt : Base {
    Node goal;
    std::vector<Node>* reached;
    void discover_vertex(Node node, const Csr& /*graph*/) const { reached->push_back(node); }
    void examine_vertex(Node node, const Csr& /*graph*/) const {
      if (node == goal) throw Arrived{};
    }
  };

  Weights weights() { return boost::get(&Weight::cost, graph_); }

  template <class Visitor>
  double search(Node start, Node goal, Heap& heap, const Visitor& visitor) {
    for (const Node node : reached_) {
      costs_[node] = kp::infinity;
      colours_[node] = boost::white_color;
    }
    reached_.clear();
    costs_[start] = 0;
    try {
      boost::breadth_first_visit(graph_, start, heap, visitor, map_of(colours_));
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
  std::vector<std::size_t> heap_positions_;
  std::vector<Node> reached_;
};

struct Timed {
  bench::QueryTimes times;
  double cost = 0;  // Of all runs together.
};

/// Each round runs every query once, so that none finds its own data in the cache.
template <class Query>
Timed time_queries(std::size_t count, const Query& query) {
  constexpr int rounds = 3;
  Timed timed;
  std::vector<std::vector<double>> seconds(count);
  for (int round = 0; round < rounds; ++round) {
    for (std::size_t i = 0; i < count; ++i) seconds[i].push_back(bench::seconds_of([&] { timed.cost += query(i); }));
  }
  for (const std::vector<double>& runs : seconds) timed.times.add(bench::median(runs));
  return timed;
}

void require_same_costs(const std::string& task, const Timed& ours, const Timed& peer) {
  if (std::abs(ours.cost - peer.cost) > 1e-8 * peer.cost) throw std::logic_error{task + ": the costs differ"};
}

void compare(const std::string& task, const bench::Isolated<Timed>& ours, const bench::Isolated<Timed>& peer,
             const std::string& by_jump_points = "") {
  require_same_costs(task, ours.value, peer.value);
  bench::row({task, bench::time(ours.value.times.median()), bench::time(peer.value.times.median()),
              bench::ratio(peer.value.times, ours.value.times),
              bench::memory(ours.megabytes) + " / " + bench::memory(peer.megabytes), by_jump_points});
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
  contest("Dijkstra to all of a million nodes", 5, true);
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
  const auto ours = [&](auto method) {
    return bench::isolated([&] {
      kp::GridSearch search{kp::CellGraph{grid}};
      return time_queries(count,
                          [&](std::size_t i) { return (search.*method)(query(i).start, query(i).goal, {})->cost; });
    });
  };
  const Timed jumps = ours(&kp::GridSearch::jump_points).value;
  require_same_costs(name, jumps, peer.value);
  compare("A* on " + name, ours(&kp::GridSearch::astar), peer, bench::time(jumps.times.median()));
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
      "`scripts/bench graphs`. Beside Boost.Graph on its compressed sparse row graph, with nothing "
      "initialised for a query but\nthe nodes that the last one reached. The million nodes are one random "
      "point in each square of a lattice, joined within\n1.5 squares. Each Moving AI grid has 80 queries from "
      "all its buckets. Every query runs three times, and both sides find\nthe same costs. Boost has no jump "
      "point search, so that has no ratio.");
  bench::table({"task", "kinopath", "Boost.Graph", "ratio", "peak memory, kinopath / Boost", "by jump points"});
  compare_on_geometric_graph();
  for (const char* name : {"brc202d", "random512-10-0", "maze512-8-0", "Berlin_0_512"}) compare_on_grid(name);
  bench::note("A grid search that has used jump points holds " + bench::figure(bytes_for_a_cell()) +
              " bytes a cell, with its queue.");
}
