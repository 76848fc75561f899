#pragma once

// Named columns of numbers, from a table as a spreadsheet, an editor or numpy saves it.

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <kinopath/io/detail/decimals.hpp>
#include <kinopath/io/detail/header.hpp>

namespace kinopath::detail {

/// Reads a table row by row. With no header, it must have just the required columns, in their order.
class Table {
 public:
  /// The file must outlive the table. Names are in lower case.
  Table(const TextFile& file, std::vector<std::string_view> required)
      : file_{&file}, required_{std::move(required)}, decimals_{file} {
    if (const auto at_header = find_header(file.text(), required_)) {
      records_ = *at_header;
      if (records_.fields().size() > max_columns) refuse("has more than the limit of ", max_columns, " columns");
      header_ = Header{records_.fields(), records_.delimiter()};
    } else if (std::ranges::any_of(delimiters, [&](char delimiter) { return find_first_row(delimiter); })) {
      header_ = Header{required_, records_.delimiter()};
    } else {
      if (trimmed(file.text()).empty()) file.refuse("is empty");
      file.refuse("has no header with the columns ", required_names());
    }
    decimals_ = Decimals{file, records_.delimiter()};
    starts_with_number_ = std::ranges::any_of(required_, [&](auto name) { return header_.find(name)->place == 0; });
  }

  /// Moves to the next row, if there is one.
  [[nodiscard]] bool next() {
    while (records_.next()) {
      const std::size_t count = records_.fields().size();
      // Elsewhere, '#' may begin a row's name.
      if (records_.is_comment() && (starts_with_number_ || count < required_.size())) continue;
      if (count > header_.size()) refuse("has ", count, " values, but the table has ", header_.size(), " columns");
      label_ = records_.fields().front();
      return true;
    }
    if (is_one_of(label_, {"total", "totals", "total:", "grand total", "sum"}))
      file_->refuse_at(label_, "looks like a row of totals: remove it, or give it another name");
    decimals_.require_no_doubt();
    return false;
  }

  [[nodiscard]] bool has_column(std::string_view name) const { return header_.find(name) != nullptr; }

  /// The row's text in a column, which is empty if that is missing.
  [[nodiscard]] std::string_view text(std::string_view name) const {
    const Header::Column* column = header_.find(name);
    if (column == nullptr) return {};
    if (column->is_repeated) file_->refuse("has two columns named ", name);
    if (!column->foreign_unit.empty()) {
      file_->refuse_at(column->foreign_unit, name, " is in ", Quoted{column->foreign_unit},
                       ": give metres and radians, and no other unit in a column's name");
    }
    return column->place < records_.fields().size() ? records_.fields()[column->place] : std::string_view{};
  }

  [[nodiscard]] std::optional<double> optional_number(std::string_view name) {
    const std::string_view field = text(name);
    if (field.empty()) return std::nullopt;
    return decimals_.number(field, name);
  }

  [[nodiscard]] double number(std::string_view name) {
    const auto value = optional_number(name);
    if (!value) refuse("has no value for ", name);
    return *value;
  }

  /// Names the row's line.
  [[noreturn]] void refuse(const auto&... cause) const { file_->refuse_at(records_.fields().back(), cause...); }

 private:
  [[nodiscard]] std::string required_names() const {
    std::string list;
    for (const std::string_view name : required_) list.append(list.empty() ? "" : ", ").append(name);
    return list;
  }

  /// Stops before the first row of numbers. What comes before must be a title, and no header or spoilt row.
  bool find_first_row(char delimiter) {
    std::string_view suspect;
    records_ = {file_->text(), delimiter};
    for (std::size_t row = 0; row <= max_title_lines; ++row) {
      const Records before = records_;
      if (!records_.next()) break;
      const auto& fields = records_.fields();
      if (fields.size() < 2 || !std::ranges::all_of(fields, is_number)) {
        const bool is_title = !is_number(fields.front()) && fields.size() != required_.size();
        if (suspect.empty() && !is_title && !records_.is_comment()) suspect = fields.back();
        continue;
      }
      if (!suspect.empty()) file_->refuse_at(suspect, "is neither numbers nor a header with ", required_names());
      if (fields.size() != required_.size())
        refuse("has ", fields.size(), " values, and no header says which are ", required_names());
      records_ = before;
      return true;
    }
    return false;
  }

  const TextFile* file_;
  std::vector<std::string_view> required_;
  Records records_{{}, ','};
  Header header_;
  Decimals decimals_;
  bool starts_with_number_ = false;
  std::string_view label_;  // The first field of the latest row.
};

}  // namespace kinopath::detail
