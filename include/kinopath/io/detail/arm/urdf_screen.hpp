#pragma once

// Makes a URDF ready for urdfdom, which errs in two ways for a planner. It refuses a file for a fault in a part that
// planning does not use, so those parts are taken out first. And it passes over what it does not know, and over the
// second of two elements, so those are refused or warned of here.

#include <cstddef>
#include <initializer_list>
#include <string_view>
#include <vector>

#include <kinopath/io/detail/robot_xml.hpp>

namespace kinopath::detail {

/// The parts of URDF, and of its usual extensions, that change neither kinematics nor collisions.
inline const std::initializer_list<std::string_view> unused_in_urdf{"visual",       "material",
                                                                    "inertial",     "dynamics",
                                                                    "calibration",  "transmission",
                                                                    "gazebo",       "sensor",
                                                                    "ros2_control", "mujoco",
                                                                    "contact",      "contact_coefficients",
                                                                    "verbose",      "self_collision_checking"};

template <class = void>
class UrdfScreen {
 public:
  using Element = RobotXml::Element;

  explicit UrdfScreen(RobotXml& xml) : xml_{&xml} {}

  void run() {
    Element& robot = xml_->robot();
    robot.SetAttribute("name", "robot");
    // What these versions add is read beside urdfdom, which may know only 1.0.
    if (const char* version = robot.Attribute("version"); version != nullptr && is_one_of(version, {"1.1", "1.2"}))
      robot.DeleteAttribute("version");
    keep_only(robot, {"link", "joint"});

    const auto links = RobotXml::children(robot, "link");
    if (links.size() > max_links) xml_->refuse(*links[max_links], "has more than the limit of ", max_links, " links");
    require_a_body(links);
    for (Element* link : links) screen_link(*link);
    for (Element* joint : RobotXml::children(robot, "joint")) screen_joint(*joint);
  }

 private:
  [[nodiscard]] static bool has(const Element& parent, const char* name) {
    return parent.FirstChildElement(name) != nullptr;
  }

  /// A name with a prefix, such as `drake:acceleration`, belongs to another program.
  [[nodiscard]] static bool is_foreign(std::string_view name) { return name.find(':') != std::string_view::npos; }

  /// A link with no collision shape passes through everything.
  void require_a_body(const std::vector<Element*>& links) const {
    std::vector<const Element*> visual_only;
    bool has_body = false;
    for (const Element* link : links) {
      if (has(*link, "collision")) {
        has_body = true;
      } else if (has(*link, "visual")) {
        visual_only.push_back(link);
      }
    }
    if (!has_body && !visual_only.empty()) {
      xml_->refuse(*visual_only.front(),
                   "the links have <visual> shapes but no <collision> shape, so the robot would "
                   "pass through everything: give them <collision> shapes");
    }
    if (!has_body && !links.empty())
      xml_->warn(*links.front(), "no link has a <collision> shape, so nothing blocks the robot");
    for (const Element* link : visual_only) {
      xml_->warn(*link, "link ", xml_->attribute(*link, "name"),
                 " has a <visual> shape but no <collision> shape, so nothing blocks it");
    }
  }

  void screen_link(Element& link) {
    keep_only(link, {"collision"});
    for (Element* collision : RobotXml::children(link)) {
      keep_only(*collision, {"origin", "geometry"});
      screen_part(*collision, "origin", {"xyz", "rpy", "quat_xyzw"});
      if (Element* geometry = screen_part(*collision, "geometry", {"name"})) screen_geometry(*geometry);
    }
  }

  void screen_geometry(Element& geometry) {
    for (Element* child : RobotXml::children(geometry)) {
      if (is_one_of(child->Name(), unused_in_urdf)) geometry.DeleteChild(child);
    }
    const auto shapes = RobotXml::children(geometry);
    if (shapes.size() > 1)
      xml_->refuse(*shapes[1], "<geometry> holds more than one shape: give each its own <collision>");
    screen_part(geometry, "sphere", {"radius"});
    screen_part(geometry, "mesh", {"filename", "scale"});
    screen_part(geometry, "box", {"size"});
    screen_part(geometry, "cylinder", {"radius", "length"});
    if (Element* capsule = screen_part(geometry, "capsule", {"radius", "length"})) {
      capsule->SetName("cylinder");
      capsule->SetAttribute("round_ends", "true");
    }
  }

  void screen_joint(Element& joint) {
    keep_only(joint, {"parent", "child", "origin", "axis", "limit", "mimic", "safety_controller"});
    if (joint.Attribute("type", "fixed") != nullptr) {
      for (Element* child : RobotXml::children(joint)) {
        if (!is_one_of(child->Name(), {"parent", "child", "origin"})) joint.DeleteChild(child);
      }
    }
    screen_part(joint, "parent", {"link"});
    screen_part(joint, "child", {"link"});
    screen_part(joint, "origin", {"xyz", "rpy", "quat_xyzw"});
    screen_part(joint, "axis", {"xyz", "rpy"});  // Exporters copy an `rpy` here, which means nothing.
    screen_part(joint, "mimic", {"joint", "multiplier", "offset"});
    if (Element* limit = screen_part(
            joint, "limit", {"lower", "upper", "velocity", "effort", "acceleration", "deceleration", "jerk"})) {
      limit->SetAttribute("effort", "0");
      if (limit->Attribute("velocity") == nullptr) limit->SetAttribute("velocity", "0");  // No limit.
      if (joint.Attribute("type", "continuous") != nullptr) {
        limit->DeleteAttribute("lower");
        limit->DeleteAttribute("upper");
      }
    }
    // Only its soft limits are read, beside urdfdom, which would also ask for its gains.
    for (Element* safety : RobotXml::children(joint, "safety_controller")) safety->SetName("soft_limits");
  }

  /// Takes out all other children, and warns of those that are not known to be harmless.
  void keep_only(Element& parent, std::initializer_list<std::string_view> names) {
    for (Element* child : RobotXml::children(parent)) {
      const std::string_view name = child->Name();
      if (is_one_of(name, names)) continue;
      if (has(*child, "geometry") || is_one_of(name, {"collision", "geometry"}))
        xml_->refuse(*child, "<", name, "> holds a shape that would not be read: put it in a link's <collision>");
      if (!is_one_of(name, unused_in_urdf) && !is_foreign(name)) xml_->warn_of_unknown(*child);
      parent.DeleteChild(child);
    }
  }

  /// The child of this name, if there is one. It may come only once, and with no other attributes than these.
  Element* screen_part(Element& parent, const char* name, std::initializer_list<std::string_view> attributes) const {
    Element* part = parent.FirstChildElement(name);
    if (part == nullptr) return nullptr;
    if (const Element* second = part->NextSiblingElement(name))
      xml_->refuse(*second, "<", parent.Name(), "> has more than one <", name, ">");
    for (const auto* attribute = part->FirstAttribute(); attribute != nullptr; attribute = attribute->Next()) {
      if (!is_one_of(attribute->Name(), attributes) && !is_foreign(attribute->Name()))
        xml_->refuse(*part, "<", name, "> has the attribute ", Quoted{attribute->Name()},
                     ", which URDF does not define");
    }
    return part;
  }

  RobotXml* xml_;
};

}  // namespace kinopath::detail
