#pragma once

// The one way in for every text format. Nothing here depends on the process's locale.

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstddef>
#include <filesystem>
#include <initializer_list>
#include <locale>
#include <optional>
#include <sstream>
#include <string>
#include <string_view>

#include <kinopath/io/detail/encoding.hpp>
#include <kinopath/io/detail/files.hpp>

namespace kinopath::detail {

[[nodiscard]] constexpr bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }
[[nodiscard]] constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }

[[nodiscard, gnu::noinline]] constexpr std::string_view trimmed(std::string_view text) {
  constexpr std::string_view no_break_space = "\xC2\xA0";
  while (!text.empty() && (is_space(text.front()) || text.starts_with(no_break_space))) {
    text.remove_prefix(is_space(text.front()) ? 1 : 2);
  }
  while (!text.empty() && (is_space(text.back()) || text.ends_with(no_break_space))) {
    text.remove_suffix(is_space(text.back()) ? 1 : 2);
  }
  return text;
}

[[nodiscard]] constexpr char lower_case(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

[[nodiscard]] inline std::string lower_case(std::string_view text) {
  std::string lower{text};
  for (char& c : lower) c = lower_case(c);
  return lower;
}

/// Whether they are equal but for letter case.
[[nodiscard, gnu::noinline]] inline bool is_same_word(std::string_view a, std::string_view b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [](char x, char y) { return lower_case(x) == lower_case(y); });
}

[[nodiscard]] inline bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::any_of(words.begin(), words.end(), [&](std::string_view other) { return is_same_word(word, other); });
}

/// The finite number that the whole of `text` spells, with a decimal point.
[[nodiscard, gnu::noinline]] inline std::optional<double> parse_number(std::string_view text) {
  constexpr std::string_view typeset_minus = "\xE2\x88\x92";
  const bool is_negative = text.starts_with('-') || text.starts_with(typeset_minus);
  if (text.starts_with(typeset_minus)) {
    text.remove_prefix(typeset_minus.size());
  } else if (text.starts_with('-') || text.starts_with('+')) {
    text.remove_prefix(1);
  }
  if (text.empty() || !(is_digit(text.front()) || text.front() == '.')) return std::nullopt;
  double value = 0;
#if defined(__cpp_lib_to_chars)
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size()) return std::nullopt;
#else
  std::istringstream stream{std::string{text}};
  stream.imbue(std::locale::classic());
  if (text.find_first_of("xX") != text.npos || !(stream >> value) || !stream.eof()) return std::nullopt;
#endif
  return is_negative ? -value : value;
}

/// A text file, decoded, and the name by which messages call it.
class TextFile {
 public:
  explicit TextFile(const std::filesystem::path& file, std::size_t max_bytes = max_text_bytes)
      : TextFile{file, read_file(file, max_bytes)} {}

  [[gnu::cold]] TextFile(const std::filesystem::path& name, std::string_view bytes)
      : name_{name}, text_{decode_text(bytes)} {
    if (bytes.starts_with("PK\3\4")) refuse("is a workbook or a ZIP archive: save it as text, such as CSV");
    if (const std::size_t zero = text_.find('\0'); zero != std::string::npos)
      refuse_at({&text_[zero], 1}, "is not text in UTF-8, UTF-16 or Latin-1: it has a zero or half a character");
    if (last_line_of(trimmed(text_)) > max_lines) refuse("has more than the limit of ", max_lines, " lines");
  }

  [[nodiscard]] const std::filesystem::path& name() const { return name_; }
  [[nodiscard]] const std::string& text() const { return text_; }

  [[noreturn]] void refuse(const auto&... cause) const { refuse_file(name_, cause...); }

  /// Names the line that holds `place`, which must be a view into `text()`.
  [[noreturn]] void refuse_at(std::string_view place, const auto&... cause) const {
    refuse_line(name_, last_line_of({text_.data(), place.data()}), cause...);
  }

 private:
  std::filesystem::path name_;
  std::string text_;
};

}  // namespace kinopath::detail
