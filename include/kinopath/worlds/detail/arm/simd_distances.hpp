#pragma once

// Vectors of space in SIMD lanes, and their distances from obstacles.

#include <algorithm>
#include <cstddef>

#include <kinopath/core/detail/lane_math.hpp>
#include <kinopath/worlds/detail/arm/tables.hpp>

namespace kinopath::detail {

template <class Real>
using SolidFor = ArmTables<typename Real::Number>::Solid;

template <class Real>
KINOPATH_INLINE Real dot(const Spatial<Real>& a, const Spatial<Real>& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

template <class Real>
KINOPATH_INLINE Spatial<Real> difference(const Spatial<Real>& a, const Spatial<Real>& b) {
  return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
}

template <class Real>
KINOPATH_INLINE Real squared_distance(const Spatial<Real>& a, const Spatial<Real>& b) {
  const Spatial<Real> way = difference(a, b);
  return dot(way, way);
}

template <class Real>
KINOPATH_INLINE Spatial<Real> velocity_at(const SpatialTwist<Spatial<Real>>& twist, const Spatial<Real>& p) {
  const auto& [v, w] = twist;
  return {v[0] + w[1] * p[2] - w[2] * p[1], v[1] + w[2] * p[0] - w[0] * p[2], v[2] + w[0] * p[1] - w[1] * p[0]};
}

/// A point of a frame, as seen from outside it. One of the two is in lanes, and the other is plain numbers.
template <class Real, class A, class B>
KINOPATH_INLINE Spatial<Real> transformed(const SpatialFrame<A>& frame, const Spatial<B>& v) {
  const auto& [x, y, z] = frame.axes;
  return {frame.origin[0] + x[0] * v[0] + y[0] * v[1] + z[0] * v[2],
          frame.origin[1] + x[1] * v[0] + y[1] * v[1] + z[1] * v[2],
          frame.origin[2] + x[2] * v[0] + y[2] * v[1] + z[2] * v[2]};
}

/// The same for a direction.
template <class Real, class A, class B>
KINOPATH_INLINE Spatial<Real> rotated(const SpatialFrame<A>& frame, const Spatial<B>& v) {
  const auto& [x, y, z] = frame.axes;
  return {x[0] * v[0] + y[0] * v[1] + z[0] * v[2], x[1] * v[0] + y[1] * v[1] + z[1] * v[2],
          x[2] * v[0] + y[2] * v[1] + z[2] * v[2]};
}

/// How far `x` lies outside the range from `-half` to `half`, with its sign.
template <class Real>
KINOPATH_INLINE Real beyond(const Real& x, const Real& half) {
  return x - max(min(x, half), -half);
}

/// To the solid without its rounding. It is 0 inside.
template <class Real>
KINOPATH_INLINE Real squared_distance(const Spatial<Real>& point, const SolidFor<Real>& solid) {
  const auto [x, y, z] = transformed<Real>(solid.to_local, point);
  const Real along = beyond<Real>(z, solid.half_size[2]);
  const Real across = beyond<Real>(solid.is_cylinder ? sqrt(x * x + y * y) : x, solid.half_size[0]);
  const Real aside = solid.is_cylinder ? Real{0} : beyond<Real>(y, solid.half_size[1]);
  return along * along + across * across + aside * aside;
}

/// The shortest way from the solid, without its rounding, to a point. It is in the solid's own frame.
template <class Real>
KINOPATH_INLINE Spatial<Real> way_from(const SolidFor<Real>& solid, const Spatial<Real>& point) {
  constexpr double least_length = 1e-15;  // In metres. It keeps a point on a cylinder's axis from a division by 0.
  const auto [x, y, z] = transformed<Real>(solid.to_local, point);
  const Real along = beyond<Real>(z, solid.half_size[2]);
  if (!solid.is_cylinder) return {beyond<Real>(x, solid.half_size[0]), beyond<Real>(y, solid.half_size[1]), along};
  const Real from_axis = max(sqrt(x * x + y * y), least_length);
  const Real share = max(from_axis - solid.half_size[0], 0) / from_axis;
  return {share * x, share * y, along};
}

/// With a sign.
template <class Real>
KINOPATH_INLINE Real distance_from_slab(const Spatial<Real>& point, const Slab& slab) {
  const Real height = point[0] * slab.normal.x() + point[1] * slab.normal.y() + point[2] * slab.normal.z();
  return height - max(min(height, slab.top), slab.bottom);
}

/// A lower bound on the clearance of a ball from the surface of a mesh or a cloud, by the boxes of its tree. All lanes
/// walk the tree together. A box is opened only if it is large, and in some lane nearer than its own size. A large
/// triangle is also bounded by its plane.
template <class Real>
KINOPATH_INLINE Real clearance_from_boxes(const Spatial<Real>& centre, double radius, const SolidFor<Real>& solid,
                                          const Real& needed) {
  constexpr double least_side = 0.005;  // In metres. The narrow phase is quicker with smaller boxes.
  const auto& nodes = solid.tree->nodes();
  const Spatial<Real> local = transformed<Real>(solid.to_local, centre);
  const double rounding = radius + solid.rounding;
  const double small_side = std::max(least_side, radius / 2);
  const Real reach = needed + rounding;
  Real least = infinity;
  for (std::size_t i = 0; i < nodes.size();) {
    const Box<3>& box = nodes[i].box;
    const Real x = local[0] - max(min(local[0], box.max.x()), box.min.x());
    const Real y = local[1] - max(min(local[1], box.max.y()), box.min.y());
    const Real z = local[2] - max(min(local[2], box.max.z()), box.min.z());
    const Real square = x * x + y * y + z * z;
    const double side = std::max({box.max.x() - box.min.x(), box.max.y() - box.min.y(), box.max.z() - box.min.z()});
    const Real near = min(reach, side + rounding);
    const bool is_loose = side > small_side && any_less(square, min(least, near * near));
    if (!is_loose) {
      least = min(least, square);
    } else if (nodes[i].end == i + 1) {
      const Real height = distance_from_slab(local, slab_of(solid.tree->triangle(nodes[i].thing)));
      least = min(least, max(square, height * height));
    }
    i = is_loose ? i + 1 : nodes[i].end;
  }
  return sqrt(least) - rounding;
}

}  // namespace kinopath::detail
