#pragma once

// Timing, peak memory, and Markdown output.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <iomanip>
#include <iostream>
#include <numeric>
#include <sstream>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <vector>

#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <kinopath/core.hpp>

namespace kp = kinopath;

namespace bench {

/// Keeps the compiler from dropping the work that made a value.
template <class Value>
void keep(const Value& value) {
  asm volatile("" : : "r"(&value) : "memory");
}

/// The least time of several runs.
template <class Work>
double seconds_of(const Work& work, int runs = 1) {
  double least = kp::infinity;
  for (int run = 0; run < runs; ++run) {
    const kp::detail::Stopwatch stopwatch;
    work();
    least = std::min(least, stopwatch.seconds());
  }
  return least;
}

template <class Value>
struct Isolated {
  Value value;
  double megabytes;
};

/// Does the work in a child process, so that the peak memory is its own.
template <class Work, class Value = std::invoke_result_t<Work>>
Isolated<Value> isolated(const Work& work) {
  static_assert(std::is_trivially_copyable_v<Value>);
  std::cout.flush();
  void* shared = mmap(nullptr, sizeof(Value), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (shared == MAP_FAILED) throw std::runtime_error{"no shared memory"};
  const pid_t child = fork();
  if (child == 0) {
    const Value value = work();
    std::memcpy(shared, &value, sizeof value);
    _exit(0);
  }
  int status = 0;
  rusage usage{};
  if (wait4(child, &status, 0, &usage) < 0 || status != 0) throw std::runtime_error{"a measurement failed"};
  const Value value = *static_cast<const Value*>(shared);
  munmap(shared, sizeof(Value));
  return {value, static_cast<double>(usage.ru_maxrss) * 1024 / 1e6};
}

/// What has been allocated and not yet freed.
inline double bytes_in_use() { return static_cast<double>(mallinfo2().uordblks + mallinfo2().hblkhd); }

/// The value below which a share of them lie.
inline double quantile(std::vector<double> values, double share) {
  std::ranges::sort(values);
  const double place = share * static_cast<double>(values.size() - 1);
  const auto below = static_cast<std::size_t>(place);
  return std::lerp(values[below], values[std::min(below + 1, values.size() - 1)], place - std::floor(place));
}

inline double median(const std::vector<double>& values) { return quantile(values, 0.5); }

/// One side's seconds for each query of a task. It has a fixed size, so that `isolated` can return it.
class QueryTimes {
 public:
  void add(double seconds) { seconds_.at(count_++) = seconds; }

  /// Adds the median of some runs of one query.
  template <class Work>
  void add_runs(int runs, const Work& work) {
    std::vector<double> seconds(static_cast<std::size_t>(runs));
    for (double& run : seconds) run = seconds_of(work);
    add(bench::median(seconds));
  }

  [[nodiscard]] std::vector<double> all() const { return {seconds_.data(), seconds_.data() + count_}; }
  [[nodiscard]] double median() const { return bench::median(all()); }

 private:
  std::array<double, 256> seconds_{};
  std::size_t count_ = 0;
};

inline double mean(const std::vector<double>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

/// To so many significant digits, or to the unit if it has more before the point.
inline std::string figure(double value, int digits = 3) {
  const int before =
      value == 0 || !std::isfinite(value) ? digits : static_cast<int>(std::floor(std::log10(std::abs(value)))) + 1;
  return (std::ostringstream{} << std::fixed << std::setprecision(std::max(digits - before, 0)) << value).str();
}

inline std::string time(double seconds) {
  if (seconds < 1e-6) return figure(seconds * 1e9) + " ns";
  if (seconds < 1e-3) return figure(seconds * 1e6) + " µs";
  return seconds < 1 ? figure(seconds * 1e3) + " ms" : figure(seconds) + " s";
}

inline std::string memory(double megabytes) { return figure(megabytes) + " MB"; }

/// The median over the queries of the peer's time over ours, and the quartiles. In a column headed "ratio", it goes
/// into the page's overview of the peers.
inline std::string ratio(const QueryTimes& peer, const QueryTimes& ours) {
  std::vector<double> ratios = peer.all();
  const std::vector<double> divisors = ours.all();
  for (std::size_t i = 0; i < ratios.size(); ++i) ratios[i] /= divisors.at(i);
  return "**" + figure(median(ratios)) + "** (" + figure(quantile(ratios, 0.25), 2) + " to " +
         figure(quantile(ratios, 0.75), 2) + ")";
}

inline void section(const std::string& title, const std::string& method) {
  std::cout << "\n## " << title << "\n\n" << method << '\n';
}

inline void note(const std::string& text) { std::cout << '\n' << text << '\n'; }

inline void row(const std::vector<std::string>& cells) {
  for (const std::string& cell : cells) std::cout << "| " << cell << ' ';
  std::cout << "|\n" << std::flush;
}

inline void table(const std::vector<std::string>& columns) {
  std::cout << '\n';
  row(columns);
  row(std::vector<std::string>(columns.size(), "---"));
}

/// A file among the published data. If it is absent, the program says so and ends.
inline std::filesystem::path data(const std::string& name) {
  auto file = std::filesystem::path{KINOPATH_DATA_DIR} / name;
  if (std::filesystem::exists(file)) return file;
  note("The rest is skipped: `KINOPATH_DATA_DIR` has no `" + name + "`.");
  std::exit(0);
}

}  // namespace bench
