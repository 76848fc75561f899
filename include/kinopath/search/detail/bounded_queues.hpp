#pragma once

// The orders of searches that may miss the least cost by a factor. Ids are small numbers, and each is pushed once.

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
    if (id >= entries_.size()) entries_.resize(std::size_t{id} + 256);
    entries_[id] = {cost, rank, true};
    by_bound_.push(bound, id);
    cost <= limit_ ? focal_.push(rank, id) : waiting_.push(cost, id);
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
struct Prospect {
  double bound;  ///< No answer by way of the node costs less.
  double cost;   ///< The node may be taken while this is within the factor of the least bound.
  double guess;  ///< At the cost of its best answer. It may be too high.
  Rank rank;     ///< Lower for a node that seems fewer steps from an answer.
};

/// Focal search, or with guesses, explicit estimation search (Thayer and Ruml, 2011).
template <class Rank>
class BoundedQueue {
 public:
  BoundedQueue(double factor, bool uses_guesses) : factor_{factor}, uses_guesses_{uses_guesses} {}

  [[nodiscard]] bool empty() const { return proved_.empty(); }
  [[nodiscard]] double least_bound() { return std::max(proved_.least_bound(), floor_); }

  /// For a lower bound that is known by other means.
  void raise_bound(double bound) { floor_ = std::max(floor_, bound); }

  /// Ids must count up from 0.
  void push(std::uint32_t id, const Prospect<Rank>& prospect) {
    proved_.push(id, prospect.bound, prospect.cost, prospect.rank);
    if (uses_guesses_) guessed_.push(id, prospect.guess, prospect.guess, prospect.rank);
    costs_.push_back(prospect.cost);
  }

  [[nodiscard]] std::uint32_t top() { return choose(factor_ * least_bound()); }

  /// If it is still there.
  void erase(std::uint32_t id) {
    if (!proved_.holds(id)) return;
    proved_.erase(id);
    if (uses_guesses_) guessed_.erase(id);
  }

  std::uint32_t pop() {
    const std::uint32_t id = top();
    erase(id);
    return id;
  }

 private:
  std::uint32_t choose(double limit) {
    if (!uses_guesses_) return proved_.best_within(limit);
    for (const std::uint32_t id : {guessed_.best_within(factor_ * guessed_.least_bound()), guessed_.least()}) {
      if (costs_[id] <= limit) return id;
    }
    return proved_.least();
  }

  double factor_;
  bool uses_guesses_;
  double floor_ = 0;
  FocalQueue<Rank, std::deque> proved_;  // In vectors, all would stop to grow at the same step.
  FocalQueue<Rank, std::deque> guessed_;
  std::deque<double> costs_;
};

}  // namespace kinopath::detail
