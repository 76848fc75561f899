#pragma once

// Fits a robot's own motions along a guide of straight lines. Poses stand at gates on the guide, a link may join poses
// a few gates apart, and weighted A* finds a cheap way through. It is lazy (Cohen, Phillips and Likhachev, 2014): a
// link is steered, and then checked, only when the search would take it.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

#include <kinopath/core/budget.hpp>
#include <kinopath/grids/detail/hybrid_setting.hpp>
#include <kinopath/plan/detail/string_pulling.hpp>
#include <kinopath/plan/detail/workspace.hpp>
#include <kinopath/search/detail/hash_table.hpp>
#include <kinopath/search/detail/queues.hpp>
#include <kinopath/spaces/detail/link.hpp>

namespace kinopath::detail {

/// A way to one of the poses at a stop.
struct LegArrival {
  Terminal end;  ///< With the cost from the start of the whole query.
  Chain leg;     ///< From the stop before.
};

template <class = void>
class GuideFit {
 public:
  /// Where poses stand at each gate.
  enum class Spread : std::uint8_t { narrow, wide };

  /// The references must outlive it.
  GuideFit(const Workspace& workspace, const std::vector<Terminal>& starts, const std::vector<Point>& guide,
           const std::vector<Terminal>& goals, Spread spread)
      : robot_{&workspace.robot()}, checker_{&workspace}, places_{workspace.place_costs()}, spread_{spread} {
    Remainder whole{length_through(guide), 0};
    for (std::size_t i = 1; i < guide.size(); ++i) whole.surcharge += surcharge_of({guide[i - 1], guide[i]});
    for (const Terminal& start : starts) {
      push({none, size(), start.cost}, start.cost + estimate_of(whole));
      poses_.push_back({start.pose, 0, whole});
    }
    close_gate();
    add_gates_along(guide, whole);
    for (const Terminal& goal : goals) poses_.push_back({goal.pose, gates_.size() - 1, {0, goal.cost}});
    close_gate();
  }

  /// The ways to the first goal that it reaches, and to those others that cost at most `slack` more.
  [[nodiscard]] std::vector<LegArrival> solve(double slack, BudgetMeter& meter) {
    constexpr int between_readings = 64;
    std::vector<LegArrival> arrivals;
    double limit = infinity;
    const int checks_for_a_gate = spread_ == Spread::wide ? 120 : 30;  // Beyond these, hybrid A* is sooner done.
    int checks_left = checks_for_a_gate * static_cast<int>(gates_.size());
    while (!queue_.empty() && queue_.top_key() < limit && checks_left > 0) {
      const Id id = queue_.pop();
      if (poses_[edges_[id].to].arrival != none || !is_ready(id)) continue;
      if (--checks_left % between_readings == 0 && meter.is_spent()) break;
      if (!is_free(edges_[id])) {
        try_next_word(id);
        continue;
      }
      GatePose& reached = poses_[edges_[id].to];
      reached.arrival = id;
      if (reached.gate + 2 < gates_.size()) {
        expand(edges_[id].to);
        continue;
      }
      arrivals.push_back({{reached.pose, edges_[id].cost}, chain_to(edges_[id].to)});
      limit = std::min(limit, edges_[id].cost + slack);
      if (slack == 0) break;
      ++checks_left;
    }
    return arrivals;
  }

 private:
  using Id = std::uint32_t;
  static constexpr Id none = no_id;

  /// What is left of the guide.
  struct Remainder {
    double length;
    double surcharge;  ///< For its places. At a goal, it is the cost of ending there.
  };

  struct GatePose {
    Pose pose;
    std::size_t gate;
    Remainder left;
    Id arrival = none;  ///< The edge by which it was reached.
  };

  struct Edge {
    Id from;
    Id to;
    double cost;           ///< From the start. A guess until it is steered.
    std::size_t rank = 0;  ///< Of its word among those of the drive, from 1. It is 0 until it is steered.
    Id word = none;
  };

  [[nodiscard]] Id size() const { return static_cast<Id>(poses_.size()); }
  [[nodiscard]] double weight() const { return spread_ == Spread::wide ? 1.2 : 1.05; }

