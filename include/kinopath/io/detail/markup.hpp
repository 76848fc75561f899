#pragma once

// The small parts of which an SVG file is written.

#include <cmath>
#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>

#include <kinopath/geometry/pose.hpp>
#include <kinopath/io/detail/encoding.hpp>

namespace kinopath::detail {

/// Any bytes as text that XML shows, and does not take for markup.
[[nodiscard]] inline std::string xml_escaped(std::string_view text) {
  std::string escaped;
  for (const char c : printable(text)) {
    if (std::string_view{"<>&\"'"}.find(c) != std::string_view::npos) {
      escaped += "&#" + std::to_string(int{c}) + ";";
    } else {
      escaped += c;
    }
  }
  return escaped;
}

/// To a hundredth of a pixel.
[[nodiscard]] inline std::string pixels(double value) { return to_text(std::round(value * 100) / 100 + 0.0); }
[[nodiscard]] inline std::string pixels(const Point& point) { return pixels(point.x()) + " " + pixels(point.y()); }

/// From 0 to 1, to five places and with no exponent.
[[nodiscard]] inline std::string fraction(double value) {
  std::string digits = std::to_string(std::lround(value * 1e5) + 1'000'000).substr(1);
  return digits.insert(1, 1, '.');
}

using Attributes = std::initializer_list<std::pair<std::string_view, std::string_view>>;

/// An element on a line of its own. Attributes with no value are left out. `content` is markup.
[[nodiscard]] inline std::string element(std::string_view name, Attributes attributes, std::string_view content = {}) {
  std::string markup{"<"};
  markup.append(name);
  for (const auto& [key, value] : attributes) {
    if (!value.empty()) markup.append(" ").append(key).append("=\"").append(xml_escaped(value)).append("\"");
  }
  if (content.empty()) return markup + "/>\n";
  return markup.append(">").append(content).append("</").append(name).append(">\n");
}

/// A transform that takes `values` at `times`, which are shares of the period, for ever. With `additive` as "sum", it
/// acts before those that stand ahead of it.
[[nodiscard]] inline std::string animation_element(std::string_view type, double period, std::string_view times,
                                                   std::string_view values, std::string_view additive = {}) {
  return element("animateTransform", {{"attributeName", "transform"},
                                      {"type", type},
                                      {"additive", additive},
                                      {"dur", pixels(period) + 's'},
                                      {"repeatCount", "indefinite"},
                                      {"keyTimes", times},
                                      {"values", values}});
}

[[nodiscard]] inline std::string text_element(const Point& place, std::string_view text, double size,
                                              std::string_view anchor = {}) {
  return element(
      "text",
      {{"x", pixels(place.x())}, {"y", pixels(place.y())}, {"font-size", pixels(size)}, {"text-anchor", anchor}},
      xml_escaped(text));
}

}  // namespace kinopath::detail
