#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include <kinopath/grids/detail/cell_moves.hpp>
#include <kinopath/search/detail/best_first.hpp>

namespace kinopath::detail {

/// The length of the way to a goal round the obstacles, for a robot that could turn on the spot. A search over a coarse
/// lattice runs from the goal towards the start, and goes on only when it is asked about a cell that it has not reached
/// (Silver's reverse resumable A*).
class ObstacleHeuristic {
 public:
  /// `may_be_free(point, slack)` must hold if any place within `slack` of the point is free.
  using Test = std::function<bool(const Point&, double)>;

  ObstacleHeuristic(const Box<2>& bounds, double spacing, Test may_be_free, const Point& start, const Point& goal)
      : lattice_{layout_over(bounds.including(start).including(goal), spacing), std::move(may_be_free)},
        start_{lattice_.cell_at(start)} {
    search_.start(lattice_.node_of(lattice_.cell_at(goal)), queue_, key_of(), options_);
  }
  ObstacleHeuristic(const ObstacleHeuristic&) = delete;
  ObstacleHeuristic& operator=(const ObstacleHeuristic&) = delete;

  /// Infinite if there is surely no way, or if the budget ends.
  [[nodiscard]] double at(const Point& point, BudgetMeter& meter) {
    const std::uint32_t node = lattice_.node_of(lattice_.cell_at(point));
    for (int count = 1; search_.table()[node].stamp != search_.table().closed(); ++count) {
      if (search_.first_open(queue_) == no_id || (count % 1024 == 0 && meter.is_spent())) return infinity;
      search_.expand<Revisit::if_cheaper_open>(queue_, key_of());
    }
    return search_.table()[node].cost * lattice_.layout.resolution();
  }

 private:
  struct Lattice {
    using Node = std::uint32_t;
    using Cost = float;
    enum class Seen : std::uint8_t { not_yet, open, blocked };

    GridLayout layout;
    Test may_be_free;
    mutable std::vector<Seen> seen = std::vector<Seen>(layout.size());

    [[nodiscard]] std::size_t size() const { return layout.size(); }
    [[nodiscard]] Node node_of(Cell cell) const { return static_cast<Node>(layout.index(cell)); }
    [[nodiscard]] Cell cell_of(Node node) const {
      return {static_cast<int>(node) % layout.width(), static_cast<int>(node) / layout.width()};
    }

    [[nodiscard]] Cell cell_at(const Point& point) const {
      const Point place = layout.to_grid(point).cwiseMax(0).cwiseMin(Point{layout.width() - 1, layout.height() - 1});
      return {static_cast<int>(place.x()), static_cast<int>(place.y())};
    }

    template <class Visit>
    void for_each_edge(Node node, const Visit& visit) const {
      const Cell cell = cell_of(node);
      for (unsigned move = 0; move < 8; ++move) {
        const Cell next = stepped(cell, move);
        if (!layout.contains(next)) continue;
        Seen& state = seen[node_of(next)];
        if (state == Seen::not_yet)
          state = may_be_free(layout.centre_of(next), 0.71 * layout.resolution()) ? Seen::open : Seen::blocked;
        if (state == Seen::open) visit(node_of(next), move % 2 == 0 ? 1.0F : std::numbers::sqrt2_v<float>);
      }
    }
  };

  /// A cell of border lets curves swing outside the bounds, where a checker allows that.
  [[nodiscard]] static GridLayout layout_over(const Box<2>& bounds, double spacing) {
    const Point size = bounds.size();
    spacing = std::max({spacing, std::sqrt(size.prod()) / 700, size.maxCoeff() / 20'000});
    return {static_cast<int>(size.x() / spacing) + 3,
            static_cast<int>(size.y() / spacing) + 3,
            spacing,
            {bounds.min.x() - spacing, bounds.min.y() - spacing, 0}};
  }

  struct KeyOf {
    const ObstacleHeuristic* self;
    std::optional<float> operator()(std::uint32_t node, float cost) const {
      const Cell cell = self->lattice_.cell_of(node);
      const auto across = static_cast<float>(std::abs(cell.x - self->start_.x));
      const auto along = static_cast<float>(std::abs(cell.y - self->start_.y));
      return cost + std::max(across, along) + 0.414F * std::min(across, along);
    }
  };
  [[nodiscard]] KeyOf key_of() const { return {this}; }

  Lattice lattice_;
  Cell start_;
  SearchOptionsFor<Lattice> options_;
  MinHeap<float> queue_;
  BestFirst<Lattice> search_{lattice_};
};

}  // namespace kinopath::detail
