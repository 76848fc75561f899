#pragma once

// Where the nodes of a floor's roadmap go: on a square lattice, thinned by a quadtree where the map is too large for
// it. It stays dense longest near the walls, and longest of all near the robots' starts and goals.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <utility>
#include <vector>

#include <kinopath/core/budget.hpp>
#include <kinopath/multiagent/detail/floor/buckets.hpp>
#include <kinopath/multiagent/detail/floor/floor.hpp>

namespace kinopath::detail::floors {

/// The least corner of a square of the quadtree, and its side.
struct Site {
  Point point;
  double spacing;
};

/// The spacing of the first lattice: robots on neighbouring rows can just pass. On a grid of large cells it is a whole
/// share of a cell, so that there are rows along the middles of its corridors.
template <class = void>
[[nodiscard]] double first_spacing(const Floor<>& floor) {
  constexpr double passing_room = 1.02;  // In diameters.
  const double spacing = passing_room * floor.separation;
  if (floor.cells == nullptr || floor.cells->resolution() < spacing / 2) return spacing;
  const double cell = floor.cells->resolution();
  if (cell < spacing) return cell;
  return cell / std::floor(cell / spacing);
}

template <class = void>
class Lattice {
 public:
  /// `growth` multiplies the number of sites that there may be.
  [[nodiscard]] static std::vector<Site> sites(const Floor<>& floor, const std::vector<Point>& ends, double spacing,
                                               double growth, BudgetMeter& meter) {
    Lattice lattice{floor, ends, spacing};
    while (lattice.side_ > spacing && !meter.is_spent()) {
      if (!lattice.split(growth, meter)) break;
    }
    for (const Square& square : lattice.squares_) lattice.sites_.push_back({square.corner, lattice.side_});
    return std::move(lattice.sites_);
  }

 private:
  enum class Interest : std::uint8_t { open_floor, near_wall, near_end };

  struct Square {
    Point corner;
    Interest interest;
  };

  /// The squares of each interest, and of those above it, are split only while that keeps the sites under its limit.
  static constexpr std::array<double, 3> most_sites{30'000, 80'000, 120'000};

  Lattice(const Floor<>& floor, const std::vector<Point>& ends, double spacing)
      : floor_{&floor}, ends_{&ends}, end_buckets_{floor.bounds, spacing}, side_{spacing} {
    for (std::uint32_t end = 0; end < ends.size(); ++end) end_buckets_.add(end, box_round(ends[end], ends[end]));
    Point corner = floor.bounds.min;
    if (floor.cells != nullptr) corner = ahead_of(corner, {1, 1}, -floor.cells->resolution() / 2);
    while (side_ < std::max(floor.bounds.max.x() - corner.x(), floor.bounds.max.y() - corner.y())) side_ *= 2;
    squares_.push_back({corner, Interest::near_end});
  }

  /// Goes one level down. False if there is no room for that.
  bool split(double growth, BudgetMeter& meter) {
    const auto fits = [&](Interest least) {
      std::size_t count = sites_.size() + squares_.size();
      for (const Square& square : squares_) count += square.interest >= least ? 3 : 0;
      return static_cast<double>(count) <= growth * most_sites[static_cast<std::size_t>(least)];
    };
    Interest least = Interest::open_floor;
    if (!fits(least)) least = Interest::near_wall;
    if (!fits(least)) least = Interest::near_end;
    if (!fits(least)) return false;

    side_ /= 2;
    for (const Square& square : std::exchange(squares_, {})) {
      if (meter.is_spent_at(squares_.size() / 4)) return false;
      if (square.interest < least) {
        sites_.push_back({square.corner, 2 * side_});
        continue;
      }
      for (const Point& offset : {Point{0, 0}, Point{1, 0}, Point{0, 1}, Point{1, 1}})
        add_square(ahead_of(square.corner, offset, side_));
    }
    return true;
  }

  /// Unless the robot is blocked everywhere in it.
  void add_square(const Point& corner) {
    const Point centre = ahead_of(corner, {1, 1}, side_ / 2);
    if (!floor_->bounds.touches(box_round(centre, centre, side_ / 2))) return;
    const double clearance = floor_->checker.clearance_estimate(centre);
    if (clearance + floor_->checker.clearance_error() < -side_ / std::numbers::sqrt2) return;
    Interest interest = clearance < side_ ? Interest::near_wall : Interest::open_floor;
    const Box<2> nearby = box_round(centre, centre, 1.5 * side_);
    end_buckets_.for_each_near(nearby, [&](std::uint32_t end) {
      if (nearby.contains((*ends_)[end])) interest = Interest::near_end;
    });
    squares_.push_back({corner, interest});
  }

  const Floor<>* floor_;
  const std::vector<Point>* ends_;
  Buckets<> end_buckets_;
  double side_;
  std::vector<Square> squares_;  ///< Those of this side.
  std::vector<Site> sites_;
};

}  // namespace kinopath::detail::floors
