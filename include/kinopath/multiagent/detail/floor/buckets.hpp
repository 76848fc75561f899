#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include <kinopath/geometry/box.hpp>

namespace kinopath::detail::floors {

/// Numbered things in the plane, sorted into squares by their boxes. Unlike a `BoxTree`, it takes more at any time.
template <class = void>
class Buckets {
 public:
  /// The squares have this side, unless there would be too many. What is out of bounds goes into the nearest.
  Buckets(const Box<2>& bounds, double side)
      : origin_{bounds.min},
        side_{std::max({side, bounds.size().x() / most_along, bounds.size().y() / most_along})},
        columns_{1 + static_cast<std::size_t>(bounds.size().x() / side_)},
        rows_{1 + static_cast<std::size_t>(bounds.size().y() / side_)},
        buckets_(columns_ * rows_) {}

  void add(std::uint32_t id, const Box<2>& box) {
    for_each_square(box, [&](std::size_t square) { buckets_[square].push_back(id); });
  }

  /// Visits everything whose box touches this one, and some more. A thing comes once for each square that it is in.
  template <class Visit>
  void for_each_near(const Box<2>& box, const Visit& visit) const {
    for_each_square(box, [&](std::size_t square) {
      for (const std::uint32_t id : buckets_[square]) visit(id);
    });
  }

 private:
  static constexpr double most_along = 400;

  [[nodiscard]] std::size_t index_of(double offset, std::size_t count) const {
    return static_cast<std::size_t>(std::clamp(offset / side_, 0.0, static_cast<double>(count - 1)));
  }

  template <class Visit>
  void for_each_square(const Box<2>& box, const Visit& visit) const {
    const std::size_t left = index_of(box.min.x() - origin_.x(), columns_);
    const std::size_t right = index_of(box.max.x() - origin_.x(), columns_);
    const std::size_t top = index_of(box.max.y() - origin_.y(), rows_);
    for (std::size_t row = index_of(box.min.y() - origin_.y(), rows_); row <= top; ++row) {
      for (std::size_t column = left; column <= right; ++column) visit(row * columns_ + column);
    }
  }

  Point origin_;
  double side_;
  std::size_t columns_;
  std::size_t rows_;
  std::vector<std::vector<std::uint32_t>> buckets_;
};

}  // namespace kinopath::detail::floors
