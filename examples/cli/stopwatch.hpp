#pragma once

#include <algorithm>
#include <chrono>

#include <kinopath/core/budget.hpp>

namespace cli {

/// It runs from when it is made.
class Stopwatch {
 public:
  [[nodiscard]] double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

  /// What is left of a budget that began then, for a call that does a part of the work. It has no iterations.
  [[nodiscard]] kinopath::Budget rest_of(kinopath::Budget budget) const {
    if (budget.seconds) budget.seconds = std::max(*budget.seconds - seconds(), 0.0);
    budget.iterations.reset();
    return budget;
  }

  [[nodiscard]] bool has_spent(const kinopath::Budget& budget) const {
    return (budget.cancel != nullptr && *budget.cancel) || seconds() >= budget.seconds.value_or(kinopath::infinity);
  }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
};

}  // namespace cli
