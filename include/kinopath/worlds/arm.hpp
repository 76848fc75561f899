#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include <kinopath/core/detail/access.hpp>
#include <kinopath/worlds/detail/arm_bounds.hpp>

namespace kinopath {

namespace detail {

struct ArmModel {
  Linkage linkage;
  ArmBounds bounds;
  JointSpace space;

  explicit ArmModel(const ArmDescription& description)
      : linkage{description}, bounds{linkage, description.allowed_contacts}, space{linkage.space()} {}
};

}  // namespace detail

/// The kinematics and the body of a robot that is a tree of joints. A state has a value for each of `joints()`, in
/// radians or metres. It never changes, and copies share their data.
class Arm {
 public:
  /// @throws InputError, naming the link or the joint, unless the description is a tree with finite values.
  explicit Arm(const ArmDescription& description) : core_{std::make_shared<const detail::ArmModel>(description)} {}

  /// Those that move by themselves, in the order of a state.
  [[nodiscard]] const std::vector<Joint>& joints() const { return linkage().variables; }

  /// Within the joints' limits. Continuous ones wrap.
  [[nodiscard]] const JointSpace& space() const { return core_->space; }

  /// @throws InputError, naming the joint, for a wrong number of values, or one that is not finite or is past its
  /// limit.
  void validate(const Eigen::VectorXd& state, const std::string& name) const {
    space().validate(state, name);
    for (Eigen::Index i = 0; const Joint& joint : joints()) {
      if (const double value = state[i++]; !detail::is_within_limits(joint, value)) {
        detail::refuse(name + " of joint " + joint.name,
                       "from " + detail::to_text(joint.lower) + " to " + detail::to_text(joint.upper), value);
      }
    }
  }

  /// In the frame of the root link.
  /// @throws InputError if there is no such link, or the state is not finite or of the wrong size.
  [[nodiscard]] Transform pose_of(const std::string& link, const Eigen::VectorXd& state) const {
    space().validate(state, "the state");
    return linkage().poses(state)[mount_of(link).body] * mount_of(link).pose;
  }

  /// From the joints' speeds to the velocity of a link's origin, and below that its angular one, in the root's frame.
  /// @throws InputError as `pose_of` does.
  [[nodiscard]] Eigen::Matrix<double, 6, Eigen::Dynamic> jacobian(const std::string& link,
                                                                  const Eigen::VectorXd& state) const {
    const Vector<3> origin = pose_of(link, state).translation;
    return linkage().jacobian(linkage().poses(state), mount_of(link).body, origin);
  }

 private:
  friend detail::Access;

  [[nodiscard]] const detail::Linkage& linkage() const { return core_->linkage; }

  [[nodiscard]] const detail::Linkage::Mount& mount_of(const std::string& link) const {
    const auto entry = linkage().links.find(link);
    if (entry == linkage().links.end()) throw InputError{"the arm has no link named " + link};
    return entry->second;
  }

  std::shared_ptr<const detail::ArmModel> core_;
};

}  // namespace kinopath
