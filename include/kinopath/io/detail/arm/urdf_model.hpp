#pragma once

// From urdfdom's model of a URDF file to an `ArmDescription`. What urdfdom leaves out comes from the XML.

#include <algorithm>
#include <cstddef>
#include <functional>
#include <mutex>
#include <optional>
#include <sstream>
#include <string>
#include <vector>

#include <console_bridge/console.h>
#include <urdf_parser/urdf_parser.h>

#include <kinopath/io/detail/arm/urdf_screen.hpp>
#include <kinopath/worlds/arm_description.hpp>

namespace kinopath::detail {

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
    if (level < console_bridge::CONSOLE_BRIDGE_LOG_ERROR || text.size() >= max_length) return;
    if (!text.empty()) text += "; ";
    text += message;
  }

  static constexpr std::size_t max_length = 300;  // The first few errors say enough.
  static inline std::mutex only_one;
  std::scoped_lock<std::mutex> lock_{only_one};
  console_bridge::LogLevel level_ = console_bridge::getLogLevel();
};

/// The pose that urdfdom read from the `<origin>` of an element, with the quaternion that URDF 1.1 allows there.
template <class = void>
[[nodiscard]] Transform origin_of(const RobotXml::Element& parent, const urdf::Pose& pose) {
  const Vector<3> position{pose.position.x, pose.position.y, pose.position.z};
  const RobotXml::Element* origin = parent.FirstChildElement("origin");
  if (origin == nullptr || origin->Attribute("quat_xyzw") == nullptr)
    return Transform::from_quaternion(position, {pose.rotation.x, pose.rotation.y, pose.rotation.z, pose.rotation.w});

  if (origin->Attribute("rpy") != nullptr) throw InputError{"its origin has both rpy and quat_xyzw"};
  std::istringstream words{origin->Attribute("quat_xyzw")};
  std::vector<double> xyzw;
  for (std::string word; words >> word;) {
    const std::optional<double> number = parse_number(word);
    if (!number) throw InputError{"quat_xyzw must be numbers, but has " + in_quotes(word)};
    xyzw.push_back(*number);
  }
  require_size(xyzw.size(), 4, "quat_xyzw");
  return Transform::from_quaternion(position, {xyzw[0], xyzw[1], xyzw[2], xyzw[3]});
}

/// Gives the solid of a `<mesh>` from its `filename` and its `scale`, or throws InputError.
using MeshSource = std::function<Obstacle(const std::string&, const Vector<3>&)>;

template <class = void>
void add_shape(const RobotXml::Element& element, const urdf::Collision& collision, const MeshSource& meshes,
               Link& link) {
  const Transform pose = origin_of(element, collision.origin);
  const urdf::Geometry* shape = collision.geometry.get();
  if (const auto* sphere = dynamic_cast<const urdf::Sphere*>(shape)) {
    link.spheres.push_back({pose.translation, require_non_negative(sphere->radius, "a radius")});
  } else if (const auto* box = dynamic_cast<const urdf::Box*>(shape)) {
    for (const double side : {box->dim.x, box->dim.y, box->dim.z}) require_non_negative(side, "a size");
    link.solids.push_back(Obstacle::box(link.name, pose, {box->dim.x, box->dim.y, box->dim.z}));
  } else if (const auto* cylinder = dynamic_cast<const urdf::Cylinder*>(shape)) {
    for (const double side : {2 * cylinder->radius, cylinder->length}) require_non_negative(side, "a size");
    if (element.FirstChildElement("geometry")->FirstChildElement()->BoolAttribute("round_ends")) {
      link.solids.push_back(Obstacle::capsule(link.name, pose, cylinder->radius, cylinder->length));
    } else {
      link.solids.push_back(Obstacle::cylinder(link.name, pose, cylinder->radius, cylinder->length));
    }
  } else if (const auto* mesh = dynamic_cast<const urdf::Mesh*>(shape); mesh != nullptr && meshes) {
    link.solids.push_back(
        meshes(mesh->filename, {mesh->scale.x, mesh->scale.y, mesh->scale.z}).named(link.name).at(pose));
  } else {
    throw InputError{
        "its collision shape is a mesh, which only read_urdf_with_meshes reads. That is in the target "
        "kinopath::meshes, which needs Assimp"};
  }
}

template <class = void>
[[nodiscard]] Link link_of(RobotXml::Element& element, const urdf::Link& source, const MeshSource& meshes) {
  const auto collisions = RobotXml::children(element, "collision");
  if (collisions.size() != source.collision_array.size()) throw InputError{"a <collision> cannot be read"};
  Link link{source.name};
  for (std::size_t i = 0; i < collisions.size(); ++i)
    add_shape(*collisions[i], *source.collision_array[i], meshes, link);
  return link;
}

