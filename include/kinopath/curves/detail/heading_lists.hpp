#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace kinopath::detail {

/// A list of headings for each waypoint, each with a fixed room so that threads can fill them side by side.
class HeadingLists {
 public:
  template <class = void>
  void add_list(std::size_t room) {
    extents_.push_back({headings_.size(), 0, room});
    headings_.resize(headings_.size() + room);
  }
  void clear(std::size_t list) { extents_[list].size = 0; }

  /// A full list stays as it is.
  void add(std::size_t list, double heading) {
    Extent& extent = extents_[list];
    if (extent.size < extent.room) headings_[extent.first + extent.size++] = heading;
  }

  [[nodiscard]] std::span<const double> operator[](std::size_t list) const {
    return {headings_.data() + extents_[list].first, extents_[list].size};
  }

 private:
  struct Extent {
    std::size_t first;
    std::size_t size;
    std::size_t room;
  };
  std::vector<double> headings_;
  std::vector<Extent> extents_;
};

}  // namespace kinopath::detail
