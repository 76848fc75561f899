#pragma once

// The corners of a cheap way for a disc, where places have costs:
//
//     the shortest guide -> A* over a lattice and that guide -> string pulling by cost, from each end
//
// On a costmap the lattice is its cells, so no route over those is cheaper. Clearance alone changes slowly, so for that
// the lattice is coarse, and a node that is near an obstacle steps away from it. A coarse lattice misses tight doors.
// But the points of the shortest guide are nodes too, so the search always gets through, and they join it to the ends.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <numbers>
#include <type_traits>
#include <utility>
#include <vector>

#include <kinopath/core/budget.hpp>
#include <kinopath/grids/detail/cell_steps.hpp>
#include <kinopath/plan/detail/map_costs.hpp>
#include <kinopath/plan/detail/sparse_cells.hpp>
#include <kinopath/plan/detail/string_pulling.hpp>
#include <kinopath/search/detail/queues.hpp>

namespace kinopath::detail {

template <class Checker>
class CostedGuide {
 public:
  using Discs = std::remove_cvref_t<decltype(core_of(std::declval<const Checker&>()))>;

  /// `spacing` is that of a lattice for clearance alone. The references must outlive it.
  CostedGuide(const Checker& checker, const MapCosts<Discs>& costs, double spacing)
      : checker_{&checker}, costs_{&costs}, least_spacing_{spacing} {}

  /// It is the shortest guide itself if no place adds to that, or if the meter is spent.
  [[nodiscard]] std::vector<Point> find(const std::vector<Point>& shortest, BudgetMeter& meter) {
    const double length = length_through(shortest);
    double surcharge = 0;
    for (std::size_t i = 1; i < shortest.size(); ++i) surcharge += costs_->along_disc({shortest[i - 1], shortest[i]});
    if (surcharge == 0) return shortest;
    lay_lattice(shortest, length, length + surcharge);
    std::vector<Point> corners = search(meter);
    if (corners.empty()) return shortest;

    const auto cost_of_line = [&](const Segment<2>& line) { return cost_of(line); };
    const double noise = least_spacing_ / 50;  // Of a cost that is sampled.
    corners = pull_string_by_cost(*checker_, cost_of_line, corners, noise);
    for (int end = 0; end < 2; ++end) {
      std::reverse(corners.begin(), corners.end());
      corners = pull_string_by_cost(*checker_, cost_of_line, subdivided(corners, lattice_.resolution()), noise);
    }
    return corners;
  }

 private:
  using Id = std::uint32_t;
  static constexpr Id none = std::numeric_limits<Id>::max();
  static constexpr Id on_guide = Id{1} << 31U;  // With this bit, the rest of an id is the number of a guide's point.

  enum class State : std::uint8_t { not_looked_at, blocked, open, closed };

  struct Node {
    float cost = std::numeric_limits<float>::infinity();
    float rate = 0;  ///< The whole cost of a metre there.
    float room = 0;  ///< That the disc surely has.
    float x = 0;     ///< From the centre of its cell, in cells.
    float y = 0;
    Id parent = none;
    Id guide_point = none;  ///< The last one in its cell.
    State state = State::not_looked_at;
  };

  [[nodiscard]] const Discs& discs() const { return core_of(*checker_); }
  [[nodiscard]] bool is_coarse() const { return costs_->cells() == nullptr; }

  [[nodiscard]] double cost_of(const Segment<2>& line) const {
    return distance_between(line.from, line.to) + costs_->along_disc(line);
  }

  /// Over all that a way can reach which is cheaper than `cost_to_beat`.
  void lay_lattice(const std::vector<Point>& guide, double length, double cost_to_beat) {
    constexpr double coarse_weight = 1.1;  // A coarse route is no nearer than that to the best in any case.
    constexpr double most_steps_along_guide = 1000;
    constexpr double most_steps_from_guide = 2000;
    if (is_coarse()) {
      const double spacing = std::max(least_spacing_, length / most_steps_along_guide);
      const double steps = std::min(std::ceil(cost_to_beat / 2 / spacing), most_steps_from_guide) + 1;
      const Point middle = midpoint(guide.front(), guide.back());
      const int side = 2 * static_cast<int>(steps);
      lattice_ = {side, side, spacing, {middle.x() - steps * spacing, middle.y() - steps * spacing, 0}};
    } else {
      lattice_ = *costs_->cells();
    }
    nodes_.reset(lattice_.width(), lattice_.height());
    points_ = subdivided(guide, lattice_.resolution());
    guide_nodes_.clear();
    guide_nodes_.resize(points_.size());
    for (Id i = 0; i < points_.size(); ++i) {
      guide_nodes_[i].state = State::open;
      if (const auto cell = lattice_.cell_at(points_[i])) nodes_[nodes_.id_of(*cell)].guide_point = i;
    }
    goal_ = lattice_.to_grid(points_.back());
    weight_ = static_cast<float>((is_coarse() ? coarse_weight : 1) * lattice_.resolution());
  }

  [[nodiscard]] Node& node_of(Id id) { return id >= on_guide ? guide_nodes_[id - on_guide] : nodes_[id]; }

  [[nodiscard]] Point place_of(Cell cell, const Node& node) const {
    return lattice_.to_world({cell.x + 0.5 + node.x, cell.y + 0.5 + node.y});
  }

  [[nodiscard]] Point place_of(Id id) {
    return id >= on_guide ? points_[id - on_guide] : place_of(nodes_.cell_of(id), nodes_[id]);
  }

