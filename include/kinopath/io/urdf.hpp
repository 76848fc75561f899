#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <filesystem>
#include <mutex>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <console_bridge/console.h>
#include <urdf_parser/urdf_parser.h>

#include <kinopath/io/detail/robot_xml.hpp>
#include <kinopath/worlds/arm_description.hpp>

namespace kinopath {

namespace detail {

/// urdfdom tells of errors only through a log that the whole process shares, and after some it drops a part and goes
/// on.
class UrdfErrors : console_bridge::OutputHandler {
 public:
  UrdfErrors() {
    console_bridge::useOutputHandler(this);
    console_bridge::setLogLevel(console_bridge::CONSOLE_BRIDGE_LOG_ERROR);
  }
  UrdfErrors(const UrdfErrors&) = delete;
  UrdfErrors& operator=(const UrdfErrors&) = delete;
  ~UrdfErrors() override {
    console_bridge::setLogLevel(level_);
    console_bridge::restorePreviousOutputHandler();
  }

  std::string text;

 private:
  void log(const std::string& message, console_bridge::LogLevel level, const char* /*file*/, int /*line*/) override {
    if (level >= console_bridge::CONSOLE_BRIDGE_LOG_ERROR && text.size() < 300)
      text.append(text.empty() ? "" : "; ").append(message);
  }

