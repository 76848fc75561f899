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

struct ShortcutOptions {
  Budget budget{};  ///< An iteration tries one pair of places. The default is 2,000.
  std::uint64_t seed = default_seed;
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

}  // namespace detail

/// Shortens a free path by joining random places on it directly. The result has the same ends, is no longer, and is
/// made only of checked motions and parts of the given ones.
/// @throws InputError if the budget is out of range.
template <ConfigurationSpace Space, CollisionChecker<Space> Checker>
[[nodiscard]] Path<typename Space::Motion> shortcut(const Space& space, const Checker& checker,
                                                    Path<typename Space::Motion> path,
                                                    const ShortcutOptions& options = {}) {
  constexpr double least_gain = 1e-5;  // Of the whole length. Less is not worth two more joins.
  constexpr double octaves = 8;        // Stretches are as often long as short, down to 2^-8 of the path.
  detail::BudgetMeter meter{options.budget, 2000};
  Random random{options.seed};
  path = detail::without_needless_joins(space, checker, path);
  while (path.motions().size() > 1 && meter.next(path.length())) {
    const double span = path.length() * std::exp2(-octaves * random.uniform());
    const double begin = random.uniform(-span / 2, path.length() - span / 2);
    const double from = std::max(begin, 0.0);
    const double to = std::min(begin + span, path.length());
    auto bridge = space.connect(path.at(from), path.at(to));
    if (bridge.length() < to - from - least_gain * path.length() && checker.is_free(bridge)) {
      path = detail::bridged(path, from, {std::move(bridge)}, to);
    }
  }
  return detail::without_needless_joins(space, checker, path);
}

}  // namespace kinopath
