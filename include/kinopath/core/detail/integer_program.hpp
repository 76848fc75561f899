#pragma once

// The one door to COIN-OR CBC. Only the headers of `kinopath::milp` include it.

#include <cmath>
#include <cstddef>
#include <memory>
#include <mutex>
#include <vector>

#include <coin/Cbc_C_Interface.h>

#include <kinopath/core/budget.hpp>

namespace kinopath::detail {

/// Minimises a linear cost under linear constraints, with some variables whole.
class IntegerProgram {
 public:
  struct Term {
    int variable;
    double weight;
  };

  struct Solution {
    std::vector<double> values;  ///< Empty if none was found.
    bool is_proved;              ///< The values are optimal, or if there are none, none exist.
  };

  /// Returns its number.
  int add_variable(double cost, double least = 0, double greatest = 1, bool is_whole = true) {
    columns_.push_back({cost, least, greatest, is_whole, {}});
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

  /// It may be called again with more constraints. CBC keeps to the time only roughly, and cannot be cancelled.
  [[nodiscard]] Solution solve(const Budget& budget) const {
    static std::mutex solver_is_not_reentrant;
    const std::scoped_lock lock{solver_is_not_reentrant};
    const std::unique_ptr<Cbc_Model, decltype(&Cbc_deleteModel)> model{Cbc_newModel(), &Cbc_deleteModel};
    load(model.get());
    Cbc_setLogLevel(model.get(), 0);
    if (budget.seconds) Cbc_setMaximumSeconds(model.get(), *budget.seconds);
    Cbc_solve(model.get());
    const bool is_optimal = Cbc_isProvenOptimal(model.get()) != 0;
    const double* values = is_optimal ? Cbc_getColSolution(model.get()) : Cbc_bestSolution(model.get());
    if (values == nullptr)
      return {{}, Cbc_isProvenInfeasible(model.get()) != 0 && Cbc_isSecondsLimitReached(model.get()) == 0};
    return {{values, values + columns_.size()}, is_optimal};
  }

 private:
  struct Column {
    double cost;
    double least;
    double greatest;
    bool is_whole;
    std::vector<Term> rows;
  };

  void load(Cbc_Model* model) const {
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
    Cbc_loadProblem(model, static_cast<int>(columns_.size()), static_cast<int>(row_least_.size()), starts.data(),
                    rows.data(), weights.data(), least.data(), greatest.data(), costs.data(), row_least_.data(),
                    row_greatest_.data());
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      if (columns_[i].is_whole) Cbc_setInteger(model, static_cast<int>(i));
    }
  }

  std::vector<Column> columns_;
  std::vector<double> row_least_;
  std::vector<double> row_greatest_;
};

}  // namespace kinopath::detail
