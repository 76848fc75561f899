#include "explanation.hpp"

#include "default_planner.hpp"

namespace cli {

kp::Reason Explainer::reason_for(const kp::Query& query, const kp::Result<kp::PlanePath>& failure) {
  kp::Reason reason = reason_in_plane(query, failure);
  if (const Geography* geography = world_->geography())
    reason.text += ", in metres east and north of " + text_of(geography->origin());
  return reason;
}

kp::Reason Explainer::reason_in_plane(const kp::Query& query, const kp::Result<kp::PlanePath>& failure) {
  const auto blocked = [&](const std::string& name, const kp::Point& place) -> kp::Reason {
    if (!failure.reason.text.empty() && world_->is_free(place)) return failure.reason;
    return {name + " at " + text_of(place) + ' ' + world_->obstruction_at(place), {{place.x(), place.y()}}};
  };
  if (failure.status == kp::Status::start_blocked) return blocked("the start", query.start);
  if (failure.status == kp::Status::goal_blocked) return blocked("the goal", query.goal);
  if (!failure.reason.text.empty()) return failure.reason;

  const std::string ends = "from " + text_of(query.start) + " to " + text_of(query.goal);
  if (failure.status != kp::Status::no_path) return {"the planner stopped before it had found a way " + ends};
  if (!default_planner_) default_planner_ = default_planner(*world_, world_->robot(), 0, kp::default_seed);
  const auto second = default_planner_(query.start, query.goal, {}, {.iterations = 0});
  if (second.status == kp::Status::no_path && !second.reason.text.empty()) return second.reason;
  return {"obstacles close every way " + ends};
}

}  // namespace cli
