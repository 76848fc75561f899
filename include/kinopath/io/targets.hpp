#pragma once

// Files of targets for tours.

#include <array>
#include <cstddef>
#include <filesystem>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include <kinopath/io/detail/heading_columns.hpp>
#include <kinopath/io/detail/tsplib_parser.hpp>

namespace kinopath {

/// What a file says of a tour.
struct Targets {
  TourCosts costs;                       ///< By the file's own rule for distances.
  std::vector<Point> points;             ///< Where to draw them. Empty if the file gives only a table of costs.
  std::vector<double> rewards{};         ///< Empty if it gives none.
  std::optional<double> max_length{};    ///< The file's own budget.
  TourEnds ends{};                       ///< Of a tour that has a budget.
  std::vector<HeadingRange> headings{};  ///< Those allowed at each target. Empty if all are free.
};

namespace detail {

template <class = void>
[[nodiscard]] Targets parse_tsplib(const TextFile& text) {
  TsplibParser parser{text};
  TourCosts costs = parser.costs();
  return {std::move(costs), parser.points(), parser.scores(), parser.cost_limit(), {.first = parser.depot()}};
}

/// From the first target to the second.
[[nodiscard]] inline Targets targets_at(const TextFile& text, const std::vector<Point>& points,
                                        std::vector<double> rewards, std::optional<double> max_length) {
  if (points.empty()) text.refuse("has no targets");
  const TourEnds ends = points.size() > 1 ? TourEnds::open(0, 1) : TourEnds{};
  return {TourCosts{points}, points, std::move(rewards), max_length, ends};
}

/// A line of a file, at which to refuse it.
struct RecordLine {
  const TextFile& text;
  std::string_view field;

  [[noreturn]] void refuse(const auto&... cause) const { text.refuse_at(field, cause...); }
};

[[nodiscard]] inline bool has_numbers(const Records& records, std::size_t count) {
  return records.fields().size() == count && records.has_only_numbers();
}

/// The records at the budget, if the first line of numbers has two and the next has three.
template <class = void>
[[nodiscard]] std::optional<Records> find_tsiligirides(const TextFile& text) {
  const auto at_budget = find_record(text.text(), [](const Records& records) {
    return is_number(records.fields()[0]) && records.fields().size() > 1;
  });
  if (!at_budget || !has_numbers(*at_budget, 2)) return std::nullopt;
  Records below = *at_budget;
  if (!below.next() || !has_numbers(below, 3)) return std::nullopt;
  return at_budget;
}

template <class = void>
[[nodiscard]] Targets parse_tsiligirides(const TextFile& text, Records records) {
  Decimals decimals{text, records.delimiter()};
  const auto& fields = records.fields();
  const auto line = [&] { return RecordLine{text, fields[0]}; };
  const double max_length = checked_amount(line(), decimals.number(fields[0], "the budget"), "the budget");
  if (parse_any_decimal(fields[1]) != 1) line().refuse("the number of paths must be 1");
  std::vector<Point> points;
  std::vector<double> rewards;
  while (records.next()) {
    if (records.is_comment()) continue;
    if (fields.size() != 3) line().refuse("needs x, y and a score");
    const double x = decimals.number(fields[0], "x");
    points.push_back(checked_target(line(), {x, decimals.number(fields[1], "y")}));
    rewards.push_back(checked_amount(line(), decimals.number(fields[2], "a score"), "a score"));
  }
  decimals.require_no_doubt();
  if (points.size() < 2) text.refuse("needs a start and an end below its budget");
  return targets_at(text, points, std::move(rewards), max_length);
}

template <class = void>
[[nodiscard]] Targets parse_target_table(const TextFile& text, const WarningHandler& warn) {
  Table table{text, {"x", "y"}};
  table.warn_of_unread_columns({"reward", "heading", "heading_min", "heading_max"}, warn);
  HeadingColumns heading_columns{table, warn};
  std::vector<Point> points;
  std::vector<double> rewards;
  std::vector<HeadingRange> headings;
  bool is_any_constrained = false;
  while (table.next()) {
    const double x = table.number("x");
    points.push_back(checked_target(table, {x, table.number("y")}));
    if (table.has_column("reward")) rewards.push_back(checked_amount(table, table.number("reward"), "reward"));
    headings.push_back(heading_columns.range());
    is_any_constrained |= !headings.back().is_free();
  }
  Targets targets = targets_at(text, points, std::move(rewards), std::nullopt);
  if (is_any_constrained) targets.headings = std::move(headings);
  return targets;
}

/// By its name, or by a line that only this format has.
[[nodiscard]] inline bool is_tsplib(const TextFile& text) {
  if (is_one_of(text.name().extension().string(), {".tsp", ".atsp", ".oplib"})) return true;
  Words words{text, ":;"};
  for (std::size_t line = 0; line <= max_title_lines && !words.is_at_end(); ++line, words.rest_of_line()) {
    if (is_one_of(words.word("a key"), {"edge_weight_type", "node_coord_section", "edge_weight_section"})) return true;
  }
  return false;
}

template <class = void>
[[nodiscard]] Targets parse_targets(const TextFile& text, const WarningHandler& warn = {}) {
  if (is_tsplib(text)) return parse_tsplib(text);
  if (find_header(text.text(), std::array<std::string_view, 2>{"x", "y"})) return parse_target_table(text, warn);
  if (const auto at_budget = find_tsiligirides(text)) return parse_tsiligirides(text, *at_budget);
  return parse_target_table(text, warn);
}

}  // namespace detail

/// Reads any of these, and tells which by the content:
/// - TSPLIB, symmetric or not, with that format's whole-number distances. Its node 1 is target 0.
/// - OPLib, which adds scores, a limit and a depot.
/// - Tsiligirides' format: a budget and 1, and then x, y and a score on each line.
/// - A table as in `csv.hpp`, with the columns `x`, `y` and perhaps `reward`, and headings as `read_waypoints` takes
///   them. `warn` is told of columns that are not read, as it is there.
///
/// @throws InputError, with the line, for what is wrong.
[[nodiscard]] inline Targets read_targets(const std::filesystem::path& file,
                                          const WarningHandler& warn = print_warning) {
  return detail::parse_targets(detail::TextFile{file}, warn);
}

}  // namespace kinopath
