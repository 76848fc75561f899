#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <kinopath/io/detail/words.hpp>
#include <kinopath/tours/tour.hpp>

namespace kinopath::detail {

[[nodiscard]] inline double read_amount(Words& words, const std::string& name) {
  const double value = words.number(name);
  if (value < 0 || value >= greatest_cost) words.refuse(name + " must be from 0 to 1e100, but is " + to_text(value));
  return value;
}

[[nodiscard]] inline Point read_point(Words& words) {
  const double x = words.number("x");
  const double y = words.number("y");
  if (std::max(std::abs(x), std::abs(y)) >= greatest_cost) words.refuse("x and y must be within 1e100");
  return {x, y};
}

inline void require_line_end(Words& words) {
  if (const auto rest = words.rest_of_line(); !rest.empty())
    words.refuse("has more than it should: " + in_quotes(rest));
}

/// Two words of a file must be on one line, which should hold `what`.
inline void require_one_line(const TextFile& text, std::string_view first, std::string_view last,
                             const std::string& what) {
  if (last.empty() || std::ranges::count(&first.front(), &last.front(), '\n') > 0)
    text.refuse_at(first, "needs " + what);
}

/// Reads TSPLIB (Reinelt, 1991), and the keys that OPLib adds.
class TsplibParser {
 public:
  /// The file must outlive it.
  explicit TsplibParser(const TextFile& text) : words_{text, ":"} {
    if (words_.is_at_end()) text.refuse("is empty");
    std::set<std::string> seen;
    for (std::string key; !words_.is_at_end() && (key = lower_case(word_ = words_.word("a key"))) != "eof";) {
      if (key.starts_with('#') || key == "comment" || key == "name") {
        words_.rest_of_line();
        continue;
      }
      if (!seen.insert(key).second) words_.refuse("has " + in_quotes(word_) + " twice");
      key.ends_with("_section") ? read_section(key) : read_value(key);
    }
    if (size_ == 0) text.refuse("has no DIMENSION");
    if (!seen.contains("edge_weight_type")) text.refuse("has no EDGE_WEIGHT_TYPE");
    if (metric_ ? points_.empty() : !seen.contains("edge_weight_section"))
      text.refuse(metric_ ? "has no NODE_COORD_SECTION" : "has no EDGE_WEIGHT_SECTION");
    if ((is_orienteering_ || cost_limit_) && scores_.empty()) text.refuse("has no NODE_SCORE_SECTION");
    if (is_orienteering_ && !cost_limit_) text.refuse("has no COST_LIMIT");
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
  /// A triangle by columns is the other triangle by rows.
  static constexpr std::array<std::string_view, 10> formats{
      "FUNCTION",       "FULL_MATRIX", "UPPER_ROW", "LOWER_COL",      "UPPER_DIAG_ROW",
      "LOWER_DIAG_COL", "LOWER_ROW",   "UPPER_COL", "LOWER_DIAG_ROW", "UPPER_DIAG_COL"};
  static constexpr std::array<std::string_view, 5> weight_types{"EXPLICIT", "EUC_2D", "CEIL_2D", "ATT", "GEO"};
  static constexpr std::array<std::string_view, 3> types{"TSP", "ATSP", "OP"};

  [[nodiscard]] bool is_full() const { return format_ == 1; }
  [[nodiscard]] std::size_t side() const { return format_ / 2 % 2 == 0 ? size_ : size_ - 1; }  // Of the triangle.

  [[nodiscard]] std::size_t place_of(std::size_t from, std::size_t to) const {
    if (is_full()) return from * size_ + to;
    const std::size_t low = std::min(from, to);
    const std::size_t high = std::max(from, to) - (size_ - side());
    return format_ < 6 ? low * side() - low * (low + 1) / 2 + high : high * (high + 1) / 2 + low;
  }

  /// The place of the next word among the names.
  std::size_t choice(std::span<const std::string_view> names) {
    const std::string_view value = words_.word("a value");
    std::string list;
    for (std::size_t i = 0; i < names.size(); ++i) {
      if (lower_case(names[i]) == lower_case(value)) return i;
      list.append(i == 0 ? "" : ", ").append(names[i]);
    }
    words_.refuse(std::string{word_} + " must be one of " + list + ", but is " + in_quotes(value));
  }

  void read_value(const std::string& key) {
    if (key == "dimension") {
      size_ = static_cast<std::size_t>(words_.whole_number("DIMENSION", 1, 2'147'483'647));
      if (size_ > words_.bytes_left()) words_.refuse("DIMENSION is more than the file can hold");
      require_line_end(words_);
    } else if (key == "cost_limit") {
      cost_limit_ = read_amount(words_, "COST_LIMIT");
      require_line_end(words_);
    } else if (key == "type") {
      is_orienteering_ = choice(types) == 2;
    } else if (key == "edge_weight_type") {
      if (const std::size_t type = choice(weight_types); type > 0) metric_ = static_cast<Metric>(type);
    } else if (key == "edge_weight_format") {
      format_ = choice(formats);
    } else if (parse_number(key)) {
      words_.refuse("has a number where a key should be: is DIMENSION too small?");
    }
    words_.rest_of_line();
  }

  std::size_t read_node() {
    return static_cast<std::size_t>(words_.whole_number("a node's number", 1, static_cast<int>(size_))) - 1;
  }

  /// A line for each node, in any order.
  template <class Value, class Read>
  void read_nodes(std::vector<Value>& values, const Read& read) {
    values.resize(size_);
    std::vector<bool> is_given(size_);
    for (std::size_t count = 0; count < size_; ++count) {
      if (!parse_number(words_.peek()) && (words_.is_at_end() || words_.peek().front() >= 'A'))
        words_.refuse("the section ends after " + std::to_string(count) + " nodes, but DIMENSION is " +
                      std::to_string(size_));
      const std::size_t node = read_node();
      if (is_given[node]) words_.refuse("has node " + std::to_string(node + 1) + " twice");
      is_given[node] = true;
      values[node] = read();
      require_line_end(words_);
    }
  }

  void read_weights() {
    if (format_ == 0) words_.refuse("the EDGE_WEIGHT_FORMAT of a matrix must come before EDGE_WEIGHT_SECTION");
    const std::size_t count = is_full() ? size_ * size_ : side() * (side() + 1) / 2;
    if (count > words_.bytes_left()) words_.refuse("has fewer weights than DIMENSION needs");
    while (weights_.size() < count) {
      const bool is_filler = is_full() && weights_.size() % (size_ + 1) == 0;
      weights_.push_back(is_filler ? words_.number("a weight") : read_amount(words_, "a weight"));
    }
  }

  void read_section(const std::string& key) {
    if (size_ == 0) words_.refuse("DIMENSION must come before " + in_quotes(word_));
    if (key == "node_coord_section" || key == "display_data_section") {
      read_nodes(key == "node_coord_section" ? points_ : display_points_, [&] { return read_point(words_); });
    } else if (key == "node_score_section") {
      read_nodes(scores_, [&] { return read_amount(words_, "a score"); });
    } else if (key == "edge_weight_section") {
      read_weights();
    } else if (key == "depot_section") {
      depot_ = read_node();
      if (words_.number("the -1 after the depot") != -1) words_.refuse("has more than one depot");
    } else {
      words_.refuse(in_quotes(word_) + " is not supported");
    }
  }

  Words words_;
  std::string_view word_;  // The key that is being read, as it is written.
  std::size_t size_ = 0;
  std::size_t format_ = 0;  // A place in `formats`.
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
