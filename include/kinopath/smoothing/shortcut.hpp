#pragma once

// Shortcutting (Geraerts and Overmars, 2007): pick two places on a path, and join them directly if that is free and
// shorter. Invariant: the path is free after every step, so the budget may end at any. Their places are uniform. Ours
// are a log-uniform span apart, so that tight corners are cut as often as long detours.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include <kinopath/core/budget.hpp>
#include <kinopath/spaces/detail/operations.hpp>
#include <kinopath/spaces/path.hpp>

namespace kinopath {

/// Where `shortcut` tries to cut.
enum class ShortcutMethod : std::uint8_t {
  random,  ///< Between random places, as often near each other as far apart.
  binary,  ///< Across the whole path, then its halves, its quarters and so on, for as long as a pass gains.

  /// Mostly straightens some of the coordinates at a corner, and leaves the others as they are (after Geraerts and
  /// Overmars, 2007). Otherwise, and always where states are not vectors, it cuts across a corner. It ends early, once
  /// 20 tries for each corner have gained nothing. Best for arms.
  partial,
};

/// What `shortcut` takes.
struct ShortcutOptions {
  Budget budget{};  ///< An iteration tries one shortcut. The default is 2,000.
  std::uint64_t seed = default_seed;
  ShortcutMethod method = ShortcutMethod::random;

  /// A share of the whole length. A shortcut that gains less is not worth its check and two more joins.
  double least_gain = 1e-5;

  /// Most of the gain for an arm, with few corners, in a few times the time that RRT-Connect takes.
  [[nodiscard]] static ShortcutOptions for_arms(Budget budget = {}, std::uint64_t seed = default_seed) {
    return {std::move(budget), seed, ShortcutMethod::partial, 0.006};
  }
};

namespace detail {

/// The path with `bridge` in place of the stretch between two distances.
template <Motion M>
[[nodiscard]] Path<M> bridged(const Path<M>& path, double from, const std::vector<M>& bridge, double to) {
  std::vector<M> motions;
  if (from > 0) motions = path.part(0, from).motions();
  motions.insert(motions.end(), bridge.begin(), bridge.end());
  if (to < path.length()) {
    const Path<M> rest = path.part(to, path.length());
    motions.insert(motions.end(), rest.motions().begin(), rest.motions().end());
  }
  return Path<M>{std::move(motions)};
}

/// The path without the joins that it does not need. Every shortcut leaves two, and a robot stops at each corner.
template <ConfigurationSpace Space, class Checker, class M = Space::Motion>
[[nodiscard]] Path<M> without_needless_joins(const Space& space, const Checker& checker, const Path<M>& path) {
  constexpr double rounding = 1e-12;  // Two parts of one line may add up to a little less than it.
  std::vector<M> motions;
  for (M motion : path.motions()) {
    while (!motions.empty()) {
      M merged = space.connect(motions.back().at(0.0), motion.at(motion.length()));
      if (merged.length() > (motions.back().length() + motion.length()) * (1 + rounding) || !checker.is_free(merged))
        break;
      motion = std::move(merged);
      motions.pop_back();
    }
    motions.push_back(std::move(motion));
  }
  return Path<M>{std::move(motions)};
}

/// A path, and the ways to shorten it. What it is given must outlive it.
template <ConfigurationSpace Space, class Checker>
class Shortener {
 public:
  using M = Space::Motion;

  Shortener(const Space& space, const Checker& checker, const Path<M>& path, const ShortcutOptions& options)
      : space_{&space},
        checker_{&checker},
        meter_{options.budget, default_tries},
        least_gain_{require_positive(options.least_gain, "least_gain")},
        random_{options.seed},
        path_{without_needless_joins(space, checker, path)} {}

  [[nodiscard]] const Path<M>& path() const { return path_; }

  void cut_at_random() {
    while (may_go_on()) {
      const double span = random_span(octaves);
      cut_around(random_.uniform(0, path_.length()), span);
    }
  }

