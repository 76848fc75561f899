#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <utility>
#include <vector>

#include <kinopath/search/searcher.hpp>
#include <kinopath/spaces/roadmap.hpp>
#include <kinopath/worlds/polygon_checker.hpp>

namespace kinopath {

/// For `CellTree`.
struct CellTreeOptions {
  int max_depth = 14;  ///< The most times that the bounds are halved, up to 40.
};

/// An approximate decomposition into boxes that are empty, full or mixed: a quadtree in the plane, an octree in space.
/// A query looks for a channel of boxes that are not full, and halves the mixed ones on it until one is wholly empty.
/// The boxes are kept for later queries.
template <int Dimension>
  requires(Dimension > 0)
class CellTree {
 public:
  using State = Vector<Dimension>;

  /// A cell that has not been split.
  struct Leaf {
    Box<Dimension> box;
    Filling filling;
  };

  /// `filling(box)` may always say mixed when in doubt. For polygons it is `PolygonChecker::filling`.
  /// @throws InputError if the bounds or the depth are out of range.
  CellTree(const Box<Dimension>& bounds, std::function<Filling(const Box<Dimension>&)> filling,
           const CellTreeOptions& options = {})
      : space_{bounds}, filling_{std::move(filling)}, max_depth_{options.max_depth} {
    if (max_depth_ < 0 || max_depth_ > 40) detail::refuse("max_depth", "from 0 to 40", max_depth_);
    cells_.push_back({{bounds, filling_(bounds)}});
  }

  /// A path through the middles of the faces between empty boxes. An iteration is one channel, and the default is
  /// 100,000. It says `no_path` only if no channel is left even through mixed boxes. An end that no empty box holds is
  /// not reached.
  /// @throws InputError unless the ends are finite.
  [[nodiscard]] Result<Path<Segment<Dimension>>> plan(const State& start, const State& goal,
                                                      const Budget& budget = {}) {
    constexpr std::int64_t default_channels = 100'000;
    detail::BudgetMeter meter{budget, default_channels};
    space_.validate(start, "the start");
    space_.validate(goal, "the goal");
    Channels channels{this, false};
    Searcher searcher{channels};
    const auto ending = [&](Status status) {
      return Result<Path<Segment<Dimension>>>{.status = status, .statistics = meter.statistics(cells_.size())};
    };
    while (meter.next()) {
      const std::vector<Node> firsts = leaves_at(start);
      const std::vector<Node> lasts = leaves_at(goal);
      if (firsts.empty() || lasts.empty()) return ending(firsts.empty() ? Status::start_blocked : Status::goal_blocked);
      const auto estimate = [&](Node node) { return (centre(node) - centre(lasts[0])).norm(); };
      const auto route = searcher.astar(firsts, lasts, estimate, {.budget = meter.rest(), .reopens = false});
      if (route.status == Status::no_path && std::exchange(channels.has_finest, true)) return ending(Status::no_path);
      if (route.status == Status::no_path) continue;
      if (!route) return ending(route.status);
      const auto is_empty = [&](Node node) { return cells_[node].filling == Filling::empty; };
      if (std::all_of(route->nodes.begin(), route->nodes.end(), is_empty))
        return {Status::solved, path_along(start, route->nodes, goal), true, meter.statistics(cells_.size())};
      bool has_split = false;
      for (const Node node : route->nodes) has_split |= split(node);
      if (!has_split) break;
    }
    return ending(meter.reason());
  }

  [[nodiscard]] std::vector<Leaf> leaves() const {
    std::vector<Leaf> all;
    for (const Cell& cell : cells_) {
      if (cell.first_child == 0) all.push_back(cell);
    }
    return all;
  }

  /// The middles of the boxes that are known to be empty, joined through the middles of their faces.
  [[nodiscard]] Roadmap<EuclideanSpace<Dimension>> roadmap() const {
    std::vector<State> states;
    std::vector<std::pair<Node, Node>> links;
    std::vector<Node> nodes(cells_.size());
    for (Node cell = 0; cell < cells_.size(); ++cell) {
      if (cells_[cell].filling != Filling::empty) continue;
      nodes[cell] = static_cast<Node>(states.size());
      states.push_back(centre(cell));
      for (const Node other : cells_[cell].neighbours) {
        if (other > cell || cells_[other].filling != Filling::empty) continue;
        links.insert(links.end(), {{nodes[cell], static_cast<Node>(states.size())},
                                   {nodes[other], static_cast<Node>(states.size())}});
        states.push_back(face_between(cell, other));
      }
    }
    return {space_, std::move(states), links};
  }

