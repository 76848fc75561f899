#pragma once

// The corners of a short way for a disc across a grid:
//
//     a route over the cells -> string pulling -> a second route by Lazy Theta*, if that is shorter
//
// The route is by jump point search. Invariant: every line of a guide is proved free, and `no_path` comes from a proof
// about the disc, never from a failed search over cells. The usual grid search stands only on centres. Ours also stands
// on sides and corners, so it passes doors that the disc only just fits. A move between such places may prove blocked:
// that squeeze is then closed, and the search runs again.

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <numbers>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <kinopath/grids/grid_planner.hpp>
#include <kinopath/plan/detail/any_angle.hpp>
#include <kinopath/plan/detail/jump_routes.hpp>
#include <kinopath/plan/detail/prepared_map.hpp>
#include <kinopath/plan/detail/string_pulling.hpp>
#include <kinopath/worlds/detail/grid/barriers.hpp>

namespace kinopath::detail {

template <std::same_as<OccupancyGrid> Map>
class Guide<Map> {
 public:
  using Checker = DiscChecker;
  static constexpr bool is_shortest = false;

  [[nodiscard]] static double feature_size(const Map& map) {
    constexpr double cells = 4;  // Anything smaller is the staircase of the cells.
    return cells * map.layout().resolution();
  }

  /// Its distances reach as far as the planner asks about them: round the body, and its preferred clearance.
  [[nodiscard]] static Checker checker_for(const Map& map, const RobotModel& robot, const PlannerOptions& options,
                                           BudgetMeter& meter) {
    require_threads(options.grid.threads);
    DistanceField field{map, options.grid, Lazily{}, meter};
    cells_of(field).cover((robot.reach + options.preferred_clearance) / map.layout().resolution());
    return {std::move(field), robot.disc.radius};
  }

  [[nodiscard]] static Checker with_radius(const Checker& other, double radius, BudgetMeter& /*meter*/) {
    return {other.field(), radius};
  }

  /// The checker must outlive it.
  Guide(const DiscChecker& checker, BudgetMeter& /*meter*/)
      : checker_{&checker},
        routes_{blocked(), (checker.radius() + checker.margin()) / layout().resolution()},
        changed_(tiles().size()) {}

  /// Does now what every query that needs a route would wait for.
  void prepare() {
    if (layout().size() <= most_cells_searched_whole) routes_.cover(blocked().all_cells(), unlimited_meter());
  }

  /// To call after some of the checker's cells have been blocked or freed.
  void refresh(std::span<const CellChange> changes) {
    if (changes.empty()) return;
    for (const auto& [cell, value] : changes) changed_near(cell) = changed_near(cell).including(cell.x, cell.y);
    for (const auto& [cell, value] : changes) {
      if (!changed_near(cell).is_empty()) routes_.refresh(std::exchange(changed_near(cell), {}));
    }
    regions_.reset();
  }

  /// After `find` has said `no_path`.
  [[nodiscard]] bool are_apart(const Box<2>& a, const Box<2>& b, const BudgetMeter& /*meter*/) const {
    return regions_->are_apart(a, b);
  }

  /// Both ends must be free.
  [[nodiscard]] Result<std::vector<Point>> find(const Point& start, const Point& goal, Finish finish,
                                                BudgetMeter& meter) {
    if (regions_ && regions_->are_apart(start, goal)) return {.status = Status::no_path};
    for (int margin = first_margin;; margin *= 2) {
      const Window window = window_round(start, goal, margin);
      Result<std::vector<Point>> found = find_within(window, start, goal, finish, meter);
      const bool is_whole = window == blocked().all_cells();
      if (found.status == Status::no_path && !is_whole) continue;
      if (found.status == Status::no_path && !is_proved_apart(start, goal, meter)) found.status = meter.reason();
      const double least_way_outside = std::hypot(distance_between(start, goal), 2 * margin * layout().resolution());
      if (!found || is_whole || length_through(*found) <= least_way_outside) return found;
    }
  }

 private:
  /// On a larger grid, a search begins in a window round its ends, which grows until it holds every shorter way.
  static constexpr std::size_t most_cells_searched_whole = std::size_t{1} << 24U;
  static constexpr int first_margin = 256;

