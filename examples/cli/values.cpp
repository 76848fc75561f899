#include "values.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <optional>

#include "console.hpp"

namespace cli {

namespace {

double require(bool holds, double value, std::string_view option, std::string_view rule) {
  if (holds) return value;
  throw kp::InputError{std::string{option} + " must be " + std::string{rule} + ", but is " + text_of(value)};
}

/// A finite number, perhaps with blanks round it.
std::optional<double> number_in(std::string_view text) {
  const std::string copy{text};
  char* end = nullptr;
  const double number = std::strtod(copy.c_str(), &end);
  const bool is_whole = end != copy.c_str() && std::string_view{end}.find_first_not_of(" \t") == std::string_view::npos;
  if (!is_whole || !std::isfinite(number)) return std::nullopt;
  return number;
}

Vehicle::Kind kind_named(const std::string& name) {
  using enum Vehicle::Kind;
  if (name == "dubins") return dubins;
  if (name == "reeds-shepp") return reeds_shepp;
  if (name == "differential") return differential;
  if (name == "omnidirectional") return omnidirectional;
  return holonomic;
}

}  // namespace

double require_finite(double value, std::string_view option) {
  return require(std::isfinite(value), value, option, "finite");
}

double require_positive(double value, std::string_view option) {
  return require(value > 0 && std::isfinite(value), value, option, "positive and finite");
}

double require_non_negative(double value, std::string_view option) {
  return require(value >= 0 && std::isfinite(value), value, option, "finite and not negative");
}

double require_limit(double value, std::string_view option) { return require(value > 0, value, option, "positive"); }

void refuse_file(const std::string& file, const std::string& fault) { throw kp::InputError{file + ": " + fault}; }

std::string text_of(double value) {
  std::array<char, 32> text{};
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value).ptr};
}

std::string text_of(const kp::Point& point) {
  const auto to_millimetres = [](double metres) { return text_of(std::round(1000 * metres) / 1000); };
  return '(' + to_millimetres(point.x()) + ", " + to_millimetres(point.y()) + ')';
}

std::vector<double> numbers_of(std::string_view text, std::string_view option, std::string_view form) {
  const auto count_in = [](std::string_view list) {
    return static_cast<std::size_t>(std::ranges::count(list, ',')) + 1;
  };
  std::vector<double> numbers;
  for (std::size_t first = 0; first <= text.size();) {
    const std::size_t end = std::min(text.find(',', first), text.size());
    if (const auto number = number_in(text.substr(first, end - first))) numbers.push_back(*number);
    first = end + 1;
  }
  const bool is_whole = numbers.size() == count_in(text);
  if (is_whole && numbers.size() >= count_in(form.substr(0, form.find('['))) && numbers.size() <= count_in(form)) {
    return numbers;
  }
  throw kp::InputError{std::string{option} + " must be finite numbers " + std::string{form} + ", but is '" +
                       std::string{text} + "'"};
}

kp::Box<2> box_of(std::string_view text, std::string_view option) {
  const auto corners = numbers_of(text, option, "X0,Y0,X1,Y1");
  const kp::Box<2> box{{corners[0], corners[1]}, {corners[2], corners[3]}};
  if (!box.contains(box.min) || !box.size().allFinite())
    throw kp::InputError{std::string{option} + " must be a finite box from its least corner to its greatest"};
  return box;
}

Vehicle vehicle_of(const VehicleArguments& arguments) {
  using enum Vehicle::Kind;
  std::string name = arguments.kind;
  if (name.empty()) name = arguments.turn_radius ? "dubins" : "holonomic";
  Vehicle vehicle{kind_named(name), 0, arguments.is_forward_only, arguments.reverse_cost, arguments.cusp_cost};

  if (vehicle.kind == dubins || vehicle.kind == reeds_shepp) {
    if (!arguments.turn_radius) throw kp::InputError{"--vehicle " + name + " needs a --turn-radius"};
    vehicle.turn_radius = require_positive(*arguments.turn_radius, "--turn-radius");
  } else if (arguments.turn_radius) {
    throw kp::InputError{"--vehicle " + name + " has no --turn-radius"};
  }
  if (vehicle.is_forward_only && vehicle.kind != differential && vehicle.kind != dubins)
    throw kp::InputError{"--no-reverse is for --vehicle differential, and not " + name};
  const auto check_cost = [&](const std::optional<double>& cost, const std::string& option) {
    if (!cost) return;
    require_non_negative(*cost, option);
    if (!vehicle.has_gears())
      throw kp::InputError{option + " is for --vehicle reeds-shepp, or differential without --no-reverse"};
  };
  check_cost(vehicle.reverse_cost, "--reverse-cost");
  check_cost(vehicle.cusp_cost, "--cusp-cost");
  return vehicle;
}

std::vector<kp::Query> queries_of(const EndArguments& ends) {
  if (!ends.queries.empty()) return kp::read_queries(ends.queries);
  if (ends.start.empty() || ends.goal.empty()) throw kp::InputError{"give --start and --goal, or --queries"};
  const auto start = numbers_of(ends.start, "--start", "X,Y[,HEADING]");
  const auto goal = numbers_of(ends.goal, "--goal", "X,Y[,HEADING]");
  const auto heading = [](const auto& numbers) {
    if (numbers.size() > 2 && std::abs(numbers[2]) > 2 * kp::two_pi)
      warn("the heading " + text_of(numbers[2]) + " looks like degrees, but is taken as radians");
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
  std::string extension = std::filesystem::path{file}.extension().string();
  for (char& letter : extension) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  return extension;
}

}  // namespace cli
