#pragma once

// What the readers say of a file. A message is given in parts and joined in one cold function, since sums of strings
// at each check would take longer to compile than the readers themselves.

#include <algorithm>
#include <array>
#include <charconv>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <initializer_list>
#include <string>
#include <string_view>

#include <kinopath/core/error.hpp>
#include <kinopath/io/detail/encoding.hpp>

namespace kinopath::detail {

/// A user's text in a message, where it stands in quotes and is cut short.
struct Quoted {
  std::string_view text;
};

/// One part of a message. It only refers to its text.
class Phrase {
 public:
  Phrase(const char* text) : text_{text} {}
  Phrase(std::string_view text) : text_{text} {}
  Phrase(const std::string& text) : text_{text} {}
  Phrase(Quoted quoted) : kind_{Kind::quoted}, text_{quoted.text} {}
  Phrase(std::integral auto count) : kind_{Kind::count}, count_{static_cast<std::int64_t>(count)} {}

  [[gnu::cold]] void append_to(std::string& message) const {
    if (kind_ == Kind::text) {
      message.append(text_);
    } else if (kind_ == Kind::count) {
      std::array<char, 24> digits{};
      const char* end = std::to_chars(digits.data(), digits.data() + digits.size(), count_).ptr;
      message.append(std::string_view{digits.data(), end});
    } else {
      std::size_t shown = std::min(text_.size(), most_quoted_bytes);
      while (shown > 0 && shown < text_.size() && is_continuation(byte_at(text_, shown))) --shown;
      message.append("'").append(text_.substr(0, shown)).append(shown < text_.size() ? "...'" : "'");
    }
  }

 private:
  static constexpr std::size_t most_quoted_bytes = 40;  // Enough to find the place, and a message still fits a line.

  enum class Kind : std::uint8_t { text, quoted, count };

  Kind kind_ = Kind::text;
  std::string_view text_;
  std::int64_t count_ = 0;
};

/// The parts in a row, fit for a terminal.
[[nodiscard, gnu::cold]] inline std::string joined(std::initializer_list<Phrase> parts) {
  std::string message;
  for (const Phrase& part : parts) part.append_to(message);
  return printable(message);
}

[[nodiscard]] inline std::string in_quotes(std::string_view text) { return joined({Quoted{text}}); }

/// Lines count from 1. With 0, the message is about the whole file.
[[nodiscard, gnu::cold]] inline std::string message_about(const std::filesystem::path& file, std::size_t line,
                                                          std::initializer_list<Phrase> cause) {
  if (line == 0) return joined({file.string(), ": ", joined(cause)});
  return joined({file.string(), ":", line, ": ", joined(cause)});
}

[[noreturn, gnu::cold]] inline void throw_about(const std::filesystem::path& file, std::size_t line,
                                                std::initializer_list<Phrase> cause) {
  throw InputError{message_about(file, line, cause)};
}

[[noreturn]] void refuse_file(const std::filesystem::path& file, const auto&... cause) {
  throw_about(file, 0, {cause...});
}

[[noreturn]] void refuse_line(const std::filesystem::path& file, std::size_t line, const auto&... cause) {
  throw_about(file, line, {cause...});
}

/// The number of the line on which `text` ends.
[[nodiscard, gnu::noinline]] inline std::size_t last_line_of(std::string_view text) {
  std::size_t line = 1;
  for (std::size_t at = text.find('\n'); at != std::string_view::npos; at = text.find('\n', at + 1)) ++line;
  return line;
}

}  // namespace kinopath::detail
