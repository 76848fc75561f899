#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include <kinopath/geometry/detail/stretch.hpp>
#include <kinopath/plan/detail/taut.hpp>
#include <kinopath/search/searcher.hpp>
#include <kinopath/spaces/path.hpp>

namespace kinopath::detail {

/// Fits a car's curves along a guide of straight lines. Poses stand at gates on the guide, a curve may join poses a few
/// gates apart, and A* finds the cheapest way through. It is a `Graph` in which a curve is a node too, so that a curve
/// is checked only when the search would take it.
template <ConfigurationSpace Space, class Checker>
class CurveFit {
 public:
  using Node = std::pair<std::uint32_t, std::uint32_t>;  ///< The curve between two poses, or a pose if both are one.
  using Cost = double;

  /// `spread` is how far from the guide poses may stand, or 0 for a few on it. The references must outlive the fit.
  CurveFit(const Space& space, const Checker& checker, const Pose& start, const std::vector<Point>& guide,
           const Pose& goal, double spread)
      : space_{&space}, checker_{&checker}, spread_{spread} {
    const double radius = space.turn_radius();
    double left = length_through(guide);
    places_.push_back({start, 0, left});
    gates_ = {0, 1};
    for (std::size_t i = 1; i < guide.size(); ++i) {
      const Segment<2> edge{guide[i - 1], guide[i]};
      const double bearing = edge.pieces()[0].start.heading;
      const double length = edge.length();
      // Gates along a line let the car settle on it after one bend, and before the next.
      if (length > 3 * radius)
        add_gate(edge.at(std::min(2 * radius, length / 2)), bearing, 0, left - std::min(2 * radius, length / 2));
      if (length > 6 * radius) add_gate(edge.at(length - 2 * radius), bearing, 0, left - length + 2 * radius);
      left -= length;
      if (i + 1 == guide.size()) break;
      const double turn = wrap_angle(Segment<2>{guide[i], guide[i + 1]}.pieces()[0].start.heading - bearing);
      add_gate(guide[i], bearing + turn / 2, turn, left);
    }
    places_.push_back({goal, gates_.size() - 1, 0});
    gates_.push_back(size());
    is_closed_.resize(places_.size());
  }

  [[nodiscard]] std::optional<Path<typename Space::Motion>> solve(const Budget& budget) const {
    const auto estimate = [&](const Node& node) { return std::max(places_[node.second].left, 0.0); };
    const auto route = astar(*this, Node{0, 0}, Node{size() - 1, size() - 1}, estimate,
                             {.budget = budget, .weight = spread_ > 0 ? 1.2 : 1.05, .reopens = false});
    if (!route) return std::nullopt;
    std::vector<typename Space::Motion> motions;
    for (const auto& [from, to] : route->nodes) {
      if (from != to) motions.push_back(space_->connect(places_[from].pose, places_[to].pose));
    }
    return Path{std::move(motions)};
  }

  [[nodiscard]] static std::uint64_t hash(const Node& node) { return std::uint64_t{node.first} << 20U ^ node.second; }

  template <class Visit>
  void for_each_edge(const Node& node, const Visit& visit) const {
    const auto [from, to] = node;
    const Place& here = places_[from];
    if (from != to) {
      if (!is_closed_[to] && checker_->is_free(space_->connect(here.pose, places_[to].pose))) visit(Node{to, to}, 0.0);
      return;
    }
    is_closed_[from] = true;
    for (std::size_t gate = here.gate + 1; gate + 1 < gates_.size(); ++gate) {
      for (std::uint32_t next = gates_[gate]; next < gates_[gate + 1]; ++next) {
        if (is_closed_[next]) continue;
        const double length = space_->distance(here.pose, places_[next].pose);
        const bool is_loop = length > here.left - places_[next].left + 3 * space_->turn_radius();
        if (!is_loop || from == 0 || next + 1 == size()) visit(Node{from, next}, length);
      }
      if (gate > here.gate + 1 && here.left - places_[gates_[gate]].left > 5 * space_->turn_radius()) break;
    }
  }

 private:
  struct Place {
    Pose pose;
    std::size_t gate;
    double left;  // Along the guide.
  };

  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(places_.size()); }

  void add_gate(const Point& point, double heading, double turn, double left) {
    const Point outward = (turn > 0 ? -1 : 1) * left_of(unit_vector(heading));
    const auto add = [&](double offset, double swing) {
      const Point position = point + offset * outward;
      const Pose pose{position.x(), position.y(), wrap_angle(heading + swing)};
      if (checker_->is_free(pose)) places_.push_back({pose, gates_.size() - 1, left});
    };
    add(0, 0);
    if (std::abs(turn) > 0.1) {
      for (const double share : {-0.5, -0.25, 0.25, 0.5}) add(0, share * turn);
    }
    for (const double offset : {0.0, 0.12, 0.35, 1.0, -0.12, -0.35}) {
      for (const double swing : {0.0, -0.3, 0.3, -0.7, 0.7}) {
        if (spread_ > 0 && (offset != 0 || swing != 0)) add(offset * spread_, swing);
      }
    }
    if (size() > gates_.back()) gates_.push_back(size());
  }

  const Space* space_;
  const Checker* checker_;
  double spread_;
  std::vector<Place> places_;
  std::vector<std::uint32_t> gates_;  // Where each gate's places begin, and then their end.
  mutable std::vector<bool> is_closed_;
};

}  // namespace kinopath::detail
