#pragma once

// A quadratic programme in stages, as optimal control gives one. A primal-dual interior-point method solves it, with a
// Riccati recursion for each Newton step (Rao, Wright and Rawlings, 1998), so its time is linear in the stages.
// A bound gives way in proportion to its multiplier, so there is always an answer.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

#include <kinopath/core/budget.hpp>
#include <kinopath/smoothing/detail/curvature/linearised.hpp>

namespace kinopath::detail {

/// A stage's unknowns are its states, and then its controls. Those give the states of the next stage.
template <std::size_t States, std::size_t Controls>
class StagedQp {
 public:
  static constexpr std::size_t unknowns = States + Controls;
  using Term = Linearised<unknowns>;
  using Values = std::array<double, unknowns>;

  void clear() {
    stages_.clear();
    bounds_.clear();
  }

  /// Begins a stage, to which the calls below then add. `next` gives the states of the one after it.
  void add_stage(const std::array<Term, States>& next) {
    stages_.emplace_back();
    stages_.back().next = next;
    stages_.back().end_of_bounds = bounds_.size();
  }

  /// Adds `term` to the cost.
  void add_cost(const Term& term) { add_scaled(stages_.back().cost.gradient, 1, term.slopes); }

  /// Adds half of `weight` times the square of `term` to the cost.
  void add_square(double weight, const Term& term) {
    stages_.back().cost.add(term.slopes, weight, weight * term.value);
  }

  /// The same for one of the unknowns.
  void add_square(double weight, std::size_t unknown) { stages_.back().cost.hessian[unknown][unknown] += weight; }

  /// Keeps `term` between two values, of which one may be infinite. `give` is by how much it may stray for each unit of
  /// its multiplier.
  void add_bound(double least, const Term& term, double greatest, double give) {
    bounds_.push_back({term.slopes, give, {Side{1, term.value - least}, Side{-1, greatest - term.value}}});
    stages_.back().end_of_bounds = bounds_.size();
  }

  /// Ends when each bound's share of the duality gap is below `precision`.
  void solve(double precision, BudgetMeter& meter) {
    constexpr int most_iterations = 25;
    constexpr double first_gap = 0.3;  // This and the next suit unknowns and costs of about 1.
    constexpr double least_first_slack = 0.1;
    constexpr double least_centring = 0.2;
    constexpr double feasible = 0.01;
    for_each_side([&](Side& side) {
      side.slack = std::max(side.room, least_first_slack);
      side.multiplier = first_gap / side.slack;
    });
    double gap = first_gap;
    double step = 1;
    double infeasibility = 1;  // As a share of what it was at first.
    for (int iteration = 0; iteration < most_iterations && !meter.is_spent(); ++iteration) {
      const double centring = std::max(least_centring, (1 - step) * (1 - step) / 2);  // More after a short step.
      sweep_backward(std::max(centring * gap, precision / 2));
      step = sweep_forward();
      if (bounds_.empty()) return;
      gap = take(step);
      infeasibility *= 1 - step;
      if (gap < precision && infeasibility < feasible) return;
    }
  }

  [[nodiscard]] const Values& solution(std::size_t stage) const { return stages_[stage].solution; }

 private:
  static void add_scaled(Values& sum, double factor, const Values& values) {
    const Values addend = values;  // A copy cannot overlap the sum, so the compiler uses vector instructions.
    for (std::size_t i = 0; i < unknowns; ++i) sum[i] += factor * addend[i];
  }

  struct Quadratic {
    std::array<Values, unknowns> hessian{};
    Values gradient{};

    void add(const Values& direction, double curvature, double slope) {
      for (std::size_t i = 0; i < unknowns; ++i) {
        if (direction[i] != 0) add_scaled(hessian[i], curvature * direction[i], direction);
      }
      add_scaled(gradient, slope, direction);
    }

    /// Minimises over the last unknown that is left. Its own row then says what it is, given the earlier ones.
    void eliminate(std::size_t last) {
      constexpr double least_pivot = 1e-9;
      Values& row = hessian[last];
      row[last] = 1 / std::max(row[last], least_pivot);
      for (std::size_t i = 0; i < last; ++i) {
        const double factor = -row[i] * row[last];
        add_scaled(hessian[i], factor, row);
        gradient[i] += factor * gradient[last];
      }
    }

    [[nodiscard]] double best(std::size_t eliminated, const Values& earlier) const {
      double slope = gradient[eliminated];
      for (std::size_t i = 0; i < eliminated; ++i) slope += hessian[eliminated][i] * earlier[i];
      return -slope * hessian[eliminated][eliminated];
    }
  };

  struct Stage {
    std::array<Term, States> next{};
    Quadratic cost;
    std::size_t end_of_bounds = 0;
    Quadratic cost_to_go;
    Values solution{};
  };

