#pragma once

#include <atomic>
#include <cstddef>
#include <limits>
#include <utility>
#include <vector>

#include <kinopath/core/detail/inline.hpp>
#include <kinopath/worlds/detail/grid/tile_transform.hpp>

namespace kinopath::detail {

/// The signed distances at a grid's corners up to a range, in tiles that are filled when they are first read. All the
/// tiles that are far from the outline share two.
///
/// A tile depends on the cells alone, so no value tells when it was filled. Threads may read at once: two that need
/// the same tile both fill one, and the later throws its own away.
class DistanceTiles {
 public:
  /// With no tiles, and an infinite range.
  DistanceTiles() = default;

  DistanceTiles(const Window& corners, int range)
      : corners_{corners},
        columns_{corners.in_squares_of(tile_side).columns()},
        range_{static_cast<float>(range)},
        slots_(corners.in_squares_of(tile_side).size()),
        far_values_(2 * tile_size, range_) {
    for (std::size_t i = 0; i < tile_size; ++i) far_values_[i] = -range_;
  }

  /// A copy fills its own tiles.
  DistanceTiles(const DistanceTiles& other) {
    if (!other.slots_.empty()) *this = {other.corners_, static_cast<int>(other.range_)};
  }
  DistanceTiles& operator=(const DistanceTiles& other) { return *this = DistanceTiles{other}; }
  DistanceTiles(DistanceTiles&&) noexcept = default;
  DistanceTiles& operator=(DistanceTiles&&) noexcept = default;
  ~DistanceTiles() = default;

  [[nodiscard]] float range() const { return range_; }

  /// Whether the other corners of the cell at a corner are in other tiles.
  [[nodiscard]] static bool is_on_seam(int x, int y) {
    return place_in_tile(x) == tile_side - 1 || place_in_tile(y) == tile_side - 1;
  }

  /// A corner's place in its tile.
  [[nodiscard]] KINOPATH_INLINE const float* find(const CellBits& blocked, int x, int y) const {
    Slot& slot = slots_[tile_of(y) * columns_ + tile_of(x)];
    const float* values = slot.values.load(std::memory_order_acquire);
    if (values == nullptr) values = fill(slot, blocked, x - place_in_tile(x), y - place_in_tile(y));
    return values + (place_in_tile(y) * tile_side + place_in_tile(x));
  }

  /// To call when some corners may have joined or left the outline.
  void forget_near(const Window& corners) {
    corners.grown(static_cast<int>(range_)).within(corners_).in_squares_of(tile_side).for_each([&](int x, int y) {
      slots_[static_cast<std::size_t>(y) * columns_ + static_cast<std::size_t>(x)].clear();
    });
  }

  [[nodiscard]] std::size_t filled() const {
    std::size_t count = 0;
    for (const Slot& slot : slots_) count += slot.values.load() == nullptr ? 0U : 1U;
    return count;
  }

 private:
  static constexpr std::size_t tile_size = std::size_t{tile_side} * tile_side;

  struct Slot {
    std::atomic<const float*> values = nullptr;
    DistanceTile* own = nullptr;  ///< That holds the values, unless they are shared.

    Slot() = default;
    Slot(const Slot&) = delete;
    Slot& operator=(const Slot&) = delete;
    ~Slot() { clear(); }

    void clear() {
      values.store(nullptr, std::memory_order_relaxed);
      delete own;
      own = nullptr;
    }
  };

  [[nodiscard]] static std::size_t tile_of(int coordinate) { return static_cast<unsigned>(coordinate) / tile_side; }
  [[nodiscard]] static int place_in_tile(int coordinate) { return coordinate & (tile_side - 1); }

  template <class = void>
  [[gnu::noinline]] const float* fill(Slot& slot, const CellBits& blocked, int left, int bottom) const {
    const int range = static_cast<int>(range_);
    const bool is_blocked = (blocked.word_at(left, bottom) & 1U) != 0;
    Slot mine;
    const float* values = far_values_.data() + (is_blocked ? 0 : tile_size);
    if (!blocked.are_all(is_blocked, Window{left, bottom, left + tile_side, bottom + tile_side}.grown(range))) {
      mine.own = new DistanceTile;
      TileTransform<>::fill(*mine.own, blocked, left, bottom, range);
      values = mine.own->data();
    }
    const float* earlier = nullptr;
    if (!slot.values.compare_exchange_strong(earlier, values, std::memory_order_acq_rel)) return earlier;
    slot.own = std::exchange(mine.own, nullptr);
    return values;
  }

  Window corners_;
  std::size_t columns_ = 0;
  float range_ = std::numeric_limits<float>::infinity();
  mutable std::vector<Slot> slots_;
  std::vector<float> far_values_;  // A tile deep in an obstacle, and one in the open.
};

}  // namespace kinopath::detail
