#pragma once

// How a vehicle goes from pose to pose where nothing is in the way, and the best poses for a given order.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <kinopath/curves/dubins.hpp>
#include <kinopath/curves/reeds_shepp.hpp>
#include <kinopath/tours/detail/dubins/target_region.hpp>

namespace kinopath::detail {

[[nodiscard]] inline Pose pose_at(const Point& point, double heading) { return {point.x(), point.y(), heading}; }
[[nodiscard]] inline double bearing_of(const Point& offset) { return std::atan2(offset.y(), offset.x()); }

/// For each visit of a tour, the poses to choose from.
using PoseLayers = std::vector<std::vector<Pose>>;

/// Dubins or Reeds-Shepp curves. With a turning radius of 0 it goes straight, whatever the headings.
template <class = void>
struct VehicleModel {
  double turn_radius;
  bool can_reverse = false;

  void lengths(const Pose& from, std::span<const Pose> to, std::span<double> out) const {
    if (turn_radius == 0) {
      for (std::size_t i = 0; i < to.size(); ++i) out[i] = (to[i].position() - from.position()).norm();
    } else if (can_reverse) {
      reeds_shepp_lengths(from, to, turn_radius, out);
    } else {
      dubins_lengths(from, to, turn_radius, out);
    }
  }

  /// No path from the centre of one region to that of the other is shorter, whatever else it visits.
  [[nodiscard]] double lower_bound(const TargetRegion& from, const TargetRegion& to) const {
    const double straight = (to.centre - from.centre).norm();
    if (!from.headings.is_fixed() || !to.headings.is_fixed()) return straight;
    constexpr double rounding = 1e-9;  // Of a curve's length, with room to spare.
    const Pose goal = pose_at(to.centre, to.headings.least);
    double length = 0;
    lengths(pose_at(from.centre, from.headings.least), {&goal, 1}, {&length, 1});
    return std::max(straight, length * (1 - rounding));
  }

  /// There is a pose for each target of the order. Nothing if there are thousands, and a meter is given and spent.
  [[nodiscard]] std::optional<DrivenTour> drive(std::vector<std::size_t> order, const std::vector<Pose>& poses,
                                                const TourEnds& ends, BudgetMeter* meter = nullptr) const {
    constexpr std::size_t legs_between_polls = 2048;
    const std::size_t legs = ends.is_closed ? poses.size() : poses.size() - 1;
    std::vector<Piece> pieces;
    pieces.reserve(3 * poses.size());
    for (std::size_t i = 0; i < legs; ++i) {
      if ((i + 1) % legs_between_polls == 0 && meter != nullptr && meter->is_spent()) return std::nullopt;
      append_leg(poses[i], poses[(i + 1) % poses.size()], pieces);
    }
    if (pieces.empty()) pieces.push_back({poses.front()});
    PlanePath path{std::move(pieces)};
    return DrivenTour{{std::move(order), path.length()}, std::move(path)};
  }

  /// One pose of each layer, such that the path through them is shortest, by dynamic programming. Nothing if the budget
  /// is spent.
  [[nodiscard]] std::optional<std::vector<Pose>> best_of(const PoseLayers& layers, BudgetMeter& meter) const {
    constexpr std::size_t rows_between_polls = 32;
    std::vector<std::vector<std::size_t>> predecessors(layers.size());
    std::vector<double> reached(layers.front().size());
    std::vector<double> next;
    std::vector<double> legs;
    for (std::size_t layer = 1; layer < layers.size(); ++layer) {
      next.assign(layers[layer].size(), infinity);
      legs.resize(next.size());
      predecessors[layer].resize(next.size());
      for (std::size_t from = 0; from < reached.size(); ++from) {
        if (from % rows_between_polls == 0 && meter.is_spent()) return std::nullopt;
        lengths(layers[layer - 1][from], layers[layer], legs);
        for (std::size_t to = 0; to < next.size(); ++to) {
          if (reached[from] + legs[to] >= next[to]) continue;
          next[to] = reached[from] + legs[to];
          predecessors[layer][to] = from;
        }
      }
      std::swap(reached, next);
    }

    std::vector<Pose> poses(layers.size());
    auto choice = static_cast<std::size_t>(std::min_element(reached.begin(), reached.end()) - reached.begin());
    for (std::size_t layer = layers.size(); layer-- > 0;) {
      poses[layer] = layers[layer][choice];
      if (layer > 0) choice = predecessors[layer][choice];
    }
    return poses;
  }

  /// The same for a closed path, which keeps the first pose of the layer `anchor`.
  [[nodiscard]] std::optional<std::vector<Pose>> best_lap_of(PoseLayers layers, std::size_t anchor,
                                                             BudgetMeter& meter) const {
    const auto shift = static_cast<std::ptrdiff_t>(anchor);
    std::rotate(layers.begin(), layers.begin() + shift, layers.end());
    layers.front().resize(1);
    layers.push_back(layers.front());
    auto poses = best_of(layers, meter);
    if (!poses) return poses;
    poses->pop_back();
    std::rotate(poses->begin(), poses->end() - shift, poses->end());
    return poses;
  }

 private:
  void append_leg(const Pose& from, const Pose& to, std::vector<Piece>& pieces) const {
    const auto append = [&](const auto& motion) {
      for (const Piece& piece : motion.pieces()) {
        if (piece.travel != 0) pieces.push_back(piece);
      }
    };
    if (turn_radius == 0) {
      const Point chord = to.position() - from.position();
      append(Piece{pose_at(from.position(), bearing_of(chord)), 0, chord.norm()});
    } else if (can_reverse) {
      append(shortest_reeds_shepp(from, to, turn_radius));
    } else {
      append(shortest_dubins(from, to, turn_radius));
    }
  }
};

/// The poses of the alternating algorithm (Savla, Frazzoli and Bullo, 2005): every other leg is a straight line.
template <class = void>
[[nodiscard]] std::vector<Pose> alternating_poses(const std::vector<Point>& points,
                                                  const std::vector<std::size_t>& order) {
  std::vector<Pose> poses;
  poses.reserve(order.size());
  for (std::size_t i = 0; i < order.size(); ++i) {
    const Point& here = points[order[i]];
    const Point& next = points[order[(i + 1) % order.size()]];
    const bool starts_straight_leg = i % 2 == 0;
    poses.push_back(pose_at(here, starts_straight_leg ? bearing_of(next - here) : poses.back().heading));
  }
  return poses;
}

/// Each pose lies along the circle through its target and the two beside it in a closed order.
template <class = void>
[[nodiscard]] std::vector<Pose> circumcircle_poses(const std::vector<Point>& points,
                                                   const std::vector<std::size_t>& order) {
  const auto at = [&](std::size_t i) -> const Point& { return points[order[i % order.size()]]; };
  std::vector<Pose> poses;
  poses.reserve(order.size());
  for (std::size_t i = 0; i < order.size(); ++i) {
    const Point in = at(i) - at(i + order.size() - 1);
    const Point out = at(i + 1) - at(i);
    poses.push_back(pose_at(at(i), bearing_of(in * out.squaredNorm() + out * in.squaredNorm())));
  }
  return poses;
}

}  // namespace kinopath::detail
