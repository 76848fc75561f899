#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <kinopath/geometry/polygon.hpp>
#include <kinopath/io/detail/text.hpp>

namespace kinopath::detail {

/// Reads the polygons of well-known text: any number of POLYGON, MULTIPOLYGON and GEOMETRYCOLLECTION, one after
/// another.
class WktParser {
 public:
  /// The file must outlive it.
  explicit WktParser(const TextFile& file) : file_{&file}, rest_{file.text()} {}

  [[nodiscard]] std::vector<Polygon> parse() && {
    for (skip(",;\""); !rest_.empty(); skip(",;\"")) geometry(0);
    return std::move(polygons_);
  }

 private:
  void skip(std::string_view also = {}) {
    while (!rest_.empty() && (is_space(rest_[0]) || rest_[0] == '#' || also.find(rest_[0]) != std::string_view::npos)) {
      rest_.remove_prefix(rest_[0] == '#' ? std::min(rest_.find('\n'), rest_.size()) : 1);
    }
  }

  [[nodiscard]] std::string_view peek() {
    skip();
    return rest_.substr(0, std::max<std::size_t>(rest_.find_first_of(" \t\n(),;\""), 1));
  }

  [[noreturn]] void expected(const std::string& what) {
    const std::string_view found = peek();
    file_->refuse_at(found,
                     "expected " + what + ", but " + (found.empty() ? "the text ends" : "found " + in_quotes(found)));
  }

  bool take(std::string_view word) {
    if (peek().size() != word.size() || lower_case(peek()) != word) return false;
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
    if (depth > max_depth)
      file_->refuse_at(peek(), "collections are nested over " + std::to_string(max_depth) + " deep");
    if (lower_case(peek()).starts_with("srid=") ||
        lower_case(peek()) == "wkt") {  // PostGIS's prefix, or a CSV's header.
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
    if (!value) expected("a finite number");
    rest_.remove_prefix(peek().size());
    return *value;
  }

  const TextFile* file_;
  std::string_view rest_;
  int extra_ = -1;
  std::vector<Polygon> polygons_;
};

}  // namespace kinopath::detail
