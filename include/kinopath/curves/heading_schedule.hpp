#pragma once

#include <algorithm>

namespace kinopath {

/// Which headings each round of `multipoint_dubins` tries. The first spreads `count` round the circle, and each later
/// one spreads them over a window about the best so far.
struct HeadingSchedule {
  int count = 16;        ///< From 2 to 4096.
  int refinements = 30;  ///< The rounds after the first.
  double shrink = 0.4;   ///< A window's share of the one before.

  /// Also tries the headings of the chords and of the single arcs to the neighbouring points, whose valleys are too
  /// narrow for a grid to find, and halves the count after the first round. Where points are within four turning radii
  /// of each other, it starts with at least 64, adds the headings at which the length jumps, and keeps several basins.
  bool is_adaptive = true;

  /// The schedule of Frego, Bevilacqua, Saccon, Palopoli and Fontanelli (2020): `k` headings, and `m` refinements to
  /// one and a half steps on either side. It narrows so fast that it can lock in a poor heading.
  [[nodiscard]] static HeadingSchedule textbook(int k, int m) {
    constexpr double steps_in_window = 3;
    constexpr double greatest_shrink = 0.9;  // With three headings or fewer, the window would not narrow at all.
    const double share = std::min(steps_in_window / k, greatest_shrink);
    return {.count = k, .refinements = m, .shrink = share, .is_adaptive = false};
  }
};

}  // namespace kinopath
