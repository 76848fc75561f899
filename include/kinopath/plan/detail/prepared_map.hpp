#pragma once

#include <algorithm>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include <kinopath/plan/detail/workspace.hpp>
#include <kinopath/plan/options.hpp>
#include <kinopath/worlds/any_plane_checker.hpp>
#include <kinopath/worlds/footprint_checker.hpp>

namespace kinopath::detail {

/// What the default planner needs of one kind of map: it finds guides for a disc, and has that disc's `Checker`.
template <class Map>
class Guide;

/// A map, prepared for a robot. It must be discarded if the meter was spent while it was made.
template <class Map>
class PreparedMap final : public Workspace {
 public:
  PreparedMap(const Map& map, const Robot& robot, const PlannerOptions& options, BudgetMeter& meter)
      : options_{options},
        given_robot_{robot},
        preferred_clearance_{require_non_negative(options.preferred_clearance, "preferred_clearance")},
        robot_{robot, std::max(Guide<Map>::feature_size(map), preferred_clearance_)},
        bounds_{map.bounds()},
        disc_{std::make_shared<Discs>(Guide<Map>::checker_for(map, robot_.disc.radius, options, meter))},
        body_{body_for_footprint(meter)},
        guide_{map, *disc_, place_costs_.at, meter} {}
  PreparedMap(const PreparedMap&) = delete;
  PreparedMap& operator=(const PreparedMap&) = delete;

  [[nodiscard]] const AnyPlaneChecker& checker() const { return checker_; }
  [[nodiscard]] const Robot& given_robot() const { return given_robot_; }
  [[nodiscard]] const PlannerOptions& options() const { return options_; }

  void update(std::span<const CellChange> changes) {
    disc_->update(changes);
    if (body_) body_->update(changes);
    guide_.refresh(changes);
  }

  [[nodiscard]] bool is_free(const Pose& pose) const override {
    return body_ ? body_->is_free(pose) : disc_->is_free(pose);
  }

  [[nodiscard]] bool stays_free(const BodyMove& move) const override {
    return body_ ? body_->stays_free(move) : disc_->is_free(move);
  }

  [[nodiscard]] bool is_blocked_around(const Pose& pose, double half_width) const override {
    return body_ ? body_->is_blocked_around(pose, half_width) : !disc_->is_free(pose);
  }

  [[nodiscard]] double disc_clearance(const Point& centre) const override { return disc_->clearance_estimate(centre); }
  [[nodiscard]] double disc_clearance_error() const override { return disc_->clearance_error(); }

  [[nodiscard]] double map_clearance(const Point& point) const override {
    return disc_->clearance(point) + disc_->radius();
  }

  [[nodiscard]] std::string obstacle_at(const Point& point) const override { return guide_.obstacle_at(point); }

  [[nodiscard]] const RobotModel& robot() const override { return robot_; }
  [[nodiscard]] const PlaceCosts& place_costs() const override { return place_costs_; }
  [[nodiscard]] Box<2> bounds() const override { return bounds_; }

  [[nodiscard]] bool is_guide_shortest() const override {
    return Guide<Map>::is_shortest && robot_.is_round && !robot_.drive.has_heading() && !place_costs_;
  }

  /// The body is free at both ends, but where it all but touches, its disc may be blocked by rounding.
  [[nodiscard]] Result<std::vector<Point>> guide(const DiscPlace& start, const DiscPlace& goal,
                                                 BudgetMeter& meter) override {
    const Segment<2> line{start.centre, goal.centre};
    if (!disc_->is_free(line.from) || !disc_->is_free(line.to)) return {.status = Status::budget_exhausted};
    if (line.from == line.to || (!place_costs_ && disc_->is_free(line)))
      return {Status::solved, {{line.from, line.to}}};
    Result<std::vector<Point>> found = guide_.find(line.from, line.to, meter);
    const bool is_in_doubt = start.doubt > 0 || goal.doubt > 0;
    if (found.status == Status::no_path && is_in_doubt && !guide_.are_apart(box_of(start), box_of(goal), meter))
      found.status = Status::budget_exhausted;
    return found;
  }

 private:
  using Discs = Guide<Map>::Checker;
  using Body = FootprintChecker<Discs>;

  [[nodiscard]] static Box<2> box_of(const DiscPlace& place) { return Box<2>::around(place.centre).grown(place.doubt); }

  [[nodiscard]] std::shared_ptr<Body> body_for_footprint(BudgetMeter& meter) const {
    if (robot_.is_round || meter.was_spent()) return nullptr;
    return std::make_shared<Body>(Guide<Map>::with_radius(*disc_, robot_.padding, meter), robot_.footprint, meter);
  }

  /// They rise evenly as the room shrinks, so their least across a corridor is a sharp one in the middle.
  [[nodiscard]] PlaceCosts costs_of_cramped_places() const {
    constexpr double cost_at_contact = 3;
    if (preferred_clearance_ == 0) return {};
    const auto cost_at = [this](const Point& point) {
      return cost_at_contact * std::max(1 - disc_->clearance_estimate(point) / preferred_clearance_, 0.0);
    };
    return {cost_at, robot_.size / 3};
  }

  PlannerOptions options_;
  Robot given_robot_;
  double preferred_clearance_;
  RobotModel robot_;
  Box<2> bounds_;
  std::shared_ptr<Discs> disc_;
  std::shared_ptr<Body> body_;
  AnyPlaneChecker checker_ = body_ ? AnyPlaneChecker{body_} : AnyPlaneChecker{disc_};
  PlaceCosts place_costs_ = costs_of_cramped_places();
  Guide<Map> guide_;
};

}  // namespace kinopath::detail
