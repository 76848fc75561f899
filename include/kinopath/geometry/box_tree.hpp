#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include <kinopath/core/budget.hpp>
#include <kinopath/geometry/box.hpp>

namespace kinopath {

namespace detail {

/// In depth-first order, so that a search needs no stack. The first child of a node comes next after it.
template <int Dimension>
struct BoxNode {
  Box<Dimension> box;
  std::uint32_t end;  ///< The first node after its subtree.
  std::uint32_t thing;
};

}  // namespace detail

/// A hierarchy of bounding boxes over things, which it knows by their numbers: the broad phase of a collision test.
template <int Dimension>
class BoxTree {
 public:
  BoxTree() = default;

  /// @throws InputError unless every box is finite and in order.
  explicit BoxTree(const std::vector<Box<Dimension>>& boxes) : BoxTree{boxes, detail::unlimited_meter()} {}

  /// For the library's own calls that have a budget.
  BoxTree(const std::vector<Box<Dimension>>& boxes, detail::BudgetMeter& meter) {
    if (meter.was_spent()) return;
    std::vector<Node> leaves;
    leaves.reserve(boxes.size());
    for (const auto& box : boxes) {
      detail::require_box(box, "a box");
      leaves.push_back({box, 0, static_cast<std::uint32_t>(leaves.size())});
    }
    nodes_.reserve(2 * leaves.size());
    if (!leaves.empty()) build(leaves, meter);
  }

  /// Whether `test(number)` holds for some thing. It skips those in any box for which `may_hold(box)` does not.
  template <class MayHold, class Test>
  bool any_where(const MayHold& may_hold, const Test& test) const {
    for (std::size_t i = 0; i < nodes_.size();) {
      const Node& node = nodes_[i];
      const bool is_entered = may_hold(node.box);
      if (is_entered && node.end == i + 1 && test(std::size_t{node.thing})) return true;
      i = is_entered ? i + 1 : node.end;
    }
    return false;
  }

  /// The same among the things whose boxes touch `window`.
  template <class Test>
  bool any_in(const Box<Dimension>& window, const Test& test) const {
    return any_where([&](const Box<Dimension>& box) { return box.touches(window); }, test);
  }

  /// The least `distance(number)`, which must be no less than that from `point` to the thing's box.
  template <class Distance>
  [[nodiscard]] double least_distance(const Vector<Dimension>& point, const Distance& distance) const {
    const auto gap = [&](std::size_t i) {
      return std::pair{detail::squared_gap(Box<Dimension>::around(point), nodes_[i].box), i};
    };
    double least = infinity;
    std::array<std::pair<double, std::size_t>, 64> stack;
    for (std::size_t size = nodes_.empty() ? 0 : 1; size > 0;) {
      const auto [square, i] = stack[--size];
      if (square >= least * least) continue;
      if (nodes_[i].end == i + 1) {
        least = std::min(least, distance(std::size_t{nodes_[i].thing}));
      } else {
        const auto [nearer, farther] = std::minmax({gap(i + 1), gap(nodes_[i + 1].end)});
        stack[size++] = farther;
        stack[size++] = nearer;
      }
    }
    return least;
  }

  /// For the library's own searches of one tree against another.
  [[nodiscard]] const std::vector<detail::BoxNode<Dimension>>& nodes() const { return nodes_; }

 private:
  using Node = detail::BoxNode<Dimension>;

  /// Splits at the median along the axis on which the middles are most spread.
  void build(std::span<Node> leaves, detail::BudgetMeter& meter) {
    const std::size_t self = nodes_.size();
    if (meter.is_spent_at(self)) return;
    nodes_.push_back(leaves.front());
    if (leaves.size() > 1) {
      const auto middle_of = [](const Node& leaf) -> Vector<Dimension> { return leaf.box.min + leaf.box.max; };
      auto spread = Box<Dimension>::around(middle_of(leaves.front()));
      for (const Node& leaf : leaves) spread = spread.including(middle_of(leaf));
      Eigen::Index axis = 0;
      spread.size().maxCoeff(&axis);
      const std::size_t half = leaves.size() / 2;
      std::nth_element(leaves.begin(), leaves.begin() + static_cast<std::ptrdiff_t>(half), leaves.end(),
                       [&](const Node& a, const Node& b) {
                         return a.box.min[axis] + a.box.max[axis] < b.box.min[axis] + b.box.max[axis];
                       });
      build(leaves.first(half), meter);
      build(leaves.subspan(half), meter);
      if (meter.was_spent()) return;
      nodes_[self].box = nodes_[self + 1].box.including(nodes_[nodes_[self + 1].end].box);
    }
    nodes_[self].end = static_cast<std::uint32_t>(nodes_.size());
  }

  std::vector<Node> nodes_;
};

}  // namespace kinopath