  static inline std::mutex only_one;
  std::scoped_lock<std::mutex> lock_{only_one};
  console_bridge::LogLevel level_ = console_bridge::getLogLevel();
};

[[nodiscard]] inline Transform transform_of(const urdf::Pose& pose) {
  const auto& [position, rotation] = pose;
  return Transform::from_quaternion({position.x, position.y, position.z},
                                    {rotation.x, rotation.y, rotation.z, rotation.w});
}

/// Covers a box, or the cylinder in it, with spheres about tiles that are nearly cubes.
inline void cover(const Transform& pose, const Vector<3>& size, bool is_cylinder, std::vector<Sphere>& spheres) {
  const double side = std::max({size.minCoeff() / 1.5, size.maxCoeff() / 16, std::cbrt(size.prod() / 40), 1e-9});
  Vector<3> counts = (size / side).array().round().max(1);
  const bool is_rod = is_cylinder && size.z() >= size.x() / 2;
  if (is_rod) counts.head<2>().setOnes();
  const Vector<3> tile = size.cwiseQuotient(counts);
  const double radius = (is_rod ? tile.tail<2>().norm() : tile.norm()) / 2;
  for (int i = 0; i < counts.prod(); ++i) {
    const Eigen::Vector3i whole = counts.cast<int>();
    const Vector<3> place =
        Eigen::Vector3i{i % whole.x(), i / whole.x() % whole.y(), i / whole.x() / whole.y()}.cast<double>().array() +
        0.5;
    const Vector<3> centre = tile.cwiseProduct(place) - size / 2;
    if (!is_cylinder || (centre.cwiseAbs() - tile / 2).head<2>().cwiseMax(0).norm() <= size.x() / 2)
      spheres.push_back({pose * centre, radius});
  }
}

[[nodiscard]] inline Link link_of(const urdf::Link& source) {
  Link link{source.name};
  for (const auto& collision : source.collision_array) {
    const Transform pose = transform_of(collision->origin);
    const auto size = [&](double x, double y, double z) {
      for (const double side : {x, y, z}) require_non_negative(side, "a size");
      return Vector<3>{x, y, z};
    };
    if (const auto* sphere = dynamic_cast<const urdf::Sphere*>(collision->geometry.get())) {
      link.spheres.push_back({pose.translation, require_non_negative(sphere->radius, "a radius")});
    } else if (const auto* box = dynamic_cast<const urdf::Box*>(collision->geometry.get())) {
      cover(pose, size(box->dim.x, box->dim.y, box->dim.z), false, link.spheres);
    } else if (const auto* cylinder = dynamic_cast<const urdf::Cylinder*>(collision->geometry.get())) {
      cover(pose, size(2 * cylinder->radius, 2 * cylinder->radius, cylinder->length), true, link.spheres);
    } else {
      throw InputError{"its collision shape is a mesh: give spheres, boxes or cylinders that cover it"};
    }
  }
  return link;
}

[[nodiscard]] inline Joint joint_of(const urdf::Joint& source) {
  using enum Joint::Type;
  if (source.type == urdf::Joint::FLOATING || source.type == urdf::Joint::PLANAR)
    throw InputError{"it must be revolute, continuous, prismatic or fixed"};
  Joint joint{source.name,
              source.parent_link_name,
              source.child_link_name,
              source.type == urdf::Joint::REVOLUTE     ? revolute
              : source.type == urdf::Joint::CONTINUOUS ? continuous
              : source.type == urdf::Joint::PRISMATIC  ? prismatic
                                                       : fixed,
              transform_of(source.parent_to_joint_origin_transform),
              {source.axis.x, source.axis.y, source.axis.z}};
  if (source.limits) {
    joint.lower = source.limits->lower;
    joint.upper = source.limits->upper;
    if (source.limits->velocity > 0) joint.max_speed = source.limits->velocity;
  }
  if (source.mimic) joint.mimic = {source.mimic->joint_name, source.mimic->multiplier, source.mimic->offset};
  return joint;
}

[[nodiscard]] inline ArmDescription parse_urdf(const TextFile& text) {
  const RobotXml xml{text};
  std::size_t links = 0;
  xml.for_each("link", [&](const RobotXml::Element& element) {
    if (++links > max_links) xml.refuse(element, "has more than the limit of ", max_links, " links");
  });
  UrdfErrors errors;
  const auto model = urdf::parseURDF(xml.text());
  if (model) {
    for (const auto& [name, link] : model->links_) link->child_links.clear();  // A loop of them would never be freed.
  }
  if (!model || !errors.text.empty()) text.refuse("is not a whole URDF: ", errors.text);
  ArmDescription arm;
  xml.for_each(nullptr, [&](const RobotXml::Element& element) {
    const std::string kind = element.Name();
    if (kind != "link" && kind != "joint") return;
    const std::string name = xml.attribute(element, "name");
    if (!(kind == "link" ? model->links_.contains(name) : model->joints_.contains(name)))
      xml.refuse(element, "has a name that cannot be read");
    try {
      kind == "link" ? arm.links.push_back(link_of(*model->getLink(name)))
                     : arm.joints.push_back(joint_of(*model->getJoint(name)));
    } catch (const InputError& error) {
      xml.refuse(element, kind, " ", name, ": ", error.what());
    }
  });
  return arm;
}

/// Allows the contacts that an SRDF file names, among the links that the arm has.
inline void apply_srdf(const TextFile& text, ArmDescription& arm) {
  const RobotXml xml{text};
  std::set<std::string_view> links;
  for (const Link& link : arm.links) links.insert(link.name);
  xml.for_each("disable_collisions", [&](const RobotXml::Element& element) {
    std::pair pair{xml.attribute(element, "link1"), xml.attribute(element, "link2")};
    if (links.contains(pair.first) && links.contains(pair.second)) arm.allowed_contacts.push_back(std::move(pair));
  });
}

}  // namespace detail

/// Reads the links and joints of a URDF file, in its order. Collision boxes and cylinders are covered by spheres.
/// If an `srdf` file is given, the pairs of links that its `disable_collisions` name may touch.
/// @throws InputError for what is wrong, and for a collision mesh, with its link and line.
[[nodiscard]] inline ArmDescription read_urdf(const std::filesystem::path& file,
                                              const std::filesystem::path& srdf = {}) {
  ArmDescription arm = detail::parse_urdf(detail::TextFile{file, detail::max_xml_bytes});
  if (!srdf.empty()) detail::apply_srdf(detail::TextFile{srdf, detail::max_xml_bytes}, arm);
  return arm;
}

}  // namespace kinopath
