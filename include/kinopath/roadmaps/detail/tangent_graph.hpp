#pragma once

// A* over the reduced visibility graph (Nilsson, 1969; Rohnert, 1986). A shortest path bends only at reflex corners,
// and is tangent to the obstacles at both ends of each line, so no other edge is needed. The papers build the whole
// graph first. Here edges are found on demand by looking through the triangulation, and dead ends are left out of a
// query.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include <kinopath/roadmaps/detail/sight.hpp>
#include <kinopath/search/detail/landmarks.hpp>
#include <kinopath/spaces/roadmap.hpp>
#include <kinopath/worlds/polygon_map.hpp>

namespace kinopath::detail {

/// The reflex corners of free space and the bitangents between them, of which every shortest path is made. A corner's
/// bitangents are found when a search first needs them.
template <class = void>
class TangentGraph {
 public:
  using Node = std::uint32_t;

  TangentGraph(const PolygonMap& map, double radius, BudgetMeter& meter)
      : map_{map.shrunk(radius, ArcFit::circumscribed, meter)},
        tangents_(corners().size()),
        to_goal_(corners().size(), infinity) {}
  TangentGraph(const TangentGraph&) = delete;
  TangentGraph& operator=(const TangentGraph&) = delete;

  [[nodiscard]] bool holds(const Point& point) const { return !space().triangles_at(point).empty(); }

  [[nodiscard]] Result<std::vector<Point>> find(const Point& start, const Point& goal, const Budget& budget) {
    const std::vector<Node> start_homes = space().triangles_at(start);
    const std::vector<Node> goal_homes = space().triangles_at(goal);
    if (space().component(start_homes[0]) != space().component(goal_homes[0])) return {.status = Status::no_path};
    if (is_in_sight(start, start_homes, goal, goal_homes)) return {Status::solved, {{start, goal}}};

    std::vector<Node> homes = start_homes;
    homes.insert(homes.end(), goal_homes.begin(), goal_homes.end());
    dead_ends_.open_only(homes);
    for (const Tangent& exit : exits_) to_goal_[exit.corner] = infinity;
    gather(start, start_homes, entries_);
    gather(goal, goal_homes, exits_);
    if (landmarks_) landmarks_->forget_goal();
    for (const auto& [corner, length] : exits_) {
      to_goal_[corner] = length;
      if (landmarks_) landmarks_->add_way_to_goal(corner, length);
    }
    const auto estimate = [&](Node node) {
      if (node >= start_node()) return 0.0;
      const double straight = (corners()[node].vertex - goal).norm();
      return landmarks_ ? std::max(straight, landmarks_->to_goal(node)) : straight;
    };
    const auto route = searcher_.astar(start_node(), start_node() + 1, estimate, {.budget = budget, .reopens = false});
    if (!route) return {.status = route.status, .statistics = route.statistics};
    std::vector<Point> points{start};
    for (const Node node : route->nodes) {
      if (node < start_node()) points.push_back(corners()[node].vertex);
    }
    points.push_back(goal);
    return {Status::solved, std::move(points), true, route.statistics};
  }

  /// Finds every bitangent now, and landmarks for the largest part of free space. False if the budget ends first.
  bool prepare(BudgetMeter& meter) {
    dead_ends_.open_only({});
    std::map<Node, std::vector<Node>> parts;
    for (Node corner = 0; corner < start_node(); ++corner) {
      if (!meter.next()) return false;
      if (!corners()[corner].is_reflex || tangents_at(corner).empty() || !dead_ends_.is_corner_open(corner)) continue;
      parts[space().component(space().triangles_at(corners()[corner].vertex)[0])].push_back(corner);
    }
    if (parts.empty()) return true;
    const auto is_smaller = [](const auto& a, const auto& b) { return a.second.size() < b.second.size(); };
    const std::vector<Node>& candidates = std::max_element(parts.begin(), parts.end(), is_smaller)->second;
    const auto has_fewer_tangents = [&](Node a, Node b) { return tangents_at(a).size() < tangents_at(b).size(); };
    const Node hub = *std::max_element(candidates.begin(), candidates.end(), has_fewer_tangents);
    if (!landmarks_.emplace(Joined{this, Scope::all_corners}, candidates, hub, meter.rest()).is_whole())
      landmarks_.reset();
    return landmarks_.has_value();
  }

  [[nodiscard]] const PlaneRoadmap& roadmap() {
    if (roadmap_) return *roadmap_;
    std::vector<Point> vertices;
    std::vector<Node> nodes(corners().size());
    std::vector<PlaneRoadmap::Link> links;
    for (Node corner = 0; corner < start_node(); ++corner) {
      if (!corners()[corner].is_reflex) continue;
      nodes[corner] = static_cast<Node>(vertices.size());
      vertices.push_back(corners()[corner].vertex);
      for (const Tangent& tangent : tangents_at(corner)) {
        if (tangent.corner < corner) links.emplace_back(nodes[tangent.corner], nodes[corner]);
      }
    }
    return roadmap_.emplace(EuclideanSpace{map_.bounds()}, std::move(vertices), links);
  }

