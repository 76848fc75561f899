#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>

#include <nlohmann/json.hpp>

#include <kinopath/io/detail/text.hpp>

namespace kinopath::detail {

/// A value in a JSON file. It knows the way to itself, by which its messages name it.
class JsonValue {
 public:
  /// Both must outlive it.
  JsonValue(const TextFile& file, const nlohmann::json& value, std::string place = {})
      : file_{&file}, value_{&value}, place_{std::move(place)} {}

  [[nodiscard]] const nlohmann::json& raw() const { return *value_; }
  [[nodiscard]] bool has(const std::string& key) const { return value_->contains(key) && !(*value_)[key].is_null(); }

  [[nodiscard]] JsonValue operator[](const std::string& key) const {
    if (!has(key)) refuse("has no '" + key + "'");
    return {*file_, (*value_)[key], place_.empty() ? key : place_ + '.' + key};
  }

  /// Calls `visit(item)` for each in a list.
  template <class Visit>
  void for_each(const Visit& visit) const {
    if (!value_->is_array()) refuse("must be a list");
    for (std::size_t i = 0; i < value_->size(); ++i)
      visit(JsonValue{*file_, (*value_)[i], place_ + '[' + std::to_string(i) + ']'});
  }

  [[nodiscard]] double number() const {
    if (!value_->is_number()) refuse("must be a number");
    return value_->get<double>();
  }

  [[nodiscard]] std::vector<double> numbers() const {
    std::vector<double> all;
    for_each([&](const JsonValue& item) { all.push_back(item.number()); });
    return all;
  }

  [[nodiscard]] const std::string& text() const {
    if (!value_->is_string()) refuse("must be text");
    return value_->get_ref<const std::string&>();
  }

  [[noreturn]] void refuse(const std::string& cause) const {
    file_->refuse((place_.empty() ? "the top level" : place_) + ' ' + cause);
  }

 private:
  const TextFile* file_;
  const nlohmann::json* value_;
  std::string place_;
};

/// Comments are allowed. Nesting is limited first, since a deep value would overflow the stack of whatever walks it.
[[nodiscard]] inline nlohmann::json parse_json(const TextFile& file) {
  const std::string_view text = file.text();
  int depth = 0;
  bool is_in_string = false;
  for (std::size_t i = 0; i < text.size(); i += is_in_string && text[i] == '\\' ? 2U : 1U) {
    if (text[i] == '"' || text[i] == '\n') is_in_string = text[i] == '"' && !is_in_string;
    if (!is_in_string) depth += text[i] == '[' || text[i] == '{' ? 1 : text[i] == ']' || text[i] == '}' ? -1 : 0;
    if (depth > int{max_depth}) file.refuse_at(text.substr(i), "is nested over " + std::to_string(max_depth) + " deep");
  }
  const auto cause_in = [](std::string_view message) {
    return std::string{message.substr(message.find("] ") + 2, 200)};
  };
  try {
    return nlohmann::json::parse(text, nullptr, true, true);
  } catch (const nlohmann::json::parse_error& error) {
    file.refuse_at(text.substr(std::min(std::max<std::size_t>(error.byte, 1) - 1, text.size())),
                   "is not JSON: " + cause_in(error.what()));
  } catch (const nlohmann::json::exception& error) {
    file.refuse(cause_in(error.what()));
  }
}

}  // namespace kinopath::detail
