#pragma once

// One tree of hybrid A* (Dolgov, Thrun, Montemerlo and Diebel, 2008): weighted A* over exact poses, which keeps one
// pose in each cell of position and heading. Every pose in the tree is reached by moves that are proved free.
//
// It departs from theirs in four ways.
// - A move is checked only when the search would take it (lazy A*: Cohen, Phillips and Likhachev, 2014).
// - Near obstacles, a pose whose cell is taken may have a cell of a finer level, in a queue of its own. So the search
//   refines itself where it is stuck, and goes on coarsely once it is through.
// - A move that is blocked is tried again as far as it is free. That gets a car out of a tight slot.
// - Where the heuristic leads to a door that the robot does not get through, that door gets a toll.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

#include <kinopath/grids/detail/hybrid_queue.hpp>
#include <kinopath/grids/detail/hybrid_setting.hpp>
#include <kinopath/grids/detail/obstacle_heuristic.hpp>
#include <kinopath/search/detail/hash_table.hpp>
#include <kinopath/spaces/detail/operations.hpp>

namespace kinopath::detail {

template <class = void>
class HybridTree {
 public:
  using Id = std::uint32_t;
  using Node = HybridNode;

  /// An `inward` tree grows back in time from the goal. The references must outlive it.
  HybridTree(const DriveModel& drive, const BodyChecker& checker, const PoseLattice& lattice,
             const HybridSetting& setting, Direction direction, const std::vector<Terminal>& roots,
             const std::vector<Terminal>& far_ends, BudgetMeter& meter)
      : drive_{&drive},
        checker_{&checker},
        lattice_{&lattice},
        setting_{&setting},
        meter_{&meter},
        direction_{direction},
        far_ends_{&far_ends},
        heuristic_{checker, setting.places, coarse_layout(setting.bounds, setting.cell_size),
                   setting.disc_at(roots.front().pose), setting.disc_at(far_ends.front().pose)} {
    has_obstacle_heuristic_ = heuristic_.at(setting.disc_at(roots.front().pose), meter) < infinity;
    for (int level = 0; level < PoseLattice::levels; ++level) {
      for (const Primitive& primitive : lattice.primitives())
        primitives_.push_back(primitive.scaled(time_sign(primitive) / (1 << level)));
    }
    for (const Terminal& root : roots) {
      Offer offer{{root.pose, {0, 0}, root.cost, 0, no_id, Gear::none}, 0, Offer::Proof::free};
      push(offer);
    }
  }

  [[nodiscard]] const Node& operator[](Id id) const { return nodes_[id]; }
  [[nodiscard]] Id size() const { return static_cast<Id>(nodes_.size()); }

  /// Whether it has run out of poses, or has long found none but in finer cells of those that it had.
  [[nodiscard]] bool is_stuck() const {
    // Shunting takes many fine poses, and a robot that cannot reverse gains little from them.
    const std::size_t patience = can_back_away() ? 40'000 : 12'000;
    constexpr std::size_t more_for_each_cell = 4;
    return queue_.empty() || tries_without_progress_ > patience + more_for_each_cell * coarse_cells_;
  }

  /// The pose that it has in the coarse cell of this one, or `no_id`.
  [[nodiscard]] Id node_near(const Pose& pose) const {
    const std::uint64_t key = lattice_->key_of(pose, 0);
    const Id entry = cells_.find(key, key);
    return entry == no_id ? no_id : cells_[entry].value;
  }

  /// Checks the most promising move. Returns the node that it adds, or `no_id`.
  Id grow() {
    ++tries_without_progress_;
    if (++tries_without_approach_ > tries_for_a_door_ && !queue_.has_coarse_offer()) distrust_the_way_ahead();
    while (!queue_.empty()) {
      Offer offer = queue_.pop();
      if (offer.proof == Offer::Proof::blocked) {
        if (cut_short(offer)) enqueue(offer);
        return no_id;
      }
      if (offer.node.parent != no_id && is_taken(offer.node.pose, offer.level)) {
        enqueue(offer);
        continue;
      }
      if (offer.proof == Offer::Proof::free || stays_free(move_to(offer.node))) return add(offer);
      offer_until_contact(offer);
      return no_id;
    }
    return no_id;
  }

  /// The links between a node and its root, in the order in which they are driven.
  [[nodiscard]] Chain branch_of(Id id) const {
    Chain chain;
    for (; nodes_[id].parent != no_id; id = nodes_[id].parent) {
      const Node& node = nodes_[id];
      const Pose& parent = nodes_[node.parent].pose;
      if (direction_ == Direction::outward) {
        chain.push_back({parent, node.pose, {node.step}});
      } else {
        chain.push_back({node.pose, parent, {node.step.retraced()}});
      }
    }
    if (direction_ == Direction::outward) std::reverse(chain.begin(), chain.end());
    return chain;
  }

