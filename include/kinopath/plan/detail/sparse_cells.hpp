#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include <kinopath/worlds/occupancy_grid.hpp>

namespace kinopath::detail {

/// A value for each cell of a grid, of which a search visits few. They are made a square page at a time, so neighbours
/// are found with no hashing, and lie near each other in memory.
template <class Value>
class SparseCells {
 public:
  using Id = std::uint32_t;

  /// Forgets every value, and keeps the memory.
  void reset(int width, int height) {
    for (const Cell corner : corners_) first_ids_[page_of(corner)] = no_page;
    corners_.clear();
    values_.clear();
    columns_ = static_cast<std::size_t>(width) / side + 1;
    first_ids_.resize(columns_ * (static_cast<std::size_t>(height) / side + 1), no_page);
  }

  /// It may move the other values.
  [[nodiscard]] Id id_of(Cell cell) {
    const Id x = static_cast<Id>(cell.x) % side;
    const Id y = static_cast<Id>(cell.y) % side;
    Id& first = first_ids_[page_of(cell)];
    if (first == no_page) first = add_page({cell.x - static_cast<int>(x), cell.y - static_cast<int>(y)});
    return first + y * side + x;
  }

  [[nodiscard]] Cell cell_of(Id id) const {
    const Cell corner = corners_[id / (side * side)];
    return {corner.x + static_cast<int>(id % side), corner.y + static_cast<int>(id / side % side)};
  }

  [[nodiscard]] Value& operator[](Id id) { return values_[id]; }

 private:
  static constexpr Id side = 8;
  static constexpr Id no_page = ~Id{0};

  [[nodiscard]] std::size_t page_of(Cell cell) const {
    return static_cast<Id>(cell.y) / side * columns_ + static_cast<Id>(cell.x) / side;
  }

  [[gnu::noinline]] Id add_page(Cell corner) {
    const auto first = static_cast<Id>(values_.size());
    corners_.push_back(corner);
    values_.resize(values_.size() + side * side);
    return first;
  }

  std::size_t columns_ = 0;    // Of pages.
  std::vector<Id> first_ids_;  // Of every page of the grid.
  std::vector<Cell> corners_;  // Of the pages that have been made.
  std::vector<Value> values_;
};

}  // namespace kinopath::detail
