#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <utility>

#include <kinopath/core/error.hpp>
#include <kinopath/core/result.hpp>

namespace kinopath {

/// A report from a call that is still running.
struct Progress {
  std::int64_t iterations = 0;
  double seconds = 0;
  double best_cost = infinity;  ///< Of the best answer so far. Infinite while there is none.
};

/// How long a call may run. It ends at the first limit that it meets, and returns the best answer that it has.
/// With neither limit, it runs for the number of iterations that it states as its default.
/// Only a run that ends by its iterations repeats exactly.
struct Budget {
  std::optional<double> seconds{};
  std::optional<std::int64_t> iterations{};
  const std::atomic<bool>* cancel = nullptr;  ///< Set the flag, from any thread or signal handler, to end the call.
  std::function<void(const Progress&)> progress{};  ///< Called on the caller's thread, ten times a second at most.
};

namespace detail {

inline constexpr std::int64_t unlimited_iterations = std::numeric_limits<std::int64_t>::max();

class Stopwatch {
 public:
  [[nodiscard]] double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
};

/// Spends a budget, which must outlive it: `while (meter.next()) { ... }`. Only the caller's thread may poll it.
///
/// It is the one way to stop. Work that prepares something takes the meter, polls it, and returns early once it is
/// spent. It then stays spent, so each later stage skips itself. Whoever began the work asks `was_spent()` at the end,
/// and if so discards what was built, which is fit only to be destroyed.
class BudgetMeter {
 public:
  /// For a call that takes no budget.
  BudgetMeter() : BudgetMeter{no_budget(), unlimited_iterations} {}

  BudgetMeter(const Budget& budget, std::int64_t default_iterations)
      : budget_{&budget},
        limit_{budget.iterations.value_or(budget.seconds ? unlimited_iterations : default_iterations)} {
    if (budget.seconds && !(*budget.seconds >= 0)) refuse("budget.seconds", "at least 0", *budget.seconds);
    if (limit_ < 0) refuse("budget.iterations", "at least 0", static_cast<double>(limit_));
  }

  /// One that is spent after so many polls, whatever the time. It lets a test stop work at every place where it can.
  [[nodiscard]] static BudgetMeter lasting_polls(std::int64_t polls) {
    BudgetMeter meter;
    meter.polls_left_ = polls;
    return meter;
  }

  /// Starts another iteration, if the budget allows one.
  [[nodiscard]] bool next(double best_cost = infinity) {
    best_cost_ = best_cost;
    if (iterations_ >= limit_ || is_spent()) return false;
    ++iterations_;
    return true;
  }

  /// For iterations so short that reading the clock at each would slow them.
  [[nodiscard]] bool next_quickly() {
    constexpr std::int64_t between_readings = 256;
    if (iterations_ >= limit_ || (iterations_ % between_readings == 0 && is_spent())) return false;
    ++iterations_;
    return true;
  }

  /// Polls: whether the time is up or the call is cancelled. A long iteration asks as it goes.
  [[nodiscard]] bool is_spent() {
    if (!was_spent_) poll();
    return was_spent_;
  }

  /// For a loop whose steps are too short to read the clock at each. It polls at step 0, and then now and again.
  [[nodiscard]] bool is_spent_at(std::size_t step) {
    constexpr std::size_t between_polls = 1024;
    return step % between_polls == 0 ? is_spent() : was_spent_;
  }

  /// Whether a poll has found it spent. If none has, all the work that took this meter ran to its end.
  [[nodiscard]] bool was_spent() const { return was_spent_; }

  [[nodiscard]] std::int64_t left() const { return limit_ - iterations_; }

  /// Counts the iterations of a call that did part of the work.
  void charge(std::int64_t iterations) { iterations_ += iterations; }

  /// What is left of the time, for a call that does part of the work.
  [[nodiscard]] Budget rest(std::optional<std::int64_t> iterations = {}) const {
    Budget part{.iterations = iterations, .cancel = budget_->cancel};
    if (budget_->seconds) part.seconds = std::max(*budget_->seconds - stopwatch_.seconds(), 0.0);
    if (was_spent_) part.seconds = 0;
    if (budget_->progress) {
      part.progress = [this](const Progress& done) {
        budget_->progress({iterations_ + done.iterations, stopwatch_.seconds(), best_cost_});
      };
    }
    return part;
  }

  /// Why `next` refused.
  [[nodiscard]] Status reason() const {
    return was_cancelled_ || is_cancelled() ? Status::cancelled : Status::budget_exhausted;
  }

  [[nodiscard]] Statistics statistics(std::size_t nodes) const {
    return {iterations_, static_cast<std::int64_t>(nodes), stopwatch_.seconds()};
  }

 private:
  static constexpr double report_period = 0.1;  // Seconds.

  [[nodiscard]] static const Budget& no_budget() {
    static const Budget none;
    return none;
  }

  [[nodiscard]] bool is_cancelled() const {
    return budget_->cancel != nullptr && budget_->cancel->load(std::memory_order_relaxed);
  }

  [[gnu::noinline]] void poll() {
    was_cancelled_ = is_cancelled();
    was_spent_ = was_cancelled_ || polls_left_-- == 0;
    if (was_spent_ || (!budget_->seconds && !budget_->progress)) return;
    const double now = stopwatch_.seconds();
    was_spent_ = now >= budget_->seconds.value_or(infinity);
    if (!was_spent_ && budget_->progress && now >= last_report_ + report_period) {
      last_report_ = now;
      budget_->progress({iterations_, now, best_cost_});
    }
  }

  const Budget* budget_;
  std::int64_t limit_;
  std::int64_t iterations_ = 0;
  double best_cost_ = infinity;
  double last_report_ = 0;
  std::int64_t polls_left_ = unlimited_iterations;
  bool was_spent_ = false;
  bool was_cancelled_ = false;
  Stopwatch stopwatch_;
};

/// The argument for work that has no budget. It lasts to the end of the expression that it stands in.
[[nodiscard]] inline BudgetMeter& unlimited_meter(BudgetMeter&& temporary = {}) { return temporary; }

}  // namespace detail
}  // namespace kinopath
