#pragma once

// The grids and scenarios of the Moving AI benchmarks. The readers throw InputError, with the line, for what is wrong.

#include <algorithm>
#include <array>
#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <kinopath/io/detail/records.hpp>
#include <kinopath/io/detail/words.hpp>
#include <kinopath/worlds/occupancy_grid.hpp>

namespace kinopath {

struct GridQuery {
  Cell start;
  Cell goal;
  double length = 0;  ///< Of the shortest route, as the file gives it.
};

namespace detail {

[[nodiscard]] inline OccupancyGrid parse_moving_ai_map(const TextFile& text) {
  Words words{text};
  int width = 0;
  int height = 0;
  for (std::string key; (key = lower_case(words.word("the line 'map'"))) != "map";) {
    if (key == "width" || key == "height") {
      (key == "width" ? width : height) = words.whole_number(key, 1, GridLayout::max_side);
    } else if (key == "type" || key.starts_with('#')) {
      words.rest_of_line();
    } else {
      words.refuse("expected type, height, width or map, but found " + in_quotes(key));
    }
  }
  if (width == 0 || height == 0) words.refuse("height and width must come before the line 'map'");
  const auto columns = static_cast<std::size_t>(width);
  const std::size_t size = columns * static_cast<std::size_t>(height);
  if (size > GridLayout::max_cells)
    words.refuse("the map is over the limit of " + std::to_string(GridLayout::max_cells) + " cells");

  std::vector<Occupancy> cells;
  cells.reserve(std::min(size, words.bytes_left()));
  while (cells.size() < size) {
    const std::string_view row = words.word("another row");
    if (row.size() != columns)
      words.refuse("has " + std::to_string(row.size()) + " cells, but the width is " + std::to_string(width));
    for (const char letter : row) {
      const std::size_t kind = std::string_view{".GgSs@OoTtWw"}.find(letter);
      if (kind == std::string_view::npos)
        words.refuse(in_quotes({&letter, 1}) + " is not one of the cells . G S @ O T W");
      cells.push_back(kind < 5 ? free_cell : occupied_cell);
    }
  }
  if (!words.is_at_end()) text.refuse_at(words.peek(), "has more rows than the height, " + std::to_string(height));
  return {GridLayout{width, height, 1, {-0.5, -0.5, 0}}, std::move(cells)};
}

[[nodiscard]] inline std::vector<GridQuery> parse_moving_ai_queries(const TextFile& text, const GridLayout& layout) {
  const std::string_view all = text.text();
  const char delimiter = all.find(';') != std::string_view::npos ? ';' : ' ';
  std::vector<GridQuery> queries;
  for (Records records{all, delimiter}; records.next();) {
    const auto& fields = records.fields();
    if (records.is_comment() || lower_case(fields[0]).starts_with("version")) continue;
    if (fields.size() < 9)
      text.refuse_at(fields[0], "needs a bucket, a map, its width and height, x and y twice, and a length");
    std::array<double, 7> numbers{};  // Counted from the end, since the name of the map may hold blanks.
    for (std::size_t i = 0; i < numbers.size(); ++i) {
      const std::string_view field = fields[fields.size() - numbers.size() + i];
      const auto number = parse_any_decimal(field);
      const bool is_sound = number && (i == 6 || (*number == std::floor(*number) && std::abs(*number) < 1e9));
      if (!is_sound) text.refuse_at(field, in_quotes(field) + (i == 6 ? " is not a length" : " is not a whole number"));
      numbers[i] = *number;
    }
    const auto pair = [&](std::size_t i) {
      return Cell{static_cast<int>(numbers[i]), static_cast<int>(numbers[i + 1])};
    };
    if (pair(0) != Cell{layout.width(), layout.height()}) text.refuse_at(fields[0], "is for a map of another size");
    if (!layout.contains(pair(2)) || !layout.contains(pair(4))) text.refuse_at(fields[0], "has an end outside the map");
    queries.push_back({pair(2), pair(4), numbers[6]});
  }
  if (queries.empty()) text.refuse("has no queries");
  return queries;
}

}  // namespace detail

/// Reads a `.map`. Cell (x, y) is column x of row y from the top, and its centre is the point (x, y).
/// Ground and swamp are free. Trees, water and what is out of bounds are occupied.
[[nodiscard]] inline OccupancyGrid read_moving_ai_map(const std::filesystem::path& file) {
  return detail::parse_moving_ai_map(detail::TextFile{file});
}

/// Reads a `.scen`, which must be for a map of this size. The names of maps in it are ignored.
[[nodiscard]] inline std::vector<GridQuery> read_moving_ai_queries(const std::filesystem::path& file,
                                                                   const GridLayout& layout) {
  return detail::parse_moving_ai_queries(detail::TextFile{file}, layout);
}

}  // namespace kinopath
