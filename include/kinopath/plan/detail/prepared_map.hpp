#pragma once

#include <algorithm>
#include <concepts>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <kinopath/plan/detail/costed_guide.hpp>
#include <kinopath/plan/detail/live_map.hpp>
#include <kinopath/plan/detail/workspace.hpp>
#include <kinopath/plan/options.hpp>
#include <kinopath/worlds/any_plane_checker.hpp>
#include <kinopath/worlds/footprint_checker.hpp>

namespace kinopath::detail {

/// How short a guide must be. One that only leads a search by clearance through the doors may be rough.
enum class Finish : std::uint8_t { rough, taut };

/// What the default planner needs of one kind of map: it finds the shortest guide for a disc, and has that disc's
/// `Checker`.
template <class Map>
class Guide;

/// A map, prepared for a robot. It must be discarded if the meter was spent while it was made.
template <class Map>
class PreparedMap final : public Workspace {
 public:
  PreparedMap(const Map& map, const Robot& robot, const PlannerOptions& options, BudgetMeter& meter)
      : options_{checked(options)},
        given_robot_{robot},
        robot_{model_on(map)},
        bounds_{map.bounds()},
        map_{map, options.grid, meter},
        disc_{std::make_shared<Discs>(Guide<Map>::checker_for(map, robot_, options, meter))},
        body_{body_for_footprint(meter)},
        guide_{*disc_, meter} {}
  PreparedMap(const PreparedMap&) = delete;
  PreparedMap& operator=(const PreparedMap&) = delete;

  [[nodiscard]] const AnyPlaneChecker& checker() const { return checker_; }
  [[nodiscard]] const Robot& given_robot() const { return given_robot_; }
  [[nodiscard]] const PlannerOptions& options() const { return options_; }

  /// With some cells, or a whole map.
  template <class Update>
  void update(const Update& update) {
    follow(map_.update(update));
  }

  template <class Mask>
  void keep_out(const Mask& mask) {
    follow(map_.keep_out(mask));
  }

  void prepare() {
    if constexpr (is_grid) {
      cells_of(disc_->field()).fill_tiles(options_.grid.threads);
      if (body_) cells_of(core_of(*body_).field()).fill_tiles(options_.grid.threads);
      guide_.prepare();
    }
  }

  [[nodiscard]] bool is_free(const Pose& pose) const override {
    return body_ ? body_->is_free(pose) : disc_->is_free(pose);
  }

  [[nodiscard]] bool stays_free(const BodyMove& move) const override {
    return body_ ? is_free_after_start(*body_, move) : disc_->is_free(move);
  }

  [[nodiscard]] bool is_blocked_around(const Pose& pose, double half_width) const override {
    return body_ ? is_blocked_at_headings(*body_, pose, half_width) : !disc_->is_free(pose);
  }

  [[nodiscard]] double clearance(const Pose& pose) const override {
    return body_ ? body_->clearance(pose) : disc_->clearance(pose);
  }

  [[nodiscard]] bool is_disc_free(const Segment<2>& line) const override { return disc_->is_free(line); }
  [[nodiscard]] double disc_clearance(const Point& centre) const override {
    return core_of(*disc_).nearby_clearance(centre);
  }
  [[nodiscard]] double disc_clearance_error() const override { return disc_->clearance_error(); }

  [[nodiscard]] double map_clearance(const Point& point) const override {
    return disc_->clearance(point) + disc_->radius();
  }

  [[nodiscard]] std::string obstacle_at(const Point& point) const override { return map_.obstacle_at(point); }

  [[nodiscard]] const RobotModel& robot() const override { return robot_; }
  [[nodiscard]] const PlaceCosts* place_costs() const override { return costs_.has_any() ? &costs_ : nullptr; }
  [[nodiscard]] Box<2> bounds() const override { return bounds_; }

  [[nodiscard]] bool is_guide_shortest() const override {
    return Guide<Map>::is_shortest && robot_.is_round && !robot_.drive.has_heading() && !costs_.has_any();
  }

