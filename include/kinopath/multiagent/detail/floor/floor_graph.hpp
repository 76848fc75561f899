#pragma once

// The roadmap of a floor: a lattice in which each node is linked to its eight neighbours, and more nodes in the narrow
// passages that the lattice misses. A blocked site is retracted to the nearest free place. Where two nodes are near,
// but the way between them is long, a chain of such places is threaded through the gap.
//
// It only grows, so a route stays a route when the roadmap is refined.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include <kinopath/core/detail/disjoint_sets.hpp>
#include <kinopath/multiagent/detail/floor/lattice.hpp>

namespace kinopath::detail::floors {

using Node = std::uint32_t;

/// A node or an edge, by one numbering. It is what a robot reserves.
using Place = std::uint32_t;

/// An edge in a direction that the lanes allow.
struct Link {
  Node to;
  Place place;
  double duration;  ///< On the routes' clock: its length, or a little more.
};

/// Which of the blocked sites become nodes.
enum class WallNodes : std::uint8_t {
  in_passages,  ///< Where no node is near, and in aisles that have just the room for two robots.
  everywhere,   ///< So that robots can squeeze past each other.
};

template <class = void>
class FloorGraph {
 public:
  FloorGraph(const Floor<>& floor, double spacing) : floor_{&floor}, buckets_{floor.bounds, spacing} {}

  [[nodiscard]] std::size_t size() const { return points_.size(); }
  [[nodiscard]] const Point& point(Node node) const { return points_[node]; }
  [[nodiscard]] const std::vector<Link>& links(Node node) const { return links_[node]; }

  /// The edge must lead out of the node.
  [[nodiscard]] const Link& link(Node from, Place edge) const {
    return *std::find_if(links_[from].begin(), links_[from].end(), [&](const Link& out) { return out.place == edge; });
  }

  [[nodiscard]] std::size_t place_count() const { return places_.size(); }
  [[nodiscard]] Place place_of(Node node) const { return nodes_[node].place; }
  [[nodiscard]] Segment<2> segment_of(Place place) const {
    return {points_[places_[place].first], points_[places_[place].second]};
  }

  /// Whether edges join them, whatever the lanes say.
  [[nodiscard]] bool are_joined(Node a, Node b) { return components_.find(a) == components_.find(b); }

  /// The node at a free point. If it is new, the next `link_new_nodes` links it.
  Node node_at(const Point& point, double spacing) {
    Node found = none;
    buckets_.for_each_near(box_round(point, point), [&](Node node) {
      if (points_[node] == point) found = node;
    });
    return found == none ? add_node(point, spacing, Origin::given) : found;
  }

  void add_sites(const std::vector<Site>& sites, WallNodes wall_nodes, BudgetMeter& meter) {
    std::vector<Site> blocked;
    for (std::size_t i = 0; i < sites.size() && !meter.is_spent_at(i); ++i) {
      const auto& [point, spacing] = sites[i];
      if (floor_->clearance_up_to(wall_gap(), point) < wall_gap()) {
        blocked.push_back(sites[i]);
      } else if (!has_node_within(same_place * spacing, point, Origin::lattice) &&
                 !has_node_within(same_place * spacing, point, Origin::given)) {
        add_node(point, spacing, Origin::lattice);
      }
    }
    for (std::size_t i = 0; i < blocked.size() && !meter.is_spent_at(i); ++i) add_wall_node(blocked[i], wall_nodes);
    link_new_nodes(meter);
  }

  /// Adds a free path, from one node to another.
  void add_way(const std::vector<Point>& corners, BudgetMeter& meter) {
    Node last = none;
    for (const Point& corner : corners) {
      const Node node = node_at(corner, last == none ? 0 : distance_between(corner, points_[last]));
      if (last != none && node != last) add_edge(last, node);
      last = node;
    }
    link_new_nodes(meter);
  }

 private:
  enum class Origin : std::uint8_t { given, lattice, wall };

  struct NodeData {
    double spacing;
    Place place;
    Origin origin;
    std::vector<Node> neighbours{};  ///< Whatever the lanes say.
    Node seen_from = none;           ///< By `mark_surroundings`.
  };

