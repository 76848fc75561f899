#pragma once

// The open list of hybrid A*: a queue for each level of the lattice. The coarsest that has a move is served, but one
// turn in several passes to a finer one if that has a more promising move, and so on down. So fine poses in a dead end
// take only a share of the effort.

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include <kinopath/grids/detail/motion_primitives.hpp>
#include <kinopath/search/detail/queues.hpp>

namespace kinopath::detail {

struct HybridNode {
  Pose pose;
  Step step;             ///< From the parent, in the order of the search.
  double cost;           ///< From the root.
  double way_left;       ///< To the far end, round the obstacles.
  std::uint32_t parent;  ///< Or for a root, `no_id`.
  Gear gear;             ///< Of the last step that had one, as it is driven.
};

/// A move that waits for its turn, and the node that it would add.
struct Offer {
  enum class Proof : std::uint8_t {
    not_checked,
    free,
    blocked,  ///< It may yet be driven until contact.
  };

  HybridNode node;
  int level = 0;
  Proof proof = Proof::not_checked;
};

template <class = void>
class HybridQueue {
 public:
  HybridQueue(double cell_size, std::uint64_t turns_for_a_pass)
      : level_penalty_{6 * cell_size}, turns_for_a_pass_{turns_for_a_pass} {}

  [[nodiscard]] bool empty() const { return offers_.size() == spare_slots_.size(); }
  [[nodiscard]] bool has_coarse_offer() const { return !queues_[0].empty(); }

  /// `estimate` is of the cost that is left, with the search's weight.
  void push(const Offer& offer, double estimate) {
    if (spare_slots_.empty()) {
      spare_slots_.push_back(static_cast<std::uint32_t>(offers_.size()));
      offers_.push_back(offer);
    }
    const std::uint32_t slot = spare_slots_.back();
    spare_slots_.pop_back();
    offers_[slot] = offer;
    const double key = share_of_cost(offer.level) * offer.node.cost + estimate + level_penalty_ * offer.level;
    queues_[static_cast<std::size_t>(offer.level)].push(key, slot);
  }

  [[nodiscard]] Offer pop() {
    spare_slots_.push_back(next_queue().pop());
    return offers_[spare_slots_.back()];
  }

  [[nodiscard]] std::vector<Offer> pop_all() {
    std::vector<Offer> all;
    for (MinHeap<double>& queue : queues_) {
      while (!queue.empty()) all.push_back(offers_[queue.pop()]);
    }
    offers_.clear();
    spare_slots_.clear();
    return all;
  }

 private:
  /// Fine poses are for getting through, wherever that is. So the cost of getting there counts little in their order.
  [[nodiscard]] static double share_of_cost(int level) { return level == 0 ? 1 : 0.3; }

  /// Of a queue's first move, with all of its cost, so that levels can be compared.
  [[nodiscard]] double promise_of(const MinHeap<double>& queue) const {
    const Offer& first = offers_[queue.top()];
    return queue.top_key() + (1 - share_of_cost(first.level)) * first.node.cost;
  }

  [[nodiscard]] MinHeap<double>& next_queue() {
    MinHeap<double>* chosen = nullptr;
    std::uint64_t turn = ++turns_;
    for (MinHeap<double>& queue : queues_) {
      if (queue.empty() || (chosen != nullptr && promise_of(queue) >= promise_of(*chosen))) continue;
      chosen = &queue;
      if (turn % turns_for_a_pass_ != 0) break;
      turn /= turns_for_a_pass_;
    }
    return *chosen;
  }

  double level_penalty_;  // A move of the next finer level must promise that much more.
  std::uint64_t turns_for_a_pass_;
  std::vector<Offer> offers_;
  std::vector<std::uint32_t> spare_slots_;
  std::array<MinHeap<double>, PoseLattice::levels> queues_;
  std::uint64_t turns_ = 0;
};

}  // namespace kinopath::detail
