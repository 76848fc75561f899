#pragma once

// What people call the columns of a table. Every function takes a name in lower case, without marks between its words.

#include <initializer_list>
#include <string>
#include <string_view>

#include <kinopath/io/detail/text.hpp>

namespace kinopath::detail {

/// Takes the first of the words that `name` starts or ends with off it. False if there is none.
inline bool strip_affix(std::string_view& name, std::initializer_list<std::string_view> words) {
  for (const std::string_view word : words) {
    if (name.starts_with(word)) {
      name.remove_prefix(word.size());
      return true;
    }
    if (name.ends_with(word)) {
      name.remove_suffix(word.size());
      return true;
    }
  }
  return false;
}

/// The name by which the readers ask for a column, such as `theta0` for `start_yaw`. Empty if it is none of theirs.
/// Names such as `bearing` and `angle` are left out, since they are as often clockwise from north, or in degrees.
[[nodiscard]] inline std::string standard_column_name(std::string_view name) {
  if (is_one_of(name, {"reward", "rewards", "score", "scores", "prize", "profit"})) return "reward";
  strip_affix(name, {"radians", "rad"});

  std::string end;  // Of a query.
  if (strip_affix(name, {"0", "start", "from", "initial"})) {
    end = "0";
  } else if (strip_affix(name, {"1", "goal", "end", "to", "final"})) {
    end = "1";
  }
  if (!end.empty() && (name == "x" || name == "y")) return std::string{name} + end;

  std::string bound;  // Of a range.
  if (strip_affix(name, {"min"})) {
    bound = "min";
  } else if (strip_affix(name, {"max"})) {
    bound = "max";
  }
  constexpr std::string_view greek_theta = "\xCE\xB8";
  if (!is_one_of(name, {"heading", "theta", "yaw", greek_theta})) return {};
  if (end.empty()) return "heading" + bound;
  if (bound.empty()) return "theta" + end;
  return {};
}

/// What a column may hold that would change the answer, in words. Empty if its name suggests nothing of the kind.
[[nodiscard]] inline std::string_view suspected_content(std::string_view name) {
  const auto contains_any = [name](std::initializer_list<std::string_view> words) {
    for (const std::string_view word : words) {
      if (name.find(word) != std::string_view::npos) return true;
    }
    return false;
  };
  std::string_view stem = name;
  strip_affix(stem, {"0", "1", "start", "goal"});
  if (contains_any({"heading", "theta", "yaw", "\xCE\xB8", "bearing", "azimuth", "orientation", "direction", "rotation",
                    "quat"}) ||
      stem.starts_with("angle") ||
      is_one_of(stem, {"th", "hdg", "psi", "phi", "dir", "rot", "course", "deg", "degrees", "qz", "qw"})) {
    return "a heading";
  }
  if (contains_any({"reward", "score", "prize", "profit", "priority", "benefit", "utility"}) ||
      is_one_of(name, {"value", "weight", "gain", "points", "worth"})) {
    return "a reward";
  }
  if (name.starts_with("unit") || name.ends_with("unit") || name.ends_with("units") ||
      is_one_of(name, {"uom", "scale", "crs", "srid", "epsg"})) {
    return "a unit";
  }
  return {};
}

}  // namespace kinopath::detail
