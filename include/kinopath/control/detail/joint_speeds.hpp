#pragma once

// Time-optimal path parameterisation by reachability analysis (TOPP-RA; Pham and Pham, 2018). The way is cut into
// cells, along each of which its parameter s has a constant acceleration u. With x for the square of its speed, a
// backward pass finds the greatest x at each cell's start from which the arm can still stop, and a forward pass takes
// the greatest u that stays below those.
//
// The paper keeps the limits at grid points only. Along a parabola a joint's acceleration, q' u + q'' x, is linear in
// s, so limits that hold at both ends of a cell hold all along it. A straight leg is one cell, with a trapezoidal
// profile.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include <kinopath/control/detail/blends.hpp>

namespace kinopath::detail {

/// A time during which the parameter of one curve has a constant acceleration.
struct JointPhase {
  double begin;  ///< In seconds.
  std::size_t curve;
  double offset;  ///< The parameter, at the beginning.
  double speed;
  double acceleration;
};

template <class Phase = JointPhase>
class JointSchedule {
 public:
  JointSchedule(const std::vector<JointCurve>& curves, const Eigen::VectorXd& max_speeds,
                const Eigen::VectorXd& max_accelerations) {
    for (std::size_t i = 0; i < curves.size(); ++i) add_cells(curves[i], i, max_speeds, max_accelerations);
    const std::vector<double> controllable = backward_pass();
    double x = 0;
    for (std::size_t i = 0; i < cells_.size(); ++i) {
      const Cell& cell = cells_[i];
      const double next = std::clamp(x + 2 * cell.length * greatest_acceleration(cell, x), 0.0, controllable[i + 1]);
      if (cell.is_straight) {
        add_trapezoid(cell, x, next);
      } else {
        add_phase(cell, 0, cell.length, x, next);
      }
      x = next;
    }
  }

  [[nodiscard]] const std::vector<Phase>& phases() const { return phases_; }
  [[nodiscard]] double duration() const { return duration_; }

 private:
  /// One joint's limit on acceleration at one end of a cell: u is within `slack` of `slope` times the x at the start.
  struct Band {
    double slope;
    double slack;
  };

  struct Cell {
    std::size_t curve;
    double offset;
    double length;
    bool is_straight;
    double entry_ceiling = infinity;  // On x.
    double exit_ceiling = infinity;
    std::vector<Band> bands{};

    void lower_ceilings(double entry, double exit) {
      entry_ceiling = std::min(entry_ceiling, entry);
      exit_ceiling = std::min(exit_ceiling, exit);
    }
  };

  /// Where a curve's cells begin and end. At the ends of a blend they are ever shorter, because the arm may be at rest
  /// there, and then soon at full speed.
  [[nodiscard]] static std::vector<double> cuts_of(const JointCurve& curve) {
    constexpr double cells_for_a_unit_turn = 16;  // With twice as many, a motion is under a percent quicker.
    constexpr double fewest_cells = 6;
    constexpr int halvings = 6;
    const double turn = curve.bend.norm() * curve.length;
    if (turn == 0) return {0, curve.length};
    const int count = static_cast<int>(std::max(cells_for_a_unit_turn * turn, fewest_cells));
    const double step = curve.length / count;
    std::vector<double> cuts{0};
    for (int i = halvings; i > 0; --i) cuts.push_back(std::ldexp(step, -i));
    for (int i = 1; i < count; ++i) cuts.push_back(i * step);
    for (int i = 1; i <= halvings; ++i) cuts.push_back(curve.length - std::ldexp(step, -i));
    cuts.push_back(curve.length);
    return cuts;
  }

  void add_cells(const JointCurve& curve, std::size_t number, const Eigen::VectorXd& max_speeds,
                 const Eigen::VectorXd& max_accelerations) {
    const std::vector<double> cuts = cuts_of(curve);
    for (std::size_t i = 1; i < cuts.size(); ++i) {
      Cell cell{number, cuts[i - 1], cuts[i] - cuts[i - 1], cuts.size() == 2};
      cell.bands.reserve(2 * static_cast<std::size_t>(curve.bend.size()));
      for (Eigen::Index joint = 0; joint < curve.bend.size(); ++joint) {
        const double bend = curve.bend[joint];
        const double first = curve.tangent[joint] + cell.offset * bend;
        const double last = first + cell.length * bend;
        limit_speed(cell, first, last, max_speeds[joint]);
        limit_acceleration(cell, first, bend, max_accelerations[joint]);
        limit_acceleration(cell, last + 2 * cell.length * bend, bend,
                           max_accelerations[joint]);  // x has gained 2 u length.
      }
      cells_.push_back(std::move(cell));
    }
    if (curve.ends_at_rest) cells_.back().exit_ceiling = 0;
  }

