#pragma once

// The vertical decomposition of space (Chazelle and others, 1991; in the form of LaValle, 2006). A plane sweeps along
// x. Its slice of free space is cut into trapezoids by walls along z, and that cutting changes only at events: at a
// vertex, or where one edge passes over another. Between two events each trapezoid sweeps out a prism, and a prism goes
// on through an event that leaves its trapezoid as it was.
//
// Obstacles are convex, and may overlap: the lines in which their faces meet are edges too. Each slice is worked out
// afresh, midway between two events, so that rounding at one event cannot spoil a later one.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include <kinopath/geometry/polytope.hpp>

namespace kinopath::detail {

/// A convex solid: the half-spaces of its faces, with unit normals.
using Faces = std::vector<HalfSpace<3>>;

/// The part of a line that lies within a solid, as a range of the parameter of `origin + t direction`.
struct LineRange {
  double first = -infinity;
  double last = infinity;

  [[nodiscard]] bool is_empty() const { return first > last; }

  /// Keeps what is within a solid whose faces are moved out by `slack`.
  template <class = void>
  void clip(const Vector<3>& origin, const Vector<3>& direction, const Faces& faces, double slack) {
    for (const auto& [normal, offset] : faces) {
      const double room = offset + slack - normal.dot(origin);
      const double rate = normal.dot(direction);
      if (rate > 0) last = std::min(last, room / rate);
      if (rate < 0) first = std::max(first, room / rate);
      if (rate == 0 && room < 0) last = -infinity;
    }
  }
};

/// The sides of a prism come in opposite pairs, along x, y and z.
struct PrismSides {
  static constexpr std::size_t back = 0;
  static constexpr std::size_t front = 1;
  static constexpr std::size_t right = 2;
  static constexpr std::size_t left = 3;
  static constexpr std::size_t below = 4;
  static constexpr std::size_t above = 5;
  static constexpr std::size_t side_count = 6;
};

/// A cell, by its sides. The first two are numbers of events, and the rest are those of planes.
using PrismKey = std::array<std::size_t, PrismSides::side_count>;

template <class = void>
class PlaneSweep : PrismSides {
 public:
  /// What is nearer together than `epsilon` counts as one.
  PlaneSweep(const Box<3>& bounds, const std::vector<Faces>& obstacles, double epsilon)
      : bounds_{bounds}, epsilon_{epsilon} {
    for (int axis = 0; axis < 3; ++axis) {
      room_.push_back({-Vector<3>::Unit(axis), -bounds.min[axis]});
      room_.push_back({Vector<3>::Unit(axis), bounds.max[axis]});
    }
    ground_ = number_of({Vector<3>::UnitZ(), bounds.min.z()});
    sky_ = number_of({-Vector<3>::UnitZ(), -bounds.max.z()});
    add_edges_between(room_, room_);
    for (std::size_t i = 0; i < obstacles.size(); ++i) {
      std::vector<std::size_t>& planes = solids_.emplace_back();
      for (const HalfSpace<3>& face : obstacles[i]) planes.push_back(number_of(face));
      add_edges_between(obstacles[i], room_);
      for (std::size_t j = 0; j <= i; ++j) add_edges_between(obstacles[i], obstacles[j]);
    }
    find_events();
    sweep();
  }

  [[nodiscard]] const std::vector<PrismKey>& prisms() const { return prisms_; }

  /// The six half-spaces that a prism lies in.
  [[nodiscard]] Faces sides_of(const PrismKey& prism) const {
    const auto outside = [&](std::size_t plane) {
      return HalfSpace<3>{-planes_[plane].normal, -planes_[plane].offset};
    };
    return {{-Vector<3>::UnitX(), -events_[prism[back]]},
            {Vector<3>::UnitX(), events_[prism[front]]},
            outside(prism[right]),
            planes_[prism[left]],
            outside(prism[below]),
            outside(prism[above])};
  }

