#pragma once

// The brushfire (Choset and others, 2005): a wave spreads from every obstacle at once, a cell at a time, and where two
// fronts meet is the Voronoi skeleton.
//
// The cells where fronts meet need not touch each other, so the skeleton is found by homotopic thinning: cells are
// burnt in the wave's order, but for those and for any whose loss would cut a way or open a loop. Invariant: what is
// left has the parts and the loops of free space. Free cells join by their sides, and blocked ones also by their
// corners.

#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

#include <kinopath/worlds/occupancy_grid.hpp>

namespace kinopath::detail {

/// Cells are known by their sites, which number a grid with a blocked border round it.
template <class = void>
class BrushfireGrid {
 public:
  using Site = std::uint32_t;

  template <class IsFree>
  BrushfireGrid(const GridLayout& layout, const IsFree& is_free)
      : stride_{static_cast<Site>(layout.width() + 2)},
        steps_(std::size_t{stride_} * static_cast<std::size_t>(layout.height() + 2), 0),
        sources_(steps_.size(), none),
        obstacles_(steps_.size(), none),
        is_left_(steps_.size()),
        towards_skeleton_(steps_.size(), none) {
    for (int y = 0; y < layout.height(); ++y) {
      for (int x = 0; x < layout.width(); ++x) is_left_[site_of({x, y})] = is_free(Cell{x, y});
    }
    number_obstacles();
    thin(spread_wave());
    retract();
  }

  [[nodiscard]] std::size_t size() const { return steps_.size(); }
  [[nodiscard]] Site site_of(Cell cell) const {
    return static_cast<Site>(cell.y + 1) * stride_ + static_cast<Site>(cell.x + 1);
  }
  [[nodiscard]] Cell cell_of(Site site) const {
    return {static_cast<int>(site % stride_) - 1, static_cast<int>(site / stride_) - 1};
  }

  [[nodiscard]] int steps(Site site) const { return steps_[site]; }
  [[nodiscard]] std::uint32_t nearest_obstacle(Site site) const { return obstacles_[sources_[site]]; }
  [[nodiscard]] bool is_on_skeleton(Site site) const { return is_left_[site]; }

  /// The next site on the shortest way from a free one to the skeleton.
  [[nodiscard]] Site towards_skeleton(Site site) const { return towards_skeleton_[site]; }

  /// Counter-clockwise from +x, so that every other one shares a side. Those of the border may be past `size()`.
  [[nodiscard]] std::array<Site, 8> around(Site site) const {
    const Site above = site + stride_;
    const Site below = site - stride_;
    return {site + 1, above + 1, above, above - 1, site - 1, below - 1, below, below + 1};
  }

 private:
  static constexpr Site none = std::numeric_limits<Site>::max();

  /// The border, and all that touches it, is obstacle 0.
  void number_obstacles() {
    std::uint32_t count = 0;
    std::vector<Site> open;
    for (Site first = 0; first < size(); ++first) {
      if (is_left_[first] || obstacles_[first] != none) continue;
      obstacles_[first] = count++;
      for (open.push_back(first); !open.empty();) {
        const Site site = open.back();
        open.pop_back();
        for (const Site next : around(site)) {
          if (next >= size() || is_left_[next] || obstacles_[next] != none) continue;
          obstacles_[next] = obstacles_[first];
          open.push_back(next);
        }
      }
    }
  }

  /// Returns the free sites in the order in which it reaches them.
  [[nodiscard]] std::vector<Site> spread_wave() {
    std::vector<Site> front;
    for (Site site = 0; site < size(); ++site) {
      if (!is_left_[site]) front.push_back(sources_[site] = site);
    }
    std::vector<Site> order;
    while (!front.empty()) {
      const std::size_t reached = order.size();
      // Sides before corners, so that a cell's source is straight across from it where it can be.
      for (const std::size_t first_direction : {0U, 1U}) {
        for (const Site site : front) spread_from(site, first_direction, order);
      }
      front.assign(order.begin() + static_cast<std::ptrdiff_t>(reached), order.end());
    }
    return order;
  }

  void spread_from(Site site, std::size_t first_direction, std::vector<Site>& order) {
    const std::array<Site, 8> neighbours = around(site);
    for (std::size_t direction = first_direction; direction < neighbours.size(); direction += 2) {
      const Site next = neighbours[direction];
      if (next >= size() || sources_[next] != none) continue;
      sources_[next] = sources_[site];
      steps_[next] = steps_[site] + 1;
      order.push_back(next);
    }
  }

  [[nodiscard]] double distance(Site a, Site b) const {
    return Point{cell_of(a).x - cell_of(b).x, cell_of(a).y - cell_of(b).y}.norm();
  }

  /// Whether a front from the other side meets it here. Of the two cells that touch, it is the later one.
  [[nodiscard]] bool is_where_fronts_meet(Site site) const {
    constexpr double least_spread =
        1.7;  // Of the sources, in distances. Fronts at a right angle give 1.41, and head-on 2.
    const std::array<Site, 8> neighbours = around(site);
    for (std::size_t side = 0; side < neighbours.size(); side += 2) {
      const Site other = neighbours[side];
      const bool is_later = std::pair{steps_[site], site} > std::pair{steps_[other], other};
      if (is_later && distance(sources_[site], sources_[other]) > least_spread * distance(site, sources_[site]) + 1)
        return true;
    }
    return false;
  }

  /// Whether it can go with no change of topology: Yokoi's connectivity number is 1.
  [[nodiscard]] bool is_simple(Site site) const {
    const std::array<Site, 8> ring = around(site);
    int branches = 0;
    for (std::size_t side = 0; side < ring.size(); side += 2) {
      const bool joins_next_side = is_left_[ring[side + 1]] && is_left_[ring[(side + 2) % ring.size()]];
      if (is_left_[ring[side]] && !joins_next_side) ++branches;
    }
    return branches == 1;
  }

  void thin(const std::vector<Site>& order) {
    std::vector<bool> may_burn(size());
    std::vector<Site> pending;
    for (const Site reached : order) {
      may_burn[reached] = !is_where_fronts_meet(reached);
      for (pending.push_back(reached); !pending.empty();) {
        const Site site = pending.back();
        pending.pop_back();
        if (!may_burn[site] || !is_left_[site] || !is_simple(site)) continue;
        is_left_[site] = false;
        for (const Site next : around(site)) pending.push_back(next);  // One that was needed may be so no more.
      }
    }
  }

  /// A breadth-first search from the skeleton.
  void retract() {
    std::vector<Site> queue;
    for (Site site = 0; site < size(); ++site) {
      if (is_left_[site]) queue.push_back(towards_skeleton_[site] = site);
    }
    for (std::size_t i = 0; i < queue.size(); ++i) {
      const std::array<Site, 8> neighbours = around(queue[i]);
      for (std::size_t side = 0; side < neighbours.size(); side += 2) {
        const Site next = neighbours[side];
        if (steps_[next] == 0 || towards_skeleton_[next] != none) continue;
        towards_skeleton_[next] = queue[i];
        queue.push_back(next);
      }
    }
  }

  Site stride_;
  std::vector<int> steps_;
  std::vector<Site> sources_;  // The blocked site from which the wave came.
  std::vector<std::uint32_t> obstacles_;
  std::vector<bool> is_left_;  // At first the free sites, and after thinning the skeleton.
  std::vector<Site> towards_skeleton_;
};

}  // namespace kinopath::detail
