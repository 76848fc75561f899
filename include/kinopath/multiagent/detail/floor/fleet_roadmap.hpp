#pragma once

// The roadmap of one fleet, with each robot's distances to its goal. It sees to it that every robot has a way.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <utility>
#include <vector>

#include <kinopath/core/detail/parallel.hpp>
#include <kinopath/multiagent/detail/floor/floor_graph.hpp>
#include <kinopath/roadmaps/cell_tree.hpp>
#include <kinopath/search/searcher.hpp>
#include <kinopath/search/stored_graph.hpp>

namespace kinopath::detail::floors {

/// Why a robot cannot reach its goal even when it is alone.
enum class Obstruction : std::uint8_t {
  walls,        ///< Proved.
  tight_gap,    ///< A gap is so nearly the robot's width that neither a way nor a proof was found.
  wrong_lanes,  ///< Every way on the roadmap runs against a lane.
};

struct CutOffRobot {
  RobotId robot;
  Obstruction obstruction;
  Point place;  ///< The nearest to its goal that it can reach.
};

template <class = void>
class FleetRoadmap {
 public:
  /// `ends` has each robot's start and goal in turn. They must be free. There are no distances until `connect`.
  FleetRoadmap(const Floor<>& floor, std::vector<Point> ends, int threads, BudgetMeter& meter)
      : floor_{&floor},
        meter_{&meter},
        threads_{threads},
        ends_{std::move(ends)},
        spacing_{first_spacing(floor)},
        graph_{floor, spacing_},
        distances_(ends_.size() / 2) {
    const std::vector<Site> sites = Lattice<>::sites(floor, ends_, spacing_, site_allowance(), meter);
    const double end_spacing = sites.empty() ? spacing_ : sites.back().spacing;
    for (const Point& end : ends_) end_nodes_.push_back(graph_.node_at(end, end_spacing));
    graph_.add_sites(sites, WallNodes::in_passages, meter);
  }

  [[nodiscard]] const FloorGraph<>& graph() const { return graph_; }
  [[nodiscard]] std::size_t robots() const { return distances_.size(); }
  [[nodiscard]] Node start(RobotId robot) const { return end_nodes_[2 * robot]; }
  [[nodiscard]] Node goal(RobotId robot) const { return end_nodes_[2 * robot + 1]; }
  [[nodiscard]] const std::vector<float>& distances(RobotId robot) const { return distances_[robot]; }
  [[nodiscard]] double shortest(RobotId robot) const { return distances_[robot][start(robot)]; }

  /// From every node. It is infinite where there is no way.
  [[nodiscard]] std::vector<float> distances_to(Node goal) const {
    Searcher searcher{backward_};
    searcher.explore(goal);
    std::vector<float> distances(graph_.size());
    for (Node node = 0; node < distances.size(); ++node)
      distances[node] = searcher.cost_to(node).value_or(std::numeric_limits<float>::infinity());
    return distances;
  }

  [[nodiscard]] bool can_refine() const { return refinements_ < most_refinements; }

  /// Halves the spacing, and adds nodes along the walls.
  void refine() {
    spacing_ /= 2;
    ++refinements_;
    graph_.add_sites(Lattice<>::sites(*floor_, ends_, spacing_, site_allowance(), *meter_), WallNodes::everywhere,
                     *meter_);
    find_distances();
  }

  /// Adds a way for each robot that has none. Returns the robots for which that fails.
  [[nodiscard]] std::vector<CutOffRobot> connect() {
    std::vector<CutOffRobot> cut_off = join_ends();
    if (!cut_off.empty()) return cut_off;
    find_distances();
    while (!meter_->was_spent()) {
      std::vector<RobotId> lost;
      for (RobotId robot = 0; robot < robots(); ++robot) {
        if (shortest(robot) == infinity) lost.push_back(robot);
      }
      if (lost.empty() || !can_refine()) {
        for (const RobotId robot : lost) cut_off.push_back({robot, Obstruction::wrong_lanes, nearest_reach(robot)});
        break;
      }
      refine();
    }
    return cut_off;
  }

