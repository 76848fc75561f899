#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include <kinopath/geometry/predicates.hpp>

namespace kinopath {

/// The vertices of a closed outline, wound either way. The last joins the first, and may repeat it.
using Ring = std::vector<Point>;

/// The area within one ring and outside some others.
struct Polygon {
  Ring outer;
  std::vector<Ring> holes{};
};

/// Where a point lies, seen from a ring or a polygon.
enum class Place : std::uint8_t { outside, boundary, inside };

namespace detail {

[[nodiscard]] inline Segment<2> edge_of(const Ring& ring, std::size_t i) {
  return {ring[i], ring[i + 1 < ring.size() ? i + 1 : 0]};
}

/// Calls `visit(ring)` for the outer ring and each hole.
template <class Shape, class Visit>
void for_each_ring(Shape& polygon, const Visit& visit) {
  visit(polygon.outer);
  for (auto& hole : polygon.holes) visit(hole);
}

/// With no vertex twice in a row.
template <class = void>
[[nodiscard]] Ring without_repeats(Ring ring) {
  ring.erase(std::unique(ring.begin(), ring.end()), ring.end());
  if (ring.size() > 1 && ring.front() == ring.back()) ring.pop_back();
  return ring;
}

}  // namespace detail

/// Positive if the ring runs counter-clockwise.
[[nodiscard]] inline double signed_area(const Ring& ring) {
  double twice = 0;
  for (std::size_t i = 2; i < ring.size(); ++i) twice += detail::cross(ring[i - 1] - ring[0], ring[i] - ring[0]);
  return twice / 2;
}

/// Less its holes, whichever way its rings run.
[[nodiscard]] inline double area(const Polygon& polygon) {
  double sum = std::abs(signed_area(polygon.outer));
  for (const Ring& hole : polygon.holes) sum -= std::abs(signed_area(hole));
  return sum;
}

/// The least box that holds the points.
/// @throws InputError if there are none.
template <int Dimension>
[[nodiscard]] Box<Dimension> bounds_of(const std::vector<Vector<Dimension>>& points) {
  if (points.empty()) throw InputError{"bounds need at least one point"};
  auto box = Box<Dimension>::around(points.front());
  for (const auto& point : points) box = box.including(point);
  return box;
}

/// Where a point lies. Exact.
[[nodiscard]] inline Place locate(const Point& point, const Ring& ring) {
  bool is_inside = false;
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const auto edge = detail::edge_of(ring, i);
    if (intersects(point, edge)) return Place::boundary;
    const bool rises = edge.to.y() > point.y();
    if ((edge.from.y() > point.y()) != rises && (orientation(edge.from, edge.to, point) > 0) == rises)
      is_inside = !is_inside;
  }
  return is_inside ? Place::inside : Place::outside;
}

/// A point within a hole is outside.
[[nodiscard]] inline Place locate(const Point& point, const Polygon& polygon) {
  for (const Ring& hole : polygon.holes) {
    if (const Place place = locate(point, hole); place != Place::outside)
      return place == Place::inside ? Place::outside : place;
  }
  return locate(point, polygon.outer);
}

/// Counter-clockwise.
template <class = void>
[[nodiscard]] Ring ring_of(const Box<2>& box) {
  const auto corners = detail::corners_of(box);
  return {corners.begin(), corners.end()};
}

/// A ring in a robot's own frame, placed at a pose.
template <class = void>
[[nodiscard]] Ring placed(Ring ring, const Pose& pose) {
  const detail::Frame frame{pose};
  for (Point& vertex : ring) vertex = frame.to_world(vertex);
  return ring;
}

namespace detail {

/// Whether two edges, of which `i` comes first, meet other than at a vertex that they share.
[[nodiscard]] inline bool meet_wrongly(const Ring& ring, std::size_t i, std::size_t j) {
  const Segment<2> edge = edge_of(ring, i);
  const Segment<2> other = edge_of(ring, j);
  if (j == i + 1) return intersects(other.to, edge) || intersects(edge.from, other);
  if (i == 0 && j + 1 == ring.size()) return intersects(other.from, edge) || intersects(edge.to, other);
  return intersects(edge, other);
}

[[noreturn, gnu::cold]] inline void refuse_meeting(const std::string& name, const Segment<2>& edge,
                                                   const Segment<2>& other) {
  throw InputError{name + " is not a simple polygon: its edge from " + to_text(edge.from) + " to " + to_text(edge.to) +
                   " meets the one from " + to_text(other.from) + " to " + to_text(other.to)};
}

/// The ring without repeats, and counter-clockwise. Its time is quadratic, so it is for a robot's outline.
/// @throws InputError, naming the place, unless it is a simple polygon of at most 10,000 vertices.
template <class = void>
[[nodiscard]] Ring require_simple(const Ring& given, const std::string& name) {
  constexpr std::size_t most_vertices = 10'000;  // The check then compares 50 million pairs of edges.
  for (const Point& vertex : given) require_finite(vertex, "a vertex of " + name);
  Ring ring = without_repeats(given);
  const std::size_t size = ring.size();
  if (size < 3 || size > most_vertices)
    throw InputError{name + " needs 3 to 10000 vertices, but has " + std::to_string(size)};
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = i + 1; j < size; ++j) {
      if (meet_wrongly(ring, i, j)) refuse_meeting(name, edge_of(ring, i), edge_of(ring, j));
    }
  }
  if (signed_area(ring) < 0) std::reverse(ring.begin(), ring.end());
  return ring;
}

}  // namespace detail
}  // namespace kinopath
