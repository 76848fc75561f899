#pragma once

#include <cstddef>

#include <kinopath/geometry/segment.hpp>
#include <kinopath/spaces/detail/link.hpp>

namespace kinopath::detail {

/// What a robot pays for where it is, on top of what its drive charges. All values are in metres, and none is negative.
class PlaceCosts {
 public:
  /// For each metre at a pose.
  [[nodiscard]] virtual double at(const Pose& pose) const = 0;

  /// For a whole move. Once it is over `limit`, it may stop adding.
  [[nodiscard]] virtual double along(const BodyMove& move, double limit) const = 0;

  /// The same two for the disc inside the body, by its centre. They guide searches that know no headings.
  [[nodiscard]] virtual double at_disc(const Point& centre) const = 0;
  [[nodiscard]] virtual double along_disc(const Segment<2>& line) const = 0;

  [[nodiscard]] double along(const SteeredLink& link, double limit = infinity) const {
    const auto moves = link.moves();
    double cost = 0;
    for (std::size_t i = 0; i < link.word.size() && cost <= limit; ++i) cost += along(moves[i], limit - cost);
    return cost;
  }

 protected:
  ~PlaceCosts() = default;
};

}  // namespace kinopath::detail
