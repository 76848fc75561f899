#pragma once

#include <algorithm>
#include <cstddef>

namespace kinopath::detail {

/// A rectangle of cells, or of corners. `right` and `top` are just outside it.
struct Window {
  int left = 0;
  int bottom = 0;
  int right = 0;
  int top = 0;

  [[nodiscard]] bool is_empty() const { return left >= right || bottom >= top; }
  [[nodiscard]] std::size_t columns() const { return static_cast<std::size_t>(right - left); }
  [[nodiscard]] std::size_t rows() const { return static_cast<std::size_t>(top - bottom); }

  [[nodiscard]] std::size_t index(int x, int y) const {
    return static_cast<std::size_t>(y - bottom) * columns() + static_cast<std::size_t>(x - left);
  }

  [[nodiscard]] std::size_t size() const { return columns() * rows(); }
  [[nodiscard]] bool contains(int x, int y) const { return x >= left && x < right && y >= bottom && y < top; }

  [[nodiscard]] Window shifted(int x, int y) const { return {left + x, bottom + y, right + x, top + y}; }

  /// The squares of a side, counted from the origin, that it meets. No coordinate may be negative.
  [[nodiscard]] Window in_squares_of(int side) const {
    return {left / side, bottom / side, (right + side - 1) / side, (top + side - 1) / side};
  }

  [[nodiscard]] Window grown(int margin) const {
    return {left - margin, bottom - margin, right + margin, top + margin};
  }

  [[nodiscard]] Window within(const Window& other) const {
    return {std::max(left, other.left), std::max(bottom, other.bottom), std::min(right, other.right),
            std::min(top, other.top)};
  }

  [[nodiscard]] Window including(int x, int y) const {
    if (is_empty()) return {x, y, x + 1, y + 1};
    return {std::min(left, x), std::min(bottom, y), std::max(right, x + 1), std::max(top, y + 1)};
  }

  template <class Visit>
  void for_each(const Visit& visit) const {
    for (int y = bottom; y < top; ++y) {
      for (int x = left; x < right; ++x) visit(x, y);
    }
  }

  friend bool operator==(const Window&, const Window&) = default;
};

}  // namespace kinopath::detail