 private:
  enum class Scope : std::uint8_t {
    query,  ///< Its ends, and the corners outside dead ends.
    all_corners,
  };

  /// The corners, and after them a query's start and goal, as a `Graph`.
  struct Joined {
    using Node = std::uint32_t;
    using Cost = double;
    const TangentGraph<>* self;
    Scope scope = Scope::query;

    [[nodiscard]] std::size_t size() const { return self->start_node() + 2; }

    template <class Visit>
    void for_each_edge(Node node, const Visit& visit) const {
      const Node start = self->start_node();
      const bool is_for_query = scope == Scope::query;
      if (is_for_query && node < start && self->to_goal_[node] < infinity) visit(start + 1, self->to_goal_[node]);
      for (const auto& [corner, length] : node == start ? self->entries_ : self->tangents_at(node)) {
        if (!is_for_query || self->dead_ends_.is_corner_open(corner)) visit(corner, length);
      }
    }
  };

  struct Tangent {
    Node corner;
    double length;
  };

  [[nodiscard]] const FreeSpace& space() const { return triangles_of(map_); }
  [[nodiscard]] const std::vector<FreeSpace::Corner>& corners() const { return space().corners(); }
  [[nodiscard]] Node start_node() const { return static_cast<Node>(corners().size()); }

  /// Whether the line from a point grazes the corner, and does not point into its obstacle.
  [[nodiscard]] static bool grazes(const Point& point, const FreeSpace::Corner& corner) {
    return corner.is_reflex &&
           orientation(point, corner.vertex, corner.before) * orientation(point, corner.vertex, corner.after) >= 0;
  }

  /// Follows only the cones that hold the goal. A line that meets a corner on the way is left to the search.
  [[nodiscard]] bool is_in_sight(const Point& eye, const std::vector<Node>& homes, const Point& goal,
                                 const std::vector<Node>& goal_homes) {
    bool is_seen = std::find_first_of(homes.begin(), homes.end(), goal_homes.begin(), goal_homes.end()) != homes.end();
    const auto is_towards_goal = [&](Node edge, const Point& right, const Point& left) {
      if (is_seen || orientation(eye, right, goal) <= 0 || orientation(eye, left, goal) >= 0) return false;
      is_seen = std::count(goal_homes.begin(), goal_homes.end(), edge - edge % 3) > 0;
      return !is_seen;
    };
    sight_.look(eye, homes, is_towards_goal, [](Node /*corner*/) {});
    return is_seen;
  }

  void gather(const Point& end, const std::vector<Node>& homes, std::vector<Tangent>& tangents) {
    tangents.clear();
    sight_.look(
        end, homes,
        [&](Node edge, const Point& /*right*/, const Point& /*left*/) { return dead_ends_.is_edge_open(edge); },
        [&](Node corner) {
          if (grazes(end, corners()[corner])) tangents.push_back({corner, (corners()[corner].vertex - end).norm()});
        });
  }

  [[nodiscard]] const std::vector<Tangent>& tangents_at(Node node) const {
    if (tangents_[node]) return *tangents_[node];
    const FreeSpace::Corner& corner = corners()[node];
    std::vector<Node> seen;
    sight_.look(
        corner.vertex, space().triangles_at(corner.vertex),
        [&](Node /*edge*/, const Point& right, const Point& left) {
          return grazes(right, corner) || grazes(left, corner);
        },
        [&](Node other) {
          if (grazes(corner.vertex, corners()[other]) && grazes(corners()[other].vertex, corner)) seen.push_back(other);
        });
    std::sort(seen.begin(), seen.end());
    seen.erase(std::unique(seen.begin(), seen.end()), seen.end());
    auto& tangents = tangents_[node].emplace();
    tangents.reserve(seen.size());
    for (const Node other : seen) tangents.push_back({other, (corners()[other].vertex - corner.vertex).norm()});
    return tangents;
  }

  PolygonMap map_;
  mutable Sight<> sight_{space()};
  DeadEnds<> dead_ends_{space()};
  mutable std::vector<std::optional<std::vector<Tangent>>> tangents_;
  std::vector<Tangent> entries_;
  std::vector<Tangent> exits_;
  std::vector<double> to_goal_;
  Joined joined_{this};
  Searcher<Joined> searcher_{joined_};
  std::optional<Landmarks> landmarks_;
  std::optional<PlaneRoadmap> roadmap_;
};

}  // namespace kinopath::detail