  /// Corner i has the greater x if its bit 0 is set, the greater y for bit 1, and the greater z for bit 2.
  [[nodiscard]] std::array<Vector<3>, 8> corners_of(const PrismKey& prism) const {
    std::array<Vector<3>, 8> corners;
    for (std::size_t i = 0; i < corners.size(); ++i) {
      const double x = events_[prism[back + i % 2]];
      const double y = y_on(prism[right + i / 2 % 2], x);
      corners[i] = {x, y, z_on(prism[below + i / 4], x, y)};
    }
    return corners;
  }

 private:
  static constexpr double least_angle = 1e-9;  // Within it, directions are parallel.

  /// An edge seen from above: the wall that hangs from it, whose normal points towards +y, and its range of x.
  struct Edge {
    std::size_t wall;
    double first;
    double last;
  };

  /// The numbers of a floor and of a ceiling.
  using Storey = std::pair<std::size_t, std::size_t>;

  /// Equal planes get one number, so that a floor goes on from one obstacle to the next.
  [[nodiscard]] std::size_t number_of(const HalfSpace<3>& plane) {
    for (std::size_t i = 0; i < planes_.size(); ++i) {
      if (std::abs(planes_[i].offset - plane.offset) <= epsilon_ &&
          (planes_[i].normal - plane.normal).norm() <= least_angle)
        return i;
    }
    planes_.push_back(plane);
    return planes_.size() - 1;
  }

  [[nodiscard]] double y_on(std::size_t wall, double x) const {
    const auto& [normal, offset] = planes_[wall];
    return (offset - normal.x() * x) / normal.y();
  }

  [[nodiscard]] double z_on(std::size_t plane, double x, double y) const {
    const auto& [normal, offset] = planes_[plane];
    return (offset - normal.x() * x - normal.y() * y) / normal.z();
  }

  void add_edges_between(const Faces& one, const Faces& other) {
    for (const HalfSpace<3>& a : one) {
      for (const HalfSpace<3>& b : other) {
        const Vector<3> across = cross_in_space(a.normal, b.normal);
        const bool is_repeat = &one == &other && &a < &b;
        if (is_repeat || across.norm() <= least_angle) continue;
        const Vector<3> origin =
            cross_in_space(a.offset * b.normal - b.offset * a.normal, across) / across.squaredNorm();
        const Vector<3> direction = across.normalized();
        LineRange range;
        for (const Faces* faces : {&one, &other, &std::as_const(room_)})
          range.clip(origin, direction, *faces, epsilon_ / 8);
        if (!range.is_empty()) add_edge(origin, direction, range);
      }
    }
  }

  void add_edge(const Vector<3>& origin, Vector<3> direction, const LineRange& range) {
    const double start = origin.x() + range.first * direction.x();
    const double end = origin.x() + range.last * direction.x();
    events_.insert(events_.end(), {start, end});
    if (std::abs(end - start) <= epsilon_) return;
    if (direction.x() < 0) direction = -direction;
    const Vector<3> normal = Vector<3>{-direction.y(), direction.x(), 0}.normalized();
    edges_.push_back({number_of({normal, normal.dot(origin)}), std::min(start, end), std::max(start, end)});
  }

  void find_events() {
    for (std::size_t i = 0; i < edges_.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        const double first = std::max(edges_[i].first, edges_[j].first);
        const double last = std::min(edges_[i].last, edges_[j].last);
        if (first >= last) continue;
        const double gap_before = y_on(edges_[i].wall, first) - y_on(edges_[j].wall, first);
        const double gap_after = y_on(edges_[i].wall, last) - y_on(edges_[j].wall, last);
        if (gap_before * gap_after < 0)
          events_.push_back(std::lerp(first, last, gap_before / (gap_before - gap_after)));
      }
    }
    std::sort(events_.begin(), events_.end());
    const auto is_same = [&](double a, double b) { return b - a <= epsilon_; };
    events_.erase(std::unique(events_.begin(), events_.end(), is_same), events_.end());
  }

  /// Where a line along z enters a solid and leaves it, and by which planes.
  struct Crossing {
    double bottom = -infinity;
    double top = infinity;
    std::size_t underside = 0;
    std::size_t upper_side = 0;
  };

