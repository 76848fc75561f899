#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include <kinopath/core/detail/disjoint_sets.hpp>
#include <kinopath/worlds/distance_field.hpp>

namespace kinopath::detail {

/// The parts of a grid between which a disc surely cannot pass. It joins, side by side, every cell that may hold a free
/// place for the disc's centre, so two points in one region need not have a path.
class FreeRegions {
 public:
  FreeRegions(const DistanceField& field, double radius) : layout_{field.layout()} {
    const CellDistances& cells = core_of(field);
    // Every point of a cell is within 0.7072 of a corner.
    const auto least = static_cast<float>(radius / layout_.resolution() * (1 - 1e-6) - 0.7072);
    const auto may_be_free = [&](int x, int y) {
      return cells.corner_range(x, y).second > least && !cells.blocked().get(x, y);
    };
    DisjointSets sets;
    row_starts_.push_back(0);
    for (int y = 0; y < layout_.height(); ++y) {
      checkpoint();
      std::size_t below = y == 0 ? 0 : row_starts_[row_starts_.size() - 2];
      for (int x = 0; x < layout_.width(); ++x) {
        const int first = x;
        while (x < layout_.width() && may_be_free(x, y)) ++x;
        if (x == first) continue;
        runs_.push_back({first, x, sets.add()});
        while (below < row_starts_.back() && runs_[below].end <= first) ++below;
        for (std::size_t i = below; i < row_starts_.back() && runs_[i].first < x; ++i)
          sets.join(runs_[i].region, runs_.back().region);
      }
      row_starts_.push_back(runs_.size());
    }
    for (Run& run : runs_) run.region = sets.find(run.region);
  }

  /// Both points must be free for the disc.
  [[nodiscard]] bool are_apart(const Point& a, const Point& b) const { return region_of(a) != region_of(b); }

 private:
  struct Run {
    int first;
    int end;
    std::uint32_t region;
  };

  [[nodiscard]] std::uint32_t region_of(const Point& point) const {
    const Cell cell = layout_.cell_at(point).value();
    const auto row = runs_.begin() + static_cast<std::ptrdiff_t>(row_starts_[static_cast<std::size_t>(cell.y)]);
    const auto end = runs_.begin() + static_cast<std::ptrdiff_t>(row_starts_[static_cast<std::size_t>(cell.y) + 1]);
    return std::ranges::upper_bound(row, end, cell.x, {}, &Run::end)->region;
  }

  GridLayout layout_;
  std::vector<Run> runs_;
  std::vector<std::size_t> row_starts_;
};

}  // namespace kinopath::detail
