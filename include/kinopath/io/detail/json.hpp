#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <nlohmann/json.hpp>

#include <kinopath/io/detail/text.hpp>

namespace kinopath::detail {

/// The length of the string or the comment that JSON starts with, and else 1.
[[nodiscard]] inline std::size_t json_token_length(std::string_view text) {
  if (text.starts_with("//")) return std::min(text.find('\n'), text.size());
  if (text.starts_with("/*")) return std::min(text.find("*/", 2), text.size() - 2) + 2;
  if (text.front() != '"') return 1;
  std::size_t end = 1;
  while (end < text.size() && text[end] != '"') end += text[end] == '\\' ? 2U : 1U;
  return std::min(end + 1, text.size());
}

/// Holds JSON to the limits before memory is taken for it. Of two equal keys, a parser would drop one in silence.
template <class = void>
void screen_json(const TextFile& file) {
  std::vector<std::string_view> keys;  // Of all that is open.
  std::vector<std::ptrdiff_t> firsts;  // Where those of each level begin.
  std::string_view string;
  std::size_t values = 1;
  for (std::string_view rest = file.text(); !rest.empty(); rest.remove_prefix(json_token_length(rest))) {
    const char c = rest.front();
    if (c == '"') string = rest.substr(0, json_token_length(rest));
    if (c == ':' && !string.empty()) keys.push_back(std::exchange(string, {}));
    if (c == ',' || c == '[' || c == '{') ++values;
    if (std::max(values, keys.size()) > max_json_values)
      file.refuse("has more than the limit of ", max_json_values, " values");
    if (c == '[' || c == '{') {
      firsts.push_back(std::ssize(keys));
      if (firsts.size() > max_depth) file.refuse_at(rest, "is nested over ", max_depth, " deep");
    } else if ((c == ']' || c == '}') && !firsts.empty()) {
      const auto first = keys.begin() + firsts.back();
      std::stable_sort(first, keys.end());
      if (const auto twin = std::adjacent_find(first, keys.end()); twin != keys.end())
        file.refuse_at(twin[1], "has the key ", Quoted{twin->substr(1, twin->size() - 2)}, " twice");
      keys.erase(first, keys.end());
      firsts.pop_back();
    }
  }
}

/// Comments are allowed.
template <class = void>
[[nodiscard]] nlohmann::json parse_json(const TextFile& file) {
  const std::string_view text = file.text();
  if (trimmed(text).empty()) file.refuse("is empty");
  screen_json(file);
  const auto cause_in = [](std::string_view message) { return message.substr(message.find("] ") + 2, 200); };
  try {
    return nlohmann::json::parse(text, nullptr, true, true);
  } catch (const nlohmann::json::parse_error& error) {
    file.refuse_at(text.substr(std::min(std::max<std::size_t>(error.byte, 1) - 1, text.size())),
                   "is not JSON: ", cause_in(error.what()));
  } catch (const nlohmann::json::exception& error) {
    file.refuse(cause_in(error.what()));
  }
}

/// Valid JSON from where the value begins that a way such as ".problems[2].start" leads to. The parser keeps no places.
/// All of it if a key on the way is spelt with escapes.
template <class = void>
[[nodiscard, gnu::cold]] std::string_view json_from(std::string_view text, std::string_view way) {
  struct Level {
    std::size_t way_length;
    bool is_list;
    std::size_t items = 0;
  };
  std::vector<Level> levels;
  std::string here;
  std::string_view string;
  for (std::string_view rest = text; !rest.empty(); rest.remove_prefix(json_token_length(rest))) {
    const char c = rest.front();
    if (here == way && !is_space(c) && c != '/') return rest;
    if (c == '"') string = rest.substr(1, json_token_length(rest) - 2);
    if (c == '[' || c == '{') levels.push_back({here.size(), c == '['});
    if (c == ']' || c == '}') levels.pop_back();
    if (c == ':' || ((c == '[' || c == ',') && levels.back().is_list)) {
      here.resize(levels.back().way_length);
      here += c == ':' ? joined({".", string}) : joined({"[", levels.back().items++, "]"});
    }
  }
  return text;
}

/// A value in a JSON file. Its messages give its line, and the way to it. Keys match in any letter case.
template <class = void>
class BasicJsonValue {
 public:
  /// The top level. Both must outlive it.
  BasicJsonValue(const TextFile& file, const nlohmann::json& root) : file_{&file}, root_{&root}, value_{&root} {}

  [[nodiscard]] bool is_list() const { return value_->is_array(); }
  [[nodiscard]] bool is_text() const { return value_->is_string(); }
  [[nodiscard]] bool is_number() const { return value_->is_number(); }
  [[nodiscard]] bool has(std::string_view key) const { return find(key) != nullptr; }

  [[nodiscard]] BasicJsonValue operator[](std::string_view key) const {
    const nlohmann::json* member = find(key);
    if (member == nullptr) refuse("has no '", key, "'");
    return inner(*member);
  }

  /// Calls `visit(item)` for each in a list.
  template <class Visit>
  void for_each(const Visit& visit) const {
    if (!is_list()) refuse("must be a list");
    for (const nlohmann::json& item : *value_) visit(inner(item));
  }

  [[nodiscard]] double number() const {
    if (!value_->is_number()) refuse("must be a number", value_->is_string() ? ", with no quotes" : "");
    return value_->get<double>();
  }

  [[nodiscard]] std::vector<double> numbers() const {
    std::vector<double> all;
    all.reserve(value_->size());
    for_each([&](const BasicJsonValue& item) { all.push_back(item.number()); });
    return all;
  }

  [[nodiscard]] const std::string& text() const {
    if (!value_->is_string()) refuse("must be text");
    return value_->get_ref<const std::string&>();
  }

  [[noreturn]] void refuse(const auto&... cause) const {
    const std::string way = way_from(*root_);
    file_->refuse_at(json_from(file_->text(), way), name_of(way), " ", cause...);
  }

 private:
  [[nodiscard]] BasicJsonValue inner(const nlohmann::json& value) const {
    BasicJsonValue item = *this;
    item.value_ = &value;
    return item;
  }

  /// A null counts as missing.
  [[nodiscard]] const nlohmann::json* find(std::string_view key) const {
    if (!value_->is_object()) return nullptr;
    const nlohmann::json* found = nullptr;
    for (const auto& [name, member] : value_->get_ref<const nlohmann::json::object_t&>()) {
      if (!is_same_word(name, key) || member.is_null()) continue;
      if (found != nullptr) refuse("has the key '", key, "' twice");
      found = &member;
    }
    return found;
  }

  [[nodiscard]] static std::string_view name_of(std::string_view way) {
    return way.empty() ? "the top level" : way.substr(way.starts_with('.') ? 1 : 0);
  }

  /// Such as ".problems[2].start". Empty unless the value is inside `outer`.
  [[nodiscard, gnu::cold]] std::string way_from(const nlohmann::json& outer) const {
    if (!outer.is_structured()) return {};
    for (auto item = outer.begin(); item != outer.end(); ++item) {
      const std::string rest = way_from(*item);
      if (rest.empty() && &*item != value_) continue;
      return outer.is_array() ? joined({"[", item - outer.begin(), "]", rest}) : joined({".", item.key(), rest});
    }
    return {};
  }

  const TextFile* file_;
  const nlohmann::json* root_;
  const nlohmann::json* value_;
};

using JsonValue = BasicJsonValue<>;

}  // namespace kinopath::detail