 private:
  using Node = std::uint32_t;
  static constexpr Node child_count = 1U << static_cast<unsigned>(Dimension);

  struct Cell : Leaf {
    int depth = 0;
    Node first_child = 0;
    std::vector<Node> neighbours{};  // The leaves that are not full and share a face with it.
  };

  /// Mixed boxes cost more, so that a channel keeps to what is known. Those too small to halve count only for a proof.
  struct Channels {
    using Node = std::uint32_t;
    using Cost = double;
    const CellTree* tree;
    bool has_finest;

    [[nodiscard]] std::size_t size() const { return tree->cells_.size(); }

    template <class Visit>
    void for_each_edge(Node node, const Visit& visit) const {
      for (const Node next : tree->cells_[node].neighbours) {
        const Cell& cell = tree->cells_[next];
        const double length = (tree->centre(next) - tree->centre(node)).norm();
        if (cell.filling == Filling::empty) {
          visit(next, length);
        } else if (has_finest || cell.depth < tree->max_depth_) {
          visit(next, length * (1 + std::exp2(cell.depth / 2.0)));
        }
      }
    }
  };

  [[nodiscard]] State centre(Node node) const { return (cells_[node].box.min + cells_[node].box.max) / 2; }

  [[nodiscard]] Box<Dimension> overlap(Node a, Node b) const {
    return {cells_[a].box.min.cwiseMax(cells_[b].box.min), cells_[a].box.max.cwiseMin(cells_[b].box.max)};
  }

  [[nodiscard]] State face_between(Node a, Node b) const { return (overlap(a, b).min + overlap(a, b).max) / 2; }

  /// The empty leaves that hold a point, or if there are none, the mixed ones.
  [[nodiscard]] std::vector<Node> leaves_at(const State& point) const {
    std::array<std::vector<Node>, 2> found;
    for (std::vector<Node> pending{0}; !pending.empty();) {
      const Node node = pending.back();
      pending.pop_back();
      const Cell& cell = cells_[node];
      if (cell.filling == Filling::full || !cell.box.contains(point)) continue;
      if (cell.first_child == 0) found[cell.filling == Filling::empty ? 0 : 1].push_back(node);
      for (Node child = 0; cell.first_child != 0 && child < child_count; ++child)
        pending.push_back(cell.first_child + child);
    }
    return found[found[0].empty() ? 1 : 0];
  }

  bool split(Node node) {
    if (cells_[node].filling != Filling::mixed || cells_[node].depth == max_depth_) return false;
    std::vector<Node> around = std::exchange(cells_[node].neighbours, {});
    for (const Node other : around) std::erase(cells_[other].neighbours, node);
    cells_[node].first_child = static_cast<Node>(cells_.size());
    for (Node corner = 0; corner < child_count; ++corner) {
      Box<Dimension> box = cells_[node].box;
      for (int axis = 0; axis < Dimension; ++axis)
        (((corner >> axis) & 1U) != 0 ? box.min : box.max)[axis] = centre(node)[axis];
      const auto child = static_cast<Node>(cells_.size());
      cells_.push_back({{box, filling_(box)}, cells_[node].depth + 1});
      if (cells_[child].filling == Filling::full) continue;
      for (const Node other : around) {
        const State shared = overlap(child, other).size();
        if (shared.minCoeff() < 0 || (shared.array() > 0).count() < Dimension - 1) continue;
        cells_[child].neighbours.push_back(other);
        cells_[other].neighbours.push_back(child);
      }
      around.push_back(child);
    }
    return true;
  }

  [[nodiscard]] Path<Segment<Dimension>> path_along(const State& start, const std::vector<Node>& channel,
                                                    const State& goal) const {
    std::vector<State> corners{start};
    for (std::size_t i = 1; i < channel.size(); ++i) corners.push_back(face_between(channel[i - 1], channel[i]));
    corners.push_back(goal);
    return path_through(space_, corners);
  }

  EuclideanSpace<Dimension> space_;
  std::function<Filling(const Box<Dimension>&)> filling_;
  int max_depth_;
  std::vector<Cell> cells_;
};

}  // namespace kinopath
