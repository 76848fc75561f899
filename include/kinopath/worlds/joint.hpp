#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include <kinopath/geometry/transform.hpp>

namespace kinopath {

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

}  // namespace kinopath
