#pragma once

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

  [[nodiscard]] bool contains(const Vector<Dimension>& point) const {
    return (min.array() <= point.array()).all() && (point.array() <= max.array()).all();
  }

  [[nodiscard]] bool touches(const Box& other) const {
    return (min.array() <= other.max.array()).all() && (other.min.array() <= max.array()).all();
  }

  /// The least box that holds this one and the point.
  [[nodiscard]] Box including(const Vector<Dimension>& point) const {
    return {min.cwiseMin(point), max.cwiseMax(point)};
  }

  [[nodiscard]] Box including(const Box& other) const { return including(other.min).including(other.max); }

  /// The box with every side moved outwards by `margin`.
  [[nodiscard]] Box grown(double margin) const { return {min.array() - margin, max.array() + margin}; }
};

namespace detail {

/// Counter-clockwise from the least.
[[nodiscard]] inline std::array<Point, 4> corners_of(const Box<2>& box) {
  return {box.min, Point{box.max.x(), box.min.y()}, box.max, Point{box.min.x(), box.max.y()}};
}

/// The square of the least distance between two boxes.
template <int Dimension>
[[nodiscard]] double squared_gap(const Box<Dimension>& a, const Box<Dimension>& b) {
  return (a.min - b.max).cwiseMax(b.min - a.max).cwiseMax(0).squaredNorm();
}

template <int Dimension>
void require_box(const Box<Dimension>& box, std::string_view name) {
  if (box.min.size() > 0 && box.min.size() == box.max.size() && box.size().allFinite() && box.contains(box.min)) return;
  throw InputError{std::string{name} + " must be a finite box from its least corner to its greatest, but runs from " +
                   to_text(box.min) + " to " + to_text(box.max)};
}

}  // namespace detail
}  // namespace kinopath
