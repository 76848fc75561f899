#pragma once

// An arm as a URDF file gives it: a tree of links and joints.

#include <string>
#include <utility>
#include <vector>

#include <kinopath/worlds/joint.hpp>
#include <kinopath/worlds/obstacle.hpp>

namespace kinopath {

/// A part of a body.
struct Sphere {
  Vector<3> centre;
  double radius = 0;
};

/// A rigid part of an arm. Its body is its spheres and its solids, in its own frame.
struct Link {
  std::string name;
  std::vector<Sphere> spheres{};
  std::vector<Obstacle> solids{};  ///< Of any shape, meshes too.
};

/// Something that moves with a link, as in a gripper. It becomes a link itself, with the name and the frame of its
/// solid.
struct HeldObject {
  std::string link;
  Obstacle solid;  ///< In that link's frame.

  /// Links that it may touch, such as fingers that move. Those that are rigidly joined to it always may.
  std::vector<std::string> may_touch{};
};

/// What an `Arm` is made from. `read_urdf` gives one.
struct ArmDescription {
  std::vector<Link> links{};
  std::vector<Joint> joints{};

  /// Links that may touch. Those that are rigidly joined always may, and so may neighbours that always overlap.
  std::vector<std::pair<std::string, std::string>> allowed_contacts{};

  /// The joints that a state gives, in its order. The default is all that move by themselves: those that are not fixed,
  /// passive, held or mimics. Any other that is not held stays at the value within its limits that is nearest to 0.
  std::vector<std::string> moving_joints{};

  /// Joints that have no motor, and so are never among those of a state.
  std::vector<std::string> passive_joints{};

  /// Joints that do not move, such as a gripper's, and their values. Their mimics follow them.
  std::vector<std::pair<std::string, double>> held_joints{};

  std::vector<HeldObject> held_objects{};

  /// The most room, in metres, that a solid may have and yet count as touching. A mesh that is convex
  /// to within this is checked as its convex hull, which is quicker. It may be 0.
  double tolerance = 0.002;
};

}  // namespace kinopath
