#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>

#include <kinopath/io/detail/polygons/wkt_parser.hpp>

namespace kinopath {

namespace detail {

/// The vertices of `[[x, y], ...]`. `rest` is a view into the file's text.
template <class = void>
[[nodiscard]] Ring parse_ros_footprint(const TextFile& file, std::string_view rest) {
  const auto expected = [&](std::string_view what) {
    if (rest.empty()) file.refuse("must be [[x,y],...]: expected ", what, ", but the text ends");
    file.refuse("must be [[x,y],...]: expected ", what, ", but found ", Quoted{rest});
  };
  const auto take = [&](std::string_view mark) {
    if (!rest.starts_with(mark)) return false;
    rest = trimmed(rest.substr(mark.size()));
    return true;
  };
  const auto require = [&](std::string_view mark) {
    if (!take(mark)) expected(in_quotes(mark));
  };
  const auto number = [&] {
    const std::size_t length = std::min(rest.find_first_of(",]"), rest.size());
    const auto value = parse_number(trimmed(rest.substr(0, length)));
    if (!value) expected("a finite number");
    rest.remove_prefix(length);
    return value.value_or(0);
  };

  Ring ring;
  require("[");
  do {
    require("[");
    const double x = number();
    require(",");
    ring.emplace_back(x, number());
    require("]");
  } while (take(",") && !rest.starts_with(']'));
  require("]");
  if (!rest.empty()) expected("nothing more");
  return ring;
}

/// Nav2's parameter files have the footprint in quotes.
[[nodiscard]] inline std::string_view without_quotes(std::string_view text) {
  const bool is_quoted = text.size() >= 2 && text.front() == text.back() && (text[0] == '"' || text[0] == '\'');
  if (is_quoted) return trimmed(text.substr(1, text.size() - 2));
  return text;
}

}  // namespace detail

/// Reads a robot's outline from text: a POLYGON of WKT, or `[[x, y], ...]` as ROS spells it. The ring that it gives
/// runs counter-clockwise, and repeats no vertex. Messages call the text by `name`.
/// @throws InputError unless the text is one simple polygon with no holes.
template <class = void>
[[nodiscard]] Ring parse_footprint(std::string_view text, const std::string& name = "footprint") {
  const detail::TextFile source{name, text};
  const std::string_view list = detail::without_quotes(detail::trimmed(source.text()));
  if (list.starts_with('[')) return detail::require_simple(detail::parse_ros_footprint(source, list), name);
  if (list.find('(') == std::string_view::npos) source.refuse("must be a POLYGON of WKT, or [[x,y],...]");

  const Shapes shapes = detail::WktParser{source, detail::Lines::wanted}.parse();
  if (shapes.polygons.size() != 1 || !shapes.polygons[0].holes.empty() || !shapes.lines.empty())
    source.refuse("must be one POLYGON with no holes");
  return detail::require_simple(shapes.polygons[0].outer, name);
}

}  // namespace kinopath
