#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include <kinopath/core/detail/disjoint_sets.hpp>
#include <kinopath/worlds/detail/grid/disc_fitting.hpp>
#include <kinopath/worlds/distance_field.hpp>

namespace kinopath::detail {

/// The parts of a grid between which a disc surely cannot pass. It joins, side by side, every cell that may hold a free
/// place for the disc's centre, so two points in one region need not have a path.
template <class Void = void>
class FreeRegions {
 public:
  FreeRegions(const DistanceField& field, double radius, BudgetMeter& meter) : layout_{field.layout()} {
    const CellBits open = cells_that_may_be_free(cells_of(field).blocked(), radius / layout_.resolution(), meter);
    const int width = layout_.width();
    DisjointSets sets;
    row_starts_.push_back(0);
    for (int y = 0; y < layout_.height(); ++y) {
      if (meter.is_spent()) return;
      std::size_t below = y == 0 ? 0 : row_starts_[row_starts_.size() - 2];
      for (int first = open.find(true, 0, width, y), x = 0; first < width; first = open.find(true, x, width, y)) {
        x = open.find(false, first, width, y);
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

  /// The same for every free point in one box of the world and every one in another.
  [[nodiscard]] bool are_apart(const Box<2>& a, const Box<2>& b) const {
    const std::vector<std::uint32_t> first = regions_in(a);
    const std::vector<std::uint32_t> second = regions_in(b);
    return std::find_first_of(first.begin(), first.end(), second.begin(), second.end()) == first.end();
  }

 private:
  struct Run {
    int first;
    int end;
    std::uint32_t region;
  };

  [[nodiscard]] static CellBits cells_that_may_be_free(const CellBits& blocked, double radius, BudgetMeter& meter) {
    constexpr double centre_to_corner = 0.7072;  // Rounded up. Every point of a cell is so near to a corner.
    if (radius < centre_to_corner) return CellBits{blocked}.inverted();
    return DiscFitting<Void>{blocked, radius - centre_to_corner}.cells_where(
        blocked.all_cells(), meter, [](const FreePlaces& /*below*/, const FreePlaces& row, const FreePlaces& above) {
          const std::uint64_t left_corners = row.corners | above.corners;
          return left_corners | left_corners >> 1U;
        });
  }

  [[nodiscard]] std::uint32_t region_of(const Point& point) const {
    const Cell cell = layout_.cell_at(point).value();
    const auto row = runs_.begin() + static_cast<std::ptrdiff_t>(row_starts_[static_cast<std::size_t>(cell.y)]);
    const auto end = runs_.begin() + static_cast<std::ptrdiff_t>(row_starts_[static_cast<std::size_t>(cell.y) + 1]);
    return std::partition_point(row, end, [&](const Run& run) { return run.end <= cell.x; })->region;
  }

  [[nodiscard]] std::vector<std::uint32_t> regions_in(const Box<2>& box) const {
    const Box<2> cells = layout_.to_grid(box);
    const auto row_at = [&](double y) { return static_cast<std::size_t>(std::clamp(y, 0.0, layout_.height() - 1.0)); };
    std::vector<std::uint32_t> regions;
    for (std::size_t i = row_starts_[row_at(cells.min.y())]; i < row_starts_[row_at(cells.max.y()) + 1]; ++i) {
      const Run& run = runs_[i];
      const bool is_new = std::find(regions.begin(), regions.end(), run.region) == regions.end();
      if (run.first <= cells.max.x() && run.end >= cells.min.x() && is_new) regions.push_back(run.region);
    }
    return regions;
  }

  GridLayout layout_;
  std::vector<Run> runs_;
  std::vector<std::size_t> row_starts_;
};

}  // namespace kinopath::detail
