#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <kinopath/io/detail/words.hpp>
#include <kinopath/tours/tour.hpp>

namespace kinopath::detail {

/// `source` is what gave the value, and knows its line.
[[nodiscard]] double checked_amount(const auto& source, double value, std::string_view name) {
  if (value < 0 || value >= greatest_cost) source.refuse(name, " must be from 0 to 1e100, but is ", to_text(value));
  return value;
}

[[nodiscard]] Point checked_target(const auto& source, const Point& point) {
  if (std::max(std::abs(point.x()), std::abs(point.y())) >= greatest_cost)
    source.refuse("x and y must be within 1e100");
  return point;
}

/// Reads TSPLIB (Reinelt, 1991), and the keys that OPLib adds.
template <class = void>
class TsplibParser {
 public:
  /// The file must outlive it.
  explicit TsplibParser(const TextFile& text) : words_{text, ":;"} {
    if (words_.is_at_end()) text.refuse("is empty");
    while (!words_.is_at_end()) {
      word_ = words_.word("a key");
      const std::string key = lower_case(word_);
      if (key == "eof") break;
      read_entry(key);
    }
    words_.require_no_doubt();
    require_complete(text);
  }

  [[nodiscard]] TourCosts costs() const {
    if (metric_) return TourCosts{points_, *metric_};
    return {size_, [&](std::size_t from, std::size_t to) { return weights_[place_of(from, to)]; }};
  }

  [[nodiscard]] const std::vector<Point>& points() const { return points_.empty() ? display_points_ : points_; }
  [[nodiscard]] const std::vector<double>& scores() const { return scores_; }
  [[nodiscard]] std::optional<double> cost_limit() const { return cost_limit_; }
  [[nodiscard]] std::size_t depot() const { return depot_; }

 private:
  enum class Shape : std::uint8_t { none, full, upper_triangle, lower_triangle };

  /// Which weights a file lists, row by row.
  struct Layout {
    Shape shape = Shape::none;
    bool has_diagonal = true;
  };

  template <class Value>
  struct Keyword {
    std::string_view name;
    Value value;
  };

  void read_entry(const std::string& key) {
    const bool is_section = key.ends_with("_section") && !key.starts_with('#');
    const bool is_value = is_one_of(key, {"dimension", "cost_limit", "type", "edge_weight_type", "edge_weight_format"});
    if (!is_section && !is_value) {
      if (size_ > 0 && is_number(key)) words_.refuse("has a number where a key should be: is DIMENSION too small?");
      words_.rest_of_line();  // A title, a comment, or a key that changes nothing.
      return;
    }
    if (!seen_.insert(key).second) words_.refuse("has ", Quoted{word_}, " twice");
    if (is_section) {
      read_section(key);
    } else {
      read_value(key);
    }
  }

  void require_complete(const TextFile& text) const {
    if (size_ == 0) text.refuse("has no DIMENSION");
    if (!seen_.contains("edge_weight_type")) text.refuse("has no EDGE_WEIGHT_TYPE");
    if (metric_ && points_.empty()) text.refuse("has no NODE_COORD_SECTION");
    if (!metric_ && !seen_.contains("edge_weight_section")) text.refuse("has no EDGE_WEIGHT_SECTION");
    if ((is_orienteering_ || cost_limit_) && scores_.empty()) text.refuse("has no NODE_SCORE_SECTION");
    if (is_orienteering_ && !cost_limit_) text.refuse("has no COST_LIMIT");
  }

  [[nodiscard]] bool is_full() const { return layout_.shape == Shape::full; }
  [[nodiscard]] std::size_t side() const { return layout_.has_diagonal ? size_ : size_ - 1; }  // Of the triangle.

  [[nodiscard]] std::size_t place_of(std::size_t from, std::size_t to) const {
    if (is_full()) return from * size_ + to;
    const std::size_t low = std::min(from, to);
    const std::size_t high = std::max(from, to) - (size_ - side());
    if (layout_.shape == Shape::upper_triangle) return low * side() - low * (low + 1) / 2 + high;
    return high * (high + 1) / 2 + low;
  }

  double read_amount(std::string_view name) { return checked_amount(words_, words_.number(name), name); }

  Point read_point() {
    const double x = words_.number("x");
    return checked_target(words_, {x, words_.number("y")});
  }

  void require_line_end() {
    if (const auto rest = words_.rest_of_line(); !rest.empty())
      words_.refuse("has more than it should: ", Quoted{rest});
  }

  /// The value of the next word, which must be one of the keywords.
  template <class Value>
  Value read_keyword(std::initializer_list<Keyword<Value>> keywords) {
    const std::string_view given = words_.word("a value");
    std::string list;
    for (const Keyword<Value>& keyword : keywords) {
      if (is_same_word(keyword.name, given)) return keyword.value;
      if (!list.empty()) list += ", ";
      list += keyword.name;
    }
    words_.refuse(word_, " must be one of ", list, ", but is ", Quoted{given});
  }