  [[nodiscard]] const GridLayout& layout() const { return checker_->field().layout(); }
  [[nodiscard]] const CellBits& blocked() const { return cells_of(checker_->field()).blocked(); }

  [[nodiscard]] Window tiles() const { return blocked().all_cells().in_squares_of(tile_side); }
  [[nodiscard]] Window& changed_near(Cell cell) {
    return changed_[tiles().index(cell.x / tile_side, cell.y / tile_side)];
  }

  /// Its sides are multiples of the margin, so that a robot that replans as it drives keeps one window for a while.
  [[nodiscard]] Window window_round(const Point& start, const Point& goal, int margin) const {
    const Window all = blocked().all_cells();
    if (layout().size() <= most_cells_searched_whole) return all;
    const Cell first = layout().cell_at(start).value();
    const Cell last = layout().cell_at(goal).value();
    const auto [left, bottom, right, top] =
        Window{}.including(first.x, first.y).including(last.x, last.y).in_squares_of(margin).grown(1);
    return Window{left * margin, bottom * margin, right * margin, top * margin}.within(all);
  }

  /// Its `no_path` says only that the cells have no route.
  [[nodiscard]] Result<std::vector<Point>> find_within(const Window& window, const Point& start, const Point& goal,
                                                       Finish finish, BudgetMeter& meter) {
    routes_.reopen();
    if (!routes_.cover(window, meter)) return {.status = meter.reason()};
    for (;;) {
      const std::optional<Cell> first = cell_in_sight_of(start);
      const std::optional<Cell> last = cell_in_sight_of(goal);
      if (!first || !last) return {.status = Status::no_path};
      const Result<std::vector<Cell>> route = routes_.find(*first, *last, meter);
      if (!route) return {.status = route.status};

      std::vector<Point> corners = corners_along(start, *route, goal);
      if (corners.back() == goal) {
        if (finish == Finish::taut) try_any_angle_route(corners, *first, *last, meter);
        return {Status::solved, std::move(corners)};
      }
      if (!close_squeeze_near(corners.back())) return {.status = Status::no_path};
    }
  }

  /// Where the disc stands in a cell that `JumpRoutes` calls passable.
  [[nodiscard]] Point standing_place_in(Cell cell) const {
    const auto at = [&](double x, double y) { return layout().to_world({cell.x + x, cell.y + y}); };
    const auto fits = [&](double x, double y) { return checker_->is_free(at(x, y)); };
    if (fits(0.5, 0.5)) return at(0.5, 0.5);
    if (fits(0, 0.5) && !fits(-0.5, 0.5)) return at(0, 0.5);
    if (fits(0.5, 0) && !fits(0.5, -0.5)) return at(0.5, 0);
    for (const int x : {0, 1}) {
      for (const int y : {0, 1}) {
        if (fits(x, y) && !fits(2 * x - 0.5, 2 * y - 0.5)) return at(x, y);
      }
    }
    return at(0.5, 0.5);  // The two differ by rounding, and the checker will refuse the way through here.
  }

  [[nodiscard]] std::optional<Cell> cell_in_sight_of(const Point& point) const {
    return cell_seen_from(*checker_, point, [&](Cell cell) -> std::optional<Point> {
      if (!routes_.is_passable(cell)) return std::nullopt;
      return standing_place_in(cell);
    });
  }

  /// The best route in eight directions may pass an obstacle on the side that is longer after string pulling.
  void try_any_angle_route(std::vector<Point>& corners, Cell first, Cell last, const BudgetMeter& meter) const {
    constexpr int most_expansions = 1500;  // A route that needs more has so many bends that their errors even out.
    const double length = length_through(corners);
    const AnyAngleGraph graph{*checker_, routes_, last, length / layout().resolution()};
    const std::vector<Cell> turns = graph.route(first, meter.rest(most_expansions));
    if (turns.empty()) return;
    std::vector<Point> other = corners_along(corners.front(), turns, corners.back());
    if (other.back() == corners.back() && length_through(other) < length) corners = std::move(other);
  }

