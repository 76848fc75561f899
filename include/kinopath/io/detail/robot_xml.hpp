#pragma once

// The XML of URDF and SRDF files.

#include <algorithm>
#include <cstddef>
#include <filesystem>
#include <initializer_list>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <tinyxml2.h>

#include <kinopath/core/warning.hpp>
#include <kinopath/io/detail/text.hpp>

namespace kinopath::detail {

/// A file whose root is `<robot>`. Names of elements and attributes are put in lower case, so that a `<Collision>` is
/// not passed over as unknown. The elements that planning does not use are emptied, so that no fault in them matters.
template <class = void>
class BasicRobotXml {
 public:
  using Element = tinyxml2::XMLElement;

  /// `unused` names the elements to empty. `warn` must outlive it.
  BasicRobotXml(const TextFile& file, std::initializer_list<std::string_view> unused, const WarningHandler& warn)
      : name_{file.name()}, warn_{&warn} {
    if (trimmed(file.text()).empty()) file.refuse("is empty");
    require_few_attributes(file);
    if (const auto error = document_.Parse(file.text().c_str()); error != tinyxml2::XML_SUCCESS) {
      const auto line = static_cast<std::size_t>(std::max(document_.ErrorLineNum(), 1));
      if (error == tinyxml2::XML_ELEMENT_DEPTH_EXCEEDED)
        refuse_line(name_, line, "is nested over ", max_depth, " deep");
      refuse_line(name_, line, "is not XML: ", document_.ErrorName());
    }
    robot_ = document_.RootElement();
    if (robot_ == nullptr || !is_same_word(robot_->Name(), "robot")) file.refuse("has no <robot>");
    if (const Element* second = robot_->NextSiblingElement()) refuse(*second, "has more after the end of <robot>");
    tidy(*robot_, unused, 1);
  }

  [[nodiscard]] Element& robot() { return *robot_; }

  /// An element's children of one name, or all.
  [[nodiscard]] static std::vector<Element*> children(Element& parent, const char* name = nullptr) {
    std::vector<Element*> all;
    for (Element* child = parent.FirstChildElement(name); child != nullptr; child = child->NextSiblingElement(name))
      all.push_back(child);
    return all;
  }

  [[nodiscard]] std::string attribute(const Element& element, const char* key) const {
    if (element.Attribute(key) == nullptr) refuse(element, "<", element.Name(), "> has no ", key);
    return element.Attribute(key);
  }

  /// Its elements alone, so that another parser finds just what this one did.
  [[nodiscard]] std::string text() const {
    tinyxml2::XMLPrinter printer{nullptr, true};
    robot_->Accept(&printer);
    return printer.CStr();
  }

  [[noreturn]] void refuse(const Element& element, const auto&... cause) const {
    refuse_line(name_, static_cast<std::size_t>(element.GetLineNum()), cause...);
  }

  void warn(const Element& element, const auto&... cause) const {
    if (*warn_) (*warn_)(joined({name_.string(), ":", element.GetLineNum(), ": ", cause...}));
  }

  /// Says that an element is not read, once for each name.
  void warn_of_unknown(const Element& element) {
    if (unknown_.insert(element.Name()).second)
      warn(element, "<", element.Name(), "> is not known here, and is not read");
  }

 private:
  /// TinyXML-2 compares each attribute of an element with all before it.
  static void require_few_attributes(const TextFile& file) {
    const std::string_view text = file.text();
    std::size_t count = 0;
    char last = 0;
    for (std::size_t i = 0; i < text.size(); ++i) {
      if (text[i] == '<') count = 0;
      if (last == '=' && (text[i] == '"' || text[i] == '\'') && ++count > max_xml_attributes)
        file.refuse_at(text.substr(i), "has more than the limit of ", max_xml_attributes, " attributes");
      if (!is_space(text[i])) last = text[i];
    }
  }

  void tidy(Element& element, std::initializer_list<std::string_view> unused, std::size_t depth) {
    if (depth > max_depth) refuse(element, "is nested over ", max_depth, " deep");
    const std::string name = lower_case(element.Name());
    if (name.starts_with("xacro:")) refuse(element, "is a xacro macro: run xacro on the file first");
    element.SetName(name.c_str());
    if (is_one_of(name, unused)) {
      element.DeleteChildren();
      while (const tinyxml2::XMLAttribute* first = element.FirstAttribute()) element.DeleteAttribute(first->Name());
    }
    tidy_attributes(element);
    for (tinyxml2::XMLNode* next = element.FirstChild(); next != nullptr;) {
      tinyxml2::XMLNode* child = std::exchange(next, next->NextSibling());
      if (Element* inner = child->ToElement()) {
        tidy(*inner, unused, depth + 1);
      } else {
        element.DeleteChild(child);
      }
    }
  }

  void tidy_attributes(Element& element) const {
    std::vector<std::pair<std::string, std::string>> attributes;
    while (const tinyxml2::XMLAttribute* first = element.FirstAttribute()) {
      if (attributes.size() == max_xml_attributes)
        refuse(element, "has more than the limit of ", max_xml_attributes, " attributes");
      attributes.emplace_back(lower_case(first->Name()), printable(trimmed(first->Value())));
      element.DeleteAttribute(first->Name());
    }
    for (auto& [key, value] : attributes) {
      if (element.Attribute(key.c_str()) != nullptr) refuse(element, "has the attribute ", Quoted{key}, " twice");
      if (key == "type") value = lower_case(value);
      element.SetAttribute(key.c_str(), value.c_str());
    }
  }

  std::filesystem::path name_;
  const WarningHandler* warn_;
  std::set<std::string> unknown_;
  tinyxml2::XMLDocument document_;
  Element* robot_ = nullptr;
};

using RobotXml = BasicRobotXml<>;

}  // namespace kinopath::detail
