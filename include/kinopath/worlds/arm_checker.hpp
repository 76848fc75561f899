#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <tuple>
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
  ArmChecker(Arm arm, Scene scene) : setting_{std::move(arm), scene}, scene_{std::move(scene)} {}

  [[nodiscard]] const Arm& arm() const { return setting_.arm(); }

  [[nodiscard]] bool is_free(const Eigen::VectorXd& state) const { return is_line_free(state, state); }
  [[nodiscard]] bool is_free(const JointSpace::Motion& motion) const { return is_line_free(motion.from, motion.to); }

  [[nodiscard]] bool is_free(const Path<JointSpace::Motion>& path) const {
    return std::ranges::all_of(path.motions(), [&](const auto& motion) { return is_free(motion); });
  }

  /// In words, what touches most deeply at a state: "link hand touches obstacle table". Nothing if all is clear.
  [[nodiscard]] std::optional<std::string> contact_at(const Eigen::VectorXd& state) const {
    const auto readings = spheres(state);
    const auto& balls = setting_.linkage().spheres;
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
    for (const auto& contact : setting_.bounds().contacts) {
      for (const auto& [a, b] : contact.spheres) {
        offer((readings[a].centre - readings[b].centre).norm() - balls[a].radius - balls[b].radius, a, "link ",
              balls[b].link);
      }
    }
    return words;
  }

  /// The arm's spheres, with their clearances from the scene alone. They guide `chomp`.
  [[nodiscard]] std::vector<SphereReading<3>> spheres(const Eigen::VectorXd& state) const {
    arm().space().validate(state, "a state");
    const auto poses = setting_.linkage().poses(state);
    std::vector<SphereReading<3>> readings;
    readings.reserve(setting_.linkage().spheres.size());
    for (const auto& ball : setting_.linkage().spheres) {
      const Vector<3> centre = poses[ball.body] * ball.centre;
      auto& reading = readings.emplace_back(
          SphereReading<3>{centre, setting_.linkage().jacobian(poses, ball.body, centre).topRows<3>()});
      const Obstacle* nearest = nullptr;
      const detail::Spatial<detail::Lanes<1>> point{centre.x(), centre.y(), centre.z()};
      for (std::size_t i = 0; i < scene_.size(); ++i) {
        const auto& shape = setting_.tables<double>().shapes[i];
        const double clearance = std::sqrt(detail::squared_distance(point, shape)[0]) - shape.rounding;
        if (clearance < reading.clearance) std::tie(reading.clearance, nearest) = std::pair{clearance, &scene_[i]};
      }
      if (nearest != nullptr) std::tie(reading.clearance, reading.gradient) = nearest->distance(centre);
      reading.clearance -= ball.radius;
    }
    return readings;
  }

 private:
  [[nodiscard]] bool is_line_free(const Eigen::VectorXd& from, const Eigen::VectorXd& to) const {
    arm().space().validate(from, "a state");
    arm().space().validate(to, "a state");
    for (Eigen::Index i = 0; const Joint& joint : arm().joints()) {
      if (!detail::is_within_limits(joint, from[i]) || !detail::is_within_limits(joint, to[i++])) return false;
    }
    return detail::is_proved_free(setting_, from, to);
  }

  detail::ArmSetting setting_;
  Scene scene_;
};

}  // namespace kinopath
