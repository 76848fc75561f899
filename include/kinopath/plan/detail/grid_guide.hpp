#pragma once

// The corners of a short way for a disc across a grid:
//
//     a route over the cells -> string pulling -> a second route by Lazy Theta*, if that is shorter
//
// The route is by jump point search, or by A* where places have costs. Invariant: every line of a guide is proved free,
// and `no_path` comes from a proof about the disc, never from a failed search over cells. The usual grid search stands
// only on centres. Ours also stands on sides and corners, so it passes doors that the disc only just fits. A move
// between such places may prove blocked: that squeeze is then closed, and the search runs again.

#include <algorithm>
#include <cmath>
#include <concepts>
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

template <std::same_as<OccupancyGrid> Map>
class Guide<Map> {
 public:
  using Checker = DiscChecker;
  static constexpr bool is_shortest = false;

  [[nodiscard]] static double feature_size(const Map& map) {
    constexpr double cells = 4;  // Anything smaller is the staircase of the cells.
    return cells * map.layout().resolution();
  }

  [[nodiscard]] static Checker checker_for(const Map& map, double radius, const PlannerOptions& options,
                                           BudgetMeter& meter) {
    return {DistanceField{map, options.grid, meter}, radius};
  }

  [[nodiscard]] static Checker with_radius(const Checker& other, double radius, BudgetMeter& /*meter*/) {
    return {other.field(), radius};
  }

  /// `place_cost(point)`, if there is one, is what each metre there costs extra. The checker must outlive the guide.
  Guide(const Map& map, const DiscChecker& checker, std::function<double(const Point&)> place_cost, BudgetMeter& meter)
      : checker_{&checker},
        place_cost_{std::move(place_cost)},
        unknown_{unknown_cells_of(map, meter)},
        search_{search_over_cells(meter)} {
    if (!place_cost_) search_.prepare_jumps(meter);
  }

  /// To call after the checker's cells have changed.
  void refresh(std::span<const CellChange> changes) {
    for (const auto& [cell, value] : changes) unknown_.set(cell.x, cell.y, value == unknown_cell);
    const Window& redone = distances().redone();
    if (redone.is_empty()) return;
    update_costs(surroundings_of(redone));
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
    reopen_squeezes();
    if (regions_ && regions_->are_apart(start, goal)) return {.status = Status::no_path};
    for (;;) {
      const std::optional<Cell> first = cell_in_sight_of(start);
      const std::optional<Cell> last = cell_in_sight_of(goal);
      if (!first || !last) break;
      const Result<CellRoute> route = route_between(*first, *last, meter);
      if (route.status == Status::no_path) break;
      if (!route) return {.status = route.status};

      std::vector<Point> corners = corners_along(start, route->nodes, goal);
      if (corners.back() == goal) {
        if (!place_cost_) try_any_angle_route(corners, *first, *last, meter);
        return {Status::solved, std::move(corners)};
      }
      if (!close_squeeze_near(corners.back())) break;
    }
    return {.status = is_proved_apart(start, goal, meter) ? Status::no_path : meter.reason()};
  }

 private:
  static constexpr std::uint8_t impassable = 0;
  static constexpr std::uint8_t least_cost = 1;

  [[nodiscard]] static CellBits unknown_cells_of(const Map& map, BudgetMeter& meter) {
    const GridLayout& layout = map.layout();
    return CellBits::where(layout.width(), layout.height(), meter,
                           [&](int x, int y) { return map.cells()[layout.index({x, y})] == unknown_cell; });
  }

  [[nodiscard]] const GridLayout& layout() const { return checker_->field().layout(); }
  [[nodiscard]] const CellDistances& distances() const { return cells_of(checker_->field()); }

  /// With the cells whose standing places may depend on these.
  [[nodiscard]] Window surroundings_of(const Window& cells) const {
    constexpr int reach = 2;  // A cell's place depends on its neighbours' centres, and those on their own corners.
    return cells.grown(reach).within({0, 0, layout().width(), layout().height()});
  }

  /// Where the disc stands in a cell. That is the centre if it can be. A door that it only just fits may hold no
  /// centre, but its middle is then on a side or a corner of the cells, which counts for the cell above and to the
  /// right. A slanting door may hold a diagonal of centres alone, and the corners between them count for both sides.
  [[nodiscard]] std::optional<Point> standing_place_in(Cell cell) const {
    const auto at = [&](double x, double y) { return layout().to_world({cell.x + x, cell.y + y}); };
    const auto fits = [&](double x, double y) { return checker_->is_free(at(x, y)); };
    if (fits(0.5, 0.5)) return at(0.5, 0.5);
    if (fits(0, 0.5) && !fits(-0.5, 0.5)) return at(0, 0.5);
    if (fits(0.5, 0) && !fits(0.5, -0.5)) return at(0.5, 0);
    if (!layout().contains(cell)) return std::nullopt;
    for (const int x : {0, 1}) {
      for (const int y : {0, 1}) {
        if (distances().at_corner(cell.x + x, cell.y + y) <= radius_in_cells_) continue;
        const bool fits_centre_beyond = fits(2 * x - 0.5, 2 * y - 0.5);
        if (!fits_centre_beyond && fits(x, y)) return at(x, y);
      }
    }
    return std::nullopt;
  }

