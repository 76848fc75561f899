#pragma once

#include <cmath>
#include <cstddef>
#include <string_view>

#include <kinopath/io/detail/decimals.hpp>

namespace kinopath::detail {

/// Takes a text file apart into words and lines, and refuses it at the place that it has come to.
class Words {
 public:
  /// The file must outlive it. Each of `separators` counts as a blank.
  explicit Words(const TextFile& file, std::string_view separators = {})
      : file_{&file}, separators_{separators}, rest_{file.text()}, last_{rest_}, decimals_{file} {}

  /// The next word, which stays to be taken. It is empty at the end of the file.
  [[nodiscard]] std::string_view peek() const {
    std::size_t first = 0;
    while (first < rest_.size() && is_blank(rest_[first])) ++first;
    std::size_t end = first;
    while (end < rest_.size() && !is_blank(rest_[end])) ++end;
    return rest_.substr(first, end - first);
  }

  [[nodiscard]] bool is_at_end() const { return peek().empty(); }

  /// `name` says what should come, in case nothing does.
  std::string_view word(std::string_view name) {
    const std::string_view next = peek();
    if (next.empty()) refuse("ends where ", name, " should follow");
    rest_.remove_prefix(static_cast<std::size_t>(next.data() - rest_.data()) + next.size());
    return last_ = next;
  }

  /// What is left of the line of the last word, trimmed.
  std::string_view rest_of_line() {
    std::string_view line = rest_.substr(0, rest_.find('\n'));
    rest_.remove_prefix(line.size());
    while (!line.empty() && is_blank(line.back())) line.remove_suffix(1);
    return trimmed(line);
  }

  [[nodiscard]] double number(std::string_view name) { return decimals_.number(word(name), name); }

  [[nodiscard]] int whole_number(std::string_view name, int least, int greatest) {
    const double value = number(name);
    if (value >= least && value <= greatest && value == std::floor(value)) return static_cast<int>(value);
    refuse(name, " must be a whole number from ", least, " to ", greatest, ", but is ", Quoted{last_});
  }

  /// To call after the last number.
  void require_no_doubt() const { decimals_.require_no_doubt(); }

  [[nodiscard]] std::size_t bytes_left() const { return rest_.size(); }

  /// Names the line of the last word.
  [[noreturn]] void refuse(const auto&... cause) const { file_->refuse_at(last_, cause...); }

 private:
  [[nodiscard]] bool is_blank(char c) const { return is_space(c) || separators_.find(c) != std::string_view::npos; }

  const TextFile* file_;
  std::string_view separators_;
  std::string_view rest_;
  std::string_view last_;
  Decimals decimals_;
};

}  // namespace kinopath::detail
