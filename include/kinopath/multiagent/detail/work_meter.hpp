#pragma once

// How the solvers stop: each loop polls this meter, and returns at once when it refuses.
//
// From then on it always refuses, and `was_cut_short()` holds. So a search that comes back with nothing has shown that
// there is nothing only if the meter was not cut short.

#include <cstdint>
#include <utility>

#include <kinopath/core/budget.hpp>

namespace kinopath::detail::mapf {

/// A `BudgetMeter` that remembers a refusal, and counts work that is smaller than an iteration.
class WorkMeter {
  Budget budget_;

 public:
  WorkMeter(Budget budget, std::int64_t default_iterations)
      : budget_{std::move(budget)}, meter{budget_, default_iterations} {}
  WorkMeter(const WorkMeter&) = delete;
  WorkMeter& operator=(const WorkMeter&) = delete;

  /// Starts another iteration, if the budget allows one.
  [[nodiscard]] bool next_iteration() {
    was_cut_short_ = was_cut_short_ || !meter.next(best_cost);
    return !was_cut_short_;
  }

  /// Counts a small piece of work, and says whether to go on. Only now and then does it read the clock.
  [[nodiscard]] bool next_work() {
    constexpr std::uint64_t between_readings = 1024;
    if (++work % between_readings == 0) return !is_spent();
    return !was_cut_short_;
  }

  /// Reads the clock.
  [[nodiscard]] bool is_spent() {
    was_cut_short_ = was_cut_short_ || meter.is_spent();
    return was_cut_short_;
  }

  [[nodiscard]] bool was_cut_short() const { return was_cut_short_; }

  /// Ends the search as its budget would, at a limit of another kind, such as memory.
  void cut_short() { was_cut_short_ = true; }

  /// Ends the search so much sooner, for what must be done after it.
  void set_aside(double seconds) {
    if (budget_.seconds) *budget_.seconds -= seconds;
  }

  BudgetMeter meter;
  double best_cost = infinity;
  std::uint64_t work = 0;  ///< A clock that is the same in every run.

 private:
  bool was_cut_short_ = false;
};

}  // namespace kinopath::detail::mapf
