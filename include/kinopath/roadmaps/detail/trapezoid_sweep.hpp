#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <set>
#include <utility>
#include <vector>

#include <kinopath/roadmaps/detail/convex_cells.hpp>

namespace kinopath::detail {

/// Cuts free space into trapezoids by vertical walls from every vertex, in one sweep from left to right.
/// Vertices with one x are met from the bottom up, as if the plane were sheared a little. The cells between them have
/// no width, and only pass a path on.
template <class = void>
class TrapezoidSweep {
 public:
  explicit TrapezoidSweep(const FreeSpace& space) {
    for (const auto& corner : space.corners()) {
      if (precedes(corner.vertex, corner.after)) {
        edges_.push_back({.left = corner.vertex, .right = corner.after, .is_floor = true});
      } else {
        edges_.push_back({.left = corner.after, .right = corner.vertex, .is_floor = false});
      }
    }
  }

  [[nodiscard]] ConvexCells run() && {
    std::vector<std::pair<Point, Edge*>> events;
    events.reserve(2 * edges_.size());
    cells_.cells.reserve(2 * edges_.size());
    cells_.portals.reserve(2 * edges_.size());
    for (Edge& edge : edges_) events.insert(events.end(), {{edge.left, &edge}, {edge.right, &edge}});
    std::sort(events.begin(), events.end(), [](const auto& a, const auto& b) { return precedes(a.first, b.first); });
    std::vector<Edge*> starting;
    for (auto event = events.begin(); event != events.end(); starting.clear()) {
      const Point vertex = event->first;
      for (; event != events.end() && event->first == vertex; ++event) {
        if (event->second->left == vertex) starting.push_back(event->second);
      }
      pass(vertex, starting);
    }
    return std::move(cells_);
  }

 private:
  struct Edge {
    Point left;
    Point right;
    bool is_floor;           // Free space is above it.
    std::uint32_t cell = 0;  // That stands on it.

    [[nodiscard]] Point at(const Point& vertex) const {
      if (vertex == left || vertex == right) return vertex;
      return {vertex.x(), left.y() + (vertex.x() - left.x()) / (right.x() - left.x()) * (right.y() - left.y())};
    }
  };

  /// From the bottom up, among edges that the sweep line crosses.
  struct IsBelow {
    using is_transparent = void;
    bool operator()(const Edge* edge, const Point& point) const {
      return orientation(edge->left, edge->right, point) > 0;
    }
    bool operator()(const Point& point, const Edge* edge) const {
      return orientation(edge->left, edge->right, point) < 0;
    }
    bool operator()(const Edge* a, const Edge* b) const {
      if (a->left == b->left) return (*this)(a, b->right);
      return precedes(a->left, b->left) ? (*this)(a, b->left) : (*this)(a->left, b);
    }
  };

  /// Closes the cells that touch a vertex, opens those that follow, and puts a portal above and below it.
  void pass(const Point& vertex, const std::vector<Edge*>& starting) {
    const auto [first, above] = active_.equal_range(vertex);
    const auto below = first == active_.begin() ? active_.end() : std::prev(first);
    const auto for_each_cell = [&, end = above](const auto& visit) {
      for (auto floor = below == active_.end() ? active_.begin() : below; floor != end; ++floor) {
        if ((*floor)->is_floor) visit(**floor, **std::next(floor));
      }
    };
    const bool is_free_below = below != active_.end() && (*below)->is_floor;
    const bool is_free_above = above != active_.end() && !(*above)->is_floor;
    const std::uint32_t lowest = is_free_below ? (*below)->cell : 0;
    const std::uint32_t highest = is_free_above ? (*std::prev(above))->cell : 0;
    for_each_cell([&](const Edge& floor, const Edge& ceiling) {
      cells_.cells[floor.cell].insert(cells_.cells[floor.cell].end(), {floor.at(vertex), ceiling.at(vertex)});
    });

    active_.erase(first, above);
    for (Edge* edge : starting) active_.insert(above, edge);
    for_each_cell([&](Edge& floor, const Edge& ceiling) {
      floor.cell = static_cast<std::uint32_t>(cells_.cells.size());
      Ring& cell = cells_.cells.emplace_back();
      cell.reserve(4);
      cell.insert(cell.end(), {ceiling.at(vertex), floor.at(vertex)});
    });
    if (is_free_below) cells_.portals.push_back({lowest, (*below)->cell, {(*below)->at(vertex), vertex}});
    if (is_free_above) cells_.portals.push_back({highest, (*std::prev(above))->cell, {vertex, (*above)->at(vertex)}});
  }

  std::vector<Edge> edges_;
  std::set<Edge*, IsBelow> active_;
  ConvexCells cells_;
};

}  // namespace kinopath::detail
