#pragma once

// The one way in for every text format. Nothing here depends on the process's locale.

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstddef>
#include <filesystem>
#include <locale>
#include <optional>
#include <sstream>
#include <string>
#include <string_view>
#include <utility>

#include <kinopath/io/detail/encoding.hpp>
#include <kinopath/io/detail/files.hpp>

namespace kinopath::detail {

[[nodiscard]] constexpr bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }
[[nodiscard]] constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }

[[nodiscard]] constexpr std::string_view trimmed(std::string_view text) {
  constexpr std::string_view no_break_space = "\xC2\xA0";
  while (!text.empty() && (is_space(text.front()) || text.starts_with(no_break_space))) {
    text.remove_prefix(is_space(text.front()) ? 1 : 2);
  }
  while (!text.empty() && (is_space(text.back()) || text.ends_with(no_break_space))) {
    text.remove_suffix(is_space(text.back()) ? 1 : 2);
  }
  return text;
}

[[nodiscard]] inline std::string lower_case(std::string_view text) {
  std::string lower{text};
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return lower;
}

/// A user's text for a message: in quotes, cut short, and with no control characters.
[[nodiscard]] inline std::string in_quotes(std::string_view text) {
  constexpr std::size_t longest = 40;
  std::string shown = from_utf8_or_latin1(std::string{text.substr(0, longest)});
  std::ranges::replace_if(shown, [](char c) { return static_cast<unsigned char>(c) < ' '; }, ' ');
  return '\'' + shown + (text.size() > longest ? "...'" : "'");
}

/// The finite number that the whole of `text` spells, with a decimal point.
[[nodiscard]] inline std::optional<double> parse_number(std::string_view text) {
  constexpr std::string_view typeset_minus = "\xE2\x88\x92";
  const bool is_negative = text.starts_with('-') || text.starts_with(typeset_minus);
  text.remove_prefix(text.starts_with(typeset_minus) ? 3 : is_negative || text.starts_with('+') ? 1 : 0);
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

/// The same with a decimal point or a decimal comma.
[[nodiscard]] inline std::optional<double> parse_any_decimal(std::string_view text) {
  if (text.find(',') == std::string_view::npos) return parse_number(text);
  std::string with_point{text};
  std::ranges::replace(with_point, ',', '.');
  return parse_number(with_point);
}

/// A text file, decoded, and the name by which messages call it.
class TextFile {
 public:
  explicit TextFile(const std::filesystem::path& file, std::size_t max_bytes = max_file_bytes)
      : TextFile{file, read_file(file, max_bytes)} {}

  TextFile(std::filesystem::path name, std::string bytes) : name_{std::move(name)} {
    auto text = decode_text(std::move(bytes));
    if (!text) refuse("is not text in UTF-8, UTF-16 or Latin-1");
    text_ = std::move(*text);
  }

  [[nodiscard]] const std::filesystem::path& name() const { return name_; }
  [[nodiscard]] const std::string& text() const { return text_; }

  [[noreturn]] void refuse(const std::string& cause) const { refuse_file(name_, cause); }

  /// Names the line that holds `place`, which must be a view into `text()`.
  [[noreturn]] void refuse_at(std::string_view place, const std::string& cause) const {
    refuse_line(name_, 1 + static_cast<std::size_t>(std::count(text_.data(), place.data(), '\n')), cause);
  }

 private:
  std::filesystem::path name_;
  std::string text_;
};

}  // namespace kinopath::detail
