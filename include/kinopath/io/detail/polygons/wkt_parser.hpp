#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include <kinopath/io/degrees.hpp>
#include <kinopath/io/detail/header.hpp>

namespace kinopath::detail {

/// Reads the shapes of well-known text: any number of them, one after another below a title, or in a column of a table.
template <class = void>
class WktParser {
 public:
  /// The file must outlive it. Unwanted lines are refused.
  explicit WktParser(const TextFile& file, Lines lines = Lines::unwanted)
      : file_{&file}, lines_{lines}, rest_{file.text()} {}

  [[nodiscard]] Shapes parse(const WarningHandler& warn = {}) && {
    if (trimmed(rest_).empty()) file_->refuse("is empty");
    const std::string_view title = take_title();
    if (!read_table(title)) {
      if (rest_.empty() && has_title_) file_->refuse("has no POLYGON, MULTIPOLYGON or GEOMETRYCOLLECTION");
      geometries(rest_);
    }
    if (rows_without_geometry_ > 0) {
      if (shapes_.polygons.empty() && shapes_.lines.empty()) file_->refuse("has no geometry in any row");
      if (warn)
        warn(message_about(file_->name(), 0, {rows_without_geometry_, " rows have no geometry, and are left out"}));
    }
    return std::move(shapes_);
  }

 private:
  static constexpr int most_extra_ordinates = 2;  // A height and a measure.

  /// The tag without the Z, M or ZM that QGIS and PostGIS join to it.
  [[nodiscard]] static std::string_view without_dimensions(std::string_view tag) {
    for (const char letter : {'m', 'z'}) {
      if (!tag.empty() && lower_case(tag.back()) == letter) tag.remove_suffix(1);
    }
    return tag;
  }

  [[nodiscard]] static bool is_area_tag(std::string_view word) {
    return is_one_of(without_dimensions(word), {"polygon", "multipolygon", "geometrycollection"});
  }

  [[nodiscard]] static bool is_line_tag(std::string_view word) {
    return is_one_of(without_dimensions(word), {"linestring", "multilinestring"});
  }

  /// As QGIS and PostgreSQL write a missing value.
  [[nodiscard]] static bool is_null(std::string_view word) { return is_one_of(word, {"null", "\\N"}); }

  /// PostGIS writes a geometry in hexadecimal unless it is asked for text. The first byte is the byte order.
  [[nodiscard]] static bool is_binary(std::string_view word) {
    constexpr std::size_t shortest = 18;
    return word.size() >= shortest && (word.starts_with("00") || word.starts_with("01"));
  }

  /// The lines above the first that may hold a shape. A bracket that opens no word may be that of a misspelt one.
  std::string_view take_title() {
    for (std::size_t count = 0; count <= max_title_lines && !peek().empty(); ++count) {
      const std::string_view line = rest_.substr(0, rest_.find('\n'));
      const std::size_t bracket = line.rfind('(');
      const bool has_shape =
          bracket != line.npos && !(bracket == line.find('(') && starts_with_letter(line.substr(bracket + 1)));
      if (has_shape || is_area_tag(peek()) || is_binary(peek()) || is_srid(peek())) break;
      rest_.remove_prefix(line.size());
      has_title_ = true;
    }
    return {file_->text().data(), rest_.data()};
  }

  /// False unless the title has a header with a column of shapes, as QGIS, GeoPandas and PostGIS name it.
  bool read_table(std::string_view title) {
    for (const std::string_view name :
         {"wkt", "wkt_geom", "st_astext", "st_asewkt", "geometry", "geom", "the_geom", "wkb_geometry"}) {
      const auto at_header = find_header(title, {&name, 1});
      if (!at_header || at_header->delimiter() == ' ' || at_header->fields().size() == 1) continue;
      const std::size_t column = Header{at_header->fields(), at_header->delimiter()}.find(name)->place;
      const std::string_view text = file_->text();
      const auto below = static_cast<std::size_t>(at_header->fields().back().data() - text.data());
      for (Records rows{text.substr(std::min(text.find('\n', below), text.size())), at_header->delimiter()};
           rows.next();) {
        if (column < rows.fields().size() && !rows.fields()[column].empty()) {
          geometries(rows.fields()[column]);
        } else {
          require_no_stray_shape(rows.fields(), name);
          ++rows_without_geometry_;
        }
      }
      return true;
    }
    return false;
  }

  /// A row whose shape has slipped into another column is not a row with no geometry.
  void require_no_stray_shape(const std::vector<std::string_view>& fields, std::string_view column) const {
    for (const std::string_view field : fields) {
      const std::size_t bracket = field.find('(');
      const std::string_view tag = field.substr(0, field.find_first_of(" ("));
      if (bracket != field.npos && (is_area_tag(tag) || is_line_tag(tag) || is_srid(tag)))
        file_->refuse_at(field, "has no value for ", column, ", but a shape in another column");
    }
  }

  [[nodiscard]] static bool starts_with_letter(std::string_view text) {
    return !text.empty() && lower_case(text[0]) >= 'a' && lower_case(text[0]) <= 'z';
  }

