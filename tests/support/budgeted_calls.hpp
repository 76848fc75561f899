#pragma once

// The public calls that take a Budget, each on an input that is hard to finish. Where a function only makes an object
// and asks it, as `rrt` and `astar` do, it stands for both. The inputs grow with `side`: to millions of nodes at 2,000.

#include <array>
#include <cstdint>
#include <functional>
#include <numeric>
#include <string>
#include <vector>

#include <kinopath/kinopath.hpp>
#include <kinopath/roadmaps/voronoi.hpp>
#if defined(KINOPATH_HAS_MILP)
#include <kinopath/multiagent/milp.hpp>
#include <kinopath/tours/milp.hpp>
#endif

namespace support::budgeted {

using namespace kinopath;

/// When a call first has an answer to give.
enum class Answers : std::uint8_t { at_the_end, on_the_way, at_once };

using Call = std::function<Status(const Budget&)>;

/// Is shown each call, and may make it any number of times.
struct Visitor {
  std::function<void(const std::string& name, Answers answers, const Call& call)> visit;

  void operator()(const std::string& name, const Call& call, Answers answers = Answers::at_the_end) const {
    visit(name, answers, call);
  }
};

/// A square of nodes, with uneven costs.
struct Lattice {
  using Node = std::uint32_t;
  using Cost = double;

  Node side;

  [[nodiscard]] std::size_t size() const { return std::size_t{side} * side; }

  void for_each_edge(Node node, const auto& visit) const {
    for (const Node next : {node + 1, node - 1, node + side, node - side}) {
      if (next < size()) visit(next, 1.0 + (node * next * 2654435761U >> 29U));
    }
  }
};

/// A graph and a game with no end.
struct Endless {
  using Node = std::uint64_t;
  using State = Node;
  using Cost = double;

