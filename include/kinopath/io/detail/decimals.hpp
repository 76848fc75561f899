#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include <kinopath/io/detail/text.hpp>

namespace kinopath::detail {

/// The finite number that the whole of `text` spells, with a decimal point or a decimal comma.
[[nodiscard]] inline std::optional<double> parse_any_decimal(std::string_view text) {
  if (text.find(',') == std::string_view::npos) return parse_number(text);
  std::string with_point{text};
  std::replace(with_point.begin(), with_point.end(), ',', '.');
  return parse_number(with_point);
}

[[nodiscard]] inline bool is_number(std::string_view text) { return parse_any_decimal(text).has_value(); }

/// Reads the numbers of one file, which may have decimal points or decimal commas. It never guesses at thousands.
class Decimals {
 public:
  /// The file must outlive it. Semicolons between values are the sign of decimal commas.
  explicit Decimals(const TextFile& file, char delimiter = ' ') : file_{&file}, expects_commas_{delimiter == ';'} {}

  /// `field` must be a view into the file's text.
  [[nodiscard]] double number(std::string_view field, std::string_view name) {
    const auto value = parse_any_decimal(field);
    if (!value) {
      const bool is_grouped = field.size() > 4 && field.find_first_not_of("+-0123456789.,' \xC2\xA0") == field.npos;
      file_->refuse_at(field, name, " must be a finite number", is_grouped ? " with no marks between thousands" : "",
                       ", but is ", Quoted{field});
    }
    const auto mark = std::find_if(field.begin(), field.end(), [](char c) { return c == '.' || c == ','; });
    if (mark == field.end()) {
      has_whole_number_ = true;
      return *value;
    }
    if (first_.empty()) {
      first_ = field;
      mark_ = *mark;
    }
    if (*mark != mark_)
      file_->refuse_at(field, Quoted{field}, " has another decimal mark than ", Quoted{first_},
                       ": one may mark thousands");
    const bool has_three_places = field.end() - mark == 4 && std::all_of(mark + 1, field.end(), is_digit);
    may_be_thousands_ &= has_three_places && std::abs(*value) >= 1 && std::abs(*value) < 1000;
    return *value;
  }

  /// To call after the last number, since any one such as 0,5 shows what 1,234 means.
  void require_no_doubt() const {
    const bool is_unusual = expects_commas_ ? mark_ == '.' && has_whole_number_ : mark_ == ',';
    if (!is_unusual || !may_be_thousands_) return;
    file_->refuse_at(first_, Quoted{first_},
                     " may have decimals or thousands: add a fourth decimal place, or take out the marks");
  }

 private:
  const TextFile* file_;
  bool expects_commas_;
  std::string_view first_;  // The first number with a mark.
  char mark_ = 0;
  bool may_be_thousands_ = true;
  bool has_whole_number_ = false;
};

}  // namespace kinopath::detail
