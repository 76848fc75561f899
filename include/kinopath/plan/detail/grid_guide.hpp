#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/grids/grid_planner.hpp>
#include <kinopath/plan/detail/any_angle.hpp>
#include <kinopath/plan/detail/prepared_map.hpp>
#include <kinopath/plan/detail/string_pulling.hpp>
#include <kinopath/worlds/detail/grid/barriers.hpp>

namespace kinopath::detail {

/// The corners of a short way for a disc across a grid: the best route over the cells, pulled taut.
template <>
class Guide<OccupancyGrid> {
 public:
  using Checker = DiscChecker;
  static constexpr bool is_shortest = false;

  [[nodiscard]] static double feature_size(const OccupancyGrid& map) { return 4 * map.layout().resolution(); }

  [[nodiscard]] static Checker checker_for(const OccupancyGrid& map, double radius, const PlannerOptions& options) {
    return {map, radius, options.grid};
  }

  [[nodiscard]] static Checker with_radius(const Checker& other, double radius) { return {other.field(), radius}; }

  /// `penalty(point)`, if there is one, is what each metre there costs extra. The checker must outlive the guide.
  Guide(const OccupancyGrid& map, const DiscChecker& checker, std::function<double(const Point&)> penalty)
      : checker_{&checker},
        penalty_{std::move(penalty)},
        unknown_{unknown_cells_of(map)},
        search_{search_over_cells()} {
    if (!penalty_) search_.prepare_jumps();
  }

  /// To call after the checker's cells have changed.
  void refresh(std::span<const CellChange> changes) {
    for (const auto& [cell, value] : changes) unknown_.set(cell.x, cell.y, value == unknown_cell);
    const Window& redone = cells_of(checker_->field()).redone();
    if (redone.is_empty()) return;
    reconsider(redone.grown(2).within(all_cells()));
    regions_.reset();
  }

  [[nodiscard]] std::string obstacle_at(const Point& point) const {
    const std::optional<Cell> cell = layout().cell_at(point);
    if (!cell) return "outside the map";
    return unknown_.get(cell->x, cell->y) ? "in an unknown cell" : "in an occupied cell";
  }

  /// After `find` has said `no_path`.
  [[nodiscard]] bool are_apart(const Box<2>& a, const Box<2>& b, const BudgetMeter& /*meter*/) const {
    return regions_->are_apart(a, b);
  }

  /// Both ends must be free.
  [[nodiscard]] Result<std::vector<Point>> find(const Point& start, const Point& goal, BudgetMeter& meter) {
    for (const Window& cells : std::exchange(squeezes_, {})) reconsider(cells);
    while (!regions_ || !regions_->are_apart(start, goal)) {
      const auto place = [&](Cell cell) { return search_.graph().is_passable(cell) ? place_in(cell) : std::nullopt; };
      const auto first = cell_seen_from(*checker_, start, place);
      const auto last = cell_seen_from(*checker_, goal, place);
      if (!first || !last) return failure(start, goal, meter);
      const auto route =
          penalty_ ? search_.astar(*first, *last, meter.rest()) : search_.jump_points(*first, *last, meter.rest());
      if (route.status == Status::no_path) return failure(start, goal, meter);
      if (!route) return {.status = route.status};

      std::vector<Point> corners = corners_along(start, route->nodes, goal);
      if (corners.back() == goal) {
        if (!penalty_) try_other_sides(corners, *first, *last, meter);
        return {Status::solved, std::move(corners)};
      }
      if (!close_squeeze_near(corners.back())) return failure(start, goal, meter);
    }
    return {.status = Status::no_path};
  }

 private:
  static constexpr int plain_cost = 10;

  [[nodiscard]] static CellBits unknown_cells_of(const OccupancyGrid& map) {
    const GridLayout& layout = map.layout();
    return CellBits::where(layout.width(), layout.height(),
                           [&](int x, int y) { return map.cells()[layout.index({x, y})] == unknown_cell; });
  }

  [[nodiscard]] const GridLayout& layout() const { return checker_->field().layout(); }

  [[nodiscard]] Window all_cells() const { return {0, 0, layout().width(), layout().height()}; }

  void reconsider(const Window& cells) {
    search_.revise(cells, [&](Cell cell) { return cost_of(cell); });
  }

  /// Where the disc stands in a cell. That is the centre if it can be. A door that it only just fits may hold no
  /// centre, but its middle is then on a side or a corner of the cells, which counts for the cell above and to the
  /// right. A slanting door may hold a diagonal of centres alone, and the corners between them count for both sides.
  [[nodiscard]] std::optional<Point> place_in(Cell cell) const {
    const auto at = [&](double x, double y) { return layout().to_world({cell.x + x, cell.y + y}); };
    const auto fits = [&](double x, double y) { return checker_->is_free(at(x, y)); };
    if (fits(0.5, 0.5)) return at(0.5, 0.5);
    if (fits(0, 0.5) && !fits(-0.5, 0.5)) return at(0, 0.5);
    if (fits(0.5, 0) && !fits(0.5, -0.5)) return at(0.5, 0);
    const CellDistances& cells = cells_of(checker_->field());
    for (const int x : {0, 1}) {
      for (const int y : {0, 1}) {
        if (!layout().contains(cell) || cells.at_corner(cell.x + x, cell.y + y) <= radius_in_cells_) continue;
        if (!fits(2 * x - 0.5, 2 * y - 0.5) && fits(x, y)) return at(x, y);
      }
    }
    return std::nullopt;
  }

