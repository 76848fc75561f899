#pragma once

// From the text of options to the library's values. Each function throws InputError, naming the option.

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <kinopath/geometry/box.hpp>
#include <kinopath/io/csv.hpp>

#include "arguments.hpp"

namespace cli {

namespace kp = kinopath;

/// Numbers between commas, as many as `form` shows: "X,Y[,HEADING]" takes two or three.
[[nodiscard]] std::vector<double> numbers_of(std::string_view text, std::string_view option, std::string_view form);

// Each gives its value back. A limit may be infinite, and the others may not.
double require_finite(double value, std::string_view option);
double require_positive(double value, std::string_view option);
double require_non_negative(double value, std::string_view option);
double require_limit(double value, std::string_view option);

[[noreturn]] void refuse_file(const std::string& file, const std::string& fault);

/// The shortest text that reads back as the value.
[[nodiscard]] std::string text_of(double value);

/// "(x, y)", to the millimetre.
[[nodiscard]] std::string text_of(const kp::Point& point);

[[nodiscard]] kp::Box<2> box_of(std::string_view text, std::string_view option);

struct Vehicle {
  enum class Kind : std::uint8_t { holonomic, dubins, reeds_shepp, differential, omnidirectional };
  Kind kind;
  double turn_radius = 0;
  bool is_forward_only = false;  ///< Of a differential drive.
  std::optional<double> reverse_cost{};
  std::optional<double> cusp_cost{};

  [[nodiscard]] bool is_base() const { return kind == Kind::differential || kind == Kind::omnidirectional; }
  [[nodiscard]] bool has_gears() const {
    return kind == Kind::reeds_shepp || (kind == Kind::differential && !is_forward_only);
  }
};

[[nodiscard]] Vehicle vehicle_of(const VehicleArguments& arguments);
[[nodiscard]] std::vector<kp::Query> queries_of(const EndArguments& ends);

/// For methods that cannot leave a heading free.
void require_headings(const std::vector<kp::Query>& queries, const EndArguments& ends);

/// With heading 0 where none was given.
[[nodiscard]] kp::Pose start_of(const kp::Query& query);
[[nodiscard]] kp::Pose goal_of(const kp::Query& query);

/// With a free heading where none was given.
[[nodiscard]] kp::Waypoint waypoint_of(const kp::Point& point, const std::optional<double>& heading);

/// A file's name without its folder.
[[nodiscard]] std::string name_of(const std::string& file);

/// In lower case, with its dot.
[[nodiscard]] std::string extension_of(const std::string& file);

}  // namespace cli
