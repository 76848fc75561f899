#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include <kinopath/worlds/detail/polygons/free_space.hpp>

namespace kinopath::detail {

/// What can be seen from a point, by spreading cones of sight from triangle to triangle (Bungiu, Hemmer, Hershberger,
/// Huang and Kroeller, 2014). A ray stops at the first vertex that it meets, so none slips through where obstacles
/// touch.
template <class = void>
class Sight {
 public:
  using Id = Mesh::Id;

  /// The free space must outlive it.
  explicit Sight(const FreeSpace& space) : space_{&space}, doors_(space.mesh().edge_count()) {
    const Mesh& mesh = space.mesh();
    for (Id edge = 0; edge < mesh.edge_count(); ++edge) {
      if (!space.is_kept(edge)) continue;
      const auto beyond = [&](Id side) { return space.is_border(side) ? Mesh::none : mesh.twin(side); };
      doors_[edge] = {mesh.apex(edge), space.corner_at(Mesh::previous(edge)), beyond(Mesh::next(edge)),
                      beyond(Mesh::previous(edge))};
    }
  }

  /// Calls `see(corner)` for each corner in sight of `eye`, which lies in the triangles `homes`, perhaps more than
  /// once. `is_worth(edge, right, left)` may refuse the cone between two points, which enters a triangle by that edge.
  template <class IsWorth, class See>
  void look(const Point& eye, std::span<const Id> homes, const IsWorth& is_worth, const See& see) {
    const Mesh& mesh = space_->mesh();
    for (const Id home : homes) {
      for (Id edge = home; edge < home + 3; ++edge) {
        if (mesh.from(edge) != eye) see(space_->corner_at(edge));
        if (!space_->is_border(edge) && orientation(eye, mesh.from(edge), mesh.to(edge)) > 0) {
          cones_.push_back({mesh.twin(edge), &mesh.from(edge), &mesh.to(edge)});
        }
      }
    }
    while (!cones_.empty()) {
      auto [edge, right, left] = cones_.back();
      cones_.pop_back();
      while (edge != Mesh::none && is_worth(edge, *right, *left)) {
        const Door& door = doors_[edge];
        if (orientation(eye, *right, door.apex) <= 0) {
          edge = door.left;
        } else if (orientation(eye, *left, door.apex) >= 0) {
          edge = door.right;
        } else {
          see(door.corner);
          if (door.left != Mesh::none) cones_.push_back({door.left, &door.apex, left});
          edge = door.right;
          left = &door.apex;
        }
      }
    }
  }

 private:
  /// What lies behind an edge for one who enters its triangle by it, side by side in memory.
  struct Door {
    Point apex;
    Id corner;
    Id right;  // The edges by which the next triangles are entered.
    Id left;
  };

  struct Cone {
    Id edge;
    const Point* right;
    const Point* left;
  };

  const FreeSpace* space_;
  std::vector<Door> doors_;
  std::vector<Cone> cones_;
};

/// The triangles of dead ends, such as bays. A shortest path enters one only to reach an end that lies in it.
template <class = void>
class DeadEnds {
 public:
  using Id = Mesh::Id;

  explicit DeadEnds(const FreeSpace& space)
      : space_{&space},
        ways_out_(space.mesh().triangle_count(), Mesh::none),
        triangle_stamps_(ways_out_.size(), always),
        corner_stamps_(space.corners().size()) {
    const Mesh& mesh = space.mesh();
    for (Id first = 0; first < ways_out_.size(); ++first) {
      for (Id triangle = first;
           space.is_kept(3 * triangle) && triangle_stamps_[triangle] == always;) {  // Peels leaves.
        int exits = 0;
        Id exit = Mesh::none;
        for (Id edge = 3 * triangle; edge < 3 * triangle + 3; ++edge) {
          if (space.is_border(edge) || triangle_stamps_[mesh.twin(edge) / 3] != always) continue;
          ++exits;
          exit = mesh.twin(edge) / 3;
        }
        if (exits != 1) break;
        triangle_stamps_[triangle] = 0;
        triangle = ways_out_[triangle] = exit;
      }
    }
    for (Id edge = 0; edge < mesh.edge_count(); ++edge) {
      if (space.is_kept(edge) && triangle_stamps_[edge / 3] == always) corner_stamps_[space.corner_at(edge)] = always;
    }
  }

  /// Closes all, and opens those that lead to these triangles.
  void open_only(std::span<const Id> first_edges) {
    ++stamp_;
    for (const Id first : first_edges) {
      for (Id triangle = first / 3; triangle_stamps_[triangle] < stamp_; triangle = ways_out_[triangle]) {
        triangle_stamps_[triangle] = stamp_;
        for (Id edge = 3 * triangle; edge < 3 * triangle + 3; ++edge) {
          auto& stamp = corner_stamps_[space_->corner_at(edge)];
          stamp = std::max(stamp, stamp_);
        }
      }
    }
  }

  [[nodiscard]] bool is_edge_open(Id edge) const { return triangle_stamps_[edge / 3] >= stamp_; }
  [[nodiscard]] bool is_corner_open(Id corner) const { return corner_stamps_[corner] >= stamp_; }

 private:
  static constexpr std::uint64_t always = ~std::uint64_t{0};

  const FreeSpace* space_;
  std::vector<Id> ways_out_;
  std::vector<std::uint64_t> triangle_stamps_;
  std::vector<std::uint64_t> corner_stamps_;
  std::uint64_t stamp_ = 0;
};

}  // namespace kinopath::detail
