#pragma once

// The one door to COIN-OR CBC. Only the headers of `kinopath::milp` include it.

#include <array>
#include <chrono>
#include <cstddef>
#include <mutex>
#include <vector>

// pkg-config names the folder that holds these, wherever that is. Without its flags, Debian has them in coin/.
#if __has_include(<CbcModel.hpp>)
#include <CbcEventHandler.hpp>
#include <CbcModel.hpp>
#include <CbcSolver.hpp>
#include <ClpEventHandler.hpp>
#include <OsiClpSolverInterface.hpp>
#else
#include <coin/CbcEventHandler.hpp>
#include <coin/CbcModel.hpp>
#include <coin/CbcSolver.hpp>
#include <coin/ClpEventHandler.hpp>
#include <coin/OsiClpSolverInterface.hpp>
#endif

#include <kinopath/core/budget.hpp>

namespace kinopath::detail {

/// Ends the simplex method at a pivot once a budget is spent. Every linear programme within CBC takes a copy.
class StopBetweenPivots : public ClpEventHandler {
 public:
  explicit StopBetweenPivots(BudgetMeter& meter) : meter_{&meter} {}
  int event(Event kind) override {
    constexpr int stop = 0;
    constexpr int carry_on = -1;
    return kind == endOfIteration && meter_->is_spent() ? stop : carry_on;
  }
  [[nodiscard]] ClpEventHandler* clone() const override { return new StopBetweenPivots{*this}; }

 private:
  BudgetMeter* meter_;
};

/// The same for the branching.
class StopBetweenBranches : public CbcEventHandler {
 public:
  explicit StopBetweenBranches(BudgetMeter& meter) : meter_{&meter} {}
  using CbcEventHandler::event;
  CbcAction event(CbcEvent /*kind*/) override {
    if (!meter_->is_spent()) return noAction;
    model_->setMaximumSeconds(0);  // Its heuristics and cuts heed only this.
    return stop;
  }
  [[nodiscard]] CbcEventHandler* clone() const override { return new StopBetweenBranches{*this}; }

 private:
  BudgetMeter* meter_;
};

/// Minimises a linear cost under linear constraints, with some variables whole.
class IntegerProgram {
 public:
  struct Term {
    int variable;
    double weight;
  };

  /// Optimal values, or none. Then, if it is proved, there are none.
  struct Solution {
    std::vector<double> values{};
    bool is_proved = false;
  };

  /// An integer one, which by default is binary. Returns its number.
  int add_variable(double cost, double least = 0, double greatest = 1) {
    columns_.push_back({.cost = cost, .least = least, .greatest = greatest, .is_whole = true, .rows = {}});
    has_integers_ = true;
    return static_cast<int>(columns_.size()) - 1;
  }

  /// A continuous one. Returns its number.
  int add_real_variable(double cost, double least, double greatest) {
    columns_.push_back({.cost = cost, .least = least, .greatest = greatest, .is_whole = false, .rows = {}});
    return static_cast<int>(columns_.size()) - 1;
  }

  /// Either bound may be infinite. No variable may appear twice.
  void add_constraint(double least, const std::vector<Term>& terms, double greatest) {
    for (const auto& [variable, weight] : terms) {
      columns_.at(static_cast<std::size_t>(variable)).rows.push_back({static_cast<int>(row_least_.size()), weight});
    }
    row_least_.push_back(least);
    row_greatest_.push_back(greatest);
  }

  /// It may be called again with more constraints. Once stopped, CBC takes programmes that it has not finished for
  /// impossible ones, so nothing that it then says is believed.
  [[nodiscard]] Solution solve(BudgetMeter& meter) const {
    static std::timed_mutex solver_is_not_reentrant;
    std::unique_lock lock{solver_is_not_reentrant, std::defer_lock};
    do {
      if (meter.is_spent()) return {};
    } while (!lock.try_lock_for(std::chrono::milliseconds{1}));

    OsiClpSolverInterface program;
    load(program);
    const StopBetweenPivots handler{meter};
    program.getModelPtr()->passInEventHandler(&handler);
    Solution solution = has_integers_ ? branch_and_cut(program, meter) : solve_linear(program);
    if (meter.is_spent()) return {};
    return solution;
  }

 private:
  struct Column {
    double cost;
    double least;
    double greatest;
    bool is_whole;
    std::vector<Term> rows;
  };

  [[nodiscard]] Solution solve_linear(OsiClpSolverInterface& program) const {
    program.initialSolve();
    if (!program.isProvenOptimal()) return {{}, program.isProvenPrimalInfeasible()};
    return {{program.getColSolution(), program.getColSolution() + columns_.size()}, true};
  }

  [[nodiscard]] Solution branch_and_cut(const OsiClpSolverInterface& program, BudgetMeter& meter) const {
    CbcModel model{program};
    CbcSolverUsefulData settings;
    CbcMain0(model, settings);
    const StopBetweenBranches handler{meter};
    model.passInEventHandler(&handler);
    model.setLogLevel(0);
    std::array words{"cbc", "-log", "0", "-solve", "-quit"};
    CbcMain1(static_cast<int>(words.size()), words.data(), model, [](CbcModel*, int) { return 0; }, settings);
    if (!model.isProvenOptimal()) return {{}, model.isProvenInfeasible()};
    return {{model.getColSolution(), model.getColSolution() + columns_.size()}, true};
  }

  void load(OsiClpSolverInterface& program) const {
    std::vector<CoinBigIndex> starts{0};
    std::vector<int> rows;
    std::vector<double> weights;
    std::vector<double> costs;
    std::vector<double> least;
    std::vector<double> greatest;
    for (const Column& column : columns_) {
      for (const auto& [row, weight] : column.rows) {
        rows.push_back(row);
        weights.push_back(weight);
      }
      starts.push_back(static_cast<CoinBigIndex>(rows.size()));
      costs.push_back(column.cost);
      least.push_back(column.least);
      greatest.push_back(column.greatest);
    }
    program.messageHandler()->setLogLevel(0);
    program.loadProblem(static_cast<int>(columns_.size()), static_cast<int>(row_least_.size()), starts.data(),
                        rows.data(), weights.data(), least.data(), greatest.data(), costs.data(), row_least_.data(),
                        row_greatest_.data());
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      if (columns_[i].is_whole) program.setInteger(static_cast<int>(i));
    }
  }

  bool has_integers_ = false;
  std::vector<Column> columns_;
  std::vector<double> row_least_;
  std::vector<double> row_greatest_;
};

}  // namespace kinopath::detail
