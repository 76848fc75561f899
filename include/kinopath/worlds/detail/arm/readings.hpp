#pragma once

// What an arm is near at one state, for people and for CHOMP. No proof rests on it.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include <kinopath/spaces/sphere_reading.hpp>
#include <kinopath/worlds/detail/arm/prepared_scene.hpp>

namespace kinopath::detail {

template <class = void>
class ArmReadings {
 public:
  /// The scene must outlive it.
  ArmReadings(const PreparedScene<>& scene, const Eigen::VectorXd& state)
      : scene_{&scene}, arm_{&scene.arm()}, poses_{arm_->tree.poses(state.data())} {
    centres_.reserve(arm_->parts.spheres.size());
    for (const BodySphere& sphere : arm_->parts.spheres) centres_.push_back(poses_[sphere.body] * sphere.centre);
  }

  /// In words. The depth is that of the deepest spheres.
  [[nodiscard]] std::optional<std::string> deepest_contact() const {
    std::optional<std::string> words;
    double least = infinity;
    for (const ArmCollisionPair& pair : scene_->pairs()) {
      const auto [clearance, names] = nearest_spheres(pair);
      if (clearance > least) continue;
      const std::optional<std::string> touching = pair.is_exact ? names : touching_solids(pair);
      if (!touching || (pair.is_exact && clearance > arm_margin)) continue;
      least = clearance;
      words = touching;
    }
    return words;
  }

  [[nodiscard]] std::vector<SphereReading<3>> spheres() const {
    std::vector<SphereReading<3>> readings;
    readings.reserve(centres_.size());
    for (std::size_t i = 0; const BodySphere& sphere : arm_->parts.spheres) {
      const Vector<3>& centre = centres_[i++];
      SphereReading<3> reading{centre, arm_->tree.jacobian<3>(poses_, sphere.body, centre)};
      if (const Obstacle* nearest = nearest_obstacle(centre))
        std::tie(reading.clearance, reading.gradient) = nearest->distance(centre);
      reading.clearance -= sphere.radius;
      readings.push_back(std::move(reading));
    }
    add_self_clearances(readings);
    return readings;
  }

 private:
  [[nodiscard]] static std::string words_for(const ArmCollisionPair& pair, const Obstacle& a, const Obstacle& b) {
    if (!pair.has_obstacle()) return "link " + b.name() + " touches link " + a.name();
    return "link " + a.name() + " touches obstacle " + b.name();
  }

  [[nodiscard]] const Obstacle& solid_of(std::size_t sphere) const {
    return arm_->parts.solids[arm_->parts.spheres[sphere].solid].solid;
  }

  /// Their clearance, and the words for them.
  [[nodiscard]] std::pair<double, std::string> nearest_spheres(const ArmCollisionPair& pair) const {
    const std::vector<BodySphere>& spheres = arm_->parts.spheres;
    std::pair<double, std::string> nearest{infinity, ""};
    if (pair.has_obstacle()) {
      const Obstacle& obstacle = scene_->obstacles()[pair.other];
      for (const std::size_t i : arm_->parts.clusters[pair.cluster].spheres) {
        const double clearance = obstacle.distance(centres_[i]).first - spheres[i].radius;
        if (clearance < nearest.first) nearest = {clearance, words_for(pair, solid_of(i), obstacle)};
      }
      return nearest;
    }
    for (const auto& [a, b] : pair.self->spheres) {
      const double clearance = (centres_[a] - centres_[b]).norm() - spheres[a].radius - spheres[b].radius;
      if (clearance < nearest.first) nearest = {clearance, words_for(pair, solid_of(a), solid_of(b))};
    }
    return nearest;
  }

  [[nodiscard]] std::optional<std::string> touching_solids(const ArmCollisionPair& pair) const {
    const ArmNarrowPhase narrow_phase = scene_->narrow_phase();
    const std::size_t first = arm_->parts.clusters[pair.cluster].body;
    const std::size_t second = pair.has_obstacle() ? 0 : arm_->parts.clusters[pair.other].body;
    const double tolerance = ArmNarrowPhase<>::share_for_shapes * arm_->tolerance;
    std::optional<std::string> words;
    static_cast<void>(
        narrow_phase.any_solids(pair, {poses_[first], poses_[second]}, [&](const PlacedSolid& a, const PlacedSolid& b) {
          if (touches_within(arm_margin, a, b, tolerance)) words = words_for(pair, *a.solid, *b.solid);
          return words.has_value();
        }));
    return words;
  }

  [[nodiscard]] const Obstacle* nearest_obstacle(const Vector<3>& centre) const {
    const Spatial<Lanes<1>> point{centre.x(), centre.y(), centre.z()};
    const Obstacle* nearest = nullptr;
    double least = infinity;
    for (std::size_t i = 0; const Obstacle& obstacle : scene_->obstacles()) {
      const auto& solid = scene_->tables<double>().obstacles[i++];
      double distance = std::sqrt(squared_distance(point, solid)[0]) - solid.rounding;
      if (distance < least && solid.tree != nullptr) distance = obstacle.distance(centre).first;
      if (distance < least) {
        least = distance;
        nearest = &obstacle;
      }
    }
    return nearest;
  }

  /// A sphere of a cover counts as halfway to its inner radius. At full size, those of a wrist would always overlap.
  void add_self_clearances(std::vector<SphereReading<3>>& readings) const {
    const auto radius_of = [&](std::size_t i) {
      return (arm_->parts.spheres[i].radius + arm_->parts.spheres[i].inner_radius) / 2;
    };
    std::vector<std::size_t> nearest(readings.size());
    for (const SelfCollisionPair<>& pair : arm_->self_pairs) {
      for (const auto& [a, b] : pair.spheres) {
        const double clearance = (centres_[a] - centres_[b]).norm() - radius_of(a) - radius_of(b);
        if (!(clearance < readings[a].self_clearance)) continue;
        readings[a].self_clearance = clearance;
        nearest[a] = b;
      }
    }
    for (std::size_t i = 0; i < readings.size(); ++i) {
      SphereReading<3>& reading = readings[i];
      if (reading.self_clearance == infinity) continue;
      const Vector<3> away = (centres_[i] - centres_[nearest[i]]).normalized();
      reading.self_gradient.resize(reading.jacobian.cols());
      for (Eigen::Index k = 0; k < reading.jacobian.cols(); ++k)
        reading.self_gradient[k] = away.dot(reading.jacobian.col(k) - readings[nearest[i]].jacobian.col(k));
    }
  }

  const PreparedScene<>* scene_;
  const ArmModel* arm_;
  std::vector<Transform> poses_;
  std::vector<Vector<3>> centres_;
};

}  // namespace kinopath::detail
