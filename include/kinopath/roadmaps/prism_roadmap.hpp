#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include <kinopath/roadmaps/detail/plane_sweep.hpp>
#include <kinopath/spaces/detail/roadmap_query.hpp>

namespace kinopath {

/// A convex cell in space: between two values of x, two upright walls, a floor and a ceiling. Corner i is at the
/// greater x if its bit 0 is set, at the greater y for bit 1, and at the greater z for bit 2. Some corners may be the
/// same.
using Prism = std::array<Vector<3>, 8>;

namespace detail {

/// The part of a convex polygon in space that lies within a half-space (Sutherland and Hodgman, 1974).
template <class = void>
[[nodiscard]] std::vector<Vector<3>> clipped_to(const std::vector<Vector<3>>& polygon, const HalfSpace<3>& side) {
  std::vector<Vector<3>> kept;
  for (std::size_t i = 0; i < polygon.size(); ++i) {
    const Vector<3>& from = polygon[i];
    const Vector<3>& to = polygon[(i + 1) % polygon.size()];
    const double before = side.normal.dot(from) - side.offset;
    const double after = side.normal.dot(to) - side.offset;
    if (before <= 0) kept.push_back(from);
    if (before * after < 0) kept.emplace_back(from + before / (before - after) * (to - from));
  }
  return kept;
}

/// What `PrismRoadmap` is. It is a template so that only a program that uses it compiles it. It works about the middle
/// of the bounds, where rounding is least.
template <class = void>
class PrismPlanner : PrismSides {
 public:
  /// For a ball, or a point, that stays within the bounds. Obstacles may overlap, and reach beyond those.
  /// @throws InputError unless the bounds are finite and have room for the ball, and the radius is not negative.
  PrismPlanner(const Box<3>& bounds, const std::vector<Polytope<3>>& obstacles, double radius = 0)
      : bounds_{bounds},
        middle_{(bounds.min + bounds.max) / 2},
        epsilon_{relative_epsilon * bounds.size().norm()},
        growth_{require_non_negative(radius, "radius") + margin()},
        roadmap_{EuclideanSpace{bounds}, {}, {}} {
    const Box<3> room = Box<3>{bounds.min - middle_, bounds.max - middle_}.grown(-growth_);
    if (!(room.size().minCoeff() > 0)) refuse("radius", "under half of each side of the bounds", radius);
    for (const Polytope<3>& obstacle : obstacles) {
      Faces& faces = obstacles_.emplace_back();
      for (const auto& [normal, offset] : obstacle.half_spaces())
        faces.push_back({normal, offset - normal.dot(middle_) + growth_});
    }
    const PlaneSweep<> sweep{room, obstacles_, epsilon_};
    for (const PrismKey& prism : sweep.prisms()) {
      sides_.push_back(sweep.sides_of(prism));
      cells_.push_back(sweep.corners_of(prism));
    }
    link(sweep.prisms());
    for (Prism& cell : cells_) {
      for (Vector<3>& corner : cell) corner += middle_;
    }
  }

  /// They tile the places of the robot's centre.
  [[nodiscard]] const std::vector<Prism>& cells() const { return cells_; }

  /// Its nodes are the middles of the cells, and then those of the faces that two of them share.
  [[nodiscard]] const Roadmap<EuclideanSpace<3>>& roadmap() const { return roadmap_; }

  /// A path through the middles of cells and of faces. An iteration of the budget expands a node, and the default is no
  /// limit. Grown obstacles cover a little more than the robot needs, so it never says `no_path`.
  /// @throws InputError unless the ends are finite.
  [[nodiscard]] Result<Path<Segment<3>>> plan(const Vector<3>& start, const Vector<3>& goal,
                                              const Budget& budget = {}) {
    require_finite(start, "the start");
    require_finite(goal, "the goal");
    if (!bounds_.contains(start) || enters_obstacle({start, start}, growth_)) return {.status = Status::start_blocked};
    if (!bounds_.contains(goal) || enters_obstacle({goal, goal}, growth_)) return {.status = Status::goal_blocked};
    Result<Path<Segment<3>>> path = query_.path(roadmap_, start, cells_at(start), goal, cells_at(goal), budget);
    if (path.status == Status::no_path) path.status = Status::budget_exhausted;
    if (!path) return path;
    for (const Segment<3>& line : path->motions()) {  // The proof rests on this, and not on the sweep's rounding.
      if (enters_obstacle(line, margin() / 2))
        return {.status = Status::budget_exhausted, .statistics = path.statistics};
    }
    return path;
  }

