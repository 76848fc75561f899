#pragma once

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

/// One run of simulated annealing (Kirkpatrick and others, 1983), from hot to cold. It is made shorter if the budget
/// is. It heeds the clock only where iterations are unlimited, so that a run which ends by them repeats.
class AnnealingSchedule {
 public:
  /// The meter must outlive it. The run may take `share` of the time that is left.
  AnnealingSchedule(BudgetMeter& meter, Temperatures temperatures, double iterations, double share = 1)
      : meter_{&meter},
        hot_{temperatures.first},
        cold_{temperatures.last},
        iterations_{std::min(iterations, static_cast<double>(meter.left()))} {
    if (meter.left() > unlimited_iterations / 2) seconds_ = share * meter.rest().seconds.value_or(infinity);
  }

  /// Starts another iteration, unless the run is over.
  [[nodiscard]] bool next(double best_cost) {
    if (done_ % 16 == 0) {
      const double progress = std::max(static_cast<double>(done_) / iterations_, stopwatch_.seconds() / seconds_);
      if (!(progress < 1)) return false;
      temperature_ = hot_ * std::pow(cold_ / hot_, progress);
    }
    ++done_;
    return meter_->next(best_cost);
  }

  /// Whether to take a change for the worse by `loss`. Temperatures are in units of `scale`.
  [[nodiscard]] bool accepts(double loss, double scale, Random& random) const {
    return loss <= 0 || loss < -temperature_ * scale * std::log(1 - random.uniform());
  }

 private:
  BudgetMeter* meter_;
  double hot_;
  double cold_;
  double iterations_;
  double seconds_ = infinity;
  double temperature_ = 0;
  std::int64_t done_ = 0;
  Stopwatch stopwatch_;
};

}  // namespace kinopath::detail
