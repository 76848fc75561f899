#pragma once

// Smooths a stretch of a path as one problem of optimal control: the least time for a bicycle within its limits, inside
// the free corridor. It is solved by sequential quadratic programming on multiple shooting, with a trust region that
// shrinks. Only the shape of the answer is kept, and only once it is proved. Its speeds are worked out again, exactly.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <type_traits>
#include <utility>
#include <vector>

#include <kinopath/smoothing/detail/curvature/stage_terms.hpp>

namespace kinopath::detail {

using CostPerMetre = std::function<double(const Pose&)>;

/// @throws InputError unless it is finite, and at least 1.
template <class Cost>
[[nodiscard]] double checked_cost(const Cost& cost_per_metre, const Pose& pose) {
  const double cost = cost_per_metre(pose);
  if (!(cost >= 1 && cost < infinity))
    refuse("cost_per_metre at " + to_text(pose.position()), "finite and at least 1", cost);
  return cost;
}

/// What a short stretch costs beyond its length. `pose_at` takes a share of it.
template <class PoseAt>
[[nodiscard]] double extra_cost(const CostPerMetre& cost_per_metre, const PoseAt& pose_at) {
  constexpr int samples = 4;
  double sum = 0;
  Pose before = pose_at(0.0);
  for (int i = 1; i <= samples; ++i) {
    const Pose pose = pose_at(1.0 * i / samples);
    sum += (checked_cost(cost_per_metre, pose) - 1) * distance_between(before.position(), pose.position());
    before = pose;
  }
  return sum;
}

template <class Checker>
class WindowOptimiser {
 public:
  /// The knots' positions count from `origin`.
  WindowOptimiser(std::vector<Knot> knots, const Point& origin, const Bicycle& bicycle, Corridor<Checker>& corridor,
                  const CostPerMetre& cost_per_metre, BudgetMeter& meter)
      : knots_{std::move(knots)},
        origin_{origin},
        bicycle_{bicycle},
        corridor_{&corridor},
        cost_per_metre_{&cost_per_metre},
        meter_{&meter} {}

  /// Whether it found spirals, and proved them. If not, `faults` says where.
  [[nodiscard]] bool solve() {
    constexpr int most_rounds = 10;
    constexpr int rounds_for_gain = 4;   // Later ones only seek an answer that can be proved.
    constexpr double precision = 0.004;  // It loses about as great a share of the time.
    constexpr double stall_gain = 0.005;
    constexpr double stall_shift = 0.5;
    for (int round = 1; round <= most_rounds && meter_->next(); ++round) {
      const double before = duration();
      build_problem();
      qp_.solve(precision, *meter_);
      if (!take_step()) break;
      const bool has_stalled = std::abs(before - duration()) < stall_gain * before && shift_ < stall_shift;
      if ((has_stalled || round >= rounds_for_gain) && close_gaps() && is_free() && keeps_costs()) return true;
      trust_ *= 0.7;
      damping_ *= 2.5;
      if (round >= rounds_for_gain) margin_ *= 0.7;
    }
    return false;
  }

  /// The stations, in order, at which the last attempt failed. There may be none that is to blame.
  [[nodiscard]] const std::vector<double>& faults() const { return faults_; }

  void append_to(SmoothPath& path) const {
    for (std::size_t i = 0; i < knots_.size(); ++i) {
      if (knots_[i].gear != 0) path.push_back(spiral_at(i));
    }
  }

 private:
  using Terms = StageTerms<std::void_t<Checker>>;
  using Model = Terms::Model;

  [[nodiscard]] const Knot& after(std::size_t i) const { return knots_[std::min(i + 1, knots_.size() - 1)]; }

  [[nodiscard]] Pose in_world(const Pose& pose) const {
    return {origin_.x() + bicycle_.metres * pose.x, origin_.y() + bicycle_.metres * pose.y, wrap_angle(pose.heading)};
  }

  /// In the world.
  [[nodiscard]] Spiral spiral_at(std::size_t i) const {
    const Knot& knot = knots_[i];
    return Spiral::steered(in_world(knot.pose), knot.gear * knot.distance * bicycle_.metres, knot.angle, after(i).angle,
                           bicycle_.wheelbase * bicycle_.metres);
  }

  [[nodiscard]] double duration() const {
    double sum = 0;
    for (std::size_t i = 0; i < knots_.size(); ++i) sum += Model::duration_of(knots_[i], after(i), bicycle_);
    return sum;
  }