  /// PostGIS's prefix.
  [[nodiscard]] static bool is_srid(std::string_view word) { return is_same_word(word.substr(0, 5), "srid="); }

  void geometries(std::string_view text) {
    rest_ = text;
    for (skip(",;\""); !rest_.empty(); skip(",;\"")) geometry(1);
  }

  void skip(std::string_view also = {}) {
    while (!rest_.empty() && (is_space(rest_[0]) || rest_[0] == '#' || also.find(rest_[0]) != std::string_view::npos)) {
      std::size_t length = 1;
      if (rest_[0] == '#') length = std::min(rest_.find('\n'), rest_.size());
      rest_.remove_prefix(length);
    }
  }

  [[nodiscard]] std::string_view peek() {
    skip();
    const auto ends_word = [](char c) {
      return is_space(c) || c == '(' || c == ')' || c == ',' || c == ';' || c == '"';
    };
    const auto length = static_cast<std::size_t>(std::find_if(rest_.begin(), rest_.end(), ends_word) - rest_.begin());
    return rest_.substr(0, std::max<std::size_t>(length, 1));
  }

  [[noreturn]] void expected(std::string_view what, std::string_view advice = {}) {
    const std::string_view found = peek();
    if (found.empty()) file_->refuse_at(found, "expected ", what, ", but the text ends");
    file_->refuse_at(found, "expected ", what, ", but found ", Quoted{found}, advice);
  }

  bool take(std::string_view word) {
    if (!is_same_word(peek(), word)) return false;
    rest_.remove_prefix(word.size());
    return true;
  }

  template <class Item>
  void list(const Item& item) {
    if (take("empty")) return;
    if (!take("(")) expected("'('");
    do {
      item();
    } while (take(","));
    if (!take(")")) expected("',' or ')'");
  }

  void geometry(std::size_t depth) {
    if (depth > max_depth) file_->refuse_at(peek(), "collections are nested over ", max_depth, " deep");
    const std::string_view word = peek();
    if (is_srid(word) || is_null(word)) {
      if (is_null(word)) ++rows_without_geometry_;
      if (names_degrees(word)) shapes_.coordinates = Coordinates::longitude_latitude;
      rest_.remove_prefix(word.size());
      return;
    }
    const std::string_view tag = take_tag();
    if (is_same_word(tag, "polygon")) return polygon();
    if (is_same_word(tag, "multipolygon")) return list([&] { polygon(); });
    if (is_same_word(tag, "linestring")) return line_string();
    if (is_same_word(tag, "multilinestring")) return list([&] { line_string(); });
    list([&] { geometry(depth + 1); });
  }

  /// Takes the name of a shape, and the Z, M or ZM that is joined to it or follows it.
  std::string_view take_tag() {
    constexpr std::string_view areas = "POLYGON, MULTIPOLYGON or GEOMETRYCOLLECTION";
    const std::string_view word = peek();
    if (is_binary(word)) expected(areas, ". Export binary geometry as text, with ST_AsText");
    if (is_line_tag(word) && lines_ == Lines::unwanted) expected(areas, advice_on_lines);
    if (!is_line_tag(word) && !is_area_tag(word)) expected(areas);

    const std::string_view tag = without_dimensions(word);
    rest_.remove_prefix(tag.size());
    extra_ordinates_.reset();
    if (take("zm")) {
      extra_ordinates_ = most_extra_ordinates;
    } else if (take("z") || take("m")) {
      extra_ordinates_ = 1;
    }
    return tag;
  }

  void line_string() {
    LineString line;
    list([&] { line.push_back(point()); });
    if (!line.empty()) shapes_.lines.push_back(std::move(line));
  }

  void polygon() {
    std::vector<Ring> rings;
    list([&] {
      const std::string_view start = peek();
      Ring& ring = rings.emplace_back();
      list([&] { ring.push_back(point()); });
      if (without_repeats(ring).size() < 3) file_->refuse_at(start, "a ring needs at least three different points");
    });
    if (!rings.empty()) shapes_.polygons.push_back({std::move(rings[0]), {rings.begin() + 1, rings.end()}});
  }

  /// Heights and measures are dropped. With no tag for them, the first point says how many there are.
  Point point() {
    const double x = number();
    const double y = number();
    if (extra_ordinates_) {
      for (int i = 0; i < *extra_ordinates_; ++i) number();
    } else {
      int count = 0;
      for (; count < most_extra_ordinates && parse_number(peek()); ++count) number();
      extra_ordinates_ = count;
    }
    return {x, y};
  }

  double number() {
    const auto value = parse_number(peek());
    if (!value && peek() == ",") expected("a finite number", ": WKT has only decimal points");
    if (!value) expected("a finite number");
    rest_.remove_prefix(peek().size());
    return *value;
  }

  const TextFile* file_;
  Lines lines_;
  std::string_view rest_;
  bool has_title_ = false;
  std::optional<int> extra_ordinates_;
  std::size_t rows_without_geometry_ = 0;
  Shapes shapes_;
};

}  // namespace kinopath::detail
