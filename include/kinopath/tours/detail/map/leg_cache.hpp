#pragma once

// What has been found out about a map: where to stand for each target, and the legs between some of those places.
//
// Legs are evaluated lazily, as in lazy shortest-path search (Dellin and Srinivasa, 2016): one is planned only when a
// tour takes it, and has an optimistic estimate until then. They are planned with free headings, so that one serves
// both directions. Invariant: every target that has a place is joined to the root, and the robot fits there at a
// heading that the target allows.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include <kinopath/tours/detail/dubins/target_region.hpp>
#include <kinopath/tours/detail/map/path_measure.hpp>
#include <kinopath/tours/leg_planner.hpp>

namespace kinopath::detail {

template <class = void>
class LegCache {
 public:
  /// The references must outlive it.
  LegCache(const LegPlanner& planner, const std::vector<TargetRegion>& regions, const TourEnds& ends,
           const PathMeasure<>& measure, BudgetMeter& meter)
      : planner_{&planner},
        regions_{&regions},
        ends_{ends},
        measure_{measure},
        meter_{&meter},
        from_root_(regions.size(), infinity) {
    for (const TargetRegion& region : regions) places_.push_back(region.centre);
  }

  [[nodiscard]] const std::vector<Point>& places() const { return places_; }
  [[nodiscard]] bool has_place(std::size_t target) const { return from_root_[target] < infinity; }

  /// A target's place, and the headings allowed there.
  [[nodiscard]] Waypoint stop_at(std::size_t target) const { return {places_[target], (*regions_)[target].headings}; }

  [[nodiscard]] Result<PlanePath> plan(const Waypoint& start, const Waypoint& goal,
                                       const std::vector<Waypoint>& via = {}) const {
    constexpr std::int64_t max_iterations = 400'000;  // Of a search for one of many paths, any of which may not exist.
    return (*planner_)(start, goal, via, meter_->rest(max_iterations));
  }

  /// Looks for a place for the target from which all others are measured. It must succeed before `find_place`.
  [[nodiscard]] Status find_root(std::size_t target) {
    root_ = target;
    return find_place(target);
  }

  /// Looks for a place for a target: at its centre, or else on rings within its reach. The status is `budget_exhausted`
  /// unless a failure is proved, which trying a few places of a disc does not do.
  [[nodiscard]] Status find_place(std::size_t target) {
    constexpr int rings = 3;
    constexpr int places_per_ring = 16;
    const TargetRegion& region = (*regions_)[target];
    for (int i = 0; i <= rings * places_per_ring && !meter_->is_spent(); ++i) {
      const int ring = (i + places_per_ring - 1) / places_per_ring;
      const double radius = region.reach * ring / rings;
      const double angle = i * two_pi / places_per_ring;
      places_[target] = region.centre + radius * Point{std::cos(angle), std::sin(angle)};
      const Status status = join_to_root(target);
      if (status == Status::solved || region.reach == 0) return status;
    }
    return meter_->reason();
  }

  /// A leg's measure if it has been planned, and else a guess that is not above that.
  [[nodiscard]] double estimate(std::size_t from, std::size_t to) const {
    if (!has_place(from) || !has_place(to)) return infinity;
    if (const auto leg = legs_.find(key_of(from, to)); leg != legs_.end()) return leg->second.cost;
    const double straight = (places_[to] - places_[from]).norm();
    const double by_triangle_inequality = std::abs(from_root_[to] - from_root_[from]);
    return measure_.least_for(std::max(straight, by_triangle_inequality));
  }

  /// Plans the legs of a tour. Returns its length, which is infinite if one of them fails.
  [[nodiscard]] double measure(const std::vector<std::size_t>& order) {
    for (const std::size_t target : order) {
      if (!has_place(target)) return infinity;
    }
    double length = 0;
    for_each_leg(order, ends_, [&](std::size_t from, std::size_t to) {
      const auto [leg, is_new] = legs_.try_emplace(key_of(from, to));
      if (is_new && !meter_->is_spent())
        leg->second = measured(plan(places_[leg->first.first], places_[leg->first.second]).value);
      length += estimate(from, to);
    });
    return length;
  }

  /// The point so far along the way from one place to another, or that other if the leg is not known.
  [[nodiscard]] Point towards(std::size_t from, std::size_t to, double distance) const {
    const PlanePath* leg = known_leg(from, to);
    if (leg == nullptr) return places_[to];
    const bool is_forward = key_of(from, to).first == from;
    return leg->at(is_forward ? distance : leg->length() - distance).position();
  }

