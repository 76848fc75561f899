#pragma once

// Assimp trusts the counts in a COLLADA file's geometry. It reads past the end of an array that is shorter than its
// accessor says, and never returns from a list of indices that holds anything else.

#include <algorithm>
#include <cstdint>
#include <filesystem>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <tinyxml2.h>

#include <kinopath/io/detail/text.hpp>

namespace kinopath::detail {

template <class = void>
class ColladaScreen {
 public:
  ColladaScreen(std::filesystem::path file, const std::string& text) : file_{std::move(file)} {
    if (document_.Parse(text.c_str()) != tinyxml2::XML_SUCCESS || document_.RootElement() == nullptr)
      refuse_at(document_.ErrorLineNum(), "is not XML: ", document_.ErrorName());
    inspect(*document_.RootElement(), false);
    for (Element* accessor : accessors_) keep_within_its_array(*accessor);
  }

  /// What Assimp may read.
  [[nodiscard]] std::string text() const {
    tinyxml2::XMLPrinter printer{nullptr, true};
    document_.Print(&printer);
    return printer.CStr();
  }

 private:
  using Element = tinyxml2::XMLElement;

  [[noreturn]] void refuse_at(int line, const auto&... cause) const {
    refuse_line(file_, static_cast<std::size_t>(std::max(line, 1)), cause...);
  }

  [[nodiscard]] static std::string_view or_empty(const char* text) { return text == nullptr ? "" : text; }

  [[nodiscard]] static bool has_only_integers(std::string_view text) {
    const auto is_digit_at = [&](std::size_t i) { return i < text.size() && text[i] >= '0' && text[i] <= '9'; };
    for (std::size_t i = 0; i < text.size(); ++i) {
      const bool is_blank = std::string_view{" \t\r\n"}.find(text[i]) != std::string_view::npos;
      if (!is_blank && !is_digit_at(text[i] == '-' ? i + 1 : i)) return false;
    }
    return true;
  }

  [[nodiscard]] std::int64_t number_in(const Element& element, const char* attribute, std::int64_t absent) const {
    if (element.Attribute(attribute) == nullptr) return absent;
    const double value = parse_number(trimmed(element.Attribute(attribute))).value_or(-1);
    if (value < 0 || value > static_cast<double>(max_count) ||
        value != static_cast<double>(static_cast<std::int64_t>(value)))
      refuse_at(element.GetLineNum(), "the ", attribute, " of <", element.Name(), "> must be a whole number up to ",
                max_count);
    return static_cast<std::int64_t>(value);
  }

  void inspect(Element& element, bool is_geometry) {
    const std::string_view name = element.Name();
    if (is_geometry && name == "accessor") accessors_.push_back(&element);
    if (is_geometry && name == "float_array")
      array_sizes_[std::string{"#"}.append(or_empty(element.Attribute("id")))] = number_in(element, "count", 0);
    const bool holds_indices = is_geometry && (name == "p" || name == "vcount");
    if (holds_indices && !has_only_integers(or_empty(element.GetText())))
      refuse_at(element.GetLineNum(), "<", name, "> must hold only whole numbers");
    for (Element* child = element.FirstChildElement(); child != nullptr; child = child->NextSiblingElement())
      inspect(*child, is_geometry || name == "geometry");
  }

  /// Some programs overstate the count, and index only what is there. With the true count, Assimp refuses the rest.
  void keep_within_its_array(Element& accessor) {
    std::int64_t parameters = 0;
    for (const Element* child = accessor.FirstChildElement(); child != nullptr; child = child->NextSiblingElement())
      ++parameters;
    const std::int64_t size = array_sizes_[std::string{or_empty(accessor.Attribute("source"))}];
    const std::int64_t after_first = size - number_in(accessor, "offset", 0) - std::max<std::int64_t>(parameters, 1);
    const std::int64_t stride = std::max<std::int64_t>(number_in(accessor, "stride", 1), 1);
    const std::int64_t present = after_first < 0 ? 0 : after_first / stride + 1;
    accessor.SetAttribute("count", std::min(number_in(accessor, "count", 0), present));
  }

  static constexpr std::int64_t max_count = 100'000'000;

  std::filesystem::path file_;
  tinyxml2::XMLDocument document_;
  std::map<std::string, std::int64_t> array_sizes_;  // By the URL of each.
  std::vector<Element*> accessors_;
};

}  // namespace kinopath::detail