  // In spacings.
  static constexpr double same_place = 0.05;
  static constexpr double neighbourly = 0.55;  // A node so near makes another at a wall needless.
  static constexpr double link_reach = 1.5;    // Just over a diagonal.
  static constexpr double thread_reach = 2.3;  // Just over a knight's move.

  /// What a node keeps from the walls, where there is room.
  [[nodiscard]] double wall_gap() const { return floor_->radius / 50; }

  Node add_node(const Point& point, double spacing, Origin origin) {
    const auto node = static_cast<Node>(size());
    points_.push_back(point);
    links_.emplace_back();
    nodes_.push_back({spacing, static_cast<Place>(places_.size()), origin});
    places_.emplace_back(node, node);
    components_.add();
    buckets_.add(node, box_round(point, point));
    return node;
  }

  void add_edge(Node a, Node b) {
    if (std::find(nodes_[a].neighbours.begin(), nodes_[a].neighbours.end(), b) != nodes_[a].neighbours.end()) return;
    const auto place = static_cast<Place>(places_.size());
    places_.emplace_back(a, b);
    components_.join(a, b);
    for (const auto& [from, to] : {std::pair{a, b}, std::pair{b, a}}) {
      constexpr std::size_t usual_degree = 8;
      nodes_[from].neighbours.reserve(usual_degree);
      links_[from].reserve(usual_degree);
      nodes_[from].neighbours.push_back(to);
      if (floor_->lanes_allow(points_[from], points_[to]))
        links_[from].push_back({to, place, duration_of(points_[from], points_[to])});
    }
  }

  /// An edge counts as slower if no robot could pass on its left. So robots keep to the right in an aisle that is wide
  /// enough for two, where the first to be planned would otherwise take the middle.
  [[nodiscard]] double duration_of(const Point& from, const Point& to) const {
    constexpr double hogging_factor = 1.2;
    const Point beside = ahead_of(midpoint(from, to), left_of(direction_between(from, to)), floor_->separation);
    const double length = distance_between(from, to);
    return floor_->checker.is_free(beside) ? length : hogging_factor * length;
  }

  template <class Visit>
  void for_each_node_within(double distance, const Point& point, const Visit& visit) const {
    buckets_.for_each_near(box_round(point, point, distance), [&](Node node) {
      if (squared_distance(points_[node], point) <= distance * distance) visit(node);
    });
  }

  [[nodiscard]] bool has_node_within(double distance, const Point& point, Origin origin) const {
    bool is_found = false;
    for_each_node_within(distance, point, [&](Node node) { is_found = is_found || nodes_[node].origin == origin; });
    return is_found;
  }

  void add_wall_node(const Site& site, WallNodes wall_nodes) {
    const std::optional<Point> point = retracted(site.point, site.spacing);
    if (!point || has_node_within(neighbourly * site.spacing, *point, Origin::wall)) return;
    const bool is_wanted = wall_nodes == WallNodes::everywhere || is_in_aisle(*point);
    const double apart = is_wanted ? same_place : neighbourly;
    if (!has_node_within(apart * site.spacing, *point, Origin::lattice)) add_node(*point, site.spacing, Origin::wall);
  }

  /// Whether two robots fit abreast from a place at a wall, but with so little to spare that the lattice may miss it.
  [[nodiscard]] bool is_in_aisle(const Point& point) const {
    const Point inward = uphill_from(point, floor_->clearance(point));
    const auto is_free_at = [&](double distance) { return floor_->checker.is_free(ahead_of(point, inward, distance)); };
    return is_free_at(floor_->separation) && !is_free_at(2 * floor_->separation);
  }

  /// The direction in which the clearance grows fastest.
  [[nodiscard]] Point uphill_from(const Point& point, double clearance) const {
    const double delta = wall_gap() / 1000;
    return direction_between({clearance, clearance}, {floor_->clearance(ahead_of(point, {1, 0}, delta)),
                                                      floor_->clearance(ahead_of(point, {0, 1}, delta))});
  }

