#pragma once

// One-way lanes as a drawing in text: a line for each row from the top, and a letter for each cell. The arrows
// > < ^ v are lanes. The letters of a Moving AI map, and #, are two-way, so a copy of the map with arrows drawn on it
// is a mask, with or without its header.

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include <kinopath/io/moving_ai.hpp>
#include <kinopath/multiagent/lanes.hpp>

namespace kinopath {

/// How the drawing of a mask lies on its map.
enum class MaskFit : std::uint8_t {
  cell_for_cell,  ///< As a Moving AI map: it has the grid's size, and its top line is row 0.
  stretched,      ///< As an image: it covers the grid at any scale, and its bottom line is at row 0.
};

namespace detail {

[[nodiscard]] inline std::optional<Lane> lane_of(char letter, MaskFit fit) {
  const bool is_y_down = fit == MaskFit::cell_for_cell;
  if (letter == '>') return Lane::plus_x;
  if (letter == '<') return Lane::minus_x;
  if (letter == '^') return is_y_down ? Lane::minus_y : Lane::plus_y;
  if (letter == 'v' || letter == 'V') return is_y_down ? Lane::plus_y : Lane::minus_y;
  if (letter == '#' || moving_ai_terrain(letter)) return Lane::two_way;
  return std::nullopt;
}

/// From the top, all of one length, and with known letters only.
template <class = void>
[[nodiscard]] std::vector<std::string_view> lane_rows(const TextFile& text) {
  Words words{text, ":;,"};
  if (words.is_at_end()) text.refuse("is empty");
  std::optional<Cell> stated;
  if (is_one_of(words.peek(), {"type", "height", "width"})) stated = read_moving_ai_size(words);
  std::vector<std::string_view> rows;
  do {
    const std::string_view row = rows.emplace_back(words.word("a row"));
    for (const char& letter : row) {
      if (!lane_of(letter, MaskFit::stretched))
        words.refuse(Quoted{{&letter, 1}}, " is neither an arrow > < ^ v nor one of the two-way cells . # G S @ O T W");
    }
    if (row.size() != rows[0].size())
      words.refuse("has ", row.size(), " cells, but the first row has ", rows[0].size());
  } while (!words.is_at_end());
  if (stated && (std::cmp_not_equal(stated->x, rows[0].size()) || std::cmp_not_equal(stated->y, rows.size())))
    text.refuse("has ", rows[0].size(), " x ", rows.size(), " cells, but its header says ", stated->x, " x ",
                stated->y);
  return rows;
}

template <class = void>
[[nodiscard]] LaneMask parse_lane_mask(const TextFile& text, const GridLayout& layout, MaskFit fit) {
  const std::vector<std::string_view> rows = lane_rows(text);
  const auto width = static_cast<std::size_t>(layout.width());
  const auto height = static_cast<std::size_t>(layout.height());
  const std::size_t columns = rows[0].size();
  if (fit == MaskFit::cell_for_cell && (columns != width || rows.size() != height))
    text.refuse("has ", columns, " x ", rows.size(), " cells, but the map has ", width, " x ", height);

  LaneMask mask{layout};
  for (std::size_t y = 0; y < height; ++y) {
    std::size_t line = (2 * y + 1) * rows.size() / (2 * height);  // The one under the cell's centre.
    if (fit == MaskFit::stretched) line = rows.size() - 1 - line;
    for (std::size_t x = 0; x < width; ++x) {
      const char letter = rows[line][(2 * x + 1) * columns / (2 * width)];
      mask.set({static_cast<int>(x), static_cast<int>(y)}, lane_of(letter, fit).value_or(Lane::two_way));
    }
  }
  return mask;
}

}  // namespace detail

/// Reads a mask of one-way lanes for a grid. Each cell takes the lane that is drawn at its centre.
/// @throws InputError, with the line, for what is wrong.
[[nodiscard]] inline LaneMask read_lane_mask(const std::filesystem::path& file, const GridLayout& layout,
                                             MaskFit fit = MaskFit::cell_for_cell) {
  return detail::parse_lane_mask(detail::TextFile{file}, layout, fit);
}

}  // namespace kinopath
