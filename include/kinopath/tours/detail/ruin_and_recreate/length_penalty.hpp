#pragma once

// The limit on a tour's length as an adaptive penalty, so that a search may cross it, to give up targets in one place
// for better ones in another.
//
// It has the form of an augmented Lagrangian (Hestenes, 1969; Powell, 1969): linear well below the limit, and quadratic
// near and above it. The multiplier is on the reward here, so that the objective stays in metres, and it drifts until
// tours are as often over the limit as under it. With no rewards, only length counts.

#include <algorithm>
#include <cstddef>
#include <span>

#include <kinopath/core/error.hpp>

namespace kinopath::detail {

class LengthPenalty {
 public:
  LengthPenalty() = default;

  /// The rewards must outlive it. The first guess is that a tour of the full length collects half of them.
  LengthPenalty(std::span<const double> rewards, double max_length) : rewards_{rewards}, max_length_{max_length} {
    double total = 0;
    for (const double reward : rewards) total += reward;
    if (total > 0) first_multiplier_ = 2 * max_length / total;
    multiplier_ = first_multiplier_;
  }

  [[nodiscard]] bool must_visit_all() const { return rewards_.empty(); }
  [[nodiscard]] std::span<const double> rewards() const { return rewards_; }
  [[nodiscard]] double max_length() const { return max_length_; }

  /// A target's reward in metres, as are all that follow.
  [[nodiscard]] double worth_of(std::size_t target) const { return multiplier_ * rewards_[target]; }

  /// Its slope is 1 at the limit.
  [[nodiscard]] double penalty_of(double length) const {
    if (must_visit_all() || width_ == 0) return length;
    const double excess = length - max_length_;
    const double into_quadratic = std::max(excess + (1 - least_slope) * width_, 0.0);
    return least_slope * excess + into_quadratic * into_quadratic / (2 * width_);
  }

  /// How much worse one tour is than another.
  template <class Scored>
  [[nodiscard]] double loss(const Scored& from, const Scored& to) const {
    return penalty_of(to.length) - penalty_of(from.length) - multiplier_ * (to.reward - from.reward);
  }

  /// Once in each iteration, with the current tour.
  void adapt(double length, double mean_leg) {
    width_ = legs_in_width * mean_leg;
    multiplier_ *= length > max_length_ ? 1 - drift : 1 + drift;
    multiplier_ = std::clamp(multiplier_, least_factor * first_multiplier_, greatest_factor * first_multiplier_);
  }

 private:
  static constexpr double least_slope = 0.25;  // Even a short tour should not waste length.
  static constexpr double legs_in_width = 6;   // About what one ruin takes out.
  static constexpr double drift = 0.002;       // Of the multiplier in one iteration: slow beside the search itself.

  // The multiplier must neither vanish nor overflow where a tour stays on one side of the limit.
  static constexpr double least_factor = 1e-3;
  static constexpr double greatest_factor = 1e9;

  std::span<const double> rewards_;
  double max_length_ = infinity;
  double first_multiplier_ = 0;
  double multiplier_ = 0;  // Metres for a unit of reward.
  double width_ = 0;       // The excess at which a metre costs double.
};

}  // namespace kinopath::detail
