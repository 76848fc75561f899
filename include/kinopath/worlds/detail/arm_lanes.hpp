#pragma once

// An arm at several states of a line in joint space, one in each lane, and its clearances there.

#include <array>
#include <cstddef>
#include <utility>
#include <vector>

#include <kinopath/core/detail/lane_math.hpp>
#include <kinopath/worlds/detail/arm_tables.hpp>

namespace kinopath::detail {

/// What could touch: a cluster and a solid, or the two clusters of a contact.
struct Threat {
  static constexpr std::size_t itself = ~std::size_t{0};
  std::size_t row;  ///< Of the arm's levers, which for a cluster is its own number.
  std::size_t solid = itself;
};

/// A body's joint value along a line: `start` plus `change` times the share of the way.
struct JointTravel {
  double start;
  double change;
};

/// A point of a frame, as seen from outside it. One of the two is in lanes, and the other is plain numbers.
template <class Real, class A, class B>
KINOPATH_INLINE Spatial<Real> transformed(const SpatialFrame<A>& frame, const Spatial<B>& v) {
  const auto& [x, y, z] = frame.axes;
  return {frame.origin[0] + x[0] * v[0] + y[0] * v[1] + z[0] * v[2],
          frame.origin[1] + x[1] * v[0] + y[1] * v[1] + z[1] * v[2],
          frame.origin[2] + x[2] * v[0] + y[2] * v[1] + z[2] * v[2]};
}

template <class Real, class Number>
KINOPATH_INLINE Spatial<Real> turned(const SpatialFrame<Real>& frame, const Spatial<Number>& v) {
  const auto& [x, y, z] = frame.axes;
  return {x[0] * v[0] + y[0] * v[1] + z[0] * v[2], x[1] * v[0] + y[1] * v[1] + z[1] * v[2],
          x[2] * v[0] + y[2] * v[1] + z[2] * v[2]};
}

template <class Real>
KINOPATH_INLINE Real squared_distance(const Spatial<Real>& a, const Spatial<Real>& b) {
  return (a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1]) + (a[2] - b[2]) * (a[2] - b[2]);
}

/// How far `x` lies outside the range from `-half` to `half`, with its sign.
template <class Real>
KINOPATH_INLINE Real beyond(const Real& x, const Real& half) {
  return x - max(min(x, half), -half);
}

/// To the shape without its rounding.
template <class Real>
KINOPATH_INLINE Real squared_distance(const Spatial<Real>& point,
                                      const typename ArmTables<typename Real::Number>::Shape& shape) {
  const auto [x, y, z] = transformed<Real>(shape.to_local, point);
  const Real along = beyond<Real>(z, shape.half_size[2]);
  const Real across = beyond<Real>(shape.is_cylinder ? sqrt(x * x + y * y) : x, shape.half_size[0]);
  const Real aside = shape.is_cylinder ? Real{0} : beyond<Real>(y, shape.half_size[1]);
  return along * along + across * across + aside * aside;
}

/// `ArmSetting::rounding_error` counts the operations here, so the two must change together.
template <class Real>
class ArmLanes {
 public:
  using Tables = ArmTables<typename Real::Number>;

  /// Takes up an arm, which must outlive the calls that follow.
  void bind(const Linkage& arm, const ArmBounds& bounds, const Tables& tables) {
    arm_ = &arm;
    bounds_ = &bounds;
    tables_ = &tables;
    frames_.resize(tables.origins.size());
    turns_.resize(frames_.size());
    centres_.resize(tables.spheres.size());
    hulls_.resize(tables.hulls.size());
    is_placed_.resize(tables.hulls.size());
  }