  void build_problem() {
    // A robot that starts at speed cannot slow down beforehand for what the exact timing finds. So it keeps a reserve,
    // for twice as long as it takes to brake.
    constexpr double share_while_committed = 0.8;
    const double committed_time = knots_[0].pins.speed ? 2 * knots_[0].speed / bicycle_.acceleration : 0;
    const auto cost_at = [&](const Pose& pose) { return checked_cost(*cost_per_metre_, in_world(pose)); };
    qp_.clear();
    double time = 0;
    double gear = 1;
    for (std::size_t i = 0; i < knots_.size(); ++i) {
      const Knot& knot = knots_[i];
      if (knot.gear != 0) gear = knot.gear;
      Terms terms{qp_, knot, after(i), bicycle_};
      terms.add_damping(damping_);
      terms.add_trust_region(trust_);
      terms.add_steering_limit();
      terms.add_speed_limits(gear);
      if (i + 1 == knots_.size()) break;
      terms.add_objective();
      terms.add_rate_limits(time < committed_time ? share_while_committed : 1);
      time += terms.duration();
      if (knot.gear == 0) continue;
      add_contacts(i, terms);
      if (*cost_per_metre_) terms.add_place_cost(cost_at, trust_);
    }
  }

  /// Those that one step could make.
  void add_contacts(std::size_t i, Terms& terms) {
    constexpr double range_in_trusts = 1.2;
    constexpr double error_in_margins = 0.4;
    constexpr double give_in_margins = 0.01;  // So that a contact is pressed shut only by a great gain in time.
    const double room = std::max(knots_[i].room / bicycle_.metres, margin_);
    const double range = (room + 2 * margin_ + range_in_trusts * trust_) * bicycle_.metres;
    const double error = error_in_margins * margin_ * bicycle_.metres;
    for (const Contact& contact : corridor_->contacts_along(spiral_at(i), range, error)) {
      if (contact.gap < infinity) terms.add_contact(contact, room, give_in_margins * margin_);
    }
  }

  /// Moves the knots by the programme's solution, unless that is not finite.
  [[nodiscard]] bool take_step() {
    double sum = 0;
    for (std::size_t i = 0; i < knots_.size(); ++i) {
      for (const double change : qp_.solution(i)) sum += std::abs(change);
    }
    constexpr double wildest = 1e12;
    if (!(sum < wildest) || meter_->was_spent()) return false;
    shift_ = 0;
    for (std::size_t i = 0; i < knots_.size(); ++i) {
      const auto& step = qp_.solution(i);
      Model::apply(step, after(i).speed, bicycle_.max_angle, knots_[i]);
      shift_ = std::max(shift_, Point{step[Model::x], step[Model::y]}.norm());
    }
    return true;
  }

  /// Newton's method makes each spiral end on the next knot.
  [[nodiscard]] bool close_gaps() {
    constexpr int most_steps = 7;
    constexpr double closed = 1e-10;
    for (int step = 0; step < most_steps; ++step) {
      double widest = 0;
      qp_.clear();
      for (std::size_t i = 0; i < knots_.size(); ++i) {
        Terms terms{qp_, knots_[i], after(i), bicycle_};
        terms.add_least_change();
        if (terms.gap() <= widest) continue;
        widest = terms.gap();
        faults_.assign(1, knots_[i].station);
      }
      if (widest < closed) return true;
      qp_.solve(0, *meter_);
      if (!take_step()) return false;
    }
    return false;
  }

  /// The proof. The clearance that was asked for may fall short by the margin.
  [[nodiscard]] bool is_free() {
    const double margin = margin_ * bicycle_.metres;
    const double tolerance = margin / 32;
    faults_.clear();
    for (std::size_t i = 0; i < knots_.size(); ++i) {
      const Knot& knot = knots_[i];
      if (knot.gear != 0 && !corridor_->proves(spiral_at(i), std::max(knot.room - margin, 0.0), tolerance))
        faults_.push_back((knot.station + after(i).station) / 2);
    }
    return faults_.empty();
  }

  /// Whether it pays little more for dear ground than the given path does.
  [[nodiscard]] bool keeps_costs() {
    constexpr double allowance = 0.02;  // Of the given path's whole cost.
    if (!*cost_per_metre_) return true;
    double balance = 0;
    double worst_excess = -infinity;
    for (std::size_t i = 0; i < knots_.size(); ++i) {
      const Knot& knot = knots_[i];
      if (knot.gear == 0) continue;
      const Spiral spiral = spiral_at(i);
      const double excess = extra_cost(*cost_per_metre_, [&](double share) { return spiral.after(share); }) - knot.cost;
      balance += allowance * (knot.cost + after(i).station - knot.station) - excess;
      if (excess <= worst_excess) continue;
      worst_excess = excess;
      faults_.assign(1, knot.station);
    }
    return balance >= 0;
  }

  std::vector<Knot> knots_;
  Point origin_;
  Bicycle bicycle_;
  Corridor<Checker>* corridor_;
  const CostPerMetre* cost_per_metre_;
  BudgetMeter* meter_;
  Model::Qp qp_;
  double trust_ = 1.2;    // How far a knot may move sideways in one round.
  double margin_ = 0.02;  // The room that is asked for at every contact, so that the proof succeeds.
  double damping_ = 1;
  double shift_ = 0;  // The farthest that a knot moved in the last step.
  std::vector<double> faults_;
};

}  // namespace kinopath::detail