  [[nodiscard]] double estimate_of(const Remainder& left) const { return weight() * (left.length + left.surcharge); }
  [[nodiscard]] double surcharge_of(const Segment<2>& line) const {
    return places_ == nullptr ? 0 : places_->along_disc(line);
  }

  void close_gate() {
    if (size() > gates_.back()) gates_.push_back(size());
  }

  void add_gates_along(const std::vector<Point>& guide, Remainder left) {
    const auto bearing_of = [&](std::size_t i) {
      return std::atan2(guide[i].y() - guide[i - 1].y(), guide[i].x() - guide[i - 1].x());
    };
    // Gates along a line let the robot settle on it after one bend, and before the next.
    const double settling = 2 * robot_->bend_size;
    for (std::size_t i = 1; i < guide.size(); ++i) {
      const Segment<2> line{guide[i - 1], guide[i]};
      const double length = line.length();
      const double bearing = bearing_of(i);
      const auto left_after = [&](double distance) -> Remainder {
        return {left.length - distance, left.surcharge - surcharge_of({line.from, line.at(distance)})};
      };
      if (drive_->has_heading() && length > 1.5 * settling) {
        const double first = std::min(settling, length / 2);
        add_gate({line.at(first), bearing, 0, left_after(first)});
        if (length > 3 * settling) add_gate({line.at(length - settling), bearing, 0, left_after(length - settling)});
      }
      left = left_after(length);
      if (i + 1 == guide.size()) break;
      const double turn = wrap_angle(bearing_of(i + 1) - bearing);
      add_gate({guide[i], bearing + turn / 2, turn, left});
    }
  }

  /// A point of the guide, which is that of the disc inside the body.
  struct Gate {
    Point point;
    double bearing;
    double turn;  ///< By which the guide bends there.
    Remainder left;
  };

  void add_gate(const Gate& gate) {
    if (spread_ == Spread::narrow) {
      add_few_poses(gate);
    } else {
      add_many_poses(gate);
    }
    close_gate();
  }

  /// The guide grazes obstacles, and the corners of a footprint swing wider than its disc. So that stands a little off.
  void add_few_poses(const Gate& gate) {
    constexpr double least_bend = 0.1;  // In radians. At a sharper one, a car may turn early or late.
    int wanted = robot_->is_round ? 1 : 2;
    for (const double offset : {0.0, 0.06, 0.25, 0.6, -0.06, -0.25}) {
      if (offset == 0 && !robot_->is_round) continue;
      if (add_poses(gate, offset, 0) && --wanted == 0) break;
    }
    if (drive_->kinematics != Kinematics::car || std::abs(gate.turn) < least_bend) return;
    for (const double share : {-0.25, 0.25}) add_poses(gate, robot_->is_round ? 0 : 0.12, share * gate.turn);
  }

  void add_many_poses(const Gate& gate) {
    for (const double offset : {0.0, 0.12, 0.35, 1.0, -0.12, -0.35}) {
      add_poses(gate, offset, 0);
      if (!drive_->has_heading()) continue;
      for (const double swing : {-0.3, 0.3, -0.7, 0.7}) add_poses(gate, offset, swing);
    }
  }

  /// Those that are free, of the ways in which the robot may face when it passes at `swing` radians to the guide.
  /// `offset` is to the outside of the bend, in sizes of the robot. Returns whether there are any.
  bool add_poses(const Gate& gate, double offset, double swing) {
    constexpr double cheap_reversing = 0.3;  // If it costs more, the robot backs up only near its ends.
    const Point outward = left_of(unit_vector(gate.turn > 0 ? gate.bearing + pi : gate.bearing));
    const Point centre = ahead_of(gate.point, outward, offset * robot_->size);
    const Id before = size();
    const auto add = [&](double facing) {
      const Pose pose = robot_->pose_with_disc_at(centre, gate.bearing + swing + facing);
      if (checker_->is_free(pose)) poses_.push_back({pose, gates_.size() - 1, gate.left});
    };
    add(0);
    if (drive_->can_reverse && drive_->costs.reverse < cheap_reversing) add(pi);
    if (size() == before && drive_->kinematics == Kinematics::omnidirectional) add(pi / 2);
    return size() > before;
  }

