#pragma once

// The three arms of the published data whose links are meshes, and scenes for them.

#include <array>
#include <filesystem>

#include <kinopath/core/random.hpp>
#include <kinopath/io/meshes.hpp>

namespace support {

struct StockArm {
  const char* name;
  const char* urdf;
  const char* srdf;  ///< Null if it has none.
  double reach;      ///< In metres, roughly.

  /// With its fingers wide open.
  [[nodiscard]] kinopath::ArmDescription read(const std::filesystem::path& folder) const {
    auto arm = kinopath::read_urdf_with_meshes(folder / urdf, {.srdf = srdf != nullptr ? folder / srdf : ""});
    for (const kinopath::Joint& joint : arm.joints) {
      if (joint.type == kinopath::Joint::Type::prismatic) arm.held_joints.emplace_back(joint.name, joint.upper);
    }
    return arm;
  }

  /// Eight boxes in the outer half of its reach.
  [[nodiscard]] kinopath::Scene random_boxes(kinopath::Random& random) const {
    const auto direction = [&] {
      return kinopath::Vector<3>{random.normal(), random.normal(), random.normal()}.normalized();
    };
    const auto side = [&] { return reach * random.uniform(0.1, 0.3); };
    kinopath::Scene scene;
    while (scene.size() < 8) {
      const kinopath::Transform place{reach * random.uniform(0.55, 1) * direction()};
      const kinopath::Vector<3> axis = direction();
      const kinopath::Transform pose = place * kinopath::Transform::turn(axis, random.uniform(0, kinopath::pi));
      scene.push_back(kinopath::Obstacle::box("box", pose, {side(), side(), side()}));
    }
    return scene;
  }
};

inline constexpr std::array stock_arms{
    StockArm{"Panda", "panda_description/urdf/panda.urdf", "panda.srdf", 0.9},
    StockArm{"Fanuc", "fanuc_description/urdf/fanuc.urdf", "fanuc.srdf", 1.5},
    StockArm{"UR5", "example-robot-data/robots/ur_description/urdf/ur5_robot.urdf", nullptr, 0.9}};

}  // namespace support
