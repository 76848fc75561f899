#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <map>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include <kinopath/core/detail/integer_program.hpp>
#include <kinopath/tours/detail/circuit.hpp>
#include <kinopath/tours/detail/milp/subtour_cuts.hpp>

namespace kinopath::detail {

/// The integer programme of a circuit: a variable for each leg, and one for each node, which says that it is visited.
/// Subtours are cut off as they turn up, first from its linear relaxation and then from itself
/// (Dantzig, Fulkerson and Johnson, 1954).
class CircuitProgram {
 public:
  struct Shape {
    bool is_directed;
    double weight_of_length;
    std::span<const double> worths{};  ///< What a visit takes off the cost. With none, every node is visited.
    double max_length = infinity;
  };

  struct Answer {
    std::vector<std::size_t> cycle;  ///< Empty if none was found below the bar.
    bool is_proved;                  ///< Nothing is cheaper than the cycle, or if there is none, than the bar.
  };

  /// The circuit must outlive it. It is of no use if the budget is spent meanwhile.
  CircuitProgram(const Circuit& circuit, const Shape& shape, BudgetMeter& meter) : circuit_{&circuit}, shape_{shape} {
    for (std::size_t node = 0; node < circuit.size(); ++node) {
      const bool is_optional = node < shape.worths.size() && !circuit.ends().has(node);
      add_variable(node < shape.worths.size() ? -shape.worths[node] : 0, is_optional ? 0 : 1, 1);
    }
    for (std::size_t from = 0; from < circuit.size() && !meter.is_spent(); ++from) {
      for (std::size_t to = shape.is_directed ? 0 : from; to < circuit.size(); ++to) add_leg(from, to);
    }
    require_degrees();
    if (shape.max_length == infinity) return;
    const double unit = shape.max_length > 0 ? shape.max_length : 1;
    Terms lengths;
    for (const Leg& leg : legs_) lengths.push_back({leg.variable, leg.length / unit});
    add_constraint(-infinity, lengths, shape.max_length / unit);
  }

  /// Rules all subtours out at once, by a rank for each node that rises along every leg (Miller, Tucker and Zemlin,
  /// 1960; lifted by Desrochers and Laporte, 1991). The legs must be directed.
  void add_ranks() {
    is_relaxed_ = false;
    const auto size = static_cast<double>(circuit_->size());
    std::vector<int> ranks(circuit_->size());
    for (int& rank : ranks) rank = add_variable(0, 1, size - 1, false);
    std::map<std::pair<std::size_t, std::size_t>, int> variables;
    for (const Leg& leg : legs_) variables[{leg.from, leg.to}] = leg.variable;
    for (const auto& [from, to, length, variable] : legs_) {
      if (from == circuit_->root() || to == circuit_->root()) continue;
      Terms terms{{ranks[from], 1}, {ranks[to], -1}, {variable, size - 1}};
      if (const auto back = variables.find({to, from}); back != variables.end())
        terms.push_back({back->second, size - 3});
      add_constraint(-infinity, terms, size - 2);
    }
  }

  /// Adds `cost(before, here, after)` for each pair of legs that meet. The legs must not be directed.
  void add_turns(const std::function<double(std::size_t, std::size_t, std::size_t)>& cost, BudgetMeter& meter) {
    for (std::size_t here = 0; here < circuit_->size() && !meter.is_spent(); ++here) {
      std::vector<std::pair<std::size_t, Terms>> arms;  // A leg is taken exactly when one of its turns is.
      for (const Leg& leg : legs_) {
        if (leg.from == here || leg.to == here) arms.emplace_back(leg.from + leg.to - here, Terms{{leg.variable, -1}});
      }
      for (auto arm = arms.begin(); arm != arms.end(); ++arm) {
        for (auto other = arm + 1; other != arms.end(); ++other) {
          arm->second.push_back({add_variable(cost(arm->first, here, other->first), 0, 1, false), 1});
          other->second.push_back(arm->second.back());
        }
        add_constraint(0, arm->second, 0);
      }
    }
  }

  /// The cheapest cycle that costs less than `bar`. An iteration is a call of the solver.
  [[nodiscard]] Answer solve(double bar, BudgetMeter& meter) {
    while (meter.next()) {
      const auto [values, is_proved] = (is_relaxed_ ? relaxation_ : program_).solve(meter);
      if (values.empty() || std::inner_product(costs_.begin(), costs_.end(), values.begin(), 0.0) >= bar)
        return {{}, is_proved};
      if (cut_subtours(values, meter) || std::exchange(is_relaxed_, false)) continue;
      taken_.clear();
      for (const Leg& leg : legs_) {
        if (values[static_cast<std::size_t>(leg.variable)] > 0.5) taken_.push_back(leg);
      }
      std::vector<std::size_t> cycle = cycle_taken();
      if (cycle.size() >= taken_.size())
        return {std::move(cycle), is_proved};  // Else the search for cuts ran out of time.
    }
    return {{}, false};
  }

