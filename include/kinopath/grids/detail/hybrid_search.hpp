#pragma once

// Hybrid A* from both ends at once. A cramped end is easier to leave than to enter, and an end that cannot be left
// stops the search early. From each new pose it tries to steer to the far end (the analytic expansion), or to the other
// tree where the two meet.

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include <kinopath/grids/detail/hybrid_tree.hpp>

namespace kinopath::detail {

struct HybridOutcome {
  enum class Ending : std::uint8_t { found, start_is_stuck, goal_is_stuck, out_of_effort };

  Ending ending;
  Chain chain{};
  Point nearest{0, 0};  ///< If none was found: the place nearest to the far end that was reached, from the stuck end.
  double range = 0;     ///< And how far from that end the robot got.
  std::size_t nodes = 0;
};

template <class = void>
class HybridSearch {
 public:
  /// All the poses must be free. The references must outlive it.
  HybridSearch(const DriveModel& drive, const BodyChecker& checker, const HybridSetting& setting,
               const std::vector<Terminal>& starts, const std::vector<Terminal>& goals, BudgetMeter& meter)
      : drive_{&drive},
        checker_{&checker},
        setting_{&setting},
        starts_{&starts},
        goals_{&goals},
        meter_{&meter},
        lattice_{drive, starts.front().pose, setting.cell_size},
        outward_{drive, checker, lattice_, setting, Direction::outward, starts, goals, meter},
        inward_{drive, checker, lattice_, setting, Direction::inward, goals, starts, meter} {}
  HybridSearch(const HybridSearch&) = delete;
  HybridSearch& operator=(const HybridSearch&) = delete;

  /// An iteration of the meter checks one move.
  [[nodiscard]] HybridOutcome run(std::int64_t most_iterations) {
    using enum HybridOutcome::Ending;
    for (std::int64_t iteration = 0; iteration < most_iterations && meter_->next_quickly(); ++iteration) {
      if (outward_.is_stuck()) return failure(start_is_stuck, outward_);
      if (inward_.is_stuck()) return failure(goal_is_stuck, inward_);
      HybridTree<>& tree = iteration % 2 == 0 ? outward_ : inward_;
      const Id added = tree.grow();
      if (added == no_id) continue;
      std::optional<Chain> chain = join_other_tree(tree, added);
      if (!chain) chain = expand_analytically(tree, added);
      if (chain) return {.ending = found, .chain = std::move(*chain), .nodes = outward_.size() + inward_.size()};
    }
    return failure(out_of_effort, outward_);
  }

 private:
  using Id = HybridTree<>::Id;
  using Node = HybridTree<>::Node;

  [[nodiscard]] const HybridTree<>& other_than(const HybridTree<>& tree) const {
    return &tree == &outward_ ? inward_ : outward_;
  }

  /// The curve to the far end can be free only where the obstacles force no detour.
  [[nodiscard]] std::optional<Chain> expand_analytically(const HybridTree<>& tree, Id id) const {
    constexpr double most_detour = 1.1;
    const Node& node = tree[id];
    const std::vector<Terminal>& ends = &tree == &outward_ ? *goals_ : *starts_;
    const Terminal& end = ends[id % ends.size()];
    const double chord = distance_between(node.pose.position(), end.pose.position());
    const double least_way = (tree.length_left(node) - 2 * lattice_.cell_size()) / most_detour;
    if (least_way > chord + two_pi * drive_->turn_radius() || least_way > tree.open_cost(node.pose, end.pose))
      return std::nullopt;
    return bridge(
        tree, id,
        {.pose = end.pose, .step = {0, 0}, .cost = end.cost, .way_left = 0, .parent = no_id, .gear = Gear::none});
  }

  /// Two poses in one cell are too near for a curve with no loop, so it steers to an ancestor of the other.
  [[nodiscard]] std::optional<Chain> join_other_tree(const HybridTree<>& tree, Id id) const {
    const HybridTree<>& other = other_than(tree);
    Id meeting = other.node_near(tree[id].pose);
    if (meeting == no_id) return std::nullopt;
    // An S-bend of this length makes up for a cell of offset.
    const double lead = 1.5 * drive_->turn_radius() + lattice_.step_length();
    for (double way = 0; way < lead && other[meeting].parent != no_id; meeting = other[meeting].parent)
      way += std::abs(other[meeting].step.travel);
    const double gap = tree.open_cost(tree[id].pose, other[meeting].pose);
    if (gap > 2 * lead) return std::nullopt;
    std::optional<Chain> chain = bridge(tree, id, other[meeting]);
    if (!chain) return std::nullopt;
    const Chain rest = other.branch_of(meeting);
    chain->insert(&tree == &outward_ ? chain->end() : chain->begin(), rest.begin(), rest.end());
    return chain;
  }

  /// A node's branch, and a free link between it and a node of the other side.
  [[nodiscard]] std::optional<Chain> bridge(const HybridTree<>& tree, Id id, const Node& far) const {
    const bool is_outward = &tree == &outward_;
    const Node& first = is_outward ? tree[id] : far;
    const Node& last = is_outward ? far : tree[id];
    const RankedWords words = drive_->steer(first.pose, last.pose, {first.gear, last.gear});
    // A way that is much dearer than the tree's own estimate is left for the search to better.
    constexpr double fair_excess = 1.3;
    const double fair_price = fair_excess * std::max(tree[id].way_left, tree.open_cost(tree[id].pose, far.pose)) +
                              2 * drive_->costs.cusp + two_pi * drive_->costs.spin + lattice_.step_length();
    const double limit = std::min(setting_->cost_to_beat - first.cost - last.cost, fair_price);
    const RankedWords::Entry* free = checker_->first_free(first.pose, last.pose, words, limit);
    if (free == nullptr) return std::nullopt;
    const SteeredLink link{first.pose, last.pose, free->word};
    if (setting_->places != nullptr && free->cost + setting_->places->along(link) >= limit) return std::nullopt;
    Chain chain = tree.branch_of(id);
    chain.insert(is_outward ? chain.end() : chain.begin(), link);
    return chain;
  }

  [[nodiscard]] HybridOutcome failure(HybridOutcome::Ending ending, const HybridTree<>& tree) const {
    const Point root = (&tree == &outward_ ? *starts_ : *goals_).front().pose.position();
    HybridOutcome outcome{.ending = ending, .nearest = root, .nodes = outward_.size() + inward_.size()};
    double least_way = infinity;
    for (Id id = 0; id < tree.size(); ++id) {
      outcome.range = std::max(outcome.range, distance_between(root, tree[id].pose.position()));
      if (tree[id].way_left >= least_way) continue;
      least_way = tree[id].way_left;
      outcome.nearest = tree[id].pose.position();
    }
    return outcome;
  }

  const DriveModel* drive_;
  const BodyChecker* checker_;
  const HybridSetting* setting_;
  const std::vector<Terminal>* starts_;
  const std::vector<Terminal>* goals_;
  BudgetMeter* meter_;
  PoseLattice lattice_;
  HybridTree<> outward_;
  HybridTree<> inward_;
};

}  // namespace kinopath::detail
