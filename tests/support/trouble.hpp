#pragma once

// Scenes and motions that aim at a collision checker's weak places, and GEOS as the judge of them. The judge works in
// the scene's own frame, in cells, which it reaches in long doubles. It shares no geometry with the library.

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <cstdlib>
#include <optional>
#include <vector>

#include "support/catch.hpp"
#include "support/geos.hpp"

namespace trouble {

using Exact = std::complex<long double>;
using support::Shape;

/// The environment's KINOPATH_CASES, for a long run.
inline long cases_or(long usual) {
  const char* asked = std::getenv("KINOPATH_CASES");
  return asked == nullptr ? usual : std::atol(asked);
}

template <class Value>
Value one_of(Random& random, std::initializer_list<Value> values) {
  return *(values.begin() + random.index(values.size()));
}

/// The value, or one within three roundings of it.
inline double jittered(Random& random, double value) {
  const double towards = one_of(random, {-infinity, infinity});
  for (std::size_t steps = one_of<std::size_t>(random, {0, 0, 1, 2, 3}); steps > 0; --steps)
    value = std::nextafter(value, towards);
  return value;
}

/// A square of cells with some walls in it.
struct Floor {
  static constexpr int side = 24;

  Pose origin;
  double cell;
  std::vector<Box<2>> walls;  ///< In cells. Among polygons some have no width.

