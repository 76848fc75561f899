#pragma once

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

enum class Shortcuts : std::uint8_t {
  random,  ///< Between random places, as often near each other as far apart.
  binary,  ///< Across the whole path, then its halves, its quarters and so on, for as long as a pass gains.

  /// Mostly straightens some of the coordinates at a corner, and leaves the others as they are (after Geraerts and
  /// Overmars, 2007). Best for arms. Where states are not vectors, it is the random kind.
  partial,
};

struct ShortcutOptions {
  Budget budget{};  ///< An iteration tries one pair of places. The default is 2,000.
  std::uint64_t seed = default_seed;
  Shortcuts method = Shortcuts::random;
  double least_gain =
      1e-5;  ///< Of the whole length. A shortcut that gains less is not worth its check and two more joins.

  /// Most of the gain for an arm, in about the time that RRT-Connect takes.
  [[nodiscard]] static ShortcutOptions for_arms(Budget budget = {}, std::uint64_t seed = default_seed) {
    budget.iterations = budget.iterations.value_or(170);
    return {std::move(budget), seed, Shortcuts::partial, 0.01};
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
  std::vector<M> motions;
  for (M motion : path.motions()) {
    while (!motions.empty()) {
      M merged = space.connect(motions.back().at(0.0), motion.at(motion.length()));
      if (merged.length() > (motions.back().length() + motion.length()) * (1 + 1e-12) || !checker.is_free(merged))
        break;
      motion = std::move(merged);
      motions.pop_back();
    }
    motions.push_back(std::move(motion));
  }
  return Path<M>{std::move(motions)};
}

/// Drops a corner if it can, and else moves some of its coordinates towards the line between its neighbours.
template <ConfigurationSpace Space, class Checker, class M = Space::Motion>
void straighten_corner(const Space& space, const Checker& checker, Path<M>& path, double least_gain, Random& random) {
  const std::size_t join = 1 + random.index(path.motions().size() - 1);
  const double from = path.distance_to(join - 1);
  const double to = path.distance_to(join + 1);
  const auto first = path.at(from);
  auto corner = path.at(path.distance_to(join));
  const M chord = space.connect(first, path.at(to));
  if (chord.length() > to - from - least_gain) return;
  const M inward = space.connect(corner, chord.at(chord.length() * (path.distance_to(join) - from) / (to - from)));
  const auto target = inward.at(inward.length() * std::min(random.uniform(0.5, 1.5), 1.0));
  for (Eigen::Index i = 0; i < corner.size(); ++i) corner[i] = random.uniform() < 0.5 ? target[i] : corner[i];
  const std::vector bridge{space.connect(first, corner), space.connect(corner, path.at(to))};
  if (bridge[0].length() + bridge[1].length() > to - from - least_gain || !checker.is_free(bridge[1]) ||
      !checker.is_free(bridge[0]))
    return;
  path = bridged(path, from, bridge, to);
}

}  // namespace detail

/// Shortens a free path by joining places on it directly. The result has the same ends, is no longer, and is
/// made only of checked motions and parts of the given ones.
/// @throws InputError if an option is out of range.
template <ConfigurationSpace Space, CollisionChecker<Space> Checker>
[[nodiscard]] Path<typename Space::Motion> shortcut(const Space& space, const Checker& checker,
                                                    Path<typename Space::Motion> path,
                                                    const ShortcutOptions& options = {}) {
  constexpr double octaves = 8;  // The shortest stretch is 2^-8 of the path.
  detail::BudgetMeter meter{options.budget, 2000};
  detail::require_positive(options.least_gain, "least_gain");
  const auto may_go_on = [&] { return path.motions().size() > 1 && meter.next(path.length()); };
  const auto cut = [&](double from, double to) {
    from = std::max(from, 0.0);
    to = std::min(to, path.length());
    auto bridge = space.connect(path.at(from), path.at(to));
    if (bridge.length() >= to - from - options.least_gain * path.length() || !checker.is_free(bridge)) return;
    path = detail::bridged(path, from, {std::move(bridge)}, to);
  };

  path = detail::without_needless_joins(space, checker, path);
  for (Random random{options.seed}; options.method != Shortcuts::binary && may_go_on();) {
    const bool is_partial = options.method == Shortcuts::partial;
    if constexpr (requires { path.start().cwiseAbs(); }) {
      if (is_partial && random.index(4) != 0) {
        detail::straighten_corner(space, checker, path, options.least_gain * path.length(), random);
        continue;
      }
    }
    const double span = path.length() * std::exp2(-(is_partial ? octaves / 2 : octaves) * random.uniform());
    const double middle = random.uniform(0, path.length());
    cut(middle - span / 2, middle + span / 2);
  }
  for (double before = infinity;
       options.method == Shortcuts::binary && path.length() < std::exchange(before, path.length());) {
    for (int parts = 2; parts <= std::exp2(octaves); parts *= 2) {
      // The parts overlap by half, or a corner on the border between two would never be cut.
      for (int half = 2 * parts; half >= 2 && may_go_on(); --half)
        cut(path.length() * (half - 2) / (2 * parts), path.length() * half / (2 * parts));
    }
  }
  return detail::without_needless_joins(space, checker, path);
}

}  // namespace kinopath
