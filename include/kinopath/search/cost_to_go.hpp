#pragma once

// Value iteration for a continuous system, on a lattice of its states with multilinear interpolation in between
// (LaValle, 2006, section 8.5.2). Costs start at a ceiling and only fall. Sweeps are in place, and alternate in
// direction.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include <kinopath/core/budget.hpp>

namespace kinopath {

/// One coordinate of a lattice: `count` values, evenly from `min` to `max`.
struct Axis {
  double min = 0;
  double max = 1;
  int count = 2;
};

/// What `cost_to_go` takes.
struct CostToGoOptions {
  Budget budget{};       ///< An iteration is one sweep over the lattice. The default is 10,000.
  double ceiling = 1e3;  ///< The cost of leaving the lattice. Keep it near the true costs: it leaks in from the edges.
  double tolerance = 1e-6;  ///< It is solved when a sweep changes no cost by more.
};

namespace detail {
struct LatticeSweeps;
}  // namespace detail

/// An estimate of the least cost from any state to the goal. `cost_to_go` makes one.
template <std::size_t Dimension>
class CostToGo {
 public:
  using State = std::array<double, Dimension>;

  /// The ceiling, for a state off the lattice.
  [[nodiscard]] double at(const State& state) const {
    std::array<std::pair<std::size_t, double>, std::size_t{1} << Dimension> corners{{{0, 1.0}}};  // Index and weight.
    for (std::size_t i = 0, stride = 1; i < Dimension; stride *= static_cast<std::size_t>(axes_[i++].count)) {
      const double place = (state[i] - axes_[i].min) / (axes_[i].max - axes_[i].min) * (axes_[i].count - 1);
      if (!(place >= 0 && place <= axes_[i].count - 1)) return ceiling_;
      const double below = std::min<double>(std::floor(place), axes_[i].count - 2);
      for (std::size_t known = std::size_t{1} << i, corner = 0; corner < known; ++corner) {
        auto& [index, weight] = corners[corner];
        index += stride * static_cast<std::size_t>(below);
        corners[known + corner] = {index + stride, weight * (place - below)};
        weight *= 1 - (place - below);
      }
    }
    double sum = 0;
    for (const auto& [index, weight] : corners) sum += weight * costs_[index];
    return sum;
  }

 private:
  friend struct detail::LatticeSweeps;

  /// With room for the costs, but none yet.
  CostToGo(const std::array<Axis, Dimension>& axes, double ceiling)
      : axes_{axes}, ceiling_{detail::require_positive(ceiling, "ceiling")} {
    double size = 1;
    for (const Axis& axis : axes) {
      detail::require_positive(axis.max - axis.min, "the span of an axis");
      if (axis.count < 2) detail::refuse("the count of an axis", "at least 2", axis.count);
      size *= axis.count;
    }
    constexpr double most_states = 0x1p28;  // Two gigabytes of costs.
    if (size > most_states) detail::refuse("the number of states", "at most 2^28", size);
    size_ = static_cast<std::size_t>(size);
    costs_.reserve(size_);
  }

  [[nodiscard]] State state(std::size_t i) const {
    State state{};
    for (std::size_t d = 0; d < Dimension; i /= static_cast<std::size_t>(axes_[d++].count)) {
      const auto step = static_cast<double>(i % static_cast<std::size_t>(axes_[d].count));
      state[d] = std::lerp(axes_[d].min, axes_[d].max, step / (axes_[d].count - 1));
    }
    return state;
  }

  std::array<Axis, Dimension> axes_;
  double ceiling_;
  std::size_t size_ = 0;
  std::vector<double> costs_;
};

namespace detail {

struct LatticeSweeps {
  template <std::size_t Dimension>
  [[nodiscard]] static Result<CostToGo<Dimension>> solve(const std::array<Axis, Dimension>& axes, const auto& moves,
                                                         const auto& is_goal, const CostToGoOptions& options) {
    require_positive(options.tolerance, "tolerance");
    constexpr int default_sweeps = 10'000;
    constexpr std::size_t between_polls = 1024;
    BudgetMeter meter{options.budget, default_sweeps};
    const auto must_stop = [&](std::size_t step) { return step % between_polls == 0 && meter.is_spent(); };
    const auto unfinished = [&] { return Result<CostToGo<Dimension>>{meter.reason(), {}, false, meter.statistics(0)}; };
    CostToGo<Dimension> field{axes, options.ceiling};
    std::vector<double>& costs = field.costs_;
    for (std::size_t i = 0; i < field.size_; ++i) {
      if (must_stop(i)) return unfinished();
      costs.push_back(is_goal(field.state(i)) ? 0 : options.ceiling);
    }
    if (std::find(costs.begin(), costs.end(), 0.0) == costs.end())
      throw InputError{"no state of the lattice is a goal"};

    for (bool is_rising = true; meter.next(); is_rising = !is_rising) {  // Sweeps alternate, so costs flow both ways.
      double change = 0;
      for (std::size_t step = 0; step < costs.size(); ++step) {
        if (must_stop(step)) return unfinished();
        const std::size_t i = is_rising ? step : costs.size() - 1 - step;
        double least = costs[i];
        moves(field.state(i), [&](const std::array<double, Dimension>& next, double cost) {
          least = std::min(least, require_non_negative(cost, "the cost of a move") + field.at(next));
        });
        change = std::max(change, std::exchange(costs[i], least) - least);
      }
      if (change > options.tolerance) continue;
      const Statistics statistics = meter.statistics(costs.size());
      return {Status::solved, std::move(field), false, statistics};
    }
    return unfinished();
  }
};

}  // namespace detail

/// `moves(state, visit)` calls `visit(next, cost)` for each control, as a graph lists edges, but `next` may be any
/// state. To steer, take the control with the least `cost + at(next)`. The answer is an estimate, and is not
/// `certified`.
/// @throws InputError unless each axis rises and has two values or more, with at most 2^28 states in all, and if an
/// option is out of range, a cost is negative, or no state of the lattice is a goal.
template <std::size_t Dimension, class Moves, class IsGoal>
[[nodiscard]] Result<CostToGo<Dimension>> cost_to_go(const std::array<Axis, Dimension>& axes, const Moves& moves,
                                                     const IsGoal& is_goal, const CostToGoOptions& options = {}) {
  return detail::LatticeSweeps::solve(axes, moves, is_goal, options);
}

}  // namespace kinopath