  /// Empty if the meter is spent.
  [[nodiscard]] std::vector<Point> search(BudgetMeter& meter) {
    const Id goal = on_guide + static_cast<Id>(points_.size() - 1);
    queue_.clear();
    open(on_guide, none, 0, lattice_.to_grid(points_.front()));
    for (std::size_t step = 0; node_of(goal).state != State::closed; ++step) {
      if (queue_.empty() || meter.is_spent_at(step)) return {};
      const Id id = queue_.pop();
      if (std::exchange(node_of(id).state, State::closed) == State::closed || id == goal) continue;
      if (id >= on_guide) {
        expand_guide_point(id);
      } else {
        expand_cell(id);
      }
    }
    std::vector<Point> route;
    for (Id id = goal; id != none; id = node_of(id).parent) {
      if (route.empty() || place_of(id) != route.back()) route.push_back(place_of(id));
    }
    std::reverse(route.begin(), route.end());
    return route;
  }

  /// `place` is in cells. The estimate is the octile distance.
  void open(Id id, Id parent, float cost, const Point& place) {
    Node& node = node_of(id);
    node.cost = cost;
    node.parent = parent;
    const auto across = static_cast<float>(std::abs(place.x() - goal_.x()));
    const auto along = static_cast<float>(std::abs(place.y() - goal_.y()));
    const float octile = std::max(across, along) + (std::numbers::sqrt2_v<float> - 1) * std::min(across, along);
    queue_.push(cost + weight_ * octile, id);
  }

  /// The node of a cell, which it looks at first if it has not.
  [[nodiscard]] Id visit(Cell cell) {
    const Id id = nodes_.id_of(cell);
    if (nodes_[id].state == State::not_looked_at) look_at(cell, nodes_[id]);
    return id;
  }

  void look_at(Cell cell, Node& node) const {
    const double spacing = lattice_.resolution();
    double room = discs().nearby_clearance(place_of(cell, node));
    if (is_coarse() && room < spacing && room > -spacing / 2) room = step_aside(cell, node, room);
    const Point place = place_of(cell, node);
    const double error = discs().clearance_error();
    const bool is_free = room > error || (room > -error && checker_->is_free(place));
    node.state = is_free ? State::open : State::blocked;
    node.room = static_cast<float>(room - error);
    if (is_free) node.rate = static_cast<float>(1 + costs_->at_disc(place, room));
  }

  /// Moves a node up the gradient of its room, within its cell, if that gains. Returns the room that it then has.
  [[nodiscard]] double step_aside(Cell cell, Node& node, double room) const {
    constexpr float probe = 0.1F;
    constexpr double stride = 0.4;
    const Point gradient{discs().nearby_clearance(place_of(cell, {.x = probe})) - room,
                         discs().nearby_clearance(place_of(cell, {.y = probe})) - room};
    const Point uphill = direction_between({0, 0}, gradient);
    const Node moved{.x = static_cast<float>(stride * uphill.x()), .y = static_cast<float>(stride * uphill.y())};
    const double new_room = discs().nearby_clearance(place_of(cell, moved));
    if (new_room <= room) return room;
    node.x = moved.x;
    node.y = moved.y;
    return new_room;
  }

  void expand_cell(Id id) {
    const Node here = nodes_[id];
    const Cell cell = nodes_.cell_of(id);
    const auto spacing = static_cast<float>(lattice_.resolution());
    for (const Cell step : cell_steps) {
      const Cell next_cell{cell.x + step.x, cell.y + step.y};
      if (!lattice_.contains(next_cell)) continue;
      const Id next = visit(next_cell);
      const Node& there = nodes_[next];
      if (there.state != State::open) continue;
      const float x = static_cast<float>(step.x) + there.x - here.x;
      const float y = static_cast<float>(step.y) + there.y - here.y;
      const float length = spacing * std::sqrt(x * x + y * y);
      const float cost = here.cost + length * (here.rate + there.rate) / 2;
      if (cost >= there.cost) continue;
      const bool is_surely_free = here.room + there.room > length;
      if (is_surely_free || checker_->is_free(Segment<2>{place_of(cell, here), place_of(next_cell, there)}))
        open(next, id, cost, {next_cell.x + 0.5, next_cell.y + 0.5});
    }
    if (here.guide_point != none) try_line(id, on_guide + here.guide_point);
  }

  void expand_guide_point(Id id) {
    const Segment<2> onward{place_of(id), place_of(id + 1)};
    const float cost = node_of(id).cost + static_cast<float>(cost_of(onward));
    const Node& next = node_of(id + 1);
    if (next.state == State::open && cost < next.cost) open(id + 1, id, cost, lattice_.to_grid(onward.to));
    if (const auto cell = lattice_.cell_at(onward.from)) try_line(id, visit(*cell));
  }

  /// Between the lattice and the guide.
  void try_line(Id from, Id to) {
    if (node_of(to).state != State::open || node_of(to).cost <= node_of(from).cost) return;
    const Segment<2> line{place_of(from), place_of(to)};
    const float cost = node_of(from).cost + static_cast<float>(cost_of(line));
    if (cost < node_of(to).cost && checker_->is_free(line)) open(to, from, cost, lattice_.to_grid(line.to));
  }

  const Checker* checker_;
  const MapCosts<Discs>* costs_;
  double least_spacing_;

  // Of one search. They are kept for their memory alone.
  GridLayout lattice_{1, 1};
  SparseCells<Node> nodes_;
  std::vector<Point> points_;  // Along the shortest guide.
  std::vector<Node> guide_nodes_;
  MinHeap<double> queue_;
  Point goal_{0, 0};  // In cells.
  float weight_ = 1;  // On the estimate, in metres for each cell.
};

}  // namespace kinopath::detail