  /// room + sign * slopes . unknowns + give * multiplier = slack, and slack and multiplier are positive.
  struct Side {
    double sign;
    double room;
    double slack = 0;
    double multiplier = 0;
    double weight = 0;  ///< Newton's step sees the side as a spring of this stiffness,
    double rest = 0;    ///< which is at rest when the room has grown by this.
    double slack_step = 0;
    double multiplier_step = 0;

    [[nodiscard]] bool is_open() const { return room == infinity; }
  };

  struct Bound {
    Values slopes;
    double give;
    std::array<Side, 2> sides;
  };

  template <class Visit>
  void for_each_side(const Visit& visit) {
    for (Bound& bound : bounds_) {
      for (Side& side : bound.sides) {
        if (!side.is_open()) visit(side);
      }
    }
  }

  /// The Riccati recursion, for the point at which each slack times its multiplier is `target`.
  void sweep_backward(double target) {
    for (std::size_t i = stages_.size(); i-- > 0;) {
      Stage& stage = stages_[i];
      stage.cost_to_go = stage.cost;
      for (std::size_t k = i == 0 ? 0 : stages_[i - 1].end_of_bounds; k < stage.end_of_bounds; ++k)
        add_springs(bounds_[k], target, stage.cost_to_go);
      if (i + 1 < stages_.size()) add_future(stages_[i + 1].cost_to_go, stage);
      for (std::size_t last = unknowns; last-- > (i == 0 ? 0 : States);) stage.cost_to_go.eliminate(last);
    }
  }

  static void add_springs(Bound& bound, double target, Quadratic& cost) {
    double curvature = 0;
    double slope = 0;
    for (Side& side : bound.sides) {
      if (side.is_open()) continue;
      side.weight = side.multiplier / (bound.give * side.multiplier + side.slack);
      side.rest = side.slack + target / side.multiplier - side.room;
      curvature += side.weight;
      slope -= side.sign * side.weight * side.rest;
    }
    cost.add(bound.slopes, curvature, slope);
  }

  static void add_future(const Quadratic& future, Stage& stage) {
    for (std::size_t i = 0; i < States; ++i) {
      Values pull{};
      double slope = future.gradient[i];
      for (std::size_t j = 0; j < States; ++j) {
        const double curvature = future.hessian[std::max(i, j)][std::min(i, j)];
        add_scaled(pull, curvature, stage.next[j].slopes);
        slope += curvature * stage.next[j].value;
      }
      const Values& slopes = stage.next[i].slopes;
      for (std::size_t k = 0; k < unknowns; ++k) {
        if (slopes[k] != 0) add_scaled(stage.cost_to_go.hessian[k], slopes[k], pull);
      }
      add_scaled(stage.cost_to_go.gradient, slope, slopes);
    }
  }

  /// Finds Newton's point, and how much of the way to it keeps the slacks and the multipliers positive.
  [[nodiscard]] double sweep_forward() {
    constexpr double share_of_way_to_boundary = 0.98;
    double step = 1;
    const auto keep_positive = [&](double value, double change) {
      if (share_of_way_to_boundary * value + step * change < 0) step = -share_of_way_to_boundary * value / change;
    };
    std::size_t k = 0;
    for (std::size_t i = 0; i < stages_.size(); ++i) {
      const Values& solution = solve_stage(i);
      for (; k < stages_[i].end_of_bounds; ++k) {
        Bound& bound = bounds_[k];
        const double change = Term{0, bound.slopes}.change_by(solution);
        for (Side& side : bound.sides) {
          if (side.is_open()) continue;
          const double multiplier = side.weight * (side.rest - side.sign * change);
          side.multiplier_step = multiplier - side.multiplier;
          side.slack_step = side.room + side.sign * change + bound.give * multiplier - side.slack;
          keep_positive(side.slack, side.slack_step);
          keep_positive(side.multiplier, side.multiplier_step);
        }
      }
    }
    return step;
  }

  const Values& solve_stage(std::size_t i) {
    Values& solution = stages_[i].solution;
    for (std::size_t j = 0; j < unknowns; ++j) {
      if (i > 0 && j < States) {
        const Stage& before = stages_[i - 1];
        solution[j] = before.next[j].value + before.next[j].change_by(before.solution);
      } else {
        solution[j] = stages_[i].cost_to_go.best(j, solution);
      }
    }
    return solution;
  }

  /// Gives the mean of slack times multiplier.
  [[nodiscard]] double take(double step) {
    double sum = 0;
    double count = 0;
    for_each_side([&](Side& side) {
      side.slack += step * side.slack_step;
      side.multiplier += step * side.multiplier_step;
      sum += side.slack * side.multiplier;
      ++count;
    });
    return sum / count;
  }

  std::vector<Stage> stages_;
  std::vector<Bound> bounds_;
};

}  // namespace kinopath::detail
