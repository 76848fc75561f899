#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include <kinopath/io/targets.hpp>
#include <kinopath/tours.hpp>
#if defined(KINOPATH_HAS_MILP)
#include <kinopath/tours/milp.hpp>
#endif

#include "console.hpp"
#include "default_planner.hpp"
#include "driver.hpp"
#include "stopwatch.hpp"
#include "tour_arguments.hpp"

namespace cli {
namespace {

/// The file's targets, as the options change them.
kp::Targets targets_for(const TourArguments& arguments) {
  kp::Targets targets = kp::read_targets(arguments.targets, warn);
  if (arguments.max_length) targets.max_length = require_non_negative(*arguments.max_length, "--budget");
  if (arguments.is_fastest || arguments.max_duration) {
    if (targets.max_length)
      warn(arguments.targets + ": its limit on the length is not kept, since the tour is measured by time");
    targets.max_length = arguments.max_duration;  // From here on, only whether there is a limit counts.
    if (arguments.max_duration) require_non_negative(*arguments.max_duration, "--max-duration");
  }
  if (targets.rewards.empty()) targets.rewards.assign(targets.costs.size(), 1);
  if (!targets.max_length || arguments.is_closed) targets.ends = {.first = targets.ends.first};
  if (arguments.is_open) targets.ends = kp::TourEnds::open(targets.ends.first);
  return targets;
}

kp::TourOptions options_for(const kp::Targets& targets, const CommonArguments& common) {
  return {budget_of(common), targets.ends, common.seed};
}

[[noreturn, maybe_unused]] void refuse_without_cbc(const std::string& what) {
  throw kp::InputError{what +
                       " needs an integer programme, but this kinopath was built without COIN-OR CBC. Install it " +
                       "(on Debian, coinor-libcbc-dev) and build again"};
}

/// The best tour by the file's own costs. The method is one of the exact ones, or empty.
kp::Result<kp::Tour> exact_order(const kp::Targets& targets, const std::string& method,
                                 const kp::TourOptions& options) {
  const kp::TourCosts& costs = targets.costs;
  const std::optional<double>& limit = targets.max_length;
  if (method == "held-karp" || (method.empty() && fits_exact_search(costs, options.ends)))
    return limit ? exact_orienteering(costs, targets.rewards, *limit, options) : exact_tour(costs, options);
#if defined(KINOPATH_HAS_MILP)
  using enum kp::SubtourElimination;
  const kp::MilpTourOptions milp{options.budget, options.ends, options.seed,
                                 method == "mtz" ? miller_tucker_zemlin : dantzig_fulkerson_johnson};
  return limit ? orienteering_milp(costs, targets.rewards, *limit, milp) : shortest_tour_milp(costs, milp);
#else
  refuse_without_cbc(method.empty() ? "--exact for more than 20 targets" : "--method " + method);
#endif
}

kp::Result<kp::Tour> order_by_costs(const kp::Targets& targets, const TourArguments& arguments,
                                    const kp::TourOptions& options) {
  if (arguments.is_exact || !arguments.method.empty()) return exact_order(targets, arguments.method, options);
  if (targets.max_length) return orienteering(targets.costs, targets.rewards, *targets.max_length, options);
  return shortest_tour(targets.costs, options);
}

kp::Result<kp::Tour> order_by_distances(const kp::Targets& targets, const TourArguments& arguments,
                                        const kp::TourOptions& options) {
  const kp::Targets euclidean{kp::TourCosts{targets.points}, {}};
  if (arguments.is_exact) return exact_order(euclidean, {}, options);
  return shortest_tour(euclidean.costs, options);
}

kp::Result<kp::Tour> order_by_angles(const kp::Targets& targets, double turn_radius, const TourArguments& arguments,
                                     const kp::TourOptions& options) {
  if (!arguments.is_exact) return angular_tour(targets.points, turn_radius, options);
#if defined(KINOPATH_HAS_MILP)
  return angular_tour_milp(targets.points, turn_radius, options);
#else
  refuse_without_cbc("an exact angular tour");
#endif
}

bool is_for_a_car(const std::string& method) {
  return !method.empty() && method != "held-karp" && method != "dfj" && method != "mtz";
}

/// With `--exact`, the order is the best for its own costs.
kp::Result<kp::DrivenTour> by_published_method(const kp::Targets& targets, double turn_radius,
                                               const TourArguments& arguments, const kp::TourOptions& options) {
  const std::string& method = arguments.method;
  if (method == "le-ny") return random_headings_tour(targets.points, turn_radius, options);
  if (!targets.ends.is_closed) throw kp::InputError{"--method " + method + " is for a closed tour"};

  constexpr double share_of_time_for_order = 0.8;
  const Stopwatch stopwatch;
  kp::TourOptions search = options;
  if (search.budget.seconds) *search.budget.seconds *= share_of_time_for_order;
  const auto order = method.starts_with("ang") ? order_by_angles(targets, turn_radius, arguments, search)
                                               : order_by_distances(targets, arguments, search);
  if (!order) return {.status = order.status};
  if (method.ends_with("aa"))
    return {kp::Status::solved, kp::alternating_tour(targets.points, order->order, turn_radius)};

  kp::Budget rest;  // Without the flag that cancels: once there is an order, Ctrl-C should still give its path.
  if (options.budget.seconds) rest.seconds = std::max(*options.budget.seconds - stopwatch.seconds(), 0.0);
  return kp::best_headings_tour(targets.points, order->order, turn_radius, {.budget = rest});
}

kp::Result<kp::DrivenTour> in_the_open(const kp::Targets& targets, const Vehicle& vehicle,
                                       const TourArguments& arguments, const kp::TourOptions& options) {
  if (!arguments.method.empty()) return by_published_method(targets, vehicle.turn_radius, arguments, options);
  const kp::DubinsTourOptions car{.budget = options.budget,
                                  .ends = options.ends,
                                  .seed = options.seed,
                                  .reach = arguments.reach,
                                  .can_reverse = vehicle.kind == Vehicle::Kind::reeds_shepp,
                                  .headings = targets.headings};
  if (!targets.max_length) return dubins_tour(targets.points, vehicle.turn_radius, car);
  return dubins_orienteering(targets.points, targets.rewards, *targets.max_length, vehicle.turn_radius, car);
}

/// What the command has found out.
struct TourAnswer {
  kp::Status status = kp::Status::solved;
  std::optional<kp::Tour> tour;
  std::optional<kp::PlanePath> path;
  std::optional<double> duration;  // Of a mission by time, with no smoothing.
  std::optional<double> lower_bound;
  std::vector<std::size_t> unreachable;
  std::optional<Journey> journey;

