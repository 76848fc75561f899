#pragma once

// The proof that an arm is free along a line in joint space. Each lane takes one state of the line, and finds how far
// along it that state's clearances surely last, from bounds on how fast each sphere can move. What they do not cover
// is tried next, the widest gaps first, so a collision is found as soon as by sampling.

#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

#include <kinopath/core/detail/lane_math.hpp>
#include <kinopath/worlds/arm.hpp>
#include <kinopath/worlds/obstacle.hpp>

namespace kinopath::detail {

/// A state with less clearance than this, in metres, may count as blocked. It bounds the work of a proof.
inline constexpr double arm_margin = 1e-5;

template <class Real>
using Spatial = std::array<Real, 3>;

template <class Real>
struct FrameLanes {
  std::array<Spatial<Real>, 3> axes;
  Spatial<Real> origin;

  [[nodiscard]] KINOPATH_INLINE Real turned(std::size_t row, const double* v) const {
    return axes[0][row] * v[0] + axes[1][row] * v[1] + axes[2][row] * v[2];
  }
  [[nodiscard]] KINOPATH_INLINE Spatial<Real> turned(const double* v) const {
    return {turned(0, v), turned(1, v), turned(2, v)};
  }
  [[nodiscard]] KINOPATH_INLINE Spatial<Real> placed(const Vector<3>& point) const {
    return {origin[0] + turned(0, point.data()), origin[1] + turned(1, point.data()),
            origin[2] + turned(2, point.data())};
  }
};

template <class Real>
KINOPATH_INLINE Real squared_distance(const Spatial<Real>& a, const Spatial<Real>& b) {
  return (a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1]) + (a[2] - b[2]) * (a[2] - b[2]);
}

/// To the obstacle without its rounding.
template <class Real>
KINOPATH_INLINE Real squared_distance(const Spatial<Real>& point, const Obstacle& obstacle) {
  const auto& [shift, turn] = obstacle.to_local();
  const Real x = point[0] * turn(0, 0) + (point[1] * turn(0, 1) + (point[2] * turn(0, 2) + shift[0]));
  const Real y = point[0] * turn(1, 0) + (point[1] * turn(1, 1) + (point[2] * turn(1, 2) + shift[1]));
  const Real z = point[0] * turn(2, 0) + (point[1] * turn(2, 1) + (point[2] * turn(2, 2) + shift[2]));
  const Vector<3>& half = obstacle.half_size();
  const Real along = max(abs(z) - half[2], 0);
  const Real across = max((obstacle.is_cylinder() ? sqrt(x * x + y * y) : abs(x)) - half[0], 0);
  const Real aside = obstacle.is_cylinder() ? Real{0} : max(abs(y) - half[1], 0);
  return along * along + across * across + aside * aside;
}

/// What could touch: a cluster and an obstacle, or the two clusters of a contact.
struct Threat {
  static constexpr std::size_t itself = ~std::size_t{0};
  std::size_t row;  ///< Of the arm's levers, which for a cluster is its own number.
  std::size_t obstacle = itself;
};

struct ArmSweep {
  const Arm* arm;
  const Scene* scene;
  const std::vector<Threat>* threats;
  const Eigen::VectorXd* from;
  const Eigen::VectorXd* to;

  template <class Real>
  [[nodiscard]] KINOPATH_INLINE bool run() const {
    constexpr std::size_t width = Real::width;
    thread_local Scratch<Real> kept;  // It holds nothing from one call to the next but its memory.
    Scratch<Real>& scratch = kept;
    scratch.prepare(*this);
    std::vector<Gap>& gaps = scratch.gaps;
    gaps.assign({{0, 1}});
    for (std::size_t next = 0; next < gaps.size();) {
      const bool is_first = next == 0;
      // With lanes to spare, each gap is cut into several.
      const std::size_t taken = std::min(width, gaps.size() - next);
      std::array<double, width> middles{};
      std::array<double, width> halves{};
      for (std::size_t i = 0, lane = 0; i < taken; ++i) {
        const std::size_t parts = (width + i) / taken;
        const auto [first, last] = gaps[next++];
        for (std::size_t part = 0; part < parts; ++part, ++lane) {
          halves[lane] = (last - first) / static_cast<double>(2 * parts);
          middles[lane] = first + static_cast<double>(2 * part + 1) * halves[lane];
        }
      }
      Real cover = Real::load(halves.data());
      place(scratch, Real::load(middles.data()));
      // The first batch spans the whole line, so a threat that it keeps off everywhere needs no second look.
      if (is_first) scratch.near.clear();
      for (const Threat& threat : is_first ? *threats : scratch.near) {
        const double speed = scratch.speeds[static_cast<Eigen::Index>(threat.row)];
        const Real needed = (is_first ? Real::load(halves.data()) : cover) * speed + arm_margin;
        Real clearance;
        if (!is_near(scratch, threat, needed, clearance)) continue;
        if (clearance.least() <= arm_margin) return false;
        cover = min(cover, (clearance - arm_margin / 2) * (1 / speed));
        if (is_first) scratch.near.push_back(threat);
      }
      for (std::size_t lane = 0; lane < width; ++lane) {
        if (cover[lane] >= halves[lane]) continue;
        gaps.push_back({middles[lane] + cover[lane], middles[lane] + halves[lane]});
        gaps.push_back({middles[lane] - halves[lane], middles[lane] - cover[lane]});
      }
    }
    return true;
  }

