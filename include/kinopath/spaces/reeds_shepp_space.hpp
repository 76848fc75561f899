#pragma once

#include <span>

#include <kinopath/curves/reeds_shepp.hpp>
#include <kinopath/spaces/car_space.hpp>

namespace kinopath {

/// A car that can reverse: `ReedsSheppSpace{bounds, {.turn_radius = 0.5}}`.
class ReedsSheppSpace : public detail::CarStates {
 public:
  using Motion = ReedsSheppCurve;
  using CarStates::CarStates;
  static constexpr bool is_symmetric = true;

  [[nodiscard]] Motion connect(const Pose& from, const Pose& to) const {
    return shortest_reeds_shepp(from, to, turn_radius());
  }
  [[nodiscard]] double distance(const Pose& from, const Pose& to) const {
    return reeds_shepp_length(from, to, turn_radius());
  }
  template <class = void>
  void distances(const Pose& from, std::span<const Pose> to, std::span<double> out) const {
    reeds_shepp_lengths(from, to, turn_radius(), out);
  }
  template <class = void>
  void distances(std::span<const Pose> from, const Pose& to, std::span<double> out) const {
    distances(to, from, out);
  }
};

}  // namespace kinopath
