#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include <kinopath/geometry/areas.hpp>
#include <kinopath/geometry/box_tree.hpp>

namespace kinopath::detail {

/// The triangles of the free part of a polygon map, and its corners.
class FreeSpace : public Region {
 public:
  /// The wedge of free space at a vertex. The boundary runs through the three points with free space on its left.
  struct Corner {
    Point before;
    Point vertex;
    Point after;
    bool is_reflex;   ///< The wedge is half a turn or more, so that a shortest path can touch it.
    bool is_pinched;  ///< Obstacles touch here. The vertex then belongs to no wedge but a reflex one.
    Id next;          ///< The corner at `after`.
  };

  /// The polygons must be valid.
  template <class = void>
  FreeSpace(const std::vector<Polygon>& polygons, BudgetMeter& meter)
      : Region{region_of(polygons, meter)}, corner_ids_(mesh().edge_count(), Mesh::none) {
    std::vector<int> wedges(mesh().points().size());

    for (Id edge = 0; edge < mesh().edge_count(); ++edge) {
      if (meter.is_spent_at(edge)) return;
      if (!is_border(edge)) continue;
      const Id out = next_border(edge);
      for (Id spoke = Mesh::next(edge); spoke != out; spoke = Mesh::next(mesh().twin(spoke)))
        corner_ids_[spoke] = static_cast<Id>(corners_.size());
      corner_ids_[out] = static_cast<Id>(corners_.size());
      corners_.push_back({mesh().from(edge), mesh().to(edge), mesh().to(out),
                          orientation(mesh().from(edge), mesh().to(edge), mesh().to(out)) <= 0, false, out});
      ++wedges[mesh().origin(out)];
    }
    for (Corner& corner : corners_) {
      corner.is_pinched = wedges[mesh().origin(corner.next)] > 1;
      corner.next = corner_ids_[Mesh::next(corner.next)];
    }
    lay_hints(meter);
  }

  [[nodiscard]] const std::vector<Corner>& corners() const { return corners_; }

  /// The corner at the origin of an edge of a free triangle.
  [[nodiscard]] Id corner_at(Id edge) const { return corner_ids_[edge]; }

  /// The free triangles that hold a point, each by its first edge. None if the point is not free. Exact.
  template <class = void>
  [[nodiscard]] std::vector<Id> triangles_at(const Point& point) const {
    std::vector<Id> found;
    if (!box_.contains(point)) return found;
    const auto offer = [&](Id edge) {
      if (is_kept(edge)) found.push_back(edge - edge % 3);
    };
    const Id first = mesh().walk_to(point, hints_[hint_of(point)]);
    for (const Id edge : {first, Mesh::next(first), Mesh::previous(first)}) {
      if (mesh().from(edge) != point) continue;
      static_cast<void>(mesh().find_leaving(mesh().origin(edge), [&](Id out) {
        if (is_kept(out) && (corners_[corner_at(out)].is_reflex || !corners_[corner_at(out)].is_pinched)) offer(out);
        return false;
      }));
      return found;
    }
    offer(first);
    for (const Id edge : {first, Mesh::next(first), Mesh::previous(first)}) {
      if (orientation(mesh().from(edge), mesh().to(edge), point) == 0) offer(mesh().twin(edge));
    }
    return found;
  }

  /// True only if no free place in one box is connected with one in the other.
  template <class = void>
  [[nodiscard]] bool are_apart(const Box<2>& a, const Box<2>& b) const {
    std::vector<bool> is_in_a(mesh().triangle_count());
    const auto may_touch = [&](Id edge, const Box<2>& box) {
      return is_kept(edge) &&
             box.touches(Box<2>::around(mesh().from(edge)).including(mesh().to(edge)).including(mesh().apex(edge)));
    };
    for (Id edge = 0; edge < mesh().edge_count(); edge += 3) {
      if (may_touch(edge, a)) is_in_a[component(edge)] = true;
    }
    for (Id edge = 0; edge < mesh().edge_count(); edge += 3) {
      if (may_touch(edge, b) && is_in_a[component(edge)]) return false;
    }
    return true;
  }

 private:
  template <class = void>
  [[nodiscard]] static Region region_of(const std::vector<Polygon>& polygons, BudgetMeter& meter) {
    Overlay overlay;
    overlay.add(polygons);
    return overlay.region(meter);
  }

  [[nodiscard]] std::size_t hint_of(const Point& point) const {
    constexpr double epsilon = 1e-6;  // Keeps a point on the far side of the box in the last square.
    const double scale = static_cast<double>(side_) - epsilon;
    const Point size = box_.size();
    const Point place{(point.x() - box_.min.x()) / size.x() * scale, (point.y() - box_.min.y()) / size.y() * scale};
    return static_cast<std::size_t>(place.y()) * side_ + static_cast<std::size_t>(place.x());
  }

  /// A lattice of triangles from which to start a walk.
  template <class = void>
  void lay_hints(BudgetMeter& meter) {
    if (corners_.empty()) return;
    box_ = bounds_of(std::vector(mesh().points().begin() + 4, mesh().points().end()));
    side_ = static_cast<std::size_t>(std::sqrt(static_cast<double>(corners_.size())) / 2) + 1;
    hints_.resize(side_ * side_);
    for (std::size_t i = 0; i < hints_.size(); ++i) {
      if (meter.is_spent_at(i)) return;
      const std::size_t row = i / side_;
      const Point share =
          Point{static_cast<double>(i % side_) + 0.5, static_cast<double>(row) + 0.5} / static_cast<double>(side_);
      const Point middle{box_.min.x() + box_.size().x() * share.x(), box_.min.y() + box_.size().y() * share.y()};
      Id nearby = 0;
      if (row > 0) {
        nearby = hints_[i - side_];
      } else if (i > 0) {
        nearby = hints_[i - 1];
      }
      hints_[i] = mesh().walk_to(middle, nearby);
    }
  }

  std::vector<Id> corner_ids_;
  std::vector<Corner> corners_;
  Box<2> box_{{1, 1}, {0, 0}};
  std::size_t side_ = 1;
  std::vector<Id> hints_;
};

}  // namespace kinopath::detail
