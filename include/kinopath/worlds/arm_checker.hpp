#pragma once

#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include <kinopath/spaces/path.hpp>
#include <kinopath/spaces/sphere_reading.hpp>
#include <kinopath/worlds/arm.hpp>
#include <kinopath/worlds/detail/arm/conservative_advancement.hpp>

namespace kinopath {

/// Proves an arm clear of a scene and of itself along whole motions (continuous collision checking), with SIMD.
///
/// It errs only towards "blocked": by a margin of 0.01 mm, and by a bound on rounding. For seven joints, that bound is
/// about 1e-12 of the greatest length or coordinate within the arm's reach, and 4e-15 of it for each radian in a state.
/// A motion whose proof would take over four million states is blocked, and so is a state past a joint's limit.
/// Every question throws InputError unless its states are finite and of the right size.
class ArmChecker {
 public:
  template <class = void>
  ArmChecker(Arm arm, Scene scene) : arm_{std::move(arm)}, scene_{std::move(scene)}, prepared_{*arm_.model_, scene_} {}

  [[nodiscard]] const Arm& arm() const { return arm_; }

  // These are templates only so that a program that does not call them does not compile the SIMD kernel.

  /// Whether the arm is clear at a state.
  template <class = void>
  [[nodiscard]] bool is_free(const Eigen::VectorXd& state) const {
    return is_line_free(state, state);
  }

  /// Whether it is clear at every state of a motion.
  template <class = void>
  [[nodiscard]] bool is_free(const JointSpace::Motion& motion) const {
    return is_line_free(motion.from, motion.to);
  }

  /// Whether it is clear at every state of a path.
  template <class = void>
  [[nodiscard]] bool is_free(const Path<JointSpace::Motion>& path) const {
    for (const JointSpace::Motion& motion : path.motions()) {
      if (!is_line_free(motion.from, motion.to)) return false;
    }
    return true;
  }

  /// In words, what touches most deeply at a state: "link hand touches obstacle table". Nothing if all is clear.
  template <class = void>
  [[nodiscard]] std::optional<std::string> contact_at(const Eigen::VectorXd& state) const {
    arm_.space().validate(state, "a state");
    const std::vector<Sphere> placed = arm_.spheres(state);
    const auto link_of = [&](std::size_t sphere) { return "link " + arm_.tree().spheres[sphere].link; };
    std::optional<std::string> words;
    double least = detail::arm_margin;
    for (std::size_t i = 0; i < placed.size(); ++i) {
      for (const Obstacle& obstacle : scene_) {
        const double clearance = obstacle.distance(placed[i].centre).first - placed[i].radius;
        if (clearance > least) continue;
        least = clearance;
        words = link_of(i) + " touches obstacle " + obstacle.name();
      }
    }
    for (const detail::SelfCollisionPair& pair : arm_.model_->self_pairs) {
      for (const auto& [a, b] : pair.spheres) {
        const double clearance = (placed[a].centre - placed[b].centre).norm() - placed[a].radius - placed[b].radius;
        if (clearance > least) continue;
        least = clearance;
        words = link_of(a) + " touches " + link_of(b);
      }
    }
    return words;
  }

  /// The arm's spheres, with their clearances from the scene alone. This makes it a `SphereChecker`, for `chomp`.
  template <class = void>
  [[nodiscard]] std::vector<SphereReading<3>> spheres(const Eigen::VectorXd& state) const {
    arm_.space().validate(state, "a state");
    const detail::KinematicTree& tree = arm_.tree();
    const std::vector<Transform> poses = tree.poses(state.data());
    std::vector<SphereReading<3>> readings;
    readings.reserve(tree.spheres.size());
    for (const auto& sphere : tree.spheres) {
      const Vector<3> centre = poses[sphere.body] * sphere.centre;
      SphereReading<3> reading{centre, tree.jacobian<3>(poses, sphere.body, centre)};
      if (const Obstacle* nearest = nearest_obstacle(centre))
        std::tie(reading.clearance, reading.gradient) = nearest->distance(centre);
      reading.clearance -= sphere.radius;
      readings.push_back(std::move(reading));
    }
    return readings;
  }

 private:
  template <class Kernel = detail::ArmKernel>
  [[nodiscard]] bool is_line_free(const Eigen::VectorXd& from, const Eigen::VectorXd& to) const {
    arm_.space().validate(from, "a state");
    arm_.space().validate(to, "a state");
    for (Eigen::Index i = 0; const Joint& joint : arm_.joints()) {
      if (!detail::is_within_limits(joint, from[i]) || !detail::is_within_limits(joint, to[i])) return false;
      ++i;
    }
    return detail::is_proved_free<Kernel>(prepared_, from, to);
  }

  template <class = void>
  [[nodiscard]] const Obstacle* nearest_obstacle(const Vector<3>& centre) const {
    const detail::Spatial<detail::Lanes<1>> point{centre.x(), centre.y(), centre.z()};
    const Obstacle* nearest = nullptr;
    double least = infinity;
    for (std::size_t i = 0; i < scene_.size(); ++i) {
      const auto& solid = prepared_.tables<double>().obstacles[i];
      const double distance = std::sqrt(detail::squared_distance(point, solid)[0]) - solid.rounding;
      if (distance < least) {
        least = distance;
        nearest = &scene_[i];
      }
    }
    return nearest;
  }

  Arm arm_;
  Scene scene_;
  detail::PreparedScene<> prepared_;  // Refers to the arm's model, which every copy of `arm_` keeps alive.
};

}  // namespace kinopath
