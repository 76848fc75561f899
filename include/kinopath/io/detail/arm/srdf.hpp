#pragma once

// What an SRDF file changes of an arm: which links may touch, and which joints have no motor.

#include <cstddef>
#include <initializer_list>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <kinopath/io/detail/robot_xml.hpp>
#include <kinopath/worlds/arm_description.hpp>

namespace kinopath::detail {

/// As in MoveIt, a link of `disable_default_collisions` may touch all others but those that `enable_collisions` pairs
/// it with, and `disable_collisions` overrules both.
template <class = void>
class SrdfReader {
 public:
  SrdfReader(const TextFile& text, const WarningHandler& warn) : xml_{text, unused, warn} {}

  void apply_to(ArmDescription& arm) {
    for (const Link& link : arm.links) links_.insert(link.name);
    for (const Element* element : RobotXml::children(xml_.robot())) read(*element, arm);
    for (const Element* element : RobotXml::children(xml_.robot(), "disable_default_collisions"))
      allow_all_contacts(*element, arm);
  }

 private:
  using Element = RobotXml::Element;

  /// The joints of a state are named by the caller, not by a group. Obstacles are in the root link's frame, wherever a
  /// virtual joint puts that. The body is the URDF's, not an approximation of it.
  static inline const std::initializer_list<std::string_view> unused{"group", "group_state", "end_effector",
                                                                     "virtual_joint", "link_sphere_approximation"};
  static constexpr std::size_t max_contacts = 1'000'000;

  void read(const Element& element, ArmDescription& arm) {
    const std::string_view kind = element.Name();
    if (kind == "disable_collisions" || kind == "enable_collisions") {
      const std::string first = xml_.attribute(element, "link1");
      const std::string second = xml_.attribute(element, "link2");
      if (!is_link(element, first) || !is_link(element, second)) return;
      if (kind == "disable_collisions") {
        arm.allowed_contacts.emplace_back(first, second);
      } else {
        enabled_.insert({{first, second}, {second, first}});
      }
    } else if (kind == "passive_joint") {
      arm.passive_joints.push_back(xml_.attribute(element, "name"));
    } else if (kind != "disable_default_collisions" && !is_one_of(kind, unused)) {
      xml_.warn_of_unknown(element);
    }
  }

  void allow_all_contacts(const Element& element, ArmDescription& arm) {
    const std::string name = xml_.attribute(element, "link");
    if (!is_link(element, name)) return;
    for (const std::string& other : links_) {
      if (other != name && !enabled_.contains({name, other})) arm.allowed_contacts.emplace_back(name, other);
    }
    if (arm.allowed_contacts.size() > max_contacts)
      xml_.refuse(element, "allows more than the limit of ", max_contacts, " contacts");
  }

  /// Warns once of each name that is not.
  bool is_link(const Element& element, const std::string& name) {
    if (links_.contains(name)) return true;
    if (missing_.insert(name).second) xml_.warn(element, "names link ", name, ", which the URDF does not have");
    return false;
  }

  RobotXml xml_;
  std::set<std::string> links_;
  std::set<std::string> missing_;
  std::set<std::pair<std::string, std::string>> enabled_;
};

template <class = void>
void apply_srdf(const TextFile& text, ArmDescription& arm, const WarningHandler& warn = {}) {
  SrdfReader{text, warn}.apply_to(arm);
}

}  // namespace kinopath::detail