  /// 0 if the cell is not passable.
  [[nodiscard]] std::uint8_t cost_of(Cell cell) const {
    const auto [least, greatest] = cells_of(checker_->field()).corner_range(cell.x, cell.y);
    const bool is_passable =
        least > radius_in_cells_ + 0.01 || (greatest > std::max(radius_in_cells_ - 0.71, -0.1) && place_in(cell));
    if (!is_passable || !penalty_) return is_passable ? 1 : 0;
    return static_cast<std::uint8_t>(std::min(plain_cost * (1 + penalty_(layout().centre_of(cell))), 255.0));
  }

  [[nodiscard]] CellSearch search_over_cells() const {
    std::vector<std::uint8_t> costs(penalty_ ? layout().size() : 0);
    auto passable = CellBits::where(layout().width(), layout().height(), [&](int x, int y) {
      const std::uint8_t cost = cost_of({x, y});
      if (penalty_) costs[layout().index({x, y})] = std::max<std::uint8_t>(cost, 1);
      return cost > 0;
    });
    return {layout(), std::move(passable), {.costs = std::move(costs)}};
  }

  void try_other_sides(std::vector<Point>& corners, Cell first, Cell last, const BudgetMeter& meter) const {
    constexpr int most_expansions = 1500;  // A route that needs more has so many bends that their errors even out.
    const double length = length_through(corners);
    const auto cells = AnyAngleGraph{*checker_, search_, last, length / layout().resolution()}.route(
        first, meter.rest(most_expansions));
    if (cells.empty()) return;
    auto other = corners_along(corners.front(), cells, corners.back());
    if (other.back() == corners.back() && length_through(other) < length) corners = std::move(other);
  }

  /// They stop short of the goal if the disc cannot follow the cells.
  [[nodiscard]] std::vector<Point> corners_along(const Point& start, const std::vector<Cell>& turns,
                                                 const Point& goal) const {
    std::vector<Point> points{start, *place_in(turns.front())};
    for (Cell cell = turns.front(); const Cell turn : turns) {
      while (cell != turn) {
        cell = {cell.x + std::clamp(turn.x - cell.x, -1, 1), cell.y + std::clamp(turn.y - cell.y, -1, 1)};
        points.push_back(*place_in(cell));
      }
    }
    points.push_back(goal);
    return penalty_ ? thinned(points)
                    : taut(*checker_, pulled(*checker_, points, layout().resolution()), layout().resolution() / 2);
  }

  /// Like one pull, but it never strays over a cell from the route, whose place the penalty chose.
  [[nodiscard]] std::vector<Point> thinned(const std::vector<Point>& points) const {
    std::vector<Point> corners{points.front()};
    for (std::size_t first = 0; first + 1 < points.size();) {
      std::size_t last = points.size() - 1;
      for (;;) {
        const Segment<2> chord{points[first], points[last]};
        const auto stray = [&](const Point& point) { return (nearest_on(chord, point) - point).norm(); };
        const auto between = std::span{points}.subspan(first + 1, last - first - 1);
        const auto worst = std::ranges::max_element(between, {}, stray);
        if ((between.empty() || stray(*worst) <= layout().resolution()) && checker_->is_free(chord)) break;
        if (between.empty()) return corners;
        last = first + 1 + static_cast<std::size_t>(worst - between.begin());
      }
      corners.push_back(points[first = last]);
    }
    return corners;
  }

  /// Takes the cells that have no room at their centres out of the graph, where moves between them proved blocked.
  bool close_squeeze_near(const Point& point) {
    const Cell home = layout().cell_at(point).value();
    bool has_closed = false;
    squeezes_.push_back(Window{}.including(home.x, home.y).grown(2).within(all_cells()));
    search_.revise(squeezes_.back(), [&](Cell cell) {
      if (checker_->is_free(layout().centre_of(cell))) return cost_of(cell);
      has_closed |= search_.graph().is_passable(cell);
      return std::uint8_t{0};
    });
    return has_closed;
  }

  /// The regions are kept, and answer at once. Only a gap within a cell of the disc's width needs the exact test.
  [[nodiscard]] Result<std::vector<Point>> failure(const Point& start, const Point& goal, BudgetMeter& meter) {
    constexpr double rounding = 1e-9;  // A gap of just the disc's width is shut, however the two were rounded.
    const double diameter = 2 * checker_->radius() / layout().resolution() * (1 + rounding);
    bool are_apart = false;
    const auto decide = [&] {
      if (!regions_) regions_.emplace(checker_->field(), checker_->radius());
      are_apart = regions_->are_apart(start, goal) || Barriers::part(cells_of(checker_->field()).blocked(), diameter,
                                                                     layout().to_grid(start), layout().to_grid(goal));
    };
    return {.status = unless_spent(meter, decide) && are_apart ? Status::no_path : meter.reason()};
  }

  const DiscChecker* checker_;
  std::function<double(const Point&)> penalty_;
  double radius_in_cells_ = (checker_->radius() + checker_->margin()) / layout().resolution();
  CellBits unknown_;
  CellSearch search_;
  std::vector<Window> squeezes_;        // Closed by the last query. The next opens them, so as not to depend on it.
  std::optional<FreeRegions> regions_;  // Made when a search first fails.
};

}  // namespace kinopath::detail
