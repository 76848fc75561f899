#pragma once

// The convex volumes of a solid's hierarchy, as GJK sees them. A box, a cylinder or a capsule is a tree of one node.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

#include <kinopath/worlds/obstacle.hpp>

namespace kinopath::detail {

/// The shape of a solid, at another pose than its own. The rotation need only be nearly orthogonal.
struct PlacedSolid {
  const Obstacle* solid;
  Transform pose;
};

/// The convex volume of one node of a solid's tree, without the solid's rounding.
template <class = void>
class ConvexNode {
 public:
  /// The solid must outlive it.
  ConvexNode(const PlacedSolid& placed, std::size_t number)
      : placed_{&placed}, tree_{mesh_tree_of(*placed.solid)}, number_{number} {
    if (tree_ == nullptr) {
      centre_ = {0, 0, 0};
      half_size_ = placed.solid->half_size();
    } else {
      const Box<3>& box = tree_->nodes()[number].box;
      centre_ = (box.min + box.max) / 2;
      half_size_ = box.size() / 2;
      has_hull_ = tree_->has_hull(number);
    }
    radius_ = half_size_.norm();
  }

  /// Of a ball that holds it.
  [[nodiscard]] double radius() const { return radius_; }
  [[nodiscard]] Vector<3> centre() const { return placed_->pose * centre_; }

  /// No point of it is farther than this from the solid.
  [[nodiscard]] double excess() const {
    if (tree_ == nullptr || is_triangle()) return 0;
    if (!has_hull_) return 2 * radius_;
    return number_ == 0 ? std::min(radius_, tree_->hull_excess()) : radius_;
  }

  /// The most by which `support` falls short, beyond the rounding of doubles.
  [[nodiscard]] double support_error() const { return has_hull_ ? SupportMaps<>::relative_error * radius_ : 0; }

  /// Only a node with some excess has children.
  [[nodiscard]] std::array<ConvexNode, 2> children() const {
    return {ConvexNode{*placed_, number_ + 1}, ConvexNode{*placed_, tree_->nodes()[number_ + 1].end}};
  }

  [[nodiscard]] double least_height(const Vector<3>& up) const { return up.dot(support(-up)); }

  [[nodiscard]] Vector<3> support(const Vector<3>& direction) const {
    return placed_->pose * local_support(placed_->pose.rotation.transpose() * direction);
  }

  /// Whether its whole solid, if that is a mesh with an inside, has a point in it.
  [[nodiscard]] bool does_solid_enclose(const Vector<3>& point) const {
    const Transform& pose = placed_->pose;
    return tree_ != nullptr && tree_->encloses(pose.rotation.transpose() * (point - pose.translation));
  }

  /// Roughly the way from it to a point: from its box, or within that, from its centre.
  [[nodiscard]] Vector<3> way_to(const Vector<3>& point) const {
    const Transform& pose = placed_->pose;
    const Vector<3> local = pose.rotation.transpose() * (point - pose.translation) - centre_;
    const Vector<3> beyond = local - local.cwiseMin(half_size_).cwiseMax(-half_size_);
    return pose.rotation * (beyond.squaredNorm() > 0 ? beyond : local);
  }

 private:
  [[nodiscard]] bool is_triangle() const { return tree_ != nullptr && tree_->nodes()[number_].end == number_ + 1; }

  [[nodiscard]] Vector<3> local_support(const Vector<3>& direction) const {
    if (has_hull_) return centre_ + tree_->hull_support(number_, direction);
    if (is_triangle()) {
      const auto [a, b, c] = tree_->triangle(tree_->nodes()[number_].thing);
      const Vector<3>& farther = direction.dot(b - a) > 0 ? b : a;
      return direction.dot(c - farther) > 0 ? c : farther;
    }
    Vector<3> corner;
    for (int axis = 0; axis < 3; ++axis) corner[axis] = std::copysign(half_size_[axis], direction[axis]);
    if (placed_->solid->shape() == Obstacle::Shape::cylinder) {
      const double across = std::sqrt(direction.x() * direction.x() + direction.y() * direction.y());
      const double scale = across > 0 ? half_size_.x() / across : 0;
      return {scale * direction.x(), scale * direction.y(), corner.z()};
    }
    return centre_ + corner;
  }

  const PlacedSolid* placed_;
  const MeshTree* tree_;
  std::size_t number_;
  Vector<3> centre_;
  Vector<3> half_size_;
  double radius_;
  bool has_hull_ = false;
};

}  // namespace kinopath::detail