  /// The distances at its corners decide for most cells, so that only those along the walls need the checker.
  [[nodiscard]] bool has_standing_place(Cell cell) const {
    constexpr double epsilon = 0.01;           // Cells. It outweighs the rounding of the distances.
    constexpr double centre_to_corner = 0.71;  // Rounded up. Every place in a cell is so near to a corner.
    constexpr double within_obstacle = -0.1;   // A free cell has no corner below 0.
    const auto [least, greatest] = distances().corner_range(cell.x, cell.y);
    if (least > radius_in_cells_ + epsilon) return true;
    if (greatest <= std::max(radius_in_cells_ - centre_to_corner, within_obstacle)) return false;
    return standing_place_in(cell).has_value();
  }

  [[nodiscard]] std::uint8_t cost_of(Cell cell) const {
    constexpr double plain_cost = 10;  // Of a place with no extra cost, so that a byte tells tenths apart.
    constexpr double dearest_cell = 255;
    if (!has_standing_place(cell)) return impassable;
    if (!place_cost_) return least_cost;
    return static_cast<std::uint8_t>(std::min(plain_cost * (1 + place_cost_(layout().centre_of(cell))), dearest_cell));
  }

  void update_costs(const Window& cells) {
    search_.revise(cells, [&](Cell cell) { return cost_of(cell); });
  }

  [[nodiscard]] CellSearch<> search_over_cells(BudgetMeter& meter) const {
    std::vector<std::uint8_t> costs;
    if (place_cost_) costs = metered_vector(layout().size(), least_cost, meter);
    CellBits passable = CellBits::where(layout().width(), layout().height(), meter, [&](int x, int y) {
      const std::uint8_t cost = cost_of({x, y});
      if (cost == impassable) return false;
      if (place_cost_) costs[layout().index({x, y})] = cost;
      return true;
    });
    return {layout(), std::move(passable), {.costs = std::move(costs)}, meter};
  }

  [[nodiscard]] std::optional<Cell> cell_in_sight_of(const Point& point) const {
    return cell_seen_from(*checker_, point, [&](Cell cell) -> std::optional<Point> {
      if (!search_.graph().is_passable(cell)) return std::nullopt;
      return standing_place_in(cell);
    });
  }

  [[nodiscard]] Result<CellRoute> route_between(Cell first, Cell last, const BudgetMeter& meter) {
    if (place_cost_) return search_.astar(first, last, meter.rest());
    return search_.jump_points(first, last, meter.rest());
  }

  /// The best route in eight directions may pass an obstacle on the side that is longer after string pulling.
  void try_any_angle_route(std::vector<Point>& corners, Cell first, Cell last, const BudgetMeter& meter) const {
    constexpr int most_expansions = 1500;  // A route that needs more has so many bends that their errors even out.
    const double length = length_through(corners);
    const AnyAngleGraph<> graph{*checker_, search_, last, length / layout().resolution()};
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
    std::vector<Point> places{start, *standing_place_in(cell)};
    for (const Cell turn : turns) {
      while (cell != turn) {
        cell = {cell.x + std::clamp(turn.x - cell.x, -1, 1), cell.y + std::clamp(turn.y - cell.y, -1, 1)};
        const Point next = *standing_place_in(cell);
        if (const auto stone = stepping_stone(places.back(), next)) places.push_back(*stone);
        places.push_back(next);
      }
    }
    places.push_back(goal);
    return places;
  }

  /// They stop short of the goal if the disc cannot follow the cells. Where costs chose the route, they stay within a
  /// cell of it.
  [[nodiscard]] std::vector<Point> corners_along(const Point& start, const std::vector<Cell>& turns,
                                                 const Point& goal) const {
    const std::vector<Point> places = places_along(start, turns, goal);
    const double cell_size = layout().resolution();
    if (place_cost_) return simplify_route(*checker_, places, cell_size);
    return pull_string_from_both_ends(*checker_, pull_string(*checker_, places, cell_size), cell_size / 2);
  }

  /// Takes the cells that have no room at their centres out of the graph, where moves between them proved blocked.
  /// False if there are none.
  bool close_squeeze_near(const Point& point) {
    const Cell home = layout().cell_at(point).value();
    bool has_closed = false;
    squeezes_.push_back(surroundings_of(Window{}.including(home.x, home.y)));
    search_.revise(squeezes_.back(), [&](Cell cell) {
      if (checker_->is_free(layout().centre_of(cell))) return cost_of(cell);
      has_closed |= search_.graph().is_passable(cell);
      return impassable;
    });
    return has_closed;
  }

  /// So that no query depends on the one before.
  void reopen_squeezes() {
    for (const Window& cells : squeezes_) update_costs(cells);
    squeezes_.clear();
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
    return Barriers<>::part(distances().blocked(), diameter, layout().to_grid(start), layout().to_grid(goal), meter);
  }

  const DiscChecker* checker_;
  std::function<double(const Point&)> place_cost_;
  double radius_in_cells_ = (checker_->radius() + checker_->margin()) / layout().resolution();
  CellBits unknown_;
  CellSearch<> search_;
  std::vector<Window> squeezes_;          // Closed by the last query.
  std::optional<FreeRegions<>> regions_;  // Made when a search first fails.
};

}  // namespace kinopath::detail
