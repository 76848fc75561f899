#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <span>

#include <kinopath/core/error.hpp>

namespace kinopath::detail {

/// Weighs length against reward, as an augmented Lagrangian does: a metre costs more the longer a tour already is, and
/// the worth of reward drifts until tours are as often over the limit as under it. A search may then cross the limit,
/// to give up targets in one place for better ones in another. With no rewards, only length counts.
class LengthPenalty {
 public:
  LengthPenalty() = default;

  /// The rewards must outlive it.
  LengthPenalty(std::span<const double> rewards, double max_length) : rewards_{rewards}, max_length_{max_length} {
    const double total = std::accumulate(rewards.begin(), rewards.end(), 0.0);
    worth_ = first_worth_ = total > 0 ? 2 * max_length / total : 0;
  }

  [[nodiscard]] bool must_visit_all() const { return rewards_.empty(); }
  [[nodiscard]] std::span<const double> rewards() const { return rewards_; }
  [[nodiscard]] double max_length() const { return max_length_; }

  /// In metres, as are all that follow.
  [[nodiscard]] double worth_of(std::size_t target) const { return worth_ * rewards_[target]; }

  [[nodiscard]] double price_of(double length) const {
    if (must_visit_all() || width_ == 0) return length;
    const double excess = length - max_length_;
    const double steep = std::max(excess + (1 - least_slope) * width_, 0.0);
    return least_slope * excess + steep * steep / (2 * width_);
  }

  /// How much worse one tour is than another.
  template <class Scored>
  [[nodiscard]] double loss(const Scored& from, const Scored& to) const {
    return price_of(to.length) - price_of(from.length) - worth_ * (to.reward - from.reward);
  }

  void adapt(double length, double mean_leg) {
    width_ = legs_in_width * mean_leg;
    worth_ =
        std::clamp(worth_ * (length > max_length_ ? 1 - drift : 1 + drift), 1e-3 * first_worth_, 1e9 * first_worth_);
  }

 private:
  static constexpr double least_slope = 0.25;
  static constexpr double legs_in_width = 6;
  static constexpr double drift = 0.002;  // Of the worth, in one iteration.

  std::span<const double> rewards_;
  double max_length_ = infinity;
  double first_worth_ = 0;
  double worth_ = 0;  // Of a unit of reward.
  double width_ = 0;  // The excess at which a metre costs double.
};

}  // namespace kinopath::detail
