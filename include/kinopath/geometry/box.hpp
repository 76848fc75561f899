#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <string_view>

#include <kinopath/geometry/pose.hpp>

namespace kinopath {

/// A closed box whose sides follow the axes.
template <int Dimension>
struct Box {
  Vector<Dimension> min;
  Vector<Dimension> max;

  /// The box of one point.
  [[nodiscard]] static Box around(const Vector<Dimension>& point) { return {point, point}; }

  [[nodiscard]] Vector<Dimension> size() const { return max - min; }

  [[nodiscard]] bool contains(const Vector<Dimension>& point) const { return overlaps(point, point); }
  [[nodiscard]] bool touches(const Box& other) const { return overlaps(other.min, other.max); }

  /// The least box that holds this one and the point.
  [[nodiscard]] Box including(const Vector<Dimension>& point) const {
    return {min.cwiseMin(point), max.cwiseMax(point)};
  }

  [[nodiscard]] Box including(const Box& other) const { return including(other.min).including(other.max); }

  /// The box with every side moved outwards by `margin`.
  [[nodiscard]] Box grown(double margin) const {
    Box box = *this;
    for (Eigen::Index axis = 0; axis < min.size(); ++axis) {
      box.min[axis] -= margin;
      box.max[axis] += margin;
    }
    return box;
  }

 private:
  [[nodiscard]] bool overlaps(const Vector<Dimension>& low, const Vector<Dimension>& high) const {
    for (Eigen::Index axis = 0; axis < min.size(); ++axis) {
      if (!(min[axis] <= high[axis] && low[axis] <= max[axis])) return false;
    }
    return true;
  }
};

namespace detail {

/// Counter-clockwise from the least.
[[nodiscard]] inline std::array<Point, 4> corners_of(const Box<2>& box) {
  return {box.min, Point{box.max.x(), box.min.y()}, box.max, Point{box.min.x(), box.max.y()}};
}

/// The square of the least distance between two boxes.
template <int Dimension>
[[nodiscard]] double squared_gap(const Box<Dimension>& a, const Box<Dimension>& b) {
  double sum = 0;
  for (Eigen::Index axis = 0; axis < a.min.size(); ++axis) {
    const double gap = std::max(std::max(a.min[axis] - b.max[axis], b.min[axis] - a.max[axis]), 0.0);
    sum += gap * gap;
  }
  return sum;
}

template <int Dimension>
void require_box(const Box<Dimension>& box, std::string_view name) {
  if (box.min.size() > 0 && box.min.size() == box.max.size() && box.size().allFinite() && box.contains(box.min)) return;
  throw InputError{std::string{name} + " must be a finite box from its least corner to its greatest, but runs from " +
                   to_text(box.min) + " to " + to_text(box.max)};
}

}  // namespace detail
}  // namespace kinopath