  Floor(Random& random, double thinnest_wall)
      : origin{one_of(random, {0.0, -1.0, 451'000.5}), one_of(random, {0.0, 2.0, 5'411'000.25}),
               one_of(random, {0.0, 0.0, pi / 2, pi, 3.14, pi / 4, random.uniform(-pi, pi)})},
        cell{one_of(random, {0.05, 0.1, 1.0})} {
    for (int count = 0; count < 4; ++count) {
      const auto whole = [&](std::size_t below) { return static_cast<double>(random.index(below)); };
      const Point corner{4 + whole(10), 4 + whole(10)};
      const double length = one_of(random, {1.0, 2 + whole(7)});
      const double width = one_of(random, {thinnest_wall, 1.0, 1.0, 2.0});
      walls.push_back({corner, corner + (count % 2 == 0 ? Point{length, width} : Point{width, length})});
    }
  }

  [[nodiscard]] Exact axis() const { return std::polar<long double>(cell, origin.heading); }

  [[nodiscard]] Exact to_world(const Point& local) const {
    return Exact{origin.x, origin.y} + Exact{local.x(), local.y()} * axis();
  }

  [[nodiscard]] Point to_local(const Exact& world) const {
    return point_of((world - Exact{origin.x, origin.y}) / axis());
  }

  [[nodiscard]] static Point point_of(const Exact& exact) {
    return {static_cast<double>(exact.real()), static_cast<double>(exact.imag())};
  }
};

/// A line or an arc, a turn on the spot, or a slide that turns.
struct Sweep {
  enum class Kind { piece, segment, spin, slide };

  Kind kind;
  Pose start;
  double travel;
  double turn;
  double bearing;   ///< Of the reference point's way at the start.
  Point end;        ///< Of a segment.
  double critical;  ///< The share of it at which it was aimed.

  [[nodiscard]] Exact shift(long double share) const {
    const long double half = kind == Kind::piece ? share * turn / 2 : 0;
    const long double chord = share * travel * (half == 0 ? 1 : std::sin(half) / half);
    return chord * std::polar(1.0L, bearing + half);
  }

  /// Where a point of the body is after a share of it.
  [[nodiscard]] Exact place_of(const Point& point, long double share) const {
    const Exact first{start.x, start.y};
    const Exact own = Exact{point.x(), point.y()} * std::polar(1.0L, start.heading + share * turn);
    if (kind == Kind::segment) return first + share * (Exact{end.x(), end.y()} - first) + own;
    return first + shift(share) + own;
  }
};

/// A motion on which some vertex of the body passes a corner or a side of a wall: through it, or at the radius from it,
/// along an axis or a diagonal, to within a few roundings or a hair.
inline Sweep aimed_sweep(Random& random, const Floor& floor, const Ring& body, double radius) {
  using enum Sweep::Kind;
  const Box<2>& wall = floor.walls[random.index(floor.walls.size())];
  const auto somewhere = [&](double low, double high) {
    return one_of(random, {low, high, std::round(random.uniform(low, high)), low + 0.5, random.uniform(low, high)});
  };
  const double eighth = pi / 4 * static_cast<double>(random.index(8));
  const bool is_graze = random.index(3) > 0;  // From outside a corner, and by the body's nearest vertex.
  const double along = one_of(random, {eighth, eighth, eighth + 1e-9, random.uniform(-pi, pi)});
  const double hair = one_of(random, {0.0, 0.0, 1e-12, 1e-9, 1e-7, 1e-5, 1e-2, 0.7}) * one_of(random, {-1.0, 1.0});
  const Point left{-std::sin(along), std::cos(along)};
  const double aside = (is_graze ? radius : one_of(random, {0.0, radius, -radius})) / floor.cell + hair;
  const Point corner{left.x() > 0 ? wall.max.x() : wall.min.x(), left.y() > 0 ? wall.max.y() : wall.min.y()};
  const Point anywhere{somewhere(wall.min.x(), wall.max.x()), somewhere(wall.min.y(), wall.max.y())};
  const Point target = (is_graze ? corner : anywhere) + aside * left;

  Sweep sweep{};
  sweep.kind =
      body.size() == 1 ? one_of(random, {piece, segment}) : one_of(random, {piece, piece, segment, spin, slide});
  sweep.critical = one_of(random, {0.0, 1.0, 0.5, random.uniform(), random.uniform()});
  const double length =
      one_of(random, {0.0, 1e-12, 1.0, random.uniform(0, 3), random.uniform(0, 8), random.uniform(0, 8)});
  sweep.travel = sweep.kind == spin ? 0 : length * floor.cell;
  sweep.turn = one_of(random, {0.0, 0.0, 1e-300, 1e-9, pi / 2, random.uniform(0, 1), random.uniform(0, 7)});
  sweep.turn *= one_of(random, {-1.0, 1.0});
  if (sweep.kind == segment || (sweep.kind == piece && length == 0)) sweep.turn = 0;

  const double heading = jittered(random, along + floor.origin.heading - sweep.critical * sweep.turn);
  sweep.start.heading = sweep.kind == segment ? 0 : heading;
  sweep.bearing = sweep.kind == piece ? heading : along + floor.origin.heading;
  if (sweep.kind == piece && random.index(3) == 0) sweep.travel = -sweep.travel;
  sweep.end = Floor::point_of(sweep.shift(1));
  const auto leftwards = [&](const Point& vertex) {
    return left.dot(floor.to_local(sweep.place_of(vertex, sweep.critical) + floor.to_world({0, 0})));
  };
  Point vertex = body[random.index(body.size())];
  for (const Point& other : body) {
    if (is_graze && leftwards(other) < leftwards(vertex)) vertex = other;
  }
  const Point start = Floor::point_of(floor.to_world(target) - sweep.place_of(vertex, sweep.critical));
  sweep.start = {jittered(random, start.x()), jittered(random, start.y()), sweep.start.heading};
  sweep.end = {jittered(random, start.x() + sweep.end.x()), jittered(random, start.y() + sweep.end.y())};
  return sweep;
}

/// What GEOS can prove of a sweep. Distances are in cells.
class Judge {
 public:
  struct Verdict {
    bool is_blocked;    ///< Surely, and by more than the checker may allow.
    double least_room;  ///< A lower bound on the distance from contact.
  };

  /// A body may overlap a wall by `allowance`. If that is negative, to touch is to collide.
  Judge(const Floor& floor, const std::vector<Polygon>& others, double allowance)
      : floor_{floor},
        allowance_{allowance},
        walls_{walls_shrunk_by(0, others)},
        inner_{walls_shrunk_by(std::max(allowance, 0.0), others)},
        cores_{walls_shrunk_by(core_depth, others)} {}

  /// The body is a point, or a polygon that holds the mean of its vertices well inside.
  [[nodiscard]] Verdict of(const Sweep& sweep, const Ring& body, double radius_in_metres) const {
    const double radius = radius_in_metres / floor_.cell;
    double reach = 0;
    for (const Point& vertex : body) reach = std::max(reach, vertex.norm());
    const double bend =
        (std::abs(sweep.travel) + reach * std::abs(sweep.turn)) * std::abs(sweep.turn) / floor_.cell / 8;
    const int steps = static_cast<int>(std::sqrt(2 * bend / core_depth)) + 1;
    std::vector<double> shares{sweep.critical};
    for (int i = 0; i <= steps; ++i) shares.push_back(1.0 * i / steps);
    std::sort(shares.begin(), shares.end());

    std::vector<Ring> outlines;
    for (const double share : shares) {
      Ring& outline = outlines.emplace_back();
      for (const Point& vertex : body) outline.push_back(floor_.to_local(sweep.place_of(vertex, share)));
    }
    const double stray = bend / (steps * steps);  // Of any point from the chords between its samples.
    const Shape hulls = Shape::all_of(hulls_between(outlines));
    const double gap = hulls.distance(walls_);
    if (gap - stray > radius + std::abs(allowance_)) return {false, gap - stray - radius};
    const bool is_exact = bend == 0 && body.size() <= 4;
    const bool is_blocked = (is_exact ? touches(hulls, radius) : touches(Shape::all_of(shapes_of(outlines)), radius)) ||
                            does_vertex_cross(outlines, stray);
    return {is_blocked, gap - stray - radius};
  }

 private:
  static constexpr double core_depth = 0.05;

  [[nodiscard]] Shape walls_shrunk_by(double depth, const std::vector<Polygon>& others) const {
    std::vector<Shape> parts{Shape::point({1e3, 1e3})};  // To GEOS, all is at distance 0 from an empty collection.
    for (const Polygon& other : others) parts.emplace_back(other);
    for (const auto& [min, max] : floor_.walls) {
      const bool has_width = min.x() < max.x() && min.y() < max.y();
      if (has_width) {
        parts.emplace_back(Polygon{ring_of(Box<2>{min, max}.grown(-depth))});
      } else if (depth == 0) {
        parts.push_back(Shape::line({min, max}));
      }
    }
    return Shape::all_of(parts);
  }

  [[nodiscard]] static std::vector<Shape> shapes_of(const std::vector<Ring>& outlines) {
    std::vector<Shape> shapes;
    for (const Ring& outline : outlines)
      shapes.push_back(outline.size() == 1 ? Shape::point(outline[0]) : Shape{Polygon{outline}});
    return shapes;
  }

  [[nodiscard]] static std::vector<Shape> hulls_between(const std::vector<Ring>& outlines) {
    std::vector<Shape> hulls;
    for (std::size_t i = 1; i < outlines.size(); ++i) {
      Ring both = outlines[i - 1];
      both.insert(both.end(), outlines[i].begin(), outlines[i].end());
      hulls.push_back(Shape::line(both).hull());
    }
    return hulls;
  }

  [[nodiscard]] bool touches(const Shape& swept, double radius) const {
    if (radius > allowance_) return swept.distance(walls_) < radius - allowance_;
    return swept.distance(inner_) == 0;
  }

  /// Between two samples: through the core of a wall, or from one side of a wall of no width to the other.
  [[nodiscard]] bool does_vertex_cross(const std::vector<Ring>& outlines, double stray) const {
    for (std::size_t vertex = 0; vertex < outlines[0].size(); ++vertex) {
      Ring track;
      for (const Ring& outline : outlines) track.push_back(outline[vertex]);
      if (Shape::line(track).distance(cores_) == 0) return true;
      for (const Box<2>& wall : floor_.walls) {
        if (passes_through(track, wall, stray)) return true;
      }
    }
    return false;
  }

  /// Whether a track goes from one side of a wall to the other while it is abreast of it.
  [[nodiscard]] bool passes_through(const Ring& track, const Box<2>& wall, double stray) const {
    const int across = wall.size().x() < wall.size().y() ? 0 : 1;
    const int along = 1 - across;
    const double slack = std::abs(allowance_);
    int last_side = 0;
    for (const Point& point : track) {
      if (point[along] < wall.min[along] + stray + slack || point[along] > wall.max[along] - stray - slack) {
        last_side = 0;
        continue;
      }
      const int side = static_cast<int>(point[across] > wall.max[across] + slack) -
                       static_cast<int>(point[across] < wall.min[across] - slack);
      if (side * last_side < 0) return true;
      if (side != 0) last_side = side;
    }
    return false;
  }

  Floor floor_;
  double allowance_;
  Shape walls_;
  Shape inner_;
  Shape cores_;
};

}  // namespace trouble
