#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <exception>
#include <system_error>
#include <thread>
#include <vector>

#include <kinopath/core/error.hpp>

namespace kinopath::detail {

inline void require_threads(int threads) {
  if (threads < 1) refuse("threads", "at least 1", threads);
}

/// Calls `task(i)` for every `i` below `count`, in any order, on up to `threads` threads with the caller's among them.
/// If tasks throw, those not yet begun are dropped, and one of the exceptions reaches the caller.
template <class Task>
void parallel_for(std::size_t count, int threads, const Task& task) {
  require_threads(threads);
  std::atomic<std::size_t> next = 0;
  std::atomic<bool> failed = false;
  std::exception_ptr failure;
  const auto work = [&] {
    try {
      for (std::size_t i = next++; i < count && !failed; i = next++) task(i);
    } catch (...) {
      if (!failed.exchange(true)) failure = std::current_exception();
    }
  };

  std::vector<std::thread> helpers;
  const std::size_t workers = std::min(count, static_cast<std::size_t>(threads));
  helpers.reserve(workers);
  while (helpers.size() + 1 < workers) {
    try {
      helpers.emplace_back(work);
    } catch (const std::system_error&) {
      break;  // The system has no more threads to give: those that started do all the work.
    }
  }
  work();
  for (auto& helper : helpers) helper.join();
  if (failure) std::rethrow_exception(failure);
}

}  // namespace kinopath::detail
