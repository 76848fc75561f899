#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/spaces/path.hpp>
#include <kinopath/spaces/sphere_reading.hpp>
#include <kinopath/worlds/arm.hpp>
#include <kinopath/worlds/detail/arm/conservative_advancement.hpp>
#include <kinopath/worlds/detail/arm/readings.hpp>

namespace kinopath {

/// Proves an arm clear of a scene and of itself along whole motions (continuous collision checking), with SIMD.
///
/// Links that are fixed to the root may touch the scene.
///
/// It errs only towards "blocked": by at most the arm's tolerance where a solid other than a sphere, or a mesh or a
/// point cloud of the scene, comes near, and always by a margin of 0.01 mm and a bound on rounding. For seven joints,
/// that bound is about 1e-12 of the greatest length or coordinate within the arm's reach, and 4e-15 of it for each
/// radian in a state. A motion whose proof would take over four million states is blocked, and so is a state past a
/// joint's limit. Every question throws InputError unless its states are finite and of the right size.
class ArmChecker {
 public:
  template <class = void>
  ArmChecker(Arm arm, Scene scene) : arm_{std::move(arm)}, prepared_{*arm_.model_, std::move(scene)} {}

  [[nodiscard]] const Arm& arm() const { return arm_; }

  /// The obstacles that it was given.
  template <class = void>
  [[nodiscard]] const Scene& scene() const {
    return prepared_.obstacles();
  }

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

  /// Whether it is clear at every state within the joints' limits that differs from a state of a motion by at most
  /// `deviation[i]` in each joint i. That proves a curve which keeps so near to the motion. It may say no as soon as
  /// the arm is nearer to something than the deviation could at worst move it.
  template <class = void>
  [[nodiscard]] bool is_free(const JointSpace::Motion& motion, const Eigen::VectorXd& deviation) const {
    arm_.space().validate(deviation, "the deviation");
    if (deviation.size() > 0) detail::require_non_negative(deviation.minCoeff(), "the deviation");
    return is_line_free(motion.from, motion.to, deviation.data());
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
    return detail::ArmReadings{prepared_, state}.deepest_contact();
  }

  /// The arm's spheres, with their clearances from the scene and from each other. This makes it a `SphereChecker`, for
  /// `chomp`.
  template <class = void>
  [[nodiscard]] std::vector<SphereReading<3>> spheres(const Eigen::VectorXd& state) const {
    arm_.space().validate(state, "a state");
    return detail::ArmReadings{prepared_, state}.spheres();
  }

 private:
  template <class Kernel = detail::ArmKernel>
  [[nodiscard]] bool is_line_free(const Eigen::VectorXd& from, const Eigen::VectorXd& to,
                                  const double* deviation = nullptr) const {
    arm_.space().validate(from, "a state");
    arm_.space().validate(to, "a state");
    for (Eigen::Index i = 0; const Joint& joint : arm_.joints()) {
      if (!detail::is_within_limits(joint, from[i]) || !detail::is_within_limits(joint, to[i])) return false;
      ++i;
    }
    return detail::is_proved_free<Kernel>(prepared_, {from.data(), to.data(), deviation});
  }

  Arm arm_;
  detail::PreparedScene<> prepared_;  // Refers to the arm's model, which every copy of `arm_` keeps alive.
};

}  // namespace kinopath
