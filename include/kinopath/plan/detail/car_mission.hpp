#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include <kinopath/curves/multipoint.hpp>
#include <kinopath/grids/hybrid_astar.hpp>
#include <kinopath/plan/detail/curve_fit.hpp>
#include <kinopath/plan/detail/mission.hpp>

namespace kinopath::detail {

/// Plans a mission for a car: picks a heading at each stop, finds each leg by the quickest means that works, and
/// polishes.
template <CarSpace Space>
class CarMission {
 public:
  /// The references must outlive it.
  CarMission(const Mission& mission, double turn_radius, BudgetMeter& meter)
      : mission_{&mission}, space_{mission.bounds, {.turn_radius = turn_radius}}, meter_{&meter} {}

  [[nodiscard]] std::optional<PlanePath> plan() {
    for (std::size_t stop = 0; stop < mission_->stops.size(); ++stop) choices_.push_back(poses_at(stop));
    if (!connect_stops(false) && !connect_stops(true)) return std::nullopt;
    polish();
    if (std::ranges::any_of(choices_, [](const auto& poses) { return poses.size() > 1; })) {
      for (int round = 0; round < 2 && !meter_->is_spent() && turn_at_stops(); ++round) polish();
    }
    return joined(legs_);
  }

 private:
  using Leg = Path<typename Space::Motion>;

  [[nodiscard]] const AnyChecker& checker() const { return mission_->checker; }

  /// The free poses at a stop, from the heading of the guides there round to its opposite.
  [[nodiscard]] std::vector<Pose> poses_at(std::size_t stop) const {
    const auto& [stops, guides] = std::tie(mission_->stops, mission_->guides);
    const auto& [position, range, guess] = stops[stop];
    const auto towards = [&, here = position](const std::vector<Point>& guide, const Point& otherwise,
                                              bool is_behind) -> Point {
      const Point& other = guide.empty() ? otherwise : guide[is_behind ? guide.size() - 2 : 1];
      return (other - here).normalized();
    };
    Point along = Point::Zero();
    if (stop > 0) along -= towards(guides[stop - 1], stops[stop - 1].position, true);
    if (stop < guides.size()) along += towards(guides[stop], stops[stop + 1].position, false);
    const double natural = guess.value_or(std::atan2(along.y(), along.x()));

    std::vector<double> headings{range.least};
    if (!range.is_fixed()) {
      headings = range.is_free() ? std::vector<double>{} : std::vector{range.least, range.greatest};
      for (int step = 0; step < 16; ++step) headings.insert(headings.end(), {natural + step * pi / 8, step * pi / 8});
      std::ranges::stable_sort(headings, {}, [&](double heading) { return std::abs(wrap_angle(heading - natural)); });
    }
    std::vector<Pose> poses;
    for (const double heading : headings) {
      const Pose pose{position.x(), position.y(), wrap_angle(heading)};
      if (range.contains(heading) && checker().is_free(pose) && std::ranges::count(poses, pose) == 0)
        poses.push_back(pose);
    }
    return poses;
  }

  /// Depth first over the choices of pose. A pose that was reached once and led nowhere is not tried again.
  bool connect_stops(bool may_search) {
    std::vector<std::vector<bool>> is_reached;
    for (const auto& poses : choices_) is_reached.emplace_back(poses.size());
    std::vector<std::size_t> picks{0};
    legs_.clear();
    int failures = 0;
    while (!picks.empty() && !meter_->is_spent() && (may_search ? meter_->left() > 0 : failures < 40)) {
      const std::size_t stop = picks.size() - 1;
      if (picks.back() == choices_[stop].size()) {
        picks.pop_back();
        if (!legs_.empty()) legs_.pop_back();
        if (!picks.empty()) ++picks.back();
        continue;
      }
      std::optional<Leg> leg;
      if (stop > 0 && !is_reached[stop][picks.back()]) {
        leg = find_leg(stop - 1, choices_[stop - 1][picks[stop - 1]], choices_[stop][picks.back()], may_search);
        failures = leg ? 0 : failures + 1;
      }
      if (stop > 0 && !leg) {
        ++picks.back();
        continue;
      }
      if (leg) legs_.push_back(std::move(*leg));
      if (picks.size() == choices_.size()) return true;
      is_reached[stop][picks.back()] = true;
      picks.push_back(0);
    }
    return false;
  }

  [[nodiscard]] std::optional<Leg> find_leg(std::size_t leg, const Pose& from, const Pose& to, bool may_search) {
    if (auto direct = space_.connect(from, to); checker().is_free(direct)) return Leg{{std::move(direct)}};
    const std::vector<Point>& guide = mission_->guides[leg];
    if (!guide.empty()) {
      const double spread = may_search ? std::max(space_.turn_radius(), mission_->scale) : 0;
      if (auto fitted = CurveFit{space_, checker(), from, guide, to, spread}.solve(meter_->rest(60'000))) return fitted;
    }
    if (!may_search) return std::nullopt;
    const bool has_choice = choices_[leg].size() + choices_[leg + 1].size() > 2;
    const Budget budget =
        meter_->rest(std::min(meter_->left(), has_choice ? std::int64_t{200'000} : unlimited_iterations));
    auto found = hybrid_astar(space_, checker(), from, to,
                              {.budget = budget, .penalties = {.reverse = 0.05, .cusp = cusp_penalty}});
    meter_->charge(found.statistics.iterations);
    return std::move(found.value);
  }

  void polish() {
    PathPenalties penalties = mission_->penalties;
    penalties.cusp = SymmetricSpace<Space> ? cusp_penalty * space_.turn_radius() : 0;
    const double scale = std::max(space_.turn_radius(), mission_->scale);
    for (Leg& leg : legs_)
      leg = Polisher{space_, checker(), penalties, scale, mission_->seed}.polish(std::move(leg), *meter_);
  }

  /// Lets the multipoint solver choose every heading that is not fixed, with each join staying where it is.
  /// It knows only forward curves and lengths, so it is of no use where places have a cost.
  bool turn_at_stops() {
    std::vector<Waypoint> points;
    double length = 0;
    const auto add = [&](const Pose& pose, const HeadingRange& range) {
      points.emplace_back(pose.position(), range).guess = pose.heading;
    };
    add(legs_.front().start(), mission_->stops.front().headings);
    for (std::size_t leg = 0; leg < legs_.size(); ++leg) {
      const std::vector<Pose> joins = legs_[leg].waypoints();
      for (const Pose& join : std::span{joins}.subspan(1, joins.size() - 2))
        add(join, {join.heading - 0.3, join.heading + 0.3});
      add(joins.back(), mission_->stops[leg + 1].headings);
      length += legs_[leg].length();
    }
    const auto curves =
        multipoint_dubins(points, space_.turn_radius(),
                          {.budget = meter_->rest(),
                           .schedule = {.count = 12, .refinements = 8},
                           .is_leg_allowed = [&](const DubinsCurve& curve) { return checker().is_free(curve); }});
    if (mission_->penalties.place || !curves || Path{*curves}.length() > length * (1 - 1e-9)) return false;
    auto next = curves->begin();
    for (Leg& leg : legs_) {
      const auto first = std::exchange(next, next + std::ssize(leg.motions()));
      leg = Leg{std::vector<typename Space::Motion>(first, next)};
    }
    return true;
  }

  static constexpr double cusp_penalty = 0.25;  // In turning radii. It keeps a car from shunting to save a centimetre.

  const Mission* mission_;
  Space space_;
  BudgetMeter* meter_;
  std::vector<std::vector<Pose>> choices_;
  std::vector<Leg> legs_;
};

}  // namespace kinopath::detail
