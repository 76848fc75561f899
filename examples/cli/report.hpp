#pragma once

#include <string>
#include <string_view>

#include <kinopath/core/result.hpp>
#include <kinopath/spaces/path.hpp>

#include "arguments.hpp"

namespace cli {

/// A JSON array of what `to_json` makes of each item.
template <class Range, class ToJson>
[[nodiscard]] std::string json_array(const Range& items, const ToJson& to_json) {
  std::string json = "[";
  for (const auto& item : items) json.append(json.size() > 1 ? "," : "").append(to_json(item));
  return json + "]";
}

/// At full precision. What is not finite is null.
[[nodiscard]] std::string json_number(double value);

/// One result, built up both as a JSON object and as a line for a person.
class Report {
 public:
  Report() = default;
  Report(kinopath::Status status, double seconds);

  void add_number(std::string_view key, double value);
  void add_word(std::string_view key, std::string_view word);
  void add_flag(std::string_view key, bool value);

  /// Too much for a person: only in the JSON.
  void add_json(std::string_view key, std::string_view json);

  /// `length` and `path`.
  void add_path(const kinopath::PlanePath& path);

  void add_poses(const kinopath::PlanePath& path, double step);

  /// Its text must need no escapes.
  void add_reason(const kinopath::Reason& reason);

  /// For a picture's title.
  [[nodiscard]] const std::string& summary() const { return summary_; }
  void print(const CommonArguments& common) const;

 private:
  void say(std::string_view key, std::string_view text);

  std::string json_;
  std::string summary_;
};

}  // namespace cli