 private:
  static constexpr std::size_t most_refinements = 2;

  /// Each robot has a table of all the nodes, so a large fleet gets fewer. Each refinement allows as many again.
  [[nodiscard]] double site_allowance() const {
    constexpr double large_fleet = 100;
    return static_cast<double>(1 + refinements_) /
           std::sqrt(std::max(static_cast<double>(robots()) / large_fleet, 1.0));
  }

  void find_distances() {
    if (meter_->is_spent()) return;
    std::vector<Edge<float>> edges;
    for (Node node = 0; node < graph_.size(); ++node) {
      for (const Link& link : graph_.links(node)) edges.push_back({link.to, node, static_cast<float>(link.duration)});
    }
    backward_ = {graph_.size(), edges};
    parallel_for(robots(), threads_, *meter_,
                 [&](std::size_t robot) { distances_[robot] = distances_to(goal(static_cast<RobotId>(robot))); });
  }

  /// The clearance changes no faster than the place, so that at the centre of a box speaks for all of it.
  [[nodiscard]] CellTree<2> quadtree() const {
    const auto filling = [floor = floor_](const Box<2>& box) {
      const double reach = distance_between(box.min, box.max) / 2 + floor->checker.clearance_error() / 1000;
      const double clearance = floor->clearance_up_to(2 * reach, midpoint(box.min, box.max));
      if (clearance > reach) return Filling::empty;
      return clearance < -reach ? Filling::full : Filling::mixed;
    };
    constexpr double finest_box = 1e-3;  // In radii.
    constexpr double most_depth = 40;
    const double extent = distance_between(floor_->bounds.min, floor_->bounds.max);
    const double depth = std::clamp(std::log2(extent / (finest_box * floor_->radius)), 0.0, most_depth);
    return {floor_->bounds, filling, {.max_depth = static_cast<int>(depth)}};
  }

  /// Where the roadmap does not join a robot's ends, a quadtree finds a way or proves that there is none.
  [[nodiscard]] std::vector<CutOffRobot> join_ends() {
    constexpr std::int64_t most_channels = 5000;
    std::vector<CutOffRobot> cut_off;
    CellTree<2> tree = quadtree();
    for (RobotId robot = 0; robot < robots() && !meter_->is_spent(); ++robot) {
      if (graph_.are_joined(start(robot), goal(robot))) continue;
      const auto way = tree.plan(ends_[2 * robot], ends_[2 * robot + 1], meter_->rest(most_channels));
      if (way) {
        graph_.add_way(way->waypoints(), *meter_);
      } else if (way.status == Status::no_path) {
        cut_off.push_back({robot, Obstruction::walls, nearest_reach(robot)});
      } else if (!meter_->is_spent()) {
        cut_off.push_back({robot, Obstruction::tight_gap, nearest_reach(robot)});
      }
    }
    return cut_off;
  }

  [[nodiscard]] Point nearest_reach(RobotId robot) const {
    const Point& target = graph_.point(goal(robot));
    Point nearest = graph_.point(start(robot));
    std::vector<bool> is_seen(graph_.size());
    for (std::vector<Node> pending{start(robot)}; !pending.empty();) {
      const Node node = pending.back();
      pending.pop_back();
      if (squared_distance(graph_.point(node), target) < squared_distance(nearest, target))
        nearest = graph_.point(node);
      for (const Link& link : graph_.links(node)) {
        if (!is_seen[link.to]) pending.push_back(link.to);
        is_seen[link.to] = true;
      }
    }
    return nearest;
  }

  const Floor<>* floor_;
  BudgetMeter* meter_;
  int threads_;
  std::vector<Point> ends_;
  std::vector<Node> end_nodes_;
  double spacing_;
  std::size_t refinements_ = 0;
  FloorGraph<> graph_;
  StoredGraph<float> backward_;
  std::vector<std::vector<float>> distances_;
};

}  // namespace kinopath::detail::floors