 private:
  static constexpr double relative_epsilon = 1e-9;  // Of the diagonal of the bounds.

  /// What obstacles grow by besides the radius. It outweighs the sweep's errors, and closes the cracks where they
  /// touch.
  [[nodiscard]] double margin() const {
    constexpr double epsilons = 100;
    return epsilons * epsilon_;
  }

  /// Whether it goes so deep into a grown obstacle.
  [[nodiscard]] bool enters_obstacle(const Segment<3>& line, double depth) const {
    for (const Faces& faces : obstacles_) {
      LineRange range{0, 1};
      range.clip(line.from - middle_, line.to - line.from, faces, -depth);
      if (!range.is_empty()) return true;
    }
    return false;
  }

  [[nodiscard]] std::vector<std::uint32_t> cells_at(const Vector<3>& point) const {
    std::vector<std::uint32_t> cells;
    for (std::uint32_t cell = 0; cell < sides_.size(); ++cell) {
      LineRange range{0, 1};
      range.clip(point - middle_, Vector<3>::Zero(), sides_[cell], epsilon_);
      if (!range.is_empty()) cells.push_back(cell);
    }
    return cells;
  }

  template <class Points>
  [[nodiscard]] Vector<3> centre_of(const Points& points) const {
    Vector<3> sum = Vector<3>::Zero();
    for (const Vector<3>& point : points) sum += point;
    return middle_ + sum / static_cast<double>(points.size());
  }

  /// The middle of what the front of one cell shares with the back of another, or its left with the other's right.
  [[nodiscard]] std::optional<Vector<3>> portal_between(std::size_t from, std::size_t to, std::size_t side) const {
    const Prism& corners = cells_[from];
    std::vector<Vector<3>> face{corners[1], corners[3], corners[7], corners[5]};
    if (side == left) face = {corners[2], corners[3], corners[7], corners[6]};
    for (std::size_t other = 0; other < side_count && !face.empty(); ++other) {
      if (other / 2 == side / 2) continue;
      // Each side is moved in a little, so that cells which share only an edge have nothing left.
      for (const std::size_t cell : {to, from})
        face = clipped_to(face, {sides_[cell][other].normal, sides_[cell][other].offset - 2 * epsilon_});
    }
    if (face.empty()) return std::nullopt;
    return centre_of(face);
  }

  void link(const std::vector<PrismKey>& prisms) {
    std::vector<Vector<3>> nodes;
    for (const Prism& cell : cells_) nodes.push_back(centre_of(cell));
    std::vector<std::pair<std::uint32_t, std::uint32_t>> links;
    for (const auto& [side, opposite] : {std::pair{front, back}, std::pair{left, right}}) {
      std::map<std::size_t, std::vector<std::uint32_t>> beyond;  // For each event or wall, the cells that begin at it.
      for (std::uint32_t cell = 0; cell < prisms.size(); ++cell) beyond[prisms[cell][opposite]].push_back(cell);
      for (std::uint32_t from = 0; from < prisms.size(); ++from) {
        for (const std::uint32_t to : beyond[prisms[from][side]]) {
          const std::optional<Vector<3>> portal = portal_between(from, to, side);
          if (!portal) continue;
          const auto node = static_cast<std::uint32_t>(nodes.size());
          nodes.push_back(*portal);
          links.insert(links.end(), {{from, node}, {node, to}});
        }
      }
    }
    roadmap_ = {roadmap_.space(), std::move(nodes), links};
  }

  Box<3> bounds_;
  Vector<3> middle_;
  double epsilon_;
  double growth_;
  std::vector<Faces> obstacles_;  // Grown.
  std::vector<Faces> sides_;      // Of each cell.
  std::vector<Prism> cells_;
  Roadmap<EuclideanSpace<3>> roadmap_;
  RoadmapQuery<EuclideanSpace<3>> query_;
};

}  // namespace detail

/// The vertical decomposition in three dimensions, by a sweeping plane: `PrismRoadmap{bounds, obstacles, radius}`,
/// where the obstacles are convex polytopes. It has `cells()`, `roadmap()` and `plan(start, goal)`, as the other
/// roadmaps do. Each face of an obstacle is moved out by the radius and by 1e-7 of the bounds' diagonal. It suits tens
/// of obstacles.
using PrismRoadmap = detail::PrismPlanner<>;

}  // namespace kinopath
