#pragma once

// Simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983): a change for the worse is taken with a probability that
// falls with the temperature, and the temperature falls geometrically.
//
// A run here always ends cold: one that the budget would cut short cools faster instead. It heeds the clock only where
// iterations are unlimited, so that a run which ends by them repeats.

#include <algorithm>
#include <cmath>
#include <cstdint>

#include <kinopath/core/budget.hpp>
#include <kinopath/core/random.hpp>

namespace kinopath::detail {

/// Those at which a run of annealing starts and ends.
struct Temperatures {
  double first;
  double last;
};

/// One run, from hot to cold.
class AnnealingSchedule {
 public:
  /// The meter must outlive it. The run may take `share_of_time` of what is left.
  AnnealingSchedule(BudgetMeter& meter, Temperatures temperatures, double iterations, double share_of_time = 1)
      : meter_{&meter},
        temperatures_{temperatures},
        iterations_{std::min(iterations, static_cast<double>(meter.left()))} {
    const bool ends_by_clock = meter.left() > unlimited_iterations / 2;
    if (ends_by_clock) seconds_ = share_of_time * meter.rest().seconds.value_or(infinity);
  }

  /// Starts another iteration, unless the run is over.
  [[nodiscard]] bool next(double best_cost) {
    if (done_ % iterations_per_temperature == 0) {
      const double progress = std::max(static_cast<double>(done_) / iterations_, stopwatch_.seconds() / seconds_);
      if (!(progress < 1)) return false;
      temperature_ = temperatures_.first * std::pow(temperatures_.last / temperatures_.first, progress);
    }
    ++done_;
    return meter_->next(best_cost);
  }

  /// The Metropolis criterion: whether to take a change that adds `loss`. Temperatures are in units of `scale`.
  [[nodiscard]] bool accepts(double loss, double scale, Random& random) const {
    return loss <= 0 || loss < -temperature_ * scale * std::log(1 - random.uniform());
  }

 private:
  static constexpr std::int64_t iterations_per_temperature = 16;  // A power and the clock cost as much as a move.

  BudgetMeter* meter_;
  Temperatures temperatures_;
  double iterations_;
  double seconds_ = infinity;
  double temperature_ = 0;
  std::int64_t done_ = 0;
  Stopwatch stopwatch_;
};

}  // namespace kinopath::detail
