#pragma once

// The integer programme of a tour (Dantzig, Fulkerson and Johnson, 1954): a variable for each leg, degree constraints,
// and subtour elimination constraints, which are added only as solutions violate them.
//
// Invariant: every tour satisfies every constraint so far, so each solution's cost is a lower bound. Cuts are added
// between calls of the solver, and not within its branching: first to the linear relaxation, and then to the programme
// itself. For orienteering, each node also has a variable that says that it is visited.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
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

class CircuitProgram {
 public:
  enum class Legs : std::uint8_t { undirected, directed };

  struct Shape {
    Legs legs;
    double weight_of_length;
    std::span<const double> worths{};  ///< What a visit takes off the cost. With none, every node is visited.
    double max_length = infinity;
  };

  struct Answer {
    std::vector<std::size_t> cycle;  ///< Empty if none was found below the cutoff.
    bool is_proved;                  ///< Nothing is cheaper than the cycle, or if there is none, than the cutoff.
  };

  /// The circuit must outlive it. It is of no use if the budget is spent meanwhile.
  CircuitProgram(const Circuit& circuit, const Shape& shape, BudgetMeter& meter) : circuit_{&circuit}, shape_{shape} {
    for (std::size_t node = 0; node < circuit.size(); ++node) add_visit(node);
    for (std::size_t from = 0; from < circuit.size() && !meter.is_spent(); ++from) {
      for (std::size_t to = is_directed() ? 0 : from; to < circuit.size(); ++to) add_leg(from, to);
    }
    require_degrees();
    if (shape.max_length < infinity) limit_length();
  }

  /// Rules all subtours out at once, by a rank for each node that rises along every leg (Miller, Tucker and Zemlin,
  /// 1960; lifted by Desrochers and Laporte, 1991). The legs must be directed.
  void add_mtz_constraints() {
    is_relaxed_ = false;
    const auto size = static_cast<double>(circuit_->size());
    std::vector<int> ranks(circuit_->size());
    for (int& rank : ranks) rank = add_variable(0, 1, size - 1, Domain::real);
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
          arm->second.push_back({add_variable(cost(arm->first, here, other->first), 0, 1, Domain::real), 1});
          other->second.push_back(arm->second.back());
        }
        add_constraint(0, arm->second, 0);
      }
    }
  }

  /// The cheapest cycle that costs less than `cutoff`. An iteration is a call of the solver.
  [[nodiscard]] Answer solve(double cutoff, BudgetMeter& meter) {
    while (meter.next()) {
      const IntegerProgram& current = is_relaxed_ ? relaxation_ : program_;
      const auto [values, is_proved] = current.solve(meter);
      if (values.empty() || cost_of(values) >= cutoff) return {{}, is_proved};
      if (cut_subtours(values, meter)) continue;
      if (is_relaxed_) {
        is_relaxed_ = false;
        continue;
      }
      take_legs(values);
      std::vector<std::size_t> cycle = cycle_taken();
      const bool has_no_subtour = cycle.size() >= taken_.size();  // Else the search for cuts ran out of time.
      if (has_no_subtour) return {std::move(cycle), is_proved};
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

  enum class Domain : std::uint8_t { real, integer };

  [[nodiscard]] bool is_directed() const { return shape_.legs == Legs::directed; }

  int add_variable(double cost, double least, double greatest, Domain domain = Domain::integer) {
    costs_.push_back(cost);
    relaxation_.add_real_variable(cost, least, greatest);
    if (domain == Domain::real) return program_.add_real_variable(cost, least, greatest);
    return program_.add_variable(cost, least, greatest);
  }

  void add_visit(std::size_t node) {
    const bool has_worth = node < shape_.worths.size();
    const bool is_optional = has_worth && !circuit_->ends().has(node);
    const double cost = has_worth ? -shape_.worths[node] : 0;
    add_variable(cost, is_optional ? 0 : 1, 1);
  }

  /// In units of the limit, so that the solver's tolerance is a share of that.
  void limit_length() {
    const double unit = shape_.max_length > 0 ? shape_.max_length : 1;
    Terms lengths;
    for (const Leg& leg : legs_) lengths.push_back({leg.variable, leg.length / unit});
    add_constraint(-infinity, lengths, shape_.max_length / unit);
  }

  [[nodiscard]] double cost_of(const std::vector<double>& values) const {
    return std::inner_product(costs_.begin(), costs_.end(), values.begin(), 0.0);
  }

  void take_legs(const std::vector<double>& values) {
    taken_.clear();
    for (const Leg& leg : legs_) {
      if (std::round(values[static_cast<std::size_t>(leg.variable)]) > 0) taken_.push_back(leg);
    }
  }

  void add_constraint(double least, const Terms& terms, double greatest) {
    relaxation_.add_constraint(least, terms, greatest);
    program_.add_constraint(least, terms, greatest);
  }

  void add_leg(std::size_t from, std::size_t to) {
    const double length = circuit_->is_at_dummy(from, to) ? 0 : circuit_->costs()(from, to);
    if (from == to || length == infinity || length > shape_.max_length) return;
    // Directed legs over symmetric costs must run from the first target to the last, and not the other way as well.
    const TourEnds& ends = circuit_->ends();
    const bool is_required =
        circuit_->is_required(from, to) && (!is_directed() || ends.first == to || ends.last == from);
    const bool may_go_and_return = !is_directed() && (from == circuit_->root() || to == circuit_->root());
    const double least = is_required ? 1 : 0;
    const double greatest = may_go_and_return ? 2 : 1;
    legs_.push_back({from, to, length, add_variable(shape_.weight_of_length * length, least, greatest)});
  }

  /// A node that is visited has one leg out and one in, or two legs if they have no direction.
  void require_degrees() {
    const std::size_t size = circuit_->size();
    const std::size_t first_row_in = is_directed() ? size : 0;
    const double degree = is_directed() ? 1 : 2;
    std::vector<Terms> rows(first_row_in + size);
    for (const Leg& leg : legs_) {
      rows[leg.from].push_back({leg.variable, 1});
      rows[first_row_in + leg.to].push_back({leg.variable, 1});
    }
    for (std::size_t row = 0; row < rows.size(); ++row) {
      rows[row].push_back({static_cast<int>(row % size), -degree});
      add_constraint(0, rows[row], 0);
    }
  }

  [[nodiscard]] SupportGraph support_graph(const std::vector<double>& values) const {
    const std::size_t size = circuit_->size();
    SupportGraph graph{{}, std::span{values}.first(size), circuit_->root()};
    graph.legs.assign(size, std::vector<double>(size));
    for (const Leg& leg : legs_) {
      const double share = values[static_cast<std::size_t>(leg.variable)];
      graph.legs[leg.from][leg.to] += share;
      graph.legs[leg.to][leg.from] += share;
    }
    return graph;
  }

  /// Returns whether it found any.
  bool cut_subtours(const std::vector<double>& values, BudgetMeter& meter) {
    const auto cuts = violated_cuts(support_graph(values), meter);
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
      const auto leg = std::find_if(left.begin(), left.end(), [&](const Leg& one) {
        return one.from == node || (!is_directed() && one.to == node);
      });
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
