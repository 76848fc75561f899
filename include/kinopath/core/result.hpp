#pragma once

#include <array>
#include <cstdint>
#include <iosfwd>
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

/// Writes the enumerator's own name.
template <class Traits>
std::basic_ostream<char, Traits>& operator<<(std::basic_ostream<char, Traits>& stream, Status status) {
  return stream << to_string(status);
}

/// Why a query has no answer.
struct Reason {
  std::string text{};                            ///< One sentence that says what is in the way, and where.
  std::optional<std::array<double, 2>> place{};  ///< The x and y that the sentence names.
};

/// Writes the sentence.
template <class Traits>
std::basic_ostream<char, Traits>& operator<<(std::basic_ostream<char, Traits>& stream, const Reason& reason) {
  return stream << reason.text;
}

/// The work that a call did.
struct Statistics {
  std::int64_t iterations = 0;  ///< In the unit of `Budget::iterations`.
  std::int64_t nodes = 0;       ///< Nodes that the planner made.
  double seconds = 0;
};

namespace detail {

[[noreturn]] inline void refuse_to_answer(Status status, const Reason& reason) {
  std::string message = "the result has no answer: ";
  message += to_string(status);
  if (!reason.text.empty()) message.append(": ").append(reason.text);
  throw std::logic_error{message};
}

}  // namespace detail

/// An answer, or the reason why there is none. It reads like `std::optional`.
template <class Value>
struct Result {
  Status status = Status::no_path;
  std::optional<Value> value{};  ///< Present exactly when `status` is `solved`.
  bool certified = false;        ///< The answer is proved valid. False if its collision checks were only sampled.
  Statistics statistics{};
  Reason reason{};  ///< `plan` gives one with every failure. Other calls may leave it empty.

  /// The metres at the beginning of a path that are not free, because they lead a robot out of an obstacle's margin.
  /// It is 0 unless `plan` was given a `start_tolerance`.
  double escape = 0;

  explicit operator bool() const { return value.has_value(); }

  /// @throws std::logic_error, naming the status, if there is no answer.
  const Value& operator*() const& { return answer(*this); }
  Value operator*() && { return std::move(answer(*this)); }
  const Value* operator->() const { return &answer(*this); }

 private:
  static auto& answer(auto& self) {
    if (!self.value) detail::refuse_to_answer(self.status, self.reason);
    return *self.value;
  }
};

}  // namespace kinopath
