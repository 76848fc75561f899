#include "values.hpp"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <optional>

#include "console.hpp"

namespace cli {

std::vector<double> numbers_of(std::string_view text, std::string_view option, std::string_view form) {
  const auto count_in = [](std::string_view list) {
    return static_cast<std::size_t>(std::ranges::count(list, ',')) + 1;
  };
  std::vector<double> numbers;
  for (std::size_t first = 0; first <= text.size();) {
    const std::size_t end = std::min(text.find(',', first), text.size());
    if (const auto number = kp::detail::parse_number(kp::detail::trimmed(text.substr(first, end - first)))) {
      numbers.push_back(*number);
    }
    first = end + 1;
  }
  const bool is_whole = numbers.size() == count_in(text);
  if (is_whole && numbers.size() >= count_in(form.substr(0, form.find('['))) && numbers.size() <= count_in(form)) {
    return numbers;
  }
  throw kp::InputError{std::string{option} + " must be finite numbers " + std::string{form} + ", but is " +
                       kp::detail::in_quotes(text)};
}

kp::Box<2> box_of(std::string_view text, std::string_view option) {
  const auto corners = numbers_of(text, option, "X0,Y0,X1,Y1");
  const kp::Box<2> box{{corners[0], corners[1]}, {corners[2], corners[3]}};
  kp::detail::require_box(box, option);
  return box;
}

Vehicle vehicle_of(const VehicleArguments& arguments) {
  const auto& [kind, turn_radius] = arguments;
  if (kind == "holonomic" || (kind.empty() && !turn_radius)) {
    if (turn_radius) throw kp::InputError{"a holonomic vehicle has no --turn-radius"};
    return {Vehicle::Kind::holonomic, 0};
  }
  if (!turn_radius) throw kp::InputError{"--vehicle " + kind + " needs a --turn-radius"};
  return {kind == "reeds-shepp" ? Vehicle::Kind::reeds_shepp : Vehicle::Kind::dubins,
          kp::detail::require_positive(*turn_radius, "--turn-radius")};
}

std::vector<kp::Query> queries_of(const EndArguments& ends) {
  if (!ends.queries.empty()) return kp::read_queries(ends.queries);
  if (ends.start.empty() || ends.goal.empty()) throw kp::InputError{"give --start and --goal, or --queries"};
  const auto start = numbers_of(ends.start, "--start", "X,Y[,HEADING]");
  const auto goal = numbers_of(ends.goal, "--goal", "X,Y[,HEADING]");
  const auto heading = [](const auto& numbers) {
    if (numbers.size() > 2 && std::abs(numbers[2]) > 2 * kp::two_pi)
      warn("the heading " + kp::detail::to_text(numbers[2]) + " looks like degrees, but is taken as radians");
    return numbers.size() > 2 ? std::optional{numbers[2]} : std::nullopt;
  };
  return {{{start[0], start[1]}, {goal[0], goal[1]}, heading(start), heading(goal)}};
}

void require_headings(const std::vector<kp::Query>& queries, const EndArguments& ends) {
  for (std::size_t i = 0; i < queries.size(); ++i) {
    if (queries[i].start_heading && queries[i].goal_heading) continue;
    if (ends.queries.empty()) throw kp::InputError{"--start and --goal need headings here: X,Y,HEADING"};
    throw kp::InputError{ends.queries + ": query " + std::to_string(i + 1) + " needs theta0 and theta1 here"};
  }
}

kp::Pose start_of(const kp::Query& query) {
  return {query.start.x(), query.start.y(), query.start_heading.value_or(0)};
}
kp::Pose goal_of(const kp::Query& query) { return {query.goal.x(), query.goal.y(), query.goal_heading.value_or(0)}; }

kp::Waypoint waypoint_of(const kp::Point& point, const std::optional<double>& heading) {
  return {point, heading ? kp::HeadingRange::exactly(*heading) : kp::HeadingRange{}};
}

std::string name_of(const std::string& file) { return std::filesystem::path{file}.filename().string(); }

std::string extension_of(const std::string& file) {
  return kp::detail::lower_case(std::filesystem::path{file}.extension().string());
}

}  // namespace cli
