#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/spaces/path.hpp>
#include <kinopath/spaces/sphere_reading.hpp>
#include <kinopath/worlds/detail/arm_sweep.hpp>

namespace kinopath {

/// Proves an arm clear of a scene and of itself along whole motions, on the processor's vector lanes. It is exact but
/// for a margin of 0.01 mm. A state past a joint's limit is blocked. Every question throws InputError unless its states
/// are finite and of the right size.
class ArmChecker {
 public:
  ArmChecker(Arm arm, Scene scene) : arm_{std::move(arm)}, scene_{std::move(scene)} {
    const auto& clusters = arm_.bounds().clusters;
    for (std::size_t cluster = clusters.size(); cluster-- > 0;) {  // From the tip, which is likeliest to collide.
      const auto& [centre, radius] = clusters[cluster].range;
      for (std::size_t i = 0; i < scene_.size(); ++i) {
        if (scene_[i].distance(centre).first < radius + 1e-3) threats_.push_back({cluster, i});
      }
    }
    for (std::size_t i = 0; i < arm_.bounds().contacts.size(); ++i) threats_.push_back({clusters.size() + i});
  }

  [[nodiscard]] const Arm& arm() const { return arm_; }

  [[nodiscard]] bool is_free(const Eigen::VectorXd& state) const { return is_free(state, state); }
  [[nodiscard]] bool is_free(const JointSpace::Motion& motion) const { return is_free(motion.from, motion.to); }

  [[nodiscard]] bool is_free(const Path<JointSpace::Motion>& path) const {
    return std::ranges::all_of(path.motions(), [&](const auto& motion) { return is_free(motion); });
  }

  /// The straight line between two states. `lanes` is for tests.
  [[nodiscard]] bool is_free(const Eigen::VectorXd& from, const Eigen::VectorXd& to,
                             std::size_t lanes = detail::widest_lanes()) const {
    arm_.space().validate(from, "a state");
    arm_.space().validate(to, "a state");
    for (Eigen::Index i = 0; const Joint& joint : arm_.joints()) {
      if (!Arm::allows(joint, from[i]) || !Arm::allows(joint, to[i++])) return false;
    }
    return detail::run_on_lanes(detail::ArmSweep{&arm_, &scene_, &threats_, &from, &to}, lanes);
  }

  /// In words, what touches most deeply at a state: "link hand touches obstacle table". Nothing if all is clear.
  [[nodiscard]] std::optional<std::string> contact_at(const Eigen::VectorXd& state) const {
    const auto readings = spheres(state);
    const auto& balls = arm_.linkage().spheres;
    std::optional<std::string> words;
    double least = detail::arm_margin;
    const auto offer = [&](double clearance, std::size_t ball, const char* kind, const std::string& other) {
      if (clearance > least) return;
      least = clearance;
      words = "link " + balls[ball].link + " touches " + kind + other;
    };
    for (std::size_t i = 0; i < balls.size(); ++i) {
      for (const Obstacle& obstacle : scene_)
        offer(obstacle.distance(readings[i].centre).first - balls[i].radius, i, "obstacle ", obstacle.name());
    }
    for (const auto& contact : arm_.bounds().contacts) {
      for (const auto& [a, b] : contact.spheres) {
        offer((readings[a].centre - readings[b].centre).norm() - balls[a].radius - balls[b].radius, a, "link ",
              balls[b].link);
      }
    }
    return words;
  }

  /// With their clearances from the scene alone.
  [[nodiscard]] std::vector<SphereReading<3>> spheres(const Eigen::VectorXd& state) const {
    arm_.space().validate(state, "a state");
    const auto poses = arm_.linkage().poses(state);
    std::vector<SphereReading<3>> readings;
    readings.reserve(arm_.linkage().spheres.size());
    for (const auto& ball : arm_.linkage().spheres) {
      const Vector<3> centre = poses[ball.body] * ball.centre;
      auto& reading = readings.emplace_back(
          SphereReading<3>{centre, arm_.linkage().jacobian(poses, ball.body, centre).topRows<3>()});
      const Obstacle* nearest = nullptr;
      for (const Obstacle& obstacle : scene_) {
        const double clearance =
            std::sqrt(detail::squared_distance<detail::Lanes<1>>({centre.x(), centre.y(), centre.z()}, obstacle)[0]) -
            obstacle.rounding();
        if (clearance < reading.clearance) std::tie(reading.clearance, nearest) = std::pair{clearance, &obstacle};
      }
      if (nearest != nullptr) std::tie(reading.clearance, reading.gradient) = nearest->distance(centre);
      reading.clearance -= ball.radius;
    }
    return readings;
  }

 private:
  Arm arm_;
  Scene scene_;
  std::vector<detail::Threat> threats_;
};

}  // namespace kinopath
