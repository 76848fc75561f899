#pragma once

// What one stage adds to the smoother's quadratic programme. All is in the bicycle's units.

#include <algorithm>
#include <array>
#include <cmath>

#include <kinopath/smoothing/detail/curvature/corridor.hpp>
#include <kinopath/smoothing/detail/curvature/stage_model.hpp>

namespace kinopath::detail {

template <class Void = void>
class StageTerms {
 public:
  using Model = StageModel<Void>;
  using Term = Model::Term;

  /// Begins the stage, with its motion and its pins.
  StageTerms(Model::Qp& qp, const Knot& knot, const Knot& next, const Bicycle& bicycle)
      : qp_{&qp}, knot_{&knot}, bicycle_{&bicycle}, model_{knot, next, bicycle} {
    const auto changes = model_.changes_of(next);
    gap_ =
        std::abs(changes[Model::x].value) + std::abs(changes[Model::y].value) + std::abs(changes[Model::heading].value);
    qp.add_stage(changes);
    if (knot.pins.position) qp.add_square(pin_weight, Model::x);
    if (knot.pins.position) qp.add_square(pin_weight, Model::y);
    if (knot.pins.heading) qp.add_square(pin_weight, Model::heading);
    if (knot.pins.angle) qp.add_square(pin_weight, Model::angle);
    if (knot.pins.speed) qp.add_square(pin_weight, Model::speed);
  }

  /// By how much the spiral misses the next knot.
  [[nodiscard]] double gap() const { return gap_; }
  [[nodiscard]] double duration() const { return model_.duration.value; }

  /// The time, and a little for steering, which is all but free at rest.
  void add_objective() {
    constexpr double steering_weight = 0.6;
    constexpr double standing_weight = 0.005;
    qp_->add_cost(model_.duration);
    qp_->add_square(is_moving() ? steering_weight : standing_weight, model_.last.angle - model_.first.angle);
    // The linear model lacks this: a path that swerves is longer by half the square of the swerve.
    qp_->add_square(0.5, Model::heading);
  }

  /// Proximal terms, which keep a step where the linear model holds. Halving or doubling any of the weights changes the
  /// duration by under 0.1%.
  void add_damping(double damping) {
    qp_->add_square(0.002 * damping, Model::x);
    qp_->add_square(0.002 * damping, Model::y);
    qp_->add_square(0.2 * damping, Model::heading);
    qp_->add_square(0.1 * damping, Model::angle);
    qp_->add_square(0.1 * damping, model_.distance.change());
    qp_->add_square(0.3, Model::speed);
    qp_->add_square(0.1, Model::time);
  }

  /// In place of an objective: the least change of shape, which spares the angles that are near their limit.
  void add_least_change() {
    const double angle_room = bicycle_->max_angle - std::abs(knot_->angle);
    for (const auto unknown : {Model::x, Model::y, Model::heading}) qp_->add_square(1, unknown);
    qp_->add_square(1 + 0.01 / (angle_room * angle_room + 1e-10), Model::angle);
    qp_->add_square(1 / (duration() * duration() + 1e-6), Model::time);
    qp_->add_square(pin_weight, Model::speed);
    qp_->add_square(pin_weight, Model::next_speed);
  }

  /// The knot moves at most `trust` sideways, and its spiral stays short enough for the corridor to see all contacts.
  void add_trust_region(double trust) {
    constexpr double give = 0.01;
    constexpr double longest_spiral = 1.6;
    constexpr double most_shrinking = 0.3;
    constexpr double least_growth = 1.02;
    constexpr double most_growth = 2;
    if (!knot_->pins.position) qp_->add_bound(-trust, sideways_shift(), trust, give);
    if (!is_moving()) return;
    const double growth = std::clamp(longest_spiral / knot_->distance, least_growth, most_growth);
    qp_->add_bound(most_shrinking, 1 / knot_->distance * model_.distance, growth, firm);
  }

  void add_steering_limit() {
    constexpr double reserve = 5e-4;     // In radians: what closing the gaps may use.
    constexpr double wide_lock = 1;      // Beyond it, sine and cosine are far from linear over the steering's range,
    constexpr double most_change = 0.5;  // so the angle changes only by this much in one step.
    if (knot_->pins.angle) return;
    double least = reserve - bicycle_->max_angle;
    double greatest = bicycle_->max_angle - reserve;
    if (bicycle_->max_angle > wide_lock) {
      least = std::max(least, knot_->angle - most_change);
      greatest = std::min(greatest, knot_->angle + most_change);
    }
    qp_->add_bound(least, model_.first.angle, greatest, firm);
  }

