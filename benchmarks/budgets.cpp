#include <atomic>
#include <chrono>
#include <string>
#include <thread>
#include <vector>

#include "../tests/support/budgeted_robots.hpp"
#include "harness.hpp"

namespace {

using support::budgeted::Call;

constexpr double short_budget = 0.02;
constexpr double long_budget = 0.2;

double allowance_for(double seconds) { return std::max(0.005, 0.05 * seconds); }

/// The seconds by which a call outlasts its time, or a flag that is set after that time.
double lateness_of(const Call& call, double seconds, bool is_by_flag) {
  std::atomic is_cancelled = false;
  double due = seconds;
  const kp::detail::Stopwatch stopwatch;
  std::thread timer{[&] {
    if (!is_by_flag) return;
    std::this_thread::sleep_for(std::chrono::duration<double>{seconds});
    due = stopwatch.seconds();
    is_cancelled = true;
  }};
  static_cast<void>(call({.seconds = is_by_flag ? 60 : seconds, .cancel = &is_cancelled}));
  const double end = stopwatch.seconds();
  timer.join();
  return std::max(end - due, 0.0);
}

/// A run that is late is tried twice more, since the system may have stalled it.
double least_lateness_of(const Call& call, double seconds, bool is_by_flag) {
  double least = kp::infinity;
  for (int run = 0; run < 3 && least > allowance_for(seconds); ++run)
    least = std::min(least, lateness_of(call, seconds, is_by_flag));
  return least;
}

}  // namespace

int main() {
  bench::section(
      "Budgets",
      "`scripts/bench budgets`. Each kind of call that takes a `Budget` gets an input that is hard to finish, such "
      "as a million cells or\n50,000 targets. It should return, with its memory freed, within 5 ms or 5% of "
      "its time. A late run is tried twice\nmore, and the best counts. The table has every call that is late. CBC "
      "cannot be stopped while it\nprepares a programme, and a table of values takes time to free.");
  bench::table({"call", "past 20 ms", "past 200 ms", "past a cancel at 20 ms"});
  std::vector<double> worst;
  int late = 0;
  const auto measure = [&](const std::string& name, auto /*answers*/, const Call& call) {
    const double brief = least_lateness_of(call, short_budget, false);
    const double lengthy = least_lateness_of(call, long_budget, false);
    const double cancelled = least_lateness_of(call, short_budget, true);
    worst.push_back(std::max({brief, lengthy, cancelled}));
    if (std::max(brief, cancelled) <= allowance_for(short_budget) && lengthy <= allowance_for(long_budget)) return;
    ++late;
    bench::row({name, bench::time(brief), bench::time(lengthy), bench::time(cancelled)});
  };
  support::budgeted::visit_all(1000, {measure});
  if (late == 0) bench::row({"none", "", "", ""});
  bench::note("Of " + std::to_string(worst.size()) + " calls, " + std::to_string(std::ssize(worst) - late) +
              " are in time. The median of their worst delays is " + bench::time(bench::median(worst)) + ".");
}
