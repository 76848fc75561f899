#pragma once

// The open lists of bounded-suboptimal search: focal search (Pearl and Kim, 1982) and explicit estimation search
// (Thayer and Ruml, 2011). Ids are small numbers, and each is pushed once.
//
// Invariant: the node that comes first costs at most the factor times the least bound, or else has that bound. The
// papers keep balanced trees; ours are heaps, from which erased entries are dropped when they come to the top.

#include <algorithm>
#include <cstdint>
#include <deque>
#include <vector>

#include <kinopath/core/error.hpp>
#include <kinopath/search/detail/queues.hpp>

namespace kinopath::detail {

inline void require_factor(double factor, std::string_view name) {
  if (require_finite(factor, name) < 1) refuse(name, "at least 1", factor);
}

/// Among the entries whose cost is within a limit, the one of least rank comes first (Pearl and Kim, 1982).
template <class Rank, template <class...> class Store = std::vector>
class FocalQueue {
 public:
  void clear() {
    by_bound_.clear();
    waiting_.clear();
    focal_.clear();
    size_ = 0;
    limit_ = 0;
  }

  [[nodiscard]] bool empty() const { return size_ == 0; }

  /// `bound` is what the entry adds to `least_bound`.
  void push(std::uint32_t id, double bound, double cost, const Rank& rank) {
    constexpr std::size_t growth = 256;  // So that few pushes have to resize.
    if (id >= entries_.size()) entries_.resize(id + growth);
    entries_[id] = {cost, rank, true};
    by_bound_.push(bound, id);
    if (cost <= limit_) {
      focal_.push(rank, id);
    } else {
      waiting_.push(cost, id);
    }
    ++size_;
  }

  [[nodiscard]] bool holds(std::uint32_t id) const { return entries_[id].is_held; }

  void erase(std::uint32_t id) {
    entries_[id].is_held = false;
    --size_;
  }

  /// These three need a queue that is not empty.
  [[nodiscard]] std::uint32_t least() {
    while (!holds(by_bound_.top())) by_bound_.pop();
    return by_bound_.top();
  }

  [[nodiscard]] double least_bound() {
    static_cast<void>(least());
    return by_bound_.top_key();
  }

  /// The limit may rise or fall. If no entry is within it, this is the one of least bound.
  [[nodiscard]] std::uint32_t best_within(double limit) {
    limit_ = limit;
    while (!waiting_.empty() && waiting_.top_key() <= limit) {
      const std::uint32_t id = waiting_.pop();
      focal_.push(entries_[id].rank, id);
    }
    for (; !focal_.empty(); focal_.pop()) {
      const std::uint32_t id = focal_.top();
      if (!holds(id)) continue;
      if (entries_[id].cost <= limit) return id;
      waiting_.push(entries_[id].cost, id);
    }
    return least();
  }

 private:
  struct Entry {
    double cost = 0;
    Rank rank{};
    bool is_held = false;
  };

  Store<Entry> entries_;
  MinHeap<double, std::uint32_t, Store> by_bound_;
  MinHeap<double, std::uint32_t, Store> waiting_;
  MinHeap<Rank, std::uint32_t, Store> focal_;
  std::size_t size_ = 0;
  double limit_ = 0;
};

/// What a bounded search knows of an open node.
template <class Rank>
struct NodeEstimates {
  double bound;  ///< No answer by way of the node costs less.
  double cost;   ///< The node may be taken while this is within the factor of the least bound.
  double guess;  ///< At the cost of its best answer. It may be too high.
  Rank rank;     ///< Lower for a node that seems fewer steps from an answer.
};

/// Only explicit estimation reads the guesses.
enum class BoundedOrder : std::uint8_t { focal, explicit_estimation };

template <class Rank>
class BoundedQueue {
 public:
  BoundedQueue(double factor, BoundedOrder order)
      : factor_{factor}, uses_guesses_{order == BoundedOrder::explicit_estimation} {}

  [[nodiscard]] bool empty() const { return by_bound_.empty(); }
  [[nodiscard]] double least_bound() { return std::max(by_bound_.least_bound(), floor_); }

  /// For a lower bound that is known by other means.
  void raise_bound(double bound) { floor_ = std::max(floor_, bound); }

  /// Ids must count up from 0.
  void push(std::uint32_t id, const NodeEstimates<Rank>& estimates) {
    by_bound_.push(id, estimates.bound, estimates.cost, estimates.rank);
    if (uses_guesses_) by_guess_.push(id, estimates.guess, estimates.guess, estimates.rank);
    costs_.push_back(estimates.cost);
  }

  [[nodiscard]] std::uint32_t top() { return choose(factor_ * least_bound()); }

  /// If it is still there.
  void erase(std::uint32_t id) {
    if (!by_bound_.holds(id)) return;
    by_bound_.erase(id);
    if (uses_guesses_) by_guess_.erase(id);
  }

  std::uint32_t pop() {
    const std::uint32_t id = top();
    erase(id);
    return id;
  }

 private:
  std::uint32_t choose(double limit) {
    if (!uses_guesses_) return by_bound_.best_within(limit);
    for (const std::uint32_t id : {by_guess_.best_within(factor_ * by_guess_.least_bound()), by_guess_.least()}) {
      if (costs_[id] <= limit) return id;
    }
    return by_bound_.least();
  }

  double factor_;
  bool uses_guesses_;
  double floor_ = 0;
  FocalQueue<Rank, std::deque> by_bound_;  // In vectors, all would stop to grow at the same step.
  FocalQueue<Rank, std::deque> by_guess_;
  std::deque<double> costs_;
};

}  // namespace kinopath::detail
