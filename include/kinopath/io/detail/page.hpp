#pragma once

// What surrounds a drawing: its title, legend and scale bar.

#include <algorithm>
#include <cmath>
#include <span>
#include <string>

#include <kinopath/io/detail/canvas.hpp>
#include <kinopath/io/style.hpp>

namespace kinopath::detail {

[[nodiscard]] inline std::string shape_element(const std::string& outline, const Style& style,
                                               const std::string& transform = {}, const std::string& content = {}) {
  const bool has_stroke = style.stroke != "none";
  return element("path",
                 {{"fill", style.fill},
                  {"stroke", has_stroke ? style.stroke : ""},
                  {"stroke-width", has_stroke ? pixels(style.width) : ""},
                  {"stroke-dasharray", style.is_dashed ? "5 5" : ""},
                  {"opacity", style.opacity < 1 ? pixels(style.opacity) : ""},
                  {"transform", transform},
                  {"d", outline}},
                 content);
}

/// The greatest length of 1, 2 or 5 times a power of ten that is not above `longest`.
[[nodiscard]] inline double round_length_within(double longest) {
  const double power = std::pow(10.0, std::floor(std::log10(longest)));
  if (longest >= 5 * power) return 5 * power;
  if (longest >= 2 * power) return 2 * power;
  return power;
}

/// A bar of a round length that starts at `left`.
[[nodiscard]] inline std::string scale_bar(const Point& left, double scale, const std::string& unit) {
  constexpr double most_pixels = 140;
  const double length = round_length_within(most_pixels / scale);
  return shape_element('M' + pixels(left - Point{0, 4}) + "v6h" + pixels(length * scale) + "v-6",
                       {.stroke = "#2f3742", .width = 1.5}) +
         text_element(left + Point{length * scale + 8, 4}, to_text(length) + " " + unit, 13);
}

/// Markup that stands to the right of a drawing, in pixels from its own top left corner.
struct Sidebar {
  std::string markup{};
  Point size{0, 0};
};

/// A whole SVG file around `drawing`, which is markup in the canvas's pixels.
[[nodiscard]] inline std::string page(const Canvas& canvas, const std::string& drawing, const std::string& title,
                                      std::span<const Style> legend, const std::string& unit,
                                      const Sidebar& sidebar = {}) {
  constexpr double margin = 20;
  constexpr double letter = 7.6;  // A generous mean width, at the legend's size.
  const double top = title.empty() ? margin : 50;
  const double baseline = top + std::max(canvas.size().y(), sidebar.size.y()) + 26;
  std::string frame = title.empty() ? "" : text_element({margin, 32}, title, 16);
  if (!unit.empty()) frame += scale_bar({margin, baseline}, canvas.scale(), unit);
  double right = unit.empty() ? margin : 240;
  for (const Style& style : legend) {
    const std::string sample = style.fill == "none" ? "m0 0h20" : "m8 -6h12v12h-12z";
    frame += shape_element('M' + pixels({right, baseline}) + sample, style);
    frame += text_element({right + 26, baseline + 4}, style.label, 13);
    right += 42 + letter * static_cast<double>(style.label.size());
  }

  const double width = canvas.size().x() + sidebar.size.x();
  const double inner = std::max({width, right - margin, 1.2 * letter * static_cast<double>(title.size())});
  const Point size{std::ceil(inner + 2 * margin), std::ceil(baseline + margin)};
  const double left = (size.x() - width) / 2;
  if (!sidebar.markup.empty()) {
    frame += element("g", {{"transform", "translate(" + pixels({left + canvas.size().x(), top}) + ")"}},
                     '\n' + sidebar.markup);
  }
  const std::string body = '\n' + element("rect", {{"width", "100%"}, {"height", "100%"}, {"fill", "#ffffff"}}) +
                           element("svg",
                                   {{"x", pixels(left)},
                                    {"y", pixels(top)},
                                    {"width", pixels(canvas.size().x())},
                                    {"height", pixels(canvas.size().y())}},
                                   '\n' + drawing) +
                           frame;
  return element("svg",
                 {{"xmlns", "http://www.w3.org/2000/svg"},
                  {"width", pixels(size.x())},
                  {"height", pixels(size.y())},
                  {"viewBox", "0 0 " + pixels(size)},
                  {"font-family", "Helvetica, Arial, sans-serif"},
                  {"fill", "#2f3742"},
                  {"fill-rule", "evenodd"},
                  {"stroke-linecap", "round"},
                  {"stroke-linejoin", "round"}},
                 body);
}

}  // namespace kinopath::detail
