#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include <kinopath/geometry/box.hpp>
#include <kinopath/worlds/detail/grid/window.hpp>

namespace kinopath::detail {

/// A word with its lowest `count` bits set, from 0 to 64.
[[nodiscard]] constexpr std::uint64_t low_bits(int count) {
  return count >= 64 ? ~std::uint64_t{0} : (std::uint64_t{1} << count) - 1;
}

/// One bit for each cell of a grid, so that a row is scanned sixty-four cells at a time.
class CellBits {
 public:
  CellBits(int width, int height)
      : width_{width},
        height_{height},
        stride_{static_cast<std::size_t>(width) / 64 + 1},
        words_(stride_ * static_cast<std::size_t>(height)) {}

  [[nodiscard]] CellBits inverted() && {
    for (std::uint64_t& word : words_) word = ~word;
    return std::move(*this);
  }

  [[nodiscard]] int width() const { return width_; }
  [[nodiscard]] int height() const { return height_; }
  [[nodiscard]] Window all_cells() const { return {0, 0, width_, height_}; }

  [[nodiscard]] bool get(int x, int y) const { return ((words_[word_of(x, y)] >> bit_of(x)) & 1U) != 0; }

  void set(int x, int y, bool value) {
    std::uint64_t& word = words_[word_of(x, y)];
    word = (word & ~(std::uint64_t{1} << bit_of(x))) | (static_cast<std::uint64_t>(value) << bit_of(x));
  }

  /// The sixty-four cells of a row from column `x` on. Those that are off the grid count as set.
  [[nodiscard]] std::uint64_t word_at(int x, int y) const {
    constexpr std::uint64_t all = ~std::uint64_t{0};
    if (y < 0 || y >= height_ || x <= -64 || x >= width_) return all;
    const std::uint64_t word = x < 0 ? bits_from(0, y) << -x | low_bits(-x) : bits_from(x, y);
    return word | ~low_bits(width_ - x);
  }

  /// Sets `count` cells of a row, from 1 to 64, to the lowest bits of a word.
  void set_word(int x, int y, std::uint64_t bits, int count) {
    const std::uint64_t mask = low_bits(count);
    std::uint64_t* word = &words_[word_of(x, y)];
    const unsigned shift = bit_of(x);
    word[0] = (word[0] & ~(mask << shift)) | (bits & mask) << shift;
    if (shift + static_cast<unsigned>(count) > 64)
      word[1] = (word[1] & ~(mask >> (64 - shift))) | (bits & mask) >> (64 - shift);
  }

  /// Whether every cell in a window has the value, if those off the grid count as set.
  [[nodiscard]] bool are_all(bool value, const Window& cells) const {
    const std::uint64_t flip = value ? ~std::uint64_t{0} : 0;
    for (int y = cells.bottom; y < cells.top; ++y) {
      for (int x = cells.left; x < cells.right; x += 64) {
        if (((word_at(x, y) ^ flip) & low_bits(cells.right - x)) != 0) return false;
      }
    }
    return true;
  }

  /// The first column from `x` on where row `y` has `value`, or `end` if there is none before that.
  [[nodiscard]] int find(bool value, int x, int end, int y) const {
    const std::uint64_t flip = value ? 0 : ~std::uint64_t{0};
    for (; x < end; x += 64 - static_cast<int>(bit_of(x))) {
      const std::uint64_t rest = (words_[word_of(x, y)] ^ flip) >> bit_of(x);
      if (rest != 0) return std::min(x + std::countr_zero(rest), end);
    }
    return end;
  }

  /// Whether `test(box)` holds for some run of cells in a row that have `value` and touch `window`.
  /// Both boxes are in grid coordinates.
  template <class Test>
  bool any_run(bool value, const Box<2>& window, const Test& test) const {
    constexpr double epsilon = 1e-9;  // So that a window that starts on a line between cells touches both.
    const auto first = [](double low, int size) {
      return static_cast<int>(std::clamp(low - epsilon, 0.0, 1.0 * size));
    };
    const auto end = [](double high, int size) { return static_cast<int>(std::clamp(high + 1, 0.0, 1.0 * size)); };
    const int left = first(window.min.x(), width_);
    const int right = end(window.max.x(), width_);
    const int top = end(window.max.y(), height_);
    for (int y = first(window.min.y(), height_); y < top; ++y) {
      for (int x = find(value, left, right, y); x < right;) {
        const int run_end = find(!value, x, right, y);
        if (test(Box<2>{{x, y}, {run_end, y + 1}})) return true;
        x = find(value, run_end, right, y);
      }
    }
    return false;
  }

  /// Whether `test(x, y)` holds for some corner in `window` at which exactly one of four cells is set. Corners on the
  /// rim of the grid are left out.
  template <class Test>
  bool any_convex_corner(const Box<2>& window, const Test& test) const {
    const auto first = [](double low, int size) { return static_cast<int>(std::clamp(low, 1.0, 1.0 * size)); };
    const auto end = [](double high, int size) { return static_cast<int>(std::clamp(high + 1, 1.0, 1.0 * size)); };
    const int left = first(window.min.x(), width_);
    const int right = end(window.max.x(), width_);
    const int bottom = first(window.min.y(), height_);
    const int top = end(window.max.y(), height_);
    for (int x = left; x < right; x += 63) {  // Sixty-four cells have 63 corners between them.
      const std::uint64_t wanted = (std::uint64_t{1} << std::min(right - x, 63)) - 1;
      std::uint64_t below = bits_from(x - 1, bottom - 1);
      for (int y = bottom; y < top; ++y) {
        const std::uint64_t above = bits_from(x - 1, y);
        const std::uint64_t is_odd = below ^ above ^ ((below ^ above) >> 1U);
        const std::uint64_t has_pair = (below & (below >> 1U)) | (above & (above >> 1U));
        for (std::uint64_t corners = is_odd & ~has_pair & wanted; corners != 0; corners &= corners - 1) {
          if (test(x + std::countr_zero(corners), y)) return true;
        }
        below = above;
      }
    }
    return false;
  }

 private:
  /// Sixty-four cells of a row. Those past its end may have any value.
  [[nodiscard]] std::uint64_t bits_from(int x, int y) const {
    const std::size_t word = word_of(x, y);
    const std::uint64_t low = words_[word] >> bit_of(x);
    if (bit_of(x) == 0 || word + 1 == words_.size()) return low;
    return low | words_[word + 1] << (64 - bit_of(x));
  }

  [[nodiscard]] static unsigned bit_of(int x) { return static_cast<unsigned>(x) % 64; }
  [[nodiscard]] std::size_t word_of(int x, int y) const {
    return static_cast<std::size_t>(y) * stride_ + static_cast<std::size_t>(x) / 64;
  }

  int width_;
  int height_;
  std::size_t stride_;
  std::vector<std::uint64_t> words_;
};

}  // namespace kinopath::detail