  /// For a cycle that is within the limit only by the solver's tolerance.
  void forbid_last_cycle() {
    Terms terms;
    for (const Leg& leg : taken_) terms.push_back({leg.variable, 1});
    add_constraint(-infinity, terms, static_cast<double>(terms.size()) - 1);
  }

 private:
  using Terms = std::vector<IntegerProgram::Term>;

  struct Leg {
    std::size_t from;
    std::size_t to;
    double length;
    int variable;
  };

  int add_variable(double cost, double least, double greatest, bool is_whole = true) {
    costs_.push_back(cost);
    relaxation_.add_variable(cost, least, greatest, false);
    return program_.add_variable(cost, least, greatest, is_whole);
  }

  void add_constraint(double least, const Terms& terms, double greatest) {
    relaxation_.add_constraint(least, terms, greatest);
    program_.add_constraint(least, terms, greatest);
  }

  void add_leg(std::size_t from, std::size_t to) {
    const double length = circuit_->is_at_joint(from, to) ? 0 : circuit_->costs()(from, to);
    if (from == to || length == infinity || length > shape_.max_length) return;
    // Directed legs over symmetric costs must run from the first target to the last, and not the other way as well.
    const TourEnds& ends = circuit_->ends();
    const bool is_required =
        circuit_->is_required(from, to) && (!shape_.is_directed || ends.first == to || ends.last == from);
    const bool may_go_and_return = !shape_.is_directed && (from == circuit_->root() || to == circuit_->root());
    legs_.push_back({from, to, length,
                     add_variable(shape_.weight_of_length * length, is_required ? 1 : 0, may_go_and_return ? 2 : 1)});
  }

  void require_degrees() {
    std::vector<Terms> rows(circuit_->size() * (shape_.is_directed ? 2 : 1));
    for (const Leg& leg : legs_) {
      rows[leg.from].push_back({leg.variable, 1});
      rows[leg.to + (shape_.is_directed ? circuit_->size() : 0)].push_back({leg.variable, 1});
    }
    for (std::size_t row = 0; row < rows.size(); ++row) {
      rows[row].push_back({static_cast<int>(row % circuit_->size()), shape_.is_directed ? -1.0 : -2.0});
      add_constraint(0, rows[row], 0);
    }
  }

  /// Returns whether it found any.
  bool cut_subtours(const std::vector<double>& values, BudgetMeter& meter) {
    const auto index = [](std::size_t node) { return static_cast<Eigen::Index>(node); };
    const Eigen::Index size = index(circuit_->size());
    Eigen::ArrayXXd taken = Eigen::ArrayXXd::Zero(size, size);
    for (const Leg& leg : legs_) taken(index(leg.from), index(leg.to)) = values[static_cast<std::size_t>(leg.variable)];
    const auto cuts = broken_cuts(taken + taken.transpose(), Eigen::ArrayXd::Map(values.data(), size),
                                  index(circuit_->root()), meter);
    for (const auto& [has, spared] : cuts) {
      if (meter.is_spent()) break;
      Terms terms;
      for (const Leg& leg : legs_) {
        if (has[leg.from] && has[leg.to]) terms.push_back({leg.variable, 1});
      }
      for (std::size_t node = 0; node < has.size(); ++node) {
        if (has[node] && node != spared) terms.push_back({static_cast<int>(node), -1});
      }
      add_constraint(-infinity, terms, 0);
    }
    return !cuts.empty();
  }

  [[nodiscard]] std::vector<std::size_t> cycle_taken() const {
    std::vector<Leg> left = taken_;
    std::vector<std::size_t> cycle;
    for (std::size_t node = circuit_->root(); cycle.empty() || node != cycle.front();) {
      cycle.push_back(node);
      const auto leg = std::ranges::find_if(
          left, [&](const Leg& one) { return one.from == node || (!shape_.is_directed && one.to == node); });
      if (leg == left.end()) break;  // It goes out and back along one leg.
      node = leg->from + leg->to - node;
      left.erase(leg);
    }
    return cycle;
  }

  const Circuit* circuit_;
  Shape shape_;
  IntegerProgram program_;  // Its first variables are the visits.
  IntegerProgram relaxation_;
  bool is_relaxed_ = true;
  std::vector<double> costs_;
  std::vector<Leg> legs_;
  std::vector<Leg> taken_;
};

}  // namespace kinopath::detail
