#pragma once

#include <algorithm>
#include <cstddef>
#include <string_view>
#include <utility>
#include <vector>

#include <kinopath/geometry/polygon.hpp>
#include <kinopath/io/detail/header.hpp>

namespace kinopath::detail {

/// Reads the polygons of well-known text: any number of POLYGON, MULTIPOLYGON and GEOMETRYCOLLECTION, one after
/// another below a title, or in a column of a table.
class WktParser {
 public:
  /// The file must outlive it.
  explicit WktParser(const TextFile& file) : file_{&file}, rest_{file.text()} {}

  [[nodiscard]] std::vector<Polygon> parse() && {
    if (trimmed(rest_).empty()) file_->refuse("is empty");
    const std::string_view title = take_title();
    if (!read_table(title)) {
      if (rest_.empty() && has_title_) file_->refuse("has no POLYGON, MULTIPOLYGON or GEOMETRYCOLLECTION");
      geometries(rest_);
    }
    return std::move(polygons_);
  }

 private:
  /// The lines above the first that may hold a shape. A bracket that opens no word may be that of a misspelt one.
  std::string_view take_title() {
    for (std::size_t count = 0; count <= max_title_lines && !peek().empty(); ++count) {
      const std::string_view line = rest_.substr(0, rest_.find('\n'));
      const std::size_t bracket = line.rfind('(');
      const bool has_shape =
          bracket != line.npos && !(bracket == line.find('(') && starts_with_letter(line.substr(bracket + 1)));
      if (has_shape || is_one_of(peek(), {"polygon", "multipolygon", "geometrycollection"}) || is_srid(peek())) break;
      rest_.remove_prefix(line.size());
      has_title_ = true;
    }
    return {file_->text().data(), rest_.data()};
  }

  /// False unless the title has a header with a column of shapes, as QGIS, GeoPandas and PostGIS name it.
  bool read_table(std::string_view title) {
    for (const std::string_view name : {"wkt", "geometry", "geom"}) {
      const auto at_header = find_header(title, {&name, 1});
      if (!at_header || at_header->delimiter() == ' ' || at_header->fields().size() == 1) continue;
      const std::size_t column = Header{at_header->fields(), at_header->delimiter()}.find(name)->place;
      const std::string_view text = file_->text();
      const auto below = static_cast<std::size_t>(at_header->fields().back().data() - text.data());
      for (Records rows{text.substr(std::min(text.find('\n', below), text.size())), at_header->delimiter()};
           rows.next();) {
        if (column >= rows.fields().size() || rows.fields()[column].empty())
          file_->refuse_at(rows.fields().back(), "has no value for ", name);
        geometries(rows.fields()[column]);
      }
      return true;
    }
    return false;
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
      rest_.remove_prefix(rest_[0] == '#' ? std::min(rest_.find('\n'), rest_.size()) : 1);
    }
  }

  [[nodiscard]] std::string_view peek() {
    skip();
    const auto ends_word = [](char c) {
      return is_space(c) || c == '(' || c == ')' || c == ',' || c == ';' || c == '"';
    };
    const auto length = static_cast<std::size_t>(std::ranges::find_if(rest_, ends_word) - rest_.begin());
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
    if (is_srid(peek())) {
      rest_.remove_prefix(peek().size());
      return;
    }
    const auto is_tagged = [&](std::string_view tag) {
      if (!take(tag)) return false;
      extra_ = take("zm") ? 2 : take("z") || take("m") ? 1 : -1;
      return true;
    };
    if (is_tagged("polygon")) return polygon();
    if (is_tagged("multipolygon")) return list([&] { polygon(); });
    if (is_tagged("geometrycollection")) return list([&] { geometry(depth + 1); });
    expected("POLYGON, MULTIPOLYGON or GEOMETRYCOLLECTION");
  }

  void polygon() {
    std::vector<Ring> rings;
    list([&] {
      const std::string_view start = peek();
      Ring& ring = rings.emplace_back();
      list([&] { ring.push_back(point()); });
      if (without_repeats(ring).size() < 3) file_->refuse_at(start, "a ring needs at least three different points");
    });
    if (!rings.empty()) polygons_.push_back({std::move(rings[0]), {rings.begin() + 1, rings.end()}});
  }

  /// Heights and measures are dropped. With no tag for them, the first point says how many there are.
  Point point() {
    const double x = number();
    const double y = number();
    int count = 0;
    for (; extra_ < 0 ? count < 2 && parse_number(peek()) : count < extra_; ++count) number();
    extra_ = count;
    return {x, y};
  }

  double number() {
    const auto value = parse_number(peek());
    if (!value) expected("a finite number", peek() == "," ? ": WKT has only decimal points" : "");
    rest_.remove_prefix(peek().size());
    return *value;
  }

  const TextFile* file_;
  std::string_view rest_;
  bool has_title_ = false;
  int extra_ = -1;
  std::vector<Polygon> polygons_;
};

}  // namespace kinopath::detail
