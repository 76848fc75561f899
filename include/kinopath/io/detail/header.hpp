#pragma once

// The row that names a table's columns.

#include <algorithm>
#include <cstddef>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include <kinopath/io/detail/records.hpp>

namespace kinopath::detail {

/// Finds columns by their names, without letter case, marks between words, numpy's comment sign, or a unit in brackets.
class Header {
 public:
  struct Column {
    std::size_t place;
    std::string_view foreign_unit;  // Empty if it has none, or the library's own.
    bool is_repeated = false;
  };

  Header() = default;

  /// The fields' text must outlive it.
  Header(std::span<const std::string_view> fields, char delimiter) {
    const bool is_by_blanks = delimiter == ' ';
    for (std::size_t i = is_by_blanks && fields[0] == "#" ? 1 : 0; i < fields.size(); ++i) {
      const std::string_view field = fields[i].substr(fields[i].starts_with('#') ? 1 : 0);
      const std::size_t name_end = std::min(field.find_first_of("(["), field.size());
      const bool is_unit_apart = is_by_blanks && i + 1 < fields.size() && fields[i + 1].find_first_of("([") == 0;
      add(trimmed(field.substr(0, name_end)), is_unit_apart ? fields[++i] : field.substr(name_end));
    }
  }

  [[nodiscard]] std::size_t size() const { return size_; }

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

  void add(std::string_view name, std::string_view brackets) {
    const std::string_view unit = brackets.size() < 2 ? "" : trimmed(brackets.substr(1, brackets.size() - 2));
    const bool is_own = is_one_of(unit, {"", "m", "metres", "meters", "rad", "radians"});
    const Column column{size_++, is_own ? "" : unit};
    const auto [entry, is_new] = columns_.try_emplace(key_of(name), column);
    if (is_new || !is_own) return;
    if (entry->second.foreign_unit.empty()) {
      entry->second.is_repeated = true;
    } else {
      entry->second = column;
    }
  }

  std::map<std::string, Column> columns_;
  std::size_t size_ = 0;
};

/// The text's records, at the header that has all these names.
[[nodiscard]] inline std::optional<Records> find_header(std::string_view text,
                                                        std::span<const std::string_view> names) {
  return find_record(text, [&](const Records& records) {
    const Header header{records.fields(), records.delimiter()};
    return std::ranges::all_of(names, [&](std::string_view name) { return header.find(name) != nullptr; });
  });
}

}  // namespace kinopath::detail
