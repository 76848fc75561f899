#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include <kinopath/spaces/euclidean_space.hpp>

namespace kinopath {

/// A straight line through coordinates, whose length some metric gave. It is a `Motion`.
template <int Dimension>
struct Glide {
  Vector<Dimension> from;
  Vector<Dimension> to;  ///< An angle that wraps is given as the one nearest to `from`.
  double metric_length = 0;

  [[nodiscard]] double length() const { return metric_length; }

  [[nodiscard]] Vector<Dimension> at(double distance) const {
    if (distance >= metric_length) return to;
    return from + std::max(distance, 0.0) / metric_length * (to - from);
  }

  [[nodiscard]] Glide part(double first, double last) const {
    return {at(first), at(last), std::max(std::min(last, metric_length) - std::max(first, 0.0), 0.0)};
  }
};

/// For `LpSpace`.
struct LpOptions {
  double p = 2;                   ///< At least 1. Infinity takes the greatest coordinate.
  std::vector<double> weights{};  ///< What each coordinate is multiplied by. The default is 1.
  std::vector<int> angles{};      ///< The coordinates that wrap round in a whole turn, whatever the bounds say of them.
};

/// Coordinates under a weighted Lp metric, some of which may be angles that wrap.
template <int Dimension>
class LpSpace {
 public:
  using State = Vector<Dimension>;
  using Motion = Glide<Dimension>;
  static constexpr bool is_symmetric = true;

  /// @throws InputError if the bounds or an option are out of range.
  explicit LpSpace(Box<Dimension> bounds, LpOptions options = {})
      : box_{with_turns(std::move(bounds), options.angles)},
        p_{options.p},
        weights_{State::Ones(box_.bounds().min.size())},
        angles_{std::move(options.angles)} {
    if (!(p_ >= 1)) detail::refuse("p", "at least 1", p_);
    if (!options.weights.empty()) detail::require_size(options.weights.size(), dimension(), "weights");
    for (int i = 0; const double weight : options.weights) weights_[i++] = detail::require_positive(weight, "a weight");
    std::sort(angles_.begin(), angles_.end());
    angles_.erase(std::unique(angles_.begin(), angles_.end()), angles_.end());
  }

  [[nodiscard]] const Box<Dimension>& bounds() const { return box_.bounds(); }
  [[nodiscard]] std::size_t dimension() const { return box_.dimension(); }
  [[nodiscard]] State from_unit_cube(std::span<const double> unit) const { return box_.from_unit_cube(unit); }
  void validate(const State& state, std::string_view name) const { box_.validate(state, name); }

  /// The coordinates that wrap.
  [[nodiscard]] const std::vector<int>& angles() const { return angles_; }

  [[nodiscard]] Motion connect(const State& from, State to) const {
    for (const int i : angles_) to[i] -= two_pi * std::round((to[i] - from[i]) / two_pi);
    const double length = norm(to - from);
    return {from, std::move(to), length};
  }

  [[nodiscard]] double distance(const State& from, const State& to) const {
    return angles_.empty() ? norm(to - from) : connect(from, to).length();
  }

  /// An angle lies on a circle, whose chords are shorter than its arcs.
  [[nodiscard]] Eigen::VectorXd embed(const State& state) const {
    Eigen::VectorXd point{state.size() + std::ssize(angles_)};
    point.head(state.size()) = state.cwiseProduct(weights_);
    for (Eigen::Index extra = state.size(); const int i : angles_) {
      point[i] = weights_[i] * std::cos(state[i]);
      point[extra++] = weights_[i] * std::sin(state[i]);
    }
    if (p_ > 2) point *= std::pow(static_cast<double>(state.size()), 1 / p_ - 0.5);
    return point;
  }

 private:
  [[nodiscard]] static Box<Dimension> with_turns(Box<Dimension> bounds, const std::vector<int>& angles) {
    for (const int i : angles) {
      if (i < 0 || i >= std::min(bounds.min.size(), bounds.max.size()))
        detail::refuse("an entry of angles", "a coordinate", i);
      bounds.min[i] = -(bounds.max[i] = pi);
    }
    return bounds;
  }

  [[nodiscard]] double norm(const auto& difference) const {
    const auto weighted = difference.cwiseProduct(weights_);
    if (p_ == 2) return weighted.norm();
    const double greatest = weighted.cwiseAbs().maxCoeff();
    return p_ == infinity || greatest == 0
               ? greatest
               : greatest * std::pow((weighted.array().abs() / greatest).pow(p_).sum(), 1 / p_);
  }

  EuclideanSpace<Dimension> box_;
  double p_;
  State weights_;
  std::vector<int> angles_;
};

/// The joints of an arm. `Arm::space` gives one.
using JointSpace = LpSpace<Eigen::Dynamic>;

}  // namespace kinopath
