#pragma once

// A kd-tree that grows. nanoflann's trees are static, so this is the logarithmic method of Bentley and Saxe (1980): a
// few trees that merge as they fill. Invariant: each point is in exactly one tree, or in the short list of the newest,
// and each tree is several times the size of the next. The list, and a ratio over 2, mean fewer trees to search than
// the method has.

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include <Eigen/Core>
#include <nanoflann.hpp>

#include <kinopath/core/budget.hpp>

namespace kinopath::detail {

/// A set of points that only grows, numbered as they come, for searches by Euclidean distance.
template <class Coordinates>
class KdForest {
 public:
  void clear() {
    trees_.clear();
    newest_.clear();
    size_ = 0;
  }

  /// A merge can take a tenth of the time that the set took to grow. If the meter stops it, its points join the list.
  void add(const Coordinates& point, BudgetMeter& meter) {
    newest_.push_back({point, size_++});
    if (newest_.size() < list_length || meter.is_spent()) return;
    std::size_t first = trees_.size();
    std::size_t count = newest_.size();
    while (first > 0 && trees_[first - 1]->entries.size() < size_ratio * count)
      count += trees_[--first]->entries.size();
    merge_from(first, count, meter);
  }

  /// Calls `visitor.visit(number, squared_distance)` for at least the points nearer to `query` than
  /// `visitor.squared_radius()`, which may shrink as it goes. Near points tend to come first.
  template <class Visitor>
  void search(const Coordinates& query, Visitor& visitor) const {
    for (const auto& tree : trees_) {
      ResultSet<Numbering<Visitor>> results{{&visitor, tree->entries.data()}};
      tree->index->findNeighbors(results, query.data(), {});
    }
    for (const Entry& entry : newest_) {
      const double square = (entry.point - query).squaredNorm();
      if (square < visitor.squared_radius()) visitor.visit(entry.number, square);
    }
  }

 private:
  static constexpr std::size_t list_length = 48;  // Up to about this many, a scan beats a tree.
  static constexpr std::size_t size_ratio = 4;    // More means fewer trees to search, and more merges.
  static constexpr std::size_t leaf_size = 32;    // Large leaves are quick to build and to scan.

  struct Entry {
    Eigen::Matrix<double, Coordinates::RowsAtCompileTime, 1, Eigen::DontAlign> point;
    std::uint32_t number;
  };

  /// Passes nanoflann's finds to a visitor. Its own result sets differ between versions, but all take this one.
  template <class Visitor>
  struct ResultSet {
    using DistanceType = double;
    using IndexType = std::uint32_t;
    Visitor visitor;

    // NOLINTBEGIN(readability-identifier-naming)
    bool addPoint(double square, std::uint32_t position) {
      visitor.visit(position, square);
      return true;
    }
    [[nodiscard]] double worstDist() const { return visitor.squared_radius(); }
    // NOLINTEND(readability-identifier-naming)
    [[nodiscard]] static bool full() { return true; }
    static void sort() {}
  };

  /// Gives a visitor the points' numbers for their positions in a tree.
  template <class Visitor>
  struct Numbering {
    Visitor* visitor;
    const Entry* entries;
    void visit(std::uint32_t position, double square) const { visitor->visit(entries[position].number, square); }
    [[nodiscard]] double squared_radius() const { return visitor->squared_radius(); }
  };

  struct Copying {
    std::vector<Entry>* out;
    const Entry* entries;
    void visit(std::uint32_t position, double /*square*/) const { out->push_back(entries[position]); }
    [[nodiscard]] static double squared_radius() { return infinity; }
  };

  struct Points {
    std::vector<Entry> entries;

    [[nodiscard]] std::size_t kdtree_get_point_count() const { return entries.size(); }
    [[nodiscard]] double kdtree_get_pt(std::size_t position, std::size_t axis) const {
      return entries[position].point.data()[axis];
    }
    static bool kdtree_get_bbox(auto& /*box*/) { return false; }
  };

  /// nanoflann offers no way to stop a build, so this is thrown through it. It never leaves `Tree::build`.
  struct BuildAbandoned {};

  /// What a tree reads while it is built. Searches read the plain points, through the metric.
  struct MeteredPoints : Points {
    BudgetMeter* meter = nullptr;  // Only during the build.

    [[nodiscard]] double kdtree_get_pt(std::size_t position, std::size_t axis) const {
      constexpr std::size_t between_polls = 1024;
      if (position % between_polls == 0 && meter != nullptr && meter->is_spent()) throw BuildAbandoned{};
      return Points::kdtree_get_pt(position, axis);
    }
  };

  struct Tree : MeteredPoints {
    using Metric = nanoflann::L2_Simple_Adaptor<double, Points, double, std::uint32_t>;
    std::optional<
        nanoflann::KDTreeSingleIndexAdaptor<Metric, MeteredPoints, Coordinates::RowsAtCompileTime, std::uint32_t>>
        index;

    explicit Tree(std::vector<Entry> all) : MeteredPoints{{std::move(all)}} {}

    /// It has no index if the meter is spent first.
    void build(BudgetMeter& budget_meter) {
      this->meter = &budget_meter;
      try {
        index.emplace(static_cast<int>(this->entries.front().point.size()), *this,
                      nanoflann::KDTreeSingleIndexAdaptorParams{leaf_size});
      } catch (const BuildAbandoned&) {
        index.reset();
      }
      this->meter = nullptr;
    }

    /// In this order, points that are near in space stay near in memory in the tree that takes them over.
    void copy_in_leaf_order(std::vector<Entry>& out) const {
      ResultSet<Copying> results{{&out, this->entries.data()}};
      index->findNeighbors(results, this->entries.front().point.data(), {});
    }
  };

  /// Makes one tree, of `count` points, from the list and the trees from `first` on.
  void merge_from(std::size_t first, std::size_t count, BudgetMeter& meter) {
    std::vector<Entry> merged;
    merged.reserve(count);
    for (std::size_t i = first; i < trees_.size(); ++i) std::exchange(trees_[i], nullptr)->copy_in_leaf_order(merged);
    merged.insert(merged.end(), newest_.begin(), newest_.end());
    newest_.clear();
    trees_.resize(first);
    auto tree = std::make_unique<Tree>(std::move(merged));
    tree->build(meter);
    if (tree->index) {
      trees_.push_back(std::move(tree));
    } else {
      newest_ = std::move(tree->entries);
    }
  }

  std::vector<std::unique_ptr<Tree>> trees_;
  std::vector<Entry> newest_;
  std::uint32_t size_ = 0;
};

}  // namespace kinopath::detail