  void cut_by_halves() {
    for (double before = infinity; path_.length() < std::exchange(before, path_.length());) {
      for (int parts = 2; parts <= std::exp2(octaves); parts *= 2) {
        // The parts overlap by half, or a corner on the border between two would never be cut.
        for (int half = 2 * parts; half >= 2 && may_go_on(); --half)
          cut(path_.length() * (half - 2) / (2 * parts), path_.length() * half / (2 * parts));
      }
    }
  }

  void ease_corners() {
    constexpr std::size_t patience = 20;  // Failures in a row, for each corner.
    std::size_t failures = 0;
    while (failures < patience * corners() && may_go_on()) {
      ++failures;
      if (ease(1 + random_.index(corners()))) failures = 0;
    }
  }

 private:
  static constexpr std::int64_t default_tries = 2000;
  static constexpr double octaves = 8;  // The shortest stretch is 2^-8 of the path.

  [[nodiscard]] std::size_t corners() const { return path_.motions().size() - 1; }
  [[nodiscard]] bool may_go_on() { return corners() > 0 && meter_.next(path_.length()); }
  [[nodiscard]] double random_span(double range) { return path_.length() * std::exp2(-range * random_.uniform()); }

  [[nodiscard]] bool is_worthwhile(double from, double to, double length) const {
    return length < to - from - least_gain_ * path_.length();
  }

  bool cut(double from, double to) {
    from = std::max(from, 0.0);
    to = std::min(to, path_.length());
    M bridge = space_->connect(path_.at(from), path_.at(to));
    if (!is_worthwhile(from, to, bridge.length()) || !checker_->is_free(bridge)) return false;
    path_ = bridged(path_, from, {std::move(bridge)}, to);
    return true;
  }

  bool cut_around(double middle, double span) { return cut(middle - span / 2, middle + span / 2); }

  bool ease(std::size_t join) {
    if constexpr (requires { path_.start().cwiseAbs(); }) {
      constexpr std::size_t tries_for_each_cut = 4;  // The others straighten.
      if (random_.index(tries_for_each_cut) != 0) return straighten(join);
    }
    const double span = random_span(octaves / 2);
    return cut_around(path_.distance_to(join) + span * random_.uniform(-0.5, 0.5), span);
  }

  /// Moves about half of a corner's coordinates onto the line between its neighbours.
  bool straighten(std::size_t join) {
    const double from = path_.distance_to(join - 1);
    const double to = path_.distance_to(join + 1);
    const auto first = path_.at(from);
    const auto last = path_.at(to);
    const M chord = space_->connect(first, last);
    if (!is_worthwhile(from, to, chord.length())) return false;
    auto corner = path_.at(path_.distance_to(join));
    const auto target = chord.at(chord.length() * (path_.distance_to(join) - from) / (to - from));
    for (decltype(corner.size()) i = 0; i < corner.size(); ++i) {
      if (random_.uniform() < 0.5) corner[i] = target[i];
    }
    if (!is_worthwhile(from, to, distance_between(*space_, first, corner) + distance_between(*space_, corner, last)))
      return false;
    M out = space_->connect(corner, last);
    if (!checker_->is_free(out)) return false;
    M in = space_->connect(first, corner);
    if (!checker_->is_free(in)) return false;
    path_ = bridged(path_, from, {std::move(in), std::move(out)}, to);
    return true;
  }

  const Space* space_;
  const Checker* checker_;
  BudgetMeter meter_;
  double least_gain_;
  Random random_;
  Path<M> path_;
};

}  // namespace detail

/// Shortens a free path by joining places on it directly. The result has the same ends, is no longer, and is
/// made only of checked motions and parts of the given ones.
/// @throws InputError if an option is out of range.
template <ConfigurationSpace Space, CollisionChecker<Space> Checker>
[[nodiscard]] Path<typename Space::Motion> shortcut(const Space& space, const Checker& checker,
                                                    Path<typename Space::Motion> path,
                                                    const ShortcutOptions& options = {}) {
  detail::Shortener shortener{space, checker, path, options};
  if (options.method == ShortcutMethod::random) shortener.cut_at_random();
  if (options.method == ShortcutMethod::binary) shortener.cut_by_halves();
  if (options.method == ShortcutMethod::partial) shortener.ease_corners();
  return detail::without_needless_joins(space, checker, shortener.path());
}

}  // namespace kinopath