[[nodiscard]] inline Joint::Type type_of(const urdf::Joint& source) {
  if (source.type == urdf::Joint::REVOLUTE) return Joint::Type::revolute;
  if (source.type == urdf::Joint::CONTINUOUS) return Joint::Type::continuous;
  if (source.type == urdf::Joint::PRISMATIC) return Joint::Type::prismatic;
  if (source.type == urdf::Joint::FIXED) return Joint::Type::fixed;
  throw InputError{"it must be revolute, continuous, prismatic or fixed"};
}

template <class = void>
void read_soft_limit(const RobotXml& xml, const RobotXml::Element& joint, const char* key, double& limit) {
  const RobotXml::Element* element = joint.FirstChildElement("soft_limits");
  if (element == nullptr || element->Attribute(key) == nullptr) return;
  if (const std::optional<double> number = parse_number(element->Attribute(key))) {
    limit = *number;
  } else {
    xml.warn(*element, key, " is not a number, and is not read");
  }
}

template <class = void>
[[nodiscard]] Joint joint_of(const RobotXml& xml, const RobotXml::Element& element, const urdf::Joint& source) {
  Joint joint{.name = source.name,
              .parent = source.parent_link_name,
              .child = source.child_link_name,
              .type = type_of(source),
              .origin = origin_of(element, source.parent_to_joint_origin_transform),
              .axis = {source.axis.x, source.axis.y, source.axis.z}};
  if (source.limits) {
    joint.lower = source.limits->lower;
    joint.upper = source.limits->upper;
    if (source.limits->velocity > 0) joint.max_speed = source.limits->velocity;
  }
  if (source.mimic) joint.mimic = {source.mimic->joint_name, source.mimic->multiplier, source.mimic->offset};
  if (joint.type != Joint::Type::continuous) {
    read_soft_limit(xml, element, "soft_lower_limit", joint.soft_lower);
    read_soft_limit(xml, element, "soft_upper_limit", joint.soft_upper);
  }
  return joint;
}

/// Whether the joint that this one mimics can take it past limits of its own, which planning does not keep.
[[nodiscard]] inline bool is_led_past_limits(const urdf::ModelInterface& model, const urdf::Joint& joint) {
  constexpr double tolerance = 1e-3;  // Files round their limits.
  if (!joint.mimic || !joint.limits || joint.type == urdf::Joint::CONTINUOUS) return false;
  const auto leader = model.getJoint(joint.mimic->joint_name);
  if (leader && leader->type == urdf::Joint::CONTINUOUS) return true;
  if (!leader || !leader->limits) return false;
  const double first = joint.mimic->multiplier * leader->limits->lower + joint.mimic->offset;
  const double last = joint.mimic->multiplier * leader->limits->upper + joint.mimic->offset;
  return std::min(first, last) < joint.limits->lower - tolerance ||
         std::max(first, last) > joint.limits->upper + tolerance;
}

template <class = void>
[[nodiscard]] urdf::ModelInterfaceSharedPtr parse_with_urdfdom(const TextFile& text, const RobotXml& xml) {
  UrdfErrors errors;
  auto model = urdf::parseURDF(xml.text());
  if (model) {
    for (const auto& [name, link] : model->links_) link->child_links.clear();  // A loop of them would never be freed.
  }
  if (!model || !errors.text.empty()) text.refuse("is not a whole URDF: ", errors.text);
  return model;
}

template <class = void>
[[nodiscard]] ArmDescription parse_urdf(const TextFile& text, const WarningHandler& warn = {},
                                        const MeshSource& meshes = {}) {
  RobotXml xml{text, unused_in_urdf, warn};
  UrdfScreen{xml}.run();
  const auto model = parse_with_urdfdom(text, xml);

  ArmDescription arm;
  for (RobotXml::Element* element : RobotXml::children(xml.robot())) {
    const std::string kind = element->Name();
    const std::string name = xml.attribute(*element, "name");
    try {
      if (kind == "link" && model->links_.contains(name)) {
        arm.links.push_back(link_of(*element, *model->getLink(name), meshes));
      } else if (kind == "joint" && model->joints_.contains(name)) {
        arm.joints.push_back(joint_of(xml, *element, *model->getJoint(name)));
        if (is_led_past_limits(*model, *model->getJoint(name)))
          xml.warn(*element, "joint ", name, " can pass its limits: only those of the joint that it mimics are kept");
      } else {
        throw InputError{"it has a name that cannot be read"};
      }
    } catch (const InputError& error) {
      xml.refuse(*element, kind, " ", name, ": ", error.what());
    }
  }
  return arm;
}

}  // namespace kinopath::detail