  /// A node's `way_left`, without what places cost.
  [[nodiscard]] double length_left(const Node& node) const {
    if (setting_->places == nullptr || !has_obstacle_heuristic_) return node.way_left;
    return node.way_left - heuristic_.surcharge_at(setting_->disc_at(node.pose));
  }

  /// Between a pose of this tree and one nearer to the far end, with no obstacles.
  [[nodiscard]] double open_cost(const Pose& own, const Pose& other) const {
    return direction_ == Direction::outward ? drive_->least_cost(own, other) : drive_->least_cost(other, own);
  }

 private:
  [[nodiscard]] bool can_back_away() const { return drive_->can_reverse || drive_->can_slide(); }

  /// A robot that cannot shunt gains less from fine poses.
  [[nodiscard]] std::uint64_t turns_for_a_finer_pose() const { return can_back_away() ? 4 : 8; }

  /// The heuristic leads to a door that the disc fits and the robot does not get through. A toll there, which doubles
  /// each time, turns the search to other doors.
  void distrust_the_way_ahead() {
    tries_without_approach_ = 0;
    if (!has_obstacle_heuristic_ || setting_->cost_to_beat < infinity || nodes_.empty()) return;
    const double radius = setting_->overhang + lattice_->cell_size();
    const bool is_at_far_end = length_left(nodes_[nearest_]) < 4 * radius;  // Then only its heading is wrong.
    if (is_at_far_end) return;
    tries_for_a_door_ += tries_for_a_door_ / 3;  // Each toll orders all the queues anew, and they grow.
    toll_ = std::max(2 * toll_, nodes_.front().way_left / 2);
    heuristic_.add_toll_ahead_of(setting_->disc_at(nodes_[nearest_].pose), radius, toll_);
    for (Node& node : nodes_) node.way_left = way_left_from(node.pose);
    for (Id id = 0; id < size(); ++id) {
      if (nodes_[id].way_left < nodes_[nearest_].way_left) nearest_ = id;
    }
    for (Offer& offer : queue_.pop_all()) push(offer);
  }

  [[nodiscard]] double time_sign(const Primitive& primitive) const {
    return direction_ == Direction::outward || primitive.step.is_slide ? 1 : -1;
  }

  [[nodiscard]] int finest_level() const {
    if (setting_->cost_to_beat < infinity) return 1;
    return PoseLattice::levels - 1;
  }

  [[nodiscard]] bool is_taken(const Pose& pose, int level) const {
    const std::uint64_t key = lattice_->key_of(pose, level);
    return cells_.find(key, key) != no_id;
  }

  [[nodiscard]] bool is_cramped(const Pose& pose) const {
    return checker_->disc_clearance(setting_->disc_at(pose)) < setting_->overhang + lattice_->step_length() / 2;
  }

  [[nodiscard]] BodyMove move_to(const Node& node) const {
    return node.step.placed(nodes_[node.parent].pose, node.pose);
  }

  [[nodiscard]] bool stays_free(const BodyMove& move) const {
    return direction_ == Direction::outward ? checker_->stays_free(move) : checker_->stays_free_in_retrospect(move);
  }

  [[nodiscard]] double way_left_from(const Pose& pose) {
    if (has_obstacle_heuristic_) return heuristic_.at(setting_->disc_at(pose), *meter_);
    return distance_between(pose.position(), far_ends_->front().pose.position());
  }

  /// The greater of the two heuristics. The one with no obstacles is dear, and adds at most about a circle.
  [[nodiscard]] double estimate(const Node& node) const {
    const Pose& end = far_ends_->front().pose;
    const double chord = distance_between(node.pose.position(), end.position());
    const double length = length_left(node);
    if (far_ends_->size() > 1 || length > chord + two_pi * drive_->turn_radius()) return node.way_left;
    return std::max(length, open_cost(node.pose, end)) + (node.way_left - length);
  }

  /// At the coarsest level that has a cell for it.
  void enqueue(Offer& offer) {
    const Node& node = offer.node;
    const int asked_level = offer.level;
    while (offer.level <= finest_level() && is_taken(node.pose, offer.level)) {
      if (offer.level == asked_level && !is_cramped(node.pose)) return;
      ++offer.level;
    }
    if (offer.level <= finest_level()) push(offer);
  }

  void push(Offer& offer) {
    constexpr double octile_excess = 1.083;  // The most by which eight directions overstate a length.
    Node& node = offer.node;
    node.way_left = offer.proof == Offer::Proof::blocked ? nodes_[node.parent].way_left : way_left_from(node.pose);
    if (node.way_left == infinity) return;
    const double left = estimate(node);
    if (node.cost + left / octile_excess >= setting_->cost_to_beat) return;
    queue_.push(offer, setting_->weight * left);
  }

