#pragma once

// Named columns of numbers, from a table as a spreadsheet, an editor or numpy saves it.

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <kinopath/core/warning.hpp>
#include <kinopath/io/detail/decimals.hpp>
#include <kinopath/io/detail/header.hpp>

namespace kinopath::detail {

/// Reads a table row by row. With no header, it must have just the required columns, in their order.
template <class = void>
class BasicTable {
 public:
  /// The file must outlive the table. Names are in lower case.
  BasicTable(const TextFile& file, std::vector<std::string_view> required)
      : file_{&file}, required_{std::move(required)}, decimals_{file} {
    if (const auto at_header = find_header(file.text(), required_)) {
      records_ = *at_header;
      if (records_.fields().size() > max_columns) refuse("has more than the limit of ", max_columns, " columns");
      header_ = Header{records_.fields(), records_.delimiter()};
    } else if (find_first_row()) {
      header_ = Header{required_, records_.delimiter()};
    } else {
      if (trimmed(file.text()).empty()) file.refuse("is empty");
      file.refuse("has no header with the columns ", required_names());
    }
    decimals_ = Decimals{file, records_.delimiter()};
    for (const std::string_view name : required_) starts_with_number_ |= header_.find(name)->place == 0;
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
    if (column->place >= records_.fields().size()) return {};
    return records_.fields()[column->place];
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

  /// Names the row's line.
  void warn_of_row(const WarningHandler& warn, const auto&... cause) const {
    if (!warn) return;
    const std::size_t line = last_line_of({file_->text().data(), records_.fields().back().data()});
    warn(message_about(file_->name(), line, {cause...}));
  }

  /// Names each column that looks as if it should change the answer, but is neither required nor among `optional`.
  void warn_of_unread_columns(std::initializer_list<std::string_view> optional, const WarningHandler& warn) const {
    if (!warn) return;
    std::vector<std::string_view> names = required_;
    for (const std::string_view name : optional) names.push_back(name);
    std::vector<bool> is_read(header_.size());
    for (const std::string_view name : names) {
      if (const Header::Column* column = header_.find(name)) is_read[column->place] = true;
    }
    for (std::size_t place = 0; place < header_.size(); ++place) {
      const std::string_view content = suspected_content(header_.key(place));
      if (is_read[place] || content.empty()) continue;
      warn(message_about(file_->name(), 0,
                         {"the column ", Quoted{header_.title(place)}, " looks like ", content,
                          ", but is not read. The columns are ", listed(names), ", in metres and radians"}));
    }
  }

 private:
  [[nodiscard]] static std::string listed(const std::vector<std::string_view>& names) {
    std::string list;
    for (const std::string_view name : names) {
      if (!list.empty()) list += ", ";
      list += name;
    }
    return list;
  }

  [[nodiscard]] std::string required_names() const { return listed(required_); }

  bool find_first_row() {
    for (const char delimiter : delimiters) {
      if (find_first_row(delimiter)) return true;
    }
    return false;
  }

  /// Stops before the first row of numbers. What comes before must be a title, and no header or spoilt row.
  bool find_first_row(char delimiter) {
    std::string_view suspect;
    records_ = {file_->text(), delimiter};
    for (std::size_t row = 0; row <= max_title_lines; ++row) {
      const Records before = records_;
      if (!records_.next()) break;
      const auto& fields = records_.fields();
      if (fields.size() < 2 || !records_.has_only_numbers()) {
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

using Table = BasicTable<>;

}  // namespace kinopath::detail
