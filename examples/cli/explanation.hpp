#pragma once

#include <kinopath/tours/leg_planner.hpp>

#include "world.hpp"

namespace cli {

/// Finds the `reason` of a failure, where the planner itself gave none.
class Explainer {
 public:
  /// The world must outlive it.
  explicit Explainer(const World& world) : world_{&world} {}

  [[nodiscard]] kp::Reason reason_for(const kp::Query& query, const kp::Result<kp::PlanePath>& failure);

 private:
  [[nodiscard]] kp::Reason reason_in_plane(const kp::Query& query, const kp::Result<kp::PlanePath>& failure);

  const World* world_;
  kp::LegPlanner default_planner_;  // It can find the narrowest place. It is prepared when first needed.
};

}  // namespace cli