  /// Keeps x within (limit / q')^2, where q' goes from `first` to `last`. That bound is convex in s and x is linear, so
  /// it is enough to keep under the bound's tangent at the cell's middle, or under its least value.
  static void limit_speed(Cell& cell, double first, double last, double limit) {
    constexpr double steepest_tangent = 0.5;
    const auto bound_at = [limit](double rate) { return (limit / rate) * (limit / rate); };
    const double middle = (first + last) / 2;
    if (std::abs(last - first) < steepest_tangent * std::abs(middle)) {
      const double tilt = (last - first) / middle;
      cell.lower_ceilings(bound_at(middle) * (1 + tilt), bound_at(middle) * (1 - tilt));
    } else {
      const double least = bound_at(std::max(std::abs(first), std::abs(last)));
      cell.lower_ceilings(least, least);
    }
  }

  /// Keeps `inertia * u + bend * x` within `limit`.
  static void limit_acceleration(Cell& cell, double inertia, double bend, double limit) {
    constexpr double rounding = 1e-9;
    // Near where a joint turns round, u has little say, and a greater x at one end would force a lesser one at the
    // other. The greedy pass would then jitter. So x is held to what the joint allows with no help from u.
    const double threshold = 2 * cell.length * std::abs(bend);
    if (std::abs(inertia) <= threshold && bend != 0)
      cell.lower_ceilings(limit / std::abs(bend), limit / std::abs(bend));
    if (std::abs(inertia) > rounding * threshold) cell.bands.push_back({-bend / inertia, limit / std::abs(inertia)});
  }

  [[nodiscard]] static double greatest_acceleration(const Cell& cell, double x) {
    double u = infinity;
    for (const auto& [slope, slack] : cell.bands) u = std::min(u, slope * x + slack);
    return u;
  }

  /// The greatest x at a cell's start for which some u lies in every band, and leads to an x from 0 to `next`.
  [[nodiscard]] static double greatest_entry(const Cell& cell, double next) {
    double x = cell.entry_ceiling;
    const auto keep = [&x](double factor, double bound) {  // factor * x <= bound
      if (factor > 0) x = std::min(x, bound / factor);
    };
    for (const Band& band : cell.bands) {
      const double gain = 1 + 2 * cell.length * band.slope;
      keep(gain, next + 2 * cell.length * band.slack);
      keep(-gain, 2 * cell.length * band.slack);
      for (const Band& other : cell.bands) keep(band.slope - other.slope, band.slack + other.slack);
    }
    return x;
  }

  /// For the start of each cell and for the end of the last, the greatest x from which every later limit can be kept.
  [[nodiscard]] std::vector<double> backward_pass() const {
    std::vector<double> greatest(cells_.size() + 1, 0.0);
    for (std::size_t i = cells_.size(); i-- > 0;) {
      const Cell& cell = cells_[i];
      greatest[i + 1] = std::min(greatest[i + 1], cell.exit_ceiling);
      greatest[i] = greatest_entry(cell, greatest[i + 1]);
    }
    return greatest;
  }

  /// Speeds up, holds the top speed, and slows down. Any of the three may take no time.
  void add_trapezoid(const Cell& cell, double entry, double exit) {
    const double u = greatest_acceleration(cell, 0);
    const double top = std::max({std::min(u * cell.length + (entry + exit) / 2, cell.entry_ceiling), entry, exit});
    const double rising = (top - entry) / (2 * u);
    const double falling = (top - exit) / (2 * u);
    add_phase(cell, 0, rising, entry, top);
    add_phase(cell, rising, cell.length - rising - falling, top, top);
    add_phase(cell, cell.length - falling, falling, top, exit);
  }

  void add_phase(const Cell& cell, double offset, double length, double entry, double exit) {
    if (length <= 0) return;
    phases_.push_back({duration_, cell.curve, cell.offset + offset, std::sqrt(entry), (exit - entry) / (2 * length)});
    duration_ =
        require_finite(duration_ + 2 * length / (std::sqrt(entry) + std::sqrt(exit)), "the trajectory's duration");
  }

  std::vector<Cell> cells_;
  std::vector<Phase> phases_;
  double duration_ = 0;
};

}  // namespace kinopath::detail
