#pragma once

// An arm in a scene as MoveIt checks it: by FCL, one state at a time, with kinematics of its own.

#include <algorithm>
#include <cstddef>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include <Eigen/Geometry>
#include <fcl/geometry/bvh/BVH_model.h>
#include <fcl/geometry/shape/box.h>
#include <fcl/geometry/shape/cylinder.h>
#include <fcl/math/bv/OBBRSS.h>
#include <fcl/narrowphase/collision.h>
#include <fcl/narrowphase/distance.h>

#include <kinopath/worlds/arm_description.hpp>

namespace support {

/// For a description whose state is its revolute joints in their order, and whose sliding joints are all wide open.
/// As with the SRDF that MoveIt's setup assistant writes, links that share a joint may touch.
class FclArm {
 public:
  explicit FclArm(const kinopath::ArmDescription& arm) : joints_{arm.joints} {
    for (const kinopath::Link& link : arm.links) {
      for (const kinopath::Obstacle& solid : link.solids)
        parts_.push_back({link.name, body_of(link.name), isometry_of(solid.pose()), object_of(solid)});
    }
    for (std::size_t a = 0; a < parts_.size(); ++a) {
      for (std::size_t b = 0; b < a; ++b) {
        if (!may_touch(arm, parts_[a], parts_[b])) self_pairs_.emplace_back(a, b);
      }
    }
    for (std::size_t i = 0; i < joints_.size(); ++i) {
      if (joint_above(joints_[i].parent) == nullptr) add_steps(i, 0);
    }
  }

  void set_scene(const kinopath::Scene& scene) {
    obstacles_.clear();
    for (const kinopath::Obstacle& obstacle : scene) obstacles_.push_back(object_of(obstacle));
  }

  [[nodiscard]] bool is_free(const Eigen::VectorXd& state) const {
    return !any_pair(state, [](const Object& a, const Object& b) {
      fcl::CollisionResultd result;
      return a.getAABB().overlap(b.getAABB()) && fcl::collide(&a, &b, {}, result) > 0;
    });
  }

  [[nodiscard]] bool has_room(const Eigen::VectorXd& state, double room) const {
    return is_free(state) && !any_pair(state, [&](const Object& a, const Object& b) {
             fcl::DistanceResultd result;
             return a.getAABB().distance(b.getAABB()) < room &&
                    fcl::distance(&a, &b, fcl::DistanceRequestd{}, result) < room;
           });
  }

  /// At states that are at most a step apart.
  [[nodiscard]] bool is_free_between(const Eigen::VectorXd& from, const Eigen::VectorXd& to, double step) const {
    const int steps = static_cast<int>((to - from).norm() / step) + 1;
    for (int i = 0; i <= steps; ++i) {
      if (!is_free(from + (to - from) * i / steps)) return false;
    }
    return true;
  }

 private:
  using Object = fcl::CollisionObjectd;

  struct Part {
    std::string link;
    std::string body;  // The first link of those that move as one with it.
    Eigen::Isometry3d origin;
    std::shared_ptr<Object> object;
    std::size_t frame = 0;
  };

  /// From one frame to the next. Frame 0 is the root's, and step i gives frame i + 1.
  struct Step {
    std::size_t joint;
    std::size_t parent_frame;
    Eigen::Index variable;
    Eigen::Isometry3d origin;
  };

  static Eigen::Isometry3d isometry_of(const kinopath::Transform& transform) {
    Eigen::Isometry3d isometry{transform.rotation};
    isometry.translation() = transform.translation;
    return isometry;
  }

