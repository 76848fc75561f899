#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include <kinopath/grids/grid_search.hpp>
#include <kinopath/spaces/path.hpp>
#include <kinopath/worlds/detail/grid/free_regions.hpp>

namespace kinopath {

/// All find a shortest route. Each expands fewer cells than the one before.
enum class GridMethod : std::uint8_t { dijkstra, astar, jump_points };

/// For `GridPlanner`.
struct GridPlannerOptions {
  GridMethod method = GridMethod::jump_points;

  /// As in `CellGraphOptions`. Jump points cannot take them.
  std::vector<std::uint8_t> costs{};
};

namespace detail {

/// The cell under a free point if the disc can go straight to `place_in(cell)`, and else the nearest such cell nearby.
template <class PlaceIn>
[[nodiscard]] std::optional<Cell> cell_seen_from(const DiscChecker& checker, const Point& point,
                                                 const PlaceIn& place_in) {
  constexpr int reach = 3;  // Cells. A free point that sees none so near is in a nook that the cells miss.
  const Cell home = checker.field().layout().cell_at(point).value();
  std::optional<Cell> nearest;
  double least = infinity;
  const auto offer = [&](int x, int y) {
    const std::optional<Point> place = place_in(Cell{x, y});
    if (!place || distance_between(point, *place) >= least || !checker.is_free(Segment<2>{point, *place})) return;
    nearest = Cell{x, y};
    least = distance_between(point, *place);
  };
  offer(home.x, home.y);
  if (!nearest) Window{}.including(home.x, home.y).grown(reach).for_each(offer);
  return nearest;
}

}  // namespace detail

/// Proved paths for a disc along the shortest 8-connected route between the centres of cells.
class GridPlanner {
 public:
  /// The checker must outlive it, and stay as it is.
  /// @throws InputError as `CellGraph` and `GridSearch::jump_points` do.
  template <class = void>
  explicit GridPlanner(const DiscChecker& checker, GridPlannerOptions options = {})
      : checker_{&checker},
        method_{options.method},
        regions_{checker.field(), checker.radius(), detail::unlimited_meter()},
        search_{CellGraph{checker, {.costs = std::move(options.costs)}}} {
    if (method_ == GridMethod::jump_points) search_.prepare_jumps();
  }
  explicit GridPlanner(const DiscChecker&&, GridPlannerOptions = {}) = delete;

  /// An end that is not a centre is joined to the nearest that it can see. A gap that the disc only just fits may hold
  /// no centre, so a search that fails is `no_path` only where that is proved for every path, and else
  /// `budget_exhausted`.
  /// @throws InputError unless the ends are finite.
  template <class = void>
  Result<Path<Segment<2>>> plan(const Point& start, const Point& goal, const Budget& budget = {}) {
    detail::require_finite(start, "the start");
    detail::require_finite(goal, "the goal");
    if (!checker_->is_free(start)) return {.status = Status::start_blocked};
    if (!checker_->is_free(goal)) return {.status = Status::goal_blocked};
    if (start == goal) return {Status::solved, Path<Segment<2>>{{{start, goal}}}, true};
    if (regions_.are_apart(start, goal)) return {.status = Status::no_path};
    const auto centre = [&](Cell cell) {
      return search_.graph().is_passable(cell) ? std::optional{layout().centre_of(cell)} : std::nullopt;
    };
    const auto first = detail::cell_seen_from(*checker_, start, centre);
    const auto last = detail::cell_seen_from(*checker_, goal, centre);
    if (!first || !last) return {.status = Status::budget_exhausted};

    const auto route = route_between(*first, *last, budget);
    if (!route)
      return {route.status == Status::no_path ? Status::budget_exhausted : route.status, {}, false, route.statistics};
    std::vector<Segment<2>> segments;
    segments.reserve(route->nodes.size() + 1);
    Point here = start;
    const auto go_to = [&](const Point& next) {
      if (next != here) segments.push_back({std::exchange(here, next), next});
    };
    for (const Cell cell : route->nodes) go_to(layout().centre_of(cell));
    go_to(goal);
    return {Status::solved, Path{std::move(segments)}, true, route.statistics};
  }

  /// For a picture of what it expanded.
  [[nodiscard]] const GridSearch& search() const { return search_; }

 private:
  [[nodiscard]] const GridLayout& layout() const { return checker_->field().layout(); }

  template <class = void>
  Result<CellRoute> route_between(Cell first, Cell last, const Budget& budget) {
    if (method_ == GridMethod::jump_points) return search_.jump_points(first, last, budget);
    if (method_ == GridMethod::astar) return search_.astar(first, last, budget);
    return search_.dijkstra(first, last, budget);
  }

  const DiscChecker* checker_;
  GridMethod method_;
  detail::FreeRegions<> regions_;
  GridSearch search_;
};

}  // namespace kinopath