  void add_speed_limits(double gear) {
    constexpr double most_slowing = 0.4;  // In one step, so that every spiral keeps a duration.
    if (knot_->pins.speed) return;
    const Term travel_rate = model_.first.travel_rate();
    const Term turn_rate = 1 / bicycle_->wheelbase * model_.first.swing_rate();
    qp_->add_bound(most_slowing * knot_->speed, model_.first.speed, infinity, firm);
    qp_->add_bound(-infinity, travel_rate, bicycle_->top_speed(gear), firm);
    add_size_limit(turn_rate, bicycle_->turn_rate);
    add_size_limit(travel_rate * turn_rate, bicycle_->lateral_acceleration);
  }

  /// On the steering rate and the accelerations. It uses a `share` of each.
  void add_rate_limits(double share) {
    add_rate_limit(model_.last.angle - model_.first.angle, share * bicycle_->steering_rate);
    if (is_moving()) {
      add_rate_limit(model_.last.travel_rate() - model_.first.travel_rate(), share * bicycle_->acceleration);
      add_rate_limit(model_.last.swing_rate() - model_.first.swing_rate(),
                     share * bicycle_->turn_acceleration * bicycle_->wheelbase);
    } else if (bicycle_->steering_rate == infinity) {
      qp_->add_bound(0, model_.duration, infinity, firm);
    }
  }

  /// Asks for `room` at a contact.
  void add_contact(const Contact& contact, double room, double give) {
    const auto gain_at = [&](const std::array<Term, 3>& pose) {
      return contact.normal.x() * pose[Model::x] + contact.normal.y() * pose[Model::y] +
             contact.lever / bicycle_->metres * pose[Model::heading];
    };
    // Between its ends the spiral also bows sideways, as their headings change against each other.
    const double share = contact.share;
    const double bow = share * (1 - share) / 2 * knot_->gear * travel() * dot(contact.normal, left_);
    const Term gain = (1 - share) * gain_at(model_.from) + share * gain_at(model_.to) +
                      bow * (model_.from[Model::heading] - model_.to[Model::heading]);
    qp_->add_bound(room - contact.gap / bicycle_->metres, gain.change(), infinity, give);
  }

  /// `cost_at` gives the cost of a metre at a pose. That may jump from cell to cell, so it is probed as far to each
  /// side as the knot may go, and its model is curved enough to hold the knot within that.
  template <class CostAt>
  void add_place_cost(const CostAt& cost_at, double trust) {
    const auto cost_aside = [&](double offset) {
      return cost_at(Pose{knot_->pose.x + offset * left_.x(), knot_->pose.y + offset * left_.y(), knot_->pose.heading});
    };
    const double here = cost_aside(0);
    const double rise_to_left = cost_aside(trust) - here;
    const double rise_to_right = cost_aside(-trust) - here;
    const double slope = (rise_to_left - rise_to_right) / 2;
    const Term shift = 1 / trust * sideways_shift();
    qp_->add_cost(travel() * slope * shift + (here - 1) * model_.distance * model_.first.cosine);
    qp_->add_square(travel() * std::max(rise_to_left + rise_to_right, 2 * std::abs(slope)), shift);
    qp_->add_square(travel() * (here - 1), Model::heading);
  }

 private:
  static constexpr double pin_weight = 1e9;
  static constexpr double firm = 1e-5;  // The give of a limit.

  [[nodiscard]] bool is_moving() const { return knot_->gear != 0; }
  [[nodiscard]] double travel() const { return knot_->distance * model_.first.cosine.value; }

  [[nodiscard]] Term sideways_shift() const {
    return (left_.x() * model_.from[Model::x] + left_.y() * model_.from[Model::y]).change();
  }

  void add_size_limit(const Term& term, double limit) {
    if (limit < infinity) qp_->add_bound(-limit, term, limit, firm);
  }

  void add_rate_limit(const Term& change, double rate) {
    if (rate == infinity) return;
    qp_->add_bound(0, rate * model_.duration - change, infinity, firm);
    qp_->add_bound(0, rate * model_.duration + change, infinity, firm);
  }

  Model::Qp* qp_;
  const Knot* knot_;
  const Bicycle* bicycle_;
  Model model_;
  Point left_ = left_of(unit_vector(knot_->pose.heading));
  double gap_ = 0;
};

}  // namespace kinopath::detail
