#pragma once

#include <cmath>
#include <optional>
#include <string_view>

#include <kinopath/core/warning.hpp>
#include <kinopath/curves/waypoint.hpp>
#include <kinopath/io/detail/table.hpp>

namespace kinopath::detail {

/// Reads the headings in the rows of a table, and warns once if they seem to be in degrees.
template <class = void>
class HeadingColumns {
 public:
  /// The references must outlive it.
  HeadingColumns(Table& table, const WarningHandler& warn) : table_{&table}, warn_{&warn} {}

  /// The current row's value in one column.
  [[nodiscard]] std::optional<double> heading(std::string_view column) {
    constexpr double greatest_likely_radians = 2 * two_pi;  // A range may run past a whole turn.
    const std::optional<double> value = table_->optional_number(column);
    if (value && std::abs(*value) > greatest_likely_radians && !has_warned_) {
      has_warned_ = true;
      table_->warn_of_row(*warn_, "the heading ", to_text(*value), " looks like degrees, but is taken as radians");
    }
    return value;
  }

  /// What the current row's `heading`, or its `heading_min` and `heading_max`, allow.
  [[nodiscard]] HeadingRange range() {
    const std::optional<double> fixed = heading("heading");
    const std::optional<double> least = heading("heading_min");
    const std::optional<double> greatest = heading("heading_max");
    if (!least && !greatest) return fixed ? HeadingRange::exactly(*fixed) : HeadingRange{};
    if (fixed) table_->refuse("has both a heading and a range of them");
    if (!least) table_->refuse("has no value for heading_min");
    if (!greatest) table_->refuse("has no value for heading_max");
    if (*least > *greatest) table_->refuse("heading_min is above heading_max");
    return {*least, *greatest};
  }

 private:
  Table* table_;
  const WarningHandler* warn_;
  bool has_warned_ = false;
};

}  // namespace kinopath::detail
