#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include <kinopath/plan/detail/grid_guide.hpp>
#include <kinopath/plan/detail/mission.hpp>
#include <kinopath/plan/options.hpp>
#include <kinopath/plan/robot.hpp>
#include <kinopath/worlds/footprint_checker.hpp>

namespace kinopath::detail {

/// What the default planner needs of one kind of map: its checker for discs, and a guide.
template <class Map>
struct MapKind;

template <>
struct MapKind<OccupancyGrid> {
  using Discs = DiscChecker;
  using Guide = GridGuide;
  static constexpr bool is_guide_shortest = false;

  [[nodiscard]] static Discs discs(const OccupancyGrid& map, double radius, const PlannerOptions& options) {
    return {map, radius, options.grid};
  }
  [[nodiscard]] static Discs with_radius(const Discs& discs, double radius) { return {discs.field(), radius}; }

  /// The size of the least detail.
  [[nodiscard]] static double grain(const OccupancyGrid& map) { return 4 * map.layout().resolution(); }
};

/// A map, prepared for a robot. The guide is for the largest disc that the robot covers at any heading.
template <class Map>
class Terrain {
 public:
  Terrain(const Map& map, const Robot& robot, const PlannerOptions& options)
      : robot_{robot},
        inner_radius_{inner_radius_of(robot)},
        preferred_{require_non_negative(options.preferred_clearance, "preferred_clearance")},
        scale_{std::max({robot.radius, Kind::grain(map), preferred_})},
        bounds_{map.bounds()},
        disc_{Kind::discs(map, std::max(inner_radius_, 0.0), options)},
        guide_{disc_, penalty()} {
    if (robot.footprint.empty()) return;
    for (const Point& vertex : robot.footprint) scale_ = std::max(scale_, vertex.norm());
    checker_ = AnyChecker{&body_.emplace(Kind::with_radius(disc_, robot.radius), robot.footprint)};
  }
  Terrain(const Terrain&) = delete;
  Terrain& operator=(const Terrain&) = delete;

  [[nodiscard]] const AnyChecker& checker() const { return checker_; }

  [[nodiscard]] const Robot& robot() const { return robot_; }

  /// With no guides yet. Its bounds hold the stops, which may be outside those of a map that has none of its own.
  [[nodiscard]] Mission mission(const std::vector<Waypoint>& stops, std::uint64_t seed) const {
    Box<2> bounds = bounds_;
    for (const Waypoint& stop : stops) bounds = bounds.including(Box<2>::around(stop.position).grown(4 * scale_));
    const bool is_guide_best = Kind::is_guide_shortest && !body_ && preferred_ == 0;
    return {stops, {}, checker_, bounds, {.place = penalty(), .spacing = scale_ / 3}, scale_, is_guide_best, seed};
  }

  /// The robot must be free at both ends. There is no guide, and no proof, if its position is outside its own body.
  [[nodiscard]] Result<std::vector<Point>> guide(const Point& start, const Point& goal, BudgetMeter& meter) {
    if (inner_radius_ < 0 || !disc_.is_free(start) || !disc_.is_free(goal)) return {.status = Status::budget_exhausted};
    if (start == goal || (preferred_ == 0 && disc_.is_free(Segment<2>{start, goal})))
      return {Status::solved, {{start, goal}}};
    return guide_.find(start, goal, meter);
  }

  void update(std::span<const CellChange> changes) {
    disc_.update(changes);
    if (body_) body_->update(changes);
    guide_.refresh();
  }

 private:
  using Kind = MapKind<Map>;

  [[nodiscard]] static double inner_radius_of(const Robot& robot) {
    require_non_negative(robot.radius, "radius");
    require_non_negative(robot.turn_radius, "turn_radius");
    if (robot.footprint.empty()) return robot.radius;
    return robot.radius - signed_distance({0, 0}, require_simple(robot.footprint, "the footprint"));
  }

  /// It rises evenly as the room shrinks, so its least across a corridor is a sharp one in the middle.
  [[nodiscard]] std::function<double(const Point&)> penalty() const {
    if (preferred_ == 0) return {};
    return [this](const Point& point) {
      return 3 * std::max(1 - core_of(disc_).rough_clearance(point) / preferred_, 0.0);
    };
  }

  Robot robot_;
  double inner_radius_;
  double preferred_;
  double scale_;
  Box<2> bounds_;
  Kind::Discs disc_;
  Kind::Guide guide_;
  std::optional<FootprintChecker<typename Kind::Discs>> body_;
  AnyChecker checker_{&disc_};
};

}  // namespace kinopath::detail
