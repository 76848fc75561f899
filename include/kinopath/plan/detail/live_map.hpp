#pragma once

// A planner's own copy of its map, under a keep-out mask. Each way to change it returns what the checkers must be told.

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstring>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/worlds/keep_out.hpp>

namespace kinopath::detail {

template <class Map>
class LiveMap;

template <std::same_as<OccupancyGrid> Map>
class LiveMap<Map> {
 public:
  /// The cells that have become blocked or free, in order.
  using Changes = std::vector<CellChange>;

  LiveMap(const Map& map, const GridOptions& options, BudgetMeter& meter)
      : options_{options}, grid_{copy_of(map, meter)} {}

  /// Without the mask.
  [[nodiscard]] const OccupancyGrid* grid() const { return &grid_; }

  /// @throws InputError, with nothing changed, if a cell is off the grid.
  [[nodiscard]] Changes update(std::span<const CellChange> cells) {
    for (const CellChange& change : cells) static_cast<void>(layout().checked_index(change.cell));
    Changes changes;
    for (const CellChange& change : cells) set(change, changes);
    return changes;
  }

  /// @throws InputError, with nothing changed, if the map has another layout.
  [[nodiscard]] Changes update(const Map& map) {
    constexpr int run = 256;  // Cells that are compared at once.
    if (map.layout() != layout())
      throw InputError{"the new map has " + in_words(map.layout()) + ", but the planner's has " + in_words(layout())};
    Changes changes;
    for (int y = 0; y < layout().height(); ++y) {
      const Occupancy* before = &grid_.cells()[layout().index({0, y})];
      const Occupancy* after = &map.cells()[layout().index({0, y})];
      for (int first = 0; first < layout().width(); first += run) {
        const int end = std::min(first + run, layout().width());
        if (std::memcmp(before + first, after + first, static_cast<std::size_t>(end - first)) == 0) continue;
        for (int x = first; x < end; ++x) {
          if (before[x] != after[x]) set({{x, y}, after[x]}, changes);
        }
      }
    }
    return changes;
  }

  template <class Mask>
  [[nodiscard]] Changes keep_out(const Mask& mask) {
    CellBits kept_out = cells_kept_out(layout(), mask, options_);
    Changes changes;
    kept_out.all_cells().for_each([&](int x, int y) {
      if (kept_out.get(x, y) == is_kept_out({x, y}) || rule_.blocks(grid_.at({x, y}))) return;
      changes.push_back({{x, y}, kept_out.get(x, y) ? occupied_cell : free_cell});
    });
    kept_out_ = std::move(kept_out);
    return changes;
  }

  [[nodiscard]] std::string obstacle_at(const Point& point) const {
    const std::optional<Cell> cell = layout().cell_at(point);
    if (!cell) return "outside the map";
    if (is_kept_out(*cell)) return "in a keep-out zone";
    return grid_.at(*cell) == unknown_cell ? "in an unknown cell" : "in an occupied cell";
  }

 private:
  /// If the meter is spent first, it has one cell.
  [[nodiscard]] static Map copy_of(const Map& map, BudgetMeter& meter) {
    constexpr std::size_t between_polls = std::size_t{1} << 16U;
    const auto given = map.cells();
    std::vector<typename decltype(given)::value_type> cells;
    cells.reserve(given.size());
    while (cells.size() < given.size()) {
      if (meter.is_spent()) return Map{GridLayout{1, 1}};
      const std::size_t first = cells.size();
      cells.resize(std::min(first + between_polls, given.size()));
      std::memcpy(&cells[first], &given[first], cells.size() - first);
    }
    return {map.layout(), std::move(cells)};
  }

  [[nodiscard, gnu::cold]] static std::string in_words(const GridLayout& layout) {
    const Pose& origin = layout.origin();
    return std::to_string(layout.width()) + " x " + std::to_string(layout.height()) + " cells of " +
           to_text(layout.resolution()) + " m from " + to_text(origin.position()) + " at a yaw of " +
           to_text(origin.heading);
  }

  [[nodiscard]] const GridLayout& layout() const { return grid_.layout(); }
  [[nodiscard]] bool is_kept_out(Cell cell) const { return kept_out_ && kept_out_->get(cell.x, cell.y); }

  void set(const CellChange& change, Changes& changes) {
    const bool is_flipped = rule_.blocks(grid_.at(change.cell)) != rule_.blocks(change.value);
    grid_.set(change.cell, change.value);
    if (is_flipped && !is_kept_out(change.cell)) changes.push_back(change);
  }

  GridOptions options_;
  BlockingRule rule_{options_};
  Map grid_;
  std::optional<CellBits> kept_out_;
};

template <std::same_as<PolygonMap> Map>
class LiveMap<Map> {
 public:
  /// The whole map, with its mask.
  using Changes = Map;

  LiveMap(const Map& map, const GridOptions& options, BudgetMeter& /*meter*/) : options_{options}, map_{map} {}

  [[nodiscard]] static const OccupancyGrid* grid() { return nullptr; }

  [[nodiscard]] Changes update(const Map& map) {
    Map masked = zones_ ? with_zones(map, *zones_) : map;
    map_ = map;
    return masked;
  }

  template <class Mask>
  [[nodiscard]] Changes keep_out(const Mask& mask) {
    Map masked = with_keep_out(map_, mask, options_);
    zones_ = is_empty(mask) ? std::nullopt : std::optional{zones_of(mask, options_)};
    return masked;
  }

  [[nodiscard]] std::string obstacle_at(const Point& point) const {
    if (zones_ && !PolygonChecker{*zones_}.is_free(point)) return "in a keep-out zone";
    return map_.bounds().contains(point) ? "not in the free area" : "outside the map";
  }

 private:
  GridOptions options_;
  Map map_;
  std::optional<Map> zones_;
};

}  // namespace kinopath::detail
