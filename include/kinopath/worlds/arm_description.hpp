#pragma once

// An arm as a URDF file gives it: a tree of links and joints.

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/geometry/transform.hpp>

namespace kinopath {

/// A part of a body.
struct Sphere {
  Vector<3> centre;
  double radius = 0;
};

/// A rigid part of an arm.
struct Link {
  std::string name;
  std::vector<Sphere> spheres{};  ///< They cover it, in its own frame.
};

/// How a link moves on its parent. Values are in radians, or in metres if it is prismatic.
struct Joint {
  enum class Type : std::uint8_t { revolute, continuous, prismatic, fixed };

  /// Its value is `multiplier` times that of another joint, plus `offset`.
  struct Mimic {
    std::string joint;
    double multiplier = 1;
    double offset = 0;
  };

  std::string name;
  std::string parent;
  std::string child;
  Type type = Type::revolute;
  Transform origin{};  ///< Of the child in the parent's frame, at value 0.
  Vector<3> axis = Vector<3>::UnitZ();
  double lower = -pi;
  double upper = pi;
  double max_speed = infinity;
  std::optional<Mimic> mimic{};  ///< Then only the limits of the joint that it follows are kept.

  /// Where a safety controller starts to push back. Planners keep `lower` and `upper`: narrow those to keep these.
  double soft_lower = -infinity;
  double soft_upper = infinity;
};

/// What an `Arm` is made from. `read_urdf` gives one.
struct ArmDescription {
  std::vector<Link> links{};
  std::vector<Joint> joints{};

  /// Links that may touch. Those that are rigidly joined always may.
  std::vector<std::pair<std::string, std::string>> allowed_contacts{};

  /// The joints that a state gives, in its order. The default is all that move by themselves: those that are not fixed,
  /// passive or mimics. Any other stays at the value within its limits that is nearest to 0.
  std::vector<std::string> moving_joints{};

  /// Joints that have no motor, and so are never among those of a state.
  std::vector<std::string> passive_joints{};
};

}  // namespace kinopath
