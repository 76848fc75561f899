#pragma once

// Files of targets for tours. The readers throw InputError, with the line, for what is wrong.

#include <algorithm>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <kinopath/io/detail/table.hpp>
#include <kinopath/io/detail/tsplib_parser.hpp>

namespace kinopath {

/// What a file says of a tour.
struct Targets {
  TourCosts costs;
  std::vector<Point> points;           ///< Where to draw them. Empty if the file gives only a table of costs.
  std::vector<double> rewards{};       ///< Empty if it gives none.
  std::optional<double> max_length{};  ///< The file's own budget.
  TourEnds ends{};                     ///< Of a tour that has a budget.
};

namespace detail {

[[nodiscard]] inline Targets parse_tsplib(const TextFile& text) {
  TsplibParser parser{text};
  TourCosts costs = parser.costs();
  return {std::move(costs), parser.points(), parser.scores(), parser.cost_limit(), {.first = parser.depot()}};
}

/// From the first target to the second.
[[nodiscard]] inline Targets targets_at(const TextFile& text, const std::vector<Point>& points,
                                        std::vector<double> rewards, std::optional<double> max_length) {
  if (points.empty()) text.refuse("has no targets");
  return {TourCosts{points}, points, std::move(rewards), max_length,
          points.size() > 1 ? TourEnds::open(0, 1) : TourEnds{}};
}

[[nodiscard]] inline Targets parse_tsiligirides(const TextFile& text) {
  Words words{text};
  const double max_length = read_amount(words, "the budget");
  if (words.number("the number of paths") != 1) words.refuse("the number of paths must be 1");
  require_line_end(words);
  std::vector<Point> points;
  std::vector<double> rewards;
  while (!words.is_at_end()) {
    const std::string_view first = words.peek();
    points.push_back(read_point(words));
    require_one_line(text, first, words.peek(), "x, y and a score");
    rewards.push_back(read_amount(words, "a score"));
    require_line_end(words);
  }
  if (points.size() < 2) text.refuse("needs a start and an end below its budget");
  return targets_at(text, points, std::move(rewards), max_length);
}

[[nodiscard]] inline Targets parse_target_table(const TextFile& text) {
  std::vector<Point> points;
  std::vector<double> rewards;
  for (Table table{text, {"x", "y"}}; table.next();) {
    const double x = table.number("x");
    points.emplace_back(x, table.number("y"));
    if (points.back().cwiseAbs().maxCoeff() >= greatest_cost) table.refuse("x and y must be within 1e100");
    if (!table.has_column("reward")) continue;
    rewards.push_back(table.number("reward"));
    if (rewards.back() < 0 || rewards.back() >= greatest_cost) table.refuse("reward must be from 0 to 1e100");
  }
  return targets_at(text, points, std::move(rewards), std::nullopt);
}

/// Whether the first line has two numbers between blanks, and the next has three.
[[nodiscard]] inline bool is_tsiligirides(const TextFile& text) {
  Records records{text.text(), ' '};
  const auto has_numbers = [&](std::size_t count) {
    return records.next() && records.fields().size() == count &&
           std::ranges::all_of(records.fields(),
                               [](std::string_view field) { return parse_number(field).has_value(); });
  };
  return has_numbers(2) && has_numbers(3);
}

[[nodiscard]] inline Targets parse_targets(const TextFile& text) {
  const std::string extension = lower_case(text.name().extension().string());
  const auto has = [&](std::string_view word) { return text.text().find(word) != std::string::npos; };
  if (extension == ".tsp" || extension == ".atsp" || extension == ".oplib" || (has("DIMENSION") && has("_SECTION")))
    return parse_tsplib(text);
  return is_tsiligirides(text) ? parse_tsiligirides(text) : parse_target_table(text);
}

}  // namespace detail

/// Reads any of these, and tells which by the content:
/// - TSPLIB, symmetric or not, with that format's whole-number distances. Its node 1 is target 0.
/// - OPLib, which adds scores, a limit and a depot.
/// - Tsiligirides' format: a budget and 1, and then x, y and a score on each line.
/// - A table as in `csv.hpp`, with the columns `x`, `y` and perhaps `reward`.
[[nodiscard]] inline Targets read_targets(const std::filesystem::path& file) {
  return detail::parse_targets(detail::TextFile{file});
}

}  // namespace kinopath