  KINOPATH_INLINE void place(const std::vector<JointTravel>& travels, const Real& share) {
    // Apart from the chain of frames, where each would keep the rest waiting.
    for (std::size_t i = 1; i < frames_.size(); ++i)
      turns_[i] = {direction_of(travels[i].start + share * travels[i].change)};
    frames_[0].axes = {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    frames_[0].origin = {0, 0, 0};
    for (std::size_t i = 1; i < frames_.size(); ++i) {
      const Linkage::Body& body = arm_->bodies[i];
      const auto& mount = tables_->origins[i];
      const SpatialFrame<Real>& parent = frames_[body.parent];
      const auto [c, s] = body.is_prismatic ? Planar<Real>{1, 0} : Planar<Real>{turns_[i].x, turns_[i].y};
      const Spatial<Real> x = turned(parent, mount.axes[0]);
      const Spatial<Real> y = turned(parent, mount.axes[1]);
      const Spatial<Real> z = turned(parent, mount.axes[2]);
      const Spatial<Real> at = transformed<Real>(parent, mount.origin);
      const Real slide = body.is_prismatic ? travels[i].start + share * travels[i].change : Real{0};
      SpatialFrame<Real>& frame = frames_[i];
      frame.axes[0] = {c * x[0] + s * y[0], c * x[1] + s * y[1], c * x[2] + s * y[2]};
      frame.axes[1] = {c * y[0] - s * x[0], c * y[1] - s * x[1], c * y[2] - s * x[2]};
      frame.axes[2] = {z[0], z[1], z[2]};
      frame.origin = {at[0] + slide * z[0], at[1] + slide * z[1], at[2] + slide * z[2]};
    }
    for (std::size_t i = 0; i < hulls_.size(); ++i) {
      is_placed_[i] = 0;
      hulls_[i] = {transformed<Real>(frames_[bounds_->clusters[i].body], tables_->hulls[i].centre)};
    }
  }

  /// Whether in any lane a threat has less clearance than is needed, which is then in `clearance`. Hulls rule most out.
  KINOPATH_INLINE bool is_near(const Threat& threat, const Real& needed, Real& clearance) {
    const auto& spheres = tables_->spheres;
    clearance = infinity;
    if (threat.solid != Threat::itself) {
      const auto& shape = tables_->shapes[threat.solid];
      const Real reach = needed + (tables_->hulls[threat.row].radius + shape.rounding);
      if (!any_less(squared_distance<Real>(hulls_[threat.row], shape), reach * reach)) return false;
      place_spheres(threat.row);
      for (const std::size_t i : bounds_->clusters[threat.row].spheres)
        clearance = min(clearance, sqrt(squared_distance<Real>(centres_[i], shape)) - spheres[i].radius);
      clearance = clearance - shape.rounding;
    } else {
      const auto& [first, second, pairs] = bounds_->contacts[threat.row - hulls_.size()];
      const Real reach = needed + (tables_->hulls[first].radius + tables_->hulls[second].radius);
      if (!any_less(squared_distance<Real>(hulls_[first], hulls_[second]), reach * reach)) return false;
      place_spheres(first);
      place_spheres(second);
      for (const auto& [a, b] : pairs) {
        clearance = min(clearance, sqrt(squared_distance<Real>(centres_[a], centres_[b])) -
                                       (spheres[a].radius + spheres[b].radius));
      }
    }
    return any_less(clearance, needed);
  }

 private:
  /// Outside the code for its instruction set, a compiler gives a wide vector too little alignment.
  template <class Value>
  struct alignas(64) Aligned : Value {};

  KINOPATH_INLINE void place_spheres(std::size_t index) {
    if (std::exchange(is_placed_[index], 1) != 0) return;
    const auto& cluster = bounds_->clusters[index];
    for (const std::size_t i : cluster.spheres)
      centres_[i] = {transformed<Real>(frames_[cluster.body], tables_->spheres[i].centre)};
  }

  const Linkage* arm_ = nullptr;
  const ArmBounds* bounds_ = nullptr;
  const Tables* tables_ = nullptr;
  std::vector<Aligned<Planar<Real>>> turns_;
  std::vector<Aligned<SpatialFrame<Real>>> frames_;
  std::vector<Aligned<Spatial<Real>>> hulls_;
  std::vector<Aligned<Spatial<Real>>> centres_;
  std::vector<int> is_placed_;  // For each cluster: whether its centres are.
};

}  // namespace kinopath::detail