  void offer_until_contact(Offer offer) {
    if (offer.level >= finest_level()) return;
    offer.proof = Offer::Proof::blocked;
    ++offer.level;
    push(offer);
  }

  /// Shortens a blocked move to its free part, by bisection. False if that is too short to count.
  [[nodiscard]] bool cut_short(Offer& offer) const {
    // A robot that cannot back away has no use for a pose in contact, and only halves its move.
    const int halvings = can_back_away() ? 5 : 1;
    const BodyMove whole = move_to(offer.node);
    double free = 0;
    for (int i = 1; i <= halvings; ++i) {
      const double further = free + 1.0 / (1 << i);
      if (stays_free(whole.between(free, further))) free = further;
    }
    if (free == 0) return false;
    offer = {child_of(offer.node.parent, offer.node.step.scaled(free), whole.after(free)), 0, Offer::Proof::free};
    return true;
  }

  [[nodiscard]] Node child_of(Id parent, const Step& step, const Pose& pose) const {
    constexpr double steering_cost = 0.02;  // Of an arc's length. It breaks ties in favour of straight lines.
    const Node& before = nodes_[parent];
    const Step driven = direction_ == Direction::outward ? step : step.retraced();
    double cost = drive_->cost_of(driven) + drive_->cost_of_change(before.gear, driven.gear());
    if (step.turn != 0) cost += steering_cost * std::abs(step.travel);
    if (setting_->places != nullptr) cost += std::abs(step.travel) * setting_->places->at_disc(setting_->disc_at(pose));
    if (step.travel == 0 && before.step.travel == 0) cost -= drive_->costs.stop;  // It has stopped already.
    return {pose, step, before.cost + cost, 0, parent, driven.gear() == Gear::none ? before.gear : driven.gear()};
  }

  Id add(const Offer& offer) {
    const Id id = size();
    nodes_.push_back(offer.node);
    const std::uint64_t key = lattice_->key_of(offer.node.pose, offer.level);
    cells_[cells_.id_of(key, key)].value = id;
    if (offer.node.way_left < nodes_[nearest_].way_left) {
      nearest_ = id;
      tries_without_approach_ = 0;
    }
    if (offer.level == 0) {
      ++coarse_cells_;
      tries_without_progress_ = 0;
    }
    offer_moves(id, 0);
    if (offer.level > 0) offer_moves(id, offer.level);
    if (offer.node.parent == no_id && finest_level() > 1) offer_moves(id, 2);  // A tight end needs an early turn.
    return id;
  }

  /// The primitives of one level, but for the one that leads straight back.
  void offer_moves(Id id, int level) {
    const Node node = nodes_[id];
    const Point axis = unit_vector(node.pose.heading);
    const std::size_t count = lattice_->primitives().size();
    for (std::size_t i = 0; i < count; ++i) {
      const Primitive& primitive = primitives_[static_cast<std::size_t>(level) * count + i];
      const Step& step = primitive.step;
      if (!step.is_slide && step.travel == -node.step.travel && step.turn == -node.step.turn) continue;
      Offer offer{child_of(id, step, primitive.from(node.pose, axis))};
      if (!setting_->bounds.contains(offer.node.pose.position())) continue;
      if (has_obstacle_heuristic_ && heuristic_.is_blocked(setting_->disc_at(offer.node.pose))) {
        offer_until_contact(offer);
      } else {
        enqueue(offer);
      }
    }
  }

  const DriveModel* drive_;
  const BodyChecker* checker_;
  const PoseLattice* lattice_;
  const HybridSetting* setting_;
  BudgetMeter* meter_;
  Direction direction_;
  const std::vector<Terminal>* far_ends_;
  ObstacleHeuristic<> heuristic_;
  bool has_obstacle_heuristic_ = false;  // A user's estimates may show no way at all.
  std::vector<Primitive> primitives_;    // Level by level, in the order of the search.
  std::vector<Node> nodes_;
  HashTable<std::uint64_t, Id> cells_;
  HybridQueue<> queue_{lattice_->cell_size(), turns_for_a_finer_pose()};
  std::size_t coarse_cells_ = 0;
  std::size_t tries_without_progress_ = 0;  // Since it last took a coarse cell.
  std::size_t tries_without_approach_ = 0;  // Since it last came nearer to the far end.
  std::size_t tries_for_a_door_ = 2000;
  Id nearest_ = 0;  // To the far end.
  double toll_ = 0;
};

}  // namespace kinopath::detail