  /// For neighbouring places that are out of each other's sight, as at the mouth of a tight door: a centre, a side or a
  /// corner near them that both see.
  [[nodiscard]] std::optional<Point> stepping_stone(const Point& from, const Point& to) const {
    const auto sees = [&](const Point& a, const Point& b) { return checker_->is_free(Segment<2>{a, b}); };
    const auto is_centre = [&](const Point& place) { return layout().centre_of(*layout().cell_at(place)) == place; };
    if ((is_centre(from) && is_centre(to)) || sees(from, to)) return std::nullopt;
    const Point middle = layout().to_grid(midpoint(from, to));
    for (unsigned move = 0; move < 8; ++move) {
      const Cell halves =
          stepped({static_cast<int>(std::lround(2 * middle.x())), static_cast<int>(std::lround(2 * middle.y()))}, move);
      const Point stone = layout().to_world({halves.x / 2.0, halves.y / 2.0});
      if (sees(from, stone) && sees(stone, to)) return stone;
    }
    return std::nullopt;
  }

  /// The ends, and the standing place in every cell between them. Diagonal moves come first after each turn.
  [[nodiscard]] std::vector<Point> places_along(const Point& start, const std::vector<Cell>& turns,
                                                const Point& goal) const {
    Cell cell = turns.front();
    std::vector<Point> places{start, standing_place_in(cell)};
    int sure_moves = 0;  // These go from centre to centre, and need no check.
    for (const Cell turn : turns) {
      while (cell != turn) {
        if (sure_moves == 0) sure_moves = sure_moves_from(cell);
        cell = {cell.x + std::clamp(turn.x - cell.x, -1, 1), cell.y + std::clamp(turn.y - cell.y, -1, 1)};
        if (sure_moves > 0) {
          --sure_moves;
          places.push_back(layout().centre_of(cell));
          continue;
        }
        const Point next = standing_place_in(cell);
        if (const auto stone = stepping_stone(places.back(), next)) places.push_back(*stone);
        places.push_back(next);
      }
    }
    places.push_back(goal);
    return places;
  }

  /// How many moves the disc can make from the centre of a cell in any direction, by the distance field alone.
  [[nodiscard]] int sure_moves_from(Cell cell) const {
    const DiscSweep sweep{cells_of(checker_->field()),
                          (checker_->radius() + checker_->margin()) / layout().resolution()};
    return static_cast<int>(std::max(sweep.slack_at({cell.x + 0.5, cell.y + 0.5}).low, 0.0) / std::numbers::sqrt2);
  }

  /// They stop short of the goal if the disc cannot follow the cells.
  [[nodiscard]] std::vector<Point> corners_along(const Point& start, const std::vector<Cell>& turns,
                                                 const Point& goal) const {
    const std::vector<Point> places = places_along(start, turns, goal);
    const double cell_size = layout().resolution();
    return pull_string_from_both_ends(*checker_, pull_string(*checker_, places, cell_size), cell_size / 2);
  }

  /// Takes the cells that have no room at their centres out of the graph, where moves between them proved blocked.
  /// False if there are none.
  bool close_squeeze_near(const Point& point) {
    constexpr int reach = 2;  // Cells. The blocked move begins and ends so near.
    const Cell home = layout().cell_at(point).value();
    return routes_.close(Window{}.including(home.x, home.y).grown(reach),
                         [&](Cell cell) { return !checker_->is_free(layout().centre_of(cell)); });
  }

  /// The regions are kept, and answer at once. Only a gap within a cell of the disc's width needs the exact test.
  [[nodiscard]] bool is_proved_apart(const Point& start, const Point& goal, BudgetMeter& meter) {
    constexpr double rounding = 1e-9;  // A gap of just the disc's width is shut, however the two were rounded.
    if (!regions_) {
      FreeRegions<> regions{checker_->field(), checker_->radius(), meter};
      if (meter.was_spent()) return false;
      regions_ = std::move(regions);
    }
    if (regions_->are_apart(start, goal)) return true;
    const double diameter = 2 * checker_->radius() / layout().resolution() * (1 + rounding);
    return Barriers<>::part(blocked(), diameter, layout().to_grid(start), layout().to_grid(goal), meter);
  }

  const DiscChecker* checker_;
  JumpRoutes<Map> routes_;
  std::vector<Window> changed_;           // In each tile, the box of the cells that the update in hand has changed.
  std::optional<FreeRegions<>> regions_;  // Made when a search first fails.
};

}  // namespace kinopath::detail
