#pragma once

#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

namespace kinopath {

/// How a call ended.
enum class Status : std::uint8_t {
  solved,            ///< There is an answer, and it reaches the goal itself.
  no_path,           ///< It is proved that there is none.
  budget_exhausted,  ///< None was found within the budget. One may exist.
  start_blocked,
  goal_blocked,
  cancelled,  ///< Cancelled before any answer was found.
};

/// The enumerator's own name.
[[nodiscard]] constexpr std::string_view to_string(Status status) {
  switch (status) {
    case Status::solved:
      return "solved";
    case Status::no_path:
      return "no_path";
    case Status::budget_exhausted:
      return "budget_exhausted";
    case Status::start_blocked:
      return "start_blocked";
    case Status::goal_blocked:
      return "goal_blocked";
    case Status::cancelled:
      return "cancelled";
  }
  return "unknown";
}

/// The work that a call did.
struct Statistics {
  std::int64_t iterations = 0;  ///< In the unit of `Budget::iterations`.
  std::int64_t nodes = 0;       ///< Nodes that the planner made.
  double seconds = 0;
};

/// An answer, or the reason why there is none. It reads like `std::optional`.
template <class Value>
struct Result {
  Status status = Status::no_path;
  std::optional<Value> value{};  ///< Present exactly when `status` is `solved`.
  bool certified = false;        ///< The answer is proved valid. False if its collision checks were only sampled.
  Statistics statistics{};

  explicit operator bool() const { return value.has_value(); }

  /// @throws std::logic_error, naming the status, if there is no answer.
  const Value& operator*() const& { return answer(*this); }
  Value operator*() && { return std::move(answer(*this)); }
  const Value* operator->() const { return &answer(*this); }

 private:
  static auto& answer(auto& self) {
    if (!self.value) throw std::logic_error{"the result has no answer: " + std::string{to_string(self.status)}};
    return *self.value;
  }
};

}  // namespace kinopath