  /// Nothing for a table of weights.
  std::optional<Metric> read_metric() {
    return read_keyword<std::optional<Metric>>({{"EXPLICIT", std::nullopt},
                                                {"EUC_2D", Metric::rounded},
                                                {"CEIL_2D", Metric::rounded_up},
                                                {"ATT", Metric::pseudo_euclidean},
                                                {"GEO", Metric::geographic}});
  }

  /// A triangle by columns is the other triangle by rows.
  Layout read_layout() {
    constexpr Layout upper{.shape = Shape::upper_triangle, .has_diagonal = false};
    constexpr Layout lower{.shape = Shape::lower_triangle, .has_diagonal = false};
    return read_keyword<Layout>({{"FUNCTION", {Shape::none}},
                                 {"FULL_MATRIX", {Shape::full}},
                                 {"UPPER_ROW", upper},
                                 {"LOWER_COL", upper},
                                 {"UPPER_DIAG_ROW", {Shape::upper_triangle}},
                                 {"LOWER_DIAG_COL", {Shape::upper_triangle}},
                                 {"LOWER_ROW", lower},
                                 {"UPPER_COL", lower},
                                 {"LOWER_DIAG_ROW", {Shape::lower_triangle}},
                                 {"UPPER_DIAG_COL", {Shape::lower_triangle}}});
  }

  void read_value(const std::string& key) {
    if (key == "dimension") {
      size_ = static_cast<std::size_t>(words_.whole_number("DIMENSION", 1, int{max_lines}));
      if (size_ > words_.bytes_left()) words_.refuse("DIMENSION is more than the file can hold");
      require_line_end();
    } else if (key == "cost_limit") {
      cost_limit_ = read_amount("COST_LIMIT");
      require_line_end();
    } else if (key == "type") {
      is_orienteering_ = read_keyword<bool>({{"TSP", false}, {"ATSP", false}, {"OP", true}});
    } else if (key == "edge_weight_type") {
      metric_ = read_metric();
    } else {
      layout_ = read_layout();
    }
    words_.rest_of_line();
  }

  std::size_t read_node() {
    return static_cast<std::size_t>(words_.whole_number("a node's number", 1, static_cast<int>(size_))) - 1;
  }

  /// A line for each node, in any order.
  template <class Value, class Read>
  void read_nodes(std::vector<Value>& values, const Read& read) {
    std::vector<std::pair<std::size_t, Value>> given;  // It grows with the file, whatever DIMENSION claims.
    std::vector<bool> is_given(size_);
    while (given.size() < size_) {
      if (!is_number(words_.peek()) && (words_.is_at_end() || words_.peek().front() >= 'A'))
        words_.refuse("the section ends after ", given.size(), " nodes, but DIMENSION is ", size_);
      const std::size_t node = read_node();
      if (is_given[node]) words_.refuse("has node ", node + 1, " twice");
      is_given[node] = true;
      given.emplace_back(node, read());
      require_line_end();
    }
    values.resize(size_);
    for (const auto& [node, value] : given) values[node] = value;
  }

  void read_weights() {
    if (layout_.shape == Shape::none)
      words_.refuse("the EDGE_WEIGHT_FORMAT of a matrix must come before EDGE_WEIGHT_SECTION");
    const std::size_t count = is_full() ? size_ * size_ : side() * (side() + 1) / 2;
    if (count > words_.bytes_left()) words_.refuse("has fewer weights than DIMENSION needs");
    while (weights_.size() < count) {
      const bool is_on_diagonal = is_full() && weights_.size() % (size_ + 1) == 0;
      weights_.push_back(is_on_diagonal ? words_.number("a weight") : read_amount("a weight"));
    }
  }

  void read_section(const std::string& key) {
    if (size_ == 0) words_.refuse("DIMENSION must come before ", Quoted{word_});
    if (key == "node_coord_section" || key == "display_data_section") {
      read_nodes(key == "node_coord_section" ? points_ : display_points_, [&] { return read_point(); });
    } else if (key == "node_score_section") {
      read_nodes(scores_, [&] { return read_amount("a score"); });
    } else if (key == "edge_weight_section") {
      read_weights();
    } else if (key == "depot_section") {
      depot_ = read_node();
      if (words_.number("the -1 after the depot") != -1) words_.refuse("has more than one depot");
    } else {
      words_.refuse(Quoted{word_}, " is not supported");
    }
  }

  Words words_;
  std::string_view word_;  // The key that is being read, as it is written.
  std::size_t size_ = 0;
  std::set<std::string> seen_;
  Layout layout_;
  std::size_t depot_ = 0;
  bool is_orienteering_ = false;
  std::optional<Metric> metric_;
  std::optional<double> cost_limit_;
  std::vector<Point> points_;
  std::vector<Point> display_points_;
  std::vector<double> weights_;
  std::vector<double> scores_;
};

}  // namespace kinopath::detail