  /// The heading with which the planner left the root for a target, and at which the robot therefore fits there.
  [[nodiscard]] std::optional<double> heading_from_root(std::size_t target) const {
    const PlanePath* leg = known_leg(root_, target);
    if (leg == nullptr) return std::nullopt;
    return leg->start().heading;
  }

  /// A stop within a target's reach that cuts the corner between two others, if the robot can go straight there.
  [[nodiscard]] Waypoint cut_corner(std::size_t before, std::size_t target, std::size_t after) const {
    constexpr double max_detour = 1.01;  // A way that is longer than its chord by more goes round something.
    const auto& [centre, reach, headings] = (*regions_)[target];
    if (reach == 0) return stop_at(target);

    const Point chord_start = towards(target, before, 2 * reach);
    const Point chord = towards(target, after, 2 * reach) - chord_start;
    double share = 0;  // Of the chord, to its point that is nearest to the centre.
    if (!chord.isZero(0)) share = std::clamp((centre - chord_start).dot(chord) / chord.squaredNorm(), 0.0, 1.0);
    const Point offset = chord_start + share * chord - centre;
    const Point place = centre + std::min(offset.norm(), reach) * offset.normalized();

    const auto way = plan(places_[target], place);
    if (!way || way->length() > max_detour * (place - places_[target]).norm()) return stop_at(target);
    Waypoint stop{place, headings};
    if (!headings.is_free() && !plan(stop, stop)) return stop_at(target);
    return stop;
  }

 private:
  using Key = std::pair<std::size_t, std::size_t>;

  struct Leg {
    std::optional<PlanePath> path;  // Empty where the planner failed.
    double cost = infinity;
  };

  [[nodiscard]] Leg measured(std::optional<PlanePath> path) const {
    const double cost = path ? measure_.of(*path) : infinity;
    return {std::move(path), cost};
  }

  /// In the direction in which the leg is planned: away from the root, or else to the higher number.
  [[nodiscard]] Key key_of(std::size_t a, std::size_t b) const {
    if (a == root_) return {a, b};
    if (b == root_) return {b, a};
    return {std::min(a, b), std::max(a, b)};
  }

  [[nodiscard]] const PlanePath* known_leg(std::size_t a, std::size_t b) const {
    const auto leg = legs_.find(key_of(a, b));
    if (leg == legs_.end() || !leg->second.path) return nullptr;
    return &*leg->second.path;
  }

  /// Plans the leg between the root and a target's present place, and keeps it if a tour can use that place.
  [[nodiscard]] Status join_to_root(std::size_t target) {
    auto leg = plan(places_[root_], places_[target]);
    if (leg.status == Status::no_path && ends_.first != root_) {
      // The target may come before the root, and a robot that cannot reverse may get only from there to here.
      const auto back = plan(places_[target], places_[root_]);
      if (!back) return back.status;
      from_root_[target] = back->length();
      leg = {};
    } else if (leg) {
      from_root_[target] = leg->length();
    } else {
      return leg.status;
    }
    const Status status = check_headings(target);
    if (status != Status::solved) from_root_[target] = infinity;
    if (status == Status::solved && leg) legs_.insert_or_assign(key_of(root_, target), measured(std::move(leg.value)));
    return status;
  }

  /// Whether the robot fits at a target with a heading that it allows, gets there from the start, and on to the end.
  [[nodiscard]] Status check_headings(std::size_t target) const {
    const Waypoint stop = stop_at(target);
    if (stop.headings.is_free()) return Status::solved;
    Status status = plan(stop, stop).status;
    if (target == root_) return status;
    if (status == Status::solved && ends_.first) status = plan(stop_at(*ends_.first), stop).status;
    const std::optional<std::size_t> end = ends_.destination();
    if (status == Status::solved && end && end != target) status = plan(stop, stop_at(*end)).status;
    return status;
  }

  const LegPlanner* planner_;
  const std::vector<TargetRegion>* regions_;
  TourEnds ends_;
  PathMeasure<> measure_;
  BudgetMeter* meter_;
  std::size_t root_ = 0;
  std::vector<Point> places_;
  std::vector<double> from_root_;  // Infinite for a target that has no place.
  std::map<Key, Leg> legs_;
};

}  // namespace kinopath::detail
