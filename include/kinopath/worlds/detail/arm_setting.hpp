#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <type_traits>
#include <utility>
#include <vector>

#include <kinopath/worlds/arm.hpp>
#include <kinopath/worlds/detail/arm_lanes.hpp>

namespace kinopath::detail {

/// An arm in a scene, made ready for proofs.
class ArmSetting {
 public:
  ArmSetting(Arm arm, const Scene& scene)
      : arm_{std::move(arm)}, floats_{linkage(), bounds(), scene}, doubles_{linkage(), bounds(), scene} {
    const auto& clusters = bounds().clusters;
    for (std::size_t cluster = clusters.size(); cluster-- > 0;) {  // From the tip, which is likeliest to collide.
      const auto& [centre, radius] = clusters[cluster].range;
      for (std::size_t i = 0; i < scene.size(); ++i) {
        if (scene[i].distance(centre).first >= radius + 1e-3) continue;
        threats_.push_back({cluster, i});
        farthest_solid_ = std::max(farthest_solid_, core_of(scene[i]).to_local.translation.norm());
      }
    }
    for (std::size_t i = 0; i < bounds().contacts.size(); ++i) threats_.push_back({clusters.size() + i});

    std::vector<double> chains(linkage().bodies.size());
    for (std::size_t i = 1; i < chains.size(); ++i)
      chains[i] = chains[linkage().bodies[i].parent] + linkage().bodies[i].origin.translation.norm();
    for (const auto& cluster : clusters)
      length_ = std::max(length_, chains[cluster.body] + cluster.hull.centre.norm() + cluster.hull.radius);
  }

  [[nodiscard]] const Arm& arm() const { return arm_; }
  [[nodiscard]] const Linkage& linkage() const { return core_of(arm_)->linkage; }
  [[nodiscard]] const ArmBounds& bounds() const { return core_of(arm_)->bounds; }
  [[nodiscard]] const std::vector<Threat>& threats() const { return threats_; }

  template <class Number>
  [[nodiscard]] const ArmTables<Number>& tables() const {
    if constexpr (std::is_same_v<Number, float>) {
      return floats_;
    } else {
      return doubles_;
    }
  }

  /// A bound, in metres, on the error of any clearance that `ArmLanes` finds along a line.
  ///
  /// Count in roundings, each half an epsilon of a length that no point of the arm passes. A body's angle gathers 4 for
  /// each radian on the line, and 2 more as it is reduced. Its sine and cosine add 21, its two products of rotations
  /// 16, and its origin 9. Placing a sphere takes 9, and both spheres of a contact err. Measuring a distance takes 17,
  /// which for a solid are also of its distance from the root. The constants leave room for errors of second order.
  template <class Number>
  [[nodiscard]] double rounding_error(const std::vector<JointTravel>& travels) const {
    double length = length_;
    double roundings = 32;
    for (std::size_t i = 1; i < travels.size(); ++i) {
      const double greatest = std::abs(travels[i].start) + std::abs(travels[i].change);
      const bool slides = linkage().bodies[i].is_prismatic;
      length += slides ? greatest : 0;
      roundings += 48 + (slides ? 0 : 8 * greatest);
    }
    return std::numeric_limits<Number>::epsilon() / 2 * (2 * roundings * length + 24 * farthest_solid_);
  }

 private:
  Arm arm_;
  ArmTables<float> floats_;
  ArmTables<double> doubles_;
  std::vector<Threat> threats_;
  double length_ = 1;          // Of the longest chain of links, with no joint slid out. At least 1 m.
  double farthest_solid_ = 0;  // Of those within reach.
};

}  // namespace kinopath::detail
