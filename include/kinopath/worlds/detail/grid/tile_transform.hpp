#pragma once

// The signed distances of one tile of corners, exact up to a range. It is the transform of Saito and Toriwaki (1994):
// squared distances within each row, and then their least over the rows nearby. That costs more than Meijster's method
// where distances are long, but it runs on SIMD lanes, and reads no cell beyond the range.

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <vector>

#include <kinopath/core/detail/float_lanes.hpp>
#include <kinopath/worlds/detail/grid/cell_bits.hpp>

namespace kinopath::detail {

/// In corners. A row of a tile is a word of cells.
inline constexpr int tile_side = 64;

/// Row by row.
using DistanceTile = std::array<float, std::size_t{tile_side} * tile_side>;

template <class = void>
class TileTransform {
 public:
  /// For the tile whose first corner is (left, bottom).
  static void fill(DistanceTile& tile, const CellBits& blocked, int left, int bottom, int range) {
    TileTransform transform{blocked, left, bottom, range};
    for (int row = 0; row < tile_side; ++row) {
      float* distances = tile.data() + std::ptrdiff_t{row} * tile_side;
      for (int x = 0; x < tile_side; x += 4 * width) transform.spread_across_rows(x, row, distances + x);
      for (std::uint64_t rest = blocked.word_at(left, bottom + row); rest != 0; rest &= rest - 1)
        distances[std::countr_zero(rest)] *= -1;
    }
  }

 private:
  using Floats = FloatLanes<Lanes<baseline_width>>;
  static constexpr int width = Floats::width;

  TileTransform(const CellBits& blocked, int left, int bottom, int range)
      : blocked_{&blocked},
        left_{left},
        range_{range},
        squares_(static_cast<std::size_t>(tile_side + 2 * range) * tile_side, square_of(range)) {
    for (int x = 0; x < tile_side; ++x) columns_[static_cast<std::size_t>(x)] = static_cast<float>(x);
    const int end = std::min(bottom + tile_side + range, blocked.height() + 1);
    for (int y = std::max(bottom - range, 0); y < end; ++y) spread_along_row(y, squares_of(y - bottom));
  }

  [[nodiscard]] static float square_of(int length) { return static_cast<float>(length) * static_cast<float>(length); }
  [[nodiscard]] float* squares_of(int row) { return squares_.data() + std::ptrdiff_t{row + range_} * tile_side; }

  /// The corners, from (x, y) on, that lie between free and blocked cells.
  [[nodiscard]] std::uint64_t outline_at(int x, int y) const {
    const std::uint64_t own = blocked_->word_at(x, y);
    return (own ^ blocked_->word_at(x - 1, y)) | (own ^ blocked_->word_at(x, y - 1)) |
           (own ^ blocked_->word_at(x - 1, y - 1));
  }

  /// On each side of the tile, only the nearest corner of the outline counts.
  void spread_along_row(int y, float* squares) const {
    for (int x = -64; x + 64 > -range_; x -= 64) {
      const std::uint64_t outline = outline_at(left_ + x, y);
      if (outline == 0) continue;
      const int nearest = x + 63 - std::countl_zero(outline);
      offer_run(nearest, nearest, squares);
      break;
    }
    for (int x = tile_side; x < tile_side + range_; x += 64) {
      const std::uint64_t outline = outline_at(left_ + x, y);
      if (outline == 0) continue;
      const int nearest = x + std::countr_zero(outline);
      offer_run(nearest, nearest, squares);
      break;
    }
    for (std::uint64_t rest = outline_at(left_, y); rest != 0;) {
      const int first = std::countr_zero(rest);
      const int end = first + std::countr_one(rest >> first);
      offer_run(first, end - 1, squares);
      rest &= ~low_bits(end);
    }
  }

  /// Of the outline's corners, from one column to another.
  void offer_run(int first, int last, float* squares) const {
    const Floats low{static_cast<double>(first)};
    const Floats high{static_cast<double>(last)};
    for (int x = 0; x < tile_side; x += width) {
      const Floats column = Floats::load(columns_.data() + x);
      const Floats gap = max(max(low - column, column - high), Floats{0});
      min(Floats::load(squares + x), gap * gap).store(squares + x);
    }
  }

  /// For four registers of corners, which do not wait for each other. It goes outwards until no row can be nearer.
  void spread_across_rows(int x, int row, float* distances) {
    const float* own = squares_of(row) + x;
    Floats a = Floats::load(own);
    Floats b = Floats::load(own + width);
    Floats c = Floats::load(own + 2 * width);
    Floats d = Floats::load(own + 3 * width);
    const float* below = own;
    const float* above = own;
    for (int rise = 1; rise < range_; ++rise) {
      const Floats height{square_of(rise)};
      if (rise % 4 == 1 && !any_less(height, max(max(a, b), max(c, d)))) break;
      below -= tile_side;
      above += tile_side;
      a = min(a, height + min(Floats::load(below), Floats::load(above)));
      b = min(b, height + min(Floats::load(below + width), Floats::load(above + width)));
      c = min(c, height + min(Floats::load(below + 2 * width), Floats::load(above + 2 * width)));
      d = min(d, height + min(Floats::load(below + 3 * width), Floats::load(above + 3 * width)));
    }
    sqrt(a).store(distances);
    sqrt(b).store(distances + width);
    sqrt(c).store(distances + 2 * width);
    sqrt(d).store(distances + 3 * width);
  }

  const CellBits* blocked_;
  int left_;
  int range_;
  std::array<float, tile_side> columns_{};
  std::vector<float> squares_;  // Of the distances within each row, from `range_` below the tile to as far above.
};

}  // namespace kinopath::detail