  [[nodiscard]] std::optional<Crossing> crossing_of(const std::vector<std::size_t>& solid, double x, double y) const {
    Crossing crossing;
    for (const std::size_t plane : solid) {
      const auto& [normal, offset] = planes_[plane];
      if (std::abs(normal.z()) <= least_angle) {
        if (normal.x() * x + normal.y() * y > offset) return std::nullopt;
      } else if (const double z = z_on(plane, x, y); normal.z() > 0 && z < crossing.top) {
        crossing.top = z;
        crossing.upper_side = plane;
      } else if (normal.z() < 0 && z > crossing.bottom) {
        crossing.bottom = z;
        crossing.underside = plane;
      }
    }
    if (crossing.bottom >= crossing.top) return std::nullopt;
    return crossing;
  }

  /// The free stretches of a line along z.
  [[nodiscard]] std::vector<Storey> storeys_at(double x, double y) const {
    std::vector<Crossing> crossings{{bounds_.max.z(), infinity, sky_, sky_}};
    for (const std::vector<std::size_t>& solid : solids_) {
      if (const std::optional<Crossing> crossing = crossing_of(solid, x, y)) crossings.push_back(*crossing);
    }
    std::sort(crossings.begin(), crossings.end(),
              [](const Crossing& a, const Crossing& b) { return a.bottom < b.bottom; });
    std::vector<Storey> storeys;
    Crossing under{.top = bounds_.min.z(), .upper_side = ground_};
    for (const Crossing& over : crossings) {
      if (over.bottom > under.top) storeys.emplace_back(under.upper_side, over.underside);
      if (over.top > under.top) under = over;
    }
    return storeys;
  }

  /// The trapezoids of the slice at x, as prisms with no events yet. A wall is only where a floor or a ceiling changes.
  [[nodiscard]] std::vector<PrismKey> slice_at(double x) const {
    std::vector<std::pair<double, std::size_t>> walls;
    for (const Edge& edge : edges_) {
      if (edge.first < x && x < edge.last) walls.emplace_back(y_on(edge.wall, x), edge.wall);
    }
    std::sort(walls.begin(), walls.end());
    walls.erase(std::unique(walls.begin(), walls.end()), walls.end());

    std::vector<PrismKey> trapezoids;
    for (std::size_t i = 1; i < walls.size(); ++i) {
      const std::size_t near_wall = walls[i - 1].second;
      for (const Storey& storey : storeys_at(x, (walls[i - 1].first + walls[i].first) / 2)) {
        const auto goes_on = [&](const PrismKey& last) {
          return last[left] == near_wall && Storey{last[below], last[above]} == storey;
        };
        if (const auto last = std::find_if(trapezoids.rbegin(), trapezoids.rend(), goes_on);
            last != trapezoids.rend()) {
          (*last)[left] = walls[i].second;
        } else {
          trapezoids.push_back({0, 0, near_wall, walls[i].second, storey.first, storey.second});
        }
      }
    }
    return trapezoids;
  }

  void sweep() {
    std::map<PrismKey, std::size_t> latest;  // For each trapezoid, the last prism that it swept out.
    for (std::size_t event = 0; event + 1 < events_.size(); ++event) {
      for (const PrismKey& trapezoid : slice_at((events_[event] + events_[event + 1]) / 2)) {
        const auto [entry, is_new] = latest.try_emplace(trapezoid);
        if (is_new || prisms_[entry->second][front] != event) {
          entry->second = prisms_.size();
          prisms_.emplace_back(trapezoid)[back] = event;
        }
        prisms_[entry->second][front] = event + 1;
      }
    }
  }

  Box<3> bounds_;
  double epsilon_;
  Faces room_;
  std::vector<HalfSpace<3>> planes_;
  std::size_t ground_ = 0;
  std::size_t sky_ = 0;
  std::vector<std::vector<std::size_t>> solids_;  // The numbers of their planes.
  std::vector<Edge> edges_;
  std::vector<double> events_;
  std::vector<PrismKey> prisms_;
};

}  // namespace kinopath::detail
