#pragma once

#include <optional>

#include <kinopath/plan/detail/cell_costs.hpp>
#include <kinopath/plan/detail/clearance_costs.hpp>
#include <kinopath/plan/options.hpp>
#include <kinopath/spaces/detail/place_costs.hpp>

namespace kinopath::detail {

/// The sum of what a costmap's cells charge the reference point, and what a lack of clearance charges the body.
template <class Discs>
class MapCosts final : public PlaceCosts {
 public:
  /// `grid` is null among polygons. It and the references must outlive the costs.
  MapCosts(const Discs& discs, const OccupancyGrid* grid, const RobotModel& robot, const PlannerOptions& options)
      : discs_{&discs} {
    if (options.preferred_clearance > 0) clearance_.emplace(discs, robot, options.preferred_clearance);
    if (options.cost_weight > 0 && grid != nullptr) cells_.emplace(*grid, options.cost_weight);
  }

  [[nodiscard]] bool has_any() const { return clearance_ || cells_; }

  /// The cells that have costs, or null.
  [[nodiscard]] const GridLayout* cells() const { return cells_ ? &cells_->layout() : nullptr; }

  [[nodiscard]] double at(const Pose& pose) const override {
    return (clearance_ ? clearance_->at(pose) : 0) + (cells_ ? cells_->at(pose.position()) : 0);
  }

  [[nodiscard]] double along(const BodyMove& move, double limit) const override {
    return (clearance_ ? clearance_->along(move, limit) : 0) + (cells_ ? cells_->along(move) : 0);
  }

  [[nodiscard]] double at_disc(const Point& centre) const override {
    return at_disc(centre, clearance_ ? discs_->nearby_clearance(centre) : 0);
  }

  /// Where the disc's room is known already.
  [[nodiscard]] double at_disc(const Point& centre, double room) const {
    return (clearance_ ? clearance_->rate_for(room) : 0) + (cells_ ? cells_->at(centre) : 0);
  }

  [[nodiscard]] double along_disc(const Segment<2>& line) const override {
    return (clearance_ ? clearance_->along_disc(line) : 0) + (cells_ ? cells_->along(line) : 0);
  }

 private:
  const Discs* discs_;
  std::optional<ClearanceCosts<Discs>> clearance_;
  std::optional<CellCosts<Discs>> cells_;
};

}  // namespace kinopath::detail
