#pragma once

// Where a disc fits on a grid, for sixty-four cells at a time and with no distance field. The places that it cannot
// take are the blocked cells dilated by the disc, and a dilation is a union of rows that are shifted sideways. It is
// exact, and as in the checkers, to touch is to collide. Everything is in grid coordinates.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

#include <kinopath/core/budget.hpp>
#include <kinopath/worlds/detail/grid/cell_bits.hpp>

namespace kinopath::detail {

/// For each of a row of cells, a bit that says whether the disc is free at one place of it.
struct FreePlaces {
  std::uint64_t centres = ~std::uint64_t{0};
  std::uint64_t left_sides = ~std::uint64_t{0};  ///< At their middles, as are the next.
  std::uint64_t lower_sides = ~std::uint64_t{0};
  std::uint64_t corners = ~std::uint64_t{0};  ///< The lower left ones.
};

template <class = void>
class DiscFitting {
 public:
  /// The cells must outlive it, and may change.
  DiscFitting(const CellBits& blocked, double radius) : blocked_{&blocked} {
    radius = std::min(radius, std::min(blocked.width(), blocked.height()) / 2.0);  // Such a disc fits nowhere already.
    reach_ = static_cast<int>(radius) + 1;
    shadows_on_middles_.resize(static_cast<std::size_t>(reach_) + 2);
    shadows_on_sides_.resize(shadows_on_middles_.size());
    for (int rise = -reach_; rise <= reach_; ++rise) {
      const double to_middle = std::max(std::abs(rise) - 0.5, 0.0);
      const double to_bottom = rise > 0 ? rise - 1 : -rise;
      chords_.push_back({chord_at(to_middle, radius), chord_at(to_bottom, radius)});
    }
  }

  /// A change of a cell can alter what `mark` says of those that are so near to it.
  [[nodiscard]] int influence() const { return reach_ + 1; }

  /// The cells of a window, counted from its corner, that `choose(below, row, above)` gives for each row of places and
  /// those on either side. It may also look one bit to the left and to the right.
  template <class Choose>
  [[nodiscard]] CellBits cells_where(const Window& window, BudgetMeter& meter, const Choose& choose) {
    CellBits chosen{window.right - window.left, window.top - window.bottom};
    mark(window, window, chosen, meter, choose);
    return chosen;
  }

  /// Does the same for a part of the window.
  template <class Choose>
  void mark(const Window& part, const Window& window, CellBits& chosen, BudgetMeter& meter, const Choose& choose) {
    constexpr int columns = 62;  // A word also holds one to each side.
    const int rows = std::max(128, 8 * reach_);
    for (int bottom = part.bottom; bottom < part.top; bottom += rows) {
      for (int left = part.left; left < part.right && !meter.is_spent(); left += columns) {
        const Window block = Window{left, bottom, left + columns, bottom + rows}.within(part);
        fit(block.grown(1));
        for (std::size_t row = 0; row < block.rows(); ++row) {
          const std::uint64_t word = choose(places_[row], places_[row + 1], places_[row + 2]);
          chosen.set_word(left - window.left, bottom + static_cast<int>(row) - window.bottom, word >> 1U,
                          block.right - left);
        }
      }
    }
  }

 private:
  /// A blocked cell takes the places in a row that are less than so many columns beyond it. With 0 it takes none.
  struct Chord {
    std::size_t among_middles;  ///< Of places halfway between two columns' sides.
    std::size_t among_sides;
  };

  struct Row : FreePlaces {};  // A type of its own, so that its vector is compiled only with this class.

  struct Chords {
    Chord through_centres;
    Chord along_bottom;
  };

  [[nodiscard]] static Chord chord_at(double height, double radius) {
    if (height > radius) return {0, 0};
    const double half = std::sqrt(radius * radius - height * height);
    return {static_cast<std::size_t>(std::floor(half + 0.5)) + 1, static_cast<std::size_t>(half) + 1};
  }

  /// Finds the places of a window that is at most a word wide.
  void fit(const Window& cells) {
    const bool is_solid = blocked_->are_all(true, cells.grown(1));
    places_.clear();
    while (places_.size() < cells.rows()) places_.push_back({is_solid ? FreePlaces{0, 0, 0, 0} : FreePlaces{}});
    if (is_solid) return;
    for (int y = cells.bottom - reach_; y < cells.top + reach_; ++y) {
      if (blocked_->are_all(false, {cells.left - reach_ - 1, y, cells.right + reach_, y + 1})) continue;
      cast_shadows(cells.left, y);
      for (int row = std::max(y - reach_, cells.bottom); row < std::min(y + reach_ + 1, cells.top); ++row) {
        const auto& [middle, bottom] = chords_[static_cast<std::size_t>(row - y + reach_)];
        FreePlaces& places = places_[static_cast<std::size_t>(row - cells.bottom)];
        places.centres &= ~shadows_on_middles_[middle.among_middles];
        places.left_sides &= ~shadows_on_sides_[middle.among_sides];
        places.lower_sides &= ~shadows_on_middles_[bottom.among_middles];
        places.corners &= ~shadows_on_sides_[bottom.among_sides];
      }
    }
  }

  /// Dilates a blocked row by each width of a chord.
  void cast_shadows(int x, int y) {
    std::uint64_t shadow = blocked_->word_at(x, y);
    for (int width = 1; width <= reach_ + 1; ++width) {
      const std::uint64_t from_left = blocked_->word_at(x - width, y);
      shadows_on_middles_[static_cast<std::size_t>(width)] = shadow;
      shadows_on_sides_[static_cast<std::size_t>(width)] = shadow | from_left;
      shadow |= from_left | blocked_->word_at(x + width, y);
    }
  }

  const CellBits* blocked_;
  int reach_ = 0;               // In rows and columns, of a blocked cell's effect.
  std::vector<Chords> chords_;  // For each row, from `reach_` below a blocked cell to as far above.
  std::vector<std::uint64_t> shadows_on_middles_;
  std::vector<std::uint64_t> shadows_on_sides_;
  std::vector<Row> places_;
};

}  // namespace kinopath::detail
