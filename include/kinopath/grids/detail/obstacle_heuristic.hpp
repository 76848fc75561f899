#pragma once

// Hybrid A*'s "holonomic with obstacles" heuristic: the length of the way to a goal for a disc inside the robot.
// A search over a coarse lattice runs from the goal towards the start, and goes on only when it is asked about a cell
// that it has not reached (reverse resumable A*: Silver, 2005). A cell is open if the disc may fit anywhere in it.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <vector>

#include <kinopath/core/budget.hpp>
#include <kinopath/grids/detail/cell_steps.hpp>
#include <kinopath/search/detail/queues.hpp>
#include <kinopath/spaces/detail/place_costs.hpp>

namespace kinopath::detail {

/// Cells of about `spacing` over a box, with one of border. They are wider where there would be too many.
[[nodiscard]] inline GridLayout coarse_layout(const Box<2>& bounds, double spacing) {
  constexpr double most_along_a_square = 700;
  constexpr double most_along_a_strip = 20'000;
  const Point size = bounds.size();
  spacing = std::max({spacing, std::sqrt(size.x() * size.y()) / most_along_a_square,
                      std::max(size.x(), size.y()) / most_along_a_strip});
  return {static_cast<int>(size.x() / spacing) + 3,
          static_cast<int>(size.y() / spacing) + 3,
          spacing,
          {bounds.min.x() - spacing, bounds.min.y() - spacing, 0}};
}

/// Of a layout with no yaw.
[[nodiscard]] inline Cell nearest_cell(const GridLayout& layout, const Point& point) {
  const auto bin = [&](double offset, int count) {
    return static_cast<int>(std::clamp(offset / layout.resolution(), 0.0, count - 1.0));
  };
  return {bin(point.x() - layout.origin().x, layout.width()), bin(point.y() - layout.origin().y, layout.height())};
}

template <class = void>
class ObstacleHeuristic {
 public:
  /// The checker must outlive it, and so must the costs of places, if there are any.
  ObstacleHeuristic(const BodyChecker& checker, const PlaceCosts* places, const GridLayout& layout, const Point& start,
                    const Point& goal)
      : checker_{&checker},
        places_{places},
        layout_{layout},
        start_{nearest_cell(layout, start)},
        goal_{nearest_cell(layout, goal)},
        fits_(layout.size()),
        states_(layout.size()),
        costs_(layout.size()),
        surcharges_(places == nullptr ? 0 : layout.size()) {
    open(goal_, 0);
  }

  /// Infinite if the disc surely has no way from there, or if the budget ends.
  [[nodiscard]] double at(const Point& point, BudgetMeter& meter) {
    constexpr int between_readings = 1024;
    const Cell cell = nearest_cell(layout_, point);
    if (fit_of(cell) == Fit::never) return infinity;
    for (int count = 1; states_[layout_.index(cell)] != State::closed; ++count) {
      if (queue_.empty() || (count % between_readings == 0 && meter.is_spent())) return infinity;
      expand_next();
    }
    return costs_[layout_.index(cell)] * layout_.resolution();
  }

  /// The part of `at` that places cost. It must have found a way from there.
  [[nodiscard]] double surcharge_at(const Point& point) const {
    if (places_ == nullptr) return 0;
    return surcharges_[layout_.index(nearest_cell(layout_, point))] * layout_.resolution();
  }

  /// Makes the way on from a place dearer by about `toll` metres, over a disc of some radius just ahead of it.
  /// `at` must have found a way from there.
  void add_toll_ahead_of(const Point& point, double radius, double toll) {
    const int reach = static_cast<int>(radius / layout_.resolution()) + 2;
    Cell centre = nearest_cell(layout_, point);
    for (int step = 0; step < reach; ++step) centre = next_towards_goal(centre);
    tolls_.resize(layout_.size());
    for (int y = -reach; y <= reach; ++y) {
      for (int x = -reach; x <= reach; ++x) {
        const Cell cell{centre.x + x, centre.y + y};
        if (x * x + y * y <= reach * reach && layout_.contains(cell))
          tolls_[layout_.index(cell)] += static_cast<float>(toll / layout_.resolution() / (2 * reach));
      }
    }
    std::fill(states_.begin(), states_.end(), State::unreached);
    queue_.clear();
    open(goal_, 0);
  }

