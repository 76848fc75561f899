#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <type_traits>

#include <kinopath/grids/detail/obstacle_heuristic.hpp>
#include <kinopath/spaces/concepts.hpp>
#include <kinopath/spaces/dubins_space.hpp>
#include <kinopath/spaces/reeds_shepp_space.hpp>

namespace kinopath {

/// `DubinsSpace` or `ReedsSheppSpace`.
template <class S>
concept CarSpace = std::same_as<S, DubinsSpace> || std::same_as<S, ReedsSheppSpace>;

/// What a car would rather not do, as extra cost.
struct DrivingPenalties {
  double reverse = 0.5;  ///< For each metre in reverse, in metres.
  double cusp = 1;       ///< For each change between forward and reverse, in turning radii.
};

namespace detail {

/// The graph of hybrid A*: short arcs and lines from exact poses, where poses in one cell of position and heading are
/// one node. The shortest curve to the goal is one more edge. A backward search drives every motion the other way in
/// time.
template <CarSpace Space, class Checker>
class CarLattice {
 public:
  using Cost = double;
  using Motion = Space::Motion;
  static constexpr bool can_reverse = SymmetricSpace<Space>;

  struct Node {
    Pose pose;
    std::uint64_t cell;
    Steer steer = Steer::straight;  ///< Of the step that led here.
    std::int8_t gear = 0;           ///< 1 forward, -1 in reverse, 0 at the start.

    friend bool operator==(const Node& a, const Node& b) { return a.cell == b.cell; }
  };

  struct Setting {
    Pose source;
    Pose target;
    bool is_backward;
    double cell_size;
    DrivingPenalties penalties;
  };

  /// All but the setting must outlive it.
  CarLattice(const Space& space, const Checker& checker, ObstacleHeuristic& heuristic, BudgetMeter& meter,
             const Setting& setting)
      : space_{&space},
        checker_{&checker},
        heuristic_{&heuristic},
        meter_{&meter},
        setting_{setting},
        step_{std::min(1.45 * setting.cell_size, 0.6 * space.turn_radius())} {}

  [[nodiscard]] Node source() const { return {setting_.source, cell_of(setting_.source, 0)}; }
  [[nodiscard]] Node target() const { return {setting_.target, ~std::uint64_t{0}}; }
  [[nodiscard]] static std::uint64_t hash(const Node& node) { return node.cell; }

  [[nodiscard]] double estimate(const Node& node) const {
    if (node == target()) return 0;
    return std::max(heuristic_->at(node.pose.position(), *meter_), open_length(node.pose));
  }

  template <class Visit>
  void for_each_edge(const Node& node, const Visit& visit) const {
    // The shortest curve can be free only where the obstacles force no detour.
    if (heuristic_->at(node.pose.position(), *meter_) < 1.1 * open_length(node.pose) + 2 * setting_.cell_size) {
      for (const bool is_forward_only : {false, true}) {
        if (is_forward_only && !can_reverse) break;
        const Motion curve = finish(node.pose, is_forward_only);
        if (checker_->is_free(curve))
          visit(Node{setting_.target, target().cell, {}, static_cast<std::int8_t>(is_forward_only)},
                cost_of(curve, node.gear));
      }
    }
    for (const std::int8_t gear : {std::int8_t{1}, std::int8_t{-1}}) {
      if (gear < 0 && !can_reverse) break;
      for (const Steer steer : {Steer::straight, Steer::left, Steer::right}) {
        const Piece piece{node.pose, static_cast<int>(steer) / space_->turn_radius(),
                          (setting_.is_backward ? -gear : gear) * step_};
        const Pose pose = piece.end();
        if (!roaming_.contains(pose.position())) continue;
        const Node next{pose, cell_of(pose, gear), steer, gear};
        if (!is_step_free(piece, next)) continue;
        // A hair more for turning breaks ties in favour of straight lines.
        visit(next, cost_of(step_, gear, node.gear) * (steer == Steer::straight ? 1 : 1.02));
      }
    }
  }

  /// The motion of the edge between two nodes of a route, as it is driven.
  [[nodiscard]] Motion motion(const Node& before, const Node& after) const {
    return after == target() ? finish(before.pose, after.gear != 0) : step(before.pose, after);
  }

 private:
  [[nodiscard]] Motion step(const Pose& before, const Node& after) const {
    const auto [from, to] = in_time(before, after.pose);
    const Manoeuvre<3> manoeuvre{{after.steer}, {after.gear * step_}};
    return Motion{Access::make<DubinsCurve>(from, to, space_->turn_radius(), manoeuvre)};
  }

  /// A checker need know only the space's own motions.
  [[nodiscard]] bool is_step_free(const Piece& piece, [[maybe_unused]] const Node& after) const {
    if constexpr (requires { checker_->is_free(piece); }) {
      return checker_->is_free(piece);
    } else {
      return checker_->is_free(step(piece.start, after));
    }
  }

  [[nodiscard]] std::pair<Pose, Pose> in_time(const Pose& before, const Pose& after) const {
    return setting_.is_backward ? std::pair{after, before} : std::pair{before, after};
  }

  [[nodiscard]] double open_length(const Pose& pose) const {
    const auto [from, to] = in_time(pose, setting_.target);
    return space_->distance(from, to);
  }

  [[nodiscard]] Motion finish(const Pose& pose, bool is_forward_only) const {
    const auto [from, to] = in_time(pose, setting_.target);
    return is_forward_only ? Motion{shortest_dubins(from, to, space_->turn_radius())} : space_->connect(from, to);
  }

  [[nodiscard]] double cost_of(double length, int gear, int last_gear) const {
    return length * (gear < 0 ? 1 + setting_.penalties.reverse : 1) +
           (gear * last_gear < 0 ? setting_.penalties.cusp * space_->turn_radius() : 0);
  }

  [[nodiscard]] double cost_of(const Motion& curve, int last_gear) const {
    auto pieces = curve.pieces();
    if (setting_.is_backward) std::ranges::reverse(pieces);
    double cost = 0;
    for (const Piece& piece : pieces) {
      const int gear = piece.travel < 0 ? -1 : 1;
      if (piece.travel != 0) cost += cost_of(piece.length(), gear, std::exchange(last_gear, gear));
    }
    return cost;
  }

  [[nodiscard]] std::uint64_t cell_of(const Pose& pose, int gear) const {
    const auto bin = [](double value) {
      return static_cast<std::uint64_t>(std::llround(std::clamp(value, -1e15, 1e15))) & 0xFFFFFFU;
    };
    const Point place = (pose.position() - setting_.source.position()) / setting_.cell_size;
    const double turns = wrap_angle(pose.heading - setting_.source.heading) * space_->turn_radius() / step_;
    return bin(place.x()) | bin(place.y()) << 24U | (bin(turns) & 0x3FFFU) << 48U |
           (gear < 0 ? std::uint64_t{1} << 62U : 0);
  }

  const Space* space_;
  const Checker* checker_;
  ObstacleHeuristic* heuristic_;
  BudgetMeter* meter_;
  Setting setting_;
  double step_;
  Box<2> roaming_ = space_->bounds()
                        .including(setting_.source.position())
                        .including(setting_.target.position())
                        .grown(2 * space_->turn_radius());
};

}  // namespace detail
}  // namespace kinopath
