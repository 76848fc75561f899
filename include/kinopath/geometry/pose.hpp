#pragma once

#include <cmath>
#include <iosfwd>
#include <string>
#include <string_view>

#include <Eigen/Core>

#include <kinopath/core/error.hpp>

namespace kinopath {

/// A point with `Dimension` coordinates. `Eigen::Dynamic` leaves their number to run time.
template <int Dimension>
using Vector = Eigen::Matrix<double, Dimension, 1>;

/// A point of the plane, in metres.
using Point = Vector<2>;

/// A place in the plane, in metres, and a heading, in radians counter-clockwise from +x.
struct Pose {
  double x = 0;
  double y = 0;
  double heading = 0;

  [[nodiscard]] Point position() const { return {x, y}; }

  friend bool operator==(const Pose&, const Pose&) = default;
};

/// Writes `(x, y, heading)`.
template <class Traits>
std::basic_ostream<char, Traits>& operator<<(std::basic_ostream<char, Traits>& stream, const Pose& pose) {
  return stream << '(' << pose.x << ", " << pose.y << ", " << pose.heading << ')';
}

namespace detail {

[[nodiscard]] inline Point position_of(const Point& point) { return point; }
[[nodiscard]] inline Point position_of(const Pose& pose) { return pose.position(); }

template <int Dimension>
[[nodiscard, gnu::cold]] std::string to_text(const Vector<Dimension>& point) {
  std::string text = "(";
  for (Eigen::Index i = 0; i < point.size(); ++i) text.append(i == 0 ? "" : ", ").append(to_text(point[i]));
  return text + ")";
}

template <int Dimension>
[[noreturn]] void refuse_not_finite(const Vector<Dimension>& point, std::string_view name) {
  throw InputError{std::string{name} + " must be finite, but is " + to_text(point)};
}

template <int Dimension>
void require_finite(const Vector<Dimension>& point, std::string_view name) {
  if (!point.allFinite()) refuse_not_finite(point, name);
}

inline void require_finite(const Pose& pose, std::string_view name) {
  if (std::isfinite(pose.x) && std::isfinite(pose.y) && std::isfinite(pose.heading)) return;
  refuse_not_finite(Vector<3>{pose.x, pose.y, pose.heading}, name);
}

/// The coordinates that a pose sets up: its position is the origin, its heading the x axis, and `unit` metres are 1.
class Frame {
 public:
  explicit Frame(const Pose& origin, double unit = 1)
      : origin_{origin}, axis_{std::cos(origin.heading), std::sin(origin.heading)}, unit_{unit} {}

  [[nodiscard]] Point to_local(const Point& point) const {
    const Point offset{(point.x() - origin_.x) / unit_, (point.y() - origin_.y) / unit_};
    return {axis_.x() * offset.x() + axis_.y() * offset.y(), axis_.x() * offset.y() - axis_.y() * offset.x()};
  }

  [[nodiscard]] Point to_world(const Point& local) const {
    return {origin_.x + unit_ * (local.x() * axis_.x() - local.y() * axis_.y()),
            origin_.y + unit_ * (local.x() * axis_.y() + local.y() * axis_.x())};
  }

  [[nodiscard]] const Pose& origin() const { return origin_; }
  [[nodiscard]] double unit() const { return unit_; }

 private:
  Pose origin_;
  Point axis_;
  double unit_;
};

}  // namespace detail
}  // namespace kinopath
