#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

#include <kinopath/io/detail/decimals.hpp>
#include <kinopath/io/detail/text.hpp>

namespace kinopath::detail {

/// Walks over the records of delimited text, past empty ones. A delimiter of ' ' stands for any run of blanks.
/// The fields are views into the text, trimmed, and without their quotes. One stands for all that are past the
/// limit on columns.
class Records {
 public:
  Records(std::string_view text, char delimiter) : rest_{text}, delimiter_{delimiter} {}

  /// Moves to the next record, if there is one.
  [[nodiscard]] bool next() {
    while (!rest_.empty()) {
      fields_.clear();
      while (take_field()) {
      }
      while (!fields_.empty() && fields_.back().empty()) fields_.pop_back();
      if (!fields_.empty()) return true;
    }
    return false;
  }

  [[nodiscard]] const std::vector<std::string_view>& fields() const { return fields_; }
  [[nodiscard]] char delimiter() const { return delimiter_; }
  [[nodiscard]] bool is_comment() const { return fields_.front().starts_with('#') && !starts_with_failed_formula(); }

  [[nodiscard]] bool has_only_numbers() const {
    for (const std::string_view field : fields_) {
      if (!is_number(field)) return false;
    }
    return true;
  }

 private:
  /// Spreadsheets save one as `#N/A`, `#DIV/0!`, `#WERT!` and the like, and more values follow it in a row of data.
  [[nodiscard]] bool starts_with_failed_formula() const {
    const auto is_failure = [](std::string_view field) {
      const bool is_prose = field.find_first_of(" abcdefghijklmnopqrstuvwxyz") != std::string_view::npos;
      return field.size() > 2 && field[0] == '#' && !is_number(field.substr(1)) && !is_prose;
    };
    return fields_.size() > 1 && is_failure(fields_[0]) && (is_number(fields_[1]) || is_failure(fields_[1]));
  }

  [[nodiscard]] bool is_delimiter(char c) const { return c == delimiter_ || (delimiter_ == ' ' && c == '\t'); }

  /// The length of the quoted text that `rest_` starts with, quotes included. A quote that never closes is none.
  [[nodiscard]] std::size_t quoted_length() const {
    if (!rest_.starts_with('"')) return 0;
    std::size_t close = rest_.find('"', 1);
    while (close != std::string_view::npos && rest_.substr(close).starts_with("\"\""))
      close = rest_.find('"', close + 2);
    if (close == std::string_view::npos) return 0;
    // Two stray quotes must not swallow the rows between them.
    const std::size_t after = rest_.find_first_not_of(delimiter_ == ' ' ? "" : " ", close + 1);
    const bool ends_field = after == std::string_view::npos || rest_[after] == '\n' || is_delimiter(rest_[after]);
    return ends_field ? close + 1 : 0;
  }

  /// False after the last field of a record.
  bool take_field() {
    const std::string_view padding = delimiter_ == '\t' ? " " : " \t";
    rest_.remove_prefix(std::min(rest_.find_first_not_of(padding), rest_.size()));
    const std::size_t quoted = quoted_length();
    std::size_t end = quoted;
    while (end < rest_.size() && rest_[end] != '\n' && !is_delimiter(rest_[end])) ++end;
    if (fields_.size() > max_columns && fields_.back().empty()) fields_.pop_back();
    if (fields_.size() <= max_columns)
      fields_.push_back(trimmed(quoted > 0 ? rest_.substr(1, quoted - 2) : rest_.substr(0, end)));
    const bool has_more = end < rest_.size() && rest_[end] != '\n';
    rest_.remove_prefix(std::min(end + 1, rest_.size()));
    return has_more;
  }

  std::string_view rest_;
  char delimiter_;
  std::vector<std::string_view> fields_;
};

/// In the order in which they are tried.
inline constexpr std::array delimiters{'\t', ';', ',', '|', ' '};

/// The text's records, at the first for which `is_wanted(records)` holds with some delimiter. Only a title may be
/// above.
template <class IsWanted>
[[nodiscard]] std::optional<Records> find_record(std::string_view text, const IsWanted& is_wanted) {
  for (const char delimiter : delimiters) {
    Records records{text, delimiter};
    for (std::size_t row = 0; row <= max_title_lines && records.next(); ++row) {
      if (is_wanted(records)) return records;
    }
  }
  return std::nullopt;
}

}  // namespace kinopath::detail
