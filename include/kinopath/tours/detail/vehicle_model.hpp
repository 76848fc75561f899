#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <iterator>
#include <optional>
#include <span>
#include <vector>

#include <kinopath/curves/dubins.hpp>
#include <kinopath/curves/reeds_shepp.hpp>
#include <kinopath/tours/tour.hpp>

namespace kinopath::detail {

[[nodiscard]] inline Pose pose_at(const Point& point, double heading) { return {point.x(), point.y(), heading}; }
[[nodiscard]] inline double bearing_of(const Point& offset) { return std::atan2(offset.y(), offset.x()); }

/// How a vehicle goes from pose to pose in the open. With a turning radius of 0 it goes straight, whatever the
/// headings.
struct VehicleModel {
  double turn_radius;
  bool can_reverse = false;

  void lengths(const Pose& from, std::span<const Pose> to, std::span<double> out) const {
    if (turn_radius == 0) {
      std::ranges::transform(to, out.begin(),
                             [&](const Pose& pose) { return (pose.position() - from.position()).norm(); });
    } else {
      can_reverse ? reeds_shepp_lengths(from, to, turn_radius, out) : dubins_lengths(from, to, turn_radius, out);
    }
  }

  /// There is a pose for each target of the order. Nothing if there are thousands, and a meter is given and spent.
  [[nodiscard]] std::optional<DrivenTour> drive(std::vector<std::size_t> order, const std::vector<Pose>& poses,
                                                bool is_closed, BudgetMeter* meter = nullptr) const {
    std::vector<Piece> pieces;
    pieces.reserve(3 * poses.size());
    const auto add = [&](const auto& motion) {
      std::ranges::copy_if(motion.pieces(), std::back_inserter(pieces),
                           [](const Piece& one) { return one.travel != 0; });
    };
    for (std::size_t i = 0; i + (is_closed ? 0 : 1) < poses.size(); ++i) {
      if (i % 2048 == 2047 && meter != nullptr && meter->is_spent()) return std::nullopt;
      const Pose& from = poses[i];
      const Pose& to = poses[(i + 1) % poses.size()];
      if (const Point chord = to.position() - from.position(); turn_radius == 0) {
        add(Piece{pose_at(from.position(), bearing_of(chord)), 0, chord.norm()});
      } else {
        can_reverse ? add(shortest_reeds_shepp(from, to, turn_radius)) : add(shortest_dubins(from, to, turn_radius));
      }
    }
    if (pieces.empty()) pieces.push_back({poses.front()});
    PlanePath path{std::move(pieces)};
    return DrivenTour{{std::move(order), path.length()}, std::move(path)};
  }

  /// One pose of each layer, such that the path through them is shortest. Nothing if the budget is spent.
  [[nodiscard]] std::optional<std::vector<Pose>> best_of(const std::vector<std::vector<Pose>>& layers,
                                                         BudgetMeter& meter) const {
    std::vector<std::vector<std::size_t>> before(layers.size());
    std::vector<double> reached(layers.front().size());
    std::vector<double> next;
    std::vector<double> legs;
    for (std::size_t layer = 1; layer < layers.size(); ++layer) {
      next.assign(layers[layer].size(), infinity);
      legs.resize(next.size());
      before[layer].resize(next.size());
      for (std::size_t from = 0; from < reached.size(); ++from) {
        if (from % 32 == 0 && meter.is_spent()) return std::nullopt;
        lengths(layers[layer - 1][from], layers[layer], legs);
        for (std::size_t to = 0; to < next.size(); ++to) {
          if (reached[from] + legs[to] >= next[to]) continue;
          next[to] = reached[from] + legs[to];
          before[layer][to] = from;
        }
      }
      std::swap(reached, next);
    }
    std::vector<Pose> poses(layers.size());
    auto choice = static_cast<std::size_t>(std::ranges::min_element(reached) - reached.begin());
    for (std::size_t layer = layers.size(); layer-- > 0; choice = layer > 0 ? before[layer][choice] : 0)
      poses[layer] = layers[layer][choice];
    return poses;
  }

  /// The same for a closed path, which keeps the first pose of the layer `anchor`.
  [[nodiscard]] std::optional<std::vector<Pose>> best_lap_of(std::vector<std::vector<Pose>> layers, std::size_t anchor,
                                                             BudgetMeter& meter) const {
    std::ranges::rotate(layers, layers.begin() + static_cast<std::ptrdiff_t>(anchor));
    layers.front().resize(1);
    layers.push_back(layers.front());
    auto poses = best_of(layers, meter);
    if (!poses) return poses;
    poses->pop_back();
    std::ranges::rotate(*poses, poses->end() - static_cast<std::ptrdiff_t>(anchor));
    return poses;
  }
};

/// The poses of the alternating algorithm (Savla, Frazzoli and Bullo, 2005): every other leg is a straight line.
[[nodiscard]] inline std::vector<Pose> alternating_poses(const std::vector<Point>& points,
                                                         const std::vector<std::size_t>& order) {
  std::vector<Pose> poses;
  for (std::size_t i = 0; i < order.size(); ++i) {
    const Point& here = points[order[i]];
    poses.push_back(
        pose_at(here, i % 2 == 1 ? poses.back().heading : bearing_of(points[order[(i + 1) % order.size()]] - here)));
  }
  return poses;
}

/// Each pose lies along the circle through its target and the two beside it in a closed order.
[[nodiscard]] inline std::vector<Pose> rounded_poses(const std::vector<Point>& points,
                                                     const std::vector<std::size_t>& order) {
  const auto at = [&](std::size_t i) -> const Point& { return points[order[i % order.size()]]; };
  std::vector<Pose> poses;
  for (std::size_t i = 0; i < order.size(); ++i) {
    const Point in = at(i) - at(i + order.size() - 1);
    const Point out = at(i + 1) - at(i);
    poses.push_back(pose_at(at(i), bearing_of(in * out.squaredNorm() + out * in.squaredNorm())));
  }
  return poses;
}

}  // namespace kinopath::detail
