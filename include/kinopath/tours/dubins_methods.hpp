#pragma once

// The published methods for a car's closed tour, which settle the order and the headings one after the other.
// `dubins_tour` beats them all. Medeiros and Urrutia (2010) name four of them:
//
//   order               alternating_tour   best_headings_tour
//   `shortest_tour`     EAA                ED
//   `angular_tour`      AngAA              AngD
//
// Each throws InputError if a target is not finite, the radius is not positive, or the order is empty or out of range.

#include <algorithm>
#include <cstddef>
#include <vector>

#include <kinopath/tours/detail/dubins/vehicle_model.hpp>
#include <kinopath/tours/tsp.hpp>

namespace kinopath {

/// What `best_headings_tour` takes.
struct BestHeadingsOptions {
  Budget budget{};  ///< It has no iterations.
  int headings = 40;
};

namespace detail {

inline void require_order(const std::vector<Point>& targets, const std::vector<std::size_t>& order,
                          double turn_radius) {
  require_targets(targets);
  require_positive(turn_radius, "turn_radius");
  if (order.empty()) throw InputError{"an order needs at least one target"};
  for (const std::size_t target : order) require_target(target, targets.size(), "a target of the order");
}

}  // namespace detail

/// The alternating algorithm (Savla, Frazzoli and Bullo, 2005): every other leg is a straight line.
template <class = void>
[[nodiscard]] DrivenTour alternating_tour(const std::vector<Point>& targets, const std::vector<std::size_t>& order,
                                          double turn_radius) {
  detail::require_order(targets, order, turn_radius);
  return detail::VehicleModel{turn_radius}.drive(order, detail::alternating_poses(targets, order), TourEnds{}).value();
}

/// The shortest path over evenly spread headings (Medeiros and Urrutia, 2010). One heading is fixed, midway between
/// those of its legs, at the target that is farthest from the nearer of its two neighbours.
/// @throws InputError also unless there are from 1 to 4096 headings.
template <class = void>
[[nodiscard]] Result<DrivenTour> best_headings_tour(const std::vector<Point>& targets,
                                                    const std::vector<std::size_t>& order, double turn_radius,
                                                    const BestHeadingsOptions& options = {}) {
  detail::BudgetMeter meter{options.budget, 0};
  detail::require_order(targets, order, turn_radius);
  constexpr int max_headings = 4096;  // A leg then has 16 million curves.
  if (options.headings < 1 || options.headings > max_headings)
    detail::refuse("headings", "from 1 to 4096", options.headings);
  const std::size_t size = order.size();
  const auto leg = [&](std::size_t i) -> Point { return targets[order[(i + 1) % size]] - targets[order[i % size]]; };
  const auto room = [&](std::size_t i) { return std::min(leg(i + size - 1).norm(), leg(i).norm()); };
  detail::PoseLayers layers(size);
  std::size_t anchor = 0;
  for (std::size_t i = 0; i < size; ++i) {
    if (meter.is_spent()) return detail::no_tour<DrivenTour>(meter, meter.reason());
    if (room(i) > room(anchor)) anchor = i;
    for (int step = 0; step < options.headings; ++step)
      layers[i].push_back(detail::pose_at(targets[order[i]], wrap_angle(two_pi * step / options.headings)));
  }
  layers[anchor].front().heading = detail::bearing_of(leg(anchor + size - 1).normalized() + leg(anchor).normalized());
  const detail::VehicleModel vehicle{turn_radius};
  const auto poses = vehicle.best_lap_of(std::move(layers), anchor, meter);
  if (!poses) return detail::no_tour<DrivenTour>(meter, meter.reason());
  return detail::outcome(vehicle.drive(order, *poses, TourEnds{}, &meter), meter);
}

/// A random heading at each target, and then `shortest_tour`, whose iterations these are, over the table of Dubins
/// lengths (Le Ny, Frazzoli and Feron, 2007). The ends may be open.
/// @throws InputError also for over 30,000 targets.
template <class = void>
[[nodiscard]] Result<DrivenTour> random_headings_tour(const std::vector<Point>& targets, double turn_radius,
                                                      const TourOptions& options = {}) {
  detail::BudgetMeter meter{options.budget, 0};
  detail::require_targets(targets);
  Random random{options.seed};
  std::vector<Pose> poses;
  poses.reserve(targets.size());
  for (const Point& target : targets) poses.push_back(detail::pose_at(target, random.uniform(-pi, pi)));
  const auto costs = detail::CostRows::gather(
      poses.size(),
      [&](std::size_t from, std::span<double> row) { dubins_lengths(poses[from], poses, turn_radius, row); },
      meter.rest());
  if (!costs) return detail::no_tour<DrivenTour>(meter, costs.status);
  const auto tour = shortest_tour(*costs, {meter.rest(options.budget.iterations), options.ends, options.seed});
  meter.charge(tour.statistics.iterations);
  if (!tour) return detail::no_tour<DrivenTour>(meter, tour.status);
  std::vector<Pose> stops;
  for (const std::size_t target : tour->order) stops.push_back(poses[target]);
  return detail::outcome(detail::VehicleModel{turn_radius}.drive(tour->order, stops, options.ends), meter);
}

}  // namespace kinopath
