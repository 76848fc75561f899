#pragma once

#include <span>

#include <kinopath/curves/dubins.hpp>
#include <kinopath/spaces/car_space.hpp>

namespace kinopath {

/// A car that drives only forward: `DubinsSpace{bounds, {.turn_radius = 0.5}}`. Not symmetric.
class DubinsSpace : public detail::CarStates {
 public:
  using Motion = DubinsCurve;
  using CarStates::CarStates;

  [[nodiscard]] Motion connect(const Pose& from, const Pose& to) const {
    return shortest_dubins(from, to, turn_radius());
  }
  [[nodiscard]] double distance(const Pose& from, const Pose& to) const {
    return dubins_length(from, to, turn_radius());
  }
  template <class = void>
  void distances(const Pose& from, std::span<const Pose> to, std::span<double> out) const {
    dubins_lengths(from, to, turn_radius(), out);
  }
  template <class = void>
  void distances(std::span<const Pose> from, const Pose& to, std::span<double> out) const {
    dubins_lengths(from, to, turn_radius(), out);
  }
};

}  // namespace kinopath