  static std::shared_ptr<fcl::CollisionGeometryd> geometry_of(const kinopath::Obstacle& solid) {
    const Eigen::Vector3d size = 2 * solid.half_size();
    if (solid.shape() == kinopath::Obstacle::Shape::box) return std::make_shared<fcl::Boxd>(size);
    if (solid.shape() == kinopath::Obstacle::Shape::cylinder)
      return std::make_shared<fcl::Cylinderd>(size.x() / 2, size.z());
    const kinopath::TriangleMesh mesh = solid.at({}).surface();
    auto model = std::make_shared<fcl::BVHModel<fcl::OBBRSSd>>();
    model->beginModel();
    for (const auto& [a, b, c] : mesh.triangles)
      model->addTriangle(mesh.vertices[a], mesh.vertices[b], mesh.vertices[c]);
    model->endModel();
    return model;
  }

  static std::shared_ptr<Object> object_of(const kinopath::Obstacle& solid) {
    return std::make_shared<Object>(geometry_of(solid), isometry_of(solid.pose()));
  }

  static bool is_revolute(const kinopath::Joint& joint) { return joint.type == kinopath::Joint::Type::revolute; }

  [[nodiscard]] const kinopath::Joint* joint_above(const std::string& link) const {
    const auto joint = std::ranges::find(joints_, link, &kinopath::Joint::child);
    return joint == joints_.end() ? nullptr : &*joint;
  }

  [[nodiscard]] std::string body_of(std::string link) const {
    while (joint_above(link) != nullptr && !is_revolute(*joint_above(link))) link = joint_above(link)->parent;
    return link;
  }

  [[nodiscard]] bool may_touch(const kinopath::ArmDescription& arm, const Part& a, const Part& b) const {
    const auto is_excused = [&](const Part& one, const Part& other) {
      const kinopath::Joint* joint = joint_above(one.link);
      return (joint != nullptr && joint->parent == other.link) ||
             std::ranges::count(arm.allowed_contacts, std::pair{one.link, other.link}) > 0;
    };
    return a.body == b.body || is_excused(a, b) || is_excused(b, a);
  }

  void add_steps(std::size_t number, std::size_t parent_frame) {
    const kinopath::Joint& joint = joints_[number];
    Eigen::Isometry3d origin = isometry_of(joint.origin);
    if (joint.type == kinopath::Joint::Type::prismatic) origin.translate(joint.upper * joint.axis);
    const auto variable =
        std::count_if(joints_.begin(), joints_.begin() + static_cast<std::ptrdiff_t>(number), is_revolute);
    steps_.push_back({number, parent_frame, variable, origin});
    const std::size_t frame = steps_.size();
    for (Part& part : parts_) {
      if (part.link == joint.child) part.frame = frame;
    }
    for (std::size_t i = 0; i < joints_.size(); ++i) {
      if (joints_[i].parent == joint.child) add_steps(i, frame);
    }
  }

  void place(const Eigen::VectorXd& state) const {
    std::vector<Eigen::Isometry3d> frames(steps_.size() + 1, Eigen::Isometry3d::Identity());
    for (std::size_t i = 0; const Step& step : steps_) {
      Eigen::Isometry3d& frame = frames[++i];
      frame = frames[step.parent_frame] * step.origin;
      if (is_revolute(joints_[step.joint]))
        frame.rotate(Eigen::AngleAxisd{state[step.variable], joints_[step.joint].axis});
    }
    for (const Part& part : parts_) {
      part.object->setTransform(frames[part.frame] * part.origin);
      part.object->computeAABB();
    }
  }

  template <class Test>
  [[nodiscard]] bool any_pair(const Eigen::VectorXd& state, const Test& test) const {
    place(state);
    for (const Part& part : parts_) {
      if (joint_above(part.body) == nullptr) continue;  // It is fixed to the root.
      for (const auto& obstacle : obstacles_) {
        if (test(*part.object, *obstacle)) return true;
      }
    }
    return std::ranges::any_of(
        self_pairs_, [&](const auto& pair) { return test(*parts_[pair.first].object, *parts_[pair.second].object); });
  }

  std::vector<kinopath::Joint> joints_;
  std::vector<Part> parts_;
  std::vector<Step> steps_;
  std::vector<std::pair<std::size_t, std::size_t>> self_pairs_;
  std::vector<std::shared_ptr<Object>> obstacles_;
};

}  // namespace support
