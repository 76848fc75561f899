#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <exception>
#include <system_error>
#include <thread>
#include <vector>

#include <kinopath/core/budget.hpp>
#include <kinopath/core/error.hpp>

namespace kinopath::detail {

inline void require_threads(int threads) {
  if (threads < 1) refuse("threads", "at least 1", threads);
}

/// A reference to something that takes an index, so that threads are compiled once and not for each kind of task.
class TaskReference {
 public:
  template <class Task>
  explicit TaskReference(const Task* task)
      : task_{task}, call_{[](const void* own, std::size_t i) { (*static_cast<const Task*>(own))(i); }} {}

  void operator()(std::size_t i) const { call_(task_, i); }

 private:
  const void* task_;
  void (*call_)(const void*, std::size_t);
};

template <class = void>
void share_among_threads(std::size_t count, int threads, BudgetMeter& meter, TaskReference task) {
  std::atomic<std::size_t> next = 0;
  std::atomic<bool> failed = false;
  std::exception_ptr failure;
  const auto work = [&](BudgetMeter* polled) {
    try {
      for (std::size_t i = next++; i < count && !failed; i = next++) {
        if (polled != nullptr && polled->is_spent()) {
          next = count;
          return;
        }
        task(i);
      }
    } catch (...) {
      if (!failed.exchange(true)) failure = std::current_exception();
    }
  };

  std::vector<std::thread> helpers;
  const std::size_t workers = std::min(count, static_cast<std::size_t>(threads));
  helpers.reserve(workers);
  while (helpers.size() + 1 < workers) {
    try {
      helpers.emplace_back([&work] { work(nullptr); });
    } catch (const std::system_error&) {
      break;  // The system has no more threads to give: those that started do all the work.
    }
  }
  work(&meter);
  for (auto& helper : helpers) helper.join();
  if (failure) std::rethrow_exception(failure);
}

/// Calls `task(i)` for every `i` below `count`, in any order, on up to `threads` threads with the caller's among them.
/// Once the meter is spent, the tasks not yet begun are dropped. So they are if tasks throw, and one of the exceptions
/// then reaches the caller.
template <class Task>
void parallel_for(std::size_t count, int threads, BudgetMeter& meter, const Task& task) {
  require_threads(threads);
  share_among_threads(count, threads, meter, TaskReference{&task});
}

template <class Task>
void parallel_for(std::size_t count, int threads, const Task& task) {
  parallel_for(count, threads, unlimited_meter(), task);
}

}  // namespace kinopath::detail
