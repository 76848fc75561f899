#pragma once

#include <array>
#include <charconv>
#include <cmath>
#include <cstddef>
#include <limits>
#include <stdexcept>
#include <string>
#include <string_view>

#if defined(__FAST_MATH__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
#error "kinopath's collision proofs and input checks need IEEE arithmetic: compile its users without -ffast-math"
#endif

namespace kinopath {

/// Stands for no limit, and for the cost of what cannot be reached.
inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// A mistake in what the caller gave. The message names the argument, or the file and line, and the cause.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

namespace detail {

/// The shortest text that reads back as `value`, whatever the locale.
[[nodiscard, gnu::noinline]] inline std::string to_text(double value) {
  std::array<char, 32> text{};
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value).ptr};
}

[[noreturn, gnu::cold, gnu::noinline]] inline void refuse(std::string_view name, std::string_view rule, double value) {
  throw InputError{std::string{name} + " must be " + std::string{rule} + ", but is " + to_text(value)};
}

inline double require_finite(double value, std::string_view name) {
  if (!std::isfinite(value)) refuse(name, "finite", value);
  return value;
}

inline double require_positive(double value, std::string_view name) {
  if (!(value > 0 && value < infinity)) refuse(name, "positive and finite", value);
  return value;
}

inline double require_non_negative(double value, std::string_view name) {
  if (!(value >= 0 && value < infinity)) refuse(name, "finite and not negative", value);
  return value;
}

/// For a limit, which infinity lifts.
inline double require_limit(double value, std::string_view name) {
  if (!(value > 0)) refuse(name, "positive", value);
  return value;
}

[[noreturn, gnu::cold, gnu::noinline]] inline void refuse_size(std::size_t size, std::size_t expected,
                                                               std::string_view name) {
  throw InputError{std::string{name} + " must have " + std::to_string(expected) + " values, but has " +
                   std::to_string(size)};
}

inline void require_size(std::size_t size, std::size_t expected, std::string_view name) {
  if (size != expected) refuse_size(size, expected, name);
}

}  // namespace detail
}  // namespace kinopath
