#pragma once

// Preparing a map is the work of constructors, which take no budget. Where a call that has one must prepare, it runs
// them in `unless_spent`, and their long loops give it the chance to abandon them.

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include <kinopath/core/budget.hpp>

namespace kinopath::detail {

/// While it lasts, the checkpoints of this thread answer to a meter, or to none.
class Watch {
 public:
  struct Spent {};

  explicit Watch(BudgetMeter* meter) : outer_{std::exchange(current(), meter)} {}
  Watch(const Watch&) = delete;
  Watch& operator=(const Watch&) = delete;
  ~Watch() { current() = outer_; }

  [[nodiscard]] static BudgetMeter*& current() {
    thread_local BudgetMeter* meter = nullptr;
    return meter;
  }

  static void ask(BudgetMeter& meter) {
    const Watch pause{nullptr};  // A report of progress runs the user's code, which may prepare maps of its own.
    if (meter.is_spent()) throw Spent{};
  }

 private:
  BudgetMeter* outer_;
};

/// Does nothing outside `unless_spent`.
inline void checkpoint() {
  if (Watch::current() != nullptr) Watch::ask(*Watch::current());
}

/// For a loop whose steps are too short to read the clock at each.
inline void checkpoint(std::size_t step) {
  if (step % 1024 == 0) checkpoint();
}

/// Whether `prepare()` ran to its end. It must leave nothing half done if a checkpoint throws.
template <class Prepare>
[[nodiscard]] bool unless_spent(BudgetMeter& meter, const Prepare& prepare) {
  const Watch watch{&meter};
  try {
    prepare();
    return true;
  } catch (const Watch::Spent&) {
    return false;
  }
}

/// `count` copies of a value, with checkpoints: the first touch of a large map's memory takes many milliseconds.
template <class Value>
[[nodiscard]] std::vector<Value> filled(std::size_t count, const Value& value = {}) {
  std::vector<Value> values;
  values.reserve(count);
  while (values.size() < count) {
    checkpoint();
    values.resize(std::min(count, values.size() + 65536), value);
  }
  return values;
}

}  // namespace kinopath::detail
