#pragma once

// Named columns of numbers, from a table as a spreadsheet, an editor or numpy saves it.

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <kinopath/io/detail/records.hpp>

namespace kinopath::detail {

/// Reads a table row by row. The delimiter is the first of tab, semicolon, comma, bar and blank that gives a header
/// with the required names. With no header, the table must have just the required columns, in their order.
class Table {
 public:
  /// The file must outlive the table. Names are in lower case.
  Table(const TextFile& file, std::vector<std::string_view> required) : file_{&file}, required_{std::move(required)} {
    if (std::ranges::any_of(delimiters, [&](char delimiter) { return find_header(delimiter); })) return;
    if (std::ranges::any_of(delimiters, [&](char delimiter) { return find_first_row(delimiter); })) return;
    file.refuse(trimmed(file.text()).empty() ? "is empty" : "has no header with the columns " + required_names());
  }

  /// Moves to the next row, if there is one.
  [[nodiscard]] bool next() {
    while (records_.next()) {
      if (records_.is_comment() && is_wanted(names_.front())) continue;  // Elsewhere, '#' may begin a row's name.
      if (records_.is_comment() && records_.fields().size() < required_.size()) continue;
      if (records_.fields().size() <= names_.size()) return true;
      refuse("has " + std::to_string(records_.fields().size()) + " values, but the table has " +
             std::to_string(names_.size()) + " columns");
    }
    return false;
  }

  [[nodiscard]] bool has_column(std::string_view name) const { return std::ranges::count(names_, name) > 0; }

  /// The row's text in a column, which is empty if that is missing.
  [[nodiscard]] std::string_view text(std::string_view name) const {
    if (std::ranges::count(names_, name) > 1) file_->refuse("has two columns named " + std::string{name});
    const auto column = static_cast<std::size_t>(std::ranges::find(names_, name) - names_.begin());
    return column < records_.fields().size() ? records_.fields()[column] : std::string_view{};
  }

  [[nodiscard]] std::optional<double> optional_number(std::string_view name) {
    const std::string_view field = text(name);
    if (field.empty()) return std::nullopt;
    const auto value = parse_any_decimal(field);
    if (!value) refuse(std::string{name} + " must be a finite number, but is " + in_quotes(field));
    if (const std::size_t mark = field.find_first_of(".,"); mark != std::string_view::npos) {
      if (decimal_mark_.value_or(field[mark]) != field[mark]) {
        refuse(in_quotes(field) + " has another decimal mark than the numbers before it: one may mark thousands");
      }
      decimal_mark_ = field[mark];
    }
    return value;
  }

  [[nodiscard]] double number(std::string_view name) {
    const auto value = optional_number(name);
    if (!value) refuse("has no value for " + std::string{name});
    return *value;
  }

  /// Names the row's line.
  [[noreturn]] void refuse(const std::string& cause) const { file_->refuse_at(records_.fields().back(), cause); }

 private:
  static constexpr std::array delimiters{'\t', ';', ',', '|', ' '};
  static constexpr int max_title_rows = 100;

  /// A header's field without its case, numpy's comment sign, or the library's own unit in brackets.
  [[nodiscard]] static std::string column_name(std::string_view field) {
    std::string name = lower_case(field.substr(field.starts_with('#') ? 1 : 0));
    for (const std::string_view unit : {"(m)", "[m]", "(rad)", "[rad]"}) {
      if (name.ends_with(unit)) name.resize(name.size() - unit.size());
    }
    return std::string{trimmed(name)};
  }

  [[nodiscard]] bool is_wanted(std::string_view name) const { return std::ranges::count(required_, name) > 0; }

  [[nodiscard]] std::string required_names() const {
    std::string list;
    for (const std::string_view name : required_) list.append(list.empty() ? "" : ", ").append(name);
    return list;
  }

  bool find_header(char delimiter) {
    records_ = {file_->text(), delimiter};
    for (int row = 0; row < max_title_rows && records_.next(); ++row) {
      names_.clear();
      for (const std::string_view field : records_.fields()) names_.push_back(column_name(field));
      if (delimiter == ' ' && records_.fields().front() == "#") names_.erase(names_.begin());
      if (std::ranges::all_of(required_, [&](std::string_view name) { return has_column(name); })) return true;
    }
    return false;
  }

  /// Stops before the first row of numbers. What comes before must be a title, and no header or spoilt row.
  bool find_first_row(char delimiter) {
    const auto is_number = [](std::string_view field) { return parse_any_decimal(field).has_value(); };
    std::string_view suspect;
    records_ = {file_->text(), delimiter};
    for (int row = 0; row < max_title_rows; ++row) {
      const Records before = records_;
      if (!records_.next()) break;
      const auto& fields = records_.fields();
      if (fields.size() < 2 || !std::ranges::all_of(fields, is_number)) {
        const bool is_title = !is_number(fields.front()) && fields.size() != required_.size();
        if (suspect.empty() && !is_title && !records_.is_comment()) suspect = fields.back();
        continue;
      }
      if (!suspect.empty()) file_->refuse_at(suspect, "is neither numbers nor a header with " + required_names());
      if (fields.size() != required_.size()) {
        refuse("has " + std::to_string(fields.size()) + " values, and no header says which are " + required_names());
      }
      names_.assign(required_.begin(), required_.end());
      records_ = before;
      return true;
    }
    return false;
  }

  const TextFile* file_;
  std::vector<std::string_view> required_;
  std::vector<std::string> names_;
  Records records_{{}, ','};
  std::optional<char> decimal_mark_;
};

}  // namespace kinopath::detail