 private:
  struct Gap {
    double first;
    double last;
  };

  /// Aligned by hand: outside the code for its instruction set, a compiler gives a wide vector too little.
  template <class Real>
  struct Scratch {
    struct alignas(64) Frame : FrameLanes<Real> {};
    struct alignas(64) Place : Spatial<Real> {};

    std::vector<Frame> frames;
    std::vector<Place> hulls;
    std::vector<Place> centres;
    std::vector<char> is_placed;  // For each cluster: whether its centres are.
    Eigen::VectorXd change;
    Eigen::VectorXd magnitudes;
    Eigen::VectorXd speeds;
    std::vector<Gap> gaps;
    std::vector<Threat> near;

    void prepare(const ArmSweep& sweep) {
      frames.resize(sweep.arm->linkage().bodies.size());
      centres.resize(sweep.arm->linkage().spheres.size());
      hulls.resize(sweep.arm->bounds().clusters.size());
      is_placed.resize(hulls.size());
      change = *sweep.to - *sweep.from;
      magnitudes = change.cwiseAbs();
      speeds.noalias() = sweep.arm->bounds().levers * magnitudes;
      speeds.array() += 1e-300;
    }
  };

  template <class Real>
  KINOPATH_INLINE void place(Scratch<Real>& scratch, const Real& share) const {
    const auto& bodies = arm->linkage().bodies;
    scratch.frames[0].axes = {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    scratch.frames[0].origin = {0, 0, 0};
    for (std::size_t i = 1; i < bodies.size(); ++i) {
      const Linkage::Body& body = bodies[i];
      const FrameLanes<Real>& parent = scratch.frames[body.parent];
      FrameLanes<Real>& frame = scratch.frames[i];
      const Real value = (body.multiplier * (*from)[body.variable] + body.offset) +
                         share * (body.multiplier * scratch.change[body.variable]);
      const Planar<Real> turn = body.is_prismatic ? Planar<Real>{1, 0} : direction_of(value);
      const Spatial<Real> x = parent.turned(&body.origin.rotation(0, 0));
      const Spatial<Real> y = parent.turned(&body.origin.rotation(0, 1));
      frame.axes[2] = parent.turned(&body.origin.rotation(0, 2));
      frame.origin = parent.placed(body.origin.translation);
      for (std::size_t row = 0; row < 3; ++row) {
        frame.axes[0][row] = turn.x * x[row] + turn.y * y[row];
        frame.axes[1][row] = turn.x * y[row] - turn.y * x[row];
        if (body.is_prismatic) frame.origin[row] = frame.origin[row] + value * frame.axes[2][row];
      }
    }
    for (std::size_t i = 0; const auto& cluster : arm->bounds().clusters) {
      scratch.is_placed[i] = 0;
      static_cast<Spatial<Real>&>(scratch.hulls[i++]) = scratch.frames[cluster.body].placed(cluster.hull.centre);
    }
  }

  template <class Real>
  KINOPATH_INLINE void place_spheres(Scratch<Real>& scratch, std::size_t index) const {
    if (std::exchange(scratch.is_placed[index], 1) != 0) return;
    const auto& cluster = arm->bounds().clusters[index];
    for (const std::size_t i : cluster.spheres) {
      static_cast<Spatial<Real>&>(scratch.centres[i]) =
          scratch.frames[cluster.body].placed(arm->linkage().spheres[i].centre);
    }
  }

  /// Whether in any lane a threat has less clearance than is needed, which is then in `clearance`. Hulls rule most out.
  template <class Real>
  KINOPATH_INLINE bool is_near(Scratch<Real>& scratch, const Threat& threat, const Real& needed,
                               Real& clearance) const {
    const auto& clusters = arm->bounds().clusters;
    const auto& spheres = arm->linkage().spheres;
    clearance = infinity;
    if (threat.obstacle != Threat::itself) {
      const Obstacle& obstacle = (*scene)[threat.obstacle];
      const Real reach = needed + (clusters[threat.row].hull.radius + obstacle.rounding());
      if ((squared_distance<Real>(scratch.hulls[threat.row], obstacle) - reach * reach).least() >= 0) return false;
      place_spheres(scratch, threat.row);
      for (const std::size_t i : clusters[threat.row].spheres) {
        clearance = min(clearance, sqrt(squared_distance<Real>(scratch.centres[i], obstacle)) -
                                       (spheres[i].radius + obstacle.rounding()));
      }
    } else {
      const auto& [first, second, pairs] = arm->bounds().contacts[threat.row - clusters.size()];
      const Real reach = needed + (clusters[first].hull.radius + clusters[second].hull.radius);
      if ((squared_distance<Real>(scratch.hulls[first], scratch.hulls[second]) - reach * reach).least() >= 0)
        return false;
      place_spheres(scratch, first);
      place_spheres(scratch, second);
      for (const auto& [a, b] : pairs) {
        clearance = min(clearance, sqrt(squared_distance<Real>(scratch.centres[a], scratch.centres[b])) -
                                       (spheres[a].radius + spheres[b].radius));
      }
    }
    return (clearance - needed).least() < 0;
  }
};

}  // namespace kinopath::detail