  template <class Driven>
  void take(const kp::Result<Driven>& result) {
    status = result.status;
    if (!result) return;
    tour = static_cast<const kp::Tour&>(*result);
    path = result->path;
  }
};

TourAnswer on_the_map(const kp::Targets& targets, const World& world, const kp::TimingOptions& timing,
                      const TourArguments& arguments, const CommonArguments& common) {
  TourAnswer answer;
  const kp::LegPlanner planner = default_planner(world, world.robot(), 0, common.seed);
  const auto name = [&](std::size_t target) {
    const kp::Point& point = targets.points[target];
    warn("no path was found to target " + std::to_string(target) + " at (" + json_number(point.x()) + ", " +
         json_number(point.y()) + ")");
    answer.unreachable.push_back(target);
  };
  const kp::MapTourOptions options{.budget = budget_of(common),
                                   .ends = targets.ends,
                                   .seed = common.seed,
                                   .reach = arguments.reach,
                                   .turn_radius = world.robot().turn_radius,
                                   .on_unreachable = name,
                                   .headings = targets.headings};
  if (arguments.is_fastest || arguments.max_duration) {
    const auto timed = arguments.max_duration ? orienteering_in_time(planner, targets.points, targets.rewards,
                                                                     *arguments.max_duration, timing, options)
                                              : fastest_tour(planner, targets.points, timing, options);
    answer.take(timed);
    if (timed) answer.duration = timed->trajectory.duration();
  } else if (targets.max_length) {
    answer.take(orienteering_on_map(planner, targets.points, targets.rewards, *targets.max_length, options));
  } else {
    answer.take(tour_on_map(planner, targets.points, options));
  }
  return answer;
}

/// A forward car that must pass the targets themselves gets a lower bound for its order, in the last of the time.
TourAnswer with_no_map(const kp::Targets& targets, const Vehicle& vehicle, const TourArguments& arguments,
                       const CommonArguments& common) {
  constexpr double share_of_time_for_tour = 0.95;
  const bool has_bound = vehicle.kind == Vehicle::Kind::dubins && arguments.reach == 0;
  kp::TourOptions options = options_for(targets, common);
  if (has_bound && options.budget.seconds) *options.budget.seconds *= share_of_time_for_tour;
  const Stopwatch stopwatch;
  TourAnswer answer;
  answer.take(in_the_open(targets, vehicle, arguments, options));
  if (!has_bound || !answer.tour) return answer;
  answer.lower_bound = kp::dubins_tour_lower_bound(
      targets.points, answer.tour->order, vehicle.turn_radius,
      {.budget = budget_for_bound(common, stopwatch.seconds()), .ends = targets.ends, .headings = targets.headings});
  return answer;
}

/// Whether the answer is a path in the plane, and not only an order.
bool needs_path(const kp::Targets& targets, const Vehicle& vehicle, const TourArguments& arguments) {
  const std::string& method = arguments.method;
  const bool has_reach = require_non_negative(arguments.reach, "--reach") > 0;
  const bool is_driven = vehicle.turn_radius > 0 || !arguments.world.map.empty() || has_reach;
  if (is_for_a_car(method) && (vehicle.kind != Vehicle::Kind::dubins || targets.max_length))
    throw kp::InputError{"--method " + method + " needs a forward car's --turn-radius, and no budget"};
  if (is_driven && !method.empty() && !is_for_a_car(method))
    throw kp::InputError{"--method " + method + " is not for a car"};
  if (is_driven && (targets.costs.points().empty() || targets.costs.metric() == kp::Metric::geographic))
    throw kp::InputError{arguments.targets + ": has no points in the plane, which a path needs"};
  return is_driven;
}

/// Refuses the file's headings, or drops them with a warning, where the method or the robot cannot honour them.
void check_headings(kp::Targets& targets, const Vehicle& vehicle, const TourArguments& arguments) {
  if (targets.headings.empty()) return;
  if (is_for_a_car(arguments.method)) {
    throw kp::InputError{"--method " + arguments.method + " chooses every heading itself, but " + arguments.targets +
                         " gives some. Leave out --method, or the headings"};
  }
  if (vehicle.kind == Vehicle::Kind::holonomic) {
    warn(arguments.targets + ": a holonomic robot ignores the headings of its targets. A car needs --turn-radius");
    targets.headings.clear();
  }
}

/// The targets that a tour visits, which its smoothed path must visit too.
std::vector<kp::Waypoint> visits_of(const kp::Targets& targets, const kp::Tour& tour) {
  std::vector<kp::Waypoint> visits;
  for (const std::size_t target : tour.order) {
    visits.emplace_back(targets.points[target]);
    if (!targets.headings.empty()) visits.back().headings = targets.headings[target];
  }
  return visits;
}

void draw_tour(const kp::Targets& targets, const TourAnswer& answer, double reach, kp::Picture& picture) {
  const std::vector<kp::Point>& points = targets.points;
  constexpr std::size_t max_labelled_targets = 200;
  constexpr std::size_t max_drawn_targets = 1000;
  const bool is_crowded = points.size() > max_labelled_targets;
  if (answer.path && !answer.journey) picture.add_path(*answer.path);
  if (answer.tour && !answer.path) {
    std::vector<kp::Point> corners;
    for (const std::size_t target : answer.tour->order) corners.push_back(points[target]);
    if (targets.ends.is_closed) corners.push_back(corners.front());
    picture.add_line(corners, is_crowded ? kp::Style{.stroke = kp::styles::path().stroke} : kp::styles::path());
  }
  for (std::size_t i = 0; i < points.size() && points.size() <= max_drawn_targets; ++i) {
    if (reach > 0) picture.add_disc(points[i], reach, kp::styles::robot());
    picture.add_disc(points[i], 0);
    if (!is_crowded && targets.max_length && targets.rewards[i] > 0)
      picture.add_label(points[i], json_number(targets.rewards[i]));
  }
  if (targets.ends.last) picture.add_disc(points[*targets.ends.last], 0, kp::styles::goal());
  picture.add_disc(points[*targets.ends.first], 0, kp::styles::start());
}

Report report_of(const kp::Targets& targets, const TourAnswer& answer, double seconds) {
  const auto number = [](std::size_t target) { return std::to_string(target); };
  Report report{answer.status, seconds};
  if (!answer.unreachable.empty()) report.add_json("unreachable", json_array(answer.unreachable, number));
  if (!answer.tour) return report;
  if (answer.path) {
    report.add_path(*answer.path);
  } else {
    report.add_number("length", answer.tour->length);
  }
  if (answer.lower_bound) report.add_number("lower_bound", *answer.lower_bound);
  if (answer.duration) report.add_number("mission_duration", *answer.duration);
  if (targets.max_length) report.add_number("reward", answer.tour->reward);
  report.add_flag("optimal", answer.tour->is_optimal);
  report.add_json("order", json_array(answer.tour->order, number));
  return report;
}

TourAnswer answer_with_order(const kp::Targets& targets, const TourArguments& arguments,
                             const CommonArguments& common) {
  const auto result = order_by_costs(targets, arguments, options_for(targets, common));
  TourAnswer answer;
  answer.status = result.status;
  answer.tour = result.value;
  return answer;
}

kp::Picture picture_of(const kp::Targets& targets, const TourAnswer& answer, const std::optional<World>& world,
                       const Driver& driver, const TourArguments& arguments, const std::string& summary) {
  kp::Box<2> view = kp::bounds_of(targets.points).grown(arguments.reach);
  if (answer.path) view = view.including(kp::bounds_of(*answer.path));
  kp::Picture picture =
      world ? world->picture(summary) : kp::Picture{view, {.title = name_of(arguments.targets) + ": " + summary}};
  if (answer.journey) {
    picture.add_path(*answer.path, kp::styles::planned());
    driver.draw(picture, *answer.journey);
  } else if (world && answer.path && !world->robot().footprint.empty()) {
    picture.add_body_along(*answer.path, world->robot().footprint);
  }
  draw_tour(targets, answer, arguments.reach, picture);
  return picture;
}

}  // namespace

bool tour(const TourArguments& arguments, const CommonArguments& common) {
  const Vehicle vehicle = vehicle_of(arguments.vehicle);
  DriveArguments drive = arguments.drive;
  drive.times_a_mission = arguments.is_fastest || arguments.max_duration;
  if (drive.times_a_mission && !drive.speed_mask.empty())
    throw kp::InputError{"a mission by time cannot honour --speed-mask"};
  Driver driver{drive, vehicle, common};
  if (vehicle.is_base() && arguments.world.map.empty())
    throw kp::InputError{"--vehicle " + arguments.vehicle.kind + " needs a --map"};
  if (arguments.pose_step) require_positive(*arguments.pose_step, "--poses");
  kp::Targets targets = targets_for(arguments);
  const bool is_driven = needs_path(targets, vehicle, arguments);
  if (arguments.pose_step && !is_driven) throw kp::InputError{"--poses needs a path: give a --map or a --turn-radius"};
  check_headings(targets, vehicle, arguments);
  if (!common.svg.empty() && targets.points.empty())
    throw kp::InputError{arguments.targets + ": has no points for --svg to draw"};
  std::optional<World> world;
  if (!arguments.world.map.empty()) world.emplace(arguments.world, vehicle, common.threads);
  if (world) driver.prepare(*world);

  const Stopwatch stopwatch;
  TourAnswer answer;
  if (world) {
    answer = on_the_map(targets, *world, driver.timing(), arguments, common);
  } else {
    answer =
        is_driven ? with_no_map(targets, vehicle, arguments, common) : answer_with_order(targets, arguments, common);
  }

  std::optional<kp::Trajectory> trajectory;
  if (answer.path && driver.is_needed()) {
    const kp::CurvatureOptions smoothing{.via = visits_of(targets, *answer.tour),
                                         .budget = {.cancel = budget_of(common).cancel}};
    trajectory = *driver.trajectory_along(*answer.path, smoothing);
  }

  Report report = report_of(targets, answer, stopwatch.seconds());
  const std::string summary = report.summary();
  if (answer.path && arguments.pose_step) report.add_poses(*answer.path, *arguments.pose_step);
  if (trajectory) answer.journey = driver.drive(std::move(*trajectory), report);
  report.print(common);
  if (answer.tour && !common.is_json) {
    std::string line = "order";
    for (const std::size_t target : answer.tour->order) line += ' ' + std::to_string(target);
    print_line(line);
  }
  if (arguments.is_exact && answer.tour && !answer.tour->is_optimal && !is_for_a_car(arguments.method))
    warn(is_driven ? "--exact cannot prove a path best for a car, a map or a reach"
                   : "--exact found no proof in the time, or has too many targets");
  if (!common.svg.empty()) picture_of(targets, answer, world, driver, arguments, summary).save(common.svg);
  return answer.tour.has_value();
}

}  // namespace cli