  void push(const Edge& edge, double key) {
    queue_.push(key, static_cast<Id>(edges_.size()));
    edges_.push_back(edge);
  }

  [[nodiscard]] double key_of(const Edge& edge) const { return edge.cost + estimate_of(poses_[edge.to].left); }
  [[nodiscard]] double cost_at(Id pose) const { return edges_[poses_[pose].arrival].cost; }

  [[nodiscard]] Gear gear_at(Id pose) const {
    const Id word = edges_[poses_[pose].arrival].word;
    return word == none ? Gear::none : words_[word].last_gear();
  }

  void expand(Id from) {
    const GatePose here = poses_[from];
    const double farthest = 5 * robot_->bend_size;  // That a link may span, if it skips a gate.
    const double loop = 3 * robot_->bend_size;      // A link that is so much longer than the guide has one.
    for (std::size_t gate = here.gate + 1; gate + 1 < gates_.size(); ++gate) {
      const double progress = here.left.length - poses_[gates_[gate]].left.length;
      const bool is_last = gate + 2 == gates_.size();
      const double surcharge = here.left.surcharge - (is_last ? 0 : poses_[gates_[gate]].left.surcharge);
      const bool may_loop = here.gate == 0 || is_last;
      for (Id next = gates_[gate]; next < gates_[gate + 1]; ++next) {
        if (poses_[next].arrival != none) continue;
        const double length = drive_->least_cost(here.pose, poses_[next].pose);
        const Edge edge{from, next, cost_at(from) + length + surcharge};
        if (may_loop || length < progress + loop) push(edge, key_of(edge));
      }
      if (gate > here.gate + 1 && progress > farthest) break;
    }
  }

  /// Steers an edge that was not. If that makes it dearer than the next in the queue, it goes back there.
  [[nodiscard]] bool is_ready(Id id) {
    if (edges_[id].from == none || edges_[id].rank > 0) return true;
    take_next_word(edges_[id]);
    if (queue_.empty() || key_of(edges_[id]) <= queue_.top_key()) return true;
    queue_.push(key_of(edges_[id]), id);
    return false;
  }

  bool take_next_word(Edge& edge) {
    const RankedWords words =
        drive_->steer(poses_[edge.from].pose, poses_[edge.to].pose, {.before = gear_at(edge.from)});
    if (edge.rank == words.size()) return false;
    edge.cost = cost_at(edge.from) + words[edge.rank].cost;
    edge.word = static_cast<Id>(words_.size());
    words_.push_back(words[edge.rank++].word);
    if (places_ != nullptr) edge.cost += places_->along(link_of(edge));
    return true;
  }

  void try_next_word(Id id) {
    constexpr std::size_t most_words = 2;
    const bool has_choice = drive_->can_spin() || drive_->can_reverse;
    const std::size_t words_tried = edges_[id].rank;
    if (has_choice && words_tried < most_words && take_next_word(edges_[id])) queue_.push(key_of(edges_[id]), id);
  }

  [[nodiscard]] SteeredLink link_of(const Edge& edge) const {
    return {poses_[edge.from].pose, poses_[edge.to].pose, words_[edge.word]};
  }

  [[nodiscard]] bool is_free(const Edge& edge) const {
    return edge.from == none || checker_->is_link_free(link_of(edge));
  }

  [[nodiscard]] Chain chain_to(Id pose) const {
    Chain chain;
    for (Edge edge = edges_[poses_[pose].arrival]; edge.from != none; edge = edges_[poses_[edge.from].arrival])
      chain.push_back(link_of(edge));
    std::reverse(chain.begin(), chain.end());
    return chain;
  }

  const RobotModel* robot_;
  const DriveModel* drive_ = &robot_->drive;
  const BodyChecker* checker_;
  const PlaceCosts* places_;
  Spread spread_;
  std::vector<GatePose> poses_;
  std::vector<Id> gates_{0};  // Where each gate's poses begin, and then their end.
  std::vector<Edge> edges_;
  std::vector<Word> words_;
  MinHeap<double> queue_;
};

}  // namespace kinopath::detail
