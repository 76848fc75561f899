#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/worlds/detail/arm/model.hpp>

namespace kinopath {

class Arm;

namespace detail {
template <class = void>
[[nodiscard]] const KinematicTree& kinematics_of(const Arm& arm);
}  // namespace detail

/// The kinematics and the body of a robot that is a tree of joints. A state has a value for each of `joints()`, in
/// radians or metres. It never changes, and copies share their data.
class Arm {
 public:
  /// @throws InputError, naming the link or the joint, unless the description is a tree with finite values.
  template <class = void>
  explicit Arm(const ArmDescription& description) : model_{std::make_shared<const detail::ArmModel>(description)} {}

  /// Those that move by themselves, in the order of a state.
  [[nodiscard]] const std::vector<Joint>& joints() const { return tree().variables; }

  /// The names of its links, each after its parent.
  [[nodiscard]] const std::vector<std::string>& links() const { return model_->link_names; }

  /// The same arm with one more object in its grip.
  /// @throws InputError if the object names a link that the arm does not have, or has the name of one.
  template <class = void>
  [[nodiscard]] Arm holding(const HeldObject& object) const {
    auto model = std::make_shared<detail::ArmModel>(*model_);
    model->hold(object);
    Arm arm = *this;
    arm.model_ = std::move(model);
    return arm;
  }

  /// Within the joints' limits. Continuous ones wrap.
  [[nodiscard]] const JointSpace& space() const { return model_->space; }

  /// @throws InputError, naming the joint, for a wrong number of values, or one that is not finite or is past its
  /// limit.
  template <class = void>
  void validate(const Eigen::VectorXd& state, const std::string& name) const {
    space().validate(state, name);
    for (Eigen::Index i = 0; const Joint& joint : joints()) {
      if (const double value = state[i++]; !detail::is_within_limits(joint, value)) {
        detail::refuse(name + " of joint " + joint.name,
                       "from " + detail::to_text(joint.lower) + " to " + detail::to_text(joint.upper), value);
      }
    }
  }

  /// Forward kinematics, in the frame of the root link.
  /// @throws InputError if there is no such link, or the state is not finite or of the wrong size.
  template <class = void>
  [[nodiscard]] Transform pose_of(const std::string& link, const Eigen::VectorXd& state) const {
    space().validate(state, "the state");
    return tree().poses(state.data())[frame_of(link).body] * frame_of(link).pose;
  }

  /// From the joints' speeds to the velocity of a link's origin, and below that its angular one, in the root's frame.
  /// @throws InputError as `pose_of` does.
  template <class = void>
  [[nodiscard]] Eigen::Matrix<double, 6, Eigen::Dynamic> jacobian(const std::string& link,
                                                                  const Eigen::VectorXd& state) const {
    const Vector<3> origin = pose_of(link, state).translation;
    return tree().jacobian<6>(tree().poses(state.data()), frame_of(link).body, origin);
  }

  /// The shapes of its links at a state, spheres too, in the root's frame. Each has the name of its link.
  /// @throws InputError if the state is not finite or of the wrong size.
  template <class = void>
  [[nodiscard]] std::vector<Obstacle> solids(const Eigen::VectorXd& state) const {
    space().validate(state, "the state");
    const std::vector<Transform> poses = tree().poses(state.data());
    std::vector<Obstacle> placed;
    for (const detail::BodySolid& part : model_->parts.solids)
      placed.push_back(part.solid.at(detail::made_rigid(poses[part.body] * part.pose)));
    return placed;
  }

  /// The spheres of its links, and a few that cover the surface of each solid, at a state and in the root's frame. They
  /// always come in the same order, in which those of a link follow those of its parent.
  /// @throws InputError if the state is not finite or of the wrong size.
  template <class = void>
  [[nodiscard]] std::vector<Sphere> spheres(const Eigen::VectorXd& state) const {
    space().validate(state, "the state");
    const std::vector<Transform> poses = tree().poses(state.data());
    std::vector<Sphere> placed;
    for (const auto& sphere : model_->parts.spheres)
      placed.push_back({poses[sphere.body] * sphere.centre, sphere.radius});
    return placed;
  }

  /// A box, in the root's frame, that holds the root's origin and that the body never leaves. It need not be tight.
  [[nodiscard]] Box<3> workspace() const {
    Box<3> box{{0, 0, 0}, {0, 0, 0}};
    for (const detail::SphereCluster& cluster : model_->parts.clusters) {
      const auto& [centre, radius] = cluster.workspace;
      for (int axis = 0; axis < 3; ++axis) {
        box.min[axis] = std::min(box.min[axis], centre[axis] - radius);
        box.max[axis] = std::max(box.max[axis], centre[axis] + radius);
      }
    }
    return box;
  }

 private:
  friend class ArmChecker;  // The other half of the arm: it shares the model, which takes long to build.
  template <class>
  friend const detail::KinematicTree& detail::kinematics_of(const Arm& arm);

  [[nodiscard]] const detail::KinematicTree& tree() const { return model_->tree; }

  template <class = void>
  [[nodiscard]] const detail::KinematicTree::LinkFrame& frame_of(const std::string& link) const {
    const auto entry = tree().links.find(link);
    if (entry == tree().links.end()) throw InputError{"the arm has no link named " + link};
    return entry->second;
  }

  std::shared_ptr<const detail::ArmModel> model_;
};

namespace detail {
template <class>
const KinematicTree& kinematics_of(const Arm& arm) {
  return arm.tree();
}
}  // namespace detail

}  // namespace kinopath