  static void for_each_edge(Node node, const auto& visit) {
    for (Node step = 1; step <= 3; ++step) visit(5 * node + step, static_cast<double>(step));
  }
  static void for_each_move(State state, const auto& visit) {
    for_each_edge(state, [&](State next, double /*cost*/) { visit(next); });
  }
  [[nodiscard]] static std::optional<double> outcome(State /*state*/) { return std::nullopt; }
  [[nodiscard]] static bool maximises(State state) { return state % 2 == 0; }
};

inline std::vector<Point> scattered(int count, double side) {
  Random random;
  std::vector<Point> points(static_cast<std::size_t>(count));
  for (Point& point : points) point = {random.uniform(0, side), random.uniform(0, side)};
  return points;
}

/// About a tenth of the cells are blocked, but none near the diagonal's ends. A wall shuts in the place (10, side -
/// 10).
inline OccupancyGrid rubble(int side) {
  OccupancyGrid map{GridLayout{side, side}};
  for (const Point& point : scattered(side * side / 10, side)) map.set(*map.layout().cell_at(point), occupied_cell);
  map.fill({{0, side - 22}, {22, side}}, occupied_cell);
  for (const Point& corner : {Point{0, 0}, Point{0, side - 20}, Point{side - 20, side - 20}})
    map.fill({corner, corner + Point{20, 20}}, free_cell);
  return map;
}

inline void visit_searches(int side, const Visitor& visit) {
  using B = const Budget&;
  const Endless tree;
  const Endless::Node root = 1;
  const Endless::Node nowhere = 0;
  const auto zero = [](Endless::Node /*node*/) { return 0.0; };
  visit("breadth_first", [&](B b) { return breadth_first(tree, root, nowhere, {b}).status; });
  visit("depth_first", [&](B b) { return depth_first(tree, root, nowhere, {b}).status; });
  visit("dijkstra", [&](B b) { return dijkstra(tree, root, nowhere, {b}).status; });
  visit("astar", [&](B b) { return astar(tree, root, nowhere, zero, {b}).status; });
  visit("backward_search", [&](B b) { return backward_search(tree, nowhere, root, {b}).status; });
  visit("bidirectional_search", [&](B b) { return bidirectional_search(tree, tree, root, root + 3, {b}).status; });
  visit("focal_search", [&](B b) { return focal_search(tree, root, nowhere, zero, zero, {b}).status; });
  visit("explicit_estimation_search",
        [&](B b) { return explicit_estimation_search(tree, root, nowhere, zero, zero, zero, {b}).status; });
  visit("minimax", [&](B b) { return minimax(tree, root, zero, {b, 200}).status; });
  visit("alpha_beta", [&](B b) { return alpha_beta(tree, root, zero, {b, 200}).status; });

  const Lattice lattice{static_cast<Lattice::Node>(side)};
  const Lattice::Node middle = lattice.side * (lattice.side + 1) / 2;
  visit("Searcher::explore", [&](B b) { return Searcher{lattice}.explore(middle, {b}); });
  visit("backward_value_table", [&](B b) { return backward_value_table(lattice, middle, 100, b).status; });
  visit("forward_value_table", [&](B b) { return forward_value_table(lattice, middle, 100, b).status; });
  visit("backward_value_iteration", [&](B b) { return backward_value_iteration(lattice, middle, b).status; });
  visit("forward_value_iteration", [&](B b) { return forward_value_iteration(lattice, middle, b).status; });
  visit("bellman_ford", [&](B b) { return bellman_ford(lattice, middle, b).status; });
  const auto stage_cost = [](int /*stage*/, auto /*from*/, auto /*to*/, double cost) { return cost; };
  visit("finite_horizon_table", [&](B b) { return finite_horizon_table(lattice, 100, stage_cost, zero, b).status; });
  visit("all_optimal_routes", [&](B b) { return all_optimal_routes(lattice, 0, middle, b).status; });

  using State = std::array<double, 2>;
  const auto spiral = [](const State& at, const auto& move) { move(State{0.99 * at[1], -0.99 * at[0]}, 1); };
  const auto is_home = [](const State& at) { return std::abs(at[0]) + std::abs(at[1]) < 0.1; };
  const std::array axes{Axis{-1, 1, side}, Axis{-1, 1, side}};
  visit("cost_to_go", [&](B b) { return cost_to_go(axes, spiral, is_home, {b}).status; });
}

inline void visit_grid_planners(int side, const Visitor& visit) {
  using B = const Budget&;
  const OccupancyGrid map = rubble(side);
  GridSearch cells{CellGraph{map}};
  cells.prepare_jumps();
  const Cell pen{10, side - 10};
  visit("GridSearch::dijkstra", [&](B b) { return cells.dijkstra({10, 10}, pen, b).status; });
  visit("GridSearch::astar", [&](B b) { return cells.astar({10, 10}, pen, b).status; });
  visit("GridSearch::jump_points", [&](B b) { return cells.jump_points({10, 10}, pen, b).status; });
  visit("GridSearch::wavefront", [&](B b) { return cells.wavefront(Cell{10, 10}, b).status; });

  const DiscChecker checker{map, 0.1};
  const EuclideanSpace plane{map.bounds()};
  const Point start{10, 10};
  const Point far{side - 10, side - 10};
  const Point shut{pen.x, pen.y};
  GridPlanner on_cells{checker, {.method = GridMethod::dijkstra}};
  visit("GridPlanner::plan", [&](B b) { return on_cells.plan(start, far, b).status; });
  visit("rrt", [&](B b) { return rrt(plane, checker, start, shut, {b}).status; });
  visit("Rrt::reach", [&](B b) { return Rrt{plane}.reach(checker, start, {}, {b}).status; });
  visit("rrt_connect", [&](B b) { return rrt_connect(plane, checker, start, shut, {b}).status; });
  visit("rrt_star", [&](B b) { return rrt_star(plane, checker, start, shut, {b}).status; });
  visit("Prm::grow", [&](B b) { return Prm{plane, checker}.grow(1'000'000, b); });
  visit("Prm::plan", [&](B b) { return Prm{plane, checker}.plan(start, shut, b).status; });
  visit("chomp", [&](B b) { return chomp(plane, checker, start, shut, {b}).status; });
  const auto path = *on_cells.plan(start, far);
  const auto shorten = [&](B b) {
    return shortcut(plane, checker, path, {b}).length() > 0 ? Status::solved : Status::no_path;
  };
  visit("shortcut", shorten, Answers::at_once);

  const DubinsSpace car{map.bounds(), {.turn_radius = 4}};
  visit("hybrid_astar", [&](B b) { return hybrid_astar(car, checker, {10, 10, 0}, {10, shut.y(), 0}, {b}).status; });
  const Robot lorry{.radius = 0.1, .turn_radius = 30};
  Planner planner{map, lorry};
  visit("Planner::plan", [&](B b) { return planner.plan(start, far, {b}).status; });
  visit("plan", [&](B b) { return plan(map, lorry, start, far, {b}).status; });

  Planner walker{map, {.radius = 0.1}};
  std::vector<Point> targets;
  for (const Point& point : scattered(200, side - 22)) {
    if (checker.clearance(point) > 1) targets.push_back(point);
  }
  const std::vector<double> rewards(targets.size(), 1);
  const LegPlanner legs = legs_by(walker);
  visit("tour_on_map", [&](B b) { return tour_on_map(legs, targets, {b}).status; }, Answers::on_the_way);
  visit(
      "orienteering_on_map", [&](B b) { return orienteering_on_map(legs, targets, rewards, side, {b}).status; },
      Answers::on_the_way);
}

inline void visit_polygon_planners(int side, const Visitor& visit) {
  using B = const Budget&;
  std::vector<Polygon> posts;
  for (const Point& at : scattered(side * side / 400, side))
    posts.push_back({{at, at + Point{9, 2}, at + Point{3, 8}}});
  const PolygonMap map{posts, {.bounds = Box<2>{{-20, -20}, {side + 20, side + 20}}}};
  const Point start{-10, -10};
  const Point goal{side + 15, side + 15};
  ShortestPaths shortest{map};
  visit("ShortestPaths::plan", [&](B b) { return shortest.plan(start, goal, b).status; });
  visit("ShortestPaths::prepare", [&](B b) { return shortest.prepare(b); });
  TrapezoidRoadmap trapezoids{map};
  visit("CellRoadmap::plan", [&](B b) { return trapezoids.plan(start, goal, b).status; });
  VoronoiRoadmap voronoi{map};
  visit("VoronoiRoadmap::plan", [&](B b) { return voronoi.plan(start, goal, b).status; });
  visit("VoronoiRoadmap::plan_widest", [&](B b) { return voronoi.plan_widest(start, goal, b).status; });
  const auto in_doubt = [](const Box<2>& /*box*/) { return Filling::mixed; };
  visit("CellTree::plan", [&](B b) { return CellTree<2>{map.bounds(), in_doubt, {40}}.plan(start, goal, b).status; });
}

inline void visit_tours(int side, const Visitor& visit) {
  using B = const Budget&;
  using enum Answers;
  const std::vector<Point> points = scattered(50 * side, side);
  const std::vector<Waypoint> waypoints{points.begin(), points.end()};
  const TourCosts costs{points};
  const std::vector<double> rewards(points.size(), 1);
  const double limit = 10.0 * side;
  std::vector<std::size_t> order(points.size());
  std::iota(order.begin(), order.end(), 0U);
  visit("multipoint_dubins", [&](B b) { return multipoint_dubins(waypoints, 1, {b}).status; }, on_the_way);
  visit("shortest_tour", [&](B b) { return shortest_tour(costs, {b}).status; }, on_the_way);
  visit("orienteering", [&](B b) { return orienteering(costs, rewards, limit, {b}).status; }, at_once);
  visit("angular_tour", [&](B b) { return angular_tour(points, 1, {b}).status; }, on_the_way);
  visit("dubins_tour", [&](B b) { return dubins_tour(points, 1, {b}).status; }, on_the_way);
  visit(
      "dubins_orienteering", [&](B b) { return dubins_orienteering(points, rewards, limit, 1, {b}).status; }, at_once);
  visit("best_headings_tour", [&](B b) { return best_headings_tour(points, order, 1, {b}).status; });

  const auto some = [&](int count) { return scattered(count, side); };
  const auto worths = [&](std::size_t count) { return std::span{rewards}.first(count); };
  const TourCosts few{some(21)};
  visit("random_headings_tour", [&](B b) { return random_headings_tour(some(side), 1, {b}).status; }, on_the_way);
  visit("exact_tour", [&](B b) { return exact_tour(few, {b}).status; });
  visit("exact_orienteering", [&](B b) { return exact_orienteering(few, worths(21), limit, {b}).status; }, on_the_way);
#if defined(KINOPATH_HAS_MILP)
  const TourCosts many{some(200)};
  visit("shortest_tour_milp", [&](B b) { return shortest_tour_milp(many, {b}).status; }, on_the_way);
  visit(
      "orienteering_milp", [&](B b) { return orienteering_milp(many, worths(200), 4.0 * side, {b}).status; }, at_once);
  visit("angular_tour_milp", [&](B b) { return angular_tour_milp(some(40), side, {b}).status; }, on_the_way);
#endif
}

/// Robots that cross an empty square, each to the place opposite its start.
inline std::vector<Task<>> crossings(std::uint32_t side, std::uint32_t count) {
  std::vector<Task<>> tasks;
  for (std::uint32_t i = 0; i < count; ++i) tasks.push_back({2 * i, side * side - 1 - 2 * i});
  return tasks;
}

inline PlaneRoadmap streets(std::uint32_t side) {
  std::vector<Point> corners;
  std::vector<PlaneRoadmap::Link> links;
  for (std::uint32_t node = 0; node < side * side; ++node) {
    corners.emplace_back(node % side, node / side);
    if (node % side > 0) links.emplace_back(node - 1, node);
    if (node >= side) links.emplace_back(node - side, node);
  }
  return {EuclideanSpace{bounds_of(corners)}, corners, links};
}

/// Two of the agents on a ring must change places. There is no plan, and no quick proof of that.
inline FleetProblem<> deadlock() {
  std::vector<Edge<>> ring;
  for (std::uint32_t node = 0; node < 60; ++node) ring.push_back({node, (node + 1) % 60, 1});
  return {StoredGraph<>{60, ring, Edges::undirected}, {{0, 10}, {10, 0}, {20, 20}, {30, 30}, {40, 40}}};
}

inline void visit_fleets(int side, const Visitor& visit) {
  using B = const Budget&;
  using enum FleetSolver;
  const PlaneRoadmap town = streets(40);
  const FleetProblem crowd{town, crossings(40, 400)};
  const FleetProblem ring = deadlock();
  for (const auto& [name, solver] : {std::pair{"anytime", anytime},
                                     {"cbs", cbs},
                                     {"eecbs", eecbs},
                                     {"ecbs", ecbs},
                                     {"icts", icts},
                                     {"joint_astar", joint_astar},
                                     {"prioritized", prioritized},
                                     {"lns", lns},
                                     {"xstar", xstar}}) {
    const auto on = [chosen = solver](const FleetProblem<>& problem) {
      return [&problem, chosen](B b) { return plan_fleet(problem, {b, chosen}).status; };
    };
    visit(std::string{"plan_fleet, crowd, "} + name, on(crowd), Answers::on_the_way);
    visit(std::string{"plan_fleet, ring, "} + name, on(ring));
  }
#if defined(KINOPATH_HAS_MILP)
  visit("plan_fleet_milp, crowd", [&](B b) { return plan_fleet_milp(crowd, {b}).status; });
  visit("plan_fleet_milp, ring", [&](B b) { return plan_fleet_milp(ring, {b}).status; });
#endif
  visit("plan_disc_fleet", [&](B b) { return plan_disc_fleet(town, crossings(40, 20), {b}).status; });

  const auto blocks = static_cast<std::uint32_t>(side / 2);
  const PlaneRoadmap city = streets(blocks);
  const FleetProblem traffic{city, crossings(blocks, blocks)};
  visit("plan_fleet, large map", [&](B b) { return plan_fleet(traffic, {b}).status; }, Answers::on_the_way);
  std::vector<std::uint32_t> targets(blocks);
  std::iota(targets.begin(), targets.end(), 0U);
  visit("roadmap_costs", [&](B b) { return roadmap_costs(city, targets, b).status; });
  const Chase chase{streets(blocks / 10), {0}};
  visit("solve_chase", [&](B b) { return solve_chase(chase, b).status; });
}

}  // namespace support::budgeted
