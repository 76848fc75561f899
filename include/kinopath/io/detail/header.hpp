#pragma once

// The row that names a table's columns.

#include <algorithm>
#include <cstddef>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <kinopath/io/detail/column_names.hpp>
#include <kinopath/io/detail/records.hpp>

namespace kinopath::detail {

/// Finds columns by their names, without letter case, marks between words, numpy's comment sign, or a unit in brackets.
/// Where no column has the name that is asked for, the first with another usual spelling of it stands in.
template <class = void>
class BasicHeader {
 public:
  struct Column {
    std::size_t place;
    std::string_view foreign_unit;  // Empty if it has none, or the library's own.
    bool is_repeated = false;
  };

  BasicHeader() = default;

  /// The fields' text must outlive it.
  BasicHeader(std::span<const std::string_view> fields, char delimiter) {
    const bool is_by_blanks = delimiter == ' ';
    const bool has_lone_comment_sign = is_by_blanks && fields[0] == "#";
    for (std::size_t i = has_lone_comment_sign ? 1 : 0; i < fields.size(); ++i) {
      std::string_view field = fields[i];
      if (field.starts_with('#')) field.remove_prefix(1);
      const std::size_t name_end = std::min(field.find_first_of("(["), field.size());
      std::string_view brackets = field.substr(name_end);
      const bool is_unit_apart = is_by_blanks && i + 1 < fields.size() && fields[i + 1].find_first_of("([") == 0;
      if (is_unit_apart) brackets = fields[++i];
      add(trimmed(field.substr(0, name_end)), brackets);
      titles_.push_back(field);
    }
    add_other_spellings();
  }

  [[nodiscard]] std::size_t size() const { return keys_.size(); }

  /// A column's name as the file has it.
  [[nodiscard]] std::string_view title(std::size_t place) const { return titles_[place]; }

  /// A column's name in lower case, without its unit and the marks between its words.
  [[nodiscard]] const std::string& key(std::size_t place) const { return keys_[place]; }

  /// Null if there is none.
  [[nodiscard]] const Column* find(std::string_view name) const {
    const auto found = columns_.find(key_of(name));
    return found == columns_.end() ? nullptr : &found->second;
  }

 private:
  [[nodiscard]] static std::string key_of(std::string_view name) {
    std::string key = lower_case(name);
    std::erase_if(key, [](char c) { return c == ' ' || c == '_' || c == '-'; });
    return key;
  }

  [[nodiscard]] static std::string_view foreign_unit_in(std::string_view brackets) {
    if (brackets.size() < 2) return {};
    const std::string_view unit = trimmed(brackets.substr(1, brackets.size() - 2));
    if (is_one_of(unit, {"m", "metres", "meters", "rad", "radians"})) return {};
    return unit;
  }

  /// Of two columns with one name, that in the library's own unit is taken.
  void add(std::string_view name, std::string_view brackets) {
    const Column column{size(), foreign_unit_in(brackets)};
    keys_.push_back(key_of(name));
    const auto [entry, is_new] = columns_.try_emplace(keys_.back(), column);
    if (is_new || !column.foreign_unit.empty()) return;
    if (entry->second.foreign_unit.empty()) {
      entry->second.is_repeated = true;
    } else {
      entry->second = column;
    }
  }

  void add_other_spellings() {
    for (const std::string& spelling : keys_) {
      const std::string standard = standard_column_name(spelling);
      const Column column = columns_.at(spelling);
      if (!standard.empty() && column.foreign_unit.empty()) columns_.try_emplace(standard, column);
    }
  }

  std::map<std::string, Column> columns_;
  std::vector<std::string> keys_;
  std::vector<std::string_view> titles_;
};

using Header = BasicHeader<>;

/// The text's records, at the header that has all these names.
template <class = void>
[[nodiscard]] std::optional<Records> find_header(std::string_view text, std::span<const std::string_view> names) {
  return find_record(text, [&](const Records& records) {
    const Header header{records.fields(), records.delimiter()};
    for (const std::string_view name : names) {
      if (header.find(name) == nullptr) return false;
    }
    return true;
  });
}

}  // namespace kinopath::detail
