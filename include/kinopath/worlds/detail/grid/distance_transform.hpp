#pragma once

// The exact Euclidean distance transform of Meijster, Roerdink and Hesselink (2000), taken over the corners of the
// cells and not their centres. The point of a union of squares that is nearest to a corner is itself a corner, so the
// result is the true distance to the squares. Their first phase finds distances within each column, and the second
// takes the lower envelope of parabolas along each row. Ours is signed: one transform serves both sides of the outline.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <kinopath/core/detail/metered_vector.hpp>
#include <kinopath/core/detail/parallel.hpp>
#include <kinopath/worlds/detail/grid/cell_bits.hpp>

namespace kinopath::detail {

/// Farther than any two corners of a grid are apart, in cells. Exact as a float, with any side added.
inline constexpr float beyond_grid = 1 << 20;

/// Marks a row of corners: 0 on the outline between free and blocked cells, 1 amid free ones, -1 amid blocked ones.
inline void mark_outline(const CellBits& blocked, int y, std::span<float> row) {
  const auto free_in_column = [&](int x) {
    if (x == blocked.width()) return 0;
    return static_cast<int>(y > 0 && !blocked.get(x, y - 1)) +
           static_cast<int>(y < blocked.height() && !blocked.get(x, y));
  };
  int before = 0;
  for (std::size_t x = 0; x < row.size(); ++x) {
    const int after = free_in_column(static_cast<int>(x));
    row[x] = static_cast<float>(static_cast<int>(before + after == 4) - static_cast<int>(before + after == 0));
    before = after;
  }
}

/// Turns a row's signed distances within their columns into distances in the plane, through the lower envelope of the
/// parabolas (x - column)^2 + distance^2.
template <class = void>
void spread_along_row(std::span<float> row) {
  struct Parabola {
    std::int64_t column;
    std::int64_t height;
    std::int64_t first;  // Where it becomes the lowest.
    [[nodiscard]] std::int64_t at(std::int64_t x) const { return (x - column) * (x - column) + height; }
  };
  std::vector<Parabola> envelope;
  envelope.reserve(row.size());
  const auto size = static_cast<std::int64_t>(row.size());
  for (std::int64_t x = 0; x < size; ++x) {
    const auto distance = static_cast<std::int64_t>(row[static_cast<std::size_t>(x)]);
    Parabola next{x, distance * distance, 0};
    while (!envelope.empty() && envelope.back().at(envelope.back().first) > next.at(envelope.back().first)) {
      envelope.pop_back();
    }
    if (!envelope.empty()) next.first = 1 + (next.at(0) - envelope.back().at(0)) / (2 * (x - envelope.back().column));
    if (next.first < size) envelope.push_back(next);
  }
  for (std::int64_t x = size - 1; x >= 0; --x) {
    float& value = row[static_cast<std::size_t>(x)];
    value = std::copysign(std::sqrt(static_cast<float>(envelope.back().at(x))), value);
    if (x == envelope.back().first) envelope.pop_back();
  }
}

/// Turns the marks of `mark_outline`, row by row, into signed distances within each column: a scan up, and one down.
inline void spread_along_columns(float* marks, std::size_t columns, std::size_t rows, BudgetMeter& meter) {
  for (std::size_t x = 0; x < columns; ++x) marks[x] *= beyond_grid;
  for (std::size_t y = 1; y < rows && !meter.is_spent(); ++y) {
    float* own = marks + y * columns;
    const float* below = own - columns;
    for (std::size_t x = 0; x < columns; ++x) own[x] *= std::abs(below[x]) + 1;
  }
  for (std::size_t y = rows - 1; y > 0 && !meter.is_spent(); --y) {
    float* own = marks + (y - 1) * columns;
    const float* above = own + columns;
    for (std::size_t x = 0; x < columns; ++x)
      own[x] = std::copysign(std::min(std::abs(own[x]), std::abs(above[x]) + 1), own[x]);
  }
}

/// For each corner of the cells, row by row: its distance in cells to the outline, negative amid blocked cells.
template <class = void>
[[nodiscard]] std::vector<float> signed_distance_transform(const CellBits& blocked, int threads, BudgetMeter& meter) {
  const auto columns = static_cast<std::size_t>(blocked.width()) + 1;
  const auto rows = static_cast<std::size_t>(blocked.height()) + 1;
  std::vector<float> distances = metered_vector(columns * rows, 0.0F, meter);
  if (meter.was_spent()) return {};
  const auto row = [&](std::size_t y) { return std::span{distances}.subspan(y * columns, columns); };

  parallel_for(rows, threads, meter, [&](std::size_t y) { mark_outline(blocked, static_cast<int>(y), row(y)); });
  spread_along_columns(distances.data(), columns, rows, meter);
  parallel_for(rows, threads, meter, [&](std::size_t y) { spread_along_row(row(y)); });
  return distances;
}

}  // namespace kinopath::detail
