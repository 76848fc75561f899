#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include <kinopath/tours/detail/pose_legs.hpp>
#include <kinopath/tours/leg_planner.hpp>

namespace kinopath::detail {

/// What has been found out about a map: where to stand for each target, and the legs between some of those places.
/// With free headings a leg is as long in either direction, so each is planned once, and only when a tour takes it.
class Survey {
 public:
  /// The references must outlive it. Every place is reached from that of `root`.
  Survey(const LegPlanner& planner, const std::vector<Disc>& discs, std::size_t root, BudgetMeter& meter)
      : planner_{&planner}, discs_{&discs}, root_{root}, meter_{&meter}, from_root_(discs.size(), infinity) {
    for (const Disc& disc : discs) places_.push_back(disc.centre);
  }

  [[nodiscard]] const std::vector<Point>& places() const { return places_; }

  [[nodiscard]] Result<PlanePath> plan(const Waypoint& start, const Waypoint& goal,
                                       const std::vector<Waypoint>& via = {}) const {
    constexpr std::int64_t patience = 400'000;  // Of a search for one of many paths, any of which may not exist.
    return (*planner_)(start, goal, via, meter_->rest(patience));
  }

  /// Looks for a place for a target, the root's first: at its centre, or else on rings within its reach.
  /// The status is `budget_exhausted` unless a failure is proved.
  [[nodiscard]] Status find_place(std::size_t target) {
    const auto& [centre, reach] = (*discs_)[target];
    for (int i = 0; i <= (reach > 0 ? 48 : 0) && !meter_->is_spent(); ++i) {
      const double radius = reach * std::ceil(i / 16.0) / 3;
      places_[target] = centre + radius * Point{std::cos(i * pi / 8), std::sin(i * pi / 8)};
      auto leg = plan(places_[root_], places_[target]);
      const Status status = leg.status;
      if (leg) from_root_[target] = leg->length();
      legs_.insert_or_assign(key_of(root_, target), std::move(leg.value));
      if (status == Status::solved || reach == 0) return status;
    }
    return meter_->reason();
  }

  /// A leg's length if it has been planned, and else a guess that is not above that.
  [[nodiscard]] double estimate(std::size_t from, std::size_t to) const {
    if (std::max(from_root_[from], from_root_[to]) == infinity) return infinity;
    if (const auto leg = legs_.find(key_of(from, to)); leg != legs_.end())
      return leg->second ? leg->second->length() : infinity;
    return std::max((places_[to] - places_[from]).norm(), std::abs(from_root_[to] - from_root_[from]));
  }

  /// Plans the legs of a tour. Returns its length, which is infinite if one of them fails.
  [[nodiscard]] double measure(const std::vector<std::size_t>& order, bool is_closed) {
    double length = 0;
    for_each_leg(order, is_closed, [&](std::size_t from, std::size_t to) {
      const auto key = key_of(from, to);
      if (!legs_.contains(key))
        legs_[key] = meter_->is_spent() ? std::nullopt : plan(places_[key.first], places_[key.second]).value;
      length += estimate(from, to);
    });
    return length;
  }

  /// The point so far along the way from one place to another, or that other if the leg is not known.
  [[nodiscard]] Point towards(std::size_t from, std::size_t to, double distance) const {
    const auto leg = legs_.find(key_of(from, to));
    if (leg == legs_.end() || !leg->second) return places_[to];
    return leg->second->at(key_of(from, to).first == from ? distance : leg->second->length() - distance).position();
  }

  /// A place within a target's reach that cuts the corner between two others, if the robot can go straight there.
  [[nodiscard]] Point cut_corner(std::size_t before, std::size_t target, std::size_t after) const {
    const auto& [centre, reach] = (*discs_)[target];
    if (reach == 0) return places_[target];
    const Point in = towards(target, before, 2 * reach);
    const Point chord = towards(target, after, 2 * reach) - in;
    const double share = chord.isZero(0) ? 0 : std::clamp((centre - in).dot(chord) / chord.squaredNorm(), 0.0, 1.0);
    const Point offset = in + share * chord - centre;
    const Point place = centre + std::min(offset.norm(), reach) * offset.normalized();
    const auto way = plan(places_[target], place);
    return way && way->length() <= 1.01 * (place - places_[target]).norm() ? place : places_[target];
  }

 private:
  using Key = std::pair<std::size_t, std::size_t>;

  /// In the direction in which the leg is planned.
  [[nodiscard]] Key key_of(std::size_t a, std::size_t b) const {
    return a == root_ || (b != root_ && a < b) ? Key{a, b} : Key{b, a};
  }

  const LegPlanner* planner_;
  const std::vector<Disc>* discs_;
  std::size_t root_;
  BudgetMeter* meter_;
  std::vector<Point> places_;
  std::vector<double> from_root_;
  std::map<Key, std::optional<PlanePath>> legs_;
};

}  // namespace kinopath::detail
