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

template <class = void>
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

  [[nodiscard]] const std::vector<JointPhase>& phases() const { return phases_; }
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
    bool ends_at_rest = false;
    double ceiling = infinity;  // On x, all along it.
    std::vector<Band> bands{};
  };

  void add_cells(const JointCurve& curve, std::size_t number, const Eigen::VectorXd& max_speeds,
                 const Eigen::VectorXd& max_accelerations) {
    // With so many, the speed limits of a cell's two ends differ by a percent or two.
    constexpr double cells_for_a_unit_turn = 48;
    constexpr double fewest_cells = 8;
    const double turn = curve.bend.norm() * curve.length;
    const int count = turn == 0 ? 1 : static_cast<int>(std::max(cells_for_a_unit_turn * turn, fewest_cells));
    const double length = curve.length / count;
    for (int i = 0; i < count; ++i) {
      Cell cell{number, i * length, length, turn == 0};
      cell.bands.reserve(2 * static_cast<std::size_t>(curve.bend.size()));
      for (Eigen::Index joint = 0; joint < curve.bend.size(); ++joint) {
        const double bend = curve.bend[joint];
        const double first = curve.tangent[joint] + cell.offset * bend;
        const double last = first + length * bend;
        const double top_speed = max_speeds[joint] / std::max(std::abs(first), std::abs(last));
        cell.ceiling = std::min(cell.ceiling, top_speed * top_speed);
        limit_acceleration(cell, first, bend, max_accelerations[joint]);
        limit_acceleration(cell, last + 2 * length * bend, bend,
                           max_accelerations[joint]);  // There x is 2 u length more.
      }
      cells_.push_back(std::move(cell));
    }
    cells_.back().ends_at_rest = curve.ends_at_rest;
  }

  /// Keeps `inertia * u + bend * x` within `limit`.
  static void limit_acceleration(Cell& cell, double inertia, double bend, double limit) {
    constexpr double rounding = 1e-9;
    // Near where a joint turns round, u has little say, and a greater x at one end would force a lesser one at the
    // other. The greedy pass would then jitter. So x is held to what the joint allows with no help from u.
    const double threshold = 2 * cell.length * std::abs(bend);
    if (std::abs(inertia) <= threshold && bend != 0) cell.ceiling = std::min(cell.ceiling, limit / std::abs(bend));
    if (std::abs(inertia) > rounding * threshold) cell.bands.push_back({-bend / inertia, limit / std::abs(inertia)});
  }

  [[nodiscard]] static double greatest_acceleration(const Cell& cell, double x) {
    double u = infinity;
    for (const auto& [slope, slack] : cell.bands) u = std::min(u, slope * x + slack);
    return u;
  }

  /// The greatest x at a cell's start for which some u lies in every band, and leads to an x from 0 to `next`.
  [[nodiscard]] static double greatest_entry(const Cell& cell, double next) {
    double x = cell.ceiling;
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
      greatest[i + 1] = cell.ends_at_rest ? 0 : std::min(greatest[i + 1], cell.ceiling);
      greatest[i] = greatest_entry(cell, greatest[i + 1]);
    }
    return greatest;
  }

  /// Speeds up, holds the top speed, and slows down. Any of the three may take no time.
  void add_trapezoid(const Cell& cell, double entry, double exit) {
    const double u = greatest_acceleration(cell, 0);
    const double top = std::max({std::min(u * cell.length + (entry + exit) / 2, cell.ceiling), entry, exit});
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
  std::vector<JointPhase> phases_;
  double duration_ = 0;
};

}  // namespace kinopath::detail
