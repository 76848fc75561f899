#pragma once

// From the text of options to the library's values. Each function throws InputError, naming the option.

#include <cstddef>
#include <cstdint>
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

[[nodiscard]] kp::Box<2> box_of(std::string_view text, std::string_view option);

struct Vehicle {
  enum class Kind : std::uint8_t { holonomic, dubins, reeds_shepp };
  Kind kind;
  double turn_radius;
};

[[nodiscard]] Vehicle vehicle_of(const VehicleArguments& arguments);
[[nodiscard]] std::vector<kp::Query> queries_of(const EndArguments& ends);

/// For methods that cannot leave a car's heading free.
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
