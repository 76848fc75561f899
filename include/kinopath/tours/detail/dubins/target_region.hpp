#pragma once

#include <cmath>
#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include <kinopath/curves/waypoint.hpp>
#include <kinopath/tours/tour.hpp>

namespace kinopath::detail {

/// The poses from which a target counts as visited: its neighbourhood, which is a disc, and the headings allowed there.
struct TargetRegion {
  Point centre;
  double reach;
  HeadingRange headings{};
};

/// The heading itself if the range allows it, and else the nearer end of the range.
[[nodiscard]] inline double nearest_allowed_heading(const HeadingRange& range, double heading) {
  if (range.is_fixed()) return wrap_angle(range.least);
  if (range.contains(heading)) return heading;
  const double middle = (range.least + range.greatest) / 2;
  const bool is_past_greatest = wrap_angle(heading - middle) > 0;
  return wrap_angle(is_past_greatest ? range.greatest : range.least);
}

[[nodiscard]] inline bool constrains_headings(const std::vector<TargetRegion>& regions) {
  for (const TargetRegion& region : regions) {
    if (!region.headings.is_free()) return true;
  }
  return false;
}

/// Checks the arguments too. `options` has `ends`, `reach` and `headings`. With no rewards, all targets are visited.
template <class Options>
[[nodiscard]] std::vector<TargetRegion> target_regions(const std::vector<Point>& targets, const Options& options,
                                                       std::span<const double> rewards) {
  require_targets(targets);
  require_ends(options.ends, targets.size());
  require_non_negative(options.reach, "reach");
  if (!options.headings.empty()) require_size(options.headings.size(), targets.size(), "headings");

  // A closed tour of all targets has no depot: it could as well start anywhere.
  const bool are_ends_met_exactly = !options.ends.is_closed || !rewards.empty();
  std::vector<TargetRegion> regions;
  regions.reserve(targets.size());
  for (std::size_t i = 0; i < targets.size(); ++i) {
    TargetRegion region{targets[i], options.reach};
    if (are_ends_met_exactly && options.ends.has(i)) region.reach = 0;
    if (!options.headings.empty()) region.headings = options.headings[i];
    require_waypoint({region.centre, region.headings}, [i] { return "target " + std::to_string(i); });
    regions.push_back(region);
  }
  return regions;
}

}  // namespace kinopath::detail
