#pragma once

// Tables with a row or more for each agent of a fleet. They are read as those of `csv.hpp` are. Agents count from 0.

#include <cmath>
#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include <kinopath/io/detail/table.hpp>
#include <kinopath/multiagent/passing_order.hpp>
#include <kinopath/worlds/occupancy_grid.hpp>

namespace kinopath {
namespace detail {

template <class = void>
[[nodiscard]] int whole_number_in(Table& table, std::string_view column, int least, int greatest) {
  const double value = table.number(column);
  if (value >= least && value <= greatest && value == std::floor(value)) return static_cast<int>(value);
  table.refuse(column, " must be a whole number from ", least, " to ", greatest, ", but is ",
               Quoted{table.text(column)});
}

template <class = void>
[[nodiscard]] std::vector<int> parse_priorities(const TextFile& text, std::size_t agents) {
  constexpr int greatest = 1'000'000'000;
  Table table{text, {"agent", "priority"}};
  std::vector<int> priorities(agents);
  std::vector<bool> is_given(agents);
  while (table.next()) {
    const auto agent = static_cast<std::size_t>(whole_number_in(table, "agent", 0, static_cast<int>(agents) - 1));
    if (is_given[agent]) table.refuse("gives agent ", agent, " a second priority");
    is_given[agent] = true;
    priorities[agent] = whole_number_in(table, "priority", -greatest, greatest);
  }
  return priorities;
}

template <class = void>
[[nodiscard]] std::vector<std::vector<Cell>> parse_goal_queues(const TextFile& text, const OccupancyGrid& grid,
                                                               std::size_t agents) {
  Table table{text, {"agent", "x", "y"}};
  std::vector<std::vector<Cell>> queues(agents);
  bool has_rows = false;
  for (; table.next(); has_rows = true) {
    const auto agent = static_cast<std::size_t>(whole_number_in(table, "agent", 0, static_cast<int>(agents) - 1));
    const Cell goal{whole_number_in(table, "x", 0, grid.layout().width() - 1),
                    whole_number_in(table, "y", 0, grid.layout().height() - 1)};
    if (grid.at(goal) != free_cell)
      table.refuse("agent ", agent, " has a goal on a blocked cell, ", goal.x, ",", goal.y);
    queues[agent].push_back(goal);
  }
  if (!has_rows) text.refuse("has no rows below its header");
  return queues;
}

}  // namespace detail

/// Reads the columns `agent`, `x` and `y`: for each agent of a fleet of so many, its goals in order. They are free
/// cells.
/// @throws InputError, with the line, for what is wrong.
[[nodiscard]] inline std::vector<std::vector<Cell>> read_goal_queues(const std::filesystem::path& file,
                                                                     const OccupancyGrid& grid, std::size_t agents) {
  return detail::parse_goal_queues(detail::TextFile{file}, grid, agents);
}

/// Reads the columns `agent` and `priority`, a whole number, for a fleet of so many. An agent with no row has 0.
/// @throws InputError, with the line, for what is wrong.
[[nodiscard]] inline std::vector<int> read_priorities(const std::filesystem::path& file, std::size_t agents) {
  return detail::parse_priorities(detail::TextFile{file}, agents);
}

/// Writes a passing order, whole or not at all, as `first,first_leaves,second,second_enters`.
/// @throws InputError if the file cannot be written.
inline void write_passing_order(const std::filesystem::path& file, const PassingOrder& order) {
  std::string text = "first,first_leaves,second,second_enters\n";
  for (const auto& [first, first_leaves, second, second_enters] : order) {
    text.append(std::to_string(first)).append(",").append(detail::to_text(first_leaves)).append(",");
    text.append(std::to_string(second)).append(",").append(detail::to_text(second_enters)).append("\n");
  }
  detail::write_file(file, text);
}

}  // namespace kinopath
