#pragma once

// The grids and scenarios of the Moving AI benchmarks.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <kinopath/io/detail/records.hpp>
#include <kinopath/io/detail/words.hpp>
#include <kinopath/worlds/occupancy_grid.hpp>

namespace kinopath {

/// A start and a goal on a grid, as a scenario gives them.
struct GridQuery {
  Cell start;         ///< Within the map.
  Cell goal;          ///< Within the map.
  double length = 0;  ///< Of the shortest route, as the file gives it.
};

namespace detail {

/// The width and the height, from the lines down to 'map'. A title may be above them.
[[nodiscard]] inline Cell read_moving_ai_size(Words& words) {
  Cell size;
  for (std::size_t line = 0;; ++line) {
    const std::string key = lower_case(words.word("the line 'map'"));
    if (key == "width") {
      size.x = words.whole_number(key, 1, GridLayout::max_side);
    } else if (key == "height") {
      size.y = words.whole_number(key, 1, GridLayout::max_side);
    } else if (key == "map" && size.x > 0 && size.y > 0) {
      return size;
    } else if (const bool is_alone = words.rest_of_line().empty(); key == "map" && is_alone) {
      words.refuse("height and width must come before the line 'map'");
    } else if (key != "type" && !key.starts_with('#') && (size != Cell{} || line > max_title_lines)) {
      words.refuse("expected type, height, width or map, but found ", Quoted{key});
    }
  }
}

/// Nothing for a letter that is no terrain.
[[nodiscard]] inline std::optional<Occupancy> moving_ai_terrain(char letter) {
  constexpr std::string_view passable = ".GgSs";      // Ground and swamp.
  constexpr std::string_view impassable = "@OoTtWw";  // Out of bounds, trees and water.
  if (passable.find(letter) != std::string_view::npos) return free_cell;
  if (impassable.find(letter) != std::string_view::npos) return occupied_cell;
  return std::nullopt;
}

template <class = void>
[[nodiscard]] OccupancyGrid parse_moving_ai_map(const TextFile& text) {
  Words words{text, ":;,"};
  if (words.is_at_end()) text.refuse("is empty");
  const auto [width, height] = read_moving_ai_size(words);
  const auto columns = static_cast<std::size_t>(width);
  const std::size_t size = columns * static_cast<std::size_t>(height);
  if (size > GridLayout::max_cells) words.refuse("the map is over the limit of ", GridLayout::max_cells, " cells");

  std::vector<Occupancy> cells;
  cells.reserve(std::min(size, words.bytes_left()));
  while (cells.size() < size) {
    const std::string_view row = words.word("another row");
    if (row.size() != columns) words.refuse("has ", row.size(), " cells, but the width is ", width);
    for (const char& letter : row) {
      const auto terrain = moving_ai_terrain(letter);
      if (!terrain) words.refuse(Quoted{{&letter, 1}}, " is not one of the cells . G S @ O T W");
      cells.push_back(*terrain);
    }
  }
  if (!words.is_at_end()) text.refuse_at(words.peek(), "has more rows than the height, ", height);
  return {GridLayout{width, height, 1, {-0.5, -0.5, 0}}, std::move(cells)};
}

/// A bucket and a map's name, and then the numbers: the map's width and height, x and y twice, and a length.
inline constexpr std::size_t scenario_numbers = 7;
inline constexpr std::size_t scenario_columns = 2 + scenario_numbers;

/// The map's size shows where the numbers start, since its name may hold blanks and more columns may follow.
template <class = void>
[[nodiscard]] GridQuery grid_query_in(const TextFile& text, const std::vector<std::string_view>& fields,
                                      const GridLayout& layout, Decimals& decimals) {
  if (fields.size() < scenario_columns)
    text.refuse_at(fields[0], "needs a bucket, a map, its width and height, x and y twice, and a length");
  std::size_t first = fields.size() - scenario_numbers;
  while (parse_any_decimal(fields[first]) != layout.width() ||
         parse_any_decimal(fields[first + 1]) != layout.height()) {
    if (--first < 2)
      text.refuse_at(fields[0], "is for a map of another size than ", layout.width(), " x ", layout.height());
  }
  const auto coordinate = [&](std::size_t column, int side) {
    const std::string_view field = fields[first + column];
    const auto value = parse_any_decimal(field);
    if (!value || *value != std::floor(*value)) text.refuse_at(field, Quoted{field}, " is not a whole number");
    if (*value < 0 || *value >= side) text.refuse_at(field, "has an end outside the map");
    return static_cast<int>(*value);
  };
  return {{coordinate(2, layout.width()), coordinate(3, layout.height())},
          {coordinate(4, layout.width()), coordinate(5, layout.height())},
          decimals.number(fields[first + 6], "the length")};
}

template <class = void>
[[nodiscard]] std::vector<GridQuery> parse_moving_ai_queries(const TextFile& text, const GridLayout& layout) {
  const auto has_query = [](const Records& records) {
    const auto& fields = records.fields();
    return fields.size() >= scenario_columns && std::count_if(fields.begin(), fields.end(), is_number) > 4;
  };
  const auto at_query = find_record(text.text(), has_query);
  const char delimiter = at_query && at_query->delimiter() != '\t' ? at_query->delimiter() : ' ';
  Decimals decimals{text, delimiter};
  std::vector<GridQuery> queries;
  for (Records records{text.text(), delimiter}; records.next();) {
    const std::string_view front = records.fields().front();
    const bool is_title = queries.empty() && !is_number(front) && !has_query(records);
    if (is_title || records.is_comment() || is_same_word(front.substr(0, 7), "version")) continue;
    queries.push_back(grid_query_in(text, records.fields(), layout, decimals));
  }
  if (queries.empty()) text.refuse("has no queries");
  return queries;
}

}  // namespace detail

/// Reads a `.map`. Cell (x, y) is column x of row y from the top, and its centre is the point (x, y).
/// Ground and swamp are free. Trees, water and what is out of bounds are occupied.
/// @throws InputError, with the line, for what is wrong.
[[nodiscard]] inline OccupancyGrid read_moving_ai_map(const std::filesystem::path& file) {
  return detail::parse_moving_ai_map(detail::TextFile{file});
}

/// Reads a `.scen`, which must be for a map of this size. The names of maps in it are ignored.
/// @throws InputError, with the line, for what is wrong.
[[nodiscard]] inline std::vector<GridQuery> read_moving_ai_queries(const std::filesystem::path& file,
                                                                   const GridLayout& layout) {
  return detail::parse_moving_ai_queries(detail::TextFile{file}, layout);
}

}  // namespace kinopath