  [[nodiscard]] bool is_blocked(const Point& point) { return fit_of(nearest_cell(layout_, point)) == Fit::never; }

 private:
  /// In cells, for each gap that the disc may or may not fit. Most such gaps are too narrow for the robot. Where the
  /// clearance has no bound on its error, so that every wall is in doubt, nearly all are.
  [[nodiscard]] float cost_of_doubt() const { return error_ < infinity ? 75 : 2000; }

  enum class State : std::uint8_t { unreached, open, closed };

  /// How surely the disc fits somewhere in a cell.
  enum class Fit : std::uint8_t { not_looked_at, never, perhaps, surely };

  Fit fit_of(Cell cell) {
    Fit& fit = fits_[layout_.index(cell)];
    if (fit == Fit::not_looked_at) fit = look_at(cell);
    return fit;
  }

  /// Where the cell's centre leaves a doubt, its quarters are asked.
  [[nodiscard]] Fit look_at(Cell cell) const {
    const double to_corners = layout_.resolution() / std::numbers::sqrt2;
    const Point centre = layout_.centre_of(cell);
    double room = checker_->disc_clearance(centre);
    if (room >= 0) return Fit::surely;
    if (room + error_ + to_corners <= 0) return Fit::never;
    for (const Point& corner : corners_of({{-1, -1}, {1, 1}}))
      room = std::max(room, checker_->disc_clearance(ahead_of(centre, corner, layout_.resolution() / 4)));
    if (room >= 0) return Fit::surely;
    return room + error_ + to_corners / 2 > 0 ? Fit::perhaps : Fit::never;
  }

  [[nodiscard]] Cell next_towards_goal(Cell cell) const {
    Cell best = cell;
    for (unsigned move = 0; move < 8; ++move) {
      const Cell next = stepped(cell, move);
      if (!layout_.contains(next) || states_[layout_.index(next)] != State::closed) continue;
      if (costs_[layout_.index(next)] < costs_[layout_.index(best)]) best = next;
    }
    return best;
  }

  void open(Cell cell, float cost) {
    const std::size_t index = layout_.index(cell);
    states_[index] = State::open;
    costs_[index] = cost;
    const auto across = static_cast<float>(std::abs(cell.x - start_.x));
    const auto along = static_cast<float>(std::abs(cell.y - start_.y));
    const float octile = std::max(across, along) + (std::numbers::sqrt2_v<float> - 1) * std::min(across, along);
    queue_.push(cost + octile, static_cast<std::uint32_t>(index));
  }

  void expand_next() {
    const std::uint32_t index = queue_.pop();
    if (states_[index] == State::closed) return;
    states_[index] = State::closed;
    const Cell cell{static_cast<int>(index) % layout_.width(), static_cast<int>(index) / layout_.width()};
    const float rate = places_ == nullptr ? 0 : static_cast<float>(places_->at_disc(layout_.centre_of(cell)));
    for (unsigned move = 0; move < 8; ++move) {
      const Cell next = stepped(cell, move);
      if (!layout_.contains(next)) continue;
      const Fit fit = fit_of(next);
      if (fit == Fit::never) continue;
      const float length = move % 2 == 0 ? 1.0F : std::numbers::sqrt2_v<float>;
      float cost = costs_[index] + length * (1 + rate);
      if (fit == Fit::surely && fits_[index] == Fit::perhaps) cost += cost_of_doubt();
      if (!tolls_.empty()) cost += tolls_[index];
      const State state = states_[layout_.index(next)];
      if (state == State::closed || (state == State::open && cost >= costs_[layout_.index(next)])) continue;
      open(next, cost);
      if (places_ != nullptr) surcharges_[layout_.index(next)] = surcharges_[index] + length * rate;
    }
  }

  const BodyChecker* checker_;
  const PlaceCosts* places_;
  double error_ = checker_->disc_clearance_error();
  GridLayout layout_;
  Cell start_;
  Cell goal_;
  std::vector<Fit> fits_;
  std::vector<State> states_;
  std::vector<float> costs_;       // In cells.
  std::vector<float> surcharges_;  // The part of each that places cost.
  std::vector<float> tolls_;       // For leaving each cell. Empty while there are none.
  MinHeap<double> queue_;
};

}  // namespace kinopath::detail