  /// The body is free at both ends, but where it all but touches, its disc may be blocked by rounding.
  [[nodiscard]] Result<std::vector<Point>> guide(const DiscPlace& start, const DiscPlace& goal,
                                                 BudgetMeter& meter) override {
    const Segment<2> line{start.centre, goal.centre};
    if (!disc_->is_free(line.from) || !disc_->is_free(line.to)) return {.status = Status::budget_exhausted};
    const Finish finish = options_.preferred_clearance > 0 ? Finish::rough : Finish::taut;
    Result<std::vector<Point>> found{Status::solved, {{line.from, line.to}}};
    if (line.from != line.to && !disc_->is_free(line)) found = guide_.find(line.from, line.to, finish, meter);
    if (found && costs_.has_any()) found.value = costed_guide_.find(*found, meter);
    const bool is_proof_in_doubt = found.status == Status::no_path && (is_in_doubt(start) || is_in_doubt(goal));
    if (is_proof_in_doubt && !guide_.are_apart(box_of(start), box_of(goal), meter))
      found.status = Status::budget_exhausted;
    return found;
  }

 private:
  using Discs = Guide<Map>::Checker;
  using Body = FootprintChecker<Discs>;
  using Costs = MapCosts<typename CostedGuide<Discs>::Discs>;

  static constexpr bool is_grid = std::same_as<Map, OccupancyGrid>;

  [[nodiscard]] static PlannerOptions checked(const PlannerOptions& options) {
    constexpr double greatest_weight = 1e6;  // Beyond it, lengths would be lost in the rounding of costs.
    require_non_negative(options.preferred_clearance, "preferred_clearance");
    if (!(options.cost_weight >= 0 && options.cost_weight <= greatest_weight))
      refuse("cost_weight", "from 0 to a million", options.cost_weight);
    if (options.cost_weight > 0 && !is_grid)
      throw InputError{"cost_weight is for a grid, since polygons have no costs"};
    if (options.cost_weight > 0 && options.grid.occupied_from == 1)
      throw InputError{"cost_weight needs grid.occupied_from above 1, since every cell with a cost is blocked"};
    return options;
  }

  [[nodiscard]] static Box<2> box_of(const DiscPlace& place) { return Box<2>::around(place.centre).grown(place.doubt); }

  /// If the disc has room to reach every place within the doubt, then what holds for one of them holds for all.
  [[nodiscard]] bool is_in_doubt(const DiscPlace& place) const {
    return place.doubt > 0 && disc_->clearance(place.centre) <= place.doubt + disc_->clearance_error();
  }

  [[nodiscard]] RobotModel model_on(const Map& map) const {
    return {given_robot_, std::max(Guide<Map>::feature_size(map), options_.preferred_clearance)};
  }

  [[nodiscard]] std::shared_ptr<Body> body_for_footprint(BudgetMeter& meter) const {
    if (robot_.is_round || meter.was_spent()) return nullptr;
    return std::make_shared<Body>(Guide<Map>::with_radius(*disc_, robot_.padding, meter), robot_.footprint, meter);
  }

  [[nodiscard]] Costs new_costs() const { return {core_of(*disc_), map_.grid(), robot_, options_}; }

  /// Its lattice has a few nodes across the band in which an obstacle costs the disc something.
  [[nodiscard]] CostedGuide<Discs> new_costed_guide() const {
    constexpr double nodes_across = 2.5;
    return {*disc_, costs_,
            std::max((robot_.disc.radius + options_.preferred_clearance) / nodes_across, robot_.size / 4)};
  }

  /// The checkers change where they are, since users hold them.
  void follow(const LiveMap<Map>::Changes& changes) {
    if constexpr (is_grid) {
      disc_->update(changes);
      if (body_) body_->update(changes);
      guide_.refresh(changes);
    } else {
      const Map& map = changes;
      robot_ = model_on(map);
      bounds_ = map.bounds();
      *disc_ = Guide<Map>::checker_for(map, robot_, options_, unlimited_meter());
      if (body_) *body_ = std::move(*body_for_footprint(unlimited_meter()));
      guide_ = {*disc_, unlimited_meter()};
      costs_ = new_costs();
      costed_guide_ = new_costed_guide();
    }
  }

  PlannerOptions options_;
  Robot given_robot_;
  RobotModel robot_;
  Box<2> bounds_;
  LiveMap<Map> map_;
  std::shared_ptr<Discs> disc_;
  std::shared_ptr<Body> body_;
  AnyPlaneChecker checker_ = body_ ? AnyPlaneChecker{body_} : AnyPlaneChecker{disc_};
  Guide<Map> guide_;
  Costs costs_ = new_costs();
  CostedGuide<Discs> costed_guide_ = new_costed_guide();
};

}  // namespace kinopath::detail