  /// A free place within `reach`, by Newton's steps up the slope of the clearance. Each asks for half the room of the
  /// last, so that in a narrow passage they close in on its middle.
  [[nodiscard]] std::optional<Point> retracted(const Point& origin, double reach) const {
    constexpr int most_steps = 10;
    Point point = origin;
    double clearance = floor_->clearance(point);
    double wanted = wall_gap();
    for (int step = 0; step < most_steps; ++step, wanted /= 2) {
      if (clearance >= wanted) break;
      point = ahead_of(point, uphill_from(point, clearance), wanted - clearance);
      if (distance_between(point, origin) > reach) return std::nullopt;
      clearance = floor_->clearance(point);
    }
    if (clearance > 0 && floor_->checker.is_free(point)) return point;
    return std::nullopt;
  }

  void link_new_nodes(BudgetMeter& meter) {
    const auto end = static_cast<Node>(size());
    for (Node node = linked_; node < end && !meter.is_spent_at(node); ++node) {
      for_each_node_within(link_reach * nodes_[node].spacing, points_[node], [&](Node other) {
        if (is_asked_by(node, other) && floor_->is_free(points_[node], points_[other])) add_edge(node, other);
      });
    }
    for (Node node = linked_; node < end && !meter.is_spent_at(node); ++node) thread_gaps_round(node);
    linked_ = static_cast<Node>(size());
  }

  /// So that each pair is tried once, by the new node that reaches further.
  [[nodiscard]] bool is_asked_by(Node node, Node other) const {
    return other < linked_ || std::pair{nodes_[other].spacing, other} < std::pair{nodes_[node].spacing, node};
  }

  void thread_gaps_round(Node node) {
    const double spacing = nodes_[node].spacing;
    if (floor_->checker.clearance_estimate(points_[node]) > spacing + floor_->checker.clearance_error()) return;
    mark_surroundings(node);
    std::vector<std::pair<double, Node>> cut_off;
    for_each_node_within(thread_reach * spacing, points_[node], [&](Node other) {
      if (nodes_[other].seen_from != node) cut_off.emplace_back(distance_between(points_[node], points_[other]), other);
    });
    std::sort(cut_off.begin(), cut_off.end());
    for (const auto& [distance, other] : cut_off) {
      constexpr int most_halvings = 7;
      std::vector<Point> chain;
      if (nodes_[other].seen_from == node || !thread(points_[node], points_[other], most_halvings, chain)) continue;
      Node last = node;
      for (const Point& point : chain) {
        const Node next = node_at(point, 0);
        if (next != last) add_edge(last, next);
        last = next;
      }
      if (other != last) add_edge(last, other);
      mark_surroundings(node);
    }
  }

  /// Marks the nodes to which there is a way that stays near.
  void mark_surroundings(Node centre) {
    const double reach = (thread_reach + 1) * nodes_[centre].spacing;
    for (const Node node : surroundings_) nodes_[node].seen_from = none;
    surroundings_.assign(1, centre);
    nodes_[centre].seen_from = centre;
    for (std::size_t i = 0; i < surroundings_.size(); ++i) {
      for (const Node next : nodes_[surroundings_[i]].neighbours) {
        if (nodes_[next].seen_from == centre || squared_distance(points_[next], points_[centre]) > reach * reach)
          continue;
        nodes_[next].seen_from = centre;
        surroundings_.push_back(next);
      }
    }
  }

  /// Appends the corners of a free path between two free points, by retracting the middle of each blocked line.
  bool thread(const Point& from, const Point& to, int halvings, std::vector<Point>& chain) const {
    if (floor_->is_free(from, to)) return true;
    if (halvings == 0) return false;
    constexpr double longest_half = 0.9;  // Of the whole. A longer one has made no headway.
    const double length = distance_between(from, to);
    const std::optional<Point> middle = retracted(midpoint(from, to), length / 2);
    if (!middle || std::max(distance_between(from, *middle), distance_between(*middle, to)) > longest_half * length)
      return false;
    if (!thread(from, *middle, halvings - 1, chain)) return false;
    chain.push_back(*middle);
    return thread(*middle, to, halvings - 1, chain);
  }

  const Floor<>* floor_;
  Buckets<> buckets_;
  std::vector<Point> points_;
  std::vector<std::vector<Link>> links_;
  std::vector<NodeData> nodes_;
  std::vector<std::pair<Node, Node>> places_;
  DisjointSets components_;
  std::vector<Node> surroundings_;
  Node linked_ = 0;  ///< The nodes before it have their edges.
};

}  // namespace kinopath::detail::floors
